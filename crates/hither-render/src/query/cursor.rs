//! A position in one camera's picture.

use glam::{DVec2, DVec3};
use hither_geom::{Projected, Projector, Ray};

use crate::Shot;

/// A position within a shot's viewport.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor<'a> {
    pub shot: &'a Shot,
    /// In pixels of the picture.
    pub position: DVec2,
}

impl<'a> Cursor<'a> {
    /// Whether a position is in a shot's viewport.
    pub(super) fn is_within(shot: &Shot, position: DVec2) -> bool {
        let viewport = shot.projector.viewport().rect();
        (position.cmpge(viewport.min) & position.cmplt(viewport.max)).all()
    }

    pub(super) fn projector(&self) -> &'a Projector {
        &self.shot.projector
    }

    /// The projector that is `offset` pixels away, from where its depth is zero.
    pub(super) fn ray(&self, offset: DVec2) -> Ray {
        let position = self.position + offset;
        let origin = self.projector().unproject(Projected { position, depth: 0.0 });
        Ray { origin, ..self.projector().ray(position) }
    }

    /// The direction in the world along which depth is measured.
    pub(super) fn view_axis(&self) -> DVec3 {
        -self.projector().volume().world_from_eye.matrix3.z_axis
    }

    /// The width in the world of a pixel at a depth.
    pub(super) fn pixel_size(&self, depth: f64) -> f64 {
        let projector = self.projector();
        let on_window = projector.volume().window.size() / projector.viewport().size.as_dvec2();
        on_window.max_element() * if projector.is_perspective() { depth } else { 1.0 }
    }
}
