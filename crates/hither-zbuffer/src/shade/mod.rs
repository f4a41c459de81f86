//! Deferred shading: from the visibility buffer's primitive ids to colours.
//!
//! The stages are attribute interpolation, texture sampling, lighting and tone mapping.
//!
//! Shading one block is a long chain of square roots and divisions, each waiting for the last. So
//! blocks that share a program go through in batches, one short stage at a time. The processor then
//! overlaps them, and what the program does not use is skipped once for all of them.

mod barycentric;
mod brdf;
mod fragments;
mod interpolate;

mod lighting;
mod maps;
mod micro;
mod planes;
mod punctual;
mod surface;
mod tone;

use fearless_simd::prelude::*;
use glam::{Vec2, Vec3, Vec4};
use hither_mesh::internal::cluster::Lanes;
use hither_scene::{DepthCue, Shading, ToneMap};

pub(crate) use fragments::{Fragments, Results, Shaded, pixels_of};
pub(crate) use lighting::Lighting;
pub(crate) use planes::PlaneCache;
pub(crate) use tone::encode_srgb;

use crate::lanes::{Floats, Vectors, bits, clamped, kernel, mask};
use crate::prepare::Program;
use crate::raster::{PrimitiveId, RenderPass, VisibilityBuffer};
use crate::screen::{Tile, ViewRays};
use crate::texture::TextureLookup;
use maps::read_maps;
use planes::TileAttributes;
use surface::Surface;
use tone::{encode_opaque, saturate};

/// Enough surfaces to hide the latency of a stage, and few enough to stay in the L1 cache.
const BATCH: usize = 16;

/// The same for surfaces that have more than a normal.
const LOOKUPS: usize = 8;

/// The memory that a batch is shaded in. It is too large to make again for each tile.
pub(crate) struct ShadingBatch<S: Simd> {
    surfaces: [Surface<S>; BATCH],
    lookups: [TextureLookup<S>; LOOKUPS],
}

impl<S: Simd> ShadingBatch<S> {
    pub(crate) fn new(simd: S) -> Self {
        Self {
            surfaces: [Surface::blank(simd); BATCH],
            lookups: [TextureLookup::blank(simd); LOOKUPS],
        }
    }
}

/// What shading one rasterised tile reads.
#[derive(Clone, Copy)]
pub(crate) struct ShadeContext<'a> {
    pub pass: RenderPass<'a>,
    pub tile: Tile,
    pub view: ViewRays,
    pub target: &'a VisibilityBuffer,
    pub lighting: &'a Lighting<'a>,
    /// From SSAO: the share of light that each pixel of each block keeps.
    pub ambient_occlusion: Option<&'a [Lanes<f32>]>,
}

/// Shades the fragments of one tile.
pub(crate) struct Shader<'a, S: Simd> {
    simd: S,
    context: ShadeContext<'a>,
    attributes: TileAttributes<'a>,
    batch: &'a mut ShadingBatch<S>,
    /// How many fragments have been shaded.
    pub count: u64,
}

impl<'a, S: Simd> Shader<'a, S> {
    pub(crate) fn new(
        simd: S,
        context: ShadeContext<'a>,
        planes: &'a mut PlaneCache,
        batch: &'a mut ShadingBatch<S>,
    ) -> Self {
        let attributes =
            TileAttributes::new(context.pass, context.tile, context.view, context.target, planes);
        Self { simd, context, attributes, batch, count: 0 }
    }

    /// Shades each entry of `all` into that of `results`.
    pub(crate) fn shade(&mut self, all: &[Fragments<S>], mut results: Results<S>) {
        let simd = self.simd;
        kernel!(simd, {
            let ShadeContext { pass, target, .. } = self.context;
            let programs = &pass.prepared.programs;
            let (mut waiting, mut program, mut room) = (0, 0, 0);
            let (mut slot, mut count) = (0, 0);
            while let Some(fragments) = all.get(slot) {
                let (ids, mut taken) = (fragments.ids, 1);
                if target.has_strokes && ids.simd_lt(0).any_true() {
                    self.shade_strokes(fragments, slot, &mut results);
                }
                // Triangles that share a program go together, which is nearly always all of them.
                let faces = bits(ids.simd_gt(0));
                let mut pending = faces;
                while pending != 0 {
                    let visible = self.attributes.first_of(fragments, pending);
                    if waiting == room || visible.program != program {
                        if waiting > 0 {
                            self.light(&programs[program], waiting, all, &mut results);
                        }
                        (waiting, program) = (0, visible.program);
                        room =
                            if programs[program].layout.is_normal_only() { BATCH } else { LOOKUPS };
                    }
                    let surfaces = &mut self.batch.surfaces[waiting..room];
                    if ids.simd_eq(ids[0]).all_true() {
                        taken = self.attributes.interpolate_run(&all[slot..], slot, surfaces);
                        waiting += taken;
                        break;
                    } else if visible.is_micro && programs[program].layout.is_normal_only() {
                        self.attributes.interpolate_micro(fragments, pending, &mut surfaces[0]);
                    } else {
                        self.attributes.interpolate_many(fragments, pending, &mut surfaces[0]);
                    }
                    surfaces[0].slot = slot;
                    pending &= !surfaces[0].lanes;
                    waiting += 1;
                }
                count += faces.count_ones() * taken as u32;
                slot += taken;
            }
            if waiting > 0 {
                self.light(&programs[program], waiting, all, &mut results);
            }
            self.count += u64::from(count);
        })
    }

