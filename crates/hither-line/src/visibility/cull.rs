//! Traversing a mesh's BVH, and culling the boxes and triangles that miss a line's sight plane.
//!
//! It tests sixteen at a time, in `f32`. The tests are conservative, so the rounding of one SIMD
//! level or another changes no stroke.

use std::ops::ControlFlow;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16};
use glam::DVec3;
use hither_mesh::internal::cluster::{Branch, Cluster, Clusters, Subtree};
use hither_render::internal::{dispatch, kernel};
use hither_render::{Counts, SimdLevel};

use super::backface::BackfaceCuller;
use super::lanes::{ERROR, Points, load};
use super::sight_plane::{CullPlanes, LinearForm};

/// One more than the height of a tree over as many triangles as a mesh can have.
const LEVELS: usize = 9;

/// The corners at the ends of each side of a triangle.
const SIDES: [(usize, usize); 3] = [(0, 1), (1, 2), (2, 0)];

/// Takes a cluster that may meet the sight plane, and a mask of its triangles that may. It may narrow
/// the culler for the rest of the traversal.
type Visitor<'a> = dyn FnMut(&mut Culler, u32, u16) -> ControlFlow<()> + 'a;

/// A linear form in `f32`: its gradient, then its value at the origin.
#[derive(Clone, Copy)]
struct ScaledPlane([f32; 4]);

impl ScaledPlane {
    /// The form, scaled so that it is at most one over the mesh, and with `slack` added.
    fn new(form: LinearForm, scale: f64, slack: f64) -> Self {
        Self((form * scale + LinearForm::W * slack).as_vec4().to_array())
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

/// A subtree of a BVH to traverse.
pub(super) struct BvhTraversal<'a> {
    pub tree: &'a Clusters,
    pub top: Subtree,
    pub backfaces: Option<BackfaceCuller>,
    /// How many clusters were tested, and what became of them.
    pub counts: &'a mut Counts,
}

/// The planes round a sight plane, scaled for one mesh.
pub(super) struct Culler {
    distance: ScaledPlane,
    thickness: f32,
    /// The last of them grows towards the viewer.
    sides: [ScaledPlane; 3],
}

impl Culler {
    /// For a mesh whose coordinates are no greater than `reach`.
    #[inline]
    pub(super) fn new(cull_planes: &CullPlanes, reach: DVec3) -> Self {
        let scale =
            |form: LinearForm| form.abs().dot(reach.extend(1.0)).max(f64::MIN_POSITIVE).recip();
        let across = scale(cull_planes.distance);
        let side = |side: LinearForm| ScaledPlane::new(side, scale(side), ERROR.into());
        Self {
            distance: ScaledPlane::new(cull_planes.distance, across, 0.0),
            thickness: (cull_planes.thickness * across) as f32,
            sides: [
                side(cull_planes.sides[0]),
                side(cull_planes.sides[1]),
                side(cull_planes.sides[2]),
            ],
        }
    }

    /// Calls `visit` for each cluster that the sight plane may meet, from near to far, until it
    /// breaks off.
    pub(super) fn descend(
        &mut self,
        level: SimdLevel,
        traversal: BvhTraversal,
        visit: &mut Visitor,
    ) {
        dispatch!(level, simd => kernel!(simd, { self.descend_with(simd, traversal, visit) }));
    }

    #[inline(always)]
    fn descend_with<S: Simd>(&mut self, simd: S, traversal: BvhTraversal, visit: &mut Visitor) {
        let BvhTraversal { tree, top, backfaces, counts } = traversal;
        let fresh = Pending { parent: top, children: 0, closeness: f32x16::splat(simd, 0.0) };
        let (mut pending, mut at) = ([fresh; LEVELS], top);
        loop {
            let (occupied, mut height) = (tree.occupied(at), at.height as usize);
            if let Some(branch) = tree.branch(at) {
                let mut meets = self.boxes(simd, branch);
                if let Some(backfaces) = backfaces {
                    meets &= !backfaces.is_behind_cones(simd, branch);
                }
                let children = meets.to_bitmask() as u16 & occupied;
                let closeness = self.sides[2].at(load(simd, &branch.center));
                pending[height] = Pending { parent: at, children, closeness };
            } else {
                let cluster = &tree.clusters()[at.index as usize];
                let candidates = self.candidates(simd, cluster, backfaces) & occupied;
                counts.visited += 1;
                counts.culled += u64::from(candidates == 0);
                counts.drawn += u64::from(candidates != 0);
                if candidates != 0 && visit(self, at.index, candidates).is_break() {
                    return;
                }
            }
            while pending[height].children == 0 {
                height += 1;
                if height > top.height as usize {
                    return;
                }
            }
            at = pending[height].take_nearest(simd);
        }
    }

