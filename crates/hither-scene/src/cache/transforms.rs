//! Each node's transform into the frame of its tree.

use glam::DAffine3;
use slotmap::SecondaryMap;

use crate::NodeId;
use crate::graph::Trees;

#[derive(Clone, Debug, Default)]
pub(crate) struct Transforms {
    tree_from_local: SecondaryMap<NodeId, DAffine3>,
    /// Whether a node's subtree awaits recomputing. Such a node is in `tops`, or under one that is.
    stale: SecondaryMap<NodeId, bool>,
    tops: Vec<NodeId>,
}

impl Transforms {
    /// Into the world, or into the frame of the definition that the node is in.
    #[inline]
    pub(crate) fn get(&self, id: NodeId) -> &DAffine3 {
        &self.tree_from_local[id]
    }

    pub(super) fn attached(&mut self, id: NodeId, parent: Option<NodeId>) {
        self.tree_from_local.insert(id, DAffine3::IDENTITY);
        self.stale.insert(id, false);
        self.moved(id, parent);
    }

    #[inline]
    pub(super) fn moved(&mut self, id: NodeId, parent: Option<NodeId>) {
        let was_stale = std::mem::replace(&mut self.stale[id], true);
        if !was_stale && !parent.is_some_and(|parent| self.stale[parent]) {
            self.tops.push(id);
        }
    }

    pub(super) fn refresh(&mut self, trees: &Trees) {
        let _span = tracing::debug_span!("update_transforms", tops = self.tops.len()).entered();
        self.tops.retain(|&id| trees.contains(id));
        // Shallow first: a subtree within another is then found fresh, and is not done twice.
        self.tops.sort_unstable_by_key(|&id| trees[id].depth);
        for top in self.tops.drain(..) {
            if !self.stale[top] {
                continue;
            }
            for id in trees.subtree(top) {
                let slot = &trees[id];
                let local = slot.local().matrix();
                self.tree_from_local[id] =
                    slot.parent.map_or(local, |parent| self.tree_from_local[parent] * local);
                self.stale[id] = false;
            }
        }
    }
}
