//! Descending a mesh's tree of clusters from near to far, and skipping all that cannot show.

use fearless_simd::prelude::*;
use glam::IVec2;
use hither_mesh::cluster::{Clusters, Subtree};
use hither_render::Culling;

use super::Rasterizer;
use super::facing::Facing;
use crate::lanes::{Floats, Ints, bits, floats, kernel, mask};
use crate::prepare::Setup;
use crate::project::Lens;
use crate::screen::Span;

/// The draw that is being descended.
pub(super) struct Subject<'a> {
    pub draw: u32,
    pub setup: &'a Setup,
    pub clusters: &'a Clusters,
    pub facing: Facing,
}

impl Rasterizer<'_> {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn draw_mesh<S: Simd>(&mut self, simd: S, draw: u32, setup: &Setup) {
        let source = &self.job.frame.draws[draw as usize];
        let subject = Subject {
            draw,
            setup,
            clusters: source.mesh.clusters(),
            facing: Facing::new(source, self.job.screen),
        };
        match subject.clusters.root() {
            Some(root) if root.height == 0 => self.draw_cluster(simd, &subject, root),
            Some(root) => {
                let lens = Lens::new(
                    self.job.screen,
                    &setup.rows,
                    setup.slack,
                    self.tile.pixel,
                    self.tile.size,
                );
                self.descend(simd, &subject, &lens, root);
            }
            None => {}
        }
    }

    fn descend<S: Simd>(&mut self, simd: S, subject: &Subject, lens: &Lens, subtree: Subtree) {
        kernel!(simd, {
            let Some(branch) = subject.clusters.branch(subtree) else { return };
            let culls = self.job.frame.culling == Culling::On;
            let boxes = lens.project(simd, self.job.screen, branch);
            let occupied = subject.clusters.occupied(subtree);
            let mut pending = occupied;
            if culls {
                pending &= bits(boxes.in_view) & !subject.facing.culled_children(simd, branch);
            }
            self.stats.occlude.visited += u64::from(occupied.count_ones());
            self.stats.occlude.culled += u64::from((occupied ^ pending).count_ones());

            let last = (self.tile.size - 1).as_vec2();
            let left: Ints<S> = boxes.left.max(0.0).to_int();
            let top: Ints<S> = boxes.top.max(0.0).to_int();
            let right: Ints<S> = boxes.right.min(last.x).to_int();
            let bottom: Ints<S> = boxes.bottom.min(last.y).to_int();
            while pending != 0 {
                // Sibling clusters seldom hide each other, and are not worth putting in order.
                let lane =
                    if subtree.height == 1 { pending } else { nearest_of(boxes.nearest, pending) };
                let lane = lane.trailing_zeros() as usize % 16;
                pending &= !(1 << lane);

                let span = Span {
                    first: IVec2::new(left[lane], top[lane]),
                    last: IVec2::new(right[lane], bottom[lane]),
                };
                let child = subtree.child(lane as u32);
                if culls && self.target.hides(simd, span, boxes.nearest[lane]) {
                    self.stats.occlude.culled += 1;
                } else if child.height == 0 {
                    self.draw_cluster(simd, subject, child);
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
