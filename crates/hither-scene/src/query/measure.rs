//! Exact measurements of what is visible, in the present pose.

use glam::DVec3;
use hither_geom::{Bounds, Subject};

use super::sections::WorldSections;
use crate::{Scene, SceneError};

/// Totals over every visible occurrence, in world space.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Measures {
    /// Occurrences, with or without geometry. The roots of the scene and of definitions share the
    /// paths of other nodes, and are not counted.
    pub nodes: u64,
    /// Triangles, also those of no area.
    pub triangles: u64,
    /// Line segments.
    pub segments: u64,
    /// Points.
    pub points: u64,
    /// The area of the triangles.
    pub area: f64,
    /// The centre of that area, if there is any.
    pub centroid: Option<DVec3>,
    /// The smallest box round the vertices in use.
    pub bounds: Bounds,
}

impl Scene {
    /// Measures every visible triangle, segment and point.
    pub fn measure(&self) -> Result<Measures, SceneError> {
        let mut total = Measures::default();
        let mut moment = DVec3::ZERO;
        self.walk((), |visit, ()| {
            total.nodes += u64::from(!visit.is_body() && visit.style().is_visible());
            let world_from_local = visit.world_transform();
            for mesh in visit.pieces().map(|piece| piece.mesh) {
                total.triangles += mesh.triangles().len() as u64;
                total.segments += mesh.segments().len() as u64;
                total.points += mesh.points().len() as u64;
                let used =
                    mesh.used_positions().map(|p| world_from_local.transform_point3(p.into()));
                total.bounds = total.bounds.union(&used.collect());
                for &triangle in mesh.triangles() {
                    let [a, b, c] =
                        mesh.corners(triangle).map(|p| world_from_local.matrix3 * p.as_dvec3());
                    let area = (b - a).cross(c - a).length() * 0.5;
                    total.area += area;
                    moment += ((a + b + c) / 3.0 + world_from_local.translation) * area;
                }
            }
            (!visit.is_wholly_hidden()).then_some(())
        })?;
        Ok(Measures { centroid: Some(moment / total.area).filter(|c| c.is_finite()), ..total })
    }
}

impl Subject for Scene {
    /// Exact over visible vertices, and a bound on what sections leave of them. A scene over its
    /// limits has none.
    fn reach(&self, directions: &[DVec3; 6]) -> [f64; 6] {
        let mut best = [f64::NEG_INFINITY; 6];
        let mut sections = WorldSections::default();
        let walked = self.walk((), |visit, ()| {
            let bounds = visit.bounds();
            let could_extend = directions.iter().zip(best).any(|(&d, best)| bounds.reach(d) > best);
            if bounds.is_empty() || !could_extend || visit.is_wholly_hidden() {
                return None;
            }
            let world_from_local = visit.world_transform();
            sections.enter(visit);
            // A cap may reach beyond every vertex that is left, but not beyond its object's box.
            let object =
                || visit.pieces().fold(Bounds::EMPTY, |all, it| all.union(&it.mesh.bounds()));
            let mut bounds = None;
            for piece in visit.pieces() {
                let section = sections.of(&piece, &world_from_local);
                let left = section.and_then(|it| it.cut_box(bounds.get_or_insert_with(object)));
                for (best, direction) in best.iter_mut().zip(directions) {
                    let local = world_from_local.matrix3.transpose() * *direction;
                    let offset = direction.dot(world_from_local.translation);
                    if let Some(reach) = piece.mesh.reach_beyond(local, *best - offset) {
                        let limit = left.as_ref().map_or(reach, |corners| {
                            corners
                                .iter()
                                .map(|&it| local.dot(it))
                                .fold(f64::NEG_INFINITY, f64::max)
                        });
                        *best = best.max(reach.min(limit) + offset);
                    }
                }
            }
            Some(())
        });
        walked.map_or([f64::NEG_INFINITY; 6], |()| best)
    }
}
