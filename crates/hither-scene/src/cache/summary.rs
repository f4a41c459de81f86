//! What a walk needs to know of a subtree in order to skip it.

use glam::{DAffine3, DVec3};
use hither_geom::Bounds;
use hither_geom::internal::stretch_range;

use crate::graph::{Links, Slot};
use crate::look::{AttributeRefs, NodeAttributes};

/// How many of each thing a subtree holds, counting each instance in full. Counts stop at
/// `u64::MAX`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Census {
    /// Nodes, the subtree's own top included.
    pub occurrences: u64,
    /// Meshes, of which a node with parts has several.
    pub meshes: u64,
    /// Nodes with a camera.
    pub cameras: u64,
    /// Nodes with a light.
    pub lights: u64,
    /// Meshes with segments or points, which are drawn wider than their boxes.
    #[doc(hidden)]
    pub stroked: u64,
    /// Nodes that turn on the [edges](crate::Attributes::edges) of faces.
    #[doc(hidden)]
    pub edged: u64,
    /// Nodes that could be visible under one that is not.
    pub(crate) revealing: u64,
    /// Nodes that may deform their meshes.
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
            meshes: node.meshes().count() as u64,
            cameras: node.camera().is_some().into(),
            lights: node.light().is_some().into(),
            billboards: node.billboard().is_some().into(),
            ..Self::of_look(slot, slot.own_look())
        }
    }

    /// The counts that depend on attributes, for one node that sets `own` and has the mesh parts of
    /// `slot`. The rest are zero.
    #[inline]
    fn of_look<'a>(slot: &'a Slot, own: NodeAttributes<'a, impl Into<AttributeRefs<'a>>>) -> Self {
        let mut census = Self { revealing: own.is_protected.into(), ..Self::default() };
        let mut count = |set: AttributeRefs| {
            census.edged |= u64::from(set.edges == Some(&true));
            census.revealing |= u64::from(set.visible == Some(&true) || set.layers.is_some());
            census.sections |= u64::from(set.section.is_some());
        };
        count(own.attributes.into());
        own.overrides.into_iter().for_each(|set| count(set.into()));
        let parts = slot.meshes().filter_map(|(_, part)| part);
        parts.chain(own.posed).for_each(|set| count(set.into()));
        census
    }

    /// The census of the subtree at `top`, if that node set `own` in place of its own attributes.
    pub(crate) fn restyled<'a>(
        self,
        top: &'a Slot,
        own: NodeAttributes<'a, AttributeRefs<'a>>,
    ) -> Self {
        self.combine(Self::of_look(top, top.own_look()), u64::saturating_sub)
            .combine(Self::of_look(top, own), u64::saturating_add)
    }

    fn has_overflowed(&self) -> bool {
        self.occurrences.max(self.meshes) == u64::MAX
    }

    /// What the limit on occurrences counts: the nodes below the top or, if they are more, the meshes.
    pub(crate) fn size(&self) -> u64 {
        (self.occurrences - 1).max(self.meshes)
    }

    #[inline]
    fn combine(self, other: Self, op: impl Fn(u64, u64) -> u64) -> Self {
        Self {
            occurrences: op(self.occurrences, other.occurrences),
            meshes: op(self.meshes, other.meshes),
            cameras: op(self.cameras, other.cameras),
            lights: op(self.lights, other.lights),
            stroked: op(self.stroked, other.stroked),
            edged: op(self.edged, other.edged),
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

/// The part of a subtree's summary that no motion changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub census: Census,
    /// Whether the node itself is a billboard.
    turns: bool,
    pub naming: Naming,
    /// Of a step from the node.
    pub scope: Scope,
}

impl Tally {
    /// That of a node, before its meshes and what is under it are added.
    pub(super) fn of(slot: &Slot, links: &Links) -> Self {
        let naming = match slot.node.name() {
            _ if links.is_body => Naming::Body,
            None | Some("") => Naming::Unnamed,
            Some(_) => Naming::Named,
        };
        let turns = slot.node.billboard().is_some();
        Self { census: Census::of(slot), turns, naming, scope: Scope::default() }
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

    /// The subtree's box, or one within it, in another frame.
    #[inline]
    pub(crate) fn carry(&self, bounds: &Bounds, outer_from_tree: &DAffine3) -> Bounds {
        let image = bounds.transformed(outer_from_tree);
        if self.census.billboards == 0 || image.is_empty() {
            return image;
        }
        // An uneven scale squashes the balls, but billboards turn rigidly after it. No ball is
        // wider than the box.
        let [least, most] = stretch_range(&outer_from_tree.matrix3);
        let margin = bounds.size().min_element() * 0.5 * (most - least);
        cuboid(image.center(), image.size() * 0.5 + margin)
    }

    #[inline]
    pub(super) fn add(&mut self, other: &Self) {
        self.census = self.census.combine(other.census, u64::saturating_add);
        self.scope = self.scope.combine(other.in_outer_scope(), u64::saturating_add);
    }

    fn subtract(&mut self, other: &Self) {
        self.census = self.census.combine(other.census, u64::saturating_sub);
        self.scope = self.scope.combine(other.in_outer_scope(), u64::saturating_sub);
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Summary {
    /// Round all the geometry, visible or not, in the frame of the node's tree. It holds the whole
    /// ball that each billboard turns within.
    pub bounds: Bounds,
    pub tally: Tally,
}

impl Summary {
    /// The summary after one child's changes from `old` to `new`, without a look at the others.
    /// `None` if that cannot be known: the child defined a side of the box and has shrunk away
    /// from it, the counts had overflowed, or the box is a billboard's.
    pub(super) fn patched(&self, old: &Self, new: &Self) -> Option<Self> {
        let holds = |side: DVec3, old: DVec3, new: DVec3| (old.cmplt(side) | new.cmpge(side)).all();
        let sides_hold = old.bounds.is_empty()
            || holds(self.bounds.max, old.bounds.max, new.bounds.max)
                && holds(-self.bounds.min, -old.bounds.min, -new.bounds.min);
        let mut tally = self.tally;
        (sides_hold && !tally.turns && !tally.census.has_overflowed()).then(|| {
            tally.subtract(&old.tally);
            tally.add(&new.tally);
            Self { bounds: self.bounds.union(&new.bounds), tally }
        })
    }
}

/// A box round every turn of `bounds` about `pivot`.
pub(super) fn rotation_bounds(bounds: &Bounds, pivot: DVec3) -> Bounds {
    let farthest = (bounds.max - pivot).max(pivot - bounds.min);
    if bounds.is_empty() { *bounds } else { cuboid(pivot, DVec3::splat(farthest.length())) }
}

fn cuboid(center: DVec3, half: DVec3) -> Bounds {
    let bounds = Bounds { min: center - half, max: center + half };
    if bounds.size().is_finite() { bounds } else { Bounds::EVERYTHING }
}
