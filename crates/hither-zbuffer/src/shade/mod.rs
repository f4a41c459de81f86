//! From triangle ids to colours.
//!
//! Shading one block is a long chain of square roots and divisions, each waiting for the last. So
//! blocks go through in batches, one short stage at a time, and the processor overlaps them.

mod basis;
mod fragments;
mod interpolate;
mod lighting;
mod maps;
mod patch;
mod reflect;
mod surface;
mod tone;

use fearless_simd::prelude::*;
use glam::{Vec2, Vec3, Vec4};
use hither_scene::{DepthCue, Shading};

pub(crate) use fragments::{BlockSamples, Fragments};
pub(crate) use lighting::Lighting;
pub(crate) use patch::{Patches, TilePatches};
pub(crate) use tone::encode_srgb;

use crate::lanes::{Floats, Vectors, bits, floats, kernel, tamed};
use crate::raster::{Hit, Job};
use crate::screen::{Sight, Tile};
use crate::texture::Lookup;
use interpolate::Interpolator;
use maps::read_maps;
use surface::Surface;

#[derive(Clone, Copy)]
pub(crate) struct Shaded<S: Simd> {
    /// Linear, from 0 to 1.
    pub color: Vectors<S>,
    pub alpha: Floats<S>,
}

impl<S: Simd> Shaded<S> {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn nothing(simd: S) -> Self {
        Self { color: Vectors::splat(simd, Vec3::ZERO), alpha: floats(simd, 0.0) }
    }
}

/// Enough surfaces to hide the latency of a stage, and few enough to stay in the nearest cache.
const BATCH: usize = 8;

/// Shades the fragments of one tile.
pub(crate) struct Shader<'a, S: Simd> {
    simd: S,
    job: Job<'a>,
    sight: Sight,
    tile: Tile,
    lighting: &'a Lighting<'a>,
    patches: TilePatches<'a>,
    batch: [Surface<S>; BATCH],
    lookups: [Lookup<S>; BATCH],
    /// How many surfaces have been shaded.
    pub count: u64,
}

impl<'a, S: Simd> Shader<'a, S> {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn new(simd: S, patches: TilePatches<'a>, lighting: &'a Lighting<'a>) -> Self {
        let (job, tile, batch) = (patches.job, patches.tile, [Surface::blank(simd); BATCH]);
        Self {
            simd,
            job,
            sight: job.screen.sight_from(tile.pixel),
            tile,
            lighting,
            patches,
            batch,
            lookups: [Lookup::blank(simd); BATCH],
            count: 0,
        }
    }

    /// Shades each entry of `all` into that of `shaded`. A lane with no fragment is transparent.
    pub(crate) fn shade(&mut self, all: &[Fragments<S>], shaded: &mut [Shaded<S>]) {
        let simd = self.simd;
        kernel!(simd, {
            let mut waiting = 0;
            for (slot, fragments) in all.iter().enumerate() {
                self.count += u64::from(bits(fragments.ids.simd_ne(0)).count_ones());
                shaded[slot] = Shaded::nothing(simd);
                if fragments.ids.simd_lt(0).any_true() {
                    self.shade_strokes(fragments, &mut shaded[slot]);
                }
                // Triangles that share a program go together, which is nearly always all of them.
                let mut pending = bits(fragments.ids.simd_gt(0));
                while pending != 0 {
                    let interpolator = Interpolator::new(&mut self.patches, fragments, pending);
                    interpolator.describe(slot, &mut self.batch[waiting % BATCH]);
                    pending &= !interpolator.lanes();
                    waiting += 1;
                    if waiting == BATCH {
                        self.light(std::mem::take(&mut waiting), all, shaded);
                    }
                }
            }
            self.light(waiting, all, shaded);
        })
    }

    /// The unit normal and the alpha of each fragment, with no lighting. A stroke has no normal.
    pub(crate) fn probe(&mut self, fragments: &Fragments<S>) -> (Vectors<S>, Floats<S>) {
        let simd = self.simd;
        kernel!(simd, {
            let (mut normal, mut strokes) =
                (Vectors::splat(simd, Vec3::ZERO), Shaded::nothing(simd));
            self.shade_strokes(fragments, &mut strokes);
            let (mut alpha, mut pending) = (strokes.alpha, bits(fragments.ids.simd_gt(0)));
            while pending != 0 {
                let interpolator = Interpolator::new(&mut self.patches, fragments, pending);
                interpolator.describe(0, &mut self.batch[0]);
                pending &= !interpolator.lanes();
                let programs = &self.job.prepared.programs;
                read_maps(simd, programs, &mut self.batch[..1], &mut self.lookups);

                let surface = &mut self.batch[0];
                surface.orient(&self.sight, fragments);
                normal = Vectors::select(surface.lanes, surface.normal, normal);
                alpha = surface
                    .lanes
                    .select(programs[surface.program].alpha.coverage(surface.alpha), alpha);
            }
            (normal, alpha)
        })
    }

    /// Takes the first `count` surfaces of the batch through the remaining stages.
    fn light(&mut self, count: usize, all: &[Fragments<S>], shaded: &mut [Shaded<S>]) {
        let simd = self.simd;
        kernel!(simd, {
            let (batch, sight) = (&mut self.batch[..count], &self.sight);
            let programs = &self.job.prepared.programs;
            if batch.iter().any(|surface| programs[surface.program].layout.weight.is_some()) {
                read_maps(simd, programs, batch, &mut self.lookups);
            }
            for surface in batch.iter_mut() {
                surface.orient(sight, &all[surface.slot]);
            }
            self.lighting.illuminate(sight, programs, batch, all);

            let tone_map = self.job.frame.scene.settings.tone_map;
            for surface in batch {
                let (program, fragments) = (&programs[surface.program], &all[surface.slot]);
                let color = match program.shading {
                    Shading::Unlit => surface.color,
                    _ => tone::map(tone_map, self.lighting.leaving(program, surface, fragments)),
                };
                let mut color = Vectors {
                    x: tamed(color.x, 0.0, 1.0),
                    y: tamed(color.y, 0.0, 1.0),
                    z: tamed(color.z, 0.0, 1.0),
                };
                if let Some(cue) = &program.cue {
                    let backdrop = Vectors::splat(simd, self.lighting.backdrop);
                    color = backdrop
                        + (color - backdrop) * intensity(cue, sight.depths(fragments.nearness));
                }
                let out = &mut shaded[surface.slot];
                out.color = Vectors::select(surface.lanes, color, out.color);
                out.alpha = surface.lanes.select(program.alpha.coverage(surface.alpha), out.alpha);
            }
        })
    }

    fn shade_strokes(&self, fragments: &Fragments<S>, shaded: &mut Shaded<S>) {
        for (lane, &id) in fragments.ids.iter().enumerate() {
            let Hit::Stroke(index) = Hit::of(id) else { continue };
            let position =
                Vec2::new(fragments.x[lane], fragments.y[lane]) + self.tile.pixel.as_vec2();
            let color = self.job.prepared.strokes[index].color_at(position, self.job.frame);
            let Vectors { x, y, z } = &mut shaded.color;
            [x[lane], y[lane], z[lane], shaded.alpha[lane]] = color.max(Vec4::ZERO).to_array();
        }
    }
}

/// [`DepthCue::intensity`] in each lane.
#[cfg_attr(optimized, inline(always))]
fn intensity<S: Simd>(cue: &DepthCue, depth: Floats<S>) -> Floats<S> {
    let along = tamed((depth - cue.near as f32) / (cue.far - cue.near) as f32, 0.0, 1.0);
    along * (cue.far_intensity - cue.near_intensity) + cue.near_intensity
}
