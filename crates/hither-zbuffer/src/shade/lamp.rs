//! Lights that come from one place or direction, and what of each arrives at a surface.

use std::f32::consts::PI;

use fearless_simd::prelude::*;
use glam::Vec3;
use hither_render::PlacedLight;
use hither_scene::{LightKind, Shading};

use super::ShadeContext;
use super::brdf::{Angles, Facets, blinn};
use super::fragments::{Fragments, pixels_of};
use super::surface::{RayOffset, Surface};
use crate::lanes::{Floats, Mask, Vectors, clamped, floats, kernel, mask};
use crate::prepare::Program;
use crate::screen::ViewRays;
use crate::shadow::{Casters, LightSource, Rays};

/// A shadow ray starts this many pixels' widths above its triangle. That clears the error of
/// snapping, and leaves no gap that a sample could see.
const CLEARANCE: f32 = 0.03;

/// And by this fraction of its distance from the eye, which clears the rounding of its position.
const ROUNDING: f32 = 4e-6;

/// A directional, point or spot light.
#[derive(Clone, Copy)]
pub(super) struct Lamp {
    /// Colour, intensity and exposure, over π.
    radiance: Vec3,
    source: LightSource,
    /// One over the square of the range; zero if it has none.
    fade: f32,
    cone: Option<Cone>,
    spread: f32,
    pub casts_shadows: bool,
}

#[derive(Clone, Copy)]
struct Cone {
    axis: Vec3,
    outer_cosine: f32,
    /// One over the difference between the inner and outer cosines.
    sharpness: f32,
}

impl Lamp {
    /// `None` if the light is not a lamp. `color` has its intensity and the exposure in it.
    pub(super) fn new(placed: &PlacedLight, color: Vec3) -> Option<Self> {
        let (position, direction) =
            (LightSource::At(placed.position.as_vec3()), placed.direction.as_vec3());
        let lamp = |source, range: Option<f64>| Self {
            radiance: color / PI,
            source,
            fade: range.map_or(0.0, |range| (range * range).recip() as f32),
            cone: None,
            spread: placed.spread,
            casts_shadows: placed.casts_shadows,
        };
        Some(match placed.light.kind {
            LightKind::Directional => lamp(LightSource::Towards(-direction), None),
            LightKind::Point { range } => Self { casts_shadows: false, ..lamp(position, range) },
            LightKind::Spot { inner, outer, range } => {
                let [inner, outer] = [inner, outer].map(|angle| libm::cos(angle) as f32);
                let sharpness = 1.0 / (inner - outer).max(1e-6);
                let cone = Cone { axis: direction, outer_cosine: outer, sharpness };
                Self { cone: Some(cone), ..lamp(position, range) }
            }
            _ => return None,
        })
    }

