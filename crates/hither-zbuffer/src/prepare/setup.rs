//! One draw's transform, narrowed to `f32`, and where it lands.

use glam::{DAffine3, DVec2, DVec3, IVec2, Vec3, Vec4};
use hither_render::{Culling, Draw};

use crate::project::rows_of;
use crate::screen::{GUARD, SNAP, Screen, Span};

/// A bound on the error of transforming a point in `f32`, as a fraction of the largest term.
const ROUNDING: f64 = 8.0 * f32::EPSILON as f64;

/// Raster coordinates above this could overflow `f32` when added or scaled.
const LARGEST: f64 = 1e36;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Setup {
    /// The rows of `raster_from_local`.
    pub rows: [Vec4; 3],
    /// How far each row's result may be off. Boxes are grown by it, so that culling is safe.
    pub slack: Vec3,
    /// The pixels that its box touches. `None` if it draws no triangle.
    pub span: Option<Span>,
    /// No part of it has a greater nearness.
    pub nearest: f32,
    /// Whether any of it may be outside the near or far plane, or the guard band.
    pub may_cross: bool,
    pub program: u32,
    pub translucent: bool,
}

impl Setup {
    /// Leaves `program` and `translucent` to be filled in.
    #[inline]
    pub(super) fn new(draw: &Draw, screen: &Screen, culling: Culling) -> Self {
        let (transform, bounds) =
            (screen.raster_from_eye * draw.eye_from_local, draw.mesh.bounds());
        let largest = transform.matrix3.abs() * bounds.min.abs().max(bounds.max.abs())
            + transform.translation.abs();
        let (rows, slack) = (rows_of(&transform), largest * ROUNDING);
        let is_drawn = largest.cmplt(DVec3::splat(LARGEST)).all()
            && (rows[0].abs() + rows[1].abs() + rows[2].abs()).is_finite()
            && !draw.mesh.triangles().is_empty();

        let Image { min, max } =
            Image::of(&transform, bounds.center(), bounds.size() * 0.5, slack, screen);
        let (near, far) = (f64::from(screen.near), f64::from(screen.far));
        let in_pixels =
            |at: DVec3| at.truncate().as_vec2() / screen.subpixels() + (screen.size / 2).as_vec2();
        let span = match culling {
            Culling::On => {
                Span::touching(in_pixels(min) - SNAP, in_pixels(max) + SNAP, screen.size)
            }
            Culling::Off => Some(Span { first: IVec2::ZERO, last: screen.size - 1 }),
        };
        Self {
            rows,
            slack: slack.as_vec3(),
            span: span.filter(|_| is_drawn),
            nearest: screen.nearness(min.z.max(near) as f32).next_up(),
            may_cross: min.z < near
                || max.z > far
                || max.max(-min).truncate().max_element() > GUARD.into(),
            program: 0,
            translucent: false,
        }
    }
}

/// The range of a box's subpixels, beyond the near plane, and of its depths.
struct Image {
    min: DVec3,
    max: DVec3,
}

impl Image {
    #[inline]
    fn of(
        transform: &DAffine3,
        center: DVec3,
        half_size: DVec3,
        slack: DVec3,
        screen: &Screen,
    ) -> Self {
        let (center, mut axes) = (transform.transform_point3(center), transform.matrix3);
        let radius = axes.abs() * half_size + slack;
        let (min, max) = (center - radius, center + radius);
        if !screen.perspective {
            return Self { min, max };
        }
        // Measured from the image of the box's centre, interval arithmetic is nearly tight.
        let pivot = if min.z > 0.0 { center.truncate() / center.z } else { DVec2::ZERO };
        for axis in [&mut axes.x_axis, &mut axes.y_axis, &mut axes.z_axis] {
            *axis -= (pivot * axis.z).extend(0.0);
        }
        let middle = center.truncate() - pivot * center.z;
        let radius = (axes.abs() * half_size + slack).truncate() + pivot.abs() * slack.z;
        let scale = DVec2::new(min.z, max.z).max(DVec2::splat(screen.near.into())).recip();
        let (low, high) = (middle - radius, middle + radius);
        Self {
            min: (pivot + (low * scale.x).min(low * scale.y)).extend(min.z),
            max: (pivot + (high * scale.x).max(high * scale.y)).extend(max.z),
        }
    }
}
