//! Computing world transforms row by row, which memory serves far faster than a walk.

use std::hint::black_box;
use std::ops::Range;

use glam::DAffine3;
use hither_geom::Transform;

use crate::NodeId;
use crate::graph::{Drives, Slot};

/// Counts refreshes, so that another cache can tell what has changed since it last looked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Epoch(pub u64);

/// Marks a node whose subtree awaits recomputing.
pub(super) const STALE: Epoch = Epoch(u64::MAX);

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Record {
    pub id: NodeId,
    /// Its parent's row. A root has its own.
    pub parent: u32,
    /// Whether it has ever had a child.
    pub is_branch: bool,
    /// Whether a constraint has ever moved it.
    pub is_driven: bool,
    /// When its transform into the tree was computed.
    pub computed: Epoch,
}

impl Record {
    /// From the node's frame to its parent's.
    pub(super) fn local(&self, slot: &Slot, drives: &Drives) -> DAffine3 {
        let drive = if self.is_driven { drives.get(self.id) } else { None };
        slot.local(drive.copied().unwrap_or_default()).matrix()
    }
}

/// What all the runs of a wave read: the rows before it.
#[derive(Clone, Copy)]
pub(super) struct Settled<'a> {
    pub records: &'a [Record],
    pub worlds: &'a [DAffine3],
    pub drives: &'a Drives,
    pub now: Epoch,
}

/// Rows that one thread has to itself. Their parents are among them, or settled, or come later.
pub(super) struct Run<'a> {
    pub settled: Settled<'a>,
    pub start: usize,
    pub records: &'a mut [Record],
    pub worlds: &'a mut [DAffine3],
}

impl Run<'_> {
    /// Recomputes each of `rows` that is stale or whose parent has changed. Both `rows` and
    /// `slots` count from the start of the run.
    #[inline]
    pub(super) fn sweep(&mut self, rows: Range<usize>, slots: &[Slot]) {
        for at in rows {
            let Record { parent, computed, .. } = self.records[at];
            let parent = parent as usize;
            let has_moved = || self.row(parent).0.computed == self.settled.now;
            if computed == STALE || parent < self.start + at && has_moved() {
                self.compute(at, &slots[at], slots[at].node.transform);
            }
        }
    }

    /// Reads a little of each cache line that computing `rows` will need. In so short a loop the
    /// processor waits for many lines at once, where amid the arithmetic it would wait for each.
    #[inline]
    pub(super) fn fetch(&self, rows: impl Iterator<Item = usize>, slots: &[Slot]) {
        let sample = |at: usize| {
            let (slot, world) = (&slots[at], &self.worlds[at]);
            let above = self.row((self.records[at].parent as usize).min(self.start + at)).1;
            let ends = |it: &DAffine3| it.x_axis.x.to_bits() ^ it.translation.z.to_bits();
            u64::from(slot.pose.is_some() ^ slot.node.joint.is_some()) ^ ends(world) ^ ends(above)
        };
        black_box(rows.fold(0, |all, at| all ^ sample(at)));
    }

    /// `own` is the slot's transform. Reading one back that has just been stored would wait for
    /// the store to reach memory, and so would a matrix that came by either of two ways.
    #[inline(always)]
    pub(super) fn compute(&mut self, at: usize, slot: &Slot, own: Transform) {
        let Record { parent, is_driven, .. } = self.records[at];
        let is_plain = !is_driven && slot.pose.is_none() && slot.node.joint.is_none();
        if is_plain && (parent as usize) < self.start + at {
            self.worlds[at] = *self.row(parent as usize).1 * own.matrix();
            self.records[at].computed = self.settled.now;
        } else {
            self.compute_any(at, slot);
        }
    }

    /// A row that comes before its parent is left stale, for a walk.
    #[inline(never)]
    fn compute_any(&mut self, at: usize, slot: &Slot) {
        let (parent, row) = (self.records[at].parent as usize, self.start + at);
        if parent > row {
            self.records[at].computed = STALE;
            return;
        }
        let local = self.records[at].local(slot, self.settled.drives);
        self.worlds[at] = if parent == row { local } else { *self.row(parent).1 * local };
        self.records[at].computed = self.settled.now;
    }

    #[inline]
    fn row(&self, row: usize) -> (&Record, &DAffine3) {
        match row.checked_sub(self.start) {
            Some(at) => (&self.records[at], &self.worlds[at]),
            None => (&self.settled.records[row], &self.settled.worlds[row]),
        }
    }
}
