//! A piece's material with inherited attributes resolved, for formats that have no inheritance.

use hither_scene::internal::MapSlot;
use hither_scene::{AlphaMode, Color, Faces, Look, Material, Normals, Piece, TextureMap};

pub(crate) struct Paint<'a> {
    /// Its alpha includes the opacity, and is otherwise 1 if the material ignores alpha.
    pub color: Color,
    pub material: &'a Material,
    /// By [`MapSlot`], less those that do not show on this piece.
    pub maps: [Option<&'a TextureMap>; MapSlot::COUNT],
    pub faces: Faces,
    pub is_faded: bool,
    pub shows_vertex_colors: bool,
    pub shows_normals: bool,
    /// Whether nothing at all is set, so that a file need say nothing.
    pub is_plain: bool,
}

/// Equal for paints that are the same.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct PaintKey {
    color: [u32; 4],
    material: *const Material,
    maps: [bool; MapSlot::COUNT],
    faces: u8,
    is_faded: bool,
}

impl<'a> Paint<'a> {
    pub(crate) fn new(Piece { mesh, look, .. }: &Piece<'a>) -> Self {
        let material = look.material();
        let mut maps =
            material.maps.slots().map(|it| it.filter(|map| mesh.uvs(map.uv_set).is_some()));
        let base_map = &mut maps[MapSlot::BaseColor as usize];
        base_map.take_if(|_| look.is_recolored());
        let shows_vertex_colors = mesh.colors().is_some() && !look.is_recolored();

        let is_painted = shows_vertex_colors || base_map.is_some();
        let unset = if is_painted { Color::WHITE } else { Look::DEFAULT_COLOR };
        let set = look.line_color().filter(|_| mesh.triangles().is_empty()).or(look.color());
        let color = set.unwrap_or(unset);
        let alpha = if material.alpha == AlphaMode::Opaque { 1.0 } else { color.a };
        let is_faded = look.opacity() < 1.0;
        Self {
            color: color.with_alpha(alpha * look.opacity()),
            material,
            maps,
            faces: look.faces(),
            is_faded,
            shows_vertex_colors,
            shows_normals: mesh.normals().is_some() && look.normals() == Normals::Smooth,
            is_plain: set.is_none()
                && !is_faded
                && !(shows_vertex_colors && mesh.has_alpha())
                && look.faces() == Faces::Both
                && *material == Material::DEFAULT,
        }
    }

    /// Each map that shows, with its slot.
    pub(crate) fn maps(&self) -> impl Iterator<Item = (MapSlot, &'a TextureMap)> {
        MapSlot::ALL.into_iter().zip(self.maps).filter_map(|(slot, map)| Some((slot, map?)))
    }

    pub(crate) fn key(&self) -> PaintKey {
        PaintKey {
            color: glam::Vec4::from(self.color).to_array().map(f32::to_bits),
            material: self.material,
            maps: self.maps.map(|map| map.is_some()),
            faces: self.faces as u8,
            is_faded: self.is_faded,
        }
    }
}
