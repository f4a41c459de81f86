//! The outline of a cap: trimming it by later planes, and triangulating it.

use foldhash::HashMap;
use glam::{DVec2, DVec3};
use hither_geom::Plane;

use super::outline::Outline;
use super::polyhedron::noise_along;
use super::pool::{Edge, VertexPool, sides};
use super::splitter::{PlaneSplitter, Side};
use crate::Mesh;
use crate::projection::PlaneProjection;
use crate::region::{FillRule, SnapGrid, crossings};
use crate::tables::Tables;

/// An outline that crosses itself more often than this is not filled. The count can be the square
/// of the number of triangles.
const MOST_CROSSINGS: f64 = 2e6;

/// The outline of a cap. Where shells overlap it winds more than once, as they do, and so the
/// solid stays closed for the next plane.
pub(super) struct CapOutline {
    /// Of its plane, in the section.
    pub index: usize,
    pub plane: Plane,
    /// As many leave each vertex as arrive.
    pub edges: Vec<Edge>,
}

impl CapOutline {
    /// Drops what is outside another plane, which no edge crosses any more, and closes the outline
    /// along the line where the planes meet. Returns those new edges. They stop at each of `in_plane`
    /// that is on the line, such as where a wall between two shells meets it.
    pub(super) fn trim(&mut self, splitter: &PlaneSplitter, in_plane: &[u32]) -> Vec<Edge> {
        struct Stop {
            vertex: u32,
            along: f64,
            /// Edges that arrive, less those that leave.
            surplus: i64,
        }
        let line = self.plane.normal().cross(splitter.plane.normal());
        let stop = |vertex, surplus| Stop {
            vertex,
            along: line.dot(splitter.pool.point(vertex)),
            surplus,
        };
        let noise = noise_along(self.plane.normal(), &splitter.pool.bounds);
        let is_on_line =
            |&&vertex: &&u32| self.plane.distance(splitter.pool.point(vertex)).abs() <= noise;
        let mut stops: Vec<_> =
            in_plane.iter().filter(is_on_line).map(|&vertex| stop(vertex, 0)).collect();
        self.edges.retain(|edge| {
            let is_kept = splitter.side_of(edge) == Side::Inside;
            let ends = edge.iter().zip([-1, 1]).filter(|&(&end, _)| splitter.side(end) == Side::On);
            stops.extend(ends.map(|(&vertex, sign)| stop(vertex, sign * i64::from(is_kept))));
            is_kept
        });
        stops.sort_by(|a, b| a.along.total_cmp(&b.along).then(a.vertex.cmp(&b.vertex)));

        let (mut closing, mut flow) = (Vec::new(), 0);
        for [here, next] in stops.array_windows() {
            flow += here.surplus;
            let (a, b) = (here.vertex, next.vertex);
            let count = if a == b { 0 } else { flow.unsigned_abs() as usize };
            closing.extend(std::iter::repeat_n(if flow > 0 { [a, b] } else { [b, a] }, count));
        }
        self.edges.extend(&closing);
        closing
    }

    /// The cap, which may be empty, with the given normal. `None` if it is too tangled to fill.
    pub(super) fn fill(&self, pool: &VertexPool, normal: DVec3, rule: FillRule) -> Option<Mesh> {
        let (rings, projection) =
            (Outline::trace(&self.edges).rings, PlaneProjection::facing(normal));
        let flatten = |&vertex: &u32| projection.flatten(pool.point(vertex));
        let flat: Vec<Vec<_>> = rings.iter().map(|it| it.iter().map(flatten).collect()).collect();
        let Some(grid) = SnapGrid::around(&flat) else { return Some(Mesh::default()) };
        if crossings(&flat) > MOST_CROSSINGS {
            return None;
        }

        let corners = rings.iter().flatten().map(|it| (grid.nearest(flatten(it)), *it));
        let corners: HashMap<_, _> = corners.collect();
        let (mut positions, mut numbers) = (Vec::new(), HashMap::default());
        let mut number = |point: &DVec2| {
            *numbers.entry(grid.nearest(*point)).or_insert_with_key(|key| {
                // A point that was no corner is where two shells cross.
                let given = corners.get(key).map(|&vertex| pool[vertex].position);
                positions.push(given.unwrap_or_else(|| projection.lift(*point, &self.plane)));
                positions.len() as u32 - 1
            })
        };
        let mut tables = Tables::default();
        for region in grid.fill_to_every_corner(&flat, rule) {
            let vertices: Vec<_> = region.points.iter().map(&mut number).collect();
            tables.triangles.extend(region.triangles.iter().map(|it| it.map(|n| vertices[n])));
            for ring in &region.rings {
                tables
                    .marked_edges
                    .extend(sides(&ring.iter().map(&mut number).collect::<Vec<_>>()));
            }
        }
        let face_starts = (tables.triangles.len() > 1).then(|| vec![0]);
        let normals = Some(vec![normal.as_vec3(); positions.len()]);
        Some(Mesh::new(Tables { positions, normals, face_starts, ..tables }))
    }
}
