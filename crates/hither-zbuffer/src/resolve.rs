//! From a tile's samples to its pixels: shading each surface once in each pixel, blending the
//! layers from front to back, and averaging in linear light.

use fearless_simd::prelude::*;
use glam::{Vec2, Vec3, Vec4};
use hither_mesh::cluster::Lanes;

use crate::Channels;
use crate::lanes::{EachLane, Floats, Ints, Mask, Vectors, bits, floats, ints, kernel, mask};
use crate::raster::{Hit, Job, Sheet, Target};
use crate::screen::{BLOCK, TILE, Tile, block_corner};
use crate::shade::{BlockSamples, Fragments, Shaded, Shader, encode_srgb};

/// Once a sample has less than this share of its pixel left, nothing more could show in a byte.
const NEGLIGIBLE: f32 = 1.0 / 262_144.0;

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

impl TilePixels {
    pub(crate) fn is_opaque(&self, tile: Tile) -> bool {
        let rows = self.rgba[..tile.size.y as usize].iter();
        rows.flat_map(|row| &row[..tile.size.x as usize]).fold(-1, |all, it| all & it) >> 24 == -1
    }
}

/// Writes a block into its place in a tile.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn scatter<T: Copy>(tile: &mut TileOf<T>, block: usize, values: &Lanes<T>) {
    const SIDE: usize = BLOCK as usize;
    let pixel = block_corner(block);
    for (row, values) in
        tile[pixel.y as usize..][..SIDE].iter_mut().zip(values.as_chunks::<SIDE>().0)
    {
        row[pixel.x as usize..][..SIDE].copy_from_slice(values);
    }
}

/// The most that is shaded at once: the blocks of a row, or the surfaces in a pixel.
const MOST: usize = 16;

pub(crate) struct Resolver<'a, S: Simd> {
    simd: S,
    job: Job<'a>,
    tile: Tile,
    target: &'a Target,
    shader: Shader<'a, S>,
    fragments: [Fragments<'a, S>; MOST],
    shaded: [Shaded<S>; MOST],
}

/// Colour premultiplied by alpha, summed over the samples of each pixel.
struct Sum<S: Simd> {
    color: Vectors<S>,
    alpha: Floats<S>,
    /// For each sample, the share that what is further back still has.
    remaining: [Floats<S>; MOST],
}

impl<'a, S: Simd> Resolver<'a, S> {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn new(
        simd: S,
        job: Job<'a>,
        tile: Tile,
        target: &'a Target,
        shader: Shader<'a, S>,
    ) -> Self {
        let (zero, samples) = (
            floats(simd, 0.0),
            BlockSamples { block: 0, sheets: &[], offsets: &[], openness: None },
        );
        let none = Fragments { ids: ints(simd, 0), x: zero, y: zero, nearness: zero, samples };
        Self {
            simd,
            job,
            tile,
            target,
            shader,
            fragments: [none; MOST],
            shaded: [Shaded::nothing(simd); MOST],
        }
    }

    /// Fills in the tile's colours, and returns how many surfaces were shaded. `openness` is the
    /// ambient occlusion of each block.
    pub(crate) fn colors(
        &mut self,
        openness: Option<&'a [Lanes<f32>]>,
        rgba: &mut TileOf<i32>,
    ) -> u64 {
        let simd = self.simd;
        kernel!(simd, {
            let (pattern, target) = (self.job.pattern, self.target);
            let (offsets, share) =
                (&pattern.offsets()[..pattern.samples], 1.0 / pattern.samples as f32);
            let middle = offsets.iter().sum::<Vec2>() * share;
            let background = ints(simd, self.job.background);
            for row in self.tile.block_rows() {
                // In most blocks each pixel shows one opaque surface or none, and needs no blending.
                let (mut plain, mut blended) = (0, 0);
                for block in row.clone() {
                    let sheets = &target.opaque(block)[..pattern.samples];
                    let (ids, mut nearness) =
                        (ints(simd, sheets[0].ids), floats(simd, sheets[0].nearness));
                    let mut mixed = Mask::splat(simd, false);
                    for sheet in &sheets[1..] {
                        mixed |= ids.simd_ne(sheet.ids);
                        nearness += floats(simd, sheet.nearness);
                    }
                    if mixed.any_true() || !target.layers(block).is_empty() {
                        blended |= 1 << (block - row.start);
                    } else if ids.simd_ne(0).any_true() {
                        let samples = BlockSamples { block, sheets, offsets, openness };
                        let [x, y] = samples.pixels(simd);
                        self.fragments[plain] = Fragments {
                            ids,
                            x: x + middle.x,
                            y: y + middle.y,
                            nearness: nearness * share,
                            samples,
                        };
                        plain += 1;
                    } else {
                        scatter(rgba, block, &background);
                    }
                }
                self.shader.shade(&self.fragments[..plain], &mut self.shaded);
                for (fragments, shaded) in self.fragments[..plain].iter().zip(&self.shaded) {
                    let pixels = encode_srgb(shaded.color, floats(simd, 1.0));
                    let pixels = fragments.ids.simd_ne(0).select(pixels, background);
                    scatter(rgba, fragments.samples.block, &pixels);
                }
                for block in EachLane(blended).map(|column| row.start + column) {
                    let sheets = &target.opaque(block)[..pattern.samples];
                    scatter(
                        rgba,
                        block,
                        &self.blend(
                            target.layers(block),
                            BlockSamples { block, sheets, offsets, openness },
                        ),
                    );
                }
            }
            self.shader.count
        })
    }

