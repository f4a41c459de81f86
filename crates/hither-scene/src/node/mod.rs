//! A node's own data, without its links in the graph.

mod geometry;
mod stored;
mod view;

use std::sync::Arc;

use glam::{DQuat, DVec3};
use hither_geom::{Camera, InvalidValue, Transform, Trs};
use hither_mesh::Section;

pub use geometry::{Geometry, MeshPart};
pub(crate) use stored::StoredNode;
pub use view::NodeRef;

use crate::{
    Aim, Attributes, Billboard, Bone, ChildChoice, Color, DefId, Deformation, Ik, Joint, Layers,
    Light, Material, MeshId, StyleId,
};

/// A transform, a look, and any of geometry, a camera and a light.
///
/// This is a node apart from any scene: what [`Scene::insert`](crate::Scene::insert) takes and
/// [`Scene::edit`](crate::Scene::edit) lends. One that is in a scene is read through a [`NodeRef`].
///
/// ```
/// # use hither_scene::{Color, Node};
/// let cart = Node::group().named("cart").translated([0.0, 0.5, 0.0]).colored(Color::hex(0xff6347));
/// ```
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate), serde(default))]
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// From its frame to its parent's, at rest.
    pub transform: Transform,
    /// A motion on top of the transform.
    pub joint: Option<Joint>,
    /// Its step in a path. Names need not be unique.
    pub name: Option<String>,
    /// What it draws.
    pub geometry: Option<Geometry>,
    /// A camera that looks down its -Z.
    pub camera: Option<Camera>,
    /// The layers that its camera selects. Without any, the camera sees all.
    pub sees: Option<Layers>,
    /// A light that shines down its -Z, or from its origin.
    pub light: Option<Light>,
    /// Turns it towards another node.
    pub aim: Option<Aim>,
    /// Moves the joints above it, so that it meets another node.
    pub ik: Option<Ik>,
    /// Turns it to each camera.
    pub billboard: Option<Billboard>,
    /// Shows only one of its children: a switch, or levels of detail.
    pub choice: Option<ChildChoice>,
    /// Morphs and skins its meshes.
    pub deformation: Option<Deformation>,
    /// The look of it and its descendants, unless they set their own.
    pub attributes: Attributes,
    /// The look of it and its descendants, whatever they set. An outer override beats an inner.
    pub overrides: Option<Attributes>,
    /// Whether it and its descendants ignore the overrides of its ancestors.
    pub protect: bool,
}

impl Node {
    /// A node that only holds others.
    pub fn group() -> Self {
        Self::default()
    }

    /// A node that draws a mesh.
    pub fn mesh(mesh: MeshId) -> Self {
        Self { geometry: Some(Geometry::Mesh(mesh)), ..Self::default() }
    }

    /// A node that draws a definition.
    pub fn instance(definition: DefId) -> Self {
        Self { geometry: Some(Geometry::Instance(definition)), ..Self::default() }
    }

    /// A node that holds a camera.
    pub fn camera(camera: impl Into<Camera>) -> Self {
        Self { camera: Some(camera.into()), ..Self::default() }
    }

    /// A node that holds a light.
    pub fn light(light: Light) -> Self {
        Self { light: Some(light), ..Self::default() }
    }

    /// Sets the name.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets the whole transform.
    #[must_use]
    pub fn transformed(self, transform: impl Into<Transform>) -> Self {
        Self { transform: transform.into(), ..self }
    }

    /// Sets the translation.
    #[must_use]
    pub fn translated(self, translation: impl Into<DVec3>) -> Self {
        self.with_trs(|trs| trs.translation = translation.into())
    }

    /// Sets the rotation.
    #[must_use]
    pub fn rotated(self, rotation: DQuat) -> Self {
        self.with_trs(|trs| trs.rotation = rotation)
    }

    /// Sets the scale along each axis.
    #[must_use]
    pub fn scaled(self, scale: impl Into<DVec3>) -> Self {
        self.with_trs(|trs| trs.scale = scale.into())
    }

    /// Sets the joint.
    #[must_use]
    pub fn jointed(self, joint: Joint) -> Self {
        Self { joint: Some(joint), ..self }
    }

    /// Makes it face a node, or follow an [`Aim`].
    #[must_use]
    pub fn aimed_at(self, target: impl Into<Aim>) -> Self {
        Self { aim: Some(target.into()), ..self }
    }

    /// Makes it the tip of a chain that reaches for a target.
    #[must_use]
    pub fn reaching(self, ik: Ik) -> Self {
        Self { ik: Some(ik), ..self }
    }

