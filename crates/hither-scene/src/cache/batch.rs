//! New transforms for many nodes, in the order in which the nodes are stored.

use std::ops::Range;

use hither_geom::Transform;
use rayon::prelude::*;

use super::sweep::Run;
use crate::graph::RowsMut;
use crate::ids::Id;
use crate::{NodeId, RefusedTransform};

/// As many nodes as stay in the processor's nearest cache from being fetched to being written.
const FETCHED_TOGETHER: usize = 32;

pub(crate) struct TransformBatch<'a, F> {
    pub(super) ids: &'a [NodeId],
    /// Gives the transform for an index of `ids`.
    place: F,
    /// `ids`, by row and then by index. `None` if they came so, with no row twice.
    sorted: Option<Vec<Entry>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    row: usize,
    index: usize,
}

/// Whether a list of handles is in storage order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Order {
    /// Each is in a later row than the one before.
    Rising,
    Any,
}

impl Order {
    pub(crate) fn of(ids: &[NodeId]) -> Self {
        let rise = ids.array_windows().fold(true, |all, [a, b]| all & (a.row() < b.row()));
        if rise { Self::Rising } else { Self::Any }
    }
}

/// Which rows are looked at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    /// Those of the batch, which has only leaves.
    Listed,
    All,
}

impl<'a, F: Fn(usize) -> Transform + Sync> TransformBatch<'a, F> {
    pub(crate) fn new(ids: &'a [NodeId], order: Order, place: F) -> Self {
        let sorted = (order == Order::Any).then(|| {
            let entry = |(index, id): (usize, &NodeId)| Entry { row: id.row(), index };
            let mut entries: Vec<_> = ids.iter().enumerate().map(entry).collect();
            entries.par_sort_unstable();
            entries
        });
        Self { ids, place, sorted }
    }

    /// Stores the transforms that fall in a run, and computes each node's world transform in the
    /// same pass.
    pub(super) fn apply(&self, run: Run, locals: RowsMut, reach: Reach) -> Vec<RefusedTransform> {
        let (start, rows) = (run.start, locals.len());
        let ranks = self.rank(start)..self.rank(start + rows);
        let mut pass = Pass { run, locals, reach, refusals: Vec::new() };
        if self.sorted.is_none() && ranks.len() == rows {
            // Each row has one entry, so there is nothing to look up and nothing between them.
            let (mut next, first, place) = (0, ranks.start, &self.place);
            while let Some(SlowPathRow { at, transform }) =
                pass.store_fast_path(next, move |at| place(first + at))
            {
                pass.store(at, first + at, transform);
                next = at + 1;
            }
            return pass.refusals;
        }
        let mut swept = 0;
        for rank in ranks.clone() {
            // Rows in sequence are fetched ahead by the processor itself.
            if reach == Reach::Listed && (rank - ranks.start).is_multiple_of(FETCHED_TOGETHER) {
                let coming = (rank..ranks.end).take(FETCHED_TOGETHER);
                pass.run
                    .fetch(coming.map(|rank| self.entry(rank).row - start), pass.locals.shared());
            }
            let Entry { row, index } = self.entry(rank);
            pass.skip(swept..row - start);
            pass.store(row - start, index, (self.place)(index));
            swept = row - start + 1;
        }
        pass.skip(swept..rows);
        pass.refusals
    }

    /// How many entries come before a row.
    fn rank(&self, end: usize) -> usize {
        match &self.sorted {
            Some(entries) => entries.partition_point(|entry| entry.row < end),
            None => self.ids.partition_point(|&id| id.row() < end),
        }
    }

    #[inline]
    fn entry(&self, rank: usize) -> Entry {
        match &self.sorted {
            Some(entries) => entries[rank],
            None => Entry { row: self.ids[rank].row(), index: rank },
        }
    }
}

/// Applies a batch to one run. Rows count from the start of the run.
struct Pass<'a> {
    run: Run<'a>,
    locals: RowsMut<'a>,
    reach: Reach,
    refusals: Vec<RefusedTransform>,
}

impl Pass<'_> {
    /// Passes rows that get no new transform, though their parents may have.
    #[inline]
    fn skip(&mut self, rows: Range<usize>) {
        if self.reach == Reach::All && !rows.is_empty() {
            self.run.sweep(rows, self.locals.shared());
        }
    }

    /// Gives each row the transform `place(at)`, up to the first that needs the slow path, and
    /// returns that one. With no call in it, this loop keeps each transform in registers.
    #[inline(never)]
    fn store_fast_path(
        &mut self,
        start: usize,
        place: impl Fn(usize) -> Transform,
    ) -> Option<SlowPathRow> {
        for at in start..self.locals.len() {
            let trs = match place(at) {
                Transform::Trs(trs) => trs,
                transform => return Some(SlowPathRow { at, transform }),
            };
            // One test for six numbers. A sum that overflows is only looked at again.
            let is_finite = (trs.translation + trs.scale).element_sum().is_finite();
            if !(is_finite
                && trs.rotation.is_normalized()
                && self.run.compute_plain(at, trs.into()))
            {
                return Some(SlowPathRow { at, transform: trs.into() });
            }
            self.locals.set(at, trs.into());
        }
        None
    }

    #[inline(always)]
    fn store(&mut self, at: usize, index: usize, transform: Transform) {
        if let Err(cause) = transform.validate() {
            self.refusals.push(RefusedTransform { index, cause });
            return self.skip(at..at + 1);
        }
        self.locals.set(at, transform);
        self.run.compute(at, transform, self.locals.shared());
    }
}

struct SlowPathRow {
    at: usize,
    transform: Transform,
}
