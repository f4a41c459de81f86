//! Finding things by their boxes.

use crate::Bounds;

/// A balanced binary tree over boxes that do not change.
#[derive(Clone, Debug, Default)]
pub struct BoxTree {
    /// In depth-first order, so that a search needs no stack.
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    bounds: Bounds,
    /// The nodes of its subtree, itself included.
    size: u32,
    /// What a leaf stands for.
    item: u32,
}

impl BoxTree {
    /// A tree over the boxes, which are known by their places in the list. Empty ones are left out.
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let leaves = (0..).zip(boxes).map(|(item, bounds)| Node { bounds, size: 1, item });
        let mut leaves: Vec<_> = leaves.filter(|leaf| !leaf.bounds.is_empty()).collect();
        let mut tree = Self { nodes: Vec::with_capacity(2 * leaves.len()) };
        if !leaves.is_empty() {
            tree.grow(&mut leaves);
        }
        tree
    }

    /// Adds a subtree, and returns its box.
    fn grow(&mut self, leaves: &mut [Node]) -> Bounds {
        let top = self.nodes.len();
        self.nodes.push(Node { size: 2 * leaves.len() as u32 - 1, ..leaves[0] });
        if leaves.len() > 1 {
            let centers: Bounds = leaves.iter().map(|leaf| leaf.bounds.center()).collect();
            let (axis, half) = (centers.size().max_position(), leaves.len() / 2);
            let place = |leaf: &Node| leaf.bounds.min[axis] + leaf.bounds.max[axis];
            leaves.select_nth_unstable_by(half, |a, b| place(a).total_cmp(&place(b)));
            let (low, high) = leaves.split_at_mut(half);
            self.nodes[top].bounds = self.grow(low).union(&self.grow(high));
        }
        self.nodes[top].bounds
    }

    /// The items whose boxes pass `test`, which must also pass any box that holds such a one.
    #[inline]
    pub fn search(&self, mut test: impl FnMut(&Bounds) -> bool) -> impl Iterator<Item = usize> {
        let mut next = 0;
        std::iter::from_fn(move || {
            loop {
                let node = self.nodes.get(next)?;
                let passes = test(&node.bounds);
                next += if passes { 1 } else { node.size as usize };
                if passes && node.size == 1 {
                    return Some(node.item as usize);
                }
            }
        })
    }
}
