//! Applying a viewport's attributes and overrides during a walk.
//!
//! They change what the root sets, and nothing else. Transforms, bounds and occurrence indices do
//! not depend on attributes, and a subtree's census does not depend on what is above it. So every
//! cache holds as it is, except for the root's own census.

use std::sync::Arc;

use hither_mesh::Section;

use crate::look::{AttributeRefs, Inheritance, NodeAttributes};
use crate::{Attributes, Census, Observer, Scene, SceneError, Viewport};

/// Names the viewport whose attributes an [`Observer`] applies, by its index in the scene's
/// settings. A walk lends out attributes for as long as the scene is borrowed, so it must borrow them
/// from the scene, and not from the observer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Restyling(usize);

impl Restyling {
    /// For one of the scene's viewports, or a clone of one. `None` if it sets no attribute.
    ///
    /// It refuses what [`Scene::edit`] would refuse on the root.
    pub fn of(viewport: &Viewport, scene: &Scene) -> Result<Option<Self>, SceneError> {
        if !viewport.is_restyled() {
            return Ok(None);
        }
        let Viewport { attributes, overrides, .. } = viewport;
        overrides.validate()?;
        attributes.validate()?;
        for style in [attributes.style, overrides.style].into_iter().flatten() {
            scene.style(style)?;
        }
        let is_same = |it: &Viewport| it.attributes == *attributes && it.overrides == *overrides;
        Ok(scene.settings.viewports.iter().position(is_same).map(Self))
    }
}

/// What the root sets, with a viewport's attributes laid over its own.
pub(super) struct RestyledRoot<'a> {
    own: NodeAttributes<'a, AttributeRefs<'a>>,
    pub census: Census,
}

impl<'a> RestyledRoot<'a> {
    /// `None` unless the observer restyles the scene.
    #[inline]
    pub(super) fn of(scene: &'a Scene, observer: &Observer) -> Result<Option<Self>, SceneError> {
        let viewport = observer.restyling.and_then(|it| scene.settings.viewports.get(it.0));
        viewport.map(|viewport| Self::new(scene, viewport)).transpose()
    }

    fn new(scene: &'a Scene, viewport: &'a Viewport) -> Result<Self, SceneError> {
        // A viewport's named style replaces the root's, and fills only the gaps that both leave.
        let merged = |top: &'a Attributes, below: Option<&'a Attributes>| {
            let style = top.style.or(below.and_then(|it| it.style));
            let style = style.map(|id| scene.whole_style(id)).transpose()?;
            let fallbacks = below.into_iter().chain(style);
            Ok::<_, SceneError>(
                fallbacks.fold(AttributeRefs::of(top), |set, it| set.or(&it.into())),
            )
        };
        let root = &scene.graph.trees[scene.root()];
        let own = NodeAttributes {
            attributes: merged(&viewport.attributes, Some(root.node.attributes()))?,
            overrides: Some(merged(&viewport.overrides, root.node.overrides())?),
            posed: root.posed_look(),
            is_protected: root.node.is_protected(),
        };
        Ok(Self { own, census: scene.census(scene.root())?.restyled(root, own) })
    }

    /// What it hands down to its children, or to one of its own mesh parts.
    pub(super) fn inheritance(&self, part: Option<&'a Attributes>) -> Inheritance<'a> {
        Inheritance::default().extended(self.own, part)
    }

    /// The sections among its attributes and overrides.
    pub(super) fn sections(&self) -> impl Iterator<Item = &'a Arc<Section>> {
        self.own.attributes.section.into_iter().chain(self.own.overrides.and_then(|it| it.section))
    }
}

impl Scene {
    /// The [census](Scene::census) of the root, as a walk by `observer` reports it.
    #[doc(hidden)]
    pub fn census_as(&self, observer: Observer) -> Result<Census, SceneError> {
        let restyled = RestyledRoot::of(self, &observer)?;
        restyled.map_or_else(|| self.census(self.root()), |root| Ok(root.census))
    }
}
