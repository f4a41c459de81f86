//! Filtering a texture at sixteen places.

use fearless_simd::prelude::*;
use fearless_simd::u64x8;
use glam::{Affine2, Vec3};
use hither_mesh::internal::cluster::{LANES, Lanes};
use hither_scene::{Filter, Wrap};

use super::Map;
use super::mips::{Content, FULL, MipChain};
use crate::lanes::{Floats, Ints, Mask, Vectors, floats, fused, ints, tamed};
use crate::shuffle::shuffled;

/// Texture coordinates, and how they change from one pixel to the next.
#[derive(Clone, Copy)]
pub(crate) struct Coordinates<S: Simd> {
    pub at: [Floats<S>; 2],
    pub across: [Floats<S>; 2],
    pub down: [Floats<S>; 2],
}

impl<S: Simd> Coordinates<S> {
    #[cfg_attr(optimized, inline(always))]
    fn transformed(&self, transform: &Affine2) -> Self {
        let mut moved = *self;
        let [[a, b], [c, d]] = transform.matrix2.to_cols_array_2d();
        for pair in [&mut moved.at, &mut moved.across, &mut moved.down] {
            *pair = [pair[0] * a + pair[1] * c, pair[0] * b + pair[1] * d];
        }
        moved.at = [moved.at[0] + transform.translation.x, moved.at[1] + transform.translation.y];
        moved
    }
}

/// One reading of a map, in three steps. Each is a long chain of waiting, so a caller with several
/// readings to make takes them all through one step before the next.
#[derive(Clone, Copy)]
pub(crate) struct Lookup<S: Simd> {
    /// In the level that each lane wants, and in the next.
    quads: [Quads<S>; 2],
    /// The share of the second.
    coarseness: Floats<S>,
    /// Whether any lane has a share of the second.
    mixes_levels: bool,
}

impl<S: Simd> Lookup<S> {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn blank(simd: S) -> Self {
        let (zero, firsts) = (floats(simd, 0.0), [ints(simd, 0); 2]);
        let quads = [Quads { firsts, pairs: [[0; LANES]; 2], right: zero, below: zero }; 2];
        Self { quads, coarseness: zero, mixes_levels: false }
    }

    /// Chooses places and levels. Only the `wanted` lanes decide whether a second level is read.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn aim(&mut self, map: &Map, at: &Coordinates<S>, wanted: Mask<S>) {
        let at = if map.is_transformed { at.transformed(&map.transform) } else { *at };
        let (simd, sampler, mips) = (wanted.token(), &map.sampler, &*map.mips);
        let uv = [wrapped(at.at[0], sampler.wrap_u), wrapped(at.at[1], sampler.wrap_v)];

        // The square of the longer side of a pixel's footprint, in texels.
        let (width, height) = (mips.widths[0], mips.heights[0]);
        let across = [at.across[0] * width, at.across[1] * height];
        let down = [at.down[0] * width, at.down[1] * height];
        let footprint = tamed(fused(across[0], across[0], across[1] * across[1]), 1.0, f32::MAX)
            .max(tamed(fused(down[0], down[0], down[1] * down[1]), 1.0, f32::MAX));
        let detail = match sampler.mipmap {
            None => floats(simd, 0.0),
            Some(Filter::Linear) => rough_log2(footprint) * 0.5,
            Some(Filter::Nearest) => (rough_log2(footprint) * 0.5).round_ties_even(),
        };
        let detail = detail.min(mips.last as i32 as f32);
        let level: Ints<S> = detail.to_int();
        self.coarseness = detail - level.to_float::<Floats<S>>();
        self.mixes_levels = (wanted & self.coarseness.simd_gt(0.0)).any_true();

        self.quads[0].aim(mips, level, uv);
        if self.mixes_levels {
            self.quads[1].aim(mips, (level + 1).min(mips.last as i32), uv);
        }
        if sampler.minify == Filter::Nearest || sampler.magnify == Filter::Nearest {
            let blocky = footprint.simd_gt(1.0).select(
                Mask::splat(simd, sampler.minify == Filter::Nearest),
                Mask::splat(simd, sampler.magnify == Filter::Nearest),
            );
            for Quads { right, below, .. } in &mut self.quads {
                *right = blocky.select((*right + 0.5).floor(), *right);
                *below = blocky.select((*below + 0.5).floor(), *below);
            }
        }
    }

    /// Loads the texels.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn fetch(&mut self, map: &Map) {
        for quads in &mut self.quads[..1 + usize::from(self.mixes_levels)] {
            for (pairs, firsts) in quads.pairs.iter_mut().zip(&quads.firsts) {
                load_pairs(&map.mips.texels, firsts, pairs);
            }
        }
    }

    /// The texture's linear values.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn mix(&self, map: &Map) -> Vectors<S> {
        let content = map.mips.content;
        let mut value = self.quads[0].mixed(content);
        if self.mixes_levels {
            value = value.mixed(self.quads[1].mixed(content), self.coarseness);
        }
        // Each channel was left where it lay among the texel's bits.
        let unit = 1.0 / (Vec3::new(1.0, 1024.0, 1024.0 * 1024.0) * FULL);
        value
            * Vectors::splat(
                self.coarseness.simd,
                if content == Content::Color { unit * unit } else { unit },
            )
    }
}

