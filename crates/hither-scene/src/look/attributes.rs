//! What a node may set for itself and its descendants.

use std::sync::Arc;

use hither_geom::InvalidValue;
use hither_mesh::Section;

use super::lines::{WIDEST_STROKE, validate_width};
use crate::{Color, Dash, HiddenLines, Layers, Material, Pens, StyleId, Texture};

/// Which sides of a face are drawn. The front is the side from which it runs counter-clockwise.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(alias("backface culling", "double-sided", "cull mode"))]
pub enum Faces {
    /// Both.
    #[default]
    Both,
    /// Only the front: back faces are culled, which is faster for a closed mesh.
    Front,
    /// Only the back.
    Back,
}

/// Which normals light a face.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Normals {
    /// The mesh's own, where it has them.
    #[default]
    Smooth,
    /// Each triangle's true normal.
    Flat,
}

/// Fading with distance. A colour is mixed with the background, keeping a share that runs
/// linearly from `near_intensity` at `near` to `far_intensity` at `far`, and is level outside.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "fog")]
pub struct DepthCue {
    /// A depth along the view axis.
    pub near: f64,
    /// A greater depth.
    pub far: f64,
    /// From 0 to 1.
    #[cfg_attr(feature = "serde", serde(default = "hither_geom::serde_support::one"))]
    pub near_intensity: f32,
    /// From 0 to 1.
    #[cfg_attr(feature = "serde", serde(default))]
    pub far_intensity: f32,
}

impl DepthCue {
    /// Fades from a colour's full strength at `near` to nothing at `far`.
    pub fn new(near: f64, far: f64) -> Self {
        Self { near, far, near_intensity: 1.0, far_intensity: 0.0 }
    }

    /// Sets the intensities at the near and the far depth.
    #[must_use]
    pub fn with_intensities(self, near_intensity: f32, far_intensity: f32) -> Self {
        Self { near_intensity, far_intensity, ..self }
    }

    /// The share of its own colour that a point at `depth` keeps.
    pub fn intensity(&self, depth: f64) -> f32 {
        let along = ((depth - self.near) / (self.far - self.near)).clamp(0.0, 1.0) as f32;
        self.near_intensity + (self.far_intensity - self.near_intensity) * along
    }

    fn validate(&self) -> Result<(), InvalidValue> {
        InvalidValue::finite("near", self.near)?;
        InvalidValue::finite("far", self.far)?;
        InvalidValue::require(self.far > self.near, "far", "must be beyond `near`")?;
        InvalidValue::fraction("near_intensity", self.near_intensity)?;
        InvalidValue::fraction("far_intensity", self.far_intensity)
    }
}

