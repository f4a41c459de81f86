//! An interval of a ray, prepared for slab tests against many boxes.

use glam::{DAffine3, DMat3, DVec2, DVec3};
use hither_geom::{Bounds, Ray};

use super::cursor::Cursor;

/// A box is grown by this fraction of its distance, which is far more than `f64` rounding.
pub(super) const CLEARANCE: f64 = 1e-9;

/// In pixels. A sample on an edge goes to the face on its right, or else to the one below, as it
/// does in a picture. This is more than `f32` vertices are out, and less than a picture snaps them.
const TIE_BREAK: DVec2 = DVec2::new(1.0 / 1024.0, 1.0 / 4096.0);

#[derive(Clone, Copy, Debug)]
pub(super) struct RayQuery<'a> {
    pub ray: Ray,
    /// The distances between which things count.
    pub start: f64,
    pub end: f64,
    /// Where it is in a picture, if it is the ray of a pixel.
    pub cursor: Option<Cursor<'a>>,
    /// Finite, so that no product with it is NaN.
    reciprocal: DVec3,
    /// Turns the ray's direction to +Z.
    turn: DMat3,
}

impl<'a> RayQuery<'a> {
    /// The whole of a ray whose direction has unit length.
    pub(super) fn along(ray: Ray) -> Self {
        let across = ray.direction.any_orthonormal_vector();
        Self {
            ray,
            start: 0.0,
            end: f64::INFINITY,
            cursor: None,
            reciprocal: ray.direction.recip().clamp(DVec3::MIN, DVec3::MAX),
            turn: DMat3::from_cols(across, ray.direction.cross(across), ray.direction).transpose(),
        }
    }

    /// From the near plane to the far one.
    pub(super) fn under(cursor: Cursor<'a>) -> Self {
        let (ray, projector) = (cursor.ray(TIE_BREAK), cursor.projector());
        let slant = ray.direction.dot(cursor.view_axis());
        let (start, end) = (projector.near() / slant, projector.far() / slant);
        Self { start, end, cursor: Some(cursor), ..Self::along(ray) }
    }

    /// The ray that was asked about, before any tie was broken.
    pub(super) fn exact_ray(&self) -> Ray {
        self.cursor.map_or(self.ray, |cursor| cursor.ray(DVec2::ZERO))
    }

    /// Into the frame in which the ray is the Z axis. Unlike carrying the ray into a mesh's frame,
    /// this needs no inverse, and so works for a mesh that has been flattened.
    pub(super) fn ray_from(&self, world_from_local: &DAffine3) -> DAffine3 {
        DAffine3::from_mat3_translation(
            self.turn * world_from_local.matrix3,
            self.turn * (world_from_local.translation - self.ray.origin),
        )
    }

    /// The distance at which it enters a box of the world, grown by `pixels` if it has a cursor.
    #[inline]
    pub(super) fn entry(&self, bounds: &Bounds, pixels: f64) -> Option<f64> {
        if bounds.is_empty() {
            return None;
        }
        let (low, high) = (bounds.min - self.ray.origin, bounds.max - self.ray.origin);
        let farthest = high.max(-low).element_sum();
        let mut margin = (farthest + self.ray.origin.abs().element_sum()) * CLEARANCE;
        if let Some(cursor) = self.cursor.filter(|_| pixels > 0.0) {
            margin += cursor.pixel_size(farthest) * pixels;
        }
        if !margin.is_finite() {
            return Some(self.start);
        }
        let (a, b) = ((low - margin) * self.reciprocal, (high + margin) * self.reciprocal);
        let enters = a.min(b).max_element().max(self.start);
        (enters <= a.max(b).min_element().min(self.end)).then_some(enters)
    }
}
