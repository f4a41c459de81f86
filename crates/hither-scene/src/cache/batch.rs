//! New transforms for many nodes, in the order in which the nodes are stored.

use hither_geom::Transform;
use rayon::prelude::*;

use super::sweep::Run;
use crate::ids::Id;
use crate::{NodeId, RefusedTransform};

/// As many nodes as stay in the processor's nearest cache from being fetched to being written.
const FETCHED_TOGETHER: usize = 32;

pub(crate) struct Batch<'a, F> {
    pub(super) ids: &'a [NodeId],
    /// Gives the transform for an index of `ids`.
    place: F,
    /// `ids`, by row and then by index. `None` if they came so.
    sorted: Option<Vec<Entry>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    row: usize,
    index: usize,
}

/// Which rows are looked at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    /// Those of the batch, which has only leaves.
    Listed,
    All,
}

impl<'a, F: Fn(usize) -> Transform + Sync> Batch<'a, F> {
    pub(crate) fn new(ids: &'a [NodeId], place: F) -> Self {
        let sorted = (!ids.is_sorted_by_key(|&id| id.row())).then(|| {
            let entry = |(index, id): (usize, &NodeId)| Entry { row: id.row(), index };
            let mut entries: Vec<_> = ids.iter().enumerate().map(entry).collect();
            entries.par_sort_unstable();
            entries
        });
        Self { ids, place, sorted }
    }

    /// Stores the transforms that fall in a run, and computes each node's world transform in the
    /// same pass.
    pub(super) fn apply(
        &self,
        mut run: Run,
        locals: &mut [Transform],
        reach: Reach,
    ) -> Vec<RefusedTransform> {
        let (mut refusals, mut swept) = (Vec::new(), 0);
        let ranks = self.rank(run.start)..self.rank(run.start + locals.len());
        for rank in ranks.clone() {
            // Rows in sequence are fetched ahead by the processor itself.
            if reach == Reach::Listed && (rank - ranks.start).is_multiple_of(FETCHED_TOGETHER) {
                let coming = (rank..ranks.end).take(FETCHED_TOGETHER);
                run.fetch(coming.map(|rank| self.entry(rank).row - run.start), locals);
            }
            let Entry { row, index } = self.entry(rank);
            let (at, transform) = (row - run.start, (self.place)(index));
            if let Err(cause) = transform.validate() {
                refusals.push(RefusedTransform { index, cause });
                continue;
            }
            if swept < at && reach == Reach::All {
                run.sweep(swept..at, locals);
            }
            locals[at] = transform;
            run.compute(at, transform, locals);
            swept = at + 1;
        }
        if reach == Reach::All {
            run.sweep(swept..locals.len(), locals);
        }
        refusals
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
