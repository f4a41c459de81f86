//! Marching tetrahedra, with every vertex on the true surface.

use foldhash::HashMap;
use glam::{DVec2, DVec3, IVec3};
use hither_geom::Bounds;

use super::field::Field;
use crate::shape::surface_builder::{Corner, SurfaceBuilder, Vertex, halves};

/// A lattice point nearer to the surface than this, in steps, moves as far again away from it.
/// Otherwise the triangles round it would be too small for an `f32`.
pub(super) const CLEARANCE: f64 = 0.05;

/// Steps of bisection. They find a crossing to a part in 16 million of a step.
const HALVINGS: usize = 24;

/// The six tetrahedra round a cube's long diagonal. They cut opposite sides alike, so that
/// neighbouring cubes fit.
const TETRAHEDRA: [[usize; 4]; 6] =
    [[0, 1, 3, 7], [0, 1, 5, 7], [0, 2, 3, 7], [0, 2, 6, 7], [0, 4, 5, 7], [0, 4, 6, 7]];

/// One of the eight corners of the unit cube.
pub(super) fn octant(index: i32) -> IVec3 {
    IVec3::new(index, index >> 1, index >> 2) & 1
}

/// A point of the lattice.
#[derive(Clone, Copy)]
struct Site {
    index: IVec3,
    position: DVec3,
    is_outside: bool,
}

/// Builds the surface one cube at a time.
pub(super) struct MarchingTetrahedra {
    pub builder: SurfaceBuilder,
    pub triangles: usize,
    /// The greatest distance that has been measured from a triangle to the true surface.
    pub error: f64,
    step: f64,
    /// What a texture covers, from the front.
    reach: Bounds,
    /// The vertex on each edge of the lattice, by its inside and outside ends.
    crossings: HashMap<[IVec3; 2], Corner>,
}

impl MarchingTetrahedra {
    pub(super) fn new(step: f64, reach: Bounds) -> Self {
        let (builder, crossings) = Default::default();
        Self { builder, triangles: 0, error: 0.0, step, reach, crossings }
    }

    pub(super) fn cube(&mut self, field: Field, corner: IVec3) {
        let sites: [Site; 8] = std::array::from_fn(|i| self.site(field, corner + octant(i as i32)));
        for tetrahedron in TETRAHEDRA {
            let corners = tetrahedron.map(|corner| sites[corner]);
            let on_side = |side| corners.into_iter().filter(move |site| site.is_outside == side);
            let mut ordered = on_side(false).chain(on_side(true));
            self.tetrahedron(field, corners.map(|site| ordered.next().unwrap_or(site)));
        }
    }

    fn site(&self, field: Field, index: IVec3) -> Site {
        let mut position = index.as_dvec3() * self.step;
        let (excess, gradient) = (field.excess(position), field.gradient(position));
        let clearance = CLEARANCE * self.step;
        if excess.abs() < clearance * gradient.length() {
            position += clearance.copysign(excess) * gradient.normalize_or_zero();
        }
        Site { index, position, is_outside: field.excess(position) <= 0.0 }
    }

    /// Takes the inside corners first.
    fn tetrahedron(&mut self, field: Field, sites @ [a, b, c, d]: [Site; 4]) {
        // Each of these faces outwards if the corners are in right-handed order.
        let edges: &[[Site; 2]] = match sites.iter().filter(|site| site.is_outside).count() {
            3 => &[[a, b], [a, c], [a, d]],
            2 => &[[a, c], [a, d], [b, d], [b, c]],
            1 => &[[a, d], [b, d], [c, d]],
            _ => return,
        };
        let mut outline: Vec<_> = edges.iter().map(|&edge| self.crossing(field, edge)).collect();
        if (b.index - a.index).cross(c.index - a.index).dot(d.index - a.index) < 0 {
            outline.reverse();
        }
        if let [a, b, c, d] = outline[..] {
            let is_shorter = a.position.distance(c.position) <= b.position.distance(d.position);
            let quad = if is_shorter { [a, b, c, d] } else { [b, c, d, a] };
            halves(quad).into_iter().for_each(|half| self.triangle(field, half));
        } else {
            self.triangle(field, [outline[0], outline[1], outline[2]]);
        }
    }

    fn triangle(&mut self, field: Field, corners: [Corner; 3]) {
        let [a, b, c] = corners.map(|corner| corner.position);
        for probe in [(a + b + c) / 3.0, a.midpoint(b), b.midpoint(c), c.midpoint(a)] {
            let distance = field.excess(probe).abs() / field.gradient(probe).length();
            self.error = self.error.max(distance);
        }
        self.builder.triangle(corners);
        self.triangles += 1;
    }

    fn crossing(&mut self, field: Field, edge: [Site; 2]) -> Corner {
        *self.crossings.entry(edge.map(|site| site.index)).or_insert_with(|| {
            let [mut inside, mut outside] = edge.map(|site| site.position);
            let outward = (outside - inside).normalize();
            for _ in 0..HALVINGS {
                let middle = inside.midpoint(outside);
                *if field.excess(middle) > 0.0 { &mut inside } else { &mut outside } = middle;
            }
            let position = inside.midpoint(outside);
            let across = (position - self.reach.min) / self.reach.size();
            let normal = (-field.gradient(position)).normalize_or(outward);
            self.builder.vertex(Vertex {
                position,
                normal,
                uv: DVec2::new(across.x, 1.0 - across.y),
            })
        })
    }
}
