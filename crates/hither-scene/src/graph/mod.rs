//! What a scene stores: trees of nodes, and the meshes and definitions that they share.
//!
//! This layer keeps the structure sound. It knows nothing of the caches derived from it.

mod library;
mod tree;

use std::collections::BTreeSet;

use hither_mesh::Mesh;
use slotmap::SlotMap;

pub use library::MeshSource;
pub(crate) use library::{Definitions, StoredMesh};
pub(crate) use tree::{Slot, Trees};

use crate::{MeshId, Node, NodeId, SceneError};

#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    pub trees: Trees,
    pub meshes: SlotMap<MeshId, StoredMesh>,
    pub definitions: Definitions,
    /// The nodes whose aim may lead through an instance.
    pub aiming_inwards: BTreeSet<NodeId>,
}

impl Graph {
    #[inline]
    pub(crate) fn mesh(&self, id: MeshId) -> &Mesh {
        &self.meshes[id].mesh
    }

    /// Checks that `node` may stand in the tree whose root is `tree`.
    pub(crate) fn admit(&mut self, node: &Node, tree: NodeId) -> Result<(), SceneError> {
        if !node.meshes().all(|(mesh, _)| self.meshes.contains_key(mesh)) {
            return Err(SceneError::StaleMesh);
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
    pub(crate) fn uproot(&mut self, top: NodeId) {
        self.trees.unlink(top);
        for id in self.trees.subtree(top).collect::<Vec<_>>() {
            self.delist(id);
            self.trees.discard(id);
        }
    }

    /// Records a stored node as a user of its meshes or definition, and of the way to its aim.
    pub(crate) fn enlist(&mut self, id: NodeId) {
        let node = &self.trees[id].node;
        for (mesh, _) in node.meshes() {
            self.meshes[mesh].users.insert(id);
        }
        if let Some(definition) = node.definition() {
            self.definitions[definition].users.insert(id);
        }
        if node.aim.as_ref().is_some_and(|aim| !aim.via.is_empty()) {
            self.aiming_inwards.insert(id);
        }
    }

    /// Undoes [`Graph::enlist`].
    pub(crate) fn delist(&mut self, id: NodeId) {
        let node = &self.trees[id].node;
        for (mesh, _) in node.meshes() {
            self.meshes[mesh].users.remove(&id);
        }
        if let Some(definition) = node.definition() {
            self.definitions[definition].users.remove(&id);
        }
        self.aiming_inwards.remove(&id);
    }
}
