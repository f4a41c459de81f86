//! The MSAA resolve: shades each primitive once in each pixel, blends the translucent layers from
//! front to back, and averages the samples in linear light.

use fearless_simd::prelude::*;
use glam::{Vec2, Vec3, Vec4};

use crate::PixelChannels;
use crate::lanes::{EachLane, Floats, Ints, Mask, Vectors, bits, floats, ints, kernel, mask};
use crate::output::Output;
use crate::raster::{Layer, PrimitiveId, RenderPass, VisibilityBuffer};
use crate::screen::{BLOCK, Tile};
use crate::shade::{Fragments, Results, ShadeContext, Shaded, Shader, encode_srgb, pixels_of};
use crate::tile_pixels::{TileOf, TilePixels, scatter, scatter_row};

/// A sample whose remaining weight is below this cannot change a byte, so blending stops there.
const NEGLIGIBLE: f32 = 1.0 / 262_144.0;

/// The most that is shaded at once: the blocks of a row, or the surfaces in a pixel.
const MAX_BATCH: usize = 16;

/// The shader's input and output. They are too large to make again for each tile.
pub(crate) struct ShadeBuffers<S: Simd> {
    fragments: [Fragments<S>; MAX_BATCH],
    shaded: [Shaded<S>; MAX_BATCH],
}

impl<S: Simd> ShadeBuffers<S> {
    pub(crate) fn new(simd: S) -> Self {
        Self {
            fragments: [Fragments::none(simd); MAX_BATCH],
            shaded: [Shaded::nothing(simd); MAX_BATCH],
        }
    }
}

pub(crate) struct TileResolve<'a, S: Simd> {
    simd: S,
    pass: RenderPass<'a>,
    tile: Tile,
    target: &'a VisibilityBuffer,
    shader: Shader<'a, S>,
    buffers: &'a mut ShadeBuffers<S>,
}

/// Colour premultiplied by alpha, summed over the samples of each pixel.
struct Sum<S: Simd> {
    color: Vectors<S>,
    alpha: Floats<S>,
    /// For each sample, its transmittance so far times its weight in the pixel.
    remaining: [Floats<S>; MAX_BATCH],
}

impl<'a, S: Simd> TileResolve<'a, S> {
    pub(crate) fn new(
        simd: S,
        context: ShadeContext<'a>,
        shader: Shader<'a, S>,
        buffers: &'a mut ShadeBuffers<S>,
    ) -> Self {
        let ShadeContext { pass, tile, target, .. } = context;
        Self { simd, pass, tile, target, shader, buffers }
    }

    /// Fills in the tile's colours, and prefetches their place in `output`. Returns how many
    /// fragments were shaded.
    pub(crate) fn colors(&mut self, rgba: &mut TileOf<i32>, output: &Output) -> u64 {
        let simd = self.simd;
        kernel!(simd, {
            let (target, offsets) = (self.target, self.pass.pattern.of_color());
            let (samples, share) = (offsets.len(), 1.0 / offsets.len() as f32);
            let middle = offsets.iter().sum::<Vec2>() * share;
            for (index, row) in self.tile.block_rows().enumerate() {
                // In most blocks each pixel shows one opaque surface or none, and needs no blending.
                let ([left, top], mut blended) = (pixels_of(simd, row.start), 0);
                let (mut x, y) = (left + middle.x, top + middle.y);
                for (block, fragments) in row.clone().zip(&mut self.buffers.fragments) {
                    let sample_blocks = &target.opaque(block)[..samples];
                    let (mut ids, mut inverse_depth) = (
                        ints(simd, sample_blocks[0].ids),
                        floats(simd, sample_blocks[0].inverse_depth),
                    );
                    let mut mixed = Mask::splat(simd, false);
                    for sample_block in &sample_blocks[1..] {
                        mixed |= ids.simd_ne(sample_block.ids);
                        inverse_depth += floats(simd, sample_block.inverse_depth);
                    }
                    if mixed.any_true() || target.layer_count(block) > 0 {
                        (blended, ids) = (blended | 1 << (block - row.start), ints(simd, 0));
                    }
                    let layer = Layer::opaque(block);
                    *fragments =
                        Fragments { ids, x, y, inverse_depth: inverse_depth * share, layer };
                    x += BLOCK as f32;
                }
                output.prefetch_rows(
                    simd,
                    self.tile,
                    index * BLOCK as usize..(index + 1) * BLOCK as usize,
                );
                let mut pixels = [ints(simd, self.pass.background); MAX_BATCH];
                self.shader
                    .shade(&self.buffers.fragments[..row.len()], Results::Pixels(&mut pixels));
                for column in EachLane(blended) {
                    pixels[column] = self.blend(row.start + column);
                }
                scatter_row(rgba, index, &pixels);
            }
            self.shader.count
        })
    }

