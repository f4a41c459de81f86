//! Sixteen triangles at once: transform, reject, and sort into small and large.

use fearless_simd::prelude::*;
use hither_mesh::internal::cluster::Subtree;

use super::backface::ConeResult;
use super::descend::MeshTraversal;
use super::small::{Class, LONGEST};
use super::snapped::Snapped;
use super::visibility::Opacity;
use super::{Rasterizer, VisibleCluster};
use crate::lanes::{EachLane, bits, kernel};
use crate::prefetch::prefetch;
use crate::project::{Corners, ScreenTriangle};

impl Rasterizer<'_> {
    pub(super) fn draw_cluster<S: Simd>(
        &mut self,
        simd: S,
        mesh: &MeshTraversal,
        at: Subtree,
        cone: ConeResult,
    ) {
        kernel!(simd, {
            let (screen, MeshTraversal { transform, culler, clusters, .. }) =
                (self.pass.screen, mesh);
            let (cluster, occupied) =
                (&clusters.clusters()[at.index as usize], clusters.occupied(at));
            self.stats.occlude.drawn += 1;

            let (corners, mut live) = (Corners::new(simd, &transform.rows, cluster), occupied);
            if cone == ConeResult::Mixed {
                live &= !culler.culled_triangles(simd, cluster);
            }
            if mesh.may_cross {
                live &= bits(corners.unclipped(screen));
            }
            let corners = corners.divided(screen);
            let snapped = Snapped::new(&corners, self.tile.corner);

            // Most triangles of a fine mesh end here: their boxes hold no sample.
            let bounds = snapped.sample_bounds(self.spread, screen.subpixel_bits, self.tile.size);
            let (area, is_short) =
                (snapped.area(), snapped.is_within(LONGEST << screen.subpixel_bits));
            let is_shown = area.simd_ne(0) & (area * culler.culled_sign).simd_le(0);
            live &= bits(bounds.is_any() & (is_shown | !is_short));

            let can_wait = if self.target.opacity == Opacity::Opaque { bits(is_short) } else { 0 };
            let tiny = live & can_wait & bits(bounds.pixels().simd_le(Class::Tiny.most_pixels()));
            let small = live & can_wait & bits(bounds.pixels().simd_le(Class::Small.most_pixels()));
            let visible =
                VisibleCluster { cluster: at.index, is_micro: live == tiny, ..mesh.visible };
            let first_id = self.target.push_cluster(visible);
            self.enqueue(Class::Tiny, &corners, tiny, first_id);
            if small != tiny {
                self.enqueue(Class::Small, &corners, small ^ tiny, first_id);
            }

            let mut drawn = small;
            for lane in EachLane(live ^ small) {
                let (triangle, id) = (ScreenTriangle(corners.lane(lane)), first_id + lane as i32);
                let drew =
                    self.draw_triangle(simd, &triangle, snapped.lane(lane), culler.culled_sign, id);
                drawn |= u16::from(drew) << lane;
            }
            if drawn != 0
                && mesh.is_large()
                && let Some(normals) = clusters.normals().get(at.index as usize)
            {
                prefetch(simd, normals);
            }
            self.finish_cluster(occupied.count_ones(), drawn.count_ones());
            self.drain_full_queues(simd);
        })
    }
}
