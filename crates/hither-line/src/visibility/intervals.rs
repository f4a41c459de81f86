//! The visible intervals of a line, from which hidden ones are subtracted.

use super::sight_plane::HiddenInterval;

/// A part of a line shorter than this many pixels is a crack or a graze, and joins its neighbours.
const SHORTEST: f64 = 0.01;

/// The most of a line that [`SHORTEST`] can be, so that a short line does not vanish.
const SHORTEST_SHARE: f64 = 0.25;

/// Whether something is in front of a part of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Visibility {
    Visible,
    Hidden,
}

/// A triangle that covers only one side of a line.
#[derive(Clone, Copy, Debug)]
pub(super) struct GrazingOccluder {
    pub hidden: HiddenInterval,
    /// Whether it is of another draw than the line.
    pub is_foreign: bool,
}

/// The visible parts of a line, as intervals of 0 to 1 along its image. They do not depend on the
/// order in which the rest was hidden.
#[derive(Debug, Default)]
pub(crate) struct VisibleIntervals {
    /// In order, and apart.
    visible: Vec<[f64; 2]>,
    /// [`SHORTEST`] as a share of the line.
    shortest: f64,
    grazes: Vec<GrazingOccluder>,
    is_grazed: bool,
}

impl VisibleIntervals {
    /// Starts again, with the whole of a line that is `length` pixels long.
    pub(crate) fn reset(&mut self, length: f64) {
        self.visible.clear();
        self.visible.push([0.0, 1.0]);
        self.shortest = (SHORTEST / length).min(SHORTEST_SHARE);
        self.grazes.clear();
        self.is_grazed = false;
    }

    /// The least share of the line that can be left visible.
    pub(super) fn shortest(&self) -> f64 {
        self.shortest
    }

    pub(super) fn is_empty(&self) -> bool {
        self.visible.is_empty()
    }

    /// From the start of the first part to the end of the last.
    pub(super) fn hull(&self) -> [f64; 2] {
        let ends = self.visible.first().zip(self.visible.last());
        ends.map_or([0.0; 2], |(first, last)| [first[0], last[1]])
    }

    #[inline]
    pub(super) fn hide(&mut self, [from, to]: [f64; 2]) {
        let first = self.visible.partition_point(|span| span[1] <= from);
        let end = self.visible.partition_point(|span| span[0] < to);
        if from >= to || first >= end {
            return;
        }
        let (before, after) = ([self.visible[first][0], from], [to, self.visible[end - 1][1]]);
        if end > first + 1 {
            self.visible.drain(first + 1..end);
        }
        match (before[1] - before[0] >= self.shortest, after[1] - after[0] >= self.shortest) {
            (false, false) => _ = self.visible.remove(first),
            (true, false) => self.visible[first] = before,
            (false, true) => self.visible[first] = after,
            (true, true) => {
                self.visible[first] = after;
                self.visible.insert(first, before);
            }
        }
    }

    /// Whether any of an interval is still visible.
    #[inline]
    pub(super) fn meet(&self, [from, to]: [f64; 2]) -> bool {
        let first = self.visible.partition_point(|span| span[1] <= from);
        self.visible.get(first).is_some_and(|span| span[0] < to)
    }

    pub(super) fn graze(&mut self, graze: GrazingOccluder) {
        self.grazes.push(graze);
    }

    /// Hides what is grazed from both sides. It comes last.
    pub(super) fn close_seams(&mut self) {
        self.is_grazed = self.grazes.iter().any(|it| it.is_foreign && self.meet(it.hidden.span));
        self.grazes.sort_unstable_by(|a, b| a.hidden.span[0].total_cmp(&b.hidden.span[0]));
        // How far along each side has been covered.
        let mut reached = [0.0_f64; 2];
        for index in 0..self.grazes.len() {
            let HiddenInterval { span: [from, to], left, .. } = self.grazes[index].hidden;
            let side = usize::from(left);
            self.hide([from, to.min(reached[1 - side])]);
            reached[side] = reached[side].max(to);
        }
    }

    /// Whether another draw grazes a part of the line that nothing covers outright.
    pub(crate) fn is_grazed(&self) -> bool {
        self.is_grazed
    }

    /// Calls `each` with every part of the line, in order.
    pub(crate) fn parts(&self, mut each: impl FnMut([f64; 2], Visibility)) {
        let mut done = 0.0;
        for run in self.visible.chunk_by(|a, b| b[0] - a[1] < self.shortest) {
            let (from, to) = (run[0][0], run[run.len() - 1][1]);
            let span = [
                if from < self.shortest { 0.0 } else { from },
                if 1.0 - to < self.shortest { 1.0 } else { to },
            ];
            if span[0] > done {
                each([done, span[0]], Visibility::Hidden);
            }
            each(span, Visibility::Visible);
            done = span[1];
        }
        if done < 1.0 {
            each([done, 1.0], Visibility::Hidden);
        }
    }
}
