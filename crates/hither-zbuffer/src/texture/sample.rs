//! Filtering a texture at sixteen places.

use std::hint::black_box;

use fearless_simd::prelude::*;
use fearless_simd::u64x8;
use glam::{Affine2, Vec3};
use hither_mesh::cluster::{LANES, Lanes};
use hither_scene::{Filter, Wrap};

use super::Map;
use super::mips::{Content, FULL, Level};
use crate::lanes::{Floats, Ints, Mask, Vectors, floats, ints, tamed};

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
    /// From 0 to 1.
    uv: [Floats<S>; 2],
    /// The level that each lane wants, with a fraction if it mixes two.
    detail: Floats<S>,
    /// The lanes that take the nearest texel.
    blocky: Mask<S>,
    /// Neighbouring pixels want one level, or two or three, so each is read for all the lanes.
    finest: usize,
    coarsest: usize,
    /// Of the finest level and the next.
    quads: [Quads<S>; 2],
}

impl<S: Simd> Lookup<S> {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn blank(simd: S) -> Self {
        let (zero, blocky) = (floats(simd, 0.0), Mask::splat(simd, false));
        let quads = [Quads { pairs: [[0; LANES]; 2], right: zero, below: zero }; 2];
        Self { uv: [zero; 2], detail: zero, blocky, finest: 0, coarsest: 0, quads }
    }

    /// Chooses places and levels. Only the `wanted` lanes decide which levels are read.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn aim(&mut self, map: &Map, at: &Coordinates<S>, wanted: Mask<S>) {
        let at =
            if map.transform == Affine2::IDENTITY { *at } else { at.transformed(&map.transform) };
        let (simd, sampler, levels) = (wanted.token(), &map.sampler, &map.mips.levels);
        self.uv = [wrapped(at.at[0], sampler.wrap_u), wrapped(at.at[1], sampler.wrap_v)];

        // The square of the longer side of a pixel's footprint, in texels.
        let size = levels[0].size;
        let across = [at.across[0] * size.x, at.across[1] * size.y];
        let down = [at.down[0] * size.x, at.down[1] * size.y];
        let footprint = tamed(across[0] * across[0] + across[1] * across[1], 1.0, f32::MAX)
            .max(tamed(down[0] * down[0] + down[1] * down[1], 1.0, f32::MAX));
        self.blocky = footprint.simd_gt(1.0).select(
            Mask::splat(simd, sampler.minify == Filter::Nearest),
            Mask::splat(simd, sampler.magnify == Filter::Nearest),
        );
        let detail = match sampler.mipmap {
            None => floats(simd, 0.0),
            Some(Filter::Linear) => rough_log2(footprint) * 0.5,
            Some(Filter::Nearest) => (rough_log2(footprint) * 0.5).round_ties_even(),
        };
        let last = (levels.len() - 1) as i32;
        self.detail = detail.min(last as f32);
        self.finest = wanted.select(self.detail.to_int(), ints(simd, last)).reduce_min() as usize;
        self.coarsest =
            wanted.select(self.detail.ceil().to_int(), ints(simd, 0)).reduce_max() as usize;
    }

    /// Loads the texels of the two finest levels.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn fetch(&mut self, map: &Map) {
        for (quads, level) in self
            .quads
            .iter_mut()
            .zip(&map.mips.levels[self.finest..])
            .take(self.coarsest + 1 - self.finest)
        {
            quads.fetch(level, self.uv);
        }
    }

    /// The texture's linear values.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn mix(&mut self, map: &Map) -> Vectors<S> {
        let content = map.mips.content;
        let unit = if content == Content::Color { 1.0 / (FULL * FULL) } else { 1.0 / FULL };
        let mut sum = Vectors::splat(self.detail.simd, Vec3::ZERO);
        for index in self.finest..self.coarsest + 1 {
            let quads = &mut self.quads[(index - self.finest) % 2];
            if index - self.finest >= 2 {
                quads.fetch(&map.mips.levels[index], self.uv);
            }
            let share = (1.0 - (self.detail - index as i32 as f32).abs()).max(0.0);
            sum = sum + quads.mixed(content, self.blocky) * (share * unit);
        }
        sum
    }
}

/// The base-2 logarithm of numbers from 1 up: exact at powers of two, and within 0.008 between.
#[cfg_attr(optimized, inline(always))]
fn rough_log2<S: Simd>(x: Floats<S>) -> Floats<S> {
    const MANTISSA: i32 = 1 << 23;
    let raw: Ints<S> = x.bitcast();
    let t = (raw & (MANTISSA - 1)).to_float::<Floats<S>>() * (1.0 / MANTISSA as f32);
    ((raw >> 23) - 127).to_float::<Floats<S>>() + t * (1.3466 - t * 0.3466)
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
    /// For the upper and the lower row, each lane's two texels as one number.
    pairs: [Lanes<u64>; 2],
    /// How far each place is from the first texel towards the others.
    right: Floats<S>,
    below: Floats<S>,
}

impl<S: Simd> Quads<S> {
    #[cfg_attr(optimized, inline(always))]
    fn fetch(&mut self, level: &Level, [u, v]: [Floats<S>; 2]) {
        // Half a texel back to centres, and one on for the border.
        let (x, y) = (u * level.size.x + 0.5, v * level.size.y + 0.5);
        let (column, row, stride) = (x.floor(), y.floor(), level.width + 2);
        (self.right, self.below) = (x - column, y - row);
        let firsts =
            (row.to_int::<Ints<S>>() * stride as i32 + column.to_int::<Ints<S>>()).to_array();

        let lower = &level.texels[stride..];
        let upper = &level.texels[..lower.len()];
        // Through memory: left to itself, the compiler shuffles each index out of its vector.
        for (lane, &first) in black_box(&firsts).iter().enumerate() {
            let first = first as u32 as usize;
            for (pairs, texels) in self.pairs.iter_mut().zip([upper, lower]) {
                let (second, first) = (texels[first + 1], texels[first]);
                pairs[lane] = u64::from(first) | u64::from(second) << 32;
            }
        }
    }

    /// Mixes the four by distance, or takes the nearest in the `blocky` lanes.
    #[cfg_attr(optimized, inline(always))]
    fn mixed(&self, content: Content, blocky: Mask<S>) -> Vectors<S> {
        let (simd, mut right, mut below) = (self.right.simd, self.right, self.below);
        if blocky.any_true() {
            right = blocky.select((right + 0.5).floor(), right);
            below = blocky.select((below + 0.5).floor(), below);
        }
        let mut rows = [Vectors::splat(simd, Vec3::ZERO); 2];
        for (mixed, pairs) in rows.iter_mut().zip(&self.pairs) {
            let low: Ints<S> = u64x8::from_slice(simd, &pairs[..8]).bitcast();
            let (first, second) =
                low.deinterleave(u64x8::from_slice(simd, &pairs[8..]).bitcast::<Ints<S>>());
            let first = unpack(first, content);
            *mixed = first + (unpack(second, content) - first) * right;
        }
        rows[0] + (rows[1] - rows[0]) * below
    }
}

#[cfg_attr(optimized, inline(always))]
fn unpack<S: Simd>(texels: Ints<S>, content: Content) -> Vectors<S> {
    let value = Vectors {
        x: (texels & 1023).to_float(),
        y: (texels >> 10 & 1023).to_float(),
        z: (texels >> 20).to_float(),
    };
    if content == Content::Color { value * value } else { value }
}
