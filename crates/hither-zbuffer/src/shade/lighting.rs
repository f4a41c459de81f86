//! Light arriving at a surface, and how much of it leaves towards the viewer.

use std::f32::consts::PI;

use fearless_simd::prelude::*;
use glam::Vec3;
use hither_render::{Frame, PlacedLight};
use hither_scene::{LightKind, Shading};

use super::surface::{Footing, Surface};
use super::{BlockSamples, Fragments};
use crate::lanes::{Floats, Vectors, exp2, floats, kernel, log2, tamed};
use crate::prepare::Program;
use crate::screen::Sight;
use crate::shadow::{Casters, Rays, Source};

/// What a plastic reflects face on.
const PLASTIC: f32 = 0.04;

/// The least squared roughness. A point light's highlight on a perfect mirror would hit no pixel.
const SMOOTHEST: f32 = 0.002;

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

    /// The light that leaves each fragment for the viewer.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn leaving<S: Simd>(
        &self,
        simd: S,
        sight: &Sight,
        program: &Program,
        surface: &Surface<S>,
        fragments: &Fragments<S>,
    ) -> Vectors<S> {
        let facing = surface.normal.dot(surface.towards_viewer);
        // Light that the base colour tints, and light that it does not.
        let mut tinted = self.ambient(simd, surface, facing);
        let mut gloss = Vectors::splat(simd, Vec3::ZERO);
        for lamp in &self.lamps {
            let (towards_lamp, strength) = match lamp.source {
                Source::Towards(direction) => (Vectors::splat(simd, direction), None),
                Source::At(position) => {
                    let point =
                        sight.points(fragments.x, fragments.y, sight.depths(fragments.nearness));
                    let (direction, strength) =
                        lamp.reaching(Vectors::splat(simd, position) - point);
                    (direction, Some(strength))
                }
            };
            let cosine = surface.normal.dot(towards_lamp).max(0.0);
            let mut arriving = match strength {
                Some(strength) => cosine * strength,
                None => cosine,
            };
            if let (Some(casters), Some(footing), true) =
                (&self.casters, &surface.footing, lamp.casts_shadows)
            {
                let lit = surface.lanes & arriving.simd_gt(0.0);
                let ids = lit.select(fragments.ids, fragments.ids & 0);
                arriving *= unshadowed(
                    simd,
                    casters,
                    lamp.source,
                    sight,
                    footing,
                    &Fragments { ids, ..*fragments },
                );
            }
            let angles = Angles {
                lamp: cosine,
                viewer: facing,
                between: towards_lamp.dot(surface.towards_viewer),
            };
            let (diffuse, specular) = match program.shading {
                Shading::BlinnPhong { specular, shininess } => {
                    let highlight = Vectors::along(
                        lamp.radiance * specular.rgb(),
                        blinn(&angles, shininess) * arriving,
                    );
                    (arriving, highlight)
                }
                _ => {
                    let (diffuse, specular) = microfacet(&angles, surface, lamp.spread);
                    (diffuse * arriving, Vectors::along(lamp.radiance, specular * arriving))
                }
            };
            tinted = tinted + Vectors::along(lamp.radiance, diffuse);
            gloss = gloss + specular;
        }
        let mut light = surface.color * tinted + gloss;
        if let Some(openness) = fragments.samples.openness {
            light = light * floats(simd, *openness);
        }
        if program.emissive != Vec3::ZERO {
            light = light + surface.emissive * floats(simd, self.gain);
        }
        light
    }

    /// Paint gathers the sky round its normal. Metal mirrors it, the more sharply the smoother.
    #[cfg_attr(optimized, inline(always))]
    fn ambient<S: Simd>(&self, simd: S, surface: &Surface<S>, facing: Floats<S>) -> Vectors<S> {
        let mut sum = Vectors::splat(simd, Vec3::ZERO);
        for sky in &self.skies {
            let rise = surface.normal.onto(sky.up);
            let mirrored = rise * facing * 2.0 - surface.towards_viewer.onto(sky.up);
            let mirrored = (mirrored * (4.0 - surface.roughness * 3.0)).max(-1.0).min(1.0);
            let rise = rise + (mirrored - rise) * surface.metallic;
            let gain = (surface.metallic * (sky.reflection - 1.0) + 1.0) * surface.openness;
            sum = sum + (Vectors::splat(simd, sky.mean) + Vectors::along(sky.swing, rise)) * gain;
        }
        sum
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

/// Cosines: from the normal to the lamp and to the viewer, and between those two. The half vector
/// is never formed, since every cosine that involves it follows from these.
struct Angles<S: Simd> {
    lamp: Floats<S>,
    viewer: Floats<S>,
    between: Floats<S>,
}

impl<S: Simd> Angles<S> {
    /// The squared length of the sum of the two directions, and the square of its part along the
    /// normal. Their ratio is the squared cosine from the normal to the half vector.
    #[cfg_attr(optimized, inline(always))]
    fn half_vector(&self) -> (Floats<S>, Floats<S>) {
        let length = (self.between * 2.0 + 2.0).max(1e-4);
        let along = (self.lamp + self.viewer).max(0.0);
        (length, (along * along).min(length))
    }
}

#[cfg_attr(optimized, inline(always))]
fn blinn<S: Simd>(angles: &Angles<S>, shininess: f32) -> Floats<S> {
    let (length, along) = angles.half_vector();
    exp2(log2((along / length).max(f32::MIN_POSITIVE)) * (0.5 * shininess))
}

/// glTF's model, times π: GGX facets, Smith's masking in Hammon's form, and Schlick's Fresnel.
/// Returns the share of light that the base colour tints, and the share that it does not.
#[cfg_attr(optimized, inline(always))]
fn microfacet<S: Simd>(
    angles: &Angles<S>,
    surface: &Surface<S>,
    spread: f32,
) -> (Floats<S>, Floats<S>) {
    let alpha = (surface.roughness * surface.roughness * (1.0 - spread) + spread).max(SMOOTHEST);
    let (length, along) = angles.half_vector();
    let off_peak = (length - along) + along * (alpha * alpha);
    let (lamp, viewer) = (angles.lamp, angles.viewer.max(1e-3));
    let smooth_masking = lamp * viewer * 2.0;
    let masking = smooth_masking + (lamp + viewer - smooth_masking) * alpha;
    let peak = alpha * length;
    let lobe = peak * peak * 0.5 / (off_peak * off_peak * masking);

    let grazing = 1.0 - length.sqrt() * 0.5;
    let square = grazing * grazing;
    let fresnel = square * square * grazing;
    let (entering, paint) = (1.0 - fresnel, 1.0 - surface.metallic);
    let tinted = entering * (paint * (1.0 - PLASTIC) + surface.metallic * lobe);
    (tinted, lobe * (fresnel + entering * paint * PLASTIC))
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
        let pixel = if sight.parallel.is_some() { floats(simd, 1.0) } else { depth }
            * sight.pixel_size(1.0);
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
