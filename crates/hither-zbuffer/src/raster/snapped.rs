//! Sixteen triangles, snapped to the fixed-point grid of subpixels.

use fearless_simd::prelude::*;
use glam::IVec2;

use crate::lanes::{Ints, Mask, ints, outlined};
use crate::project::Corners;

/// The corners, relative to the tile.
pub(super) struct Snapped<S: Simd> {
    x: [Ints<S>; 3],
    y: [Ints<S>; 3],
    min: [Ints<S>; 2],
    max: [Ints<S>; 2],
}

/// For each triangle, the first and last of a tile's pixels that have a sample in its box.
pub(super) struct SampleBounds<S: Simd> {
    pub left: Ints<S>,
    pub top: Ints<S>,
    pub right: Ints<S>,
    pub bottom: Ints<S>,
}

impl<S: Simd> SampleBounds<S> {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn is_any(&self) -> Mask<S> {
        self.left.simd_le(self.right) & self.top.simd_le(self.bottom)
    }

    /// The number of pixels. It is meaningless where there are none.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn pixels(&self) -> Ints<S> {
        (self.right - self.left + 1) * (self.bottom - self.top + 1)
    }
}

/// A function of the subpixels from the tile's corner, which is at least zero inside.
#[derive(Clone, Copy)]
pub(super) struct EdgeFunction<S: Simd> {
    pub across: Ints<S>,
    pub down: Ints<S>,
    pub at_corner: Ints<S>,
}

impl<S: Simd> Snapped<S> {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn new(corners: &Corners<S>, origin: IVec2) -> Self {
        outlined!(corners.0[0].x.simd, {
            /// Added to a number below 2^22, it leaves the nearest integer in the low bits.
            const ROUNDER: f32 = (3 << 22) as f32;
            let (zero, origin) = (ints(corners.0[0].x.simd, 0), origin + ROUNDER.to_bits() as i32);
            let (mut x, mut y) = ([zero; 3], [zero; 3]);
            for (index, corner) in corners.0.iter().enumerate() {
                x[index] = (corner.x + ROUNDER).bitcast::<Ints<S>>() - origin.x;
                y[index] = (corner.y + ROUNDER).bitcast::<Ints<S>>() - origin.y;
            }
            let min = [x[0].min(x[1]).min(x[2]), y[0].min(y[1]).min(y[2])];
            let max = [x[0].max(x[1]).max(x[2]), y[0].max(y[1]).max(y[2])];
            Self { x, y, min, max }
        })
    }

    /// For samples that are from `least` to `most` subpixels into their pixels, in a tile of the
    /// given size.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn sample_bounds(
        &self,
        [least, most]: [IVec2; 2],
        shift: u32,
        tile: IVec2,
    ) -> SampleBounds<S> {
        outlined!(self.x[0].simd, {
            let (Self { min, max, .. }, before) = (self, most + (1 - (1 << shift)));
            SampleBounds {
                left: ((min[0] - before.x) >> shift).max(0),
                top: ((min[1] - before.y) >> shift).max(0),
                right: ((max[0] - least.x) >> shift).min(tile.x - 1),
                bottom: ((max[1] - least.y) >> shift).min(tile.y - 1),
            }
        })
    }

    /// Those that span fewer subpixels than this each way.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn is_within(&self, subpixels: i32) -> Mask<S> {
        (self.max[0] - self.min[0]).max(self.max[1] - self.min[1]).simd_lt(subpixels)
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn lane(&self, lane: usize) -> [IVec2; 3] {
        let Self { x, y, .. } = self;
        [
            IVec2::new(x[0][lane], y[0][lane]),
            IVec2::new(x[1][lane], y[1][lane]),
            IVec2::new(x[2][lane], y[2][lane]),
        ]
    }

    /// Twice the signed area. It is exact for small triangles.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn area(&self) -> Ints<S> {
        let Self { x, y, .. } = self;
        (x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0])
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn edges(&self) -> [EdgeFunction<S>; 3] {
        outlined!(self.x[0].simd, {
            let (Self { x, y, .. }, reversed) = (self, self.area().simd_lt(0));
            let mut edges = [EdgeFunction { across: x[0], down: x[0], at_corner: x[0] }; 3];
            for (from, edge) in edges.iter_mut().enumerate() {
                let (dx, dy) = (x[(from + 1) % 3] - x[from], y[(from + 1) % 3] - y[from]);
                let (across, down) = (reversed.select(dy, -dy), reversed.select(-dx, dx));
                // The top-left rule: a sample on an edge belongs to the triangle right of it or below.
                let owns = across.simd_gt(0) | (across.simd_eq(0) & down.simd_gt(0));
                let at_corner = -(across * x[from] + down * y[from]);
                *edge =
                    EdgeFunction { across, down, at_corner: owns.select(at_corner, at_corner - 1) };
            }
            edges
        })
    }
}
