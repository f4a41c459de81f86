//! What a mesh stores.

use glam::{Vec2, Vec3, Vec3A, Vec4};
use hither_geom::Bounds;

use crate::rig::Rig;

/// The most triangles whose sides can be numbered in 32 bits, as edge tables number them.
pub(crate) const MOST_TRIANGLES: u64 = u32::MAX as u64 / 3;

/// One of a mesh's two sets of texture coordinates.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum UvSet {
    /// The set that shapes and most files have.
    #[default]
    First,
    /// The set that glTF calls `TEXCOORD_1`.
    Second,
}

/// A mesh's own data, as opposed to what is derived from it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Tables {
    pub positions: Vec<Vec3>,
    pub normals: Option<Vec<Vec3>>,
    pub uvs: [Option<Vec<Vec2>>; 2],
    pub colors: Option<Vec<Vec4>>,
    pub triangles: Vec<[u32; 3]>,
    /// The first triangle of each face. `None` while every face is one triangle.
    pub face_starts: Option<Vec<u32>>,
    pub segments: Vec<[u32; 2]>,
    pub points: Vec<u32>,
    pub marked_edges: Vec<[u32; 2]>,
    /// The angle by which `Mesh::shaded` is to find the normals that are missing.
    pub crease: Option<f64>,
    pub rig: Rig,
}

impl Tables {
    pub(crate) fn used_vertices(&self) -> [&[u32]; 3] {
        [self.triangles.as_flattened(), self.segments.as_flattened(), &self.points]
    }

    pub(crate) fn bounds(&self) -> Bounds {
        let mut is_used = vec![false; self.positions.len()];
        for vertices in self.used_vertices() {
            vertices.iter().for_each(|&vertex| is_used[vertex as usize] = true);
        }
        let (mut min, mut max) = (Vec3A::INFINITY, Vec3A::NEG_INFINITY);
        for (&position, _) in self.positions.iter().zip(is_used).filter(|&(_, is_used)| is_used) {
            (min, max) = (min.min(position.into()), max.max(position.into()));
        }
        Bounds { min: min.as_dvec3(), max: max.as_dvec3() }
    }
}

/// What a deformed mesh has in place of the positions and normals of its tables.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Vertices {
    pub positions: Vec<Vec3>,
    pub normals: Option<Vec<Vec3>>,
}
