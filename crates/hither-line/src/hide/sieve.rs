//! Passing over the boxes and triangles that are clear of a curtain, four at a time and in `f32`.
//! It errs only towards keeping them.

use std::ops::ControlFlow;

use glam::{DVec3, Vec4};
use hither_mesh::cluster::{Branch, Cluster, Clusters, LANES, Lanes, Subtree, lanes_in};

use super::curtain::{Form, Walls};

/// A bound on the error of a form in `f32`, as a fraction of its largest value over the mesh.
const ROUNDING: f64 = 8.0 * f32::EPSILON as f64;

/// A form, with each of its numbers in all four lanes.
struct Wall {
    gradient: [Vec4; 3],
    constant: Vec4,
}

impl Wall {
    /// The form, scaled so that it is at most one over the mesh, and with `slack` added.
    fn new(form: Form, scale: f64, slack: f64) -> Self {
        let [x, y, z, w] = (form * scale + Form::W * slack).as_vec4().to_array().map(Vec4::splat);
        Self { gradient: [x, y, z], constant: w }
    }

    #[inline]
    fn at(&self, [x, y, z]: [Vec4; 3]) -> Vec4 {
        self.gradient[0] * x + self.gradient[1] * y + (self.gradient[2] * z + self.constant)
    }

    /// How far it varies from its value at the middle of a box.
    #[inline]
    fn spread(&self, [x, y, z]: [Vec4; 3]) -> Vec4 {
        self.gradient[0].abs() * x + self.gradient[1].abs() * y + self.gradient[2].abs() * z
    }
}

pub(super) struct Sieve {
    aside: Wall,
    thickness: Vec4,
    sides: [Wall; 3],
}

impl Sieve {
    /// For a mesh whose coordinates are no greater than `reach`.
    pub(super) fn new(walls: &Walls, reach: DVec3) -> Self {
        let scale = |form: Form| form.abs().dot(reach.extend(1.0)).max(f64::MIN_POSITIVE).recip();
        let across = scale(walls.aside);
        Self {
            aside: Wall::new(walls.aside, across, 0.0),
            thickness: Vec4::splat((walls.thickness * across + ROUNDING) as f32),
            sides: walls.sides.map(|side| Wall::new(side, scale(side), ROUNDING)),
        }
    }

    /// Calls `visit` with each cluster that the curtain may meet, and the triangles of it that may.
    pub(super) fn descend(
        &self,
        tree: &Clusters,
        subtree: Subtree,
        visit: &mut impl FnMut(Subtree, u16) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let occupied = tree.occupied(subtree);
        match tree.branch(subtree) {
            Some(branch) => lanes_in(self.boxes(branch) & occupied)
                .try_for_each(|lane| self.descend(tree, subtree.child(lane as u32), visit)),
            None => {
                visit(subtree, self.triangles(&tree.clusters()[subtree.index as usize]) & occupied)
            }
        }
    }

    #[inline]
    fn boxes(&self, branch: &Branch) -> u16 {
        by_fours(|four| {
            let (center, half) = (load(&branch.center, four), load(&branch.half_size, four));
            let crosses =
                self.aside.at(center).abs().cmple(self.aside.spread(half) + self.thickness);
            let [a, b, c] = self.sides.each_ref().map(|side| side.at(center) + side.spread(half));
            (crosses & a.min(b).min(c).cmpge(Vec4::ZERO)).bitmask()
        })
    }

    #[inline]
    fn triangles(&self, cluster: &Cluster) -> u16 {
        by_fours(|four| {
            let corners = cluster.corners.each_ref().map(|corner| load(corner, four));
            let [a, b, c] = corners.map(|corner| self.aside.at(corner));
            let (low, high, thickness) = (a.min(b).min(c), a.max(b).max(c), self.thickness);
            let crosses = low.cmple(thickness) & high.cmpge(-thickness);
            if !crosses.any() {
                return 0;
            }
            let [a, b, c] = self.sides.each_ref().map(|side| {
                let [a, b, c] = corners.map(|corner| side.at(corner));
                a.max(b).max(c)
            });
            (crosses & a.min(b).min(c).cmpge(Vec4::ZERO)).bitmask()
        })
    }
}

#[inline]
fn load(axes: &[Lanes<f32>; 3], four: usize) -> [Vec4; 3] {
    axes.each_ref().map(|axis| axis.as_chunks().0[four].into())
}

#[inline]
fn by_fours(test: impl Fn(usize) -> u32) -> u16 {
    (0..LANES / 4).fold(0, |bits, four| bits | (test(four) as u16) << (4 * four))
}
