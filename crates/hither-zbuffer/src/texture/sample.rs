//! Filtering a texture at sixteen places.

use fearless_simd::prelude::*;
use glam::Affine2;
use hither_scene::{Filter, Wrap};

use super::BoundMap;
use super::quads::Quads;
use crate::lanes::{Floats, Ints, Mask, Vectors, clamped, floats, fma, ints};

/// Texture coordinates, and how they change from one pixel to the next.
#[derive(Clone, Copy)]
pub(crate) struct TexCoords<S: Simd> {
    pub at: [Floats<S>; 2],
    pub across: [Floats<S>; 2],
    pub down: [Floats<S>; 2],
}

impl<S: Simd> TexCoords<S> {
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
pub(crate) struct TextureLookup<S: Simd> {
    /// In the level that each lane wants, and in the next.
    quads: [Quads<S>; 2],
    level: Ints<S>,
    /// If all lanes want the same, as they nearly always do on one triangle.
    common_level: Option<usize>,
    /// The share of the second.
    lod_fraction: Floats<S>,
    /// Whether any lane has a share of the second.
    mixes_levels: bool,
}

impl<S: Simd> TextureLookup<S> {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn blank(simd: S) -> Self {
        let (quads, level) = ([Quads::blank(simd); 2], ints(simd, 0));
        Self {
            quads,
            level,
            common_level: None,
            lod_fraction: floats(simd, 0.0),
            mixes_levels: false,
        }
    }

    /// Chooses places and levels. Only the `wanted` lanes decide whether a second level is read.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn address(&mut self, map: &BoundMap, at: &TexCoords<S>, wanted: Mask<S>) {
        let at = if map.is_transformed { at.transformed(&map.transform) } else { *at };
        let (simd, sampler, mips) = (wanted.token(), &map.sampler, &*map.mips);
        let uv = [wrapped(at.at[0], sampler.wrap_u), wrapped(at.at[1], sampler.wrap_v)];

        // The square of the longer side of a pixel's footprint, in texels.
        let (width, height) = (mips.widths[0], mips.heights[0]);
        let across = [at.across[0] * width, at.across[1] * height];
        let down = [at.down[0] * width, at.down[1] * height];
        let footprint = clamped(fma(across[0], across[0], across[1] * across[1]), 1.0, f32::MAX)
            .max(clamped(fma(down[0], down[0], down[1] * down[1]), 1.0, f32::MAX));
        let detail = match sampler.mipmap {
            None => floats(simd, 0.0),
            Some(Filter::Linear) => rough_log2(footprint) * 0.5,
            Some(Filter::Nearest) => (rough_log2(footprint) * 0.5).round_ties_even(),
        };
        let detail = detail.min(mips.last as i32 as f32);
        let level: Ints<S> = detail.to_int();
        self.lod_fraction = detail - level.to_float::<Floats<S>>();
        self.mixes_levels = (wanted & self.lod_fraction.simd_gt(0.0)).any_true();
        self.level = level;
        self.common_level = level.simd_eq(level[0]).all_true().then_some(level[0] as usize);

        self.quads[0].address(mips, level, uv);
        if self.mixes_levels {
            self.quads[1].address(mips, (level + 1).min(mips.last as i32), uv);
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

    /// Finds the texels.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn fetch(&mut self, map: &BoundMap) {
        let mips = &*map.mips;
        for (step, quads) in self.quads[..1 + usize::from(self.mixes_levels)].iter_mut().enumerate()
        {
            match self.common_level {
                Some(level) => quads.fetch_from(mips, (level + step).min(mips.last)),
                None => {
                    quads.fetch_from_each(mips, (self.level + step as i32).min(mips.last as i32))
                }
            }
        }
    }

    /// The texture's linear values.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn filter(&self, map: &BoundMap) -> Vectors<S> {
        let mut value = self.quads[0].mixed(&map.mips);
        if self.mixes_levels {
            value = value.mixed(self.quads[1].mixed(&map.mips), self.lod_fraction);
        }
        value * Vectors::splat(self.lod_fraction.simd, map.mips.unit)
    }
}

/// The base-2 logarithm of numbers from 1 up: exact at powers of two, and within 0.008 between.
#[cfg_attr(optimized, inline(always))]
fn rough_log2<S: Simd>(x: Floats<S>) -> Floats<S> {
    const MANTISSA: i32 = 1 << 23;
    let raw: Ints<S> = x.bitcast();
    let t = (raw & (MANTISSA - 1)).to_float::<Floats<S>>() * (1.0 / MANTISSA as f32);
    fma(t, fma(t, -0.3466, 1.3466), ((raw >> 23) - 127).to_float::<Floats<S>>())
}

/// Brings a coordinate into 0 to 1. The level's border does the rest.
#[cfg_attr(optimized, inline(always))]
fn wrapped<S: Simd>(coordinate: Floats<S>, wrap: Wrap) -> Floats<S> {
    let folded = match wrap {
        Wrap::Clamp => coordinate,
        Wrap::Repeat => coordinate - coordinate.floor(),
        Wrap::Mirror => (coordinate - (coordinate * 0.5).round_ties_even() * 2.0).abs(),
    };
    clamped(folded, 0.0, 1.0)
}