    /// The pixels of a block that has an edge or something translucent in it.
    fn blend(&mut self, layers: &'a [Sheet], opaque: BlockSamples<'a>) -> Ints<S> {
        let simd = self.simd;
        kernel!(simd, {
            let count = opaque.sheets.len();
            let zero = Vectors::splat(simd, Vec3::ZERO);
            let mut sum = Sum {
                color: zero,
                alpha: zero.x,
                remaining: [floats(simd, 1.0 / count as f32); MOST],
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
    fn add_layer(&mut self, simd: S, samples: BlockSamples<'a>, sum: &mut Sum<S>) {
        let surfaces = self.find_surfaces(samples, &sum.remaining);
        self.shader.shade(&self.fragments[..surfaces], &mut self.shaded);
        for (fragments, shaded) in self.fragments[..surfaces].iter().zip(&self.shaded) {
            let mut weight = floats(simd, 0.0);
            for (sheet, remaining) in samples.sheets.iter().zip(&mut sum.remaining) {
                let taken = fragments
                    .ids
                    .simd_eq(sheet.ids)
                    .select(*remaining * shaded.alpha, floats(simd, 0.0));
                (weight, *remaining) = (weight + taken, *remaining - taken);
            }
            (sum.color, sum.alpha) = (sum.color + shaded.color * weight, sum.alpha + weight);
        }
    }

    /// Fills `fragments` with the first surface of each pixel that can still show, then the second,
    /// and so on. Returns how many entries that took.
    #[cfg_attr(optimized, inline(always))]
    fn find_surfaces(&mut self, samples: BlockSamples<'a>, remaining: &[Floats<S>]) -> usize {
        let simd = self.simd;
        let (zero, none, [left, top]) = (floats(simd, 0.0), ints(simd, 0), samples.pixels(simd));
        let mut pending = [0; MOST];
        for ((pending, sheet), remaining) in pending.iter_mut().zip(samples.sheets).zip(remaining) {
            *pending = bits(remaining.simd_gt(NEGLIGIBLE) & none.simd_ne(sheet.ids));
        }
        for (found, fragments) in self.fragments.iter_mut().enumerate() {
            let (mut ids, mut any) = (none, 0);
            for (sheet, &pending) in samples.sheets.iter().zip(&pending) {
                ids = mask(simd, pending).select(ints(simd, sheet.ids), ids);
                any |= pending;
            }
            if any == 0 {
                return found;
            }
            // It is shaded at the middle of its own samples, which is never outside its triangle.
            let (mut count, mut x, mut y, mut nearness) = (zero, zero, zero, zero);
            for ((sheet, offset), pending) in
                samples.sheets.iter().zip(samples.offsets).zip(&mut pending)
            {
                let covered = ids.simd_eq(sheet.ids);
                *pending &= !bits(covered);
                count = covered.select(count + 1.0, count);
                (x, y) = (covered.select(x + offset.x, x), covered.select(y + offset.y, y));
                nearness = covered.select(nearness + floats(simd, sheet.nearness), nearness);
            }
            let share = 1.0 / count.max(1.0);
            *fragments = Fragments {
                ids,
                x: left + x * share,
                y: top + y * share,
                nearness: nearness * share,
                samples,
            };
        }
        MOST
    }

    /// Finds the nearest surface that shows at all at each pixel's centre.
    pub(crate) fn data(&mut self, channels: Channels, out: &mut TilePixels) {
        let simd = self.simd;
        kernel!(simd, {
            let (pattern, target) = (self.job.pattern, self.target);
            let (sight, zero) =
                (self.job.screen.sight_from(self.tile.pixel), Vectors::splat(simd, Vec3::ZERO));
            for block in self.tile.block_rows().flatten() {
                let (mut found, mut depth, mut normal) = (ints(simd, 0), zero.x, zero);
                let layers = target.layers(block).chunks_exact(pattern.planes);
                let translucent = layers.len();
                for (index, layer) in layers.chain([target.opaque(block)]).enumerate() {
                    let sheet = &layer[pattern.planes - 1];
                    let ids = found.simd_eq(0).select(ints(simd, sheet.ids), ints(simd, 0));
                    let (nearness, mut shows) = (floats(simd, sheet.nearness), ids.simd_ne(0));
                    if shows.any_true() && (channels.normals || index < translucent) {
                        let samples =
                            BlockSamples { block, sheets: &[], offsets: &[], openness: None };
                        let [x, y] = samples.pixels(simd);
                        let (its_normal, alpha) = self.shader.probe(&Fragments {
                            ids,
                            x: x + 0.5,
                            y: y + 0.5,
                            nearness,
                            samples,
                        });
                        shows &= alpha.simd_gt(0.0);
                        normal = Vectors::select(shows, its_normal, normal);
                    }
                    (found, depth) =
                        (shows.select(ids, found), shows.select(sight.depths(nearness), depth));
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
        let draw = match Hit::of(id) {
            Hit::Nothing => return 0,
            Hit::Triangle { patch, .. } => self.target.patches[patch].draw,
            Hit::Stroke(stroke) => self.job.prepared.strokes[stroke].draw,
        };
        u32::try_from(self.job.frame.draws[draw as usize].occurrence + 1).unwrap_or(u32::MAX)
    }
}
