//! Projecting the points of a plane to 2D, by dropping the dominant axis of its normal.

use glam::{DVec2, DVec3, Vec3};
use hither_geom::Plane;

/// It keeps what is counter-clockwise about the normal counter-clockwise. Dropping an axis is exact,
/// so collinear corners stay collinear.
pub(crate) struct PlaneProjection {
    axes: [usize; 2],
    dropped: usize,
}

impl PlaneProjection {
    pub(crate) fn facing(normal: DVec3) -> Self {
        let dropped = normal.abs().max_position();
        let (u, v) = ((dropped + 1) % 3, (dropped + 2) % 3);
        Self { axes: if normal[dropped] > 0.0 { [u, v] } else { [v, u] }, dropped }
    }

    pub(crate) fn flatten(&self, point: DVec3) -> DVec2 {
        self.axes.map(|axis| point[axis]).into()
    }

    /// The point of `plane` that has the given coordinates.
    pub(crate) fn lift(&self, flat: DVec2, plane: &Plane) -> Vec3 {
        let mut point = DVec3::ZERO;
        (point[self.axes[0]], point[self.axes[1]]) = (flat.x, flat.y);
        point[self.dropped] = -plane.distance(point) / plane.normal()[self.dropped];
        point.as_vec3().clamp(Vec3::MIN, Vec3::MAX)
    }
}
