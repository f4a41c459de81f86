//! What is left of a line as more and more of it is hidden.

/// A part of a line shorter than this many pixels is a crack or a graze, and joins its neighbours.
const SPECK: f64 = 0.01;

/// But never so much of it that a short line could vanish.
const MOST_SPECK: f64 = 0.25;

/// Whether something is in front of a part of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Visibility {
    Visible,
    Hidden,
}

/// The visible parts of a line, as shares of the way along its picture. They do not depend on the
/// order in which the rest was hidden.
#[derive(Debug, Default)]
pub(crate) struct Spans {
    /// In order, and apart.
    visible: Vec<[f64; 2]>,
    /// [`SPECK`] as a share of the line.
    speck: f64,
}

impl Spans {
    /// Starts again, with the whole of a line that is `length` pixels long.
    pub(crate) fn reset(&mut self, length: f64) {
        self.visible.clear();
        self.visible.push([0.0, 1.0]);
        self.speck = (SPECK / length).min(MOST_SPECK);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.visible.is_empty()
    }

    /// From the start of the first part to the end of the last.
    pub(super) fn hull(&self) -> [f64; 2] {
        let ends = self.visible.first().zip(self.visible.last());
        ends.map_or([0.0; 2], |(first, last)| [first[0], last[1]])
    }

    pub(super) fn hide(&mut self, [from, to]: [f64; 2]) {
        let first = self.visible.partition_point(|span| span[1] <= from);
        let end = self.visible.partition_point(|span| span[0] < to);
        if from < to && first < end {
            let left = [[self.visible[first][0], from], [to, self.visible[end - 1][1]]];
            let speck = self.speck;
            self.visible.splice(first..end, left.into_iter().filter(|it| it[1] - it[0] >= speck));
        }
    }

    /// Calls `each` with every part of the line, in order.
    pub(crate) fn parts(&self, mut each: impl FnMut([f64; 2], Visibility)) {
        let mut done = 0.0;
        for run in self.visible.chunk_by(|a, b| b[0] - a[1] < self.speck) {
            let (from, to) = (run[0][0], run[run.len() - 1][1]);
            let span = [
                if from < self.speck { 0.0 } else { from },
                if 1.0 - to < self.speck { 1.0 } else { to },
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
