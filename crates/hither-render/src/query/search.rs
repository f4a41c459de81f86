//! Ray casting against a whole scene: the nearest face, segment or point.

use glam::DVec3;
use hither_geom::Bounds;
use hither_mesh::Primitive;
use hither_scene::{Attributes, Census, Observer, Scene, SceneError, Visit};

use super::Hit;
use super::faces::{TriangleHit, first_triangle_hit};
use super::ray::RayQuery;
use super::strokes::{StrokeHit, first_stroke_hit};
use super::targets::{Target, for_each_target};
use crate::section::Cuts;

/// The nearest face, unless a stroke shows over it.
pub(super) fn nearest(
    scene: &Scene,
    cuts: &mut Cuts,
    observer: Observer,
    query: &RayQuery,
) -> Result<Option<Hit>, SceneError> {
    let _span = tracing::debug_span!("pick").entered();
    let entry = |bounds: &Bounds, census: &Census| {
        let radius = if census.stroked > 0 { Attributes::WIDEST_STROKE / 2.0 } else { 0.0 };
        query.entry(bounds, radius.into())
    };
    let cuts =
        cuts.update_where(scene, observer, |it| entry(&it.bounds(), &it.census()).is_some())?;
    let mut best = Best { query, limit: query.end, face: None, stroke: None };
    scene.search(observer, entry, |visit| {
        for_each_target(visit, cuts, |target| best.consider(visit, target));
        best.limit
    })?;
    Ok(best.into_hit())
}

/// The nearest of each kind so far.
struct Best<'a> {
    query: &'a RayQuery<'a>,
    /// The distance of `face` along the ray, or else its end.
    limit: f64,
    face: Option<Hit>,
    stroke: Option<(StrokeHit, Hit)>,
}

impl Best<'_> {
    /// Of two things at the same distance, the earlier in the graph wins.
    fn consider(&mut self, visit: &Visit, target: &Target) {
        if let Some(triangle_hit) = first_triangle_hit(&target.draw, self.query, self.limit) {
            let is_earlier =
                self.face.as_ref().is_none_or(|held| visit.index() < held.occurrence_index);
            if triangle_hit.distance < self.limit || is_earlier {
                self.limit = triangle_hit.distance;
                self.face = Some(self.hit_on_face(visit, target, &triangle_hit));
            }
        }
        if let Some(stroke_hit) = first_stroke_hit(&target.draw, self.query) {
            let beats = |(held, hit): &(StrokeHit, Hit)| {
                (stroke_hit.depth, visit.index()) < (held.depth, hit.occurrence_index)
            };
            if self.stroke.as_ref().is_none_or(beats) {
                self.stroke = Some((
                    stroke_hit,
                    self.hit_at(visit, target, stroke_hit.primitive, stroke_hit.point),
                ));
            }
        }
    }

    fn hit_on_face(&self, visit: &Visit, target: &Target, triangle_hit: &TriangleHit) -> Hit {
        let (searched, exact, normal) =
            (self.query.ray, self.query.exact_ray(), triangle_hit.normal);
        // The point is moved along the face, onto the ray that was asked about.
        let offset = searched.origin - exact.origin + searched.direction * triangle_hit.distance;
        let distance = offset.dot(normal) / exact.direction.dot(normal);
        let distance = if distance.is_finite() { distance } else { triangle_hit.distance };
        let face = Primitive::Face(target.draw.mesh.face_of(triangle_hit.triangle));
        let hit = self.hit_at(visit, target, face, exact.origin + exact.direction * distance);
        Hit { normal, smooth_normal: triangle_hit.smooth_normal(&target.draw), distance, ..hit }
    }

    /// A hit with no normal.
    fn hit_at(&self, visit: &Visit, target: &Target, primitive: Primitive, point: DVec3) -> Hit {
        let ray = self.query.ray;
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
        let behind = self.face.as_ref().zip(self.query.cursor);
        let shows = |stroke_hit: &StrokeHit| {
            behind.is_none_or(|(face, cursor)| stroke_hit.shows_over(face, cursor))
        };
        self.stroke.filter(|(stroke_hit, _)| shows(stroke_hit)).map(|(_, hit)| hit).or(self.face)
    }
}
