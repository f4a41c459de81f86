//! A cap: trimmed as an outline, and then filled.

use foldhash::HashMap;
use glam::{DVec2, DVec3};
use hither_geom::Plane;

use super::knife::{Knife, Side};
use super::outline::Outline;
use super::polyhedron::noise_along;
use super::stock::{Link, Stock, sides};
use crate::Mesh;
use crate::flattening::Flattening;
use crate::region::{FillRule, Lattice, crossings};
use crate::tables::Tables;

/// An outline that crosses itself more often than this is not filled. The count can be the square
/// of the number of triangles.
const MOST_CROSSINGS: f64 = 2e6;

/// The outline of a cap. Where shells overlap it winds more than once, as they do, and so the
/// solid stays closed for the next plane.
pub(super) struct Rim {
    /// Of its plane, in the section.
    pub index: usize,
    pub plane: Plane,
    /// As many leave each vertex as arrive.
    pub links: Vec<Link>,
}

impl Rim {
    /// Drops what is outside another plane, which no link crosses any more, and closes the outline
    /// along the line where the planes meet. Returns those new links. They stop at each of `sites`
    /// that is on the line, such as where a wall between two shells meets it.
    pub(super) fn trim(&mut self, knife: &Knife, sites: &[u32]) -> Vec<Link> {
        struct Stop {
            vertex: u32,
            along: f64,
            /// Links that arrive, less those that leave.
            surplus: i64,
        }
        let line = self.plane.normal().cross(knife.plane.normal());
        let stop =
            |vertex, surplus| Stop { vertex, along: line.dot(knife.stock.point(vertex)), surplus };
        let noise = noise_along(self.plane.normal(), &knife.stock.bounds);
        let is_on_line =
            |&&site: &&u32| self.plane.distance(knife.stock.point(site)).abs() <= noise;
        let mut stops: Vec<_> =
            sites.iter().filter(is_on_line).map(|&site| stop(site, 0)).collect();
        self.links.retain(|link| {
            let is_kept = knife.side_of(link) == Side::Inside;
            let ends = link.iter().zip([-1, 1]).filter(|&(&end, _)| knife.side(end) == Side::On);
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
        self.links.extend(&closing);
        closing
    }

    /// The cap, which may be empty, with the given normal. `None` if it is too tangled to fill.
    pub(super) fn fill(&self, stock: &Stock, normal: DVec3, rule: FillRule) -> Option<Mesh> {
        let (rings, flattening) = (Outline::trace(&self.links).rings, Flattening::facing(normal));
        let flatten = |&vertex: &u32| flattening.flatten(stock.point(vertex));
        let flat: Vec<Vec<_>> = rings.iter().map(|it| it.iter().map(flatten).collect()).collect();
        let Some(lattice) = Lattice::round(&flat) else { return Some(Mesh::default()) };
        if crossings(&flat) > MOST_CROSSINGS {
            return None;
        }

        let corners = rings.iter().flatten().map(|it| (lattice.nearest(flatten(it)), *it));
        let corners: HashMap<_, _> = corners.collect();
        let (mut positions, mut numbers) = (Vec::new(), HashMap::default());
        let mut number = |point: &DVec2| {
            *numbers.entry(lattice.nearest(*point)).or_insert_with_key(|key| {
                // A point that was no corner is where two shells cross.
                let given = corners.get(key).map(|&vertex| stock[vertex].position);
                positions.push(given.unwrap_or_else(|| flattening.lift(*point, &self.plane)));
                positions.len() as u32 - 1
            })
        };
        let mut tables = Tables::default();
        for region in lattice.fill_to_every_corner(&flat, rule) {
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
