//! The nearest thing in a whole scene.

use glam::DVec3;
use hither_geom::Bounds;
use hither_mesh::Primitive;
use hither_scene::{Attributes, Census, Observer, Scene, SceneError, Visit};

use super::Hit;
use super::faces::{Strike, first_strike};
use super::probe::Probe;
use super::strokes::{Touch, first_touch};
use super::targets::{Target, for_each_target};
use crate::section::Cuts;

/// The nearest face, unless a stroke shows over it.
pub(super) fn nearest(
    scene: &Scene,
    cuts: &mut Cuts,
    observer: Observer,
    probe: &Probe,
) -> Result<Option<Hit>, SceneError> {
    let _span = tracing::debug_span!("pick").entered();
    let entry = |bounds: &Bounds, census: &Census| {
        let radius = if census.stroked > 0 { Attributes::WIDEST_STROKE / 2.0 } else { 0.0 };
        probe.entry(bounds, radius.into())
    };
    let cuts =
        cuts.update_where(scene, observer, |it| entry(&it.bounds(), &it.census()).is_some())?;
    let mut best = Best { probe, limit: probe.end, face: None, stroke: None };
    scene.search(observer, entry, |visit| {
        for_each_target(visit, cuts, |target| best.consider(visit, target));
        best.limit
    })?;
    Ok(best.into_hit())
}

/// The nearest of each kind so far.
struct Best<'a> {
    probe: &'a Probe<'a>,
    /// The distance of `face` along the probe, or else its end.
    limit: f64,
    face: Option<Hit>,
    stroke: Option<(Touch, Hit)>,
}

impl Best<'_> {
    /// Of two things at the same distance, the earlier in the graph wins.
    fn consider(&mut self, visit: &Visit, target: &Target) {
        if let Some(strike) = first_strike(&target.draw, self.probe, self.limit) {
            let is_earlier =
                self.face.as_ref().is_none_or(|held| visit.index() < held.occurrence_index);
            if strike.distance < self.limit || is_earlier {
                self.limit = strike.distance;
                self.face = Some(self.hit_on_face(visit, target, &strike));
            }
        }
        if let Some(touch) = first_touch(&target.draw, self.probe) {
            let beats = |(held, hit): &(Touch, Hit)| {
                (touch.depth, visit.index()) < (held.depth, hit.occurrence_index)
            };
            if self.stroke.as_ref().is_none_or(beats) {
                self.stroke =
                    Some((touch, self.hit_at(visit, target, touch.primitive, touch.point)));
            }
        }
    }

    fn hit_on_face(&self, visit: &Visit, target: &Target, strike: &Strike) -> Hit {
        let (searched, exact, normal) = (self.probe.ray, self.probe.exact_ray(), strike.normal);
        // The point is moved along the face, onto the ray that was asked about.
        let offset = searched.origin - exact.origin + searched.direction * strike.distance;
        let distance = offset.dot(normal) / exact.direction.dot(normal);
        let distance = if distance.is_finite() { distance } else { strike.distance };
        let face = Primitive::Face(target.draw.mesh.face_of(strike.triangle));
        let hit = self.hit_at(visit, target, face, exact.origin + exact.direction * distance);
        Hit { normal, smooth_normal: strike.smooth_normal(&target.draw), distance, ..hit }
    }

    /// A hit with no normal.
    fn hit_at(&self, visit: &Visit, target: &Target, primitive: Primitive, point: DVec3) -> Hit {
        let ray = self.probe.ray;
        Hit {
            occurrence: visit.occurrence(),
            occurrence_index: visit.index(),
            mesh_id: target.draw.mesh_id,
            primitive: target.origin(primitive),
            point,
            normal: DVec3::ZERO,
            smooth_normal: DVec3::ZERO,
            distance: (point - ray.origin).dot(ray.direction),
        }
    }

    fn into_hit(self) -> Option<Hit> {
        let behind = self.face.as_ref().zip(self.probe.cursor);
        let shows =
            |touch: &Touch| behind.is_none_or(|(face, cursor)| touch.shows_over(face, cursor));
        self.stroke.filter(|(touch, _)| shows(touch)).map(|(_, hit)| hit).or(self.face)
    }
}
