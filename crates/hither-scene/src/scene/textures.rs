//! Editing textures, for every material that has them.

use std::collections::HashMap;
use std::sync::Arc;

use crate::{Attributes, Limit, Material, Scene, SceneError, Texture, TextureId};

impl Scene {
    /// Gives a texture a handle to edit it by; one that is never edited needs none. It may be one
    /// that materials have already, such as a loaded model's. If it has a handle, that is returned.
    pub fn add_texture(
        &mut self,
        texture: impl Into<Arc<Texture>>,
    ) -> Result<TextureId, SceneError> {
        let texture = texture.into();
        if let Some(known) = self.find_texture(&texture) {
            return Ok(known);
        }
        self.check_texture(&texture)?;
        let id = self.graph.textures.insert(texture);
        self.subscribers.notify(|changes| changes.textures.add(id));
        Ok(id)
    }

    /// A texture as it is now, for a [`TextureMap`](crate::TextureMap) to share.
    pub fn texture(&self, id: TextureId) -> Result<&Arc<Texture>, SceneError> {
        self.graph.textures.get(id)
    }

    /// The handle of this very texture, if it has one.
    pub fn find_texture(&self, texture: &Arc<Texture>) -> Option<TextureId> {
        self.graph.textures.find(texture)
    }

    /// Changes a texture, for every node and named style that has it. If the result is over the
    /// limit, it stays as it was.
    ///
    /// The result is a new allocation, so whatever knows a texture by its address notices. Clones of
    /// the scene, and materials that are not in it, keep the old one.
    pub fn edit_texture<R>(
        &mut self,
        id: TextureId,
        change: impl FnOnce(&mut Texture) -> R,
    ) -> Result<R, SceneError> {
        let old = Arc::clone(self.texture(id)?);
        let mut new = Texture::clone(&old);
        let result = change(&mut new);
        self.check_texture(&new)?;

        let mut swap = TextureSwap { old, new: Arc::new(new), materials: HashMap::new() };
        for user in self.graph.textures.users(&swap.old) {
            self.graph.unregister(user);
            let mut node = self.graph.trees.node(user).to_node();
            node.edit_attribute_sets(|set| swap.apply(set));
            self.graph.trees[user].node = node.into();
            self.graph.register(user);
        }
        let has_it = |&style: &_| self.style(style).is_ok_and(|set| swap.concerns(set));
        for style in self.styles().map(|(_, style)| style).filter(has_it).collect::<Vec<_>>() {
            self.edit_style(style, |set| swap.apply(set))?;
        }
        self.graph.textures.replace(id, swap.new);
        self.subscribers.notify(|changes| changes.textures.edit(id));
        Ok(result)
    }

    /// Gives up a texture's handle. The materials that have the texture keep it.
    pub fn remove_texture(&mut self, id: TextureId) -> Result<(), SceneError> {
        self.graph.textures.remove(id)?;
        self.subscribers.notify(|changes| changes.textures.remove(id));
        Ok(())
    }

    fn check_texture(&self, texture: &Texture) -> Result<(), SceneError> {
        let side = texture.size().width.max(texture.size().height);
        Ok(self.settings.limits.check(Limit::PictureSide, side.into())?)
    }
}

/// Puts one texture in place of another, keeping shared materials shared.
struct TextureSwap {
    old: Arc<Texture>,
    new: Arc<Texture>,
    /// The new materials, by the address of the one that each replaces. The old ones were all
    /// allocated before any new one, so no address is ambiguous.
    materials: HashMap<*const Material, Arc<Material>>,
}

impl TextureSwap {
    fn concerns(&self, set: &Attributes) -> bool {
        set.textures().any(|texture| Arc::ptr_eq(texture, &self.old))
    }

    fn apply(&mut self, set: &mut Attributes) {
        let is_concerned = self.concerns(set);
        let Some(material) = set.material.as_mut().filter(|_| is_concerned) else { return };
        let swapped = self.materials.entry(Arc::as_ptr(material)).or_insert_with(|| {
            let mut swapped = Material::clone(material);
            let maps = swapped.maps.slots_mut().into_iter().flatten();
            for map in maps.filter(|map| Arc::ptr_eq(&map.texture, &self.old)) {
                map.texture = Arc::clone(&self.new);
            }
            Arc::new(swapped)
        });
        *material = Arc::clone(swapped);
    }
}
