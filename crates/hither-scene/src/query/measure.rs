//! Exact measurements of what is visible, in the present pose.

use glam::DVec3;
use hither_geom::Bounds;

use crate::{Scene, SceneError};

/// Totals over every visible occurrence, in world space.
#[cfg_attr(feature = "serde", apply(serde_form!), serde(default))]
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
    /// Measures every visible triangle, segment and point, as [nobody](crate::Observer::NOBODY)
    /// sees them.
    pub fn measure(&self) -> Result<Measures, SceneError> {
        let mut total = Measures::default();
        let mut moment = DVec3::ZERO;
        self.walk((), |visit, ()| {
            total.nodes += u64::from(!visit.is_body() && visit.look().is_visible());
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
