//! The vertices of all the meshes being cut, in one pool that grows as edges are split.

use std::ops::Index;

use glam::{DVec3, Vec2, Vec3, Vec4};
use hither_geom::Bounds;

use super::measure::bounds;
use super::polyhedron::noise_along;
use crate::key::PositionKey;
use crate::{Mesh, UvSet};

/// A directed edge, as two vertices of a [`VertexPool`].
pub(super) type Edge = [u32; 2];

/// An edge's two positions, in no direction. It is the same on both sides of a seam.
pub(super) type EdgeKey = [PositionKey; 2];

/// An attribute that its mesh lacks is zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uvs: [Vec2; 2],
    pub color: Vec4,
}

/// Vertices are only ever added, so an index stays valid.
pub(super) struct VertexPool {
    pub vertices: Vec<Vertex>,
    /// Where each mesh's own vertices start.
    pub starts: Vec<u32>,
    pub bounds: Bounds,
    /// The rounding noise along each axis. It is never zero.
    noise: DVec3,
}

impl VertexPool {
    pub(super) fn new(parts: &[&Mesh]) -> Self {
        fn entry<T: Copy + Default>(table: Option<&[T]>, index: usize) -> T {
            table.map_or_else(T::default, |table| table[index])
        }
        let (mut vertices, mut starts) = (Vec::new(), Vec::new());
        for part in parts {
            starts.push(vertices.len() as u32);
            vertices.extend(part.positions().iter().enumerate().map(|(index, &position)| Vertex {
                position,
                normal: entry(part.normals(), index),
                uvs: [UvSet::First, UvSet::Second].map(|set| entry(part.uvs(set), index)),
                color: entry(part.colors(), index),
            }));
        }
        let bounds = bounds(parts);
        let noise =
            DVec3::AXES.map(|axis| noise_along(axis, &bounds).max(f32::MIN_POSITIVE.into()));
        Self { vertices, starts, bounds, noise: noise.into() }
    }

    pub(super) fn point(&self, vertex: u32) -> DVec3 {
        self[vertex].position.into()
    }

    /// A vertex's position in units of rounding noise.
    pub(super) fn scaled(&self, vertex: u32) -> DVec3 {
        self.point(vertex) / self.noise
    }

    pub(super) fn key(&self, edge: Edge) -> EdgeKey {
        let [a, b] = edge.map(|end| PositionKey::from(self[end].position));
        [a.min(b), a.max(b)]
    }

    /// Adds a vertex at `position`, which is the share `t` of the way along an edge.
    ///
    /// The normal is not made unit, so that a cut triangle is shaded just as it was when whole.
    pub(super) fn add_between(&mut self, edge: Edge, t: f32, position: Vec3) -> u32 {
        let [from, to] = edge.map(|end| self[end]);
        let (low, high) = (from.position.min(to.position), from.position.max(to.position));
        self.vertices.push(Vertex {
            position: position.clamp(low, high),
            normal: from.normal.lerp(to.normal, t).clamp(Vec3::MIN, Vec3::MAX),
            uvs: [0, 1].map(|set| from.uvs[set].lerp(to.uvs[set], t).clamp(Vec2::MIN, Vec2::MAX)),
            // Exact where both ends agree, so that an opaque mesh stays opaque.
            color: (from.color.lerp(to.color, t))
                .clamp(from.color.min(to.color), from.color.max(to.color)),
        });
        self.vertices.len() as u32 - 1
    }
}

impl Index<u32> for VertexPool {
    type Output = Vertex;
    fn index(&self, vertex: u32) -> &Vertex {
        &self.vertices[vertex as usize]
    }
}

/// The sides of a closed ring, or of a triangle.
pub(super) fn sides(ring: &[u32]) -> impl Iterator<Item = Edge> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}
