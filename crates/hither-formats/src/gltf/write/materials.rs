//! Materials, textures, samplers and images, each written once.

use std::path::Path;
use std::sync::Arc;

use foldhash::HashMap;
use glam::{Affine2, Vec3, Vec4};
use hither_mesh::Mesh;
use hither_scene::internal::MapSlot;
use hither_scene::{AlphaMode, Color, Faces, Sampler, Shading, Texture, TextureMap};
use serde_json::{Value, json};

use super::output::{Output, Usage};
use crate::Diagnostic;
use crate::gltf::materials::{FILTERS, WRAPS};
use crate::gltf::slots::SlotSpec;
use crate::paint::{Paint, PaintKey};
use crate::pictures::encode_png;

/// The cosine between a texture's axes above which it counts as sheared.
const SHEARED_COSINE: f32 = 1e-4;

#[derive(Default)]
pub(super) struct Materials {
    /// By paint, and whether the mesh has vertices to see through.
    materials: HashMap<(PaintKey, bool), usize>,
    textures: HashMap<(usize, Sampler), usize>,
    image_indices: HashMap<*const Texture, usize>,
    images: Vec<Image>,
}

struct Image {
    texture: Arc<Texture>,
    has_alpha: bool,
}

impl Materials {
    /// `None` for a paint that sets nothing, so that the mesh inherits when it is read again.
    pub(super) fn index(
        &mut self,
        paint: &Paint<'_>,
        mesh: &Mesh,
        output: &mut Output,
    ) -> Option<usize> {
        if paint.is_plain {
            return None;
        }
        let has_vertex_alpha = paint.shows_vertex_colors && mesh.has_alpha();
        let key = (paint.key(), has_vertex_alpha);
        if let Some(&known) = self.materials.get(&key) {
            return Some(known);
        }
        let mut material = describe(paint, output);
        self.add_maps(paint, &mut material, output);
        let has_map_alpha = paint.maps[MapSlot::BaseColor as usize].is_some_and(|map| {
            let image = self.image(&map.texture);
            self.images[image].has_alpha
        });
        match paint.material.alpha {
            AlphaMode::Mask { cutoff } if !paint.is_faded => {
                material["alphaMode"] = "MASK".into();
                material["alphaCutoff"] = cutoff.into();
            }
            AlphaMode::Blend if has_vertex_alpha || has_map_alpha => {
                material["alphaMode"] = "BLEND".into()
            }
            mode if paint.color.a < 1.0 => {
                let is_changed = mode != AlphaMode::Blend && (has_vertex_alpha || has_map_alpha);
                output.losses.note_if(is_changed, "alpha modes under an opacity");
                material["alphaMode"] = "BLEND".into();
            }
            _ => {}
        }
        Some(*self.materials.entry(key).or_insert(output.push("materials", material)))
    }

    fn add_maps(&mut self, paint: &Paint<'_>, material: &mut Value, output: &mut Output) {
        for (slot, map) in paint.maps() {
            let SlotSpec { path, factor, .. } = SlotSpec::of(slot);
            let mut info = self.texture_info(map, output);
            if let Some((key, value)) = factor {
                info[key] = value(paint.material).into();
            }
            *path.iter().fold(&mut *material, |object, key| &mut object[key]) = info;
        }
    }

    fn texture_info(&mut self, map: &TextureMap, output: &mut Output) -> Value {
        let image = self.image(&map.texture);
        let texture = *self.textures.entry((image, map.sampler)).or_insert_with(|| {
            let sampler = output.push("samplers", sampler(map.sampler));
            output.push("textures", json!({ "source": image, "sampler": sampler }))
        });
        let mut info = json!({ "index": texture, "texCoord": map.uv_set as u8 });
        if map.transform != Affine2::IDENTITY {
            let (u, v) = (map.transform.matrix2.x_axis, map.transform.matrix2.y_axis);
            let along = u.try_normalize().unwrap_or_else(|| -v.normalize_or(glam::Vec2::Y).perp());
            let is_sheared = along.dot(v.normalize_or_zero()).abs() > SHEARED_COSINE;
            output.losses.note_if(is_sheared, "the shear of textures");
            let transform = json!({
                "offset": map.transform.translation.to_array(),
                "rotation": -along.to_angle(),
                "scale": [along.dot(u), along.perp_dot(v)],
            });
            output.extend(&mut info, "KHR_texture_transform", transform);
        }
        info
    }

    fn image(&mut self, texture: &Arc<Texture>) -> usize {
        *self.image_indices.entry(Arc::as_ptr(texture)).or_insert_with(|| {
            let has_alpha = texture.texels().iter().any(|texel| texel[3] < u8::MAX);
            self.images.push(Image { texture: Arc::clone(texture), has_alpha });
            self.images.len() - 1
        })
    }

    /// Encodes the images that the materials so far refer to, in parallel.
    pub(super) fn write_images(&self, output: &mut Output, path: &Path) -> Result<(), Diagnostic> {
        let images = &self.images;
        let encode = |index: usize| encode_png(&images[index].texture, path);
        for file in crate::parallel::map(images.len(), &encode) {
            let view = output.view(Usage::Other, file?.into_iter().map(|byte| [byte]));
            output.push("images", json!({ "bufferView": view, "mimeType": "image/png" }));
        }
        Ok(())
    }
}

/// A material but for its maps and alpha mode.
fn describe(paint: &Paint<'_>, output: &mut Output) -> Value {
    let mut material = json!({ "doubleSided": paint.faces != Faces::Front });
    output.losses.note_if(paint.faces == Faces::Back, "the culling of front faces");
    let (metallic, roughness) = match paint.material.shading {
        Shading::MetallicRoughness { metallic, roughness } => (metallic, roughness),
        Shading::BlinnPhong { specular, shininess } => {
            output.losses.note("Blinn-Phong highlights (they become a roughness)");
            // The microfacet lobe that is as wide as the highlight.
            let roughness = (2.0 / (shininess + 2.0)).sqrt().sqrt();
            (0.0, if specular == Color::BLACK { 1.0 } else { roughness })
        }
        _ => {
            output.extend(&mut material, "KHR_materials_unlit", json!({}));
            (0.0, 1.0)
        }
    };
    let color = Vec4::from(paint.color);
    output.losses.note_if(color.max_element() > 1.0, "base colours brighter than white");
    material["pbrMetallicRoughness"] = json!({
        "baseColorFactor": color.min(Vec4::ONE).to_array(),
        "metallicFactor": metallic,
        "roughnessFactor": roughness,
    });

    let emissive = paint.material.emissive.rgb();
    let strength = emissive.max_element().max(1.0);
    if emissive != Vec3::ZERO {
        material["emissiveFactor"] = json!((emissive / strength).to_array());
    }
    if strength > 1.0 {
        let content = json!({ "emissiveStrength": strength });
        output.extend(&mut material, "KHR_materials_emissive_strength", content);
    }
    material
}

fn sampler(sampler: Sampler) -> Value {
    fn code<T: PartialEq>(table: &[(usize, T)], wanted: T) -> Option<usize> {
        table.iter().find(|(_, value)| *value == wanted).map(|&(code, _)| code)
    }
    json!({
        "wrapS": code(&WRAPS, sampler.wrap_u),
        "wrapT": code(&WRAPS, sampler.wrap_v),
        "magFilter": code(&FILTERS, (sampler.magnify, None)),
        "minFilter": code(&FILTERS, (sampler.minify, sampler.mipmap)),
    })
}