    /// The unit normal and the alpha of each fragment, with no lighting. A stroke has no normal.
    pub(crate) fn probe(&mut self, fragments: &Fragments<S>) -> (Vectors<S>, Floats<S>) {
        let simd = self.simd;
        kernel!(simd, {
            let (mut normal, mut alpha) =
                (Vectors::splat(simd, Vec3::ZERO), self.strokes(fragments).alpha);
            let mut pending = bits(fragments.ids.simd_gt(0));
            while pending != 0 {
                let program = self.attributes.first_of(fragments, pending).program;
                let program = &self.context.pass.prepared.programs[program];
                let ShadingBatch { surfaces, lookups } = self.batch;
                self.attributes.interpolate_many(fragments, pending, &mut surfaces[0]);
                read_maps(simd, program, &mut surfaces[..1], lookups);

                let (surface, lanes) = (&surfaces[0], mask(simd, surfaces[0].lanes));
                normal = Vectors::select(
                    lanes,
                    surface.normal.normalized_or(surface.towards_viewer),
                    normal,
                );
                alpha = lanes.select(program.alpha.rule.coverage(surface.alpha), alpha);
                pending &= !surface.lanes;
            }
            (normal, alpha)
        })
    }

    /// Takes the first `count` surfaces of the batch through the remaining stages.
    fn light(
        &mut self,
        program: &Program,
        count: usize,
        all: &[Fragments<S>],
        results: &mut Results<S>,
    ) {
        let simd = self.simd;
        kernel!(simd, {
            let (batch, context) = (&mut self.batch.surfaces[..count], &self.context);
            if program.layout.weight.is_some() {
                read_maps(simd, program, batch, &mut self.batch.lookups);
            }
            if matches!(program.shading, Shading::Unlit) {
                batch.iter_mut().for_each(|surface| surface.light = surface.color);
            } else {
                context.lighting.illuminate(simd, context, program, batch, all);
                let curve = context.pass.frame.scene.settings.tone_map;
                if curve != ToneMap::Clamp {
                    for surface in batch.iter_mut() {
                        surface.light = tone::map(curve, surface.light);
                    }
                }
            }
            if let Some(cue) = &program.cue {
                let backdrop = Vectors::splat(simd, context.lighting.backdrop);
                for surface in batch.iter_mut() {
                    let kept = intensity(cue, context.view.depths(all[surface.slot].inverse_depth));
                    surface.light = backdrop + (saturate(surface.light) - backdrop) * kept;
                }
            }
            store(simd, program, batch, results);
        })
    }

    fn shade_strokes(&mut self, fragments: &Fragments<S>, slot: usize, results: &mut Results<S>) {
        let simd = self.simd;
        kernel!(simd, {
            let (shaded, lanes) = (self.strokes(fragments), fragments.ids.simd_lt(0));
            self.count += u64::from(bits(lanes).count_ones());
            match results {
                Results::Linear(all) => all[slot] = shaded,
                Results::Pixels(all) => {
                    all[slot] = lanes.select(encode_srgb(shaded.color, shaded.alpha), all[slot]);
                }
            }
        })
    }

    /// The colours of those fragments that are strokes.
    fn strokes(&self, fragments: &Fragments<S>) -> Shaded<S> {
        let (ShadeContext { pass, tile, .. }, mut shaded) =
            (&self.context, Shaded::nothing(self.simd));
        for (lane, &id) in fragments.ids.iter().enumerate() {
            let PrimitiveId::Stroke(index) = PrimitiveId::of(id) else { continue };
            let position = Vec2::new(fragments.x[lane], fragments.y[lane]) + tile.pixel.as_vec2();
            let color = pass.prepared.strokes[index].color_at(position, pass.frame);
            let Vectors { x, y, z } = &mut shaded.color;
            [x[lane], y[lane], z[lane], shaded.alpha[lane]] = color.max(Vec4::ZERO).to_array();
        }
        shaded
    }
}

#[cfg_attr(optimized, inline(always))]
fn store<S: Simd>(simd: S, program: &Program, batch: &[Surface<S>], results: &mut Results<S>) {
    match results {
        Results::Linear(all) => {
            for surface in batch {
                let (out, lanes) = (&mut all[surface.slot], mask(simd, surface.lanes));
                out.color = Vectors::select(lanes, saturate(surface.light), out.color);
                out.alpha = lanes.select(program.alpha.rule.coverage(surface.alpha), out.alpha);
            }
        }
        Results::Pixels(all) => {
            for surface in batch {
                let pixels = encode_opaque(surface.light);
                all[surface.slot] = mask(simd, surface.lanes).select(pixels, all[surface.slot]);
            }
        }
    }
}

/// [`DepthCue::intensity`] in each lane.
#[cfg_attr(optimized, inline(always))]
fn intensity<S: Simd>(cue: &DepthCue, depth: Floats<S>) -> Floats<S> {
    let along = clamped((depth - cue.near as f32) / (cue.far - cue.near) as f32, 0.0, 1.0);
    along * (cue.far_intensity - cue.near_intensity) + cue.near_intensity
}
