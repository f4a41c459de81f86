//! The sides of triangles, before they are paired.

/// The side of a triangle that starts at one of its corners. Corner `c` is of triangle `c / 3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Wing {
    pub corner: u32,
    /// Whether it runs from the fold's first end to its second.
    pub forward: bool,
}

/// A wing, and the stretch that it lies along.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Stretch {
    /// The lesser first.
    pub ends: [u32; 2],
    pub wing: Wing,
}

impl Stretch {
    pub(super) fn new(from: u32, to: u32, corner: u32) -> Self {
        Self { ends: [from.min(to), from.max(to)], wing: Wing { corner, forward: from < to } }
    }
}
