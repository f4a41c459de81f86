//! Classifying vertices against one plane, and splitting the edges that cross it.

use foldhash::HashMap;
use hither_geom::Plane;

use super::grid::HashGrid;
use super::polyhedron::noise_along;
use super::pool::{Edge, VertexPool};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Side {
    Inside,
    /// In the plane, but for rounding noise.
    On,
    Outside,
}

/// One plane, with the side of it that each vertex is on.
pub(super) struct PlaneSplitter<'a> {
    pub pool: &'a mut VertexPool,
    pub plane: Plane,
    sides: Vec<Side>,
    /// By their ends, the inner one first.
    crossings: HashMap<Edge, u32>,
}

impl<'a> PlaneSplitter<'a> {
    pub(super) fn new(pool: &'a mut VertexPool, plane: Plane) -> Self {
        let noise = noise_along(plane.normal(), &pool.bounds);
        let sides =
            pool.vertices.iter().map(|vertex| match plane.distance(vertex.position.into()) {
                distance if distance > noise => Side::Outside,
                distance if distance < -noise => Side::Inside,
                _ => Side::On,
            });
        Self { sides: sides.collect(), pool, plane, crossings: HashMap::default() }
    }

    pub(super) fn side(&self, vertex: u32) -> Side {
        self.sides[vertex as usize]
    }

    /// The side of something that no longer crosses the plane.
    pub(super) fn side_of(&self, vertices: &[u32]) -> Side {
        let mut sides = vertices.iter().map(|&vertex| self.side(vertex));
        sides.find(|&side| side != Side::On).unwrap_or(Side::On)
    }

    pub(super) fn crosses(&self, [from, to]: Edge) -> bool {
        use Side::{Inside, Outside};
        matches!((self.side(from), self.side(to)), (Inside, Outside) | (Outside, Inside))
    }

    /// The vertex where an edge [crosses](Self::crosses). It is always measured from the inner
    /// end, so edges with the same positions get the same bits.
    pub(super) fn crossing(&mut self, [a, b]: Edge) -> u32 {
        let edge = if self.side(a) == Side::Inside { [a, b] } else { [b, a] };
        *self.crossings.entry(edge).or_insert_with(|| {
            let [inner, outer] = edge.map(|end| self.pool.point(end));
            let [below, above] = [inner, outer].map(|end| self.plane.distance(end));
            let t = below / (below - above);
            let point = inner.lerp(outer, t);
            let point = point - self.plane.normal() * self.plane.distance(point);
            self.sides.push(Side::On);
            self.pool.add_between(edge, t as f32, point.as_vec3())
        })
    }

    /// Splits in two each edge that crosses and is `wanted`.
    pub(super) fn split(
        &mut self,
        edges: &mut Vec<Edge>,
        wanted: impl Fn(&VertexPool, Edge) -> bool,
    ) {
        for edge @ [from, to] in std::mem::take(edges) {
            if self.crosses(edge) && wanted(self.pool, edge) {
                let middle = self.crossing(edge);
                edges.extend([[from, middle], [middle, to]]);
            } else {
                edges.push(edge);
            }
        }
    }

    /// Welds the vertices in the plane that differ only by noise. Returns for each vertex the first
    /// one at its new position. A vertex off the plane maps to itself.
    pub(super) fn weld(&mut self) -> Vec<u32> {
        let mut welded: Vec<_> = (0..self.sides.len() as u32).collect();
        let mut firsts = HashGrid::within(1.0);
        let in_plane = (0..).zip(&self.sides).filter(|&(_, &side)| side == Side::On);
        for (vertex, _) in in_plane {
            let point = self.pool.scaled(vertex);
            // The earliest, not the nearest, so that copies of a vertex all go the same way.
            if let Some(first) = firsts.around(point).min() {
                welded[vertex as usize] = first;
                self.pool.vertices[vertex as usize].position = self.pool[first].position;
            } else {
                firsts.insert(vertex, point);
            }
        }
        welded
    }
}
