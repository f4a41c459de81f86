//! Passing over the boxes and triangles that are clear of a curtain, sixteen at a time and in `f32`.
//!
//! It errs only towards keeping them, so how a processor rounds here changes no stroke.

use std::ops::ControlFlow;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use glam::DVec3;
use hither_mesh::cluster::{Branch, Cluster, Clusters, Lanes, Subtree};

use super::curtain::{Form, Walls};

/// A bound on the error of a form in `f32`, as a fraction of its largest value over the mesh.
const ROUNDING: f64 = 8.0 * f32::EPSILON as f64;

/// One more than the height of a tree over as many triangles as a mesh can have.
const LEVELS: usize = 9;

/// Sixteen points, axis by axis.
type Points<S> = [f32x16<S>; 3];

/// Takes a cluster that the curtain may meet, and the triangles of it that may.
type Visitor<'a> = dyn FnMut(Subtree, u16) -> ControlFlow<()> + 'a;

/// A form, narrowed: its gradient, then its value at the origin.
#[derive(Clone, Copy)]
struct Wall([f32; 4]);

impl Wall {
    /// The form, scaled so that it is at most one over the mesh, and with `slack` added.
    fn new(form: Form, scale: f64, slack: f64) -> Self {
        Self((form * scale + Form::W * slack).as_vec4().to_array())
    }

    #[inline(always)]
    fn at<S: Simd>(self, [x, y, z]: Points<S>) -> f32x16<S> {
        let [a, b, c, d] = self.0;
        x.mul_add(a, y.mul_add(b, z.mul_add(c, d)))
    }

    /// `start`, plus how far the form varies from its value at the middle of a box.
    #[inline(always)]
    fn spread<S: Simd>(self, [x, y, z]: Points<S>, start: f32x16<S>) -> f32x16<S> {
        let [a, b, c, _] = self.0;
        x.mul_add(a.abs(), y.mul_add(b.abs(), z.mul_add(c.abs(), start)))
    }
}

pub(super) struct Sieve {
    aside: Wall,
    thickness: f32,
    sides: [Wall; 3],
}

impl Sieve {
    /// For a mesh whose coordinates are no greater than `reach`.
    pub(super) fn new(walls: &Walls, reach: DVec3) -> Self {
        let scale = |form: Form| form.abs().dot(reach.extend(1.0)).max(f64::MIN_POSITIVE).recip();
        let across = scale(walls.aside);
        Self {
            aside: Wall::new(walls.aside, across, 0.0),
            thickness: (walls.thickness * across + ROUNDING) as f32,
            sides: walls.sides.map(|side| Wall::new(side, scale(side), ROUNDING)),
        }
    }

    /// Calls `visit` for each cluster under `top` that the curtain may meet, until it breaks off.
    pub(super) fn descend(&self, level: Level, tree: &Clusters, top: Subtree, visit: &mut Visitor) {
        dispatch!(level, simd => self.descend_with(simd, tree, top, visit));
    }

    #[inline(always)]
    fn descend_with<S: Simd>(&self, simd: S, tree: &Clusters, top: Subtree, visit: &mut Visitor) {
        // For each height, the branch that is being descended and its children that are to come.
        let (mut pending, mut at) = ([(top, 0_u16); LEVELS], top);
        loop {
            let (occupied, mut height) = (tree.occupied(at), at.height as usize);
            if let Some(branch) = tree.branch(at) {
                pending[height] = (at, self.boxes(simd, branch) & occupied);
            } else {
                let candidates = self.triangles(simd, &tree.clusters()[at.index as usize]);
                if visit(at, candidates & occupied).is_break() {
                    return;
                }
            }
            while pending[height].1 == 0 {
                height += 1;
                if height > top.height as usize {
                    return;
                }
            }
            let (parent, children) = &mut pending[height];
            at = parent.child(children.trailing_zeros());
            *children &= *children - 1;
        }
    }

    #[inline(always)]
    fn boxes<S: Simd>(&self, simd: S, branch: &Branch) -> u16 {
        let (center, half) = (load(simd, &branch.center), load(simd, &branch.half_size));
        let reach = self.aside.spread(half, f32x16::splat(simd, self.thickness));
        let mut meets = self.aside.at(center).abs().simd_le(reach);
        for side in self.sides {
            meets &= side.spread(half, side.at(center)).simd_ge(0.0);
        }
        meets.to_bitmask() as u16
    }

    #[inline(always)]
    fn triangles<S: Simd>(&self, simd: S, Cluster { corners: [a, b, c] }: &Cluster) -> u16 {
        let (a, b, c) = (load(simd, a), load(simd, b), load(simd, c));
        let (p, q, r) = (self.aside.at(a), self.aside.at(b), self.aside.at(c));
        let mut meets =
            p.min(q).min(r).simd_le(self.thickness) & p.max(q).max(r).simd_ge(-self.thickness);
        for side in self.sides {
            meets &= side.at(a).max(side.at(b)).max(side.at(c)).simd_ge(0.0);
        }
        meets.to_bitmask() as u16
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, [x, y, z]: &[Lanes<f32>; 3]) -> Points<S> {
    [
        f32x16::load_array_ref(simd, x),
        f32x16::load_array_ref(simd, y),
        f32x16::load_array_ref(simd, z),
    ]
}
