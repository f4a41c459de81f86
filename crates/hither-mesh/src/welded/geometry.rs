//! A welded mesh's face planes and dihedral angles, in one pose.

use glam::{DMat3, DVec3, Vec3, Vec4};
use rayon::prelude::*;

use super::ITEMS_PER_TASK;
use super::{Adjacency, AdjacentEdge};
use crate::{Mesh, parallel};

/// The vertices, planes and angles of a [`WeldedMesh`](super::WeldedMesh).
#[derive(Clone, Debug, Default)]
pub struct FaceGeometry {
    positions: Vec<Vec3>,
    planes: Vec<Vec4>,
    chords: Vec<f32>,
}

impl FaceGeometry {
    pub(super) fn new(meshes: &[&Mesh], positions: Vec<Vec3>, edges: &[AdjacentEdge]) -> Self {
        let (mut planes, mut rest) = (Vec::new(), &positions[..]);
        for mesh in meshes {
            let own = rest.split_off(..mesh.positions().len()).unwrap_or_default();
            planes.par_extend(mesh.triangles().par_iter().with_min_len(ITEMS_PER_TASK).map(
                |triangle| {
                    let [a, b, c] = triangle.map(|vertex| own[vertex as usize].as_dvec3());
                    let normal = (b - a).cross(c - a).normalize_or_zero();
                    normal.extend(-normal.dot(a)).as_vec4()
                },
            ));
        }
        let chord = |edge: &AdjacentEdge| {
            let normal = |side: usize| planes[edge.sides[side] as usize].truncate().as_dvec3();
            chord(normal(0), normal(1), edge.adjacency)
        };
        let mut chords = vec![0.0; edges.len()];
        parallel::fill(&mut chords, ITEMS_PER_TASK, |index| chord(&edges[index]));
        Self { positions, planes, chords }
    }

    /// The vertices of all the meshes, one after another.
    #[inline]
    pub fn positions(&self) -> &[Vec3] {
        &self.positions
    }

    /// For each triangle, its unit normal and then the origin's height above it. All four are
    /// zero if it has no area.
    #[inline]
    pub fn planes(&self) -> &[Vec4] {
        &self.planes
    }

    /// For each edge, the distance between the unit normals of its sides: twice the sine of half
    /// the angle between them. Unlike a cosine, it is precise for small angles.
    #[inline]
    pub fn chords(&self) -> &[f32] {
        &self.chords
    }

    /// The [chord](Self::chords) of an edge under a transform that carries normals by `normal_map`.
    pub fn stretched_chord(&self, edge: &AdjacentEdge, normal_map: &DMat3) -> f32 {
        let normal = |side: usize| {
            let own = self.planes[edge.sides[side] as usize].truncate().as_dvec3();
            (*normal_map * own).normalize_or_zero()
        };
        chord(normal(0), normal(1), edge.adjacency)
    }
}

/// Zero if either triangle has no normal.
#[inline]
fn chord(first: DVec3, second: DVec3, adjacency: Adjacency) -> f32 {
    let second = if adjacency == Adjacency::Inconsistent { -second } else { second };
    if first == DVec3::ZERO || second == DVec3::ZERO { 0.0 } else { first.distance(second) as f32 }
}