/// The base-2 logarithm of numbers from 1 up: exact at powers of two, and within 0.008 between.
#[cfg_attr(optimized, inline(always))]
fn rough_log2<S: Simd>(x: Floats<S>) -> Floats<S> {
    const MANTISSA: i32 = 1 << 23;
    let raw: Ints<S> = x.bitcast();
    let t = (raw & (MANTISSA - 1)).to_float::<Floats<S>>() * (1.0 / MANTISSA as f32);
    fused(t, fused(t, -0.3466, 1.3466), ((raw >> 23) - 127).to_float::<Floats<S>>())
}

/// Brings a coordinate into 0 to 1. The level's border does the rest.
#[cfg_attr(optimized, inline(always))]
fn wrapped<S: Simd>(coordinate: Floats<S>, wrap: Wrap) -> Floats<S> {
    let folded = match wrap {
        Wrap::Clamp => coordinate,
        Wrap::Repeat => coordinate - coordinate.floor(),
        Wrap::Mirror => (coordinate - (coordinate * 0.5).round_ties_even() * 2.0).abs(),
    };
    tamed(folded, 0.0, 1.0)
}

/// The four texels round each of sixteen places.
#[derive(Clone, Copy)]
struct Quads<S: Simd> {
    /// For the upper and the lower row, the index of each lane's left texel.
    firsts: [Ints<S>; 2],
    /// For the same rows, each lane's two texels as one number.
    pairs: [Lanes<u64>; 2],
    /// How far each place is from the first texel towards the others.
    right: Floats<S>,
    below: Floats<S>,
}

impl<S: Simd> Quads<S> {
    #[cfg_attr(optimized, inline(always))]
    fn aim(&mut self, mips: &MipChain, level: Ints<S>, [u, v]: [Floats<S>; 2]) {
        let width = shuffled(&mips.widths, level);
        // Half a texel back to centres, and one on for the border.
        let (x, y) = (fused(u, width, 0.5), fused(v, shuffled(&mips.heights, level), 0.5));
        let (column, row) = (x.floor(), y.floor());
        (self.right, self.below) = (x - column, y - row);
        let (start, stride) =
            (shuffled(&mips.starts, level).bitcast::<Ints<S>>(), width.to_int::<Ints<S>>() + 2);
        let first = row.to_int::<Ints<S>>() * stride + (column.to_int::<Ints<S>>() + start);
        self.firsts = [first, first + stride];
    }

    /// Mixes the four by distance.
    #[cfg_attr(optimized, inline(always))]
    fn mixed(&self, content: Content) -> Vectors<S> {
        let (simd, left) = (self.right.simd, 1.0 - self.right);
        let mut sum = Vectors::splat(simd, Vec3::ZERO);
        for (pairs, share) in self.pairs.iter().zip([1.0 - self.below, self.below]) {
            let low: Ints<S> = u64x8::from_slice(simd, &pairs[..8]).bitcast();
            let (first, second) =
                low.deinterleave(u64x8::from_slice(simd, &pairs[8..]).bitcast::<Ints<S>>());
            sum = unpack(first, content).scaled_onto(left * share, sum);
            sum = unpack(second, content).scaled_onto(self.right * share, sum);
        }
        sum
    }
}

/// Plain loads and stores, which beat both a gather and shuffling each index out of its vector.
/// Inlined into a kernel, it would be turned into those.
#[inline(never)]
fn load_pairs(texels: &[u32], firsts: &Lanes<i32>, pairs: &mut Lanes<u64>) {
    let Some(seconds) = texels.get(1..) else { return };
    for (pair, &first) in pairs.iter_mut().zip(firsts) {
        let first = first as u32 as usize;
        *pair = u64::from(seconds[first]) << 32 | u64::from(texels[..seconds.len()][first]);
    }
}

#[cfg_attr(optimized, inline(always))]
fn unpack<S: Simd>(texels: Ints<S>, content: Content) -> Vectors<S> {
    let value = Vectors {
        x: (texels & 1023).to_float(),
        y: (texels & 1023 << 10).to_float(),
        z: (texels & 1023 << 20).to_float(),
    };
    if content == Content::Color { value * value } else { value }
}
