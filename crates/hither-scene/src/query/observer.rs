//! Who is looking, for the nodes that depend on it.

use glam::DAffine3;
use hither_geom::{Bounds, Projector};

use super::Restyling;
use crate::graph::Trees;
use crate::{Billboard, ChildChoice, DetailLevels, Layers, NodeId, Switch, Visit};

/// Decides levels of detail, the turn of billboards and the layers that show. Drawing and picking
/// agree when their [walks](crate::Scene::walk_as) have the same one.
#[derive(Clone, Copy, Debug)]
#[doc(alias("viewpoint", "LOD selection"))]
pub struct Observer<'a> {
    viewpoint: Viewpoint<'a>,
    pub(super) layers: Option<&'a Layers>,
    pub(super) restyling: Option<Restyling>,
}

#[derive(Clone, Copy, Debug)]
enum Viewpoint<'a> {
    Nowhere,
    Anywhere,
    Behind(&'a Projector),
}

/// Which of a node's children are shown.
#[derive(Clone, Copy, Debug)]
pub(super) enum Shown {
    All,
    Only(Option<NodeId>),
}

impl<'a> Observer<'a> {
    /// Sees the finest level of detail, billboards unturned, and every layer.
    pub const NOBODY: Self = Self { viewpoint: Viewpoint::Nowhere, layers: None, restyling: None };

    /// The same, but sees all levels of detail at once, since any may be the one that is drawn.
    pub const ANYBODY: Self = Self { viewpoint: Viewpoint::Anywhere, ..Self::NOBODY };

    /// Looks through a camera, at every layer.
    pub fn behind(projector: &'a Projector) -> Self {
        Self { viewpoint: Viewpoint::Behind(projector), ..Self::NOBODY }
    }

    /// Sees only what is on one of `layers`. `None` stands for all of them.
    #[must_use]
    pub fn selecting(self, layers: Option<&'a Layers>) -> Self {
        Self { layers, ..self }
    }

    /// Sees the scene with the attributes and overrides of one of its viewports.
    #[doc(hidden)]
    #[must_use]
    pub fn restyled(self, restyling: Option<Restyling>) -> Self {
        Self { restyling, ..self }
    }

    /// The transform that replaces `world_from_tree` in and under a billboard.
    pub(super) fn turn(
        &self,
        billboard: &Billboard,
        tree_from_local: &DAffine3,
        world_from_tree: Option<&DAffine3>,
    ) -> Option<DAffine3> {
        let Viewpoint::Behind(projector) = self.viewpoint else { return None };
        let outer = *world_from_tree.unwrap_or(&DAffine3::IDENTITY);
        Some(billboard.turn(&(outer * *tree_from_local), projector)? * outer)
    }

    #[inline]
    pub(super) fn choose(&self, visit: &Visit, trees: &Trees) -> Shown {
        let Some(choice) = visit.node().choice() else { return Shown::All };
        let posed = || visit.slot.pose.as_ref()?.switch();
        let switch = match (choice, self.viewpoint) {
            (ChildChoice::Switch(at_rest), _) => posed().unwrap_or(*at_rest),
            (ChildChoice::Detail(_), Viewpoint::Anywhere) => return Shown::All,
            (ChildChoice::Detail(_), Viewpoint::Nowhere) => Switch::Child(0),
            (ChildChoice::Detail(detail), Viewpoint::Behind(projector)) => {
                Switch::Child(detail.level(size_on_screen(detail, visit, projector)))
            }
        };
        Shown::Only(match switch {
            Switch::Off => None,
            Switch::Child(index) => trees.alternatives(visit.id()).nth(index),
        })
    }
}

/// In pixels. A perspective goes by distance, not depth, so that turning the camera changes no
/// level, and what casts a shadow from behind it has one too.
fn size_on_screen(detail: &DetailLevels, visit: &Visit, projector: &Projector) -> f64 {
    let given = |size: f64| {
        let DAffine3 { matrix3, translation } = visit.world_transform();
        let scales = [matrix3.x_axis, matrix3.y_axis, matrix3.z_axis].map(|axis| axis.length());
        (size * scales.into_iter().fold(0.0, f64::max), translation)
    };
    let of_box = |bounds: Bounds| (bounds.size().max_element(), bounds.center());
    let (length, place) = detail.size.map_or_else(|| of_box(visit.bounds()), given);
    let pixels = length * projector.screen_from_eye().y_axis.y.abs();
    let distance = || place.distance(projector.volume().world_from_eye.translation);
    if projector.is_perspective() { pixels / distance() } else { pixels }
}
