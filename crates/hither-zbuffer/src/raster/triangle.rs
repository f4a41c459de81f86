//! Rasterising one triangle of any size, with edge functions, a 4 by 4 block at a time.
//!
//! See Pineda, "A Parallel Algorithm for Polygon Rasterization", 1988. A coarse test rejects
//! sixteen blocks at once.

use fearless_simd::prelude::*;
use glam::{DVec2, DVec3, IVec2};

use super::Rasterizer;
use super::visibility::{Address, Opacity, VisibilityBuffer};
use crate::lanes::{EachLane, Floats, Ints, Mask, bits, fma, ints, kernel};
use crate::project::ScreenTriangle;
use crate::screen::{BLOCK, BLOCK_X, BLOCK_Y, PixelBox, TILE_BLOCKS};

/// An edge function changes by less than this across a tile, so one that starts farther from zero
/// can be clamped to it without changing sign anywhere.
const EDGE_RANGE: i64 = 1 << 30;

/// The side, in pixels, of the 4 by 4 blocks that the coarse test takes together.
const COARSE_BLOCK: i32 = BLOCK * BLOCK;

/// Rounding moves a face's plane across the picture by less than this many pixels.
const SLIP: f32 = 1.0 / 256.0;

/// A function of position that is at least zero on the inner side of an edge.
#[derive(Clone, Copy, Default)]
struct EdgeFunction {
    /// The change from one subpixel to the next.
    step: IVec2,
    at_corner: i64,
}

impl EdgeFunction {
    #[cfg_attr(optimized, inline(always))]
    fn new(from: IVec2, to: IVec2) -> Self {
        let step = (to - from).perp();
        // The top-left rule: a sample on an edge belongs to the triangle right of it or below.
        let owns = step.x > 0 || (step.x == 0 && step.y > 0);
        Self { step, at_corner: -wide_dot(step, from) - i64::from(!owns) }
    }

    /// The value at one sample of the tile's first pixel, divided by the subpixels in a pixel.
    /// Samples of a plane are whole pixels apart, so no sign is lost by it, `step` becomes the
    /// change from one pixel to the next, and everything fits in 32 bits.
    #[cfg_attr(optimized, inline(always))]
    fn at_first_pixel(&self, offset: IVec2, subpixel_bits: u32) -> i32 {
        let exact = self.at_corner + wide_dot(self.step, offset);
        (exact >> subpixel_bits).clamp(-EDGE_RANGE, EDGE_RANGE) as i32
    }
}

#[cfg_attr(optimized, inline(always))]
fn wide_dot(a: IVec2, b: IVec2) -> i64 {
    i64::from(a.x) * i64::from(b.x) + i64::from(a.y) * i64::from(b.y)
}

impl Rasterizer<'_> {
    /// `[a, b, c]` are the snapped corners, relative to the tile. Returns whether any sample passed
    /// the depth test.
    pub(super) fn draw_triangle<S: Simd>(
        &mut self,
        simd: S,
        triangle: &ScreenTriangle,
        [a, b, c]: [IVec2; 3],
        culled_sign: i32,
        id: i32,
    ) -> bool {
        kernel!(simd, {
            let (screen, tile) = (self.pass.screen, self.tile);
            let sign = wide_dot((b - a).perp(), c - a).signum() as i32;
            let pixel_box = PixelBox {
                first: (a.min(b).min(c) >> screen.subpixel_bits).max(IVec2::ZERO),
                last: (a.max(b).max(c) >> screen.subpixel_bits).min(tile.size - 1),
            };
            if sign == 0 || sign == culled_sign || pixel_box.first.cmpgt(pixel_box.last).any() {
                return false;
            }
            let (b, c) = if sign > 0 { (b, c) } else { (c, b) };
            let edges = [EdgeFunction::new(a, b), EdgeFunction::new(b, c), EdgeFunction::new(c, a)];
            let depth = DepthPlane::new(triangle, screen.subpixels());

            let (lane_x, lane_y) = (ints(simd, BLOCK_X), ints(simd, BLOCK_Y));
            // Each edge's change from a block's first pixel to every other, and to its
            // trivial-reject corner.
            let (mut in_block, mut best) = ([lane_x; 3], [0; 3]);
            for (index, EdgeFunction { step, .. }) in edges.iter().enumerate() {
                in_block[index] = lane_x * step.x + lane_y * step.y;
                best[index] = step.max(IVec2::ZERO).element_sum() * (BLOCK - 1);
            }
            let slope = depth.step.as_vec2();
            let rise = fma(lane_x.to_float(), slope.x, lane_y.to_float::<Floats<S>>() * slope.y);
            let (first, last) = (pixel_box.first & -BLOCK, pixel_box.last);
            let steps = BlockSteps { in_block, rise, depth: &depth, id };

            let mut passed = Mask::splat(simd, false);
            for (plane, offset) in self.pass.pattern.offsets().iter().enumerate() {
                let offset = (*offset * screen.subpixels()).as_ivec2();
                let mut at_origin = [0; 3];
                for (value, edge) in at_origin.iter_mut().zip(&edges) {
                    *value = edge.at_first_pixel(offset, screen.subpixel_bits);
                }
                let mut corner = first;
                while corner.y <= last.y {
                    let (x, y) = (lane_x * BLOCK + corner.x, lane_y * BLOCK + corner.y);
                    let (mut values, mut outside) = (in_block, (last.x - x) | (last.y - y));
                    for edge in 0..3 {
                        values[edge] = (in_block[edge] << BLOCK.ilog2())
                            + (at_origin[edge] + edges[edge].step.dot(corner));
                        outside |= values[edge] + best[edge];
                    }
                    let touched = bits(outside.simd_ge(0));
                    if touched != 0 {
                        let base =
                            depth.at(tile.corner + (corner << screen.subpixel_bits) + offset);
                        let coarse = CoarseBlock {
                            touched,
                            blocks: ((y << TILE_BLOCKS.ilog2()) + x) >> BLOCK.ilog2(),
                            edges: values,
                            inverse_depth: fma(rise, BLOCK as f32, base as f32),
                        };
                        passed |= steps.rasterize(&coarse, plane, self.target);
                    }
                    corner.x += COARSE_BLOCK;
                    if corner.x > last.x {
                        corner = IVec2::new(first.x, corner.y + COARSE_BLOCK);
                    }
                }
            }
            passed.any_true()
        })
    }
}

