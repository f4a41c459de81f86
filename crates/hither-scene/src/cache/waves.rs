//! Which rows can be swept at the same time.

use std::ops::Range;

/// Fewer rows than this are not worth handing to another thread.
const SHORTEST_RUN: usize = 1 << 10;

/// A run that finds nowhere to end by this length is in one large subtree. It ends its wave, so
/// that the next can share out the rest of that subtree.
const LONGEST_RUN: usize = 1 << 14;

/// All the rows, in runs, in waves. A row's parent is earlier in its own run, or in an earlier
/// wave, unless it comes after the row. So the runs of a wave need nothing of each other, whether
/// the graph was built level by level or branch by branch.
#[derive(Clone, Debug, Default)]
pub(super) struct Waves {
    pub waves: Vec<Wave>,
    /// The rows that come before their parents: they were reparented, or given a used row.
    pub strays: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Wave {
    pub start: usize,
    pub runs: Vec<Range<usize>>,
}

impl Waves {
    /// From the row of each row's parent. A root has its own.
    pub(super) fn new(parents: impl ExactSizeIterator<Item = usize>) -> Self {
        let (mut all, mut wave, mut run, end) =
            (Self::default(), Wave::default(), 0, parents.len());
        for (row, parent) in parents.enumerate() {
            all.strays.extend((parent > row).then_some(row));
            let is_free = parent < wave.start || parent >= row;
            let ends_wave = !is_free && (parent < run || row - run >= LONGEST_RUN);
            if ends_wave || is_free && row - run >= SHORTEST_RUN {
                wave.runs.push(std::mem::replace(&mut run, row)..row);
            }
            if ends_wave {
                all.waves.push(std::mem::replace(&mut wave, Wave { start: row, runs: Vec::new() }));
            }
        }
        wave.runs.push(run..end);
        all.waves.push(wave);
        all
    }
}
