//! From a tile's samples to its pixels: shading each surface once in each pixel, blending the
//! layers from front to back, and averaging in linear light.

use fearless_simd::prelude::*;
use glam::{IVec2, Vec3, Vec4};
use hither_mesh::cluster::Lanes;

use crate::Channels;
use crate::lanes::{Floats, Ints, Mask, Vectors, floats, ints, kernel};
use crate::raster::{Hit, Job, Sheet, Target};
use crate::screen::{BLOCK, BLOCK_X, BLOCK_Y, TILE, TILE_BLOCKS, Tile};
use crate::shade::{BlockSamples, Fragments, Shader, encode_srgb};

/// A sample that lets less than this through hides the rest: in a byte, nothing more could show.
const NEGLIGIBLE: f32 = 1.0 / 16_384.0;

/// One value for each pixel of a tile, row by row.
pub(crate) type TileOf<T> = [[T; TILE as usize]; TILE as usize];

/// A finished tile.
#[derive(Debug)]
pub(crate) struct TilePixels {
    /// Red is the lowest byte.
    pub rgba: TileOf<i32>,
    pub depth: TileOf<f32>,
    pub normals: TileOf<[f32; 3]>,
    pub ids: TileOf<u32>,
}

impl Default for TilePixels {
    fn default() -> Self {
        Self {
            rgba: [[0; _]; _],
            depth: [[0.0; _]; _],
            normals: [[[0.0; 3]; _]; _],
            ids: [[0; _]; _],
        }
    }
}

/// Writes a block into its place in a tile.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn scatter<T: Copy>(tile: &mut TileOf<T>, pixel: IVec2, block: &Lanes<T>) {
    const SIDE: usize = BLOCK as usize;
    for (row, values) in
        tile[pixel.y as usize..][..SIDE].iter_mut().zip(block.as_chunks::<SIDE>().0)
    {
        row[pixel.x as usize..][..SIDE].copy_from_slice(values);
    }
}

/// The number and first pixel of each block that is at least partly in the viewport.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn blocks(tile: &Tile) -> impl Iterator<Item = (usize, IVec2)> + use<> {
    let size = tile.size;
    let all = (0..TILE_BLOCKS * TILE_BLOCKS)
        .map(|i| (i as usize, IVec2::new(i % TILE_BLOCKS, i / TILE_BLOCKS) * BLOCK));
    all.filter(move |(_, pixel)| pixel.cmplt(size).all())
}

pub(crate) struct Resolver<'a> {
    pub job: Job<'a>,
    pub tile: Tile,
    pub target: &'a Target,
    pub shader: Shader<'a>,
    /// Ambient occlusion, for each pixel of the viewport.
    pub openness: Option<&'a [u8]>,
}

/// Colour premultiplied by alpha, summed over the samples of each pixel.
struct Sum<S: Simd> {
    color: Vectors<S>,
    alpha: Floats<S>,
    /// For each sample, the share that what is further back still has.
    remaining: [Floats<S>; 16],
}

