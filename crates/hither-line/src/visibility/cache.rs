//! An occluder cache: the triangles that hid the latest lines. Lines come in Morton order, so the
//! next is usually behind the same triangles, and then no BVH is searched.
//!
//! It handles only the easy case: a triangle well in front of the line, with no corner near the sight
//! plane. It hides slightly less than the exact test would, so the exact test decides wherever any of
//! the line is left. The contents of the cache therefore change no stroke.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;
use glam::DVec3;
use hither_geom::Projector;
use hither_mesh::internal::cluster::lanes_in;
use hither_render::SimdLevel;
use hither_render::internal::{dispatch, kernel};

use super::intervals::VisibleIntervals;
use super::sight_plane::{LinearForm, SightPlane};

/// The triangles in a packet.
const LANES: usize = 8;

/// The packets in the cache.
const PACKETS: usize = 8;

/// How much each end of a hidden interval is drawn in, as a share of the shortest visible interval.
/// It is far more than rounding, but so little that the gap between two triangles still closes.
const INSET: f64 = 0.01;

/// Triangles in eye space, lane by lane. A lane of zeros hides nothing.
#[derive(Clone, Default)]
#[repr(align(64))]
struct TrianglePacket {
    /// By corner, then axis.
    corners: [[[f64; LANES]; 3]; 3],
    /// The distance behind the triangle's plane, as a [`LinearForm`].
    behind: [[f64; LANES]; 4],
    /// The contact tolerance of the triangle's mesh with itself.
    tolerance: [f64; LANES],
}

#[derive(Default)]
pub(super) struct OccluderCache {
    packets: [TrianglePacket; PACKETS],
    /// How many triangles have ever been added. Each takes the place of the oldest.
    count: usize,
}

impl OccluderCache {
    /// Remembers a triangle of eye space that has hidden something, unless the near plane cuts it.
    pub(super) fn add(
        &mut self,
        corners @ [a, b, c]: [DVec3; 3],
        tolerance: f64,
        projector: &Projector,
    ) {
        let Some(normal) = (b - a).cross(c - a).try_normalize() else { return };
        if a.z.max(b.z).max(c.z) > -projector.near() {
            return;
        }
        let plane = normal.extend(-normal.dot(a));
        let behind = plane * -plane.dot(projector.viewer()).signum();
        let (set, lane) = (&mut self.packets[self.count / LANES % PACKETS], self.count % LANES);
        for ([x, y, z], corner) in set.corners.iter_mut().zip(corners) {
            [x[lane], y[lane], z[lane]] = corner.to_array();
        }
        let [x, y, z, w] = &mut set.behind;
        [x[lane], y[lane], z[lane], w[lane]] = behind.to_array();
        set.tolerance[lane] = tolerance;
        self.count += 1;
    }

    /// Subtracts what the cached triangles hide of a line. `tolerance` is that of the line's own
    /// mesh.
    pub(super) fn hide(
        &self,
        level: SimdLevel,
        sight_plane: &SightPlane,
        tolerance: f64,
        intervals: &mut VisibleIntervals,
    ) {
        dispatch!(level, simd => kernel!(simd, { self.hide_with(simd, sight_plane, tolerance, intervals) }));
    }

    #[inline(always)]
    fn hide_with<S: Simd>(
        &self,
        simd: S,
        sight_plane: &SightPlane,
        tolerance: f64,
        intervals: &mut VisibleIntervals,
    ) {
        let inset = intervals.shortest() * INSET;
        for newest in (0..self.count.div_ceil(LANES)).rev().take(PACKETS) {
            let (lanes, [from, to]) =
                self.packets[newest % PACKETS].covers(simd, sight_plane, tolerance);
            for lane in lanes_in(lanes) {
                intervals.hide([from[lane] + inset, to[lane] - inset]);
                if intervals.is_empty() {
                    return;
                }
            }
        }
    }
}

impl TrianglePacket {
    /// The lanes that certainly hide some of the line, and the interval that each hides.
    #[inline(always)]
    fn covers<S: Simd>(
        &self,
        simd: S,
        sight_plane: &SightPlane,
        tolerance: f64,
    ) -> (u16, [f64x8<S>; 2]) {
        // The tolerance between two meshes is at most half of this.
        let clear = f64x8::load_array_ref(simd, &self.tolerance) + tolerance;
        let [first, second] = sight_plane.coordinates.weights;
        let heights = self.at_corners(simd, sight_plane.coordinates.distance);
        let away = [heights[0].abs(), heights[1].abs(), heights[2].abs()];
        let (alongs, wholes) =
            (self.at_corners(simd, second), self.at_corners(simd, first + second));

        let (mut from, mut to) = (f64x8::splat(simd, 1.0), f64x8::splat(simd, 0.0));
        for (here, next) in [(0, 1), (1, 2), (2, 0)] {
            let crosses = (heights[here] * heights[next]).simd_lt(0.0);
            let share = alongs[here].mul_add(away[next], alongs[next] * away[here])
                / wholes[here].mul_add(away[next], wholes[next] * away[here]);
            (from, to) = (crosses.select(from.min(share), from), crosses.select(to.max(share), to));
        }
        let (from, to) = (from.max(0.0), to.min(1.0));

        // Divided by depth, the distance behind a plane is linear along the line's picture.
        let start = (self.behind(simd, sight_plane.ends[0]) - clear) * sight_plane.divisors[1];
        let change =
            (self.behind(simd, sight_plane.ends[1]) - clear) * sight_plane.divisors[0] - start;
        let is_behind = change.mul_add(from, start).min(change.mul_add(to, start)).simd_gt(0.0);
        let stands_clear = (away[0].min(away[1]).min(away[2]) * 2.0).simd_gt(clear);
        ((is_behind & stands_clear & from.simd_lt(to)).to_bitmask() as u16, [from, to])
    }

    #[inline(always)]
    fn at_corners<S: Simd>(&self, simd: S, form: LinearForm) -> [f64x8<S>; 3] {
        let mut values = [f64x8::splat(simd, form.w); 3];
        for (value, corner) in values.iter_mut().zip(&self.corners) {
            *value = dot(simd, corner, form.truncate(), *value);
        }
        values
    }

    #[inline(always)]
    fn behind<S: Simd>(&self, simd: S, point: DVec3) -> f64x8<S> {
        let [gradient @ .., offset] = &self.behind;
        dot(simd, gradient, point, f64x8::load_array_ref(simd, offset))
    }
}

/// `start`, plus the product of each lane's vector with one other.
#[inline(always)]
fn dot<S: Simd>(simd: S, [x, y, z]: &[[f64; LANES]; 3], other: DVec3, start: f64x8<S>) -> f64x8<S> {
    let sum = f64x8::load_array_ref(simd, z).mul_add(other.z, start);
    let sum = f64x8::load_array_ref(simd, y).mul_add(other.y, sum);
    f64x8::load_array_ref(simd, x).mul_add(other.x, sum)
}
