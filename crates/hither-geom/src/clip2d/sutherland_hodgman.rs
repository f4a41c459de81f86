//! A polygon and a convex window.

use glam::DVec2;

use super::ConvexPolygon;
use super::half_plane::HalfPlane;
use super::precision::in_range;
use super::region::edges;

/// The part of a polygon that is in a convex window, with the same winding, by the
/// Sutherland-Hodgman method. It is empty if there is none, or if a corner is out of range.
///
/// The result is always one ring: where a concave polygon falls into pieces, edges along the
/// window's boundary join them. [`weiler_atherton`](super::weiler_atherton()) gives them apart.
pub fn sutherland_hodgman(polygon: &[DVec2], window: &ConvexPolygon) -> Vec<DVec2> {
    if polygon.len() < 3 || !polygon.iter().copied().all(in_range) {
        return Vec::new();
    }
    window.sides().iter().fold(polygon.to_vec(), |ring, side| cut(&ring, side))
}

fn cut(ring: &[DVec2], side: &HalfPlane) -> Vec<DVec2> {
    let mut kept = Vec::new();
    // A ring that only touches the line would leave corners with no area between them.
    if !ring.iter().any(|&corner| side.depth(corner) > 0.0) {
        return kept;
    }
    for [from, to] in edges(ring) {
        let (before, after) = (side.depth(from), side.depth(to));
        if before >= 0.0 {
            kept.push(from);
        }
        if before > 0.0 && after < 0.0 {
            kept.push(side.crossing(from, to));
        } else if before < 0.0 && after > 0.0 {
            kept.push(side.crossing(to, from));
        }
    }
    kept
}
