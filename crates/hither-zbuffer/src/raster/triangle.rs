//! One triangle of any size, a block at a time.

use fearless_simd::prelude::*;
use glam::{DVec2, DVec3, IVec2};

use super::Rasterizer;
use super::target::{Address, Opacity};
use crate::lanes::{Floats, Ints, LANE, Mask, bits, fused, ints, kernel};
use crate::project::ScreenTriangle;
use crate::screen::{BLOCK, BLOCK_X, BLOCK_Y, Span, TILE_BLOCKS};

/// An edge function changes by less than this across a tile, so one that starts farther from zero
/// can be clamped to it without changing sign anywhere.
const EDGE_RANGE: i64 = 1 << 30;

/// Rounding moves a face's plane across the picture by less than this many pixels.
const SLIP: f32 = 1.0 / 256.0;

/// A function of position that is at least zero on the inner side of an edge.
#[derive(Clone, Copy, Default)]
struct Edge {
    /// The change from one subpixel to the next.
    step: IVec2,
    at_corner: i64,
}

impl Edge {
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
    /// Takes the corners also as snapped, from the tile's corner. Returns whether any sample passed the depth test.
    pub(super) fn draw_triangle<S: Simd>(
        &mut self,
        simd: S,
        triangle: &ScreenTriangle,
        [a, b, c]: [IVec2; 3],
        culled_sign: i32,
        id: i32,
    ) -> bool {
        kernel!(simd, {
            let (screen, tile) = (self.job.screen, self.tile);
            let sign = wide_dot((b - a).perp(), c - a).signum() as i32;
            let span = Span {
                first: (a.min(b).min(c) >> screen.subpixel_bits).max(IVec2::ZERO),
                last: (a.max(b).max(c) >> screen.subpixel_bits).min(tile.size - 1),
            };
            if sign == 0 || sign == culled_sign || span.first.cmpgt(span.last).any() {
                return false;
            }
            let (b, c) = if sign > 0 { (b, c) } else { (c, b) };
            let edges = [Edge::new(a, b), Edge::new(b, c), Edge::new(c, a)];
            let depth = DepthPlane::new(triangle, screen.subpixels());

            let (lane_x, lane_y) = (ints(simd, BLOCK_X), ints(simd, BLOCK_Y));
            let mut in_block = [lane_x; 3];
            // At each block of a row, each edge's value at the block's most favourable pixel.
            let mut along_row = [lane_x; 3];
            for (index, Edge { step, .. }) in edges.iter().enumerate() {
                in_block[index] = lane_x * step.x + lane_y * step.y;
                let best = step.max(IVec2::ZERO).element_sum() * (BLOCK - 1);
                along_row[index] = ints(simd, LANE) * (step.x * BLOCK) + best;
            }
            let (slope, first_block) = (depth.step.as_vec2(), span.first / BLOCK * BLOCK);
            let is_opaque = self.target.opacity == Opacity::Opaque;

            let (columns, mut passed) = (span.block_columns(), Mask::splat(simd, false));
            for (plane, offset) in self.job.pattern.offsets().iter().enumerate() {
                let offset = (*offset * screen.subpixels()).as_ivec2();
                let mut first = [0; 3];
                for (first, edge) in first.iter_mut().zip(&edges) {
                    *first = edge.at_first_pixel(offset, screen.subpixel_bits);
                }
                let base = depth.at(tile.corner + (first_block << screen.subpixel_bits) + offset);
                for row in span.block_rows() {
                    let (mut starts, mut outside) = (first, ints(simd, 0));
                    for edge in 0..3 {
                        starts[edge] += edges[edge].step.y * (row * BLOCK);
                        outside |= along_row[edge] + starts[edge];
                    }
                    // A triangle is convex, so the blocks that it may touch are in one run.
                    let touched = bits(outside.simd_ge(0)) & columns;
                    if touched == 0 {
                        continue;
                    }
                    let (column, count) =
                        (touched.trailing_zeros() as i32, touched.count_ones() as usize);
                    let from_base = IVec2::new(column, row) * BLOCK - first_block;
                    let mut walk = Walk {
                        edges: in_block,
                        steps: in_block,
                        x: (lane_x + from_base.x).to_float(),
                        slope: slope.x,
                        rise: (lane_y + from_base.y).to_float::<Floats<S>>() * slope.y,
                        base: base as f32,
                        depth: &depth,
                    };
                    for edge in 0..3 {
                        let step = edges[edge].step.x * BLOCK;
                        walk.edges[edge] += starts[edge] + step * column;
                        walk.steps[edge] = ints(simd, step);
                    }
                    let at = Address { block: (row * TILE_BLOCKS + column) as usize, plane };
                    if is_opaque {
                        for sheet in self.target.run(at, count) {
                            let (covered, nearness) = walk.next();
                            let nearer = covered & nearness.simd_gt(sheet.nearness);
                            sheet.keep(nearer, nearness, id);
                            passed |= nearer;
                        }
                    } else {
                        for block in at.block..at.block + count {
                            let (covered, nearness) = walk.next();
                            let claim =
                                (nearness + slope.abs().element_sum() * SLIP).min(depth.most);
                            let at = Address { block, plane };
                            passed |=
                                self.target.plot_translucent(at, covered, [nearness, claim], id);
                        }
                    }
                }
            }
            passed.any_true()
        })
    }
}

/// A triangle's way along a row of blocks.
struct Walk<'a, S: Simd> {
    edges: [Ints<S>; 3],
    /// From one block to the next.
    steps: [Ints<S>; 3],
    /// In pixels from where the nearness is `base`.
    x: Floats<S>,
    slope: f32,
    /// What the row adds to `base`.
    rise: Floats<S>,
    base: f32,
    depth: &'a DepthPlane,
}

impl<S: Simd> Walk<'_, S> {
    /// The samples of a block that are covered, and their nearness.
    #[cfg_attr(optimized, inline(always))]
    fn next(&mut self) -> (Mask<S>, Floats<S>) {
        let covered = (self.edges[0] | self.edges[1] | self.edges[2]).simd_ge(0);
        let nearness = fused(self.x, self.slope, self.rise) + self.base;
        for (edge, step) in self.edges.iter_mut().zip(self.steps) {
            *edge += step;
        }
        self.x += BLOCK as f32;
        (covered, nearness.max(self.depth.least).min(self.depth.most))
    }
}

/// Nearness over a triangle: the plane through its corners before snapping, clamped to their
/// range. It is in `f64`, since a floor's nearness may fall a millionfold from one corner to another.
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

    /// The nearness at a point of raster space.
    #[cfg_attr(optimized, inline(always))]
    fn at(&self, point: IVec2) -> f64 {
        self.anchor.z + self.step.dot(point.as_dvec2() - self.anchor.truncate()) * self.to_pixels
    }
}
