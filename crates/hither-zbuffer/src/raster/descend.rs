//! Descending a mesh's tree of clusters from near to far, and skipping all that cannot show.

use fearless_simd::prelude::*;
use glam::{IVec2, Vec4};
use hither_mesh::cluster::{Branch, Clusters, Subtree};
use hither_render::Culling;

use super::Rasterizer;
use crate::lanes::{Ints, Mask, Vectors, bits, floats, kernel, mask};
use crate::prepare::Setup;
use crate::project::Lens;
use crate::screen::Span;

/// The draw that is being descended.
pub(super) struct Subject<'a> {
    pub draw: u32,
    pub setup: &'a Setup,
    pub clusters: &'a Clusters,
}

impl Rasterizer<'_> {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn draw_mesh<S: Simd>(&mut self, simd: S, draw: u32, setup: &Setup) {
        let subject =
            Subject { draw, setup, clusters: self.job.frame.draws[draw as usize].mesh.clusters() };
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
                pending &= bits(boxes.in_view);
                if subject.setup.viewer != Vec4::ZERO {
                    pending &= !bits(facing_away(simd, branch, subject.setup.viewer));
                }
            }
            self.stats.occlude.visited += u64::from(occupied.count_ones());
            self.stats.occlude.culled += u64::from((occupied ^ pending).count_ones());

            let last = (self.tile.size - 1).as_vec2();
            let left: Ints<S> = boxes.left.max(0.0).to_int();
            let top: Ints<S> = boxes.top.max(0.0).to_int();
            let right: Ints<S> = boxes.right.min(last.x).to_int();
            let bottom: Ints<S> = boxes.bottom.min(last.y).to_int();
            while pending != 0 {
                let nearness =
                    mask(simd, pending).select(boxes.nearest, floats(simd, f32::NEG_INFINITY));
                let nearest = nearness.reduce_max();
                let lane =
                    (bits(nearness.simd_eq(nearest)) & pending).trailing_zeros() as usize % 16;
                pending &= !(1 << lane);

                let span = Span {
                    first: IVec2::new(left[lane], top[lane]),
                    last: IVec2::new(right[lane], bottom[lane]),
                };
                let child = subtree.child(lane as u32);
                if culls && self.target.hides(simd, span, nearest) {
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

/// The children in which every triangle faces away from `viewer`, wherever in the box it is.
#[cfg_attr(optimized, inline(always))]
fn facing_away<S: Simd>(simd: S, branch: &Branch, viewer: Vec4) -> Mask<S> {
    let center = Vectors::load(simd, &branch.center);
    let half_size = Vectors::load(simd, &branch.half_size);
    let sight = center * floats(simd, viewer.w) - Vectors::splat(simd, viewer.truncate());
    let radius = half_size.dot(half_size).sqrt() * viewer.w.abs();
    let needed = floats(simd, branch.cone_sine) * sight.dot(sight).sqrt() + radius;
    Vectors::load(simd, &branch.cone_axis).dot(sight).simd_gt(needed)
}
