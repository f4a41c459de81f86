//! A frame's lights, and what of each arrives at a surface.

use std::f32::consts::PI;

use fearless_simd::prelude::*;
use glam::Vec3;
use hither_render::{Frame, PlacedLight};
use hither_scene::{LightKind, Shading};

use super::fragments::{BlockSamples, Fragments};
use super::reflect::{Angles, blinn, microfacet};
use super::surface::{Footing, Surface};
use crate::lanes::{Floats, Vectors, floats, ints, kernel, tamed};
use crate::prepare::{Program, Programs};
use crate::screen::Sight;
use crate::shadow::{Casters, Rays, Source};

/// A shadow ray starts this many pixels' widths above its triangle. That clears the error of
/// snapping, and leaves no gap that a sample could see.
const CLEARANCE: f32 = 0.03;

/// And by this fraction of its distance from the eye, which clears the rounding of its position.
const ROUNDING: f32 = 4e-6;

/// A directional, point or spot light.
struct Lamp {
    /// Colour, intensity and exposure, over π.
    radiance: Vec3,
    source: Source,
    /// One over the square of the range; zero if it has none.
    fade: f32,
    cone: Option<Cone>,
    spread: f32,
    casts_shadows: bool,
}

struct Cone {
    axis: Vec3,
    outer_cosine: f32,
    /// One over the difference between the inner and outer cosines.
    sharpness: f32,
}

/// An ambient or hemisphere light: `mean`, plus `swing` straight up and minus it straight down.
struct Sky {
    mean: Vec3,
    swing: Vec3,
    up: Vec3,
    /// How much brighter metals find it.
    reflection: f32,
}

/// A frame's lights.
pub(crate) struct Lighting<'a> {
    lamps: Vec<Lamp>,
    skies: Vec<Sky>,
    gain: f32,
    casters: Option<Casters<'a>>,
    /// The colour that depth cueing fades to.
    pub(super) backdrop: Vec3,
}

impl<'a> Lighting<'a> {
    pub(crate) fn new(frame: &Frame, casters: Option<Casters<'a>>) -> Self {
        let gain = libm::exp2f(frame.scene.settings.exposure);
        let (lamps, skies, backdrop) =
            (Vec::new(), Vec::new(), frame.backdrop().rgb().min(Vec3::ONE));
        let mut lighting = Self { lamps, skies, gain, casters, backdrop };
        frame.lights.iter().for_each(|light| lighting.add(light));
        lighting
    }

    fn add(&mut self, placed: &PlacedLight) {
        let strength = placed.light.intensity * self.gain;
        let (color, direction) = (placed.light.color.rgb() * strength, placed.direction.as_vec3());
        let lamp = |source, range: Option<f64>| Lamp {
            radiance: color / PI,
            source,
            fade: range.map_or(0.0, |range| (range * range).recip() as f32),
            cone: None,
            spread: placed.spread,
            casts_shadows: placed.casts_shadows,
        };
        let sky = |ground: Vec3| Sky {
            mean: (color + ground) * 0.5,
            swing: (color - ground) * 0.5,
            up: direction,
            reflection: placed.reflection,
        };
        let position = Source::At(placed.position.as_vec3());
        match placed.light.kind {
            LightKind::Hemisphere { ground } => self.skies.push(sky(ground.rgb() * strength)),
            LightKind::Directional => self.lamps.push(lamp(Source::Towards(-direction), None)),
            LightKind::Point { range } => {
                self.lamps.push(Lamp { casts_shadows: false, ..lamp(position, range) })
            }
            LightKind::Spot { inner, outer, range } => {
                let [inner, outer] = [inner, outer].map(|angle| libm::cos(angle) as f32);
                let cone = Cone {
                    axis: direction,
                    outer_cosine: outer,
                    sharpness: 1.0 / (inner - outer).max(1e-6),
                };
                self.lamps.push(Lamp { cone: Some(cone), ..lamp(position, range) });
            }
            _ => self.skies.push(sky(color)),
        }
    }

