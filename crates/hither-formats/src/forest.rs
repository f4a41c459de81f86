//! Items that each name at most one parent, and the cycles that keep them from being a forest.

use std::fmt::Display;
use std::iter::successors;

/// A cycle's message lists at most this many of its items.
const CYCLE_SHOWN: usize = 8;

/// One or more items, each the parent of the next, and the last of the first, which is the least.
pub(crate) struct Cycle(Vec<usize>);

impl Cycle {
    /// Of `count` items, those that are not `reached` from a root are on a cycle, or under one.
    pub(crate) fn find(
        count: usize,
        reached: &[usize],
        parent: impl Fn(usize) -> Option<usize>,
    ) -> Option<Self> {
        let mut is_reached = vec![false; count];
        reached.iter().for_each(|&item| is_reached[item] = true);
        let lineage = |item| successors(item, |&item: &usize| parent(item));
        let first = lineage(is_reached.iter().position(|reached| !reached)).nth(count)?;
        let mut ring: Vec<_> = lineage(parent(first)).take_while(|&item| item != first).collect();
        ring.push(first);
        ring.reverse();
        let least = (0..ring.len()).min_by_key(|&at| ring[at])?;
        ring.rotate_left(least);
        Some(Self(ring))
    }

    pub(crate) fn first(&self) -> usize {
        self.0[0]
    }

    /// As `a -> b -> a`.
    pub(crate) fn describe<T: Display>(&self, name: impl Fn(usize) -> T) -> String {
        let steps: String =
            self.0.iter().take(CYCLE_SHOWN).map(|&it| format!("{} -> ", name(it))).collect();
        let gap = if self.0.len() > CYCLE_SHOWN { "... -> " } else { "" };
        format!("{steps}{gap}{}", name(self.first()))
    }
}