    /// The pixels of a block that has an edge or something translucent in it.
    fn blend(&mut self, block: usize) -> Ints<S> {
        let simd = self.simd;
        kernel!(simd, {
            let count = self.pass.pattern.samples;
            let zero = Vectors::splat(simd, Vec3::ZERO);
            let mut sum = Sum {
                color: zero,
                alpha: zero.x,
                remaining: [floats(simd, 1.0 / count as f32); MAX_BATCH],
            };
            for layer in self.target.layers_of(block) {
                self.add_layer(simd, layer, &mut sum);
            }

            let background = Vec4::from(self.pass.frame.background).min(Vec4::ONE);
            let mut showing = zero.x;
            for remaining in &sum.remaining[..count] {
                showing += *remaining * background.w;
            }
            let (color, alpha) =
                (sum.color + Vectors::scaled(background.truncate(), showing), sum.alpha + showing);
            let color = Vectors::select(
                alpha.simd_gt(0.0),
                color * (1.0 / alpha),
                Vectors::splat(simd, background.truncate()),
            );
            encode_srgb(color.min(Vectors::splat(simd, Vec3::ONE)), alpha.min(1.0))
        })
    }

    /// Shades each distinct primitive in each pixel of a layer, and composites it under `sum`.
    #[cfg_attr(optimized, inline(always))]
    fn add_layer(&mut self, simd: S, layer: Layer, sum: &mut Sum<S>) {
        let sample_blocks = &self.target.sample_blocks(layer)[..self.pass.pattern.samples];
        let surfaces = self.find_surfaces(layer, &sum.remaining);
        let ShadeBuffers { fragments, shaded } = self.buffers;
        shaded[..surfaces].fill(Shaded::nothing(simd));
        self.shader.shade(&fragments[..surfaces], Results::Linear(shaded));
        for (fragments, shaded) in fragments[..surfaces].iter().zip(shaded.iter()) {
            let mut weight = floats(simd, 0.0);
            for (sample_block, remaining) in sample_blocks.iter().zip(&mut sum.remaining) {
                let taken = fragments
                    .ids
                    .simd_eq(sample_block.ids)
                    .select(*remaining * shaded.alpha, floats(simd, 0.0));
                (weight, *remaining) = (weight + taken, *remaining - taken);
            }
            (sum.color, sum.alpha) = (sum.color + shaded.color * weight, sum.alpha + weight);
        }
    }

