//! Descending a mesh's tree of clusters from near to far, and skipping all that cannot show.

use fearless_simd::prelude::*;
use glam::IVec2;
use hither_mesh::internal::cluster::{Clusters, Subtree};
use hither_render::Culling;

use super::backface::{BackfaceCuller, ConeResult, ConeResults};
use super::{Rasterizer, RenderPass, VisibleCluster};
use crate::lanes::{Floats, Ints, bits, floats, kernel, mask};
use crate::prefetch::prefetch;
use crate::prepare::RasterTransform;
use crate::project::BoxProjector;
use crate::screen::{PixelBox, TILE};

/// The draw that is being descended.
pub(super) struct MeshTraversal<'a> {
    /// What all its patches have in common.
    pub visible: VisibleCluster,
    pub transform: RasterTransform,
    pub may_cross: bool,
    pub clusters: &'a Clusters,
    pub culler: BackfaceCuller,
}

/// A mesh of more clusters than this does not stay in a core's own cache.
const CACHED_CLUSTERS: usize = 1024;

impl MeshTraversal<'_> {
    /// Whether its clusters are worth fetching ahead.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn is_large(&self) -> bool {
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
            // Sibling clusters seldom hide each other, so one look now clears most of suspicion.
            let mut maybe_hidden = u16::MAX;
            if subtree.height == 1 {
                let middles = ((top + bottom) >> 1 << TILE.ilog2()) + ((left + right) >> 1);
                // A box that misses the tile may have its middle anywhere.
                let middles = middles & (TILE * TILE - 1);
                maybe_hidden = !bits(self.target.inverse_depth_at(middles).simd_lt(boxes.nearest));
            }
            while pending != 0 {
                // Nor are they worth putting in order.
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
}

/// Those of the `pending` lanes that have the greatest nearness.
#[cfg_attr(optimized, inline(always))]
fn nearest_of<S: Simd>(inverse_depth: Floats<S>, pending: u16) -> u16 {
    let inverse_depth = mask(inverse_depth.simd, pending)
        .select(inverse_depth, floats(inverse_depth.simd, f32::NEG_INFINITY));
    pending & !bits(inverse_depth.simd_lt(inverse_depth.reduce_max()))
}
