//! The segments and points under a cursor, at the width that they are drawn with.

use glam::DVec3;
use hither_geom::{Bounds, Projected};
use hither_mesh::Primitive;
use hither_scene::Color;

use super::Hit;
use super::cursor::Cursor;
use super::ray::RayQuery;
use crate::shading::alpha::AlphaRule;
use crate::{Draw, PrimitiveClipper, ScreenVertex};

/// In pixels. A stroke that is a whole number of pixels wide covers the samples on one of its
/// sides only, as it does in a picture.
const TIE_BREAK: f64 = 1.0 / 256.0;

/// No face is taken to recede by more than this many pixels' widths for each pixel.
const STEEPEST: f64 = 64.0;

/// Covers the rounding of a stroke's depth and a face's, as a fraction of either.
const ROUNDING: f64 = 2e-5;

/// Where a stroke passes under a cursor.
#[derive(Clone, Copy, Debug)]
pub(super) struct StrokeHit {
    pub primitive: Primitive,
    /// The point of its centre line that is nearest in the picture.
    pub point: DVec3,
    pub depth: f64,
    /// How many pixels that is from the cursor.
    offset: f64,
}

impl StrokeHit {
    /// Whether it is drawn over a face. A stroke has no width in depth, so one side of it sinks into
    /// a slanted face that it lies on. So it gets a depth bias, scaled by the slope of the face.
    pub(super) fn shows_over(&self, face: &Hit, cursor: Cursor) -> bool {
        let (axis, ray) = (cursor.view_axis(), cursor.ray(Default::default()));
        let depth = face.distance * ray.direction.dot(axis);
        let slope = face.normal.reject_from_normalized(axis).length() * ray.direction.dot(axis)
            / face.normal.dot(ray.direction).abs();
        let rise = slope.min(STEEPEST) * cursor.pixel_size(depth) * (self.offset + TIE_BREAK);
        self.depth - depth <= rise + depth.abs() * ROUNDING
    }
}

/// The nearest of a mesh's segments and points that shows under the ray's cursor.
pub(super) fn first_stroke_hit(draw: &Draw, query: &RayQuery) -> Option<StrokeHit> {
    let cursor = query.cursor.filter(|_| draw.mesh.has_loose())?;
    let (projector, look) = (cursor.projector(), &draw.look);
    let (line_radius, point_radius) =
        (f64::from(look.line_width()) / 2.0, f64::from(look.point_size()) / 2.0);
    let reach = line_radius.max(point_radius) + 2.0 * TIE_BREAK;
    let is_near = |it: &Bounds| query.entry(&it.transformed(&draw.eye_from_local), reach).is_some();

    let seen = Draw { eye_from_local: projector.eye_from(&draw.eye_from_local), ..*draw };
    let (mut clipper, mut best) = (PrimitiveClipper::new(projector), None::<StrokeHit>);
    for (primitive, ends) in draw.mesh.find_loose(is_near) {
        let radius =
            if matches!(primitive, Primitive::Point(_)) { point_radius } else { line_radius };
        clipper.segments(&seen, [ends], |ends| {
            let stroke_hit =
                stroke_hit(draw, cursor, primitive, ends).filter(|it| it.offset < radius);
            best = best.into_iter().chain(stroke_hit).min_by(|a, b| a.depth.total_cmp(&b.depth));
        });
    }
    best
}

/// `None` if the stroke is wholly transparent there.
fn stroke_hit(
    draw: &Draw,
    cursor: Cursor,
    primitive: Primitive,
    [a, b]: &[ScreenVertex; 2],
) -> Option<StrokeHit> {
    let (projector, sample) = (cursor.projector(), cursor.position - TIE_BREAK);
    let along = b.position - a.position;
    let share = match (sample - a.position).dot(along) / along.length_squared() {
        share if share.is_finite() => share.clamp(0.0, 1.0),
        _ => f64::from(b.depth < a.depth),
    };
    let between = |a: f64, b: f64| a + (b - a) * share;
    let depth =
        projector.nearness(between(projector.nearness(a.depth), projector.nearness(b.depth)));
    let position = a.position + along * share;

    let rule = AlphaRule::of(&draw.look);
    let tint = between(rule.stroke_alpha(a.color.w).into(), rule.stroke_alpha(b.color.w).into());
    (tint > 0.0 && draw.stroke_color(Color::BLACK).a > 0.0).then(|| StrokeHit {
        primitive,
        point: projector.unproject(Projected { position, depth }),
        depth,
        offset: position.distance(sample),
    })
}
