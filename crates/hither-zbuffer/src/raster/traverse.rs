//! Traversing a mesh's BVH from front to back, with frustum, normal-cone and occlusion culling.
//!
//! A branch has sixteen children, which are tested at once. A leaf is a cluster of sixteen
//! triangles, which are transformed and culled at once, and then sent to the small or the large
//! rasteriser.

use fearless_simd::prelude::*;
use glam::IVec2;
use hither_mesh::internal::cluster::{Clusters, Subtree};
use hither_render::Culling;

use super::backface::{BackfaceCuller, ConeResult, ConeResults};
use super::small::{Class, LONGEST};
use super::snapped::Snapped;
use super::visibility::Opacity;
use super::{Rasterizer, RenderPass, VisibleCluster};
use crate::lanes::{EachLane, Floats, Ints, bits, floats, kernel, mask};
use crate::prefetch::prefetch;
use crate::project::{BoxProjector, Corners, RasterTransform, ScreenTriangle};
use crate::screen::{PixelBox, TILE};

/// The draw whose BVH is being traversed.
struct MeshTraversal<'a> {
    /// The fields that its visible clusters share.
    visible: VisibleCluster,
    transform: RasterTransform,
    may_cross: bool,
    clusters: &'a Clusters,
    culler: BackfaceCuller,
}

/// A mesh of more clusters than this does not stay in a core's own cache.
const CACHED_CLUSTERS: usize = 1024;

impl MeshTraversal<'_> {
    /// Whether its clusters are worth prefetching.
    #[cfg_attr(optimized, inline(always))]
    fn is_large(&self) -> bool {
        self.clusters.clusters().len() > CACHED_CLUSTERS
    }
}

impl Rasterizer<'_> {
    pub(super) fn draw_mesh<S: Simd>(&mut self, simd: S, index: u32) {
        kernel!(simd, {
            let RenderPass { frame, screen, prepared, .. } = self.pass;
            let draw = &frame.draws[index as usize];
            let mesh = MeshTraversal {
                visible: self.target.begin_draw(index, prepared.group_of(index).program),
                transform: RasterTransform::new(draw, screen),
                may_cross: prepared.bounds[index as usize].may_cross,
                clusters: draw.mesh.clusters(),
                culler: BackfaceCuller::new(draw, screen),
            };
            match mesh.clusters.root() {
                Some(root) if root.height == 0 => {
                    self.draw_cluster(simd, &mesh, root, ConeResult::Mixed)
                }
                Some(root) => {
                    let RasterTransform { rows, slack } = &mesh.transform;
                    let box_projector =
                        BoxProjector::new(screen, rows, *slack, self.tile.pixel, self.tile.size);
                    self.descend(simd, &mesh, &box_projector, root);
                }
                None => {}
            }
        })
    }

    fn descend<S: Simd>(
        &mut self,
        simd: S,
        mesh: &MeshTraversal,
        box_projector: &BoxProjector,
        subtree: Subtree,
    ) {
        kernel!(simd, {
            let Some(branch) = mesh.clusters.branch(subtree) else { return };
            let boxes = box_projector.project(simd, self.pass.screen, branch);
            let occupied = mesh.clusters.occupied(subtree);
            let (mut pending, mut cones) = (occupied, ConeResults::default());
            if self.pass.frame.culling == Culling::On {
                cones = mesh.culler.of_children(simd, branch);
                pending &= bits(boxes.in_view) & !cones.culled;
            }
            self.stats.occlude.visited += u64::from(occupied.count_ones());
            self.stats.occlude.culled += u64::from((occupied ^ pending).count_ones());

            let last = (self.tile.size - 1).as_vec2();
            let left: Ints<S> = boxes.left.max(0.0).to_int();
            let top: Ints<S> = boxes.top.max(0.0).to_int();
            let right: Ints<S> = boxes.right.min(last.x).to_int();
            let bottom: Ints<S> = boxes.bottom.min(last.y).to_int();
            // Sibling clusters seldom hide each other, so one depth sample at the middle of each
            // box shows most of them to be visible, with no full occlusion query.
            let mut maybe_hidden = u16::MAX;
            if subtree.height == 1 {
                let middles = ((top + bottom) >> 1 << TILE.ilog2()) + ((left + right) >> 1);
                // A box that misses the tile may have its middle anywhere.
                let middles = middles & (TILE * TILE - 1);
                maybe_hidden = !bits(self.target.inverse_depth_at(middles).simd_lt(boxes.nearest));
            }
            while pending != 0 {
                // For the same reason, sibling clusters are not sorted.
                let lane =
                    if subtree.height == 1 { pending } else { nearest_of(boxes.nearest, pending) };
                let lane = lane.trailing_zeros() as usize % 16;
                pending &= !(1 << lane);

                let pixel_box = PixelBox {
                    first: IVec2::new(left[lane], top[lane]),
                    last: IVec2::new(right[lane], bottom[lane]),
                };
                let child = subtree.child(lane as u32);
                if maybe_hidden >> lane & 1 == 1 && self.hides(simd, pixel_box, boxes.nearest[lane])
                {
                    self.stats.occlude.culled += 1;
                } else if child.height == 0 {
                    if mesh.is_large() && pending != 0 {
                        let next = subtree.child(pending.trailing_zeros());
                        prefetch(simd, &mesh.clusters.clusters()[next.index as usize]);
                    }
                    self.draw_cluster(simd, mesh, child, cones.of(lane));
                } else {
                    self.descend(simd, mesh, box_projector, child);
                }
            }
        })
    }

    /// Transforms and culls sixteen triangles, and sorts those that are left into small and large.
    fn draw_cluster<S: Simd>(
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

/// Those of the `pending` lanes that have the greatest inverse depth.
#[cfg_attr(optimized, inline(always))]
fn nearest_of<S: Simd>(inverse_depth: Floats<S>, pending: u16) -> u16 {
    let inverse_depth = mask(inverse_depth.simd, pending)
        .select(inverse_depth, floats(inverse_depth.simd, f32::NEG_INFINITY));
    pending & !bits(inverse_depth.simd_lt(inverse_depth.reduce_max()))
}
