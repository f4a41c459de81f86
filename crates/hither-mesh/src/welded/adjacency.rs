//! Building edge adjacency, by pairing the half-edges that join the same welded vertices.

use foldhash::HashSet;
use glam::{DVec3, Vec3};

use super::ITEMS_PER_TASK;
use super::stitch::stitch;
use super::{Adjacency, AdjacentEdge};
use crate::jagged::JaggedArray;
use crate::key::weld;
use crate::{Mesh, ROUNDING, parallel};

/// Triangles that leave an edge in directions this close, in radians, lie on each other.
const SAME_WING: f64 = 1e-3;

/// One triangle's use of an edge: the side that starts at one of its corners. Corner `c` is of
/// triangle `c / 3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct IncidentFace {
    pub corner: u32,
    /// Whether it runs from the edge's first end to its second.
    pub forward: bool,
}

/// A face beside an edge, and the welded vertices that it joins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct WeldedHalfEdge {
    /// The lesser first.
    pub ends: [u32; 2],
    pub face: IncidentFace,
}

impl WeldedHalfEdge {
    pub(super) fn new(from: u32, to: u32, corner: u32) -> Self {
        Self {
            ends: [from.min(to), from.max(to)],
            face: IncidentFace { corner, forward: from < to },
        }
    }
}

/// All the meshes' triangles, over welded vertices.
struct TriangleSoup<'a> {
    positions: &'a [Vec3],
    triangles: Vec<[u32; 3]>,
    /// For each triangle, the first of its polygon.
    faces: Vec<u32>,
    marked: HashSet<[u32; 2]>,
}

pub(super) fn edges(meshes: &[&Mesh], positions: &[Vec3]) -> Vec<AdjacentEdge> {
    let soup = TriangleSoup::new(meshes, positions);
    let mut has_area = vec![false; soup.triangles.len()];
    parallel::fill(&mut has_area, ITEMS_PER_TASK, |index| soup.has_area(soup.triangles[index]));
    let corners = (0..3 * has_area.len() as u32).filter(|&corner| has_area[corner as usize / 3]);
    let by_vertex =
        JaggedArray::grouped(positions.len(), corners.map(|it| (soup.side(it).ends[0], it)));

    let runs = parallel::map_ranges(positions.len(), ITEMS_PER_TASK, |vertices| {
        let (mut edges, mut unpaired, mut half_edges) = (Vec::new(), Vec::new(), Vec::new());
        for vertex in vertices {
            half_edges.clear();
            half_edges.extend(by_vertex.get(vertex).iter().map(|&corner| soup.side(corner)));
            half_edges.sort_unstable();
            for along in half_edges.chunk_by(|a, b| a.ends == b.ends) {
                match along {
                    [only] => unpaired.push(*only),
                    _ => edges.push(soup.edge(along)),
                }
            }
        }
        (edges, unpaired)
    });
    let (edges, unpaired): (Vec<_>, Vec<_>) = runs.into_iter().unzip();
    let (mut edges, stitched) = (edges.concat(), stitch(positions, &unpaired.concat()));
    edges.extend(stitched.chunk_by(|a, b| a.ends == b.ends).map(|along| soup.edge(along)));
    edges
}

impl<'a> TriangleSoup<'a> {
    fn new(meshes: &[&Mesh], positions: &'a [Vec3]) -> Self {
        let (triangles, faces, marked) = Default::default();
        let (mut soup, welded) = (Self { positions, triangles, faces, marked }, weld(positions));
        let mut rest = &welded[..];
        for mesh in meshes {
            let own = rest.split_off(..mesh.positions().len()).unwrap_or_default();
            let (vertex, first) = (|index: u32| own[index as usize], soup.triangles.len());
            soup.triangles.extend(mesh.triangles().iter().map(|corners| corners.map(vertex)));
            let faces = mesh.faces().map(|run| ((first + run.start) as u32, run.len()));
            soup.faces.extend(faces.flat_map(|(face, count)| std::iter::repeat_n(face, count)));
            let marked = mesh.marked_edges().iter().map(|ends| ends.map(vertex));
            soup.marked.extend(marked.map(|[a, b]| [a.min(b), a.max(b)]));
        }
        soup
    }

    fn point(&self, vertex: u32) -> DVec3 {
        self.positions[vertex as usize].into()
    }

    /// Whether it is wider than the rounding of its corners, and so has a normal.
    fn has_area(&self, triangle: [u32; 3]) -> bool {
        let [a, b, c] = triangle.map(|vertex| self.point(vertex));
        let longest = a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
        let least = a.abs().max(b.abs()).max(c.abs()).max_element() * ROUNDING;
        (b - a).cross(c - a).length_squared() > longest * least * least
    }

    /// The vertex so many corners on from `corner`, round its triangle.
    #[inline]
    fn vertex(&self, corner: u32, ahead: u32) -> u32 {
        self.triangles[corner as usize / 3][(corner % 3 + ahead) as usize % 3]
    }

    #[inline]
    fn side(&self, corner: u32) -> WeldedHalfEdge {
        WeldedHalfEdge::new(self.vertex(corner, 0), self.vertex(corner, 1), corner)
    }

    /// The edge of one or more half-edges that have the same ends.
    fn edge(&self, along: &[WeldedHalfEdge]) -> AdjacentEdge {
        let (first, second, adjacency) = match *along {
            [a, b] => (a.face, b.face, None),
            _ => self.distinct(along),
        };
        let pairing = if first.forward == second.forward {
            Adjacency::Inconsistent
        } else {
            Adjacency::Consistent
        };
        let (sides, adjacency) =
            ([first.corner / 3, second.corner / 3], adjacency.unwrap_or(pairing));
        let is_marked = |it: &WeldedHalfEdge| self.marked.contains(&self.side(it.face.corner).ends);
        AdjacentEdge {
            ends: along[0].ends,
            sides,
            adjacency,
            marked: !self.marked.is_empty() && along.iter().any(is_marked),
            diagonal: adjacency == Adjacency::Consistent
                && self.faces[sides[0] as usize] == self.faces[sides[1] as usize],
        }
    }

    /// Two faces that do not coincide, and the adjacency unless there are exactly two such. Faces
    /// coincide where a sheet is stored once for each side, or where blocks share a wall.
    fn distinct(
        &self,
        along: &[WeldedHalfEdge],
    ) -> (IncidentFace, IncidentFace, Option<Adjacency>) {
        let [from, to] = along[0].ends.map(|vertex| self.point(vertex));
        let direction = |face: &IncidentFace| {
            let apex = self.point(self.vertex(face.corner, 2));
            (apex - from).reject_from(to - from).normalize_or_zero()
        };
        let apart =
            |a: &IncidentFace, b: &IncidentFace| direction(a).distance(direction(b)) > SAME_WING;
        let (first, mut faces) = (along[0].face, along[1..].iter().map(|it| it.face));
        let Some(second) = faces.find(|face| apart(face, &first)) else {
            return (first, first, Some(Adjacency::Boundary));
        };
        let branches = faces.any(|face| apart(&face, &first) && apart(&face, &second));
        (first, second, branches.then_some(Adjacency::NonManifold))
    }
}
