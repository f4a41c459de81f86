//! Descending a mesh's tree of clusters from near to far, and skipping all that cannot show.

use fearless_simd::prelude::*;
use glam::IVec2;
use hither_mesh::internal::cluster::{Clusters, Subtree};
use hither_render::Culling;

use super::facing::{Aspect, Aspects, Facing};
use super::{Job, Patch, Rasterizer};
use crate::lanes::{Floats, Ints, bits, floats, kernel, mask};
use crate::prefetch::prefetch;
use crate::prepare::Setup;
use crate::project::Lens;
use crate::screen::{Span, TILE};

/// The draw that is being descended.
pub(super) struct Subject<'a> {
    /// What all its patches have in common.
    pub patch: Patch,
    pub setup: Setup,
    pub may_cross: bool,
    pub clusters: &'a Clusters,
    pub facing: Facing,
}

/// A mesh of more clusters than this does not stay in a core's own cache.
const CACHED_CLUSTERS: usize = 1024;

impl Subject<'_> {
    /// Whether its clusters are worth fetching ahead.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn is_large(&self) -> bool {
        self.clusters.clusters().len() > CACHED_CLUSTERS
    }
}

impl Rasterizer<'_> {
    pub(super) fn draw_mesh<S: Simd>(&mut self, simd: S, index: u32) {
        kernel!(simd, {
            let Job { frame, screen, prepared, .. } = self.job;
            let draw = &frame.draws[index as usize];
            let subject = Subject {
                patch: self.target.open_draw(index, prepared.kind_of(index).program),
                setup: Setup::new(draw, screen),
                may_cross: prepared.footprints[index as usize].may_cross,
                clusters: draw.mesh.clusters(),
                facing: Facing::new(draw, screen),
            };
            match subject.clusters.root() {
                Some(root) if root.height == 0 => {
                    self.draw_cluster(simd, &subject, root, Aspect::Mixed)
                }
                Some(root) => {
                    let Setup { rows, slack } = &subject.setup;
                    let lens = Lens::new(screen, rows, *slack, self.tile.pixel, self.tile.size);
                    self.descend(simd, &subject, &lens, root);
                }
                None => {}
            }
        })
    }

    fn descend<S: Simd>(&mut self, simd: S, subject: &Subject, lens: &Lens, subtree: Subtree) {
        kernel!(simd, {
            let Some(branch) = subject.clusters.branch(subtree) else { return };
            let boxes = lens.project(simd, self.job.screen, branch);
            let occupied = subject.clusters.occupied(subtree);
            let (mut pending, mut aspects) = (occupied, Aspects::default());
            if self.job.frame.culling == Culling::On {
                aspects = subject.facing.of_children(simd, branch);
                pending &= bits(boxes.in_view) & !aspects.culled;
            }
            self.stats.occlude.visited += u64::from(occupied.count_ones());
            self.stats.occlude.culled += u64::from((occupied ^ pending).count_ones());

            let last = (self.tile.size - 1).as_vec2();
            let left: Ints<S> = boxes.left.max(0.0).to_int();
            let top: Ints<S> = boxes.top.max(0.0).to_int();
            let right: Ints<S> = boxes.right.min(last.x).to_int();
            let bottom: Ints<S> = boxes.bottom.min(last.y).to_int();
            // Sibling clusters seldom hide each other, so one look now clears most of suspicion.
            let mut suspects = u16::MAX;
            if subtree.height == 1 {
                let middles = ((top + bottom) >> 1 << TILE.ilog2()) + ((left + right) >> 1);
                // A box that misses the tile may have its middle anywhere.
                let middles = middles & (TILE * TILE - 1);
                suspects = !bits(self.target.nearness_at(middles).simd_lt(boxes.nearest));
            }
            while pending != 0 {
                // Nor are they worth putting in order.
                let lane =
                    if subtree.height == 1 { pending } else { nearest_of(boxes.nearest, pending) };
                let lane = lane.trailing_zeros() as usize % 16;
                pending &= !(1 << lane);

                let span = Span {
                    first: IVec2::new(left[lane], top[lane]),
                    last: IVec2::new(right[lane], bottom[lane]),
                };
                let child = subtree.child(lane as u32);
                if suspects >> lane & 1 == 1 && self.hides(simd, span, boxes.nearest[lane]) {
                    self.stats.occlude.culled += 1;
                } else if child.height == 0 {
                    if subject.is_large() && pending != 0 {
                        let next = subtree.child(pending.trailing_zeros());
                        prefetch(simd, &subject.clusters.clusters()[next.index as usize]);
                    }
                    self.draw_cluster(simd, subject, child, aspects.of(lane));
                } else {
                    self.descend(simd, subject, lens, child);
                }
            }
        })
    }
}

/// Those of the `pending` lanes that have the greatest nearness.
#[cfg_attr(optimized, inline(always))]
fn nearest_of<S: Simd>(nearness: Floats<S>, pending: u16) -> u16 {
    let nearness =
        mask(nearness.simd, pending).select(nearness, floats(nearness.simd, f32::NEG_INFINITY));
    pending & !bits(nearness.simd_lt(nearness.reduce_max()))
}
