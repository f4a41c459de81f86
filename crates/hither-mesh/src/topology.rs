//! The edge table, and which faces, edges and vertices adjoin.

use std::ops::Range;

use glam::Vec3;

use crate::jagged::JaggedArray;
use crate::key::weld;

/// One triangle's use of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct EdgeSide {
    /// An index into [`Mesh::faces`](crate::Mesh::faces).
    pub face: u32,
    /// An index into [`Mesh::triangles`](crate::Mesh::triangles).
    pub triangle: u32,
    /// Whether the triangle runs along the edge from its first vertex to its second.
    pub forward: bool,
}

/// A side of one or more faces. The diagonals within a face are not edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MeshEdge<'a> {
    /// Its ends, as [welded](Topology::welded) vertices, the lesser first.
    pub vertices: [u32; 2],
    /// What lies along it: one side if it is open, two within a surface, more if non-manifold.
    pub sides: &'a [EdgeSide],
    /// Whether the mesh marks it as a feature.
    pub marked: bool,
}

/// The edges that keep a mesh from being the surface of a solid, as indices into the edge table.
#[cfg_attr(feature = "serde", apply(serde_form!), serde(default))]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EdgeCheck {
    /// Edges with a face on one side only.
    pub open: Vec<u32>,
    /// Edges where three or more faces meet.
    pub non_manifold: Vec<u32>,
    /// Edges whose two faces disagree about which side is the front.
    pub misoriented: Vec<u32>,
}

impl EdgeCheck {
    /// Whether every edge has exactly two faces, which agree.
    #[doc(alias("manifold", "closed"))]
    pub fn is_watertight(&self) -> bool {
        self.open.is_empty() && self.non_manifold.is_empty() && self.misoriented.is_empty()
    }
}

/// How a mesh's faces join.
///
/// Vertices at the same position count as one, so a seam in the normals or texture coordinates
/// is not a hole.
///
/// ```
/// # use {glam::DVec3, hither_mesh::{MeshError, Shape, Tessellation}};
/// let cube = Shape::Box { size: DVec3::ONE }.tessellate(&Tessellation::default())?;
/// let topology = cube.topology();
/// assert_eq!((topology.edges().len(), topology.neighbors(0).count()), (12, 4));
/// assert!(topology.check().is_watertight());
/// # Ok::<(), MeshError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[doc(alias("adjacency", "half-edge", "connectivity"))]
pub struct Topology {
    welded: Vec<u32>,
    /// In ascending order.
    ends: Vec<[u32; 2]>,
    marked: Vec<bool>,
    sides: JaggedArray<EdgeSide>,
    face_edges: JaggedArray<u32>,
    vertex_edges: JaggedArray<u32>,
}

impl Topology {
    pub(crate) fn new(
        positions: &[Vec3],
        triangles: &[[u32; 3]],
        faces: impl ExactSizeIterator<Item = Range<usize>>,
        marked_edges: &[[u32; 2]],
    ) -> Self {
        let face_count = faces.len();
        let mut topology = Self { welded: weld(positions), ..Self::default() };
        let mut by_vertex = topology.sides_by_vertex(triangles, faces);
        for first in 0..positions.len() {
            let from_here = by_vertex.get_mut(first);
            from_here.sort_unstable();
            for along in from_here.chunk_by(|a, b| a.far_end == b.far_end) {
                topology.add_edge([first as u32, along[0].far_end], along);
            }
        }

        topology.marked = vec![false; topology.ends.len()];
        for &[a, b] in marked_edges {
            if let Some(edge) = topology.edge_between(a, b) {
                topology.marked[edge as usize] = true;
            }
        }
        let numbered = || (0..).zip(topology.edges());
        let face_edges =
            numbered().flat_map(|(i, edge)| edge.sides.iter().map(move |s| (s.face, i)));
        let vertex_edges = numbered().flat_map(|(i, edge)| edge.vertices.map(|vertex| (vertex, i)));
        let face_edges =
            JaggedArray::grouped(face_count, face_edges.collect::<Vec<_>>().iter().copied());
        let vertex_edges =
            JaggedArray::grouped(positions.len(), vertex_edges.collect::<Vec<_>>().iter().copied());
        Self { face_edges, vertex_edges, ..topology }
    }

