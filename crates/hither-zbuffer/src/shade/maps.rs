//! The second stage: reading a program's maps into its surfaces.

use fearless_simd::prelude::*;
use glam::Vec3;
use hither_scene::internal::MapSlot;

use super::surface::Surface;
use crate::lanes::{Vectors, floats, kernel, mask};
use crate::prepare::{MetallicRoughness, Program};
use crate::texture::TextureLookup;

/// Samples every map of the program for every surface. `lookups` is scratch memory, with an entry
/// for each surface.
pub(super) fn read_maps<S: Simd>(
    simd: S,
    program: &Program,
    batch: &mut [Surface<S>],
    lookups: &mut [TextureLookup<S>],
) {
    kernel!(simd, {
        // One turn more than there are slots, for alpha, so that the filter is compiled only once.
        for index in 0..MapSlot::COUNT + 1 {
            let slot = MapSlot::ALL.get(index).copied();
            let map = slot.map_or(program.alpha.map.as_ref(), |slot| program.map(slot));
            let Some(map) = map else { continue };
            let lookups = &mut lookups[..batch.len()];
            for (surface, lookup) in batch.iter().zip(&mut *lookups) {
                lookup.address(map, &surface.uvs[map.uv_set as usize], mask(simd, surface.lanes));
            }
            for lookup in &mut *lookups {
                lookup.fetch(map);
            }
            for (surface, lookup) in batch.iter_mut().zip(&*lookups) {
                let texel = lookup.filter(map);
                match slot {
                    Some(slot) => apply(slot, texel, program, surface),
                    None => surface.alpha *= texel.x,
                }
            }
        }
    })
}

/// What each slot's texel does to a surface.
#[cfg_attr(optimized, inline(always))]
fn apply<S: Simd>(slot: MapSlot, texel: Vectors<S>, program: &Program, surface: &mut Surface<S>) {
    let simd = texel.x.simd;
    match slot {
        MapSlot::BaseColor => surface.color = surface.color * texel,
        MapSlot::MetallicRoughness => {
            let MetallicRoughness { metallic, roughness } = program.metallic_roughness(simd);
            surface.metallic_roughness =
                MetallicRoughness { metallic: metallic * texel.z, roughness: roughness * texel.y };
        }
        MapSlot::Normal => {
            let (tilt, [right, up]) =
                (texel * floats(simd, 2.0) - floats(simd, 1.0), surface.tangents);
            let normal = surface.normal.normalized_or(Vectors::splat(simd, Vec3::Z));
            let sideways = (right * tilt.x + up * tilt.y) * floats(simd, program.normal_scale);
            surface.normal = sideways + normal * (tilt.z - sideways.dot(normal));
        }
        MapSlot::Occlusion => {
            surface.occlusion = (texel.x - 1.0) * program.occlusion_strength + 1.0
        }
        MapSlot::Emissive => surface.emissive = texel,
    }
}
