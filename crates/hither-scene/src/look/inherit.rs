//! The rules of inheritance, and their result.

use std::sync::Arc;

use hither_mesh::Section;

use super::attributes::AttributeRefs;
use crate::{
    Attributes, Color, Dash, DepthCue, Faces, HiddenLines, Layers, Material, Normals, Pens,
};

static DEFAULT_MATERIAL: Material = Material::DEFAULT;

/// What one node sets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NodeAttributes<'a, Set = &'a Attributes> {
    pub attributes: Set,
    pub overrides: Option<Set>,
    /// What tracks have set, which wins over both.
    pub posed: Option<&'a Attributes>,
    /// Whether it ignores the overrides above it.
    pub is_protected: bool,
}

impl<'a> From<&'a Attributes> for AttributeRefs<'a> {
    #[inline]
    fn from(attributes: &'a Attributes) -> Self {
        Self::of(attributes)
    }
}

/// What a node's ancestors, and the node itself, have set.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Inheritance<'a> {
    /// From the nearest node that sets each attribute.
    nearest: AttributeRefs<'a>,
    /// From the outermost override since the last protected node.
    forced: AttributeRefs<'a>,
    /// The result of both.
    look: Look<'a>,
}

impl<'a> Inheritance<'a> {
    /// With a child's own attributes and overrides added. A `part` of the child brings more.
    pub(crate) fn passed_to(&self, own: NodeAttributes<'a>, part: Option<&'a Attributes>) -> Self {
        self.extended(own, part)
    }

    /// [`Self::passed_to`], for attributes in either form.
    #[inline]
    pub(crate) fn extended(
        &self,
        own: NodeAttributes<'a, impl Into<AttributeRefs<'a>>>,
        part: Option<&'a Attributes>,
    ) -> Self {
        let inherited = part.map_or(self.nearest, |part| AttributeRefs::of(part).or(&self.nearest));
        let rest = own.attributes.into();
        let nearest =
            own.posed.map_or(rest, |posed| AttributeRefs::of(posed).or(&rest)).or(&inherited);
        let mut forced = if own.is_protected { AttributeRefs::default() } else { self.forced };
        if let Some(overrides) = own.overrides.map(Into::into) {
            let posed = own.posed.map(|posed| AttributeRefs::of(posed).within(&overrides));
            forced = forced.or(&posed.unwrap_or_default()).or(&overrides);
        }
        let set = forced.or(&nearest);
        let look = Look { set, color: set.color.copied(), recolored: forced.color.is_some() };
        Self { nearest, forced, look }
    }

    /// That of the last node added.
    pub(crate) fn look(&self) -> Look<'a> {
        self.look
    }

    /// The look of a child that sets nothing, or only a colour. Most leaves cost no more.
    #[inline]
    pub(crate) fn look_colored(&self, color: Option<&Color>) -> Look<'a> {
        let color = color.filter(|_| !self.look.recolored).copied().or(self.look.color);
        Look { color, ..self.look }
    }

    /// The look of any child.
    pub(crate) fn look_of(&self, own: NodeAttributes<'a>) -> Look<'a> {
        if own.is_protected || own.overrides.is_some() || own.posed.is_some() {
            return self.passed_to(own, None).look;
        }
        let mut look = self.look;
        look.set.lay(own.attributes, &self.forced);
        look.color = look.set.color.copied();
        look
    }

    /// The look of a part of a child.
    pub(crate) fn look_of_part(&self, own: NodeAttributes<'a>, part: &'a Attributes) -> Look<'a> {
        self.passed_to(own, Some(part)).look
    }
}

/// An occurrence's attributes, with inheritance, overrides and defaults settled.
#[derive(Clone, Copy, Debug, Default)]
#[doc(alias("resolved attributes", "render state"))]
pub struct Look<'a> {
    set: AttributeRefs<'a>,
    /// In place of that in `set`. Each node tends to have its own, and a backend that followed a
    /// reference would miss the cache for every draw.
    color: Option<Color>,
    recolored: bool,
}

