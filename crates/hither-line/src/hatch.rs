//! Hatching the caps of sections, by intersecting evenly spaced lines with each clipped triangle.

use std::f64::consts::FRAC_PI_4;

use glam::DVec2;
use hither_geom::Projected;
use hither_render::{Draw, Frame, PrimitiveClipper, ScreenVertex};

/// Pixels from one line to the next.
const SPACING: f64 = 8.0;

/// From one pair of parts to the next, in spacings. Multiples of the golden section never repeat.
const SHIFT: f64 = 0.381_966;

/// Pieces of one line that are this close, in pixels, are from triangles that touch.
const SEAM: f64 = 1e-6;

/// A point of a cap, in the axes of its hatching.
#[derive(Clone, Copy)]
struct HatchPoint {
    /// In pixels along the lines.
    along: f64,
    /// In lines; they are at the whole numbers.
    across: f64,
    /// Unlike depth, it is linear across the picture.
    inverse_depth: f64,
}

/// The lines across what is in view of a cap. Parts lean one way and the other by their `turn`.
pub(crate) fn lines(
    frame: &Frame,
    cap: &Draw,
    turn: usize,
    clipper: &mut PrimitiveClipper,
) -> Vec<[Projected; 2]> {
    let pens = cap.look.pens().copied().unwrap_or_default();
    let lean = if turn.is_multiple_of(2) { -FRAC_PI_4 } else { FRAC_PI_4 };
    let direction = DVec2::from_angle(-pens.hatch_angle.unwrap_or(lean));
    let spacing = pens.hatch_spacing.unwrap_or(SPACING);
    // Each pair of parts is shifted too, so that neighbours that lean alike still differ.
    let shift = (0.5 + (turn / 2) as f64 * SHIFT).fract();
    let hatch_point = |corner: &ScreenVertex| HatchPoint {
        along: direction.dot(corner.position),
        across: direction.perp_dot(corner.position) / spacing - shift,
        inverse_depth: frame.projector.nearness(corner.depth),
    };

    let mut spans = Vec::new();
    clipper.triangles(cap, |corners| {
        hatch_polygon(&corners.iter().map(hatch_point).collect::<Vec<_>>(), &mut spans)
    });
    spans.sort_by(|[a, _], [b, _]| a.across.total_cmp(&b.across).then(a.along.total_cmp(&b.along)));
    spans.dedup_by(|[from, to], [_, end]| {
        let continues = from.across == end.across && from.along <= end.along + SEAM;
        *end = if continues && to.along > end.along { *to } else { *end };
        continues
    });
    let spot = |HatchPoint { along, across, inverse_depth }| Projected {
        position: direction * along + direction.perp() * ((across + shift) * spacing),
        depth: frame.projector.nearness(inverse_depth),
    };
    spans.into_iter().map(|ends| ends.map(spot)).collect()
}

/// Adds the piece of each line that crosses a convex polygon.
fn hatch_polygon(corners: &[HatchPoint], spans: &mut Vec<[HatchPoint; 2]>) {
    let across = corners.iter().map(|corner| corner.across);
    let (least, most) = (across.clone().fold(f64::MAX, f64::min), across.fold(f64::MIN, f64::max));
    if !(most - least).is_finite() {
        return;
    }
    for across in (least.ceil() as i64..most.ceil() as i64).map(|line| line as f64) {
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        let crossings =
            sides.filter(|(a, b)| (a.across <= across) != (b.across <= across)).map(|(a, b)| {
                let share = (across - a.across) / (b.across - a.across);
                let between = |a: f64, b: f64| a + (b - a) * share;
                HatchPoint {
                    along: between(a.along, b.along),
                    across,
                    inverse_depth: between(a.inverse_depth, b.inverse_depth),
                }
            });
        let order = |a: &HatchPoint, b: &HatchPoint| a.along.total_cmp(&b.along);
        let ends = crossings.clone().min_by(order).zip(crossings.max_by(order));
        spans.extend(ends.map(<[HatchPoint; 2]>::from));
    }
}