impl Resolver<'_> {
    pub(crate) fn colors<S: Simd>(&mut self, simd: S, rgba: &mut TileOf<i32>) {
        kernel!(simd, {
            let (pattern, target) = (self.job.pattern, self.target);
            let offsets = &pattern.offsets()[..pattern.samples];
            let middle = offsets.iter().sum::<glam::Vec2>() / pattern.samples as f32;
            let background = ints(simd, i32::from_le_bytes(self.job.frame.background.to_srgb8()));
            for (block, pixel) in blocks(&self.tile) {
                let openness = self.openness.map(|all| self.openness_of(all, pixel));
                let sheets = &target.opaque(block)[..pattern.samples];
                let samples = BlockSamples {
                    corner: pixel.as_vec2(),
                    sheets,
                    offsets,
                    openness: openness.as_ref(),
                };
                let (ids, mut nearness) =
                    (ints(simd, sheets[0].ids), floats(simd, sheets[0].nearness));
                let mut mixed = Mask::splat(simd, false);
                for sheet in &sheets[1..] {
                    mixed |= ids.simd_ne(sheet.ids);
                    nearness += floats(simd, sheet.nearness);
                }

                let pixels = if mixed.any_true() || !target.layers(block).is_empty() {
                    self.blend(simd, target.layers(block), samples)
                } else if ids.simd_ne(0).any_true() {
                    // Most blocks: each pixel shows one opaque surface or none.
                    let ([x, y], nearness) =
                        (samples.pixels(simd), nearness * (1.0 / pattern.samples as f32));
                    let shaded = self.shader.shade(
                        simd,
                        &Fragments { ids, x: x + middle.x, y: y + middle.y, nearness, samples },
                    );
                    ids.simd_ne(0).select(encode_srgb(shaded.color, floats(simd, 1.0)), background)
                } else {
                    background
                };
                scatter(rgba, pixel, &pixels);
            }
        })
    }

    fn openness_of(&self, all: &[u8], block: IVec2) -> Lanes<f32> {
        let size = self.job.screen.size;
        std::array::from_fn(|lane| {
            let pixel =
                (self.tile.pixel + block + IVec2::new(BLOCK_X[lane], BLOCK_Y[lane])).min(size - 1);
            f32::from(all[pixel.y as usize * size.x as usize + pixel.x as usize]) / 255.0
        })
    }

    /// The pixels of a block that has an edge or something translucent in it.
    fn blend<S: Simd>(&mut self, simd: S, layers: &[Sheet], opaque: BlockSamples) -> Ints<S> {
        kernel!(simd, {
            let count = opaque.sheets.len();
            let zero = Vectors::splat(simd, Vec3::ZERO);
            let mut sum = Sum {
                color: zero,
                alpha: zero.x,
                remaining: [floats(simd, 1.0 / count as f32); 16],
            };
            for layer in layers.chunks_exact(self.job.pattern.planes) {
                self.add_layer(
                    simd,
                    BlockSamples { sheets: &layer[..count], openness: None, ..opaque },
                    &mut sum,
                );
            }
            self.add_layer(simd, opaque, &mut sum);

            let background = Vec4::from(self.job.frame.background).min(Vec4::ONE);
            let mut showing = zero.x;
            for remaining in &sum.remaining[..count] {
                showing += *remaining * background.w;
            }
            let (color, alpha) =
                (sum.color + Vectors::along(background.truncate(), showing), sum.alpha + showing);
            let color = Vectors::select(
                alpha.simd_gt(0.0),
                color * (1.0 / alpha),
                Vectors::splat(simd, background.truncate()),
            );
            encode_srgb(color.min(Vectors::splat(simd, Vec3::ONE)), alpha.min(1.0))
        })
    }

    /// Shades each distinct surface of each pixel of a layer, and lays it under what is in `sum`.
    #[cfg_attr(optimized, inline(always))]
    fn add_layer<S: Simd>(&mut self, simd: S, samples: BlockSamples, sum: &mut Sum<S>) {
        let (zero, none) = (floats(simd, 0.0), ints(simd, 0));
        let mut pending = [none; 16];
        for ((pending, sheet), remaining) in
            pending.iter_mut().zip(samples.sheets).zip(&sum.remaining)
        {
            *pending = remaining.simd_gt(NEGLIGIBLE / 16.0).select(ints(simd, sheet.ids), none);
        }
        let pending = &mut pending[..samples.sheets.len()];
        loop {
            let mut ids = none;
            for pending in pending.iter() {
                ids = ids.simd_eq(0).select(*pending, ids);
            }
            if !ids.simd_ne(0).any_true() {
                return;
            }
            // It is shaded at the middle of its own samples, which is never outside its triangle.
            let (mut count, mut x, mut y, mut nearness) = (zero, zero, zero, zero);
            for (sheet, offset) in samples.sheets.iter().zip(samples.offsets) {
                let covered = ids.simd_eq(sheet.ids);
                count = covered.select(count + 1.0, count);
                (x, y) = (covered.select(x + offset.x, x), covered.select(y + offset.y, y));
                nearness = covered.select(nearness + floats(simd, sheet.nearness), nearness);
            }
            let ([left, top], share) = (samples.pixels(simd), 1.0 / count.max(1.0));
            let fragments = Fragments {
                ids,
                x: left + x * share,
                y: top + y * share,
                nearness: nearness * share,
                samples,
            };
            let shaded = self.shader.shade(simd, &fragments);

            let mut weight = zero;
            for (pending, remaining) in pending.iter_mut().zip(&mut sum.remaining) {
                let covered = ids.simd_eq(*pending);
                let taken = covered.select(*remaining * shaded.alpha, zero);
                (weight, *remaining, *pending) =
                    (weight + taken, *remaining - taken, covered.select(none, *pending));
            }
            (sum.color, sum.alpha) = (sum.color + shaded.color * weight, sum.alpha + weight);
        }
    }

    /// Finds the nearest surface that shows at all at each pixel's centre.
    pub(crate) fn data<S: Simd>(&mut self, simd: S, channels: Channels, out: &mut TilePixels) {
        kernel!(simd, {
            let (pattern, target, sight) =
                (self.job.pattern, self.target, self.job.screen.sight_from(self.tile.pixel));
            let (center, zero) = (pattern.planes - 1, Vectors::splat(simd, Vec3::ZERO));
            for (block, pixel) in blocks(&self.tile) {
                let (mut found, mut depth, mut normal) = (ints(simd, 0), zero.x, zero);
                let layers = target.layers(block).chunks_exact(pattern.planes);
                let translucent = layers.len();
                for (index, layer) in layers.chain([target.opaque(block)]).enumerate() {
                    let (sheet, offsets) = (&layer[center], &pattern.offsets()[center..]);
                    let ids = found.simd_eq(0).select(ints(simd, sheet.ids), ints(simd, 0));
                    let (nearness, mut shows) = (floats(simd, sheet.nearness), ids.simd_ne(0));
                    if shows.any_true() && (channels.normals || index < translucent) {
                        let samples = BlockSamples {
                            corner: pixel.as_vec2(),
                            sheets: &[],
                            offsets,
                            openness: None,
                        };
                        let [x, y] = samples.pixels(simd);
                        let shaded = self.shader.shade(
                            simd,
                            &Fragments { ids, x: x + 0.5, y: y + 0.5, nearness, samples },
                        );
                        shows &= shaded.alpha.simd_gt(0.0);
                        normal = Vectors::select(shows, shaded.normal, normal);
                    }
                    (found, depth) =
                        (shows.select(ids, found), shows.select(sight.depths(nearness), depth));
                }
                scatter(&mut out.depth, pixel, &depth);
                if channels.normals {
                    scatter(
                        &mut out.normals,
                        pixel,
                        &std::array::from_fn(|lane| normal.lane(lane).to_array()),
                    );
                }
                scatter(&mut out.ids, pixel, &found.map(|id| self.occurrence_id(id)));
            }
        })
    }

    fn occurrence_id(&self, id: i32) -> u32 {
        let draw = match Hit::of(id) {
            Hit::Nothing => return 0,
            Hit::Triangle { patch, .. } => self.target.patches[patch].draw,
            Hit::Stroke(stroke) => self.job.prepared.strokes[stroke].draw,
        };
        u32::try_from(self.job.frame.draws[draw as usize].occurrence + 1).unwrap_or(u32::MAX)
    }
}