    /// Most clusters end at the first and cheapest test.
    #[inline(always)]
    fn candidates<S: Simd>(
        &self,
        simd: S,
        cluster: &Cluster,
        backfaces: Option<BackfaceCuller>,
    ) -> u16 {
        let [a, b, c] = &cluster.corners;
        let corners = [load(simd, a), load(simd, b), load(simd, c)];
        let mut meets = self.nearby(corners);
        if !meets.any_true() {
            return 0;
        }
        meets &= self.crossing(simd, corners);
        if let Some(backfaces) = backfaces {
            meets &= !backfaces.is_behind(corners);
        }
        meets.to_bitmask() as u16
    }

    #[inline(always)]
    fn boxes<S: Simd>(&self, simd: S, branch: &Branch) -> mask32x16<S> {
        let (center, half) = (load(simd, &branch.center), load(simd, &branch.half_size));
        let reach = self.distance.spread(half, f32x16::splat(simd, self.thickness + ERROR));
        let mut meets = self.distance.at(center).abs().simd_le(reach);
        for side in &self.sides {
            meets &= side.spread(half, side.at(center)).simd_ge(0.0);
        }
        meets
    }

    /// The triangles that are not wholly outside any one plane.
    #[inline(always)]
    fn nearby<S: Simd>(&self, corners: [Points<S>; 3]) -> mask32x16<S> {
        let [a, b, c] = self.distance.at_each(corners);
        let mut least = a.max(b).max(c).min(-a.min(b).min(c)) + (self.thickness + ERROR);
        for plane in &self.sides {
            let [a, b, c] = plane.at_each(corners);
            least = least.min(a.max(b).max(c));
        }
        least.simd_ge(0.0)
    }

    /// A triangle meets the sight plane in a chord, and one end of that must be inside each plane.
    /// The ends are corners that lie in the plane, and points of the sides that cross it.
    #[inline(always)]
    fn crossing<S: Simd>(&self, simd: S, corners: [Points<S>; 3]) -> mask32x16<S> {
        let heights = self.distance.at_each(corners);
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
        for plane in &self.sides {
            let (values, mut reaches) = (plane.at_each(corners), none);
            for (here, next) in SIDES {
                let doubt = (values[here].abs() + values[next].abs()) * ERROR;
                let at_crossing =
                    values[here].mul_add(away[next], values[next].mul_add(away[here], doubt));
                reaches |= may_lie[here] & values[here].simd_ge(0.0);
                reaches |= may_cross[here] & at_crossing.simd_ge(0.0);
            }
            meets &= reaches;
        }
        meets
    }
}

/// A branch that is being descended.
#[derive(Clone, Copy)]
struct Pending<S: Simd> {
    parent: Subtree,
    /// Those that are still to come.
    children: u16,
    /// How far each child is from the line towards the viewer.
    closeness: f32x16<S>,
}

impl<S: Simd> Pending<S> {
    /// What is nearest the viewer is likeliest to hide the line, and the lines that follow it.
    #[inline(always)]
    fn take_nearest(&mut self, simd: S) -> Subtree {
        let waiting = mask32x16::from_bitmask(simd, self.children.into());
        let closeness = waiting.select(self.closeness, f32x16::splat(simd, f32::MIN));
        let nearest = self.children & closeness.simd_eq(closeness.reduce_max()).to_bitmask() as u16;
        // None is, if the distances have overflowed.
        let lane = if nearest == 0 { self.children } else { nearest }.trailing_zeros();
        self.children &= !(1 << lane);
        self.parent.child(lane)
    }
}
