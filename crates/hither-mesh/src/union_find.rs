//! Union-find (a disjoint-set forest), with path halving.

/// Sets of the numbers from zero up. Each set is known by its least member, so that the names of the
/// sets do not depend on the order in which they were merged.
#[derive(Default)]
pub(crate) struct UnionFind {
    /// No parent is greater than its child.
    parents: Vec<u32>,
}

impl UnionFind {
    /// Starts with each number in the set of its entry, which must not be greater than it.
    pub(crate) fn from_parents(parents: Vec<u32>) -> Self {
        Self { parents }
    }

    /// Starts again with `count` sets of one, reusing its memory.
    pub(crate) fn reset(&mut self, count: usize) {
        self.parents.clear();
        self.parents.extend(0..count as u32);
    }

    #[inline]
    pub(crate) fn union(&mut self, a: u32, b: u32) {
        let (a, b) = (self.find(a), self.find(b));
        self.parents[a.max(b) as usize] = a.min(b);
    }

    /// The least member of the set that `member` is in.
    #[inline]
    pub(crate) fn find(&mut self, mut member: u32) -> u32 {
        while self.parents[member as usize] != member {
            let grandparent = self.parents[self.parents[member as usize] as usize];
            self.parents[member as usize] = grandparent;
            member = grandparent;
        }
        member
    }

    /// [`Self::find`] for every number.
    pub(crate) fn into_roots(self) -> Vec<u32> {
        let mut roots = self.parents;
        (0..roots.len()).for_each(|member| roots[member] = roots[roots[member] as usize]);
        roots
    }
}
