//! Trilinear sampling at sixteen points.

use fearless_simd::prelude::*;
use hither_render::internal::texture::TexCoords;
use hither_scene::Filter;

use super::BoundMap;
use super::quads::Quads;
use crate::lanes::{Floats, Ints, Mask, Vectors, floats, ints, outlined};

/// One texture lookup, in three steps: address, fetch and filter. Each has a long latency, so a
/// caller with several lookups takes them all through one step before the next.
#[derive(Clone, Copy)]
pub(crate) struct TextureLookup<S: Simd> {
    /// In the level that each lane wants, and in the next.
    quads: [Quads<S>; 2],
    level: Ints<S>,
    /// If all lanes want the same, as they nearly always do on one triangle.
    common_level: Option<usize>,
    /// The weight of the second level.
    lod_fraction: Floats<S>,
    /// Whether any lane gives the second level a weight.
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

    /// Computes texel addresses and levels. Only the `wanted` lanes decide whether a second level
    /// is read.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn address(
        &mut self,
        map: &BoundMap,
        coords: &TexCoords<Floats<S>>,
        wanted: Mask<S>,
    ) {
        outlined!(wanted.token(), {
            let coords =
                if map.is_transformed { coords.transformed(&map.transform) } else { *coords };
            let (sampler, mips) = (&map.sampler, &*map.mips);
            let uv = coords.wrapped(sampler);
            let footprint = coords.footprint([mips.widths[0], mips.heights[0]]);
            let lod = footprint.level_of_detail(sampler, mips.last as i32 as f32);
            let level: Ints<S> = lod.to_int();
            self.lod_fraction = lod - level.to_float::<Floats<S>>();
            self.mixes_levels = (wanted & self.lod_fraction.simd_gt(0.0)).any_true();
            self.level = level;
            self.common_level = level.simd_eq(level[0]).all_true().then_some(level[0] as usize);

            self.quads[0].address(mips, level, uv);
            if self.mixes_levels {
                self.quads[1].address(mips, (level + 1).min(mips.last as i32), uv);
            }
            if sampler.minify == Filter::Nearest || sampler.magnify == Filter::Nearest {
                for Quads { right, below, .. } in &mut self.quads {
                    *right = footprint.filtered(sampler, *right);
                    *below = footprint.filtered(sampler, *below);
                }
            }
        })
    }

    /// Finds the texels.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn fetch(&mut self, map: &BoundMap) {
        outlined!(self.level.simd, {
            let mips = &*map.mips;
            for (step, quads) in
                self.quads[..1 + usize::from(self.mixes_levels)].iter_mut().enumerate()
            {
                match self.common_level {
                    Some(level) => quads.fetch_from(mips, (level + step).min(mips.last)),
                    None => quads
                        .fetch_from_each(mips, (self.level + step as i32).min(mips.last as i32)),
                }
            }
        })
    }

    /// The texture's linear values.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn filter(&self, map: &BoundMap) -> Vectors<S> {
        let mut value = self.quads[0].bilinear(&map.mips);
        if self.mixes_levels {
            value = value.lerp(self.quads[1].bilinear(&map.mips), self.lod_fraction);
        }
        value * Vectors::splat(self.lod_fraction.simd, map.mips.unit)
    }
}
