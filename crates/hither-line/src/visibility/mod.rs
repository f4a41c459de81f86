//! Hidden-line removal, exact and in object space.
//!
//! A line can be hidden only by what crosses its *sight plane*: the flat strip between the line and
//! the viewer. Each triangle that crosses it hides one interval, which is subtracted from the line.
//! The triangles are found through a two-level BVH: first over the draws, then within each mesh in
//! the mesh's own frame. So a triangle that is near no line costs nothing in a frame.
//!
//! Most lines of a solid model are wholly hidden, and a test ends as soon as nothing is left. So the
//! likeliest occluders are tried first. The result does not depend on that order.

mod backface;
mod cache;
mod cull;
mod intervals;
mod lanes;
mod occluders;
mod sight_plane;

use std::ops::ControlFlow;

use hither_geom::Projected;
use hither_mesh::internal::cluster::{LANES, Subtree, lanes_in};
use hither_mesh::internal::contact_tolerance;
use hither_render::{Counts, SimdLevel};

use crate::lines::{Line, LineKind};
use cache::OccluderCache;
use cull::{BvhTraversal, Culler};
use intervals::GrazingOccluder;
pub(crate) use intervals::{Visibility, VisibleIntervals};
pub(crate) use occluders::Occluders;
use sight_plane::SightPlane;

/// A point is tested as a horizontal line this many pixels long, and is hidden if all of that is.
const POINT_LENGTH: f64 = 1e-3;

/// A subtree of one draw's BVH.
#[derive(Clone, Copy)]
struct BvhNode {
    draw: usize,
    subtree: Subtree,
}

/// Tests the visibility of one line after another, on one thread.
pub(crate) struct VisibilityTester<'a> {
    occluders: &'a Occluders<'a>,
    level: SimdLevel,
    cache: OccluderCache,
    /// The branch above the latest occluding triangle. The next occluder is often under it too.
    last: Option<BvhNode>,
    /// How many clusters were tested, and what became of them.
    pub counts: Counts,
}

impl<'a> VisibilityTester<'a> {
    pub(crate) fn new(occluders: &'a Occluders<'a>, level: SimdLevel) -> Self {
        let (cache, last, counts) = Default::default();
        Self { occluders, level, cache, last, counts }
    }

    /// Leaves in `intervals` what is visible of `line`.
    pub(crate) fn test(&mut self, line: &Line, intervals: &mut VisibleIntervals) {
        let (occluders, owner) = (self.occluders, line.draw as usize);
        let ends = tested_ends(line);
        intervals.reset(ends[0].position.distance(ends[1].position));
        let Some(sight_plane) = SightPlane::new(ends, occluders.projector) else { return };

        self.cache.hide(self.level, &sight_plane, occluders.all[owner].tolerance, intervals);
        if let Some(node) = self.last.filter(|_| !intervals.is_empty()) {
            self.descend(node, &sight_plane, owner, intervals);
        }
        if intervals.is_empty() {
            return;
        }
        for draw in occluders.in_front_of(ends, intervals.hull()) {
            let Some(subtree) = occluders.all[draw].clusters.root() else { continue };
            self.descend(BvhNode { draw, subtree }, &sight_plane, owner, intervals);
            if intervals.is_empty() {
                return;
            }
        }
        intervals.close_seams();
    }

    /// Subtracts what the triangles under one node hide of a line of the draw `owner`.
    fn descend(
        &mut self,
        node: BvhNode,
        sight_plane: &SightPlane,
        owner: usize,
        intervals: &mut VisibleIntervals,
    ) {
        let Self { occluders, level, cache, last, counts } = self;
        let occluder = &occluders.all[node.draw];
        let tolerance = contact_tolerance(&occluders.all[owner].extent, &occluder.extent);
        let (local, mut hull) =
            (sight_plane.within(&occluder.placement, tolerance), intervals.hull());
        let (tree, backfaces) = (occluder.clusters, occluder.backfaces);
        let traversal = BvhTraversal { tree, top: node.subtree, backfaces, counts };
        let mut culler = Culler::new(&local.cull_planes(hull), occluder.reach);
        culler.descend(*level, traversal, &mut |culler, cluster, candidates| {
            for lane in lanes_in(candidates) {
                let corners = occluder.corners(cluster, lane);
                let hidden = local.hidden_by(corners).filter(|hidden| intervals.meet(hidden.span));
                let Some(hidden) = hidden else { continue };
                if occluders.only_grazes(&hidden) {
                    intervals.graze(GrazingOccluder { hidden, is_foreign: node.draw != owner });
                    continue;
                }
                intervals.hide(hidden.span);
                cache.add(
                    occluder.placement.in_eye(corners),
                    occluder.tolerance,
                    occluders.projector,
                );
                let height = node.subtree.height.min(1);
                let index = cluster / (LANES as u32).pow(height);
                *last = Some(BvhNode { subtree: Subtree { height, index }, ..node });
                if intervals.is_empty() {
                    return ControlFlow::Break(());
                }
            }
            if hull != intervals.hull() {
                hull = intervals.hull();
                *culler = Culler::new(&local.cull_planes(hull), occluder.reach);
            }
            ControlFlow::Continue(())
        });
    }
}

fn tested_ends(Line { ends: [from, to], kind, .. }: &Line) -> [Projected; 2] {
    let mut from = Projected { position: from.position, depth: from.depth };
    let mut to = Projected { position: to.position, depth: to.depth };
    if *kind == LineKind::Point {
        from.position.x -= POINT_LENGTH * 0.5;
        to.position.x += POINT_LENGTH * 0.5;
    }
    [from, to]
}