/// Declares the attributes once: as owned values for nodes, as setters, and as the references
/// that a walk hands down. A setter takes a number as it is, so that a literal has a type to infer.
macro_rules! attributes {
    ($($(#[doc = $doc:literal])* $name:ident, $setter:ident($given:ty): $type:ty,)*) => {
        /// What a node sets for itself and its descendants. `None` leaves an attribute to be
        /// inherited from the nearest ancestor that sets it.
        ///
        /// ```
        /// # use hither_scene::{Attributes, Color, Node};
        /// let ghost = Attributes::default().with_color(Color::WHITE).with_opacity(0.25);
        /// let casing = Node::group().overriding(ghost);
        /// ```
        #[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate), serde(default))]
        #[derive(Clone, Debug, Default, PartialEq)]
        #[non_exhaustive]
        pub struct Attributes {
            $($(#[doc = $doc])* pub $name: Option<$type>,)*
            /// A [named style](crate::Scene::add_style), which fills the gaps among these.
            pub style: Option<StyleId>,
        }

        impl Attributes {
            pub(crate) const NONE: Self = Self { $($name: None,)* style: None };

            /// Its colour, if it sets nothing else.
            pub(crate) fn lone_color(&self) -> Option<Color> {
                let count = $(u32::from(self.$name.is_some()) +)* u32::from(self.style.is_some());
                self.color.filter(|_| count == 1)
            }

            $(
                #[doc = concat!("Sets [`", stringify!($name), "`](Self::", stringify!($name), ").")]
                #[must_use]
                pub fn $setter(self, $name: $given) -> Self {
                    Self { $name: Some($name.into()), ..self }
                }
            )*

            /// Sets [`style`](Self::style).
            #[must_use]
            pub fn with_style(self, style: StyleId) -> Self {
                Self { style: Some(style), ..self }
            }

            /// These attributes, with the gaps filled from `fallback`.
            #[must_use]
            pub fn or(self, fallback: &Self) -> Self {
                Self {
                    $($name: self.$name.or_else(|| Clone::clone(&fallback.$name)),)*
                    style: self.style.or(fallback.style),
                }
            }

            /// These attributes, with a gap for each that `other` sets.
            #[must_use]
            #[doc(hidden)]
            pub fn without(self, other: &Self) -> Self {
                Self { $($name: self.$name.filter(|_| other.$name.is_none()),)* style: self.style }
            }
        }

        /// Attributes that may each come from a different node.
        #[derive(Clone, Copy, Debug, Default)]
        pub(crate) struct AttributeRefs<'a> {
            $(pub $name: Option<&'a $type>,)*
        }

        impl<'a> AttributeRefs<'a> {
            #[inline]
            pub(crate) fn of(attributes: &'a Attributes) -> Self {
                Self { $($name: attributes.$name.as_ref(),)* }
            }

            #[inline]
            pub(crate) fn or(&self, fallback: &Self) -> Self {
                Self { $($name: self.$name.or(fallback.$name),)* }
            }

            /// Takes those of `own` that are not `forced`.
            #[inline]
            pub(super) fn lay(&mut self, own: &'a Attributes, forced: &Self) {
                $(if own.$name.is_some() && forced.$name.is_none() {
                    self.$name = own.$name.as_ref();
                })*
            }

            /// Only those that `other` sets too.
            pub(super) fn within(&self, other: &Self) -> Self {
                Self { $($name: other.$name.and(self.$name),)* }
            }
        }
    };
}

attributes! {
    /// The base colour, which multiplies the base colour map and the vertex colours. As an
    /// override it replaces them.
    color, with_color(Color): Color,
    /// How the surface reflects and emits light.
    material, with_material(impl Into<Arc<Material>>): Arc<Material>,
    /// From 0, unseen, to 1.
    opacity, with_opacity(f32): f32,
    /// Whether geometry is drawn and measured, and lights shine.
    visible, with_visible(bool): bool,
    /// A camera that selects layers sees only what is on one of them.
    layers, with_layers(impl Into<Layers>): Layers,
    /// Which sides of a face are drawn.
    faces, with_faces(Faces): Faces,
    /// Smooth or flat shading.
    normals, with_normals(Normals): Normals,
    /// Whether a shaded picture also draws the edges of faces.
    edges, with_edges(bool): bool,
    /// The colour of lines, points and edges.
    line_color, with_line_color(Color): Color,
    /// The width of lines and edges, in pixels.
    line_width, with_line_width(f32): f32,
    /// The dashes of lines and edges in a line drawing.
    line_dash, with_line_dash(Dash): Dash,
    /// What a line drawing does with the hidden parts of lines.
    hidden, with_hidden(HiddenLines): HiddenLines,
    /// How a line drawing tells the kinds of line apart.
    pens, with_pens(impl Into<Arc<Pens>>): Arc<Pens>,
    /// The width of points, in pixels.
    point_size, with_point_size(f32): f32,
    /// Fading with distance.
    depth_cue, with_depth_cue(DepthCue): DepthCue,
    /// What is cut off, by planes in the frame of the node that sets it. It replaces any section
    /// from above, so one with no planes has a subtree drawn whole.
    section, with_section(impl Into<Arc<Section>>): Arc<Section>,
    /// The colour of the faces that close a section's cuts.
    cap_color, with_cap_color(Color): Color,
}

impl Attributes {
    /// The widest line or point, in pixels. It bounds the work that each one can cause.
    pub const WIDEST_STROKE: f32 = WIDEST_STROKE;

    /// Those of the material.
    pub(crate) fn textures(&self) -> impl Iterator<Item = &Arc<Texture>> {
        self.material.iter().flat_map(|it| it.maps.slots()).flatten().map(|map| &map.texture)
    }

    /// Refuses any attribute whose value makes no sense, and names it.
    pub fn validate(&self) -> Result<(), InvalidValue> {
        self.color.map_or(Ok(()), |color| color.validate("color"))?;
        self.material.as_deref().map_or(Ok(()), Material::validate)?;
        self.opacity.map_or(Ok(()), |opacity| InvalidValue::fraction("opacity", opacity))?;
        self.line_color.map_or(Ok(()), |color| color.validate("line_color"))?;
        self.cap_color.map_or(Ok(()), |color| color.validate("cap_color"))?;
        self.line_width.map_or(Ok(()), |pixels| validate_width("line_width", pixels))?;
        let planes = self.section.as_ref().map_or(0, |section| section.planes.len());
        let problem = format_args!("must have at most {} planes", Section::MOST_PLANES);
        InvalidValue::require(planes <= Section::MOST_PLANES, "section", problem)?;
        self.pens.as_deref().map_or(Ok(()), Pens::validate)?;
        self.point_size.map_or(Ok(()), |pixels| validate_width("point_size", pixels))?;
        self.depth_cue.as_ref().map_or(Ok(()), DepthCue::validate)
    }
}
