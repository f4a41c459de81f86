//! Simplifying a polyline by sleeve fitting, in one pass, to merge its collinear pieces.

use glam::DVec2;

/// A point is dropped if the path then passes within this many pixels of it.
const STRAIGHT: f64 = 0.005;

/// The points of a path at which it turns, and its ends.
pub(super) fn corners(mut path: Vec<DVec2>) -> Vec<DVec2> {
    if path.len() < 3 {
        return path;
    }
    if path.first() == path.last() {
        // A loop may start in the middle of a side. Its farthest point from there is a corner.
        path.pop();
        let apart = |index: &usize| path[*index].distance_squared(path[0]);
        let start = (0..path.len()).max_by(|a, b| apart(a).total_cmp(&apart(b)));
        path.rotate_left(start.unwrap_or_default());
        path.push(path[0]);
    }
    let mut kept = vec![path[0]];
    let mut sleeve = Sleeve::new(path[0], path[1]);
    for &[last, next] in path[1..].array_windows() {
        if !sleeve.extend(next) {
            kept.push(last);
            sleeve = Sleeve::new(last, next);
        }
    }
    kept.extend(path.last());
    kept
}

/// The directions in which a line from `anchor` stays within tolerance of every later point so far.
struct Sleeve {
    anchor: DVec2,
    /// A unit vector, from which the slopes are measured.
    way: DVec2,
    reached: f64,
    slopes: [f64; 2],
}

impl Sleeve {
    fn new(anchor: DVec2, next: DVec2) -> Self {
        let (way, reached) = (next - anchor).normalize_and_length();
        Self { anchor, way, reached, slopes: [-STRAIGHT / reached, STRAIGHT / reached] }
    }

    /// Takes in the next point, unless the path has turned.
    fn extend(&mut self, point: DVec2) -> bool {
        let offset = point - self.anchor;
        let (along, aside, [least, most]) =
            (self.way.dot(offset), self.way.perp_dot(offset), self.slopes);
        let fits = along > self.reached && (least..=most).contains(&(aside / along));
        self.reached = along;
        self.slopes = [least.max((aside - STRAIGHT) / along), most.min((aside + STRAIGHT) / along)];
        fits
    }
}
