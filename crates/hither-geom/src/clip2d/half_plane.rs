//! One side of a line.

use glam::DVec2;

use super::precision::{RESOLUTION, settle, tolerance_at};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct HalfPlane {
    /// A point on the line.
    pub(super) origin: DVec2,
    /// Of unit length.
    pub(super) inward: DVec2,
}

impl HalfPlane {
    /// What is to the left of an edge, unless the edge has no length.
    pub(super) fn left_of([from, to]: [DVec2; 2]) -> Option<Self> {
        let length = length(to - from);
        (length > 0.0).then(|| Self { origin: from, inward: (to - from).perp() / length })
    }

    /// How far inside a point is: negative if it is outside, and zero if it touches the line.
    pub(super) fn depth(&self, point: DVec2) -> f64 {
        // Weighted, so that the far corner of a huge rectangle does not blur its near sides.
        let own = RESOLUTION * self.inward.abs().dot(self.origin.abs());
        settle(self.inward.dot(point - self.origin), own.max(tolerance_at(point)))
    }

    /// Where an edge meets the line, given an end on each side of it. Two polygons that share the
    /// edge get the same bits, and a line along an axis is met exactly.
    pub(super) fn crossing(&self, inner: DVec2, outer: DVec2) -> DVec2 {
        let (inside, outside) = (self.depth(inner), -self.depth(outer));
        // From the nearer end, which keeps its precision however far off the other is.
        let (near, far) = if inside <= outside { (inner, outer) } else { (outer, inner) };
        let point = near + (far - near) * (inside.min(outside) / (inside + outside));
        DVec2::select(self.inward.perp().cmpeq(DVec2::ZERO), self.origin, point)
    }
}

/// The length of a vector whose square may overflow or vanish.
pub(super) fn length(vector: DVec2) -> f64 {
    libm::hypot(vector.x, vector.y)
}