    /// Groups each pixel's visible samples by primitive. The first entry of `fragments` gets each
    /// pixel's first primitive, and so on. Returns how many entries that took.
    #[cfg_attr(optimized, inline(always))]
    fn find_surfaces(&mut self, layer: Layer, remaining: &[Floats<S>]) -> usize {
        let simd = self.simd;
        let offsets = self.pass.pattern.of_color();
        let sample_blocks = &self.target.sample_blocks(layer)[..offsets.len()];
        let (zero, none, [left, top]) =
            (floats(simd, 0.0), ints(simd, 0), pixels_of(simd, layer.block));
        let mut pending = [0; MAX_BATCH];
        for ((pending, sample_block), remaining) in
            pending.iter_mut().zip(sample_blocks).zip(remaining)
        {
            *pending = bits(remaining.simd_gt(NEGLIGIBLE) & none.simd_ne(sample_block.ids));
        }
        for (found, fragments) in self.buffers.fragments.iter_mut().enumerate() {
            let (mut ids, mut any) = (none, 0);
            for (sample_block, &pending) in sample_blocks.iter().zip(&pending) {
                ids = mask(simd, pending).select(ints(simd, sample_block.ids), ids);
                any |= pending;
            }
            if any == 0 {
                return found;
            }
            // Centroid sampling: the mean of the covered samples is never outside the triangle.
            let (mut count, mut x, mut y, mut inverse_depth) = (zero, zero, zero, zero);
            for ((sample_block, offset), pending) in
                sample_blocks.iter().zip(offsets).zip(&mut pending)
            {
                let covered = ids.simd_eq(sample_block.ids);
                *pending &= !bits(covered);
                count = covered.select(count + 1.0, count);
                (x, y) = (covered.select(x + offset.x, x), covered.select(y + offset.y, y));
                inverse_depth = covered.select(
                    inverse_depth + floats(simd, sample_block.inverse_depth),
                    inverse_depth,
                );
            }
            let share = 1.0 / count.max(1.0);
            *fragments = Fragments {
                ids,
                x: left + x * share,
                y: top + y * share,
                inverse_depth: inverse_depth * share,
                layer,
            };
        }
        MAX_BATCH
    }

    /// Fills in depth, normals and ids, from the nearest surface with any coverage at each pixel's
    /// centre.
    pub(crate) fn data(&mut self, channels: PixelChannels, out: &mut TilePixels) {
        let simd = self.simd;
        kernel!(simd, {
            let (pattern, target) = (self.pass.pattern, self.target);
            let (view, zero) = (
                self.pass.screen.view_rays_from(self.tile.pixel),
                Vectors::splat(simd, Vec3::ZERO),
            );
            for block in self.tile.block_rows().flatten() {
                let (mut found, mut depth, mut normal) = (ints(simd, 0), zero.x, zero);
                for layer in target.layers_of(block) {
                    let sample_block = &target.sample_blocks(layer)[pattern.planes - 1];
                    let ids = found.simd_eq(0).select(ints(simd, sample_block.ids), ints(simd, 0));
                    let (inverse_depth, mut shows) =
                        (floats(simd, sample_block.inverse_depth), ids.simd_ne(0));
                    if shows.any_true() && (channels.normals || layer.index.is_some()) {
                        let [x, y] = pixels_of(simd, block);
                        let (its_normal, alpha) = self.shader.probe(&Fragments {
                            ids,
                            x: x + 0.5,
                            y: y + 0.5,
                            inverse_depth,
                            layer,
                        });
                        shows &= alpha.simd_gt(0.0);
                        normal = Vectors::select(shows, its_normal, normal);
                    }
                    (found, depth) =
                        (shows.select(ids, found), shows.select(view.depths(inverse_depth), depth));
                }
                scatter(&mut out.depth, block, &depth);
                if channels.normals {
                    scatter(
                        &mut out.normals,
                        block,
                        &std::array::from_fn(|lane| normal.lane(lane).to_array()),
                    );
                }
                scatter(&mut out.ids, block, &found.map(|id| self.occurrence_id(id)));
            }
        })
    }

    fn occurrence_id(&self, id: i32) -> u32 {
        let draw = match PrimitiveId::of(id) {
            PrimitiveId::Nothing => return 0,
            PrimitiveId::Triangle { visible, .. } => self.target.visible_clusters[visible].draw,
            PrimitiveId::Stroke(stroke) => self.pass.prepared.strokes[stroke].draw,
        };
        u32::try_from(self.pass.frame.draws[draw as usize].occurrence_index + 1).unwrap_or(u32::MAX)
    }
}
