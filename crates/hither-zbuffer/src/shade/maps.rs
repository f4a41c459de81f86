//! The second stage: reading a program's maps into its surfaces.

use fearless_simd::prelude::*;
use glam::Vec3;

use super::surface::Surface;
use crate::lanes::{Vectors, floats, kernel, mask};
use crate::prepare::{MetallicRoughness, Program};
use crate::texture::{BoundMap, TextureLookup};

/// What a map is for.
#[derive(Clone, Copy)]
enum Role {
    BaseColor,
    Alpha,
    MetallicRoughness,
    Normal,
    Occlusion,
    Emissive,
}

impl Role {
    const ALL: [Self; 6] = [
        Self::BaseColor,
        Self::Alpha,
        Self::MetallicRoughness,
        Self::Normal,
        Self::Occlusion,
        Self::Emissive,
    ];

    #[cfg_attr(optimized, inline(always))]
    fn map_of(self, program: &Program) -> Option<&BoundMap> {
        match self {
            Self::BaseColor => &program.base_color_map,
            Self::Alpha => &program.alpha.map,
            Self::MetallicRoughness => &program.metallic_roughness_map,
            Self::Normal => &program.normal_map,
            Self::Occlusion => &program.occlusion_map,
            Self::Emissive => &program.emissive_map,
        }
        .as_ref()
    }

    #[cfg_attr(optimized, inline(always))]
    fn apply<S: Simd>(self, texel: Vectors<S>, program: &Program, surface: &mut Surface<S>) {
        let simd = texel.x.simd;
        match self {
            Self::BaseColor => surface.color = surface.color * texel,
            Self::Alpha => surface.alpha *= texel.x,
            Self::MetallicRoughness => {
                let MetallicRoughness { metallic, roughness } = program.metallic_roughness(simd);
                surface.metallic_roughness = MetallicRoughness {
                    metallic: metallic * texel.z,
                    roughness: roughness * texel.y,
                };
            }
            Self::Normal => {
                let (tilt, [right, up]) =
                    (texel * floats(simd, 2.0) - floats(simd, 1.0), surface.tangents);
                let normal = surface.normal.normalized_or(Vectors::splat(simd, Vec3::Z));
                let sideways = (right * tilt.x + up * tilt.y) * floats(simd, program.normal_scale);
                surface.normal = sideways + normal * (tilt.z - sideways.dot(normal));
            }
            Self::Occlusion => {
                surface.occlusion = (texel.x - 1.0) * program.occlusion_strength + 1.0
            }
            Self::Emissive => surface.emissive = texel,
        }
    }
}

/// Reads every map of every surface. `lookups` is scratch memory, with one for each.
pub(super) fn read_maps<S: Simd>(
    simd: S,
    program: &Program,
    batch: &mut [Surface<S>],
    lookups: &mut [TextureLookup<S>],
) {
    kernel!(simd, {
        for role in Role::ALL {
            let Some(map) = role.map_of(program) else { continue };
            let lookups = &mut lookups[..batch.len()];
            for (surface, lookup) in batch.iter().zip(&mut *lookups) {
                lookup.address(map, &surface.uvs[map.uv_set as usize], mask(simd, surface.lanes));
            }
            for lookup in &mut *lookups {
                lookup.fetch(map);
            }
            for (surface, lookup) in batch.iter_mut().zip(&*lookups) {
                role.apply(lookup.filter(map), program, surface);
            }
        }
    })
}
