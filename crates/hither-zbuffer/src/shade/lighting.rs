//! A frame's lights, and what of each arrives at a surface.

use fearless_simd::prelude::*;
use glam::Vec3;
use hither_render::{Frame, PlacedLight};
use hither_scene::{LightKind, Shading};
use smallvec::SmallVec;

use super::ShadeContext;
use super::fragments::Fragments;
use super::lamp::Lamp;
use super::surface::Surface;
use crate::lanes::{Vectors, floats};
use crate::prepare::{MetallicRoughness, Program};
use crate::raster::Layer;
use crate::shadow::Casters;

/// A frame with no more lamps than this, and no more skies, is lit without allocating.
const USUAL_LIGHTS: usize = 32;

/// A hemisphere light: `mean`, plus `swing` straight up and minus it straight down.
#[derive(Clone, Copy)]
struct Sky {
    mean: Vec3,
    swing: Vec3,
    up: Vec3,
    /// How much brighter metals find it.
    reflection: f32,
}

/// A frame's lights.
pub(crate) struct Lighting<'a> {
    lamps: SmallVec<[Lamp; USUAL_LIGHTS]>,
    skies: SmallVec<[Sky; USUAL_LIGHTS]>,
    /// The sum of the lights that are the same from every side.
    ambient: Vec3,
    gain: f32,
    casters: Option<&'a Casters<'a>>,
    /// The colour that depth cueing fades to.
    pub(super) backdrop: Vec3,
}

impl<'a> Lighting<'a> {
    pub(crate) fn new(frame: &Frame, casters: Option<&'a Casters<'a>>) -> Self {
        let gain = libm::exp2f(frame.scene.settings.exposure);
        let ((lamps, skies, ambient), backdrop) =
            (Default::default(), frame.backdrop().rgb().min(Vec3::ONE));
        let mut lighting = Self { lamps, skies, ambient, gain, casters, backdrop };
        frame.lights.iter().for_each(|light| lighting.add(light));
        lighting
    }

    fn add(&mut self, placed: &PlacedLight) {
        let strength = placed.light.intensity * self.gain;
        let color = placed.light.color.rgb() * strength;
        if let LightKind::Hemisphere { ground } = placed.light.kind {
            let ground = ground.rgb() * strength;
            self.skies.push(Sky {
                mean: (color + ground) * 0.5,
                swing: (color - ground) * 0.5,
                up: placed.direction.as_vec3(),
                reflection: placed.reflection,
            });
        } else if let Some(mut lamp) = Lamp::new(placed, color) {
            lamp.casts_shadows &= self.casters.is_some();
            self.lamps.push(lamp);
        } else {
            self.ambient += color;
        }
    }

    /// Fills in the `light` of each surface, a lamp at a time.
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
        for sky in &self.skies {
            sky.accumulate(simd, program, batch);
        }
        if program.occlusion_map.is_some() {
            for surface in batch.iter_mut() {
                surface.light = surface.light * surface.openness;
            }
        }
        for lamp in &self.lamps {
            if let Some(casters) = self.casters.filter(|_| lamp.casts_shadows) {
                lamp.cast_shadows(simd, casters, context, batch, all);
            }
            lamp.accumulate(simd, &view, program, batch, all);
        }
        if let Some(openness) = context.openness {
            for surface in batch.iter_mut() {
                if let Layer { block, index: None } = all[surface.slot].layer {
                    surface.light = surface.light * floats(simd, openness[block]);
                }
            }
        }
        if program.emissive != Vec3::ZERO {
            let emitted = Vectors::splat(simd, program.emissive * self.gain);
            for surface in batch {
                let is_mapped = program.emissive_map.is_some();
                surface.light =
                    surface.light + if is_mapped { emitted * surface.emissive } else { emitted };
            }
        }
    }
}

impl Sky {
    /// Paint gathers the sky round its normal. Metal mirrors it, the more sharply the smoother.
    #[cfg_attr(optimized, inline(always))]
    fn accumulate<S: Simd>(self, simd: S, program: &Program, batch: &mut [Surface<S>]) {
        let has_metal = matches!(program.shading, Shading::MetallicRoughness { metallic, .. } if metallic > 0.0);
        let (finish, is_mapped) = (program.finish(simd), program.metallic_roughness_map.is_some());
        let (mean, swing) = (Vectors::splat(simd, self.mean), Vectors::splat(simd, self.swing));
        for surface in batch {
            let Surface { normal, towards_viewer, .. } = *surface;
            let rise = normal.dot_vec3(self.up);
            let seen = if has_metal {
                let MetallicRoughness { metallic, roughness } =
                    if is_mapped { surface.finish } else { finish };
                let mirrored =
                    rise * normal.dot(towards_viewer) * 2.0 - towards_viewer.dot_vec3(self.up);
                let mirrored = (mirrored * (4.0 - roughness * 3.0)).max(-1.0).min(1.0);
                let seen = swing.mul_add(rise + (mirrored - rise) * metallic, mean);
                seen * (metallic * (self.reflection - 1.0) + 1.0)
            } else {
                swing.mul_add(rise, mean)
            };
            surface.light = surface.light + surface.color * seen;
        }
    }
}