    /// Fills in the `tinted` and `gloss` of each surface, a light at a time.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn illuminate<S: Simd>(
        &self,
        sight: &Sight,
        programs: &Programs,
        batch: &mut [Surface<S>],
        all: &[Fragments<S>],
    ) {
        for surface in batch.iter_mut() {
            surface.tinted = self.ambient(&programs[surface.program], surface);
            surface.gloss = Vectors::splat(surface.alpha.simd, Vec3::ZERO);
        }
        for lamp in &self.lamps {
            for surface in batch.iter_mut() {
                let shading = &programs[surface.program].shading;
                if !matches!(shading, Shading::Unlit) {
                    self.shine(lamp, sight, shading, surface, &all[surface.slot]);
                }
            }
        }
    }

    /// Paint gathers the sky round its normal. Metal mirrors it, the more sharply the smoother.
    #[cfg_attr(optimized, inline(always))]
    fn ambient<S: Simd>(&self, program: &Program, surface: &Surface<S>) -> Vectors<S> {
        let simd = surface.alpha.simd;
        let has_metal = matches!(program.shading, Shading::MetallicRoughness { metallic, .. } if metallic > 0.0);
        let mut sum = Vectors::splat(simd, Vec3::ZERO);
        for sky in &self.skies {
            let (mean, rise) = (Vectors::splat(simd, sky.mean), surface.normal.onto(sky.up));
            sum = sum
                + if has_metal {
                    let mirrored = rise * surface.normal.dot(surface.towards_viewer) * 2.0
                        - surface.towards_viewer.onto(sky.up);
                    let mirrored = (mirrored * (4.0 - surface.roughness * 3.0)).max(-1.0).min(1.0);
                    let seen = mean
                        + Vectors::along(sky.swing, rise + (mirrored - rise) * surface.metallic);
                    seen * (surface.metallic * (sky.reflection - 1.0) + 1.0)
                } else {
                    mean + Vectors::along(sky.swing, rise)
                };
        }
        if program.occlusion_map.is_some() { sum * surface.openness } else { sum }
    }

    #[cfg_attr(optimized, inline(always))]
    fn shine<S: Simd>(
        &self,
        lamp: &Lamp,
        sight: &Sight,
        shading: &Shading,
        surface: &mut Surface<S>,
        fragments: &Fragments<S>,
    ) {
        let simd = fragments.x.simd;
        let (towards_lamp, strength) = match lamp.source {
            Source::Towards(direction) => (Vectors::splat(simd, direction), floats(simd, 1.0)),
            Source::At(position) => {
                let point =
                    sight.points(fragments.x, fragments.y, sight.depths(fragments.nearness));
                lamp.reaching(Vectors::splat(simd, position) - point)
            }
        };
        let cosine = surface.normal.dot(towards_lamp).max(0.0);
        let mut arriving = cosine * strength;
        if let Some(casters) = self.casters.as_ref().filter(|_| lamp.casts_shadows) {
            let ids = (surface.lanes & arriving.simd_gt(0.0)).select(fragments.ids, ints(simd, 0));
            arriving *= unshadowed(
                simd,
                casters,
                lamp.source,
                sight,
                &surface.footing,
                &Fragments { ids, ..*fragments },
            );
        }
        let angles = Angles {
            lamp: cosine,
            viewer: surface.normal.dot(surface.towards_viewer),
            between: towards_lamp.dot(surface.towards_viewer),
        };
        let ((tinted, gloss), gloss_color) = match *shading {
            Shading::BlinnPhong { specular, shininess } => {
                ((floats(simd, 1.0), blinn(&angles, shininess)), lamp.radiance * specular.rgb())
            }
            _ => (microfacet(&angles, surface, lamp.spread), lamp.radiance),
        };
        surface.tinted = surface.tinted + Vectors::along(lamp.radiance, tinted * arriving);
        surface.gloss = surface.gloss + Vectors::along(gloss_color, gloss * arriving);
    }

    /// The light that leaves an illuminated surface for the viewer.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn leaving<S: Simd>(
        &self,
        program: &Program,
        surface: &Surface<S>,
        fragments: &Fragments<S>,
    ) -> Vectors<S> {
        let simd = fragments.x.simd;
        let mut light = surface.color * surface.tinted + surface.gloss;
        if let Some(openness) = fragments.samples.openness {
            light = light * floats(simd, openness[fragments.samples.block]);
        }
        if program.emissive != Vec3::ZERO {
            let emitted = Vectors::splat(simd, program.emissive * self.gain);
            light = light
                + if program.emissive_map.is_some() { emitted * surface.glow } else { emitted };
        }
        light
    }
}

impl Lamp {
    /// For the offsets to a point or spot light: their directions, and the share that arrives.
    #[cfg_attr(optimized, inline(always))]
    fn reaching<S: Simd>(&self, offset: Vectors<S>) -> (Vectors<S>, Floats<S>) {
        let square = tamed(offset.dot(offset), f32::MIN_POSITIVE, f32::MAX);
        let inverse = 1.0 / square.sqrt();
        let (direction, of_range) = (offset * inverse, square * self.fade);
        let mut strength = tamed(1.0 - of_range * of_range, 0.0, 1.0) * inverse * inverse;
        if let Some(Cone { axis, outer_cosine, sharpness }) = self.cone {
            let within = tamed((direction.onto(-axis) - outer_cosine) * sharpness, 0.0, 1.0);
            strength *= within * within;
        }
        (direction, strength)
    }
}

/// The share of a lamp's light that reaches each fragment: the mean over its samples, so that a
/// shadow's edge is as smooth as any other.
fn unshadowed<S: Simd>(
    simd: S,
    casters: &Casters,
    source: Source,
    sight: &Sight,
    footing: &Footing<S>,
    fragments: &Fragments<S>,
) -> Floats<S> {
    kernel!(simd, {
        let depth = sight.depths(fragments.nearness);
        let center = sight.points(fragments.x, fragments.y, depth);
        let pixel = sight.pixel_sizes(depth);
        // Lifted onto the curved surface that it stands for, a facet is not shadowed by the next one.
        let bulge = tamed(footing.height - center.dot(footing.normal), 0.0, f32::MAX);
        let clearance =
            pixel * CLEARANCE + (center.x.abs() + center.y.abs() + center.z.abs()) * ROUNDING;
        let lift = footing.face * clearance + footing.normal * bulge;

        let BlockSamples { sheets, offsets, .. } = fragments.samples;
        let [x, y] = fragments.samples.pixels(simd);
        let mut rays = Rays::new(simd, pixel);
        for (sheet, offset) in sheets.iter().zip(offsets) {
            let point = sight.points(
                x + offset.x,
                y + offset.y,
                sight.depths(floats(simd, sheet.nearness)),
            );
            rays.push(point + lift, BlockSamples::covered(sheet, fragments.ids));
        }
        casters.transmitted(simd, source, &rays)
    })
}
