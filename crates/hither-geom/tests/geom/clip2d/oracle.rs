//! Answers worked out the slow way, with none of the clippers' code.

use glam::{DVec2, dvec2};
use hither_geom::clip2d::{FillRule, Side};

pub(super) const SIDES: [Side; 2] = [Side::Inside, Side::Outside];

/// How far from a boundary a sample must be for its side to be beyond doubt.
pub(super) const CLEAR: f64 = 1e-7;

pub(super) type Rings = Vec<Vec<DVec2>>;

pub(super) fn edges(rings: &[Vec<DVec2>]) -> impl Iterator<Item = [DVec2; 2]> {
    rings.iter().flat_map(|ring| (0..ring.len()).map(|i| [ring[i], ring[(i + 1) % ring.len()]]))
}

/// The heights at which the rings cross a vertical line: 1 for rightwards and -1 for leftwards.
fn crossings(rings: &[Vec<DVec2>], x: f64) -> impl Iterator<Item = (f64, i32)> {
    let across = edges(rings).filter(move |[a, b]| (a.x < x) != (b.x < x));
    across.map(move |[a, b]| {
        (a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x), if a.x < b.x { 1 } else { -1 })
    })
}

pub(super) fn winding(rings: &[Vec<DVec2>], point: DVec2) -> i32 {
    crossings(rings, point.x).filter(|&(y, _)| y < point.y).map(|(_, step)| step).sum()
}

pub(super) fn fills(rings: &[Vec<DVec2>], rule: FillRule, point: DVec2) -> bool {
    let winding = winding(rings, point);
    if rule == FillRule::EvenOdd { winding % 2 != 0 } else { winding != 0 }
}

pub(super) fn distance(segments: impl Iterator<Item = [DVec2; 2]>, point: DVec2) -> f64 {
    let to_segment = |[a, b]: [DVec2; 2]| {
        let t = if a == b { 0.0 } else { (point - a).dot(b - a) / a.distance_squared(b) };
        point.distance(a.lerp(b, t.clamp(0.0, 1.0)))
    };
    segments.map(to_segment).fold(f64::INFINITY, f64::min)
}

pub(super) fn shoelace(rings: &[Vec<DVec2>]) -> f64 {
    edges(rings).map(|[a, b]| a.perp_dot(b) / 2.0).sum()
}

/// The area where `holds`, which changes only across `rings`. Vertical lines through every corner
/// and crossing cut the plane into trapezoids, and each is tested at its middle.
pub(super) fn area_where(rings: &[Vec<DVec2>], holds: impl Fn(DVec2) -> bool) -> f64 {
    let mut xs = Vec::new();
    for [a, b] in edges(rings) {
        xs.push(a.x);
        for [c, d] in edges(rings) {
            let t = (c - a).perp_dot(d - c) / (b - a).perp_dot(d - c);
            xs.extend((0.0..1.0).contains(&t).then(|| a.lerp(b, t).x));
        }
    }
    xs.sort_by(f64::total_cmp);
    xs.dedup();
    let slab = |&[left, right]: &[f64; 2]| {
        let x = left.midpoint(right);
        let mut ys: Vec<f64> = crossings(rings, x).map(|(y, _)| y).collect();
        ys.sort_by(f64::total_cmp);
        let held = ys.array_windows().filter(|&&[low, high]| holds(dvec2(x, low.midpoint(high))));
        held.map(|[low, high]| (high - low) * (right - left)).sum::<f64>()
    };
    xs.array_windows().map(slab).sum()
}

/// Fractions from 0 to 1 that are not round numbers.
pub(super) fn fractions() -> impl Iterator<Item = f64> {
    (0..23).map(|i| (f64::from(i) + 0.437) / 23.0)
}
