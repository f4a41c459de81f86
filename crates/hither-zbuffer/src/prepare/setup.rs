//! One draw's transform, narrowed to `f32`, and where it lands.

use glam::{DAffine3, DVec3, IVec2, Vec2, Vec3, Vec3A, Vec4};
use hither_geom::Bounds;
use hither_render::{Culling, Draw};

use crate::project::rows_of;
use crate::screen::{GUARD, SNAP, Screen, Span};

/// A bound on the error of transforming a point in `f32`, as a fraction of the largest term.
const ROUNDING: f64 = 8.0 * f32::EPSILON as f64;

/// Raster coordinates above this could overflow `f32` when added or scaled.
const LARGEST: f64 = 1e36;

/// The same two bounds where the transforms are narrowed before they are composed. The first covers
/// a tile's rounding too. Under the second, nothing that underflows can matter.
const ROUGH_ROUNDING: f32 = 24.0 * f32::EPSILON;
const ROUGH_LARGEST: f32 = 1e18;

/// A draw's way into raster space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Setup {
    /// The rows of `raster_from_local`.
    pub rows: [Vec4; 3],
    /// How far each row's result may be off. Boxes are grown by it, so that culling is safe.
    pub slack: Vec3,
}

impl Setup {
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

/// All that it takes to find a draw hidden.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Footprint {
    span: Span,
    /// No part of it has a greater nearness.
    pub nearest: f32,
    /// Among the kinds of its lot.
    pub(super) kind: u32,
    is_drawn: bool,
    /// Whether any of it may be outside the near or far plane, or the guard band.
    pub may_cross: bool,
}

impl Footprint {
    #[inline]
    pub(super) fn new(draw: &Draw, screen: &Screen, culling: Culling, kind: u32) -> Self {
        let everywhere = Span { first: IVec2::ZERO, last: screen.size - 1 };
        let has_faces = !draw.mesh.triangles().is_empty();
        let Some(Image { min, max }) = Image::of(draw, screen) else {
            let (nearest, is_drawn) =
                (screen.nearness(screen.near).next_up(), has_faces && fits(draw, screen));
            return Self { span: everywhere, nearest, kind, is_drawn, may_cross: true };
        };
        let (to_pixels, middle) = (1.0 / screen.subpixels(), (screen.size / 2).as_vec2());
        let [low, high] = [min, max].map(|at| at.truncate() * to_pixels + middle);
        let span = match culling {
            Culling::On => Span::touching(low - SNAP, high + SNAP, screen.size),
            Culling::Off => Some(everywhere),
        };
        Self {
            span: span.unwrap_or_default(),
            nearest: screen.nearness(min.z.max(screen.near)).next_up(),
            kind,
            is_drawn: has_faces && span.is_some(),
            may_cross: min.z < screen.near
                || max.z > screen.far
                || max.max(-min).truncate().cmpgt(Vec2::splat(GUARD)).any(),
        }
    }

    /// The pixels that its box touches. `None` if it draws no triangle.
    #[inline]
    pub(crate) fn span(&self) -> Option<Span> {
        self.is_drawn.then_some(self.span)
    }
}

/// Whether a draw can be carried into raster space in `f32` at all.
#[cold]
fn fits(draw: &Draw, screen: &Screen) -> bool {
    let transform = screen.raster_from_eye * draw.eye_from_local;
    largest_terms(&transform, &draw.mesh.bounds()).cmplt(DVec3::splat(LARGEST)).all()
        && (transform.matrix3.abs() * DVec3::ONE).as_vec3().is_finite()
}

/// The range of a box's subpixels, beyond the near plane, and of its depths.
struct Image {
    min: Vec3A,
    max: Vec3A,
}

impl Image {
    /// It is worked out in `f32`, four numbers at once. `None` if they are too large for that.
    #[inline]
    fn of(draw: &Draw, screen: &Screen) -> Option<Self> {
        let (model, view) = (draw.eye_from_local.as_affine3a(), &screen.rough_raster_from_eye);
        let (low, high) = (draw.mesh.bounds().min.as_vec3a(), draw.mesh.bounds().max.as_vec3a());
        let (center, half_size, reach) =
            ((low + high) * 0.5, (high - low) * 0.5, low.abs().max(high.abs()));
        let in_eye = model.matrix3.abs() * reach + model.translation.abs();
        let largest = view.matrix3.abs() * in_eye + view.translation.abs();
        let slack = largest * ROUGH_ROUNDING;

        let (center, mut axes) =
            (view.transform_point3a(model.transform_point3a(center)), view.matrix3 * model.matrix3);
        let radius = axes.abs() * half_size + slack;
        let is_sound = (largest + radius + reach).cmplt(Vec3A::splat(ROUGH_LARGEST)).all();
        let (min, max) = (center - radius, center + radius);
        if !screen.perspective {
            return is_sound.then_some(Self { min, max });
        }
        // Measured from the image of the box's centre, interval arithmetic is nearly tight.
        let pivot = if min.z > 0.0 { (center / center.z).with_z(0.0) } else { Vec3A::ZERO };
        for axis in [&mut axes.x_axis, &mut axes.y_axis, &mut axes.z_axis] {
            *axis -= pivot * axis.z;
        }
        let middle = center - pivot * center.z;
        let radius = axes.abs() * half_size + slack + pivot.abs() * slack.z;
        let scale = Vec3A::new(min.z, max.z, 1.0).max(Vec3A::splat(screen.near)).recip();
        let (low, high) = (middle - radius, middle + radius);
        let (low, high) =
            ((low * scale.x).min(low * scale.y), (high * scale.x).max(high * scale.y));
        (is_sound && (low + high + pivot).truncate().is_finite())
            .then(|| Self { min: (pivot + low).with_z(min.z), max: (pivot + high).with_z(max.z) })
    }
}
