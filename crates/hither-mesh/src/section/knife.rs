//! One plane's pass over the vertices: which side each is on, and where links cross.

use foldhash::HashMap;
use hither_geom::Plane;

use super::nearby::Nearby;
use super::polyhedron::noise_along;
use super::stock::{Link, Stock};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Side {
    Inside,
    /// In the plane, but for rounding noise.
    On,
    Outside,
}

pub(super) struct Knife<'a> {
    pub stock: &'a mut Stock,
    pub plane: Plane,
    sides: Vec<Side>,
    /// By their ends, the inner one first.
    crossings: HashMap<Link, u32>,
}

impl<'a> Knife<'a> {
    pub(super) fn new(stock: &'a mut Stock, plane: Plane) -> Self {
        let noise = noise_along(plane.normal(), &stock.bounds);
        let sides =
            stock.vertices.iter().map(|vertex| match plane.distance(vertex.position.into()) {
                distance if distance > noise => Side::Outside,
                distance if distance < -noise => Side::Inside,
                _ => Side::On,
            });
        Self { sides: sides.collect(), stock, plane, crossings: HashMap::default() }
    }

    pub(super) fn side(&self, vertex: u32) -> Side {
        self.sides[vertex as usize]
    }

    /// The side of something that no longer crosses the plane.
    pub(super) fn side_of(&self, vertices: &[u32]) -> Side {
        let mut sides = vertices.iter().map(|&vertex| self.side(vertex));
        sides.find(|&side| side != Side::On).unwrap_or(Side::On)
    }

    pub(super) fn crosses(&self, [from, to]: Link) -> bool {
        use Side::{Inside, Outside};
        matches!((self.side(from), self.side(to)), (Inside, Outside) | (Outside, Inside))
    }

    /// The vertex where a link [crosses](Self::crosses). It is always measured from the inner
    /// end, so links with the same positions get the same bits.
    pub(super) fn crossing(&mut self, [a, b]: Link) -> u32 {
        let link = if self.side(a) == Side::Inside { [a, b] } else { [b, a] };
        *self.crossings.entry(link).or_insert_with(|| {
            let [inner, outer] = link.map(|end| self.stock.point(end));
            let [below, above] = [inner, outer].map(|end| self.plane.distance(end));
            let t = below / (below - above);
            let point = inner.lerp(outer, t);
            let point = point - self.plane.normal() * self.plane.distance(point);
            self.sides.push(Side::On);
            self.stock.add_between(link, t as f32, point.as_vec3())
        })
    }

    /// Splits in two each link that crosses and is `wanted`.
    pub(super) fn split(&mut self, links: &mut Vec<Link>, wanted: impl Fn(&Stock, Link) -> bool) {
        for link @ [from, to] in std::mem::take(links) {
            if self.crosses(link) && wanted(self.stock, link) {
                let middle = self.crossing(link);
                links.extend([[from, middle], [middle, to]]);
            } else {
                links.push(link);
            }
        }
    }

    /// Moves together the vertices in the plane that differ by mere noise. Returns for each vertex
    /// its site: the first at its new position or, off the plane, itself.
    pub(super) fn weld(&mut self) -> Vec<u32> {
        let mut sites: Vec<_> = (0..self.sides.len() as u32).collect();
        let mut firsts = Nearby::within(1.0);
        let in_plane = (0..).zip(&self.sides).filter(|&(_, &side)| side == Side::On);
        for (vertex, _) in in_plane {
            let point = self.stock.scaled(vertex);
            // The earliest, not the nearest, so that copies of a vertex all go the same way.
            if let Some(site) = firsts.around(point).min() {
                sites[vertex as usize] = site;
                self.stock.vertices[vertex as usize].position = self.stock[site].position;
            } else {
                firsts.insert(vertex, point);
            }
        }
        sites
    }
}
