//! Filtering a texture at sixteen places.

use fearless_simd::prelude::*;
use fearless_simd::u64x8;
use glam::{Affine2, Vec3};
use hither_scene::{Filter, Wrap};

use super::Map;
use super::mips::{Content, FULL, Level};
use crate::lanes::{Floats, Ints, Mask, Vectors, floats, kernel, log2, tamed};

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

impl Map {
    /// The texture's linear values. Only the `wanted` lanes decide which levels are read.
    pub(crate) fn sample<S: Simd>(
        &self,
        simd: S,
        at: &Coordinates<S>,
        wanted: Mask<S>,
    ) -> Vectors<S> {
        kernel!(simd, {
            let at = if self.transform == Affine2::IDENTITY {
                *at
            } else {
                at.transformed(&self.transform)
            };
            let (sampler, levels) = (&self.sampler, &self.mips.levels);
            let uv = [wrapped(at.at[0], sampler.wrap_u), wrapped(at.at[1], sampler.wrap_v)];

            // The square of the longer side of a pixel's footprint, in texels.
            let (width, height) = (levels[0].width as f32, levels[0].height as f32);
            let across = [at.across[0] * width, at.across[1] * height];
            let down = [at.down[0] * width, at.down[1] * height];
            let footprint = tamed(across[0] * across[0] + across[1] * across[1], 1.0, f32::MAX)
                .max(tamed(down[0] * down[0] + down[1] * down[1], 1.0, f32::MAX));
            let blocky = footprint.simd_gt(1.0).select(
                Mask::splat(simd, sampler.minify == Filter::Nearest),
                Mask::splat(simd, sampler.magnify == Filter::Nearest),
            );
            let detail = match sampler.mipmap {
                None => floats(simd, 0.0),
                Some(Filter::Linear) => log2(footprint) * 0.5,
                Some(Filter::Nearest) => (log2(footprint) * 0.5).round_ties_even(),
            };
            let detail = detail.min((levels.len() - 1) as f32);

            // Neighbouring pixels want one level, or two or three, so each is read for all the lanes.
            let finest = wanted.select(detail, floats(simd, f32::MAX)).reduce_min() as usize;
            let coarsest = wanted.select(detail, floats(simd, 0.0)).reduce_max().ceil() as usize;
            let unit =
                if self.mips.content == Content::Color { 1.0 / (FULL * FULL) } else { 1.0 / FULL };
            let mut sum = Vectors::splat(simd, Vec3::ZERO);
            for (index, level) in levels.iter().enumerate().take(coarsest + 1).skip(finest) {
                let share = (1.0 - (detail - index as f32).abs()).max(0.0);
                sum = sum + level.bilinear(self.mips.content, uv, blocky) * (share * unit);
            }
            sum
        })
    }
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

impl Level {
    /// Mixes the four texels round each place, or takes the nearest in the `blocky` lanes.
    #[cfg_attr(optimized, inline(always))]
    fn bilinear<S: Simd>(
        &self,
        content: Content,
        [u, v]: [Floats<S>; 2],
        blocky: Mask<S>,
    ) -> Vectors<S> {
        // Half a texel back to centres, and one on for the border.
        let (x, y) = (u * self.width as f32 + 0.5, v * self.height as f32 + 0.5);
        let (column, row) = (x.floor(), y.floor());
        let (mut right, mut below) = (x - column, y - row);
        if blocky.any_true() {
            right = blocky.select((right + 0.5).floor(), right);
            below = blocky.select((below + 0.5).floor(), below);
        }
        let stride = self.width + 2;
        let first = row.to_int::<Ints<S>>() * stride as i32 + column.to_int::<Ints<S>>();

        let mut rows = [Vectors::splat(u.simd, Vec3::ZERO); 2];
        for (mixed, texels) in rows.iter_mut().zip([&self.texels[..], &self.texels[stride..]]) {
            let (left_texels, right_texels) = gather_pairs(texels, first);
            let left = unpack(left_texels, content);
            *mixed = left + (unpack(right_texels, content) - left) * right;
        }
        rows[0] + (rows[1] - rows[0]) * below
    }
}

/// The texel at each index, and the one after it. Each pair is one 64-bit load.
#[cfg_attr(optimized, inline(always))]
fn gather_pairs<S: Simd>(texels: &[u32], indices: Ints<S>) -> (Ints<S>, Ints<S>) {
    let mut pairs = [0; 16];
    for (pair, index) in pairs.iter_mut().zip(indices.to_array()) {
        let two = &texels[index as u32 as usize..][..2];
        *pair = u64::from(two[0]) | u64::from(two[1]) << 32;
    }
    let low: Ints<S> = u64x8::from_slice(indices.simd, &pairs[..8]).bitcast();
    low.deinterleave(u64x8::from_slice(indices.simd, &pairs[8..]).bitcast::<Ints<S>>())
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
