//! Sixteen triangles at once: transform, reject, and sort into small and large.

use fearless_simd::prelude::*;
use hither_mesh::cluster::Subtree;

use super::Rasterizer;
use super::descend::Subject;
use super::small::Snapped;
use super::target::Opacity;
use crate::lanes::{EachLane, bits, kernel, mask};
use crate::project::{Corners, ScreenTriangle};

impl Rasterizer<'_> {
    pub(super) fn draw_cluster<S: Simd>(&mut self, simd: S, subject: &Subject, at: Subtree) {
        kernel!(simd, {
            let (screen, setup) = (self.job.screen, subject.setup);
            let cluster = &subject.clusters.clusters()[at.index as usize];
            let occupied = subject.clusters.occupied(at);
            self.stats.occlude.drawn += 1;

            let corners = Corners::new(simd, &setup.rows, cluster);
            let mut live = mask(simd, occupied & !subject.facing.culled_triangles(simd, cluster));
            if setup.may_cross {
                live &= corners.unclipped(screen);
            }

            let corners = corners.divided(screen);
            let snapped = Snapped::new(&corners, self.tile.corner);
            let (min, max, end) =
                (snapped.min, snapped.max, self.tile.size << screen.subpixel_bits);
            live &= (max[0].simd_ge(0) & min[0].simd_lt(end.x))
                & (max[1].simd_ge(0) & min[1].simd_lt(end.y));

            let first_id = self.target.open_patch(subject.draw, at.index);
            let is_opaque = self.target.opacity == Opacity::Opaque;
            let small = if is_opaque {
                snapped.small(live, self.tile.size, screen.subpixel_bits)
            } else {
                0
            };
            let mut drawn = 0;
            if small != 0 {
                drawn = self.draw_small(
                    mask(simd, small),
                    &corners,
                    &snapped,
                    subject.facing.culled_sign,
                    first_id,
                );
            }
            for lane in EachLane(bits(live) & !small) {
                let (triangle, id) = (ScreenTriangle(corners.lane(lane)), first_id + lane as i32);
                drawn |= u16::from(self.draw_triangle(
                    simd,
                    &triangle,
                    snapped.lane(lane),
                    subject.facing.culled_sign,
                    id,
                )) << lane;
            }
            self.close_patch(occupied.count_ones(), drawn.count_ones());
        })
    }
}
