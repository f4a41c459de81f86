//! Nodes, and the links that make trees of them. No walk here needs a stack.

use std::iter::successors;
use std::ops::{Index, IndexMut};

use hither_geom::Transform;

use super::locals::Locals;
use super::slot::{Slot, SolvedPose};
use crate::column::Column;
use crate::node::StoredNode;
use crate::registry::Registry;
use crate::{NodeId, NodeRef, SceneError};

/// A node's place in its tree.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Links {
    pub parent: Option<NodeId>,
    pub first_child: Option<NodeId>,
    pub next: Option<NodeId>,
    last_child: Option<NodeId>,
    previous: Option<NodeId>,
    /// The root of its tree: the scene's, or a definition's.
    pub tree: NodeId,
    pub depth: u32,
    /// Whether it is the root of a definition, or a copy of one, and so shares the path of the
    /// node that it stands under.
    pub is_body: bool,
}

/// A structure of arrays. Passes over many nodes are limited by memory bandwidth, so data that is
/// used together has its own column.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trees {
    pub handles: Registry<NodeId, ()>,
    pub links: Column<Links>,
    /// From each node's frame to its parent's, at rest.
    pub transforms: Locals,
    /// That of a removed node is empty.
    pub slots: Column<Slot>,
}

impl Trees {
    #[inline]
    pub(crate) fn check(&self, id: NodeId) -> Result<NodeId, SceneError> {
        if self.contains(id) { Ok(id) } else { Err(SceneError::StaleNode) }
    }

    #[inline]
    pub(crate) fn contains(&self, id: NodeId) -> bool {
        self.handles.contains(id)
    }

    #[inline]
    pub(crate) fn get(&self, id: NodeId) -> Result<&Slot, SceneError> {
        Ok(&self.slots[self.check(id)?])
    }

    #[inline]
    pub(crate) fn links_of(&self, id: NodeId) -> Result<&Links, SceneError> {
        Ok(&self.links[self.check(id)?])
    }

    #[inline]
    pub(crate) fn node(&self, id: NodeId) -> NodeRef<'_> {
        NodeRef { stored: &self[id].node, at_rest: self.transforms.get(id) }
    }

    /// From a node's frame to its parent's, in the present pose.
    pub(crate) fn local(&self, id: NodeId, drive: SolvedPose) -> Transform {
        self[id].local(self.transforms.get(id), drive)
    }

    /// The same, before any joint or constraint.
    pub(crate) fn base(&self, id: NodeId) -> Transform {
        self[id].base(self.transforms.get(id))
    }

    pub(crate) fn len(&self) -> usize {
        self.handles.len()
    }

    /// Stores a node as a tree of its own.
    pub(crate) fn add_root(&mut self, node: StoredNode, transform: Transform) -> NodeId {
        let id = self.handles.insert(());
        self.links.insert(id, Links { tree: id, ..Links::default() });
        self.transforms.insert(id, transform);
        self.slots.insert(id, Slot { node, ..Slot::default() });
        id
    }

    /// Stores an empty node as the root of a scene or definition.
    pub(crate) fn add_body(&mut self) -> NodeId {
        let id = self.add_root(StoredNode::default(), Transform::IDENTITY);
        self.links[id].is_body = true;
        id
    }

    /// Hangs the unlinked subtree at `id` under `parent`, before the sibling `next` or else last.
    pub(crate) fn link(&mut self, id: NodeId, parent: NodeId, next: Option<NodeId>) {
        let previous = next.map_or(self.links[parent].last_child, |next| self.links[next].previous);
        self.links[id].parent = Some(parent);
        self.join(parent, previous, Some(id));
        self.join(parent, Some(id), next);

        let mut cursor = Some(id);
        while let Some(below) = cursor {
            let Links { tree, depth, .. } = self.links[self.links[below].parent.unwrap_or(parent)];
            (self.links[below].tree, self.links[below].depth) = (tree, depth + 1);
            cursor = self.after(below, id);
        }
    }

    /// Takes the subtree at `id` out of its parent's children.
    pub(crate) fn unlink(&mut self, id: NodeId) {
        let links = &mut self.links[id];
        let (previous, next) = (links.previous.take(), links.next.take());
        if let Some(parent) = links.parent.take() {
            self.join(parent, previous, next);
        }
    }

    /// Makes neighbours of two children of `parent`. `None` stands for an end of the list.
    fn join(&mut self, parent: NodeId, left: Option<NodeId>, right: Option<NodeId>) {
        match left {
            Some(left) => self.links[left].next = right,
            None => self.links[parent].first_child = right,
        }
        match right {
            Some(right) => self.links[right].previous = left,
            None => self.links[parent].last_child = left,
        }
    }

    /// Forgets one node. Nothing that stays may link to it.
    pub(crate) fn discard(&mut self, id: NodeId) {
        self[id] = Slot::default();
        self.handles.remove(id);
    }

    #[inline]
    pub(crate) fn children(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        successors(self.links[id].first_child, |&child| self.links[child].next)
    }

    /// The children that a choice is made among. A body stands for what the node itself draws.
    pub(crate) fn alternatives(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        self.children(id).filter(|&child| !self.links[child].is_body)
    }

    /// `id` and then its ancestors.
    pub(crate) fn ancestors(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        successors(Some(id), |&below| self.links[below].parent)
    }

    /// `top` and everything below it, parents before children.
    #[inline]
    pub(crate) fn subtree(&self, top: NodeId) -> impl Iterator<Item = NodeId> {
        successors(Some(top), move |&id| self.after(id, top))
    }

    /// The node that follows `id` in [`Trees::subtree`].
    #[inline]
    fn after(&self, mut id: NodeId, top: NodeId) -> Option<NodeId> {
        if let Some(child) = self.links[id].first_child {
            return Some(child);
        }
        while id != top {
            match self.links[id].next {
                Some(sibling) => return Some(sibling),
                None => id = self.links[id].parent?,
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
