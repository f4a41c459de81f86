//! What the script is given: geometry as Blender likes it, and the camera's stops.

use std::collections::HashMap;

use anyhow::Result;
use hither::glam::{DAffine3, DMat4, Vec3};
use hither::{Bounds, Mesh, Scene, Size};
use serde::Serialize;

use crate::workload::{Lens, Progress, Workload};

/// The widest crack that Hither closes, as a share of a surface's size.
const CRACK: f64 = 1e-5;

/// A transform to the world.
type Columns = [[f64; 4]; 4];

fn columns(transform: DAffine3) -> Columns {
    DMat4::from(transform).to_cols_array_2d()
}

/// What Blender is asked to draw.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Brief {
    pub size: Size,
    /// The angle between normals above which an edge is a crease, in radians.
    pub crease: f64,
    /// How many frames to time, and how many to send back, each spread over the tour.
    pub timed: u32,
    pub checked: u32,
}

/// A [`Brief`], a [`Lens`] and a scene, as `line_art.py` reads them.
#[derive(Debug, Serialize)]
pub(super) struct Job {
    surfaces: Vec<Surface>,
    width: u32,
    height: u32,
    fov: f64,
    near: f64,
    far: f64,
    crease: f64,
    /// Where the camera stands in each frame.
    timed: Vec<Columns>,
    pub checked: Vec<Columns>,
}

impl Job {
    pub(super) fn new(workload: &mut Workload, brief: Brief) -> Result<Self> {
        let mut stops = |count| -> Result<Vec<_>> {
            Progress::steps(count).map(|progress| workload.pose(progress).map(columns)).collect()
        };
        let (timed, checked) = (stops(brief.timed)?, stops(brief.checked)?);
        let Brief { size: Size { width, height }, crease, .. } = brief;
        let (Lens { fov, near, far }, surfaces) = (workload.lens, surfaces(&workload.scene)?);
        Ok(Self { surfaces, width, height, fov, near, far, crease, timed, checked })
    }
}

/// The meshes of a node as one, and each place where they are drawn.
#[derive(Debug, Default, Serialize)]
struct Surface {
    /// Three for each vertex.
    positions: Vec<f32>,
    /// Three for each triangle.
    corners: Vec<u32>,
    /// Vertices this close are merged. Otherwise Blender would take every seam for a boundary.
    crack: f64,
    placements: Vec<Columns>,
}

impl Surface {
    fn joining(meshes: &[&Mesh]) -> Self {
        let (mut surface, mut bounds) = (Self::default(), Bounds::EMPTY);
        for mesh in meshes {
            let first = (surface.positions.len() / 3) as u32;
            surface.positions.extend(mesh.positions().iter().flat_map(Vec3::to_array));
            // Blender takes it on trust that no face names a vertex twice.
            let sound = mesh.triangles().iter().filter(|[a, b, c]| a != b && b != c && c != a);
            surface.corners.extend(sound.flatten().map(|corner| first + corner));
            bounds = bounds.union(&mesh.bounds());
        }
        Self { crack: CRACK * bounds.size().length(), ..surface }
    }
}

fn surfaces(scene: &Scene) -> Result<Vec<Surface>> {
    let (mut surfaces, mut known) = (Vec::new(), HashMap::new());
    scene.walk((), |visit, ()| {
        let meshes: Vec<_> = visit.pieces().map(|piece| piece.mesh).collect();
        if !meshes.is_empty() {
            // By address, since a mesh has one handle however it is bent.
            let key: Vec<_> = meshes.iter().copied().map(std::ptr::from_ref).collect();
            let index = *known.entry(key).or_insert_with(|| {
                surfaces.push(Surface::joining(&meshes));
                surfaces.len() - 1
            });
            surfaces[index].placements.push(columns(visit.world_transform()));
        }
        Some(())
    })?;
    Ok(surfaces)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workload::{Kind, Scale};

    #[test]
    fn instances_share_one_surface() {
        let city = Workload::new(Kind::City, Scale::Small, None).unwrap();
        let [cube] = &surfaces(&city.scene).unwrap()[..] else { panic!("one mesh was expected") };
        assert_eq!(cube.corners.len() / 3, 12);
        assert_eq!(cube.placements.len(), 102_400 / 16);
    }
}
