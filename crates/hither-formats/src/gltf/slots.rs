//! Where a glTF material keeps each texture slot, for the reader and the writer.

use hither_scene::Material;
use hither_scene::internal::MapSlot;

use super::schema::{self, TextureInfo};

pub(super) struct SlotSpec {
    /// The keys that lead from a material to the slot's `textureInfo`.
    pub path: &'static [&'static str],
    /// The same in a material that has been parsed.
    pub info: fn(&schema::Material) -> Option<&TextureInfo>,
    /// A number that is written beside the texture's index.
    pub factor: Option<Factor>,
}

/// Its key in a `textureInfo`, and its value.
type Factor = (&'static str, fn(&Material) -> f32);

impl SlotSpec {
    pub(super) fn of(slot: MapSlot) -> Self {
        match slot {
            MapSlot::BaseColor => Self {
                path: &["pbrMetallicRoughness", "baseColorTexture"],
                info: |it| it.pbr_metallic_roughness.base_color_texture.as_ref(),
                factor: None,
            },
            MapSlot::MetallicRoughness => Self {
                path: &["pbrMetallicRoughness", "metallicRoughnessTexture"],
                info: |it| it.pbr_metallic_roughness.metallic_roughness_texture.as_ref(),
                factor: None,
            },
            MapSlot::Normal => Self {
                path: &["normalTexture"],
                info: |it| it.normal_texture.as_ref(),
                factor: Some(("scale", |it| it.normal_scale)),
            },
            MapSlot::Occlusion => Self {
                path: &["occlusionTexture"],
                info: |it| it.occlusion_texture.as_ref(),
                factor: Some(("strength", |it| it.occlusion_strength)),
            },
            MapSlot::Emissive => Self {
                path: &["emissiveTexture"],
                info: |it| it.emissive_texture.as_ref(),
                factor: None,
            },
        }
    }
}

/// Each slot that a material fills.
pub(super) fn filled(material: &schema::Material) -> impl Iterator<Item = (MapSlot, &TextureInfo)> {
    MapSlot::ALL.into_iter().filter_map(|slot| Some((slot, (SlotSpec::of(slot).info)(material)?)))
}
