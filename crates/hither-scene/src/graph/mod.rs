//! What a scene stores: trees of nodes, and the meshes and definitions that they share.
//!
//! This layer keeps the structure sound. It knows nothing of the caches derived from it.

mod library;
mod linkage;
mod locals;
mod slot;
mod styles;
mod textures;
mod tree;

use std::collections::BTreeSet;
use std::iter::successors;

use hither_geom::InvalidValue;
use hither_mesh::Mesh;

pub use library::MeshSource;
pub(crate) use library::{Definitions, StoredMesh};
pub(crate) use linkage::{Drives, Linkage};
pub(crate) use locals::{Rows, RowsMut};
pub(crate) use slot::{Slot, SolvedPose};
use styles::Styles;
use textures::Textures;
pub(crate) use tree::{Links, Trees};

use crate::node::StoredNode;
use crate::registry::Registry;
use crate::{MeshId, NodeId, SceneError};

#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    pub trees: Trees,
    pub meshes: Registry<MeshId, StoredMesh>,
    pub definitions: Definitions,
    pub styles: Styles,
    pub textures: Textures,
    /// The nodes that aim, reach, or have a joint that follows another.
    pub constrained: BTreeSet<NodeId>,
    /// The nodes that may deform their meshes.
    pub deformed: BTreeSet<NodeId>,
}

impl Graph {
    #[inline]
    pub(crate) fn mesh(&self, id: MeshId) -> &Mesh {
        &self.meshes[id].mesh
    }

    /// The most morph targets that any of a node's meshes has.
    pub(crate) fn morph_count(&self, node: &StoredNode) -> usize {
        node.meshes().map(|(mesh, _)| self.mesh(mesh).morphs().len()).max().unwrap_or(0)
    }

    /// Checks that a chain may run from `from` down to `tip`.
    pub(crate) fn check_span(&self, tip: NodeId, from: Option<NodeId>) -> Result<(), InvalidValue> {
        let is_above = from.is_none_or(|from| self.trees.ancestors(tip).any(|above| above == from));
        InvalidValue::require(is_above, "from", "must be the tip of the chain, or a node above it")
    }

    /// Checks that the joint of `id` may follow that of `leader`.
    pub(crate) fn check_leader(&self, id: NodeId, leader: NodeId) -> Result<(), InvalidValue> {
        let train = successors(Some(leader), |&id| self.trees.get(id).ok()?.node.leader());
        let is_open = train.take(self.trees.len() + 1).all(|ahead| ahead != id);
        InvalidValue::require(is_open, "follows", "leads back to this joint")
    }

    /// Checks that the meshes and styles that `node` uses are stored.
    pub(crate) fn check_handles(&self, node: &StoredNode) -> Result<(), SceneError> {
        if !node.meshes().all(|(mesh, _)| self.meshes.contains(mesh)) {
            return Err(SceneError::StaleMesh);
        }
        node.styles().try_for_each(|style| self.styles.get(style).map(drop))
    }

    /// Checks that `node` may stand in the tree whose root is `tree`.
    pub(crate) fn admit(&mut self, node: &StoredNode, tree: NodeId) -> Result<(), SceneError> {
        self.check_handles(node)?;
        if let Some(bones) = node.deformation().map(|it| it.skin.len()).filter(|&it| it > 0) {
            let needed = node.meshes().map(|(id, _)| self.mesh(id).bone_count()).max().unwrap_or(0);
            let problem = format_args!("has {bones} bones, but the mesh is pulled by {needed}");
            InvalidValue::require(bones >= needed, "skin", problem)?;
        }
        node.definition()
            .map_or(Ok(()), |used| self.definitions.rank_above(tree, used, &self.trees))
    }

    /// Checks that the stored subtree at `top` may stand in the tree whose root is `tree`.
    pub(crate) fn admit_subtree(&mut self, top: NodeId, tree: NodeId) -> Result<(), SceneError> {
        let mut used = self.trees.subtree(top).filter_map(|id| self.trees[id].node.definition());
        used.try_for_each(|used| self.definitions.rank_above(tree, used, &self.trees))
    }

    /// Unlinks and forgets the subtree at `top`.
    pub(crate) fn remove_subtree(&mut self, top: NodeId) {
        self.trees.unlink(top);
        for id in self.trees.subtree(top).collect::<Vec<_>>() {
            self.unregister(id);
            self.trees.discard(id);
        }
    }

    /// Records a stored node as a user of what it shares, and as constrained or deformed.
    pub(crate) fn register(&mut self, id: NodeId) {
        let node = &self.trees[id].node;
        for (mesh, _) in node.meshes() {
            self.meshes[mesh].users.insert(id);
        }
        if let Some(definition) = node.definition() {
            self.definitions.register(id, definition);
        }
        self.constrained.extend(node.is_constrained().then_some(id));
        // A track may give a weight to a node that has no deformation of its own.
        let may_bend = node.deformation().is_some() || self.morph_count(node) > 0;
        self.deformed.extend(may_bend.then_some(id));
        self.styles.register(id, node);
        self.textures.register(id, node);
        self.resolve_styles(id);
    }

    /// Resolves a stored node's named styles again.
    pub(crate) fn resolve_styles(&mut self, id: NodeId) {
        self.trees[id].resolved = self.styles.resolve(&self.trees[id].node);
    }

    /// Undoes [`Graph::register`].
    pub(crate) fn unregister(&mut self, id: NodeId) {
        let node = &self.trees[id].node;
        for (mesh, _) in node.meshes() {
            self.meshes[mesh].users.remove(&id);
        }
        if let Some(definition) = node.definition() {
            self.definitions.unregister(id, definition);
        }
        self.styles.unregister(id, node);
        self.textures.unregister(id, node);
        self.constrained.remove(&id);
        self.deformed.remove(&id);
    }
}
