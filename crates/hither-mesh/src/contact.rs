//! When surfaces count as touching, and where a triangle meets a plane.

use std::ops::{Add, Mul};

use hither_geom::Bounds;

/// How far an `f32` vertex may be from where it was meant, as a fraction of its coordinates.
pub(crate) const ROUNDING: f64 = 4e-7;

/// How far apart modellers and their exporters leave what was meant to touch, as a fraction of the
/// part's size.
pub(crate) const NOISE: f64 = 1e-5;

/// The distance within which two meshes touch, given their boxes about their own origins. It is the
/// rounding of both, and the noise of the smaller.
#[inline]
pub fn contact_tolerance(a: &Bounds, b: &Bounds) -> f64 {
    let reach = |it: &Bounds| it.min.abs().max(it.max.abs()).max_element();
    (reach(a) + reach(b)) * ROUNDING + a.size().max_element().min(b.size().max_element()) * NOISE
}

/// The segment in which a triangle meets a plane, given its corners' heights above that. `None` if
/// it meets it in no more than a point, or lies in it. Triangles that share a side agree exactly.
#[inline]
pub fn chord<P>(corners: [P; 3], heights: [f64; 3]) -> Option<[P; 2]>
where
    P: Copy + Add<Output = P> + Mul<f64, Output = P>,
{
    let (mut ends, mut count) = ([corners[0]; 3], 0);
    for (here, next) in [(0, 1), (1, 2), (2, 0)] {
        let (a, b) = (heights[here], heights[next]);
        if a == 0.0 {
            ends[count] = corners[here];
        } else if b != 0.0 && (a < 0.0) != (b < 0.0) {
            ends[count] = corners[here] * (b / (b - a)) + corners[next] * (a / (a - b));
        } else {
            continue;
        }
        count += 1;
    }
    (count == 2).then_some([ends[0], ends[1]])
}
