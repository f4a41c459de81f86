//! Clipping any region to any window, by the Weiler-Atherton method.
//!
//! Both outlines are split where they meet. A walk then follows the subject while that is kept, and
//! the window from where the subject leaves until it comes back. The classical method marks each
//! crossing as a way in or a way out, which has no answer where outlines touch or run together.
//! Here each stretch of edge is marked instead, by whether just one of its two sides is kept; and
//! it is all done on a fine grid of integers, where every such question has an exact answer.

mod grid;
mod split;
mod sweep;
mod trace;

use self::grid::{Edge, Grid, Winding};
use super::{ConvexPolygon, Piece, Region, Side, extent, sutherland_hodgman};
use crate::Rect;

/// How far an outline is followed beyond what it can affect, in multiples of the size of that. Any
/// more is trimmed off, so that a vast outline does not coarsen the grid for a small one.
const MARGIN: f64 = 1024.0;

/// The separate parts of `subject` that are on `side` of `window`: their intersection or their
/// difference. Parts that meet only at points are separate.
///
/// Corners that are kept come back bit for bit, unless they are in line with their neighbours or
/// within the [`RESOLUTION`](super::RESOLUTION) of another on either axis.
pub fn weiler_atherton(subject: &Region, window: &Region, side: Side) -> Vec<Piece> {
    let window = trimmed(window, subject.extent());
    let subject = match side {
        Side::Inside => &trimmed(subject, window.extent()),
        Side::Outside => subject,
    };
    let is_kept = |winding: Winding| {
        subject.rule.fills(winding.subject)
            && window.rule.fills(winding.window) == (side == Side::Inside)
    };

    let grid = Grid::new(subject, &window);
    let edges = grid.edges(subject, Winding::SUBJECT).chain(grid.edges(&window, Winding::WINDOW));
    let edges = split::at_meetings(edges.collect());
    trace::pieces(&boundary(&edges, is_kept), &grid)
}

impl Region {
    /// The same area as separate pieces, with crossings and overlaps resolved.
    pub fn pieces(&self) -> Vec<Piece> {
        weiler_atherton(self, &Self::default(), Side::Outside)
    }
}

/// A region that is the same as `region` in and near `focus`.
fn trimmed(region: &Region, focus: Rect) -> Region {
    if !extent::overlap(region.extent(), focus) || focus.min == focus.max {
        return Region::default();
    }
    let near = extent::loose(focus);
    let frame = ConvexPolygon::rectangle(extent::grown(near, MARGIN * near.size().max_element()));
    let rings = region.rings.iter().map(|ring| sutherland_hodgman(ring, &frame)).collect();
    Region { rings, rule: region.rule }
}

/// The edges that have just one side kept, in the same order, each turned to have it on the left.
fn boundary(edges: &[Edge], is_kept: impl Fn(Winding) -> bool) -> Vec<Edge> {
    let mut above: Vec<Winding> = Vec::with_capacity(edges.len());
    let mut boundary = Vec::new();
    for (&edge, next_below) in edges.iter().zip(sweep::edges_below(edges)) {
        let right = next_below.map_or(Winding::ZERO, |index| above[index]);
        let left = right + edge.step;
        above.push(left);
        match (is_kept(left), is_kept(right)) {
            (true, false) => boundary.push(edge),
            (false, true) => boundary.push(edge.reversed()),
            _ => {}
        }
    }
    boundary
}