/// Four blocks by four, with the edge functions and inverse depth at the first pixel of each.
struct CoarseBlock<S: Simd> {
    /// A bit for each block that may have a covered sample.
    touched: u16,
    /// Their numbers in the tile.
    blocks: Ints<S>,
    edges: [Ints<S>; 3],
    inverse_depth: Floats<S>,
}

/// How a triangle changes from the first pixel of a block to the others.
struct BlockSteps<'a, S: Simd> {
    in_block: [Ints<S>; 3],
    rise: Floats<S>,
    depth: &'a DepthPlane,
    id: i32,
}

impl<S: Simd> BlockSteps<'_, S> {
    /// Returns the lanes in which any sample passed the depth test.
    #[cfg_attr(optimized, inline(always))]
    fn rasterize(
        &self,
        coarse: &CoarseBlock<S>,
        plane: usize,
        target: &mut VisibilityBuffer,
    ) -> Mask<S> {
        let mut passed = Mask::splat(self.rise.simd, false);
        if target.opacity == Opacity::Opaque {
            let (sample_blocks, planes) = target.opaque_mut();
            for lane in EachLane(coarse.touched) {
                let (covered, inverse_depth) = self.samples(coarse, lane);
                let sample_block =
                    &mut sample_blocks[coarse.blocks[lane] as usize * planes + plane];
                let nearer = covered & inverse_depth.simd_gt(sample_block.inverse_depth);
                sample_block.keep(nearer, inverse_depth, self.id);
                passed |= nearer;
            }
        } else {
            let slip = self.depth.step.abs().element_sum() as f32 * SLIP;
            for lane in EachLane(coarse.touched) {
                let (covered, inverse_depth) = self.samples(coarse, lane);
                let at = Address { block: coarse.blocks[lane] as usize, plane };
                let biased = (inverse_depth + slip).min(self.depth.most);
                passed |=
                    target.depth_test_translucent(at, covered, [inverse_depth, biased], self.id);
            }
        }
        passed
    }

    /// The samples of a block that are covered, and their inverse depth.
    #[cfg_attr(optimized, inline(always))]
    fn samples(
        &self,
        CoarseBlock { edges, inverse_depth, .. }: &CoarseBlock<S>,
        lane: usize,
    ) -> (Mask<S>, Floats<S>) {
        let [a, b, c] = self.in_block;
        let outside = (a + edges[0][lane]) | (b + edges[1][lane]) | (c + edges[2][lane]);
        (
            outside.simd_ge(0),
            (self.rise + inverse_depth[lane]).max(self.depth.least).min(self.depth.most),
        )
    }
}

/// Inverse depth over a triangle: the plane through its corners before snapping, clamped to their
/// range. It is in `f64`, since on a floor it may fall a millionfold from one corner to another.
struct DepthPlane {
    anchor: DVec3,
    /// The change from one pixel to the next.
    step: DVec2,
    least: f32,
    most: f32,
    to_pixels: f64,
}

impl DepthPlane {
    #[cfg_attr(optimized, inline(always))]
    fn new(&ScreenTriangle([a, b, c]): &ScreenTriangle, subpixels: f32) -> Self {
        /// Steep enough for any real slope, and safe to multiply across the guard band.
        const STEEPEST: f64 = 1e32;
        let anchor = a.as_dvec3();
        let normal = (b.as_dvec3() - anchor).cross(c.as_dvec3() - anchor);
        let step = normal.truncate() * (-f64::from(subpixels) / normal.z);
        Self {
            anchor,
            step: if step.abs().cmplt(DVec2::splat(STEEPEST)).all() { step } else { DVec2::ZERO },
            least: a.z.min(b.z).min(c.z),
            most: a.z.max(b.z).max(c.z),
            to_pixels: f64::from(1.0 / subpixels),
        }
    }

    /// The inverse depth at a point of raster space.
    #[cfg_attr(optimized, inline(always))]
    fn at(&self, point: IVec2) -> f64 {
        self.anchor.z + self.step.dot(point.as_dvec2() - self.anchor.truncate()) * self.to_pixels
    }
}
