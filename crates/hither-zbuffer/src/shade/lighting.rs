//! The light loop: ambient, hemisphere and punctual lights, then SSAO and emission.

use fearless_simd::prelude::*;
use glam::Vec3;
use hither_render::Frame;
use hither_render::internal::light::{HemisphereLight, PunctualLight, ShadingLight};
use hither_scene::Shading;
use hither_scene::internal::MapSlot;
use smallvec::SmallVec;

use super::fragments::Fragments;
use super::surface::Surface;
use super::{ShadeContext, punctual};
use crate::lanes::{Vectors, floats, outlined};
use crate::prepare::{MetallicRoughness, Program};
use crate::raster::Layer;
use crate::shadow::Casters;

/// A frame with at most this many lights of each kind is lit without allocating.
const INLINE_LIGHTS: usize = 32;

/// A frame's lights, sorted by kind.
pub(crate) struct Lighting<'a> {
    punctual: SmallVec<[PunctualLight; INLINE_LIGHTS]>,
    hemispheres: SmallVec<[HemisphereLight; INLINE_LIGHTS]>,
    /// The sum of the ambient lights.
    ambient: Vec3,
    /// Two to the power of the exposure.
    gain: f32,
    casters: Option<&'a Casters<'a>>,
    /// The colour that depth cueing fades to.
    pub(super) backdrop: Vec3,
}

impl<'a> Lighting<'a> {
    pub(crate) fn new(frame: &Frame, casters: Option<&'a Casters<'a>>) -> Self {
        let gain = libm::exp2f(frame.scene.settings.exposure);
        let ((punctual, hemispheres, ambient), backdrop) =
            (Default::default(), frame.backdrop().rgb().min(Vec3::ONE));
        let mut lighting = Self { punctual, hemispheres, ambient, gain, casters, backdrop };
        for placed in frame.lights {
            match ShadingLight::new(placed, gain) {
                ShadingLight::Ambient(radiance) => lighting.ambient += radiance,
                ShadingLight::Hemisphere(light) => lighting.hemispheres.push(light),
                ShadingLight::Punctual(mut light) => {
                    light.casts_shadows &= casters.is_some();
                    lighting.punctual.push(light);
                }
            }
        }
        lighting
    }

    /// Fills in the `light` of each surface. The whole batch takes one light before the next.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn illuminate<S: Simd>(
        &self,
        simd: S,
        context: &ShadeContext,
        program: &Program,
        batch: &mut [Surface<S>],
        all: &[Fragments<S>],
    ) {
        let view = context.view;
        let ambient = Vectors::splat(simd, self.ambient);
        for surface in batch.iter_mut() {
            if !surface.is_unit {
                surface.normal = surface.normal.normalized_or(surface.towards_viewer);
            }
            surface.light = surface.color * ambient;
        }
        for light in &self.hemispheres {
            accumulate_hemisphere(simd, *light, program, batch);
        }
        if program.has_map(MapSlot::Occlusion) {
            for surface in batch.iter_mut() {
                surface.light = surface.light * surface.occlusion;
            }
        }
        for light in &self.punctual {
            if let Some(casters) = self.casters.filter(|_| light.casts_shadows) {
                punctual::trace_shadows(simd, light, casters, context, batch, all);
            }
            punctual::accumulate(simd, *light, &view, program, batch, all);
        }
        if let Some(ambient_occlusion) = context.ambient_occlusion {
            for surface in batch.iter_mut() {
                if let Layer { block, index: None } = all[surface.slot].layer {
                    surface.light = surface.light * floats(simd, ambient_occlusion[block]);
                }
            }
        }
        if program.emissive != Vec3::ZERO {
            let emitted = Vectors::splat(simd, program.emissive * self.gain);
            let is_mapped = program.has_map(MapSlot::Emissive);
            for surface in batch {
                surface.light =
                    surface.light + if is_mapped { emitted * surface.emissive } else { emitted };
            }
        }
    }
}

/// A dielectric reads the light along its normal. A metal reads it along the reflected view
/// direction, with a horizon that is sharper the smoother it is. That stands in for image-based light.
#[cfg_attr(optimized, inline(always))]
fn accumulate_hemisphere<S: Simd>(
    simd: S,
    light: HemisphereLight,
    program: &Program,
    batch: &mut [Surface<S>],
) {
    outlined!(simd, {
        let has_metal = matches!(program.shading, Shading::MetallicRoughness { metallic, .. } if metallic > 0.0);
        let uniform = program.metallic_roughness(simd);
        let is_mapped = program.has_map(MapSlot::MetallicRoughness);
        for surface in batch {
            let Surface { normal, towards_viewer, .. } = *surface;
            let n_dot_up = normal.dot_vec3(light.up);
            let radiance = if has_metal {
                let MetallicRoughness { metallic, roughness } =
                    if is_mapped { surface.metallic_roughness } else { uniform };
                let r_dot_up =
                    n_dot_up * normal.dot(towards_viewer) * 2.0 - towards_viewer.dot_vec3(light.up);
                let r_dot_up = (r_dot_up * (4.0 - roughness * 3.0)).max(-1.0).min(1.0);
                let radiance = light.radiance(n_dot_up + (r_dot_up - n_dot_up) * metallic);
                Vectors::from_array(radiance) * (metallic * (light.reflection - 1.0) + 1.0)
            } else {
                Vectors::from_array(light.radiance(n_dot_up))
            };
            surface.light = surface.light + surface.color * radiance;
        }
    })
}
