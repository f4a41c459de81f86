//! The swept volume of a moving scene, for framing a camera.

use std::cell::RefCell;

use glam::{DAffine3, DQuat, DVec2, DVec3};
use hither_geom::Framable;
use hither_scene::{Layers, Observer, Scene};

use super::Playback;

const NOWHERE: [f64; 6] = [f64::NEG_INFINITY; 6];

/// The line that a turntable turns about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pivot {
    center: DVec3,
    /// Of unit length.
    up: DVec3,
}

impl Pivot {
    /// The line along `up` through the middle of the box round `subject`.
    pub(super) fn of(subject: &impl Framable, up: DVec3) -> Self {
        let [x, y, z] = DVec3::AXES;
        let reach = subject.farthest(&[x, y, z, -x, -y, -z]);
        let center = (DVec3::from_slice(&reach) - DVec3::from_slice(&reach[3..])) * 0.5;
        Self { center: if center.is_finite() { center } else { DVec3::ZERO }, up }
    }

    /// The rotation of the world by `angle` about it.
    pub(super) fn turn(&self, angle: f64) -> DAffine3 {
        let rotation = DQuat::from_axis_angle(self.up, angle);
        DAffine3::from_rotation_translation(rotation, self.center - rotation * self.center)
    }

    /// A vector's lengths away from the line and along it, which no turn changes.
    fn profile(&self, vector: DVec3) -> DVec2 {
        DVec2::new(vector.reject_from_normalized(self.up).length(), vector.dot(self.up))
    }

    /// Raises `best` to the support, in each direction, of the circles that the visible vertices
    /// sweep.
    fn extend(
        &self,
        best: &mut [f64; 6],
        scene: &Scene,
        observer: Observer,
        directions: &[DVec3; 6],
    ) {
        let profiles = directions.map(|direction| self.profile(direction));
        let offsets = directions.map(|direction| direction.dot(self.center));
        let including = |best: [f64; 6], point: DVec3| {
            let profile = self.profile(point - self.center);
            std::array::from_fn(|i| best[i].max(profiles[i].dot(profile) + offsets[i]))
        };
        let walked = scene.walk_as(observer, (), |visit, ()| {
            // A circle's support is convex in its point, so no point in a box exceeds all of its
            // corners.
            let bounds = visit.bounds();
            let with_box = bounds.corners().into_iter().fold(*best, including);
            let is_inside = bounds.size().is_finite() && with_box == *best;
            if bounds.is_empty() || is_inside || visit.is_wholly_hidden() {
                return None;
            }
            if visit.node().billboard().is_some() {
                *best = with_box;
                return None;
            }
            let world_from_local = visit.world_transform();
            let points = visit.pieces().flat_map(|piece| piece.mesh.used_positions());
            let points = points.map(|point| world_from_local.transform_point3(point.into()));
            *best = points.fold(*best, including);
            Some(())
        });
        // A scene over its limits has nothing to frame, and is refused when it is drawn.
        if walked.is_err() {
            *best = NOWHERE;
        }
    }
}

/// Every visible vertex at each of some times. Each query poses the scene for all of them.
pub(super) struct Sweep<'a, 's> {
    pub scene: &'a RefCell<&'s mut Scene>,
    pub playback: &'a Playback,
    /// In the animation's own time.
    pub times: &'a [f64],
    /// With a pivot, each pose is taken at every angle, so the phase of the turntable does not
    /// matter.
    pub pivot: Option<Pivot>,
    /// Those that count, if not all.
    pub layers: Option<&'a Layers>,
}

impl Framable for Sweep<'_, '_> {
    /// A time for which the scene cannot be posed has nothing to frame, and is refused when drawn.
    fn farthest(&self, directions: &[DVec3; 6]) -> [f64; 6] {
        let (mut scene, mut best) = (self.scene.borrow_mut(), NOWHERE);
        let observer = Observer::ANYBODY.selecting(self.layers);
        for &time in self.times {
            match (self.playback.pose_at(&mut scene, time), self.pivot) {
                (Ok(()), Some(pivot)) => pivot.extend(&mut best, &scene, observer, directions),
                (Ok(()), None) => {
                    let reach = scene.subject(self.layers).farthest(directions);
                    best = std::array::from_fn(|i| best[i].max(reach[i]));
                }
                (Err(_), _) => {}
            }
        }
        best
    }
}
