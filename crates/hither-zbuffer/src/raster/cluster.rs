//! Sixteen triangles at once: transform, reject, and sort into small and large.

use fearless_simd::prelude::*;
use hither_mesh::internal::cluster::Subtree;

use super::descend::Subject;
use super::facing::Aspect;
use super::small::{Class, LONGEST};
use super::snapped::Snapped;
use super::target::Opacity;
use super::{Patch, Rasterizer};
use crate::lanes::{EachLane, bits, kernel};
use crate::prefetch::prefetch;
use crate::project::{Corners, ScreenTriangle};

impl Rasterizer<'_> {
    pub(super) fn draw_cluster<S: Simd>(
        &mut self,
        simd: S,
        subject: &Subject,
        at: Subtree,
        aspect: Aspect,
    ) {
        kernel!(simd, {
            let (screen, Subject { setup, facing, clusters, .. }) = (self.job.screen, subject);
            let (cluster, occupied) =
                (&clusters.clusters()[at.index as usize], clusters.occupied(at));
            self.stats.occlude.drawn += 1;

            let (corners, mut live) = (Corners::new(simd, &setup.rows, cluster), occupied);
            if aspect == Aspect::Mixed {
                live &= !facing.culled_triangles(simd, cluster);
            }
            if subject.may_cross {
                live &= bits(corners.unclipped(screen));
            }
            let corners = corners.divided(screen);
            let snapped = Snapped::new(&corners, self.tile.corner);

            // Most triangles of a fine mesh end here: their boxes hold no sample.
            let reach = snapped.reach(self.spread, screen.subpixel_bits, self.tile.size);
            let (area, is_short) =
                (snapped.area(), snapped.is_within(LONGEST << screen.subpixel_bits));
            let is_shown = area.simd_ne(0) & (area * facing.culled_sign).simd_le(0);
            live &= bits(reach.is_any() & (is_shown | !is_short));

            let can_wait = if self.target.opacity == Opacity::Opaque { bits(is_short) } else { 0 };
            let tiny = live & can_wait & bits(reach.pixels().simd_le(Class::Tiny.most_pixels()));
            let small = live & can_wait & bits(reach.pixels().simd_le(Class::Small.most_pixels()));
            let patch = Patch { cluster: at.index, is_fine: live == tiny, ..subject.patch };
            let first_id = self.target.open_patch(patch);
            self.enqueue(Class::Tiny, &corners, tiny, first_id);
            if small != tiny {
                self.enqueue(Class::Small, &corners, small ^ tiny, first_id);
            }

            let mut drawn = small;
            for lane in EachLane(live ^ small) {
                let (triangle, id) = (ScreenTriangle(corners.lane(lane)), first_id + lane as i32);
                let drew =
                    self.draw_triangle(simd, &triangle, snapped.lane(lane), facing.culled_sign, id);
                drawn |= u16::from(drew) << lane;
            }
            if drawn != 0
                && subject.is_large()
                && let Some(normals) = clusters.normals().get(at.index as usize)
            {
                prefetch(simd, normals);
            }
            self.close_patch(occupied.count_ones(), drawn.count_ones());
            self.relieve_queues(simd);
        })
    }
}