impl<'a> Look<'a> {
    /// The base colour of a surface that has none from anywhere: a pale, cool grey.
    pub const DEFAULT_COLOR: Color = Color::linear(0.52, 0.56, 0.62);

    /// The base colour, if any node set one.
    #[inline]
    pub fn color(&self) -> Option<Color> {
        self.color
    }

    /// Whether the colour is an override, and so replaces the base colour map and vertex colours.
    #[inline]
    pub fn is_recolored(&self) -> bool {
        self.recolored
    }

    /// The material.
    #[inline]
    pub fn material(&self) -> &'a Material {
        self.set.material.map_or(&DEFAULT_MATERIAL, |material| material)
    }

    /// From 0 to 1, which is the default.
    #[inline]
    pub fn opacity(&self) -> f32 {
        self.set.opacity.copied().unwrap_or(1.0)
    }

    /// True by default.
    #[inline]
    pub fn is_visible(&self) -> bool {
        self.set.visible.copied().unwrap_or(true)
    }

    /// The layers, if any node set them.
    #[inline]
    pub fn layers(&self) -> Option<&'a Layers> {
        self.set.layers
    }

    #[inline]
    pub(crate) fn hide(&mut self) {
        self.set.visible = Some(&false);
    }

    /// Both sides by default.
    #[inline]
    pub fn faces(&self) -> Faces {
        self.set.faces.copied().unwrap_or_default()
    }

    /// Smooth by default.
    #[inline]
    pub fn normals(&self) -> Normals {
        self.set.normals.copied().unwrap_or_default()
    }

    /// Whether a shaded picture draws the edges of faces, if any node said.
    #[inline]
    pub fn edges(&self) -> Option<bool> {
        self.set.edges.copied()
    }

    /// The colour of lines, points and edges, if any node set one.
    #[inline]
    pub fn line_color(&self) -> Option<Color> {
        self.set.line_color.copied()
    }

    /// In pixels; 1.5 by default.
    #[inline]
    pub fn line_width(&self) -> f32 {
        self.set.line_width.copied().unwrap_or(1.5)
    }

    /// Solid by default.
    #[inline]
    pub fn line_dash(&self) -> Dash {
        self.set.line_dash.copied().unwrap_or(Dash::SOLID)
    }

    /// What becomes of hidden lines, if any node said.
    #[inline]
    pub fn hidden(&self) -> Option<HiddenLines> {
        self.set.hidden.copied()
    }

    /// The pens for each kind of line, if any node set them.
    #[inline]
    pub fn pens(&self) -> Option<&'a Pens> {
        self.set.pens.map(|pens| &**pens)
    }

    /// In pixels; 4 by default.
    #[inline]
    pub fn point_size(&self) -> f32 {
        self.set.point_size.copied().unwrap_or(4.0)
    }

    /// Fading with distance, if any node asked for it.
    #[inline]
    pub fn depth_cue(&self) -> Option<&'a DepthCue> {
        self.set.depth_cue
    }

    /// The section, if any node set one. It is in that node's frame, and borrowed from that node.
    #[inline]
    pub fn section(&self) -> Option<&'a Arc<Section>> {
        self.set.section
    }

    /// The look of a cap on a mesh of this look. A cap has no texture coordinates, and the
    /// factors of a material mean little without its maps, so such a material is left behind.
    #[doc(hidden)]
    #[must_use]
    pub fn of_cap(mut self) -> Self {
        let is_plain = |it: &&Arc<Material>| it.maps.slots().iter().all(Option::is_none);
        self.color = self.set.cap_color.copied().or(self.color);
        self.set.material = self.set.material.filter(is_plain);
        self.set.faces = self.set.faces.filter(|&&faces| faces == Faces::Front);
        self
    }

    /// The same look, with both sides of each face drawn.
    #[doc(hidden)]
    #[must_use]
    pub fn two_sided(mut self) -> Self {
        self.set.faces = None;
        self
    }
}
