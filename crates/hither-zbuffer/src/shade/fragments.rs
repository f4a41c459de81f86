//! The shader's input and output.

use fearless_simd::prelude::*;
use glam::Vec3;

use crate::lanes::{Floats, Ints, Vectors, floats, ints, outlined};
use crate::raster::Layer;
use crate::screen::{BLOCK_X, BLOCK_Y, block_corner};

/// At most one fragment for each pixel of a block.
#[derive(Clone, Copy)]
pub(crate) struct Fragments<S: Simd> {
    /// Zero where there is none.
    pub ids: Ints<S>,
    /// The centroid of the samples that it covers, in the tile's pixels.
    pub x: Floats<S>,
    pub y: Floats<S>,
    pub inverse_depth: Floats<S>,
    /// Where those samples are.
    pub layer: Layer,
}

impl<S: Simd> Fragments<S> {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn none(simd: S) -> Self {
        let zero = floats(simd, 0.0);
        Self { ids: ints(simd, 0), x: zero, y: zero, inverse_depth: zero, layer: Layer::opaque(0) }
    }
}

/// The top left corner of each pixel of a block.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn pixels_of<S: Simd>(simd: S, block: usize) -> [Floats<S>; 2] {
    outlined!(simd, {
        let corner = block_corner(block);
        [(ints(simd, BLOCK_X) + corner.x).to_float(), (ints(simd, BLOCK_Y) + corner.y).to_float()]
    })
}

#[derive(Clone, Copy)]
pub(crate) struct Shaded<S: Simd> {
    /// Linear, from 0 to 1.
    pub color: Vectors<S>,
    pub alpha: Floats<S>,
}

impl<S: Simd> Shaded<S> {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn nothing(simd: S) -> Self {
        Self { color: Vectors::splat(simd, Vec3::ZERO), alpha: floats(simd, 0.0) }
    }
}

/// Where the colours of fragments go. A lane with no fragment is left as it was.
pub(crate) enum Results<'a, S: Simd> {
    /// An entry for each vector of fragments, to be blended.
    Linear(&'a mut [Shaded<S>]),
    /// The same as finished pixels, for fragments that are opaque and fill theirs.
    Pixels(&'a mut [Ints<S>]),
}
