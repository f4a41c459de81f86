//! Each node's transform into the frame of its tree.
//!
//! A node is several hundred bytes, of which this needs few, so it keeps what it needs in columns of
//! its own. When little has moved it walks the subtrees that did. When much has, it sweeps the
//! columns from end to end, which memory serves far faster, and looks at no node.

use std::cmp::Reverse;

use glam::DAffine3;
use hither_geom::Transform;
use slotmap::SparseSecondaryMap;

use super::constraints::Constraints;
use crate::column::{Column, row};
use crate::graph::{Drive, Drives, Graph, Trees};
use crate::{NodeId, Shortfall};

/// Sweeping past this many nodes that have not moved costs about as much as walking to one that has.
const SWEPT_PER_WALKED: usize = 32;

/// Counts refreshes, so that another cache can tell what has changed since it last looked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Epoch(u64);

/// Marks a node whose subtree awaits recomputing. It is in `tops` or `leaves`, or under a top.
const STALE: Epoch = Epoch(u64::MAX);

/// What a node's entry in `parent_from_local` is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Local {
    /// The node's own transform, and nothing else.
    #[default]
    Plain,
    /// That, with a pose, a joint or a constraint.
    Compound,
    /// Out of date. The node is in `unread`.
    Unread,
}

#[derive(Clone, Copy, Debug, Default)]
struct Record {
    id: NodeId,
    /// Its parent's row. A root has its own.
    parent: u32,
    local: Local,
    /// Whether it has ever had a child.
    is_branch: bool,
    /// When its transform into the tree was computed.
    computed: Epoch,
}

/// The top of a subtree that has moved.
#[derive(Clone, Copy, Debug)]
struct Top {
    id: NodeId,
    /// Filled in just before they are sorted, since reparenting changes it.
    depth: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Transforms {
    parent_from_local: Column<DAffine3>,
    tree_from_local: Column<DAffine3>,
    records: Column<Record>,
    unread: Vec<NodeId>,
    tops: Vec<Top>,
    /// Tops that have no children, and so need no order and no walk.
    leaves: Vec<NodeId>,
    /// How many nodes have been marked stale.
    marked: usize,
    now: Epoch,
    constraints: Constraints,
    /// When constraints last moved each node that they ever have. No edit tells of those moves.
    driven: SparseSecondaryMap<NodeId, Epoch>,
}

impl Transforms {
    /// Into the world, or into the frame of the definition that the node is in.
    #[inline]
    pub(crate) fn get(&self, id: NodeId) -> &DAffine3 {
        &self.tree_from_local[id]
    }

    pub(crate) fn drives(&self) -> &Drives {
        &self.constraints.drives
    }

    #[inline]
    pub(crate) fn drive(&self, id: NodeId) -> Drive {
        let drives = self.drives();
        if drives.is_empty() { None } else { drives.get(id).copied() }.unwrap_or_default()
    }

    pub(crate) fn shortfall(&self, tip: NodeId) -> Option<Shortfall> {
        self.constraints.shortfall(tip)
    }

    pub(super) fn now(&self) -> Epoch {
        self.now
    }

    pub(super) fn has_changed(&self, id: NodeId, since: Epoch) -> bool {
        self.records[id].computed > since
    }

    /// The nodes that constraints have moved.
    pub(super) fn driven(&self, since: Epoch) -> impl Iterator<Item = NodeId> {
        self.driven.iter().filter(move |&(_, &when)| when > since).map(|(id, _)| id)
    }

    #[inline]
    pub(super) fn parent(&self, id: NodeId) -> Option<NodeId> {
        let parent = self.records[id].parent;
        (parent != row(id)).then(|| self.records.rows()[parent as usize].id)
    }

    pub(super) fn attached(&mut self, id: NodeId, parent: Option<NodeId>) {
        let earlier = self.records.rows().get(row(id) as usize).filter(|record| record.id == id);
        let is_branch = earlier.is_some_and(|record| record.is_branch);
        let parent_row = row(parent.unwrap_or(id));
        self.records.insert(id, Record { id, parent: parent_row, is_branch, ..Record::default() });
        self.parent_from_local.insert(id, DAffine3::IDENTITY);
        self.tree_from_local.insert(id, DAffine3::IDENTITY);
        if let Some(parent) = parent
            && !std::mem::replace(&mut self.records[parent].is_branch, true)
            && self.records[parent].computed == STALE
        {
            // It may have been noted as a leaf.
            self.tops.push(Top { id: parent, depth: 0 });
        }
        self.relinked();
        self.moved(id);
    }

    /// What some constraint looks at, or what it moves, may have changed.
    pub(super) fn relinked(&mut self) {
        self.constraints.outdate_order();
    }