    /// Every side of every triangle, listed under its lesser end.
    fn sides_by_vertex(
        &self,
        triangles: &[[u32; 3]],
        faces: impl Iterator<Item = Range<usize>>,
    ) -> JaggedArray<HalfEdge> {
        let mut halves = Vec::with_capacity(triangles.len() * 3);
        for (face, run) in (0..).zip(faces) {
            for triangle in run {
                let [a, b, c] = triangles[triangle].map(|vertex| self.welded[vertex as usize]);
                // With two corners at one place, a triangle's other two sides only undo each other.
                if a == b || b == c || c == a {
                    continue;
                }
                halves.extend([[a, b], [b, c], [c, a]].map(|[from, to]| {
                    let side = EdgeSide { face, triangle: triangle as u32, forward: from < to };
                    (from.min(to), HalfEdge { far_end: from.max(to), side })
                }));
            }
        }
        JaggedArray::grouped(self.welded.len(), halves.iter().copied())
    }

    /// Adds an edge with the given sides, which are in order of face, leaving out diagonals.
    fn add_edge(&mut self, ends: [u32; 2], halves: &[HalfEdge]) {
        let is_diagonal =
            |of_face: &&[HalfEdge]| matches!(of_face, [a, b] if a.side.forward != b.side.forward);
        let by_face = halves.chunk_by(|a, b| a.side.face == b.side.face);
        let before = self.sides.items.len();
        self.sides.items.extend(by_face.filter(|run| !is_diagonal(run)).flatten().map(|h| h.side));
        if self.sides.items.len() > before {
            self.sides.ends.push(self.sides.items.len() as u32);
            self.ends.push(ends);
        }
    }

    /// For each vertex, the first vertex at the same position.
    pub fn welded(&self) -> &[u32] {
        &self.welded
    }

    /// The edge table.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = MeshEdge<'_>> {
        (0..self.ends.len()).map(|index| self.row(index))
    }

    /// One row of the edge table, if it has so many.
    pub fn edge(&self, index: u32) -> Option<MeshEdge<'_>> {
        ((index as usize) < self.ends.len()).then(|| self.row(index as usize))
    }

    fn row(&self, index: usize) -> MeshEdge<'_> {
        MeshEdge {
            vertices: self.ends[index],
            sides: self.sides.get(index),
            marked: self.marked[index],
        }
    }

    /// The edge that joins two vertices, if there is one.
    pub fn edge_between(&self, a: u32, b: u32) -> Option<u32> {
        let (a, b) = (*self.welded.get(a as usize)?, *self.welded.get(b as usize)?);
        self.ends.binary_search(&[a.min(b), a.max(b)]).ok().map(|index| index as u32)
    }

    /// The edges round a face, in the order of the edge table. Empty if there is no such face.
    pub fn face_edges(&self, face: u32) -> &[u32] {
        self.face_edges.get(face as usize)
    }

    /// The edges that meet at a vertex. Empty if there is no such vertex.
    pub fn vertex_edges(&self, vertex: u32) -> &[u32] {
        self.welded.get(vertex as usize).map_or(&[], |&first| self.vertex_edges.get(first as usize))
    }

    /// The faces across each edge of a face.
    pub fn neighbors(&self, face: u32) -> impl Iterator<Item = u32> {
        let sides = self.face_edges(face).iter().flat_map(|&edge| self.sides.get(edge as usize));
        sides.map(|side| side.face).filter(move |&other| other != face)
    }

    /// Finds the open, non-manifold and misoriented edges.
    pub fn check(&self) -> EdgeCheck {
        let mut check = EdgeCheck::default();
        for (index, edge) in (0..).zip(self.edges()) {
            match edge.sides {
                [_] => check.open.push(index),
                [a, b] if a.forward == b.forward => check.misoriented.push(index),
                [_, _] => {}
                _ => check.non_manifold.push(index),
            }
        }
        check
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct HalfEdge {
    far_end: u32,
    side: EdgeSide,
}
