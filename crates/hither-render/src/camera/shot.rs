//! One camera, placed and given its pixels.

use std::collections::BTreeSet;

use glam::{DVec2, DVec3};
use hither_geom::{Framable, Projector, Rect, Sightlines};
use hither_scene::internal::Restyling;
use hither_scene::{Color, Layers, Observer, Occurrence, Scene, SceneError, Viewport};

/// One camera's view, and the part of the picture that it fills.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "view")]
pub struct Shot {
    /// Carries points of the world to pixels of the picture, and back.
    pub projector: Projector,
    /// The camera's node, if it has one.
    pub camera: Option<Occurrence>,
    /// The viewport that it was made for.
    pub viewport: Viewport,
    /// The layers that it selects, if not all.
    pub layers: Option<Layers>,
    pub(super) restyling: Option<Restyling>,
}

impl Shot {
    /// For a [walk](Scene::walk_as) that sees what is drawn. That of a [frame's](crate::Frame::shot)
    /// shot also applies the viewport's attributes and overrides.
    pub fn observer(&self) -> Observer<'_> {
        self.view_of(Observer::behind(&self.projector))
    }

    /// Gives an observer this shot's layers and attributes.
    fn view_of<'a>(&'a self, observer: Observer<'a>) -> Observer<'a> {
        observer.selecting(self.layers.as_ref()).restyled(self.restyling)
    }

    /// Makes its observer apply the viewport's attributes and overrides. It fails if they are invalid.
    pub(crate) fn restyle(&mut self, scene: &Scene) -> Result<(), SceneError> {
        self.restyling = Restyling::of(&self.viewport, scene)?;
        Ok(())
    }

    /// Where a depth falls in the viewport's depth range: the z of device coordinates.
    pub fn device_depth(&self, depth: f64) -> f64 {
        let (front, back) = self.viewport.depth_range.clone().into_inner();
        front + (back - front) * self.projector.normalized_depth(depth)
    }

    /// Whether anything in or under an occurrence may be drawn, in view or not: it is visible, on a
    /// selected layer, and passed over by no switch or level of detail.
    pub fn shows(&self, scene: &Scene, occurrence: &Occurrence) -> Result<bool, SceneError> {
        let mut way = BTreeSet::new();
        for &start in occurrence.via.iter().chain([&occurrence.node]) {
            let mut next = Some(start);
            while let Some(id) = next {
                way.insert(id);
                next = scene.parent(id)?;
            }
        }
        let mut is_shown = false;
        scene.walk_as(self.observer(), (), |visit, ()| {
            let is_open = way.contains(&visit.id()) && !visit.is_wholly_hidden();
            is_shown |=
                is_open && visit.id() == occurrence.node && visit.occurrence() == *occurrence;
            (is_open && !is_shown).then_some(())
        })?;
        Ok(is_shown)
    }

    /// The pixels that a parallel camera spreads the scene over, within its viewport or not. `None`
    /// for a perspective, and if nothing is visible.
    pub fn extent(&self, scene: &Scene) -> Option<Rect> {
        let Sightlines::Parallel { recession } = self.projector.volume().sightlines else {
            return None;
        };
        let axes = self.projector.volume().world_from_eye.matrix3;
        let (u, v) =
            (axes * DVec3::new(1.0, 0.0, -recession.x), axes * DVec3::new(0.0, 1.0, -recession.y));
        let subject = scene.subject_as(self.view_of(Observer::ANYBODY));
        let [left, bottom, right, top, ..] = subject.farthest(&[-u, -v, u, v, u, v]);
        let place = |x, y| Some(self.projector.project(axes * DVec3::new(x, y, 0.0))?.position);
        Some(Rect::new(place(-left, top)?, place(right, -bottom)?))
            .filter(|it| it.size().is_finite())
    }

    /// The pixels across and down that a unit of length covers, square to the view at `depth`.
    pub fn magnification(&self, depth: f64) -> DVec2 {
        let (window, pixels) = (self.projector.volume().window, self.projector.viewport().size);
        let distance = if self.projector.is_perspective() { depth } else { 1.0 };
        pixels.as_dvec2() / window.size() / distance
    }

    pub(crate) fn background(&self) -> Color {
        self.viewport.background.unwrap_or(Color::TRANSPARENT)
    }
}
