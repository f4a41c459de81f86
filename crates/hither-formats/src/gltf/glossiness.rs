//! The specular-glossiness materials of older files, approximated by metallic-roughness ones.

use glam::{Vec3, Vec4};

use super::schema::{Material, Pbr, SpecularGlossiness};

/// What a surface that is not metal reflects, seen head on.
const DIELECTRIC: f32 = 0.04;

/// For a glossiness that varies by a map, which is not read.
const MIDDLING_ROUGHNESS: f32 = 0.5;

/// A material that has a conversion of its author's keeps that.
pub(super) fn convert(material: &mut Material) {
    let pbr = &mut material.pbr_metallic_roughness;
    let has_own = pbr.base_color_factor.is_some() || pbr.base_color_texture.is_some();
    if let Some(old) = material.extensions.specular_glossiness.take().filter(|_| !has_own) {
        *pbr = approximate(*old);
    }
}

fn approximate(old: SpecularGlossiness) -> Pbr {
    let diffuse = old.diffuse_factor.map_or(Vec4::ONE, Vec4::from);
    let mut specular = old.specular_factor.map_or(Vec3::ONE, Vec3::from);
    let mut roughness = 1.0 - old.glossiness_factor.unwrap_or(1.0);
    if old.specular_glossiness_texture.is_some() {
        (specular, roughness) = (Vec3::ZERO, roughness.max(MIDDLING_ROUGHNESS));
    }
    // It is metal by the share of its light that it mirrors.
    let mirrored = (specular.max_element() - DIELECTRIC).max(0.0);
    let metallic = mirrored / (mirrored + diffuse.truncate().max_element()).max(f32::MIN_POSITIVE);
    let color = diffuse.truncate().lerp(specular, metallic).extend(diffuse.w);
    Pbr {
        base_color_factor: Some(color.into()),
        base_color_texture: old.diffuse_texture,
        metallic_factor: Some(metallic),
        roughness_factor: Some(roughness),
        metallic_roughness_texture: None,
    }
}
