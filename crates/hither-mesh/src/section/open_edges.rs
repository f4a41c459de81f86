//! Collecting the edges that one plane leaves open, which outline its cap.

use foldhash::HashSet;

use super::cap::CapOutline;
use super::outline::{Bridging, Outline, is_straight};
use super::pool::{Edge, sides};
use super::splitter::{PlaneSplitter, Side};

/// Every vertex that it stores is a [welded](PlaneSplitter::weld) one.
pub(super) struct OpenEdges<'a> {
    splitter: &'a PlaneSplitter<'a>,
    welded: Vec<u32>,
    /// The edges of kept geometry that lie in the plane.
    open: Vec<Edge>,
    /// The vertices in the plane at which something was removed.
    cut: HashSet<u32>,
}

impl<'a> OpenEdges<'a> {
    pub(super) fn new(splitter: &'a PlaneSplitter<'a>, welded: Vec<u32>) -> Self {
        Self { splitter, welded, open: Vec::new(), cut: HashSet::default() }
    }

    fn welded(&self, edge: Edge) -> Edge {
        edge.map(|end| self.welded[end as usize])
    }

    /// Whether welding has shrunk an edge to nothing.
    pub(super) fn has_closed(&self, edge: Edge) -> bool {
        let [from, to] = self.welded(edge);
        from == to && self.splitter.side(from) == Side::On
    }

    /// Notes something that is outside.
    pub(super) fn note_cut(&mut self, corners: &[u32]) {
        let in_plane = corners.iter().filter(|&&vertex| self.splitter.side(vertex) == Side::On);
        self.cut.extend(in_plane.map(|&vertex| self.welded[vertex as usize]));
    }

    /// Notes a triangle that stays inside.
    pub(super) fn note_kept(&mut self, corners: &[u32]) {
        for side in sides(corners).filter(|side| self.splitter.side_of(side) == Side::On) {
            self.open.push(self.welded(side));
        }
    }

    pub(super) fn trim(&mut self, cap: &mut CapOutline) {
        for edge in &mut cap.edges {
            *edge = self.welded(*edge);
            if self.splitter.side_of(edge) == Side::Outside {
                self.note_cut(edge);
            }
        }
        let closing = cap.trim(self.splitter, self.open.as_flattened());
        self.open.extend(closing);
    }

    pub(super) fn outline(&self, bridging: Bridging) -> Outline {
        let mut outline = Outline::trace(&self.open);
        // The edge of an open mesh may lie in the plane without having been cut.
        let is_cut = |path: &[u32]| path.iter().any(|first| self.cut.contains(first));
        outline.bridge(self.splitter.pool, bridging);
        outline.rings.retain(|ring| is_cut(ring) && !is_straight(ring, self.splitter.pool));
        outline.open.retain(|line| is_cut(line));
        outline
    }
}
