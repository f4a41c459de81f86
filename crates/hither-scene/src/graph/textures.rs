//! Which nodes use each texture, and the handles by which textures are edited.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::node::StoredNode;
use crate::registry::Registry;
use crate::{NodeId, SceneError, Texture, TextureId};

/// A texture's identity. Each handle or node that is listed under an address keeps that texture alive.
type Address = usize;

fn address(texture: &Arc<Texture>) -> Address {
    Arc::as_ptr(texture).addr()
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Textures {
    pub by_id: Registry<TextureId, Arc<Texture>>,
    ids: BTreeMap<Address, TextureId>,
    /// Those that use it through a named style are listed by that style.
    users: BTreeMap<Address, BTreeSet<NodeId>>,
}

impl Textures {
    pub(crate) fn get(&self, id: TextureId) -> Result<&Arc<Texture>, SceneError> {
        self.by_id.get(id).ok_or(SceneError::StaleTexture)
    }

    pub(crate) fn find(&self, texture: &Arc<Texture>) -> Option<TextureId> {
        self.ids.get(&address(texture)).copied()
    }

    pub(crate) fn users(&self, texture: &Arc<Texture>) -> Vec<NodeId> {
        self.users.get(&address(texture)).into_iter().flatten().copied().collect()
    }

    /// It must have no handle yet.
    pub(crate) fn insert(&mut self, texture: Arc<Texture>) -> TextureId {
        *self.ids.entry(address(&texture)).or_insert(self.by_id.insert(texture))
    }

    pub(crate) fn replace(&mut self, id: TextureId, texture: Arc<Texture>) {
        self.ids.remove(&address(&self.by_id[id]));
        self.ids.insert(address(&texture), id);
        self.by_id[id] = texture;
    }

    pub(crate) fn remove(&mut self, id: TextureId) -> Result<(), SceneError> {
        let texture = self.by_id.remove(id).ok_or(SceneError::StaleTexture)?;
        self.ids.remove(&address(&texture));
        Ok(())
    }

    pub(super) fn register(&mut self, id: NodeId, node: &StoredNode) {
        node.textures()
            .for_each(|texture| _ = self.users.entry(address(texture)).or_default().insert(id));
    }

    pub(super) fn unregister(&mut self, id: NodeId, node: &StoredNode) {
        for texture in node.textures() {
            if let Entry::Occupied(mut users) = self.users.entry(address(texture)) {
                users.get_mut().remove(&id);
                if users.get().is_empty() {
                    users.remove();
                }
            }
        }
    }
}
