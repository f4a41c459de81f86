//! One entry of the draw list.

use glam::{DAffine3, Vec4};
use hither_geom::clip::Planes;
use hither_mesh::Mesh;
use hither_scene::{Color, Look, MeshId, TextureMap};

use crate::shading::alpha::AlphaRule;

/// One mesh with its transform and its resolved attributes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[doc(alias = "draw call")]
pub struct Draw<'a> {
    /// The geometry, in its [shaded](Mesh::shaded) form, or what a section has made of that.
    /// Its [identity](Mesh::identity) lasts exactly as long as its vertices do, and so is the key
    /// for a cache of buffers.
    pub mesh: &'a Mesh,
    /// The handle of the stored mesh that it is, or was deformed or cut from. Editing that mesh
    /// does not change the handle.
    pub mesh_id: MeshId,
    /// Its attributes, with inheritance settled.
    pub look: Look<'a>,
    /// Model and view, composed in `f64`.
    pub eye_from_local: DAffine3,
    /// The [index](hither_scene::Visit::index) of the occurrence that it belongs to.
    pub occurrence_index: u64,
    /// The planes of the view that its box may cross. With none, it needs no clipping.
    #[doc(alias = "clip mask")]
    pub in_doubt: Planes,
    pub(crate) is_cap: bool,
}

impl<'a> Draw<'a> {
    /// Whether it is the [cap](hither_mesh::SectionCap) that closes a section's cut in one plane. It is a
    /// single flat face, and has the occurrence of the mesh that was cut.
    #[inline]
    pub fn is_cap(&self) -> bool {
        self.is_cap
    }

    /// Whether the transform turns the mesh inside out, so that its front faces run clockwise.
    #[inline]
    pub fn is_mirrored(&self) -> bool {
        self.eye_from_local.matrix3.determinant() < 0.0
    }

    /// The vertex colours, unless there are none or an override replaces them.
    #[inline]
    pub fn vertex_colors(&self) -> Option<&'a [Vec4]> {
        self.mesh.colors().filter(|_| !self.look.is_recolored())
    }

    /// The base colour map, if there is one and the mesh has coordinates for it.
    #[inline]
    pub fn base_color_map(&self) -> Option<&'a TextureMap> {
        let map = self.look.material().maps.base_color.as_ref();
        map.filter(|map| self.mesh.uvs(map.uv_set).is_some())
    }

    /// The colour of faces, which the map and the vertex colours multiply.
    #[inline]
    pub fn base_color(&self) -> Color {
        let is_painted = || self.vertex_colors().is_some() || self.base_color_map().is_some();
        let unset = || if is_painted() { Color::WHITE } else { Look::DEFAULT_COLOR };
        self.look.color().unwrap_or_else(unset)
    }

    /// The colour of the mesh's own segments and points, which the vertex colours multiply. With
    /// no colour from anywhere it is `ink`.
    pub fn stroke_color(&self, ink: Color) -> Color {
        let unset = if self.vertex_colors().is_some() { Color::WHITE } else { ink };
        let rule = AlphaRule::of(&self.look);
        let base = self.look.color().map(|color| color.with_alpha(rule.stroke_alpha(color.a)));
        self.faded(self.look.line_color().or(base).unwrap_or(unset))
    }

    /// The colour of the edges of faces. With no line colour from anywhere it is `ink`.
    pub fn edge_color(&self, ink: Color) -> Color {
        self.faded(self.look.line_color().unwrap_or(ink))
    }

    /// A linear colour at `depth`, faded towards the backdrop as the look's depth cue says.
    #[doc(alias = "fog")]
    pub fn cued(&self, color: Vec4, depth: f64, backdrop: impl FnOnce() -> Color) -> Vec4 {
        let Some(cue) = self.look.depth_cue() else { return color };
        backdrop().rgb().extend(color.w).lerp(color, cue.intensity(depth))
    }

    fn faded(&self, color: Color) -> Color {
        color.with_alpha(color.a * self.look.opacity())
    }
}
