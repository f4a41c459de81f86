//! Named styles.

use crate::changes::Aspect;
use crate::{Attributes, Scene, SceneError, StyleId};

impl Scene {
    /// Stores attributes under a name. Nodes, parts and overrides use them through
    /// [`Attributes::style`], and so does a style that extends this one.
    ///
    /// ```
    /// # use hither_scene::{Attributes, Color, Node, Scene};
    /// # let mut scene = Scene::new();
    /// let glass = scene.add_style("glass", Attributes::default().with_opacity(0.3))?;
    /// let bottle = Attributes::default().with_style(glass).with_color(Color::hex(0x2e8b57));
    /// let bottle = scene.add_style("bottle", bottle)?;
    /// scene.insert(scene.root(), Node::group().in_style(bottle))?;
    /// scene.edit_style(glass, |glass| glass.opacity = Some(0.5))?;
    /// # Ok::<(), hither_scene::SceneError>(())
    /// ```
    pub fn add_style(
        &mut self,
        name: impl Into<String>,
        attributes: Attributes,
    ) -> Result<StyleId, SceneError> {
        attributes.validate()?;
        self.graph.styles.insert(name.into(), attributes)
    }

    /// What a style itself sets.
    pub fn style(&self, id: StyleId) -> Result<&Attributes, SceneError> {
        Ok(&self.graph.styles.get(id)?.own)
    }

    /// What a style sets, itself or through those that it extends.
    pub fn whole_style(&self, id: StyleId) -> Result<&Attributes, SceneError> {
        Ok(&self.graph.styles.get(id)?.whole)
    }

    /// A style's name.
    pub fn style_name(&self, id: StyleId) -> Result<&str, SceneError> {
        Ok(&self.graph.styles.get(id)?.name)
    }

    /// The style with the given name.
    pub fn find_style(&self, name: &str) -> Result<StyleId, SceneError> {
        let found = self.graph.styles.by_name().get(name).copied();
        found.ok_or_else(|| SceneError::unknown("style", name, self.styles().map(|(name, _)| name)))
    }

    /// Every style and its name, in order of name.
    pub fn styles(&self) -> impl Iterator<Item = (&str, StyleId)> {
        self.graph.styles.by_name().iter().map(|(name, &id)| (name.as_str(), id))
    }

    /// Changes a style, for every node that uses it or a style that extends it. If the result is
    /// not valid, or would extend itself, the style stays as it was.
    pub fn edit_style(
        &mut self,
        id: StyleId,
        change: impl FnOnce(&mut Attributes),
    ) -> Result<(), SceneError> {
        let mut attributes = self.style(id)?.clone();
        change(&mut attributes);
        attributes.validate()?;
        for user in self.graph.styles.replace(id, attributes)? {
            self.graph.resolve_styles(user);
            self.caches.altered(user);
            self.subscribers.notify(|changes| changes.touch(user, Aspect::Look));
        }
        Ok(())
    }

    /// Removes a style that no node uses and no style extends.
    pub fn remove_style(&mut self, id: StyleId) -> Result<(), SceneError> {
        self.graph.styles.remove(id)
    }
}
