//! What a walk needs to know of a subtree in order to skip it.

use glam::{DAffine3, DVec3};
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
    /// Nodes that turn to the camera.
    pub(crate) billboards: u64,
}

impl Census {
    fn of(slot @ Slot { node, .. }: &Slot) -> Self {
        Self {
            occurrences: 1,
            cameras: node.camera.is_some().into(),
            lights: node.light.is_some().into(),
            stroked: 0,
            revealing: slot.may_reveal().into(),
            deformed: 0,
            sections: slot.sections().next().is_some().into(),
            billboards: node.billboard.is_some().into(),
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
            billboards: op(self.billboards, other.billboards),
        }
    }
}

/// How a node stands in paths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Naming {
    /// It takes no step of its own.
    #[default]
    Body,
    /// It has a step, but those to the nodes below pass through it.
    Unnamed,
    Named,
}

/// How many occurrences one step of a path can reach.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Scope {
    pub named: u64,
    pub unnamed: u64,
}

impl Scope {
    #[inline]
    fn combine(self, other: Self, op: impl Fn(u64, u64) -> u64) -> Self {
        Self { named: op(self.named, other.named), unnamed: op(self.unnamed, other.unnamed) }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Summary {
    /// Round all the geometry, visible or not, in the frame of the node's tree. It holds the whole
    /// ball that each billboard turns within.
    pub bounds: Bounds,
    pub census: Census,
    /// Whether the node itself is a billboard.
    pub turns: bool,
    pub naming: Naming,
    /// Of a step from the node.
    pub scope: Scope,
}

impl Summary {
    /// That of a node, before its meshes and what is under it are added.
    pub(super) fn of(slot: &Slot) -> Self {
        let naming = match slot.node.name.as_deref() {
            _ if slot.is_body => Naming::Body,
            None | Some("") => Naming::Unnamed,
            Some(_) => Naming::Named,
        };
        Self { census: Census::of(slot), naming, ..Self::default() }
    }

    /// What the subtree adds to the scope of a step from above it.
    #[inline]
    pub(crate) fn in_outer_scope(&self) -> Scope {
        match self.naming {
            Naming::Body => self.scope,
            Naming::Unnamed => {
                Scope { unnamed: self.scope.unnamed.saturating_add(1), ..self.scope }
            }
            Naming::Named => Scope { named: 1, unnamed: 0 },
        }
    }

    /// The box in another frame.
    #[inline]
    pub(crate) fn bounds_in(&self, outer_from_tree: &DAffine3) -> Bounds {
        let image = self.bounds.transformed(outer_from_tree);
        if self.census.billboards == 0 || image.is_empty() {
            return image;
        }
        // An uneven scale squashes the balls, but billboards turn rigidly after it. No ball is
        // wider than the box.
        let margin = self.bounds.size().min_element() * 0.5 * unevenness(outer_from_tree);
        cuboid(image.center(), image.size() * 0.5 + margin)
    }

    /// Makes it a billboard's, which turns about `pivot`.
    pub(super) fn swing_about(&mut self, pivot: DVec3) {
        self.turns = true;
        if !self.bounds.is_empty() {
            let farthest = (self.bounds.max - pivot).max(pivot - self.bounds.min);
            self.bounds = cuboid(pivot, DVec3::splat(farthest.length()));
        }
    }

    #[inline]
    pub(super) fn add(&mut self, other: &Self) {
        self.bounds = self.bounds.union(&other.bounds);
        self.census = self.census.combine(other.census, u64::saturating_add);
        self.scope = self.scope.combine(other.in_outer_scope(), u64::saturating_add);
    }

    /// The summary after one child's changes from `old` to `new`, without a look at the others.
    /// `None` if that cannot be known: the child held out a side of the box and has drawn back
    /// from it, the counts had overflowed, or the box is a billboard's.
    pub(super) fn patched(&self, old: &Self, new: &Self) -> Option<Self> {
        let holds = |side: DVec3, old: DVec3, new: DVec3| (old.cmplt(side) | new.cmpge(side)).all();
        let sides_hold = old.bounds.is_empty()
            || holds(self.bounds.max, old.bounds.max, new.bounds.max)
                && holds(-self.bounds.min, -old.bounds.min, -new.bounds.min);
        (sides_hold && !self.turns && self.census.occurrences < u64::MAX).then(|| {
            let census = self.census.combine(old.census, u64::saturating_sub);
            let scope = self.scope.combine(old.in_outer_scope(), u64::saturating_sub);
            let mut patched = Self { census, scope, ..*self };
            patched.add(new);
            patched
        })
    }
}

fn cuboid(center: DVec3, half: DVec3) -> Bounds {
    let bounds = Bounds { min: center - half, max: center + half };
    if bounds.size().is_finite() { bounds } else { Bounds::EVERYTHING }
}

/// At least the difference between the most and the least that a transform stretches any vector,
/// by Gershgorin's discs. It is zero for one that keeps shapes.
fn unevenness(transform: &DAffine3) -> f64 {
    let gram = transform.matrix3.transpose() * transform.matrix3;
    let (diagonal, sums) = (gram.diagonal(), gram.abs() * DVec3::ONE);
    sums.max_element().sqrt() - (2.0 * diagonal - sums).min_element().max(0.0).sqrt()
}
