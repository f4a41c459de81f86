//! What a walk needs to know of a subtree in order to skip it.

use glam::DVec3;
use hither_geom::Bounds;

use crate::graph::Slot;

/// How many of each thing a subtree holds, counting each instance in full. Counts stop at
/// `u64::MAX`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Census {
    /// Nodes, the subtree's own top included.
    pub occurrences: u64,
    /// Nodes with a camera.
    pub cameras: u64,
    /// Nodes with a light.
    pub lights: u64,
    /// Meshes with segments or points, which are drawn wider than their boxes.
    pub stroked: u64,
    /// Nodes that could be visible under one that is not.
    pub(crate) revealing: u64,
    /// Nodes that may bend their meshes.
    pub(crate) deformed: u64,
    /// Nodes that set a section.
    pub(crate) sections: u64,
}

impl Census {
    pub(super) fn of(slot @ Slot { node, .. }: &Slot) -> Self {
        let is_shown = slot.posed_look().is_some_and(|look| look.visible == Some(true));
        Self {
            occurrences: 1,
            cameras: node.camera.is_some().into(),
            lights: node.light.is_some().into(),
            stroked: 0,
            revealing: (is_shown || node.may_reveal()).into(),
            deformed: 0,
            sections: node.sections().next().is_some().into(),
        }
    }

    #[inline]
    fn combine(self, other: Self, op: impl Fn(u64, u64) -> u64) -> Self {
        Self {
            occurrences: op(self.occurrences, other.occurrences),
            cameras: op(self.cameras, other.cameras),
            lights: op(self.lights, other.lights),
            stroked: op(self.stroked, other.stroked),
            revealing: op(self.revealing, other.revealing),
            deformed: op(self.deformed, other.deformed),
            sections: op(self.sections, other.sections),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Summary {
    /// Round all the geometry, visible or not, in the frame of the node's tree.
    pub bounds: Bounds,
    pub census: Census,
}

impl Summary {
    #[inline]
    pub(super) fn add(&mut self, other: &Self) {
        self.bounds = self.bounds.union(&other.bounds);
        self.census = self.census.combine(other.census, u64::saturating_add);
    }

    /// The summary after one child's changes from `old` to `new`, without a look at the others.
    /// `None` if that cannot be known: the child held out a side of the box and has drawn back
    /// from it, or the counts had overflowed.
    pub(super) fn patched(&self, old: &Self, new: &Self) -> Option<Self> {
        let holds = |side: DVec3, old: DVec3, new: DVec3| (old.cmplt(side) | new.cmpge(side)).all();
        let sides_hold = old.bounds.is_empty()
            || holds(self.bounds.max, old.bounds.max, new.bounds.max)
                && holds(-self.bounds.min, -old.bounds.min, -new.bounds.min);
        (sides_hold && self.census.occurrences < u64::MAX).then(|| {
            let census = self.census.combine(old.census, u64::saturating_sub);
            let mut patched = Self { bounds: self.bounds, census };
            patched.add(new);
            patched
        })
    }
}
