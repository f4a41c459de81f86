//! The tree that both sides build, and the edits that both make to it.

use std::ops::Range;

use glam::{Quat, Vec3};

const CHILDREN: usize = 10;

/// Seven levels. They are numbered, and made, level by level.
pub(crate) const NODES: usize = 1_111_111;

pub(crate) const LEAVES: Range<usize> = NODES / CHILDREN..NODES;

pub(crate) fn parent(node: usize) -> Option<usize> {
    node.checked_sub(1).map(|before| before / CHILDREN)
}

/// Which nodes get a new local transform in each frame.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Motion {
    All,
    Top,
    SomeLeaves,
    OneLeaf,
}

impl Motion {
    pub(crate) const ALL: [Self; 4] = [Self::All, Self::Top, Self::SomeLeaves, Self::OneLeaf];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::All => "Every node",
            Self::Top => "The top, and all with it",
            Self::SomeLeaves => "1% of the leaves",
            Self::OneLeaf => "One leaf",
        }
    }
}

#[derive(Debug)]
pub(crate) struct Frame {
    /// `None` for every node. Leaves are drawn anew for each frame, and come in no order.
    pub moved: Option<Vec<usize>>,
    pub rotation: Quat,
    lift: f32,
}

impl Frame {
    pub(crate) fn new(motion: Motion, number: u32) -> Self {
        let mut dice = fastrand::Rng::with_seed(number.into());
        let mut leaves = |count| Some((0..count).map(|_| dice.usize(LEAVES)).collect());
        let moved = match motion {
            Motion::All => None,
            Motion::Top => Some(vec![0]),
            Motion::SomeLeaves => leaves(LEAVES.len() / 100),
            Motion::OneLeaf => leaves(1),
        };
        let phase = number as f32 * 0.1 + motion as u8 as f32;
        Self { moved, rotation: Quat::from_scaled_axis(Vec3::new(0.2, phase, 0.1)), lift: phase }
    }

    #[inline]
    pub(crate) fn translation(&self, node: usize) -> Vec3 {
        Vec3::new((node % CHILDREN) as f32, self.lift, 1.0)
    }
}
