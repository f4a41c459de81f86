//! Each node's transform into the frame of its tree.

use glam::DAffine3;
use slotmap::{SecondaryMap, SparseSecondaryMap};

use super::constraints::Constraints;
use crate::graph::{Drive, Drives, Graph};
use crate::{NodeId, Shortfall};

/// Counts refreshes, so that another cache can tell what has changed since it last looked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Epoch(u64);

/// Marks a node whose subtree awaits recomputing. It is in `tops`, or under one that is.
const STALE: Epoch = Epoch(u64::MAX);

#[derive(Clone, Debug, Default)]
pub(crate) struct Transforms {
    tree_from_local: SecondaryMap<NodeId, DAffine3>,
    /// When each was computed.
    computed: SecondaryMap<NodeId, Epoch>,
    tops: Vec<NodeId>,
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
        self.computed[id] > since
    }

    /// The nodes that constraints have moved.
    pub(super) fn driven(&self, since: Epoch) -> impl Iterator<Item = NodeId> {
        self.driven.iter().filter(move |&(_, &when)| when > since).map(|(id, _)| id)
    }

    pub(super) fn attached(&mut self, id: NodeId, parent: Option<NodeId>) {
        self.tree_from_local.insert(id, DAffine3::IDENTITY);
        self.computed.insert(id, self.now);
        self.moved(id, parent);
    }

    #[inline]
    pub(super) fn moved(&mut self, id: NodeId, parent: Option<NodeId>) {
        let was_stale = std::mem::replace(&mut self.computed[id], STALE) == STALE;
        if !was_stale && parent.is_none_or(|parent| self.computed[parent] != STALE) {
            self.tops.push(id);
        }
    }

    pub(super) fn refresh(&mut self, graph: &Graph) {
        let _span = tracing::debug_span!("update_transforms", tops = self.tops.len()).entered();
        let trees = &graph.trees;
        self.now.0 += 1;
        self.driven.retain(|id, _| trees.contains(id));
        for id in self.constraints.refresh(graph) {
            self.driven.insert(id, self.now);
            self.moved(id, trees[id].parent);
        }

        let mut tops = std::mem::take(&mut self.tops);
        tops.retain(|&id| trees.contains(id));
        // Shallow first: a subtree within another is then found fresh, and is not done twice.
        tops.sort_unstable_by_key(|&id| trees[id].depth);
        for top in tops.drain(..) {
            if self.computed[top] != STALE {
                continue;
            }
            for id in trees.subtree(top) {
                let slot = &trees[id];
                let local = slot.local(self.drive(id)).matrix();
                self.tree_from_local[id] =
                    slot.parent.map_or(local, |parent| self.tree_from_local[parent] * local);
                self.computed[id] = self.now;
            }
        }
        self.tops = tops;
    }
}
