//! Which parts of a line something hides.
//!
//! What could hide a line lies in its *curtain*: the flat sheet between the line and the viewer.
//! Each triangle that crosses the curtain hides one stretch. Trees of boxes find those triangles,
//! first among the draws and then within each mesh, in the mesh's own frame. So nothing is done in a
//! frame for a triangle that is near no line.
//!
//! Most lines of a solid model are hidden, and a search ends as soon as nothing is left. So the
//! likeliest triangles are tried first. The result does not depend on that order.

mod curtain;
mod facing;
mod lanes;
mod occluders;
mod recent;
mod sieve;
mod spans;

use std::ops::ControlFlow;

use hither_geom::Projected;
use hither_mesh::internal::cluster::{LANES, Subtree, lanes_in};
use hither_mesh::internal::contact_tolerance;
use hither_render::{Counts, SimdLevel};

use crate::lines::{Line, LineKind};
use curtain::Curtain;
pub(crate) use occluders::Occluders;
use recent::Recent;
use sieve::{Descent, Sieve};
use spans::Graze;
pub(crate) use spans::{Spans, Visibility};

/// A point is tested as a level line this many pixels long, and is hidden if all of that is.
const POINT_LENGTH: f64 = 1e-3;

/// A part of one draw's tree.
#[derive(Clone, Copy)]
struct Place {
    draw: usize,
    subtree: Subtree,
}

/// What one thread keeps from line to line.
pub(crate) struct Search<'a> {
    occluders: &'a Occluders<'a>,
    level: SimdLevel,
    recent: Recent,
    /// The branch over the triangle that was found last. The next to be needed is often beside it.
    last: Option<Place>,
    /// Of clusters.
    pub counts: Counts,
}

impl<'a> Search<'a> {
    pub(crate) fn new(occluders: &'a Occluders<'a>, level: SimdLevel) -> Self {
        let (recent, last, counts) = Default::default();
        Self { occluders, level, recent, last, counts }
    }

    /// Leaves in `spans` what is visible of `line`.
    pub(crate) fn test(&mut self, line: &Line, spans: &mut Spans) {
        let (occluders, owner) = (self.occluders, line.draw as usize);
        let ends = tested_ends(line);
        spans.reset(ends[0].position.distance(ends[1].position));
        let Some(curtain) = Curtain::new(ends, occluders.projector) else { return };

        self.recent.hide(self.level, &curtain, occluders.all[owner].tolerance, spans);
        if let Some(place) = self.last.filter(|_| !spans.is_empty()) {
            self.descend(place, &curtain, owner, spans);
        }
        if spans.is_empty() {
            return;
        }
        for draw in occluders.in_front_of(ends, spans.hull()) {
            let Some(subtree) = occluders.all[draw].clusters.root() else { continue };
            self.descend(Place { draw, subtree }, &curtain, owner, spans);
            if spans.is_empty() {
                return;
            }
        }
        spans.close_seams();
    }

    /// Takes away what the triangles in one place cover of a line of the draw `owner`.
    fn descend(&mut self, place: Place, curtain: &Curtain, owner: usize, spans: &mut Spans) {
        let Self { occluders, level, recent, last, counts } = self;
        let occluder = &occluders.all[place.draw];
        let tolerance = contact_tolerance(&occluders.all[owner].extent, &occluder.extent);
        let (local, mut hull) = (curtain.within(&occluder.solid, tolerance), spans.hull());
        let (tree, onlooker) = (occluder.clusters, occluder.onlooker);
        let descent = Descent { tree, top: place.subtree, onlooker, counts };
        let mut sieve = Sieve::new(&local.walls(hull), occluder.reach);
        sieve.descend(*level, descent, &mut |sieve, cluster, candidates| {
            for lane in lanes_in(candidates) {
                let corners = occluder.corners(cluster, lane);
                let cover = local.covered_by(corners).filter(|cover| spans.meet(cover.span));
                let Some(cover) = cover else { continue };
                if occluders.only_grazes(&cover) {
                    spans.graze(Graze { cover, is_foreign: place.draw != owner });
                    continue;
                }
                spans.hide(cover.span);
                recent.add(occluder.solid.in_eye(corners), occluder.tolerance, occluders.projector);
                let height = place.subtree.height.min(1);
                let index = cluster / (LANES as u32).pow(height);
                *last = Some(Place { subtree: Subtree { height, index }, ..place });
                if spans.is_empty() {
                    return ControlFlow::Break(());
                }
            }
            if hull != spans.hull() {
                hull = spans.hull();
                *sieve = Sieve::new(&local.walls(hull), occluder.reach);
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
