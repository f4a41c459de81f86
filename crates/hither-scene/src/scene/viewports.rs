//! What viewports make of a scene.

use std::borrow::Cow;

use glam::DVec3;
use hither_geom::DrawingScale;

use crate::{Anchor, Scene, SceneError, Settings, Viewport};

impl Viewport {
    /// The scale that it holds a parallel camera to: its own, or else the scene's unless its focus
    /// has a radius.
    pub fn true_scale(&self, settings: &Settings) -> Option<DrawingScale> {
        let is_zoomed = self.focus.as_ref().is_some_and(|focus| focus.radius.is_some());
        self.scale.or(settings.scale.filter(|_| !is_zoomed))
    }

    /// The scene as this viewport has it. If it sets any attribute, that is a clone.
    ///
    /// Drawing and picking get the same result without a clone, from a
    /// [restyled observer](crate::Observer::restyled).
    #[doc(hidden)]
    pub fn restyle<'a>(&self, scene: &'a Scene) -> Result<Cow<'a, Scene>, SceneError> {
        let (mut scene, root) = (Cow::Borrowed(scene), scene.root());
        if self.is_restyled() {
            scene.to_mut().edit(root, |root| {
                root.attributes = self.attributes.clone().or(&root.attributes);
                let overrides = root.overrides.get_or_insert_default();
                *overrides = self.overrides.clone().or(overrides);
            })?;
        }
        Ok(scene)
    }
}

impl Anchor {
    /// Where it is in the world, in the present pose.
    pub fn locate(&self, scene: &Scene) -> Result<DVec3, SceneError> {
        let node = self.node.clone().unwrap_or_else(|| scene.root().into());
        let (world_from_local, bounds) = (scene.world_transform(&node)?, scene.bounds(node)?);
        Ok(match self.point {
            None if !bounds.is_empty() => bounds.center(),
            point => world_from_local.transform_point3(point.unwrap_or_default()),
        })
    }
}
