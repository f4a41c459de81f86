//! Computing world transforms row by row, which memory serves far faster than a walk.

use std::hint::black_box;
use std::ops::Range;

use glam::DAffine3;
use hither_geom::Transform;

use crate::NodeId;
use crate::graph::{Drives, Rows, Slot};

/// Counts refreshes, so that another cache can tell what has changed since it last looked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Epoch(pub u64);

/// Marks a node whose subtree awaits recomputing.
pub(super) const STALE: Epoch = Epoch(u64::MAX);

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Record {
    /// Its parent's row. A root has its own.
    pub parent: u32,
    /// Whether it has ever had a child.
    pub is_branch: bool,
    /// Whether a constraint has ever moved it.
    pub is_driven: bool,
    /// Whether it is known to have no pose, joint or constraint. Its slot is then never fetched.
    pub is_plain: bool,
    /// When its transform into the tree was computed.
    pub computed: Epoch,
}

impl Record {
    /// From the node's frame to its parent's, given its transform `at_rest`.
    #[inline]
    pub(super) fn local(
        &mut self,
        id: NodeId,
        at_rest: Transform,
        slot: &Slot,
        drives: &Drives,
    ) -> DAffine3 {
        if self.is_plain {
            return at_rest.matrix();
        }
        self.is_plain = !self.is_driven && slot.pose.is_none() && slot.node.joint().is_none();
        let drive = if self.is_driven { drives.get(&id) } else { None };
        slot.local(at_rest, drive.copied().unwrap_or_default()).matrix()
    }
}

/// What all the runs of a wave read.
#[derive(Clone, Copy)]
pub(super) struct SweepInputs<'a> {
    /// Of the rows before the wave.
    pub records: &'a [Record],
    pub worlds: &'a [DAffine3],
    /// Of every row.
    pub ids: &'a [NodeId],
    pub slots: &'a [Slot],
    pub drives: &'a Drives,
    pub now: Epoch,
}

/// Rows that one thread has to itself. Their parents are among them, or in an earlier wave, or come
/// later.
pub(super) struct Run<'a> {
    pub inputs: SweepInputs<'a>,
    pub start: usize,
    pub records: &'a mut [Record],
    pub worlds: &'a mut [DAffine3],
}

impl Run<'_> {
    /// Recomputes each of `rows` that is stale or whose parent has changed. Both `rows` and
    /// `locals`, the transforms at rest, count from the start of the run.
    #[inline]
    pub(super) fn sweep(&mut self, rows: Range<usize>, locals: Rows) {
        for at in rows {
            let Record { parent, computed, .. } = self.records[at];
            let parent = parent as usize;
            let has_moved = || self.record(parent).computed == self.inputs.now;
            if computed == STALE || parent < self.start + at && has_moved() {
                locals.with(
                    at,
                    #[inline(always)]
                    |own| self.compute(at, own, locals),
                );
            }
        }
    }

    /// A software prefetch: reads a little of each cache line that computing `rows` will need. In
    /// so short a loop the processor waits for many lines at once, where amid the arithmetic it
    /// would wait for each.
    #[inline]
    pub(super) fn fetch(&self, rows: impl Iterator<Item = usize>, locals: Rows) {
        let sample = |at: usize| {
            let above = self.world((self.records[at].parent as usize).min(self.start + at));
            let ends = |it: &DAffine3| it.x_axis.x.to_bits() ^ it.translation.z.to_bits();
            locals.sample(at) ^ ends(&self.worlds[at]) ^ ends(above)
        };
        black_box(rows.fold(0, |all, at| all ^ sample(at)));
    }

    /// `own` is the row's entry in `locals`. It is passed in registers, since loading a transform
    /// that has just been stored would stall. So would merging the matrices of the two paths.
    #[inline(always)]
    pub(super) fn compute(&mut self, at: usize, own: Transform, locals: Rows) {
        if !self.compute_plain(at, own) {
            self.compute_any(at, locals);
        }
    }

    /// The fast path. Returns false, having done nothing, unless the row is plain and comes after
    /// its parent.
    #[inline(always)]
    pub(super) fn compute_plain(&mut self, at: usize, own: Transform) -> bool {
        let Record { parent, is_plain, .. } = self.records[at];
        let is_simple = is_plain && (parent as usize) < self.start + at;
        if is_simple {
            self.worlds[at] = *self.world(parent as usize) * own.matrix();
            self.records[at].computed = self.inputs.now;
        }
        is_simple
    }

    /// A row that comes before its parent is left stale, for a walk.
    #[inline(never)]
    fn compute_any(&mut self, at: usize, locals: Rows) {
        let (parent, row) = (self.records[at].parent as usize, self.start + at);
        if parent > row {
            self.records[at].computed = STALE;
            return;
        }
        let SweepInputs { ids, slots, drives, .. } = self.inputs;
        let local =
            self.records[at].local(ids[row], locals.with(at, |own| own), &slots[row], drives);
        self.worlds[at] = if parent == row { local } else { *self.world(parent) * local };
        self.records[at].computed = self.inputs.now;
    }

    #[inline]
    fn record(&self, row: usize) -> &Record {
        row.checked_sub(self.start)
            .map_or_else(|| &self.inputs.records[row], |at| &self.records[at])
    }

    #[inline]
    fn world(&self, row: usize) -> &DAffine3 {
        row.checked_sub(self.start).map_or_else(|| &self.inputs.worlds[row], |at| &self.worlds[at])
    }
}