    /// Makes it a [`Billboard`].
    #[must_use]
    #[doc(alias = "billboard")]
    pub fn turning(self, billboard: impl Into<Billboard>) -> Self {
        Self { billboard: Some(billboard.into()), ..self }
    }

    /// Makes it a [`Switch`](crate::Switch), or its children [`DetailLevels`](crate::DetailLevels).
    #[must_use]
    pub fn choosing(self, choice: impl Into<ChildChoice>) -> Self {
        Self { choice: Some(choice.into()), ..self }
    }

    /// Sets the layers that its camera selects.
    #[must_use]
    pub fn seeing(self, layers: impl Into<Layers>) -> Self {
        Self { sees: Some(layers.into()), ..self }
    }

    /// Sets the weights of its meshes' morph targets.
    #[must_use]
    #[doc(alias = "blend shape")]
    pub fn morphed(mut self, weights: impl Into<Vec<f64>>) -> Self {
        self.deformation.get_or_insert_default().weights = weights.into();
        self
    }

    /// Sets the bones that its meshes follow.
    #[must_use]
    pub fn skinned(mut self, skin: impl Into<Vec<Bone>>) -> Self {
        self.deformation.get_or_insert_default().skin = skin.into();
        self
    }

    /// Sets the colour attribute.
    #[must_use]
    #[doc(alias("albedo", "base color", "diffuse"))]
    pub fn colored(mut self, color: Color) -> Self {
        self.attributes.color = Some(color);
        self
    }

    /// Sets the material attribute.
    #[must_use]
    pub fn made_of(mut self, material: impl Into<Arc<Material>>) -> Self {
        self.attributes.material = Some(material.into());
        self
    }

    /// Sets the section attribute.
    #[must_use]
    pub fn sectioned(mut self, section: impl Into<Arc<Section>>) -> Self {
        self.attributes.section = Some(section.into());
        self
    }

    /// Sets the layers attribute.
    #[must_use]
    pub fn on_layers(mut self, layers: impl Into<Layers>) -> Self {
        self.attributes.layers = Some(layers.into());
        self
    }

    /// Sets the named style.
    #[must_use]
    pub fn in_style(mut self, style: StyleId) -> Self {
        self.attributes.style = Some(style);
        self
    }

    /// Sets those attributes that `attributes` sets, and keeps the rest.
    #[must_use]
    pub fn with_attributes(self, attributes: Attributes) -> Self {
        Self { attributes: attributes.or(&self.attributes), ..self }
    }

    /// Sets the overrides.
    #[must_use]
    pub fn overriding(self, overrides: Attributes) -> Self {
        Self { overrides: Some(overrides), ..self }
    }

    /// Shields it and its descendants from the overrides above.
    #[must_use]
    pub fn protected(self) -> Self {
        Self { protect: true, ..self }
    }

    fn with_trs(self, change: impl FnOnce(&mut Trs)) -> Self {
        let mut parts = self.transform.decompose();
        change(&mut parts.trs);
        self.transformed(parts)
    }

    /// The definition that it is an instance of.
    pub fn definition(&self) -> Option<DefId> {
        self.geometry.as_ref()?.definition()
    }

    pub(crate) fn edit_attribute_sets(&mut self, mut change: impl FnMut(&mut Attributes)) {
        if let Some(Geometry::Parts(parts)) = &mut self.geometry {
            Arc::make_mut(parts).iter_mut().for_each(|part| change(&mut part.attributes));
        }
        [&mut self.attributes].into_iter().chain(self.overrides.as_mut()).for_each(change);
    }

    /// Refuses any field whose value makes no sense, and names it.
    pub fn validate(&self) -> Result<(), InvalidValue> {
        self.transform.validate()?;
        self.joint.as_ref().map_or(Ok(()), Joint::validate)?;
        self.camera.as_ref().map_or(Ok(()), Camera::validate)?;
        self.light.as_ref().map_or(Ok(()), Light::validate)?;
        self.aim.as_ref().map_or(Ok(()), Aim::validate)?;
        self.billboard.as_ref().map_or(Ok(()), Billboard::validate)?;
        self.choice.as_ref().map_or(Ok(()), ChildChoice::validate)?;
        self.deformation.as_ref().map_or(Ok(()), Deformation::validate)?;
        self.overrides.as_ref().map_or(Ok(()), Attributes::validate)?;
        Geometry::meshes(&self.geometry)
            .filter_map(|(_, attributes)| attributes)
            .try_for_each(Attributes::validate)?;
        self.attributes.validate()
    }
}
