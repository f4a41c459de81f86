//! One draw's transform, narrowed to `f32`.

use glam::{DAffine3, DVec3, Vec3, Vec4};
use hither_geom::Bounds;
use hither_render::Draw;

use crate::project::rows_of;
use crate::screen::Screen;

/// A bound on the error of transforming a point in `f32`, as a fraction of the largest term.
const ROUNDING: f64 = 8.0 * f32::EPSILON as f64;

/// Raster coordinates above this could overflow `f32` when added or scaled.
const LARGEST: f64 = 1e36;

/// A draw's way into raster space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RasterTransform {
    /// The rows of `raster_from_local`.
    pub rows: [Vec4; 3],
    /// How far each row's result may be off. Boxes are grown by it, so that culling is safe.
    pub slack: Vec3,
}

impl RasterTransform {
    #[inline]
    pub(crate) fn new(draw: &Draw, screen: &Screen) -> Self {
        let transform = screen.raster_from_eye * draw.eye_from_local;
        let slack = largest_terms(&transform, &draw.mesh.bounds()) * ROUNDING;
        Self { rows: rows_of(&transform), slack: slack.as_vec3() }
    }
}

/// For each row of a transform, a bound on what is summed in applying it within a box.
#[inline]
fn largest_terms(transform: &DAffine3, bounds: &Bounds) -> DVec3 {
    transform.matrix3.abs() * bounds.min.abs().max(bounds.max.abs()) + transform.translation.abs()
}

/// Whether a draw can be carried into raster space in `f32` at all.
#[cold]
pub(super) fn fits(draw: &Draw, screen: &Screen) -> bool {
    let transform = screen.raster_from_eye * draw.eye_from_local;
    largest_terms(&transform, &draw.mesh.bounds()).cmplt(DVec3::splat(LARGEST)).all()
        && (transform.matrix3.abs() * DVec3::ONE).as_vec3().is_finite()
}
