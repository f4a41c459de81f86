//! From triangle ids to colours, a block at a time.

mod lighting;
mod patch;
mod surface;
mod tone;

use fearless_simd::prelude::*;
use glam::{Vec2, Vec3, Vec4};
use hither_scene::{DepthCue, Shading};

pub(crate) use lighting::Lighting;
pub(crate) use patch::Patches;
pub(crate) use tone::encode_srgb;

use crate::lanes::{EachLane, Floats, Ints, Mask, Vectors, bits, floats, ints, kernel, tamed};
use crate::raster::{Hit, Job, Sheet, Target};
use crate::screen::{Sight, Tile};
use surface::Interpolator;

/// At most one surface in each pixel of a block.
#[derive(Clone, Copy)]
pub(crate) struct Fragments<'a, S: Simd> {
    /// Zero where there is none.
    pub ids: Ints<S>,
    /// The middle of the samples that it covers, in the tile's pixels.
    pub x: Floats<S>,
    pub y: Floats<S>,
    pub nearness: Floats<S>,
    pub samples: BlockSamples<'a>,
}

/// The samples of one layer of a block.
#[derive(Clone, Copy)]
pub(crate) struct BlockSamples<'a> {
    /// The block's top left corner, in the tile's pixels.
    pub corner: Vec2,
    pub sheets: &'a [Sheet],
    /// Where each sheet's samples are in their pixels.
    pub offsets: &'a [Vec2],
    /// The share of light that ambient occlusion leaves to each pixel, if it applies.
    pub openness: Option<&'a [f32; 16]>,
}

#[derive(Clone, Copy)]
pub(crate) struct Shaded<S: Simd> {
    /// Linear, from 0 to 1.
    pub color: Vectors<S>,
    pub alpha: Floats<S>,
    pub normal: Vectors<S>,
}

/// Shades the fragments of one tile.
pub(crate) struct Shader<'a> {
    job: Job<'a>,
    tile: Tile,
    sight: Sight,
    target: &'a Target,
    lighting: &'a Lighting<'a>,
    patches: &'a mut Patches,
    /// How many surfaces have been shaded.
    pub count: u64,
}

impl<'a> Shader<'a> {
    pub(crate) fn new(
        job: Job<'a>,
        tile: Tile,
        target: &'a Target,
        lighting: &'a Lighting<'a>,
        patches: &'a mut Patches,
    ) -> Self {
        patches.clear(target.patches.len());
        Self {
            job,
            tile,
            sight: job.screen.sight_from(tile.pixel),
            target,
            lighting,
            patches,
            count: 0,
        }
    }

    /// Lanes without a fragment come out black and transparent.
    pub(crate) fn shade<S: Simd>(&mut self, simd: S, fragments: &Fragments<S>) -> Shaded<S> {
        kernel!(simd, {
            let zero = Vectors::splat(simd, Vec3::ZERO);
            let mut all = Shaded { color: zero, alpha: zero.x, normal: zero };
            self.count += u64::from(bits(fragments.ids.simd_ne(0)).count_ones());

            // Triangles that share a program are shaded together, which is nearly always all of them.
            let mut pending = fragments.ids.simd_gt(0);
            while pending.any_true() {
                let group = self.patches.group(
                    simd,
                    self.job,
                    self.tile,
                    self.target,
                    fragments.ids,
                    pending,
                );
                let one =
                    self.run(simd, &Interpolator::new(self.patches, &group, fragments), fragments);
                all = Shaded {
                    color: Vectors::select(group.lanes, one.color, all.color),
                    alpha: group.lanes.select(one.alpha, all.alpha),
                    normal: Vectors::select(group.lanes, one.normal, all.normal),
                };
                pending &= !group.lanes;
            }
            let strokes = bits(fragments.ids.simd_lt(0));
            if strokes != 0 {
                all = self.with_strokes(all, fragments, strokes);
            }
            all
        })
    }

    /// Runs one program.
    #[cfg_attr(optimized, inline(always))]
    fn run<S: Simd>(
        &self,
        simd: S,
        interpolator: &Interpolator<S>,
        fragments: &Fragments<S>,
    ) -> Shaded<S> {
        let program = &self.job.prepared.programs[interpolator.program()];
        let towards_viewer = towards_viewer(&self.sight, fragments.x, fragments.y);
        let surface = interpolator.surface(simd, program, towards_viewer);
        let mut color = surface.color;
        if program.shading != Shading::Unlit {
            let light = self.lighting.leaving(simd, &self.sight, program, &surface, fragments);
            color = tone::map(self.job.frame.scene.settings.tone_map, light);
        }
        color = Vectors {
            x: tamed(color.x, 0.0, 1.0),
            y: tamed(color.y, 0.0, 1.0),
            z: tamed(color.z, 0.0, 1.0),
        };
        if let Some(cue) = &program.cue {
            let backdrop = Vectors::splat(simd, self.lighting.backdrop);
            color = backdrop
                + (color - backdrop) * intensity(cue, self.sight.depths(fragments.nearness));
        }
        Shaded { color, alpha: surface.alpha, normal: surface.normal }
    }

    fn with_strokes<S: Simd>(
        &self,
        mut shaded: Shaded<S>,
        fragments: &Fragments<S>,
        lanes: u16,
    ) -> Shaded<S> {
        let Job { frame, prepared, .. } = self.job;
        for lane in EachLane(lanes) {
            let Hit::Stroke(index) = Hit::of(fragments.ids[lane]) else { continue };
            let stroke = &prepared.strokes[index];
            let position =
                Vec2::new(fragments.x[lane], fragments.y[lane]) + self.tile.pixel.as_vec2();
            let color = stroke.color_at(position, frame);
            let Vectors { x, y, z } = &mut shaded.color;
            [x[lane], y[lane], z[lane], shaded.alpha[lane]] = color.max(Vec4::ZERO).to_array();
        }
        shaded
    }
}

#[cfg_attr(optimized, inline(always))]
fn towards_viewer<S: Simd>(sight: &Sight, x: Floats<S>, y: Floats<S>) -> Vectors<S> {
    match sight.parallel {
        Some(direction) => Vectors::splat(x.simd, -direction.normalize()),
        None => {
            let (x, y) = (x * -sight.step.x - sight.corner.x, y * -sight.step.y - sight.corner.y);
            let scale = 1.0 / (x * x + y * y + 1.0).sqrt();
            Vectors { x: x * scale, y: y * scale, z: scale }
        }
    }
}

/// [`DepthCue::intensity`] in each lane.
#[cfg_attr(optimized, inline(always))]
fn intensity<S: Simd>(cue: &DepthCue, depth: Floats<S>) -> Floats<S> {
    let along = tamed((depth - cue.near as f32) / (cue.far - cue.near) as f32, 0.0, 1.0);
    along * (cue.far_intensity - cue.near_intensity) + cue.near_intensity
}

impl BlockSamples<'_> {
    /// The pixels in which the given sheet holds the surface that `ids` names.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn covered<S: Simd>(sheet: &Sheet, ids: Ints<S>) -> Mask<S> {
        ints(ids.simd, sheet.ids).simd_eq(ids) & ids.simd_ne(0)
    }

    /// The top left corner of each pixel.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn pixels<S: Simd>(&self, simd: S) -> [Floats<S>; 2] {
        let column: Floats<S> = ints(simd, crate::screen::BLOCK_X).to_float();
        let row: Floats<S> = ints(simd, crate::screen::BLOCK_Y).to_float();
        [column + floats(simd, self.corner.x), row + floats(simd, self.corner.y)]
    }
}
