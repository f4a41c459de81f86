//! Passing over the boxes and triangles that are clear of a curtain, sixteen at a time and in `f32`.
//!
//! It errs only towards keeping them, so how a processor rounds here changes no stroke.

use std::ops::ControlFlow;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, mask32x16};
use glam::DVec3;
use hither_mesh::internal::cluster::{Branch, Cluster, Clusters, Lanes, Subtree};

use super::curtain::{Form, Walls};

/// A bound on the error of a form in `f32`, as a fraction of its largest value over the mesh.
const ERROR: f32 = 8.0 * f32::EPSILON;

/// One more than the height of a tree over as many triangles as a mesh can have.
const LEVELS: usize = 9;

/// The corners at the ends of each side of a triangle.
const SIDES: [(usize, usize); 3] = [(0, 1), (1, 2), (2, 0)];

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

    #[inline(always)]
    fn at_each<S: Simd>(self, [a, b, c]: [Points<S>; 3]) -> [f32x16<S>; 3] {
        [self.at(a), self.at(b), self.at(c)]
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
            thickness: (walls.thickness * across) as f32,
            sides: walls.sides.map(|side| Wall::new(side, scale(side), ERROR.into())),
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
        let reach = self.aside.spread(half, f32x16::splat(simd, self.thickness + ERROR));
        let mut meets = self.aside.at(center).abs().simd_le(reach);
        for side in self.sides {
            meets &= side.spread(half, side.at(center)).simd_ge(0.0);
        }
        meets.to_bitmask() as u16
    }

    /// A triangle meets the curtain's plane in a chord, and one end of that must be inside each wall.
    /// The ends are corners that lie in the plane, and points of the sides that cross it.
    #[inline(always)]
    fn triangles<S: Simd>(&self, simd: S, Cluster { corners: [a, b, c] }: &Cluster) -> u16 {
        let corners = [load(simd, a), load(simd, b), load(simd, c)];
        let heights = self.aside.at_each(corners);
        let (none, away) =
            (mask32x16::splat(simd, false), [heights[0].abs(), heights[1].abs(), heights[2].abs()]);
        let (mut may_lie, mut may_cross, mut has_two) = ([none; 3], [none; 3], none);
        for (here, next) in SIDES {
            let (low, high) = (heights[here].min(heights[next]), heights[here].max(heights[next]));
            let stand_clear = away[here].min(away[next]).simd_gt(self.thickness - ERROR);
            may_lie[here] = away[here].simd_le(self.thickness + ERROR);
            may_cross[here] = stand_clear & low.simd_le(ERROR) & high.simd_ge(-ERROR);
            has_two |= may_cross[here] | away[here].max(away[next]).simd_le(self.thickness + ERROR);
        }
        let mut meets = has_two;
        for wall in self.sides {
            if !meets.any_true() {
                break;
            }
            let (values, mut reaches) = (wall.at_each(corners), none);
            for (here, next) in SIDES {
                let doubt = (values[here].abs() + values[next].abs()) * ERROR;
                let at_crossing =
                    values[here].mul_add(away[next], values[next].mul_add(away[here], doubt));
                reaches |= may_lie[here] & values[here].simd_ge(0.0);
                reaches |= may_cross[here] & at_crossing.simd_ge(0.0);
            }
            meets &= reaches;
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
