//! Nodes, and the links that make trees of them. Linking and unlinking take constant time, and no
//! walk here needs a stack.

use std::iter::successors;
use std::ops::{Index, IndexMut};

use slotmap::SlotMap;

use super::Slot;
use crate::column::Column;
use crate::{Node, NodeId, SceneError};

#[derive(Clone, Debug, Default)]
pub(crate) struct Trees {
    /// Apart from the slots, so that checking a handle fetches no node.
    handles: SlotMap<NodeId, ()>,
    slots: Column<Slot>,
}

impl Trees {
    #[inline]
    pub(crate) fn get(&self, id: NodeId) -> Result<&Slot, SceneError> {
        if self.contains(id) { Ok(&self.slots[id]) } else { Err(SceneError::StaleNode) }
    }

    #[inline]
    pub(crate) fn contains(&self, id: NodeId) -> bool {
        self.handles.contains_key(id)
    }

    pub(crate) fn len(&self) -> usize {
        self.handles.len()
    }

    /// In no particular order.
    pub(crate) fn slots(&self) -> impl Iterator<Item = &Slot> {
        self.handles.keys().map(|id| &self.slots[id])
    }

    /// By row. That of a removed node holds an empty slot.
    pub(crate) fn rows(&self) -> &[Slot] {
        self.slots.rows()
    }

    pub(crate) fn rows_mut(&mut self) -> &mut [Slot] {
        self.slots.rows_mut()
    }

    /// Stores `node` as a tree of its own.
    pub(crate) fn plant(&mut self, node: Node) -> NodeId {
        let id = self.handles.insert(());
        self.slots.insert(id, Slot { node, tree: id, ..Slot::default() });
        id
    }

    /// Hangs the unlinked subtree at `id` under `parent`, before the sibling `next` or else last.
    pub(crate) fn link(&mut self, id: NodeId, parent: NodeId, next: Option<NodeId>) {
        let previous = next.map_or(self[parent].last_child, |next| self[next].previous);
        self[id].parent = Some(parent);
        self.join(parent, previous, Some(id));
        self.join(parent, Some(id), next);

        let mut cursor = Some(id);
        while let Some(below) = cursor {
            let above = &self[self[below].parent.unwrap_or(parent)];
            (self[below].tree, self[below].depth) = (above.tree, above.depth + 1);
            cursor = self.after(below, id);
        }
    }

    /// Takes the subtree at `id` out of its parent's children.
    pub(crate) fn unlink(&mut self, id: NodeId) {
        let slot = &mut self[id];
        let (previous, next) = (slot.previous.take(), slot.next.take());
        if let Some(parent) = slot.parent.take() {
            self.join(parent, previous, next);
        }
    }

    /// Makes neighbours of two children of `parent`. `None` stands for an end of the list.
    fn join(&mut self, parent: NodeId, left: Option<NodeId>, right: Option<NodeId>) {
        match left {
            Some(left) => self[left].next = right,
            None => self[parent].first_child = right,
        }
        match right {
            Some(right) => self[right].previous = left,
            None => self[parent].last_child = left,
        }
    }

    /// Forgets one node. Nothing that stays may link to it.
    pub(crate) fn discard(&mut self, id: NodeId) {
        self[id] = Slot::default();
        self.handles.remove(id);
    }

    #[inline]
    pub(crate) fn children(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        successors(self[id].first_child, |&child| self[child].next)
    }

    /// The children that a choice is made among. A body stands for what the node itself draws.
    pub(crate) fn alternatives(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        self.children(id).filter(|&child| !self[child].is_body)
    }

    /// `id` and then its ancestors.
    pub(crate) fn lineage(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        successors(Some(id), |&below| self[below].parent)
    }

    /// `top` and everything below it, parents before children.
    #[inline]
    pub(crate) fn subtree(&self, top: NodeId) -> impl Iterator<Item = NodeId> {
        successors(Some(top), move |&id| self.after(id, top))
    }

    /// The node that follows `id` in [`Trees::subtree`].
    #[inline]
    fn after(&self, mut id: NodeId, top: NodeId) -> Option<NodeId> {
        if let Some(child) = self[id].first_child {
            return Some(child);
        }
        while id != top {
            match self[id].next {
                Some(sibling) => return Some(sibling),
                None => id = self[id].parent?,
            }
        }
        None
    }
}

impl Index<NodeId> for Trees {
    type Output = Slot;
    #[inline]
    fn index(&self, id: NodeId) -> &Slot {
        debug_assert!(self.contains(id));
        &self.slots[id]
    }
}

impl IndexMut<NodeId> for Trees {
    #[inline]
    fn index_mut(&mut self, id: NodeId) -> &mut Slot {
        debug_assert!(self.contains(id));
        &mut self.slots[id]
    }
}
