//! Frustum culling: testing a box against the planes of a convex volume.

use glam::{DVec3, DVec4};
use hither_geom::clip::Planes;
use hither_geom::{Bounds, Projector};

/// A box must clear a plane by this fraction of its distance and size. Backends round to `f32`,
/// and what they would have drawn must not be culled.
const CLEARANCE: f64 = 1e-6;

/// Six planes along the world's axes but about the eye, each of which is positive inside.
#[derive(Clone, Copy)]
pub(super) struct Frustum {
    eye: DVec3,
    planes: [DVec4; 6],
}

impl Frustum {
    pub(super) fn of_view(projector: &Projector) -> Self {
        Self::new(projector, projector.clip_volume().planes())
    }

    /// From planes of homogeneous screen space.
    pub(super) fn new(projector: &Projector, planes: &[DVec4; 6]) -> Self {
        let planes = planes.map(|plane| projector.plane_about_eye(plane));
        Self { eye: projector.volume().world_from_eye.translation, planes }
    }

    /// With each plane moved inwards by a length.
    pub(super) fn shrunk(self, by: f64) -> Self {
        let planes =
            self.planes.map(|plane| plane.with_w(plane.w - by * plane.truncate().length()));
        Self { planes, ..self }
    }

    /// The planes among `in_doubt` that the box crosses, or `None` if it is outside one.
    #[inline]
    pub(super) fn narrow(&self, bounds: &Bounds, in_doubt: Planes) -> Option<Planes> {
        if bounds.is_empty() {
            return None;
        }
        let center = bounds.center() - self.eye;
        let half = bounds.size() * 0.5;
        let half = half + (center.abs() + half).element_sum() * CLEARANCE;
        in_doubt.indices().try_fold(in_doubt, |crossed, index| {
            let plane = self.planes[index];
            let (distance, radius) =
                (plane.dot(center.extend(1.0)), plane.truncate().abs().dot(half));
            // A box that has overflowed gives NaN, fails both tests, and stays in doubt.
            if distance < -radius {
                return None;
            }
            Some(if distance > radius { crossed.without(index) } else { crossed })
        })
    }
}