    /// Anything that goes into the node's local transform may have changed.
    #[inline]
    pub(super) fn moved(&mut self, id: NodeId) {
        if std::mem::replace(&mut self.records[id].local, Local::Unread) != Local::Unread {
            self.unread.push(id);
        }
        self.mark(id);
    }

    /// Only the node's own transform has changed. Taking it now saves fetching the node again.
    #[inline]
    pub(super) fn placed(&mut self, id: NodeId, transform: &Transform) {
        if self.records[id].local != Local::Plain {
            return self.moved(id);
        }
        self.parent_from_local[id] = transform.matrix();
        self.mark(id);
    }

    #[inline]
    fn mark(&mut self, id: NodeId) {
        let Record { parent, is_branch, computed, .. } = self.records[id];
        let is_covered = self.records.rows()[parent as usize].computed == STALE;
        self.records[id].computed = STALE;
        self.marked += usize::from(computed != STALE);
        match is_branch {
            _ if is_covered || computed == STALE => {}
            true => self.tops.push(Top { id, depth: 0 }),
            false => self.leaves.push(id),
        }
    }

    pub(super) fn refresh(&mut self, graph: &Graph) {
        let _span = tracing::debug_span!("update_transforms", marked = self.marked).entered();
        self.now.0 += 1;
        self.drive_constrained(graph);
        self.read_locals(&graph.trees);
        let affordable = self.records.rows().len() / SWEPT_PER_WALKED;
        if std::mem::take(&mut self.marked) > affordable
            || self.walk(&graph.trees, affordable).is_none()
        {
            self.sweep();
            self.walk(&graph.trees, usize::MAX);
        }
    }

    fn drive_constrained(&mut self, graph: &Graph) {
        self.driven.retain(|id, _| graph.trees.contains(id));
        let mut constraints = std::mem::take(&mut self.constraints);
        for id in constraints.refresh(graph) {
            self.driven.insert(id, self.now);
            self.moved(id);
        }
        self.constraints = constraints;
    }

    fn read_locals(&mut self, trees: &Trees) {
        while let Some(id) = self.unread.pop() {
            let Ok(slot) = trees.get(id) else { continue };
            let drive = self.drive(id);
            self.parent_from_local[id] = slot.local(drive).matrix();
            let is_plain = slot.pose.is_none() && slot.node.joint.is_none() && drive.turn.is_none();
            self.records[id].local = if is_plain { Local::Plain } else { Local::Compound };
        }
    }

    /// Recomputes the subtrees of `tops` and then the `leaves`, or gives up with `None` after `most` nodes.
    fn walk(&mut self, trees: &Trees, mut most: usize) -> Option<()> {
        self.tops.retain_mut(|top| trees.get(top.id).map(|slot| top.depth = slot.depth).is_ok());
        // Shallow first: a subtree within another is then found fresh, and is not done twice.
        self.tops.sort_unstable_by_key(|top| Reverse(top.depth));
        while let Some(top) = self.tops.pop() {
            if self.records[top.id].computed != STALE {
                continue;
            }
            for id in trees.subtree(top.id) {
                most = most.checked_sub(1)?;
                self.compute(id);
            }
        }
        while let Some(leaf) = self.leaves.pop() {
            if self.records[leaf].computed == STALE && trees.contains(leaf) {
                self.compute(leaf);
            }
        }
        Some(())
    }

    #[inline]
    fn compute(&mut self, id: NodeId) {
        let (record, local) = (&mut self.records[id], self.parent_from_local[id]);
        let above = self.tree_from_local.rows()[record.parent as usize];
        self.tree_from_local[id] = if record.parent == row(id) { local } else { above * local };
        record.computed = self.now;
    }

    /// Recomputes, row by row, each node that is stale or whose parent has changed. That is right
    /// for all that come after their ancestors. Of the rest, which were reparented or
    /// given a used row, it leaves in `tops` those whose subtrees must still be walked.
    fn sweep(&mut self) {
        self.tops.clear();
        self.leaves.clear();
        let (records, now) = (self.records.rows_mut(), self.now);
        let (locals, results) = (self.parent_from_local.rows(), self.tree_from_local.rows_mut());
        for (row, local) in locals.iter().enumerate() {
            let Record { id, parent, computed, .. } = records[row];
            let parent = parent as usize;
            if parent > row {
                self.tops.push(Top { id, depth: 0 });
            } else if computed == STALE || records[parent].computed == now {
                results[row] = if parent == row { *local } else { results[parent] * *local };
                records[row].computed = now;
            }
        }
        self.tops.retain(|top| {
            let own = row(top.id) as usize;
            if records[records[own].parent as usize].computed == now {
                records[own].computed = STALE;
            }
            records[own].computed == STALE
        });
    }
}
