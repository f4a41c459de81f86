//! From a tile's samples to its pixels: shading each surface once in each pixel, blending the
//! layers from front to back, and averaging in linear light.

use fearless_simd::prelude::*;
use glam::{Vec2, Vec3, Vec4};

use crate::PixelChannels;
use crate::lanes::{EachLane, Floats, Ints, Mask, Vectors, bits, floats, ints, kernel, mask};
use crate::output::Output;
use crate::raster::{Hit, Job, Stratum, Target};
use crate::screen::{BLOCK, Tile};
use crate::shade::{Fragments, Results, Shaded, Shader, Stage, encode_srgb, pixels_of};
use crate::tile_pixels::{TileOf, TilePixels, scatter, scatter_row};

/// Once a sample has less than this share of its pixel left, nothing more could show in a byte.
const NEGLIGIBLE: f32 = 1.0 / 262_144.0;

/// The most that is shaded at once: the blocks of a row, or the surfaces in a pixel.
const MOST: usize = 16;

/// What goes to the shader and back. It is too large to make again for each tile.
pub(crate) struct Tray<S: Simd> {
    fragments: [Fragments<S>; MOST],
    shaded: [Shaded<S>; MOST],
}

impl<S: Simd> Tray<S> {
    pub(crate) fn new(simd: S) -> Self {
        Self { fragments: [Fragments::none(simd); MOST], shaded: [Shaded::nothing(simd); MOST] }
    }
}

pub(crate) struct Resolver<'a, S: Simd> {
    simd: S,
    job: Job<'a>,
    tile: Tile,
    target: &'a Target,
    shader: Shader<'a, S>,
    tray: &'a mut Tray<S>,
}

/// Colour premultiplied by alpha, summed over the samples of each pixel.
struct Sum<S: Simd> {
    color: Vectors<S>,
    alpha: Floats<S>,
    /// For each sample, the share that what is further back still has.
    remaining: [Floats<S>; MOST],
}

impl<'a, S: Simd> Resolver<'a, S> {
    pub(crate) fn new(
        simd: S,
        stage: Stage<'a>,
        shader: Shader<'a, S>,
        tray: &'a mut Tray<S>,
    ) -> Self {
        let Stage { job, tile, target, .. } = stage;
        Self { simd, job, tile, target, shader, tray }
    }

