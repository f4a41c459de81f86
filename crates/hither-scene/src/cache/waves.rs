//! Scheduling a parallel sweep: grouping rows into wavefronts whose runs are independent.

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
    pub out_of_order: Vec<usize>,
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
            all.out_of_order.extend((parent > row).then_some(row));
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Checks the order, and returns how many rows in turn it would take with threads to spare.
    fn critical_path(parents: &[usize]) -> usize {
        let Waves { waves, out_of_order } = Waves::new(parents.iter().copied());
        let rows = waves.iter().flat_map(|wave| &wave.runs).flat_map(Range::clone);
        assert!(rows.eq(0..parents.len()));
        assert!((0..parents.len()).filter(|&row| parents[row] > row).eq(out_of_order));
        for Wave { start, runs } in &waves {
            assert_eq!(*start, runs[0].start);
            for run in runs {
                let beside = *start..run.start;
                assert!(!parents[run.clone()].iter().any(|parent| beside.contains(parent)));
            }
        }
        waves.iter().filter_map(|wave| wave.runs.iter().map(Range::len).max()).sum()
    }

    #[test]
    fn a_tree_is_shared_out_whether_it_was_built_by_level_or_by_branch() {
        let by_level: Vec<_> = (0..111_111_usize).map(|row| row.saturating_sub(1) / 10).collect();
        let (mut by_branch, mut pending) = (Vec::new(), vec![(0, 0)]);
        while let Some((parent, depth)) = pending.pop() {
            pending.extend([(by_branch.len(), depth + 1); 10].into_iter().filter(|_| depth < 5));
            by_branch.push(parent);
        }
        for parents in [by_level, by_branch] {
            assert!(critical_path(&parents) < parents.len() / 3);
        }
    }

    #[test]
    fn no_run_needs_another_of_its_wave_wherever_parents_are() {
        let mut random = fastrand::Rng::with_seed(1);
        for rarity in [1, 100, 5000] {
            let mut parent =
                || if random.usize(..rarity) == 0 { random.usize(..60_000) } else { 0 };
            critical_path(&(0..60_000).map(|_| parent()).collect::<Vec<_>>());
        }
    }
}
