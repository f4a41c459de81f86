//! Direct lighting from directional, point and spot lights, and their shadow rays.

use fearless_simd::prelude::*;
use hither_render::internal::light::{LightSource, PunctualLight};
use hither_scene::Shading;
use hither_scene::internal::MapSlot;

use super::ShadeContext;
use super::brdf::{Cosines, StandardBrdf, blinn_phong};
use super::fragments::{Fragments, pixels_of};
use super::surface::{RayOffset, Surface};
use crate::lanes::{Floats, Mask, Vectors, clamped, floats, kernel, mask, outlined};
use crate::prepare::Program;
use crate::screen::ViewRays;
use crate::shadow::{Casters, Rays};

/// A shadow ray starts this many pixels' widths above its triangle. That clears the error of
/// snapping, and leaves no gap that a sample could see.
const NORMAL_BIAS: f32 = 0.03;

/// The bias grows by this fraction of the distance from the eye, to clear the position's rounding.
const ROUNDING: f32 = 4e-6;

/// Adds to each surface's light what it reflects of a punctual light.
#[cfg_attr(optimized, inline(always))]
pub(super) fn accumulate<S: Simd>(
    simd: S,
    light: PunctualLight,
    view: &ViewRays,
    program: &Program,
    batch: &mut [Surface<S>],
    all: &[Fragments<S>],
) {
    outlined!(simd, {
        let (shading, is_mapped) = (program.shading, program.has_map(MapSlot::MetallicRoughness));
        let uniform = StandardBrdf::new(program.metallic_roughness(simd), light.spread);
        for surface in batch {
            let (cosines, mut irradiance) = incidence(&light, view, surface, all);
            if light.casts_shadows {
                irradiance *= surface.shadow;
            }
            if !irradiance.simd_gt(0.0).any_true() {
                continue;
            }
            let reflected = match shading {
                Shading::BlinnPhong { specular, shininess } => {
                    let highlight =
                        Vectors::scaled(specular.rgb(), blinn_phong(&cosines, shininess));
                    (surface.color + highlight) * irradiance
                }
                _ if is_mapped => {
                    let brdf = StandardBrdf::new(surface.metallic_roughness, light.spread);
                    brdf.reflect(&cosines, surface.color, irradiance)
                }
                _ => uniform.reflect(&cosines, surface.color, irradiance),
            };
            surface.light = reflected.mul_add_vec3(light.radiance, surface.light);
        }
    })
}

/// The angles at which a light meets a surface, and its irradiance there for unit intensity.
#[cfg_attr(optimized, inline(always))]
fn incidence<S: Simd>(
    light: &PunctualLight,
    view: &ViewRays,
    surface: &Surface<S>,
    all: &[Fragments<S>],
) -> (Cosines<S>, Floats<S>) {
    outlined!(surface.normal.x.simd, {
        let Surface { normal, towards_viewer, .. } = *surface;
        let simd = normal.x.simd;
        let (towards_light, attenuation) = match light.source {
            LightSource::Towards(direction) => (Vectors::splat(simd, direction), floats(simd, 1.0)),
            LightSource::At(position) => {
                let Fragments { x, y, inverse_depth, .. } = all[surface.slot];
                let points = view.points(x, y, view.depths(inverse_depth));
                let (direction, attenuation) =
                    light.attenuate((Vectors::splat(simd, position) - points).to_array());
                (Vectors::from_array(direction), attenuation)
            }
        };
        let n_dot_l = normal.dot(towards_light).max(0.0);
        let (n_dot_v, l_dot_v) = (normal.dot(towards_viewer), towards_light.dot(towards_viewer));
        (Cosines { n_dot_l, n_dot_v, l_dot_v }, n_dot_l * attenuation)
    })
}

/// Fills in each surface's `shadow`.
pub(super) fn trace_shadows<S: Simd>(
    simd: S,
    light: &PunctualLight,
    casters: &Casters,
    context: &ShadeContext,
    batch: &mut [Surface<S>],
    all: &[Fragments<S>],
) {
    kernel!(simd, {
        for surface in batch {
            let (_, irradiance) = incidence(light, &context.view, surface, all);
            let lit = mask(simd, surface.lanes) & irradiance.simd_gt(0.0);
            let rays = shadow_rays(context, &surface.ray_offset, &all[surface.slot], lit);
            surface.shadow = casters.transmitted(simd, light.source, &rays);
        }
    })
}

/// A ray from each sample of the `lit` fragments, so that a shadow's edge is as smooth as any other.
#[cfg_attr(optimized, inline(always))]
fn shadow_rays<S: Simd>(
    ShadeContext { pass, view, target, .. }: &ShadeContext,
    ray_offset: &RayOffset<S>,
    fragments: &Fragments<S>,
    lit: Mask<S>,
) -> Rays<S> {
    let (simd, depth) = (lit.token(), view.depths(fragments.inverse_depth));
    let center = view.points(fragments.x, fragments.y, depth);
    let pixel = view.pixel_sizes(depth);
    // The terminator fix: lifted onto the curved surface that it stands for, a facet is not
    // shadowed by the next one.
    let bulge = clamped(ray_offset.height - center.dot(ray_offset.normal), 0.0, f32::MAX);
    let bias = pixel * NORMAL_BIAS + (center.x.abs() + center.y.abs() + center.z.abs()) * ROUNDING;
    let lift = ray_offset.face * bias + ray_offset.normal * bulge;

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