    /// Fills in the tile's colours, which are bound for `output`. Returns how many surfaces were
    /// shaded.
    pub(crate) fn colors(&mut self, rgba: &mut TileOf<i32>, output: &Output) -> u64 {
        let simd = self.simd;
        kernel!(simd, {
            let (target, offsets) = (self.target, self.job.pattern.of_color());
            let (samples, share) = (offsets.len(), 1.0 / offsets.len() as f32);
            let middle = offsets.iter().sum::<Vec2>() * share;
            for (index, row) in self.tile.block_rows().enumerate() {
                // In most blocks each pixel shows one opaque surface or none, and needs no blending.
                let ([left, top], mut blended) = (pixels_of(simd, row.start), 0);
                let (mut x, y) = (left + middle.x, top + middle.y);
                for (block, fragments) in row.clone().zip(&mut self.tray.fragments) {
                    let sheets = &target.opaque(block)[..samples];
                    let (mut ids, mut nearness) =
                        (ints(simd, sheets[0].ids), floats(simd, sheets[0].nearness));
                    let mut mixed = Mask::splat(simd, false);
                    for sheet in &sheets[1..] {
                        mixed |= ids.simd_ne(sheet.ids);
                        nearness += floats(simd, sheet.nearness);
                    }
                    if mixed.any_true() || target.layer_count(block) > 0 {
                        (blended, ids) = (blended | 1 << (block - row.start), ints(simd, 0));
                    }
                    let stratum = Stratum::opaque(block);
                    *fragments = Fragments { ids, x, y, nearness: nearness * share, stratum };
                    x += BLOCK as f32;
                }
                output.expect(
                    simd,
                    self.tile,
                    index * BLOCK as usize..(index + 1) * BLOCK as usize,
                );
                let mut pixels = [ints(simd, self.job.background); MOST];
                self.shader.shade(&self.tray.fragments[..row.len()], Results::Pixels(&mut pixels));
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
            let count = self.job.pattern.samples;
            let zero = Vectors::splat(simd, Vec3::ZERO);
            let mut sum = Sum {
                color: zero,
                alpha: zero.x,
                remaining: [floats(simd, 1.0 / count as f32); MOST],
            };
            for stratum in self.target.strata(block) {
                self.add_layer(simd, stratum, &mut sum);
            }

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
    fn add_layer(&mut self, simd: S, stratum: Stratum, sum: &mut Sum<S>) {
        let sheets = &self.target.sheets(stratum)[..self.job.pattern.samples];
        let surfaces = self.find_surfaces(stratum, &sum.remaining);
        let Tray { fragments, shaded } = self.tray;
        shaded[..surfaces].fill(Shaded::nothing(simd));
        self.shader.shade(&fragments[..surfaces], Results::Linear(shaded));
        for (fragments, shaded) in fragments[..surfaces].iter().zip(shaded.iter()) {
            let mut weight = floats(simd, 0.0);
            for (sheet, remaining) in sheets.iter().zip(&mut sum.remaining) {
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
    fn find_surfaces(&mut self, stratum: Stratum, remaining: &[Floats<S>]) -> usize {
        let simd = self.simd;
        let offsets = self.job.pattern.of_color();
        let sheets = &self.target.sheets(stratum)[..offsets.len()];
        let (zero, none, [left, top]) =
            (floats(simd, 0.0), ints(simd, 0), pixels_of(simd, stratum.block));
        let mut pending = [0; MOST];
        for ((pending, sheet), remaining) in pending.iter_mut().zip(sheets).zip(remaining) {
            *pending = bits(remaining.simd_gt(NEGLIGIBLE) & none.simd_ne(sheet.ids));
        }
        for (found, fragments) in self.tray.fragments.iter_mut().enumerate() {
            let (mut ids, mut any) = (none, 0);
            for (sheet, &pending) in sheets.iter().zip(&pending) {
                ids = mask(simd, pending).select(ints(simd, sheet.ids), ids);
                any |= pending;
            }
            if any == 0 {
                return found;
            }
            // It is shaded at the middle of its own samples, which is never outside its triangle.
            let (mut count, mut x, mut y, mut nearness) = (zero, zero, zero, zero);
            for ((sheet, offset), pending) in sheets.iter().zip(offsets).zip(&mut pending) {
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
                stratum,
            };
        }
        MOST
    }

    /// Finds the nearest surface that shows at all at each pixel's centre.
    pub(crate) fn data(&mut self, channels: PixelChannels, out: &mut TilePixels) {
        let simd = self.simd;
        kernel!(simd, {
            let (pattern, target) = (self.job.pattern, self.target);
            let (sight, zero) =
                (self.job.screen.sight_from(self.tile.pixel), Vectors::splat(simd, Vec3::ZERO));
            for block in self.tile.block_rows().flatten() {
                let (mut found, mut depth, mut normal) = (ints(simd, 0), zero.x, zero);
                for stratum in target.strata(block) {
                    let sheet = &target.sheets(stratum)[pattern.planes - 1];
                    let ids = found.simd_eq(0).select(ints(simd, sheet.ids), ints(simd, 0));
                    let (nearness, mut shows) = (floats(simd, sheet.nearness), ids.simd_ne(0));
                    if shows.any_true() && (channels.normals || stratum.layer.is_some()) {
                        let [x, y] = pixels_of(simd, block);
                        let (its_normal, alpha) = self.shader.probe(&Fragments {
                            ids,
                            x: x + 0.5,
                            y: y + 0.5,
                            nearness,
                            stratum,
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
        u32::try_from(self.job.frame.draws[draw as usize].occurrence_index + 1).unwrap_or(u32::MAX)
    }
}
