//! One draw's transform, narrowed to `f32`, and where it lands.

use glam::{DVec2, DVec3, DVec4, IVec2, Vec3, Vec4};
use hither_render::{Culling, Draw};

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
        let rows = screen.raster_from(&draw.eye_from_local);
        let bounds = draw.mesh.bounds();
        let (center, half) = (bounds.center().extend(1.0), (bounds.size() * 0.5).extend(0.0));

        let magnitude = DVec3::from(rows.map(|row| row.abs().dot(center.abs() + half)));
        let slack = magnitude * ROUNDING;
        let is_sound = magnitude.cmplt(DVec3::splat(LARGEST)).all()
            && rows.iter().all(|row| row.as_vec4().is_finite())
            && !draw.mesh.triangles().is_empty();

        let depth = rows[2].dot(center);
        let spread = rows[2].abs().dot(half) + slack.z;
        let (near, far) = (f64::from(screen.near), f64::from(screen.far));
        let depths = [(depth - spread).max(near), (depth + spread).max(near)];
        let divisors = DVec2::from(depths).recip();
        // Measured from the image of the box's centre, interval arithmetic is nearly tight.
        let extent = |row: DVec4, slack_of_row: f64| {
            if !screen.perspective {
                return row.dot(center)
                    + DVec2::new(-1.0, 1.0) * (row.abs().dot(half) + slack_of_row);
            }
            let pivot = if depth > spread { row.dot(center) / depth } else { 0.0 };
            let row = row - rows[2] * pivot;
            let radius = row.abs().dot(half) + slack_of_row + slack.z * pivot.abs();
            let ends = row.dot(center) + DVec2::new(-radius, radius);
            let (front, back) = (ends * divisors.x, ends * divisors.y);
            pivot + DVec2::new(front.x.min(back.x), front.y.max(back.y))
        };
        let (across, down) = (extent(rows[0], slack.x), extent(rows[1], slack.y));
        let (min, max) = (DVec2::new(across.x, down.x), DVec2::new(across.y, down.y));

        let in_pixels = |at: DVec2| {
            (at / f64::from(screen.subpixels()) + (screen.size / 2).as_dvec2()).as_vec2()
        };
        let span = match culling {
            Culling::On => {
                Span::touching(in_pixels(min) - SNAP, in_pixels(max) + SNAP, screen.size)
            }
            Culling::Off => Some(Span { first: IVec2::ZERO, last: screen.size - 1 }),
        };
        Self {
            rows: rows.map(|row| row.as_vec4()),
            slack: slack.as_vec3(),
            span: span.filter(|_| is_sound),
            nearest: screen.nearness(depths[0] as f32).next_up(),
            may_cross: depth - spread < near
                || depth + spread > far
                || max.max(-min).max_element() > f64::from(GUARD),
            program: 0,
            translucent: false,
        }
    }
}
