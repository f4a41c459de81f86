//! What is handed in to be shaded.

use fearless_simd::prelude::*;
use glam::Vec2;
use hither_mesh::cluster::Lanes;

use crate::lanes::{Floats, Ints, Mask, ints};
use crate::raster::Sheet;
use crate::screen::{BLOCK_X, BLOCK_Y, block_corner};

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
    /// The block's number in its tile.
    pub block: usize,
    pub sheets: &'a [Sheet],
    /// Where each sheet's samples are in their pixels.
    pub offsets: &'a [Vec2],
    /// The share of light that ambient occlusion leaves to each pixel of each block, if it applies.
    pub openness: Option<&'a [Lanes<f32>]>,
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
        let column: Floats<S> = ints(simd, BLOCK_X).to_float();
        let row: Floats<S> = ints(simd, BLOCK_Y).to_float();
        let corner = block_corner(self.block).as_vec2();
        [column + corner.x, row + corner.y]
    }
}