    /// Adds to each surface's light what it reflects of this lamp.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn accumulate<S: Simd>(
        self,
        simd: S,
        view: &ViewRays,
        program: &Program,
        batch: &mut [Surface<S>],
        all: &[Fragments<S>],
    ) {
        let (shading, is_mapped) = (program.shading, program.metallic_roughness_map.is_some());
        let facets = Facets::new(program.finish(simd), self.spread);
        for surface in batch {
            let (angles, mut arriving) = self.arrival(view, surface, all);
            if self.casts_shadows {
                arriving *= surface.exposure;
            }
            if !arriving.simd_gt(0.0).any_true() {
                continue;
            }
            let reflected = match shading {
                Shading::BlinnPhong { specular, shininess } => {
                    let gloss = Vectors::along(specular.rgb(), blinn(&angles, shininess));
                    (surface.color + gloss) * arriving
                }
                _ if is_mapped => Facets::new(surface.finish, self.spread).reflect(
                    &angles,
                    surface.color,
                    arriving,
                ),
                _ => facets.reflect(&angles, surface.color, arriving),
            };
            surface.light = reflected.mul_add_vec3(self.radiance, surface.light);
        }
    }

    /// How the light meets a surface, and the share of it that a unit of area gets.
    #[cfg_attr(optimized, inline(always))]
    fn arrival<S: Simd>(
        &self,
        view: &ViewRays,
        surface: &Surface<S>,
        all: &[Fragments<S>],
    ) -> (Angles<S>, Floats<S>) {
        let Surface { normal, towards_viewer, .. } = *surface;
        let simd = normal.x.simd;
        let (towards_lamp, strength) = match self.source {
            LightSource::Towards(direction) => (Vectors::splat(simd, direction), floats(simd, 1.0)),
            LightSource::At(position) => {
                let Fragments { x, y, inverse_depth, .. } = all[surface.slot];
                self.reaching(
                    Vectors::splat(simd, position) - view.points(x, y, view.depths(inverse_depth)),
                )
            }
        };
        let lamp = normal.dot(towards_lamp).max(0.0);
        let (viewer, between) = (normal.dot(towards_viewer), towards_lamp.dot(towards_viewer));
        (Angles { lamp, viewer, between }, lamp * strength)
    }

    /// Fills in each surface's `exposure`.
    pub(super) fn cast_shadows<S: Simd>(
        &self,
        simd: S,
        casters: &Casters,
        context: &ShadeContext,
        batch: &mut [Surface<S>],
        all: &[Fragments<S>],
    ) {
        kernel!(simd, {
            for surface in batch {
                let (_, arriving) = self.arrival(&context.view, surface, all);
                let lit = mask(simd, surface.lanes) & arriving.simd_gt(0.0);
                let rays = rays_from(context, &surface.ray_offset, &all[surface.slot], lit);
                surface.exposure = casters.transmitted(simd, self.source, &rays);
            }
        })
    }

    /// For the offsets to a point or spot light: their directions, and the share that arrives.
    #[cfg_attr(optimized, inline(always))]
    fn reaching<S: Simd>(&self, offset: Vectors<S>) -> (Vectors<S>, Floats<S>) {
        let square = clamped(offset.dot(offset), f32::MIN_POSITIVE, f32::MAX);
        let inverse = 1.0 / square.sqrt();
        let (direction, of_range) = (offset * inverse, square * self.fade);
        let mut strength = clamped(1.0 - of_range * of_range, 0.0, 1.0) * inverse * inverse;
        if let Some(Cone { axis, outer_cosine, sharpness }) = self.cone {
            let within = clamped((direction.dot_vec3(-axis) - outer_cosine) * sharpness, 0.0, 1.0);
            strength *= within * within;
        }
        (direction, strength)
    }
}

/// A ray from each sample of the `lit` fragments, so that a shadow's edge is as smooth as any other.
#[cfg_attr(optimized, inline(always))]
fn rays_from<S: Simd>(
    ShadeContext { pass, view, target, .. }: &ShadeContext,
    ray_offset: &RayOffset<S>,
    fragments: &Fragments<S>,
    lit: Mask<S>,
) -> Rays<S> {
    let (simd, depth) = (lit.token(), view.depths(fragments.inverse_depth));
    let center = view.points(fragments.x, fragments.y, depth);
    let pixel = view.pixel_sizes(depth);
    // Lifted onto the curved surface that it stands for, a facet is not shadowed by the next one.
    let bulge = clamped(ray_offset.height - center.dot(ray_offset.normal), 0.0, f32::MAX);
    let clearance =
        pixel * CLEARANCE + (center.x.abs() + center.y.abs() + center.z.abs()) * ROUNDING;
    let lift = ray_offset.face * clearance + ray_offset.normal * bulge;

    let [x, y] = pixels_of(simd, fragments.layer.block);
    let mut rays = Rays::new(simd, pixel);
    for (sample_block, offset) in
        target.sample_blocks(fragments.layer).iter().zip(pass.pattern.of_color())
    {
        let depth = view.depths(floats(simd, sample_block.inverse_depth));
        let point = view.points(x + offset.x, y + offset.y, depth);
        rays.push(point + lift, lit & fragments.ids.simd_eq(sample_block.ids));
    }
    rays
}
