//! Sixteen triangles at once: transform, reject, and draw the small ones without leaving the lanes.

use fearless_simd::prelude::*;
use hither_mesh::cluster::Subtree;

use super::Rasterizer;
use super::descend::Subject;
use super::target::Opacity;
use crate::lanes::{EachLane, Floats, Ints, Mask, Vectors, bits, ints, kernel, mask, tamed};
use crate::project::{Corners, ScreenTriangle};

/// A triangle narrower and shorter than this many pixels is drawn in its lane, a sample at a time.
/// A larger one is drawn alone, a block at a time.
const SMALL: i32 = 5;

/// Sixteen triangles on the grid of subpixels, from the tile's corner.
struct Snapped<S: Simd> {
    x: [Ints<S>; 3],
    y: [Ints<S>; 3],
    min: [Ints<S>; 2],
    max: [Ints<S>; 2],
}

impl Rasterizer<'_> {
    pub(super) fn draw_cluster<S: Simd>(&mut self, simd: S, subject: &Subject, at: Subtree) {
        kernel!(simd, {
            let (screen, setup) = (self.job.screen, subject.setup);
            let cluster = &subject.clusters.clusters()[at.index as usize];
            let occupied = subject.clusters.occupied(at);
            self.stats.occlude.drawn += 1;

            let corners = Corners::new(simd, &setup.rows, cluster);
            let mut live = mask(simd, occupied & !subject.facing.culled_triangles(simd, cluster));
            if setup.may_cross {
                live &= corners.unclipped(screen);
            }

            let corners = corners.divided(screen);
            let snapped = self.snap(&corners);
            let (min, max, end) =
                (snapped.min, snapped.max, self.tile.size << screen.subpixel_bits);
            live &= (max[0].simd_ge(0) & min[0].simd_lt(end.x))
                & (max[1].simd_ge(0) & min[1].simd_lt(end.y));

            let first_id = self.target.open_patch(subject.draw, at.index);
            let is_small =
                (max[0] - min[0]).max(max[1] - min[1]).simd_lt(SMALL << screen.subpixel_bits);
            let small =
                if self.target.opacity == Opacity::Opaque { bits(live & is_small) } else { 0 };
            let mut drawn = 0;
            if small != 0 {
                drawn = self.draw_small(
                    mask(simd, small),
                    &corners,
                    &snapped,
                    subject.facing.culled_sign,
                    first_id,
                );
            }
            for lane in EachLane(bits(live) & !small) {
                let (triangle, id) = (ScreenTriangle(corners.lane(lane)), first_id + lane as i32);
                drawn |=
                    u16::from(self.draw_triangle(simd, &triangle, subject.facing.culled_sign, id))
                        << lane;
            }
            self.close_patch(occupied.count_ones(), drawn.count_ones());
        })
    }

    #[cfg_attr(optimized, inline(always))]
    fn snap<S: Simd>(&self, corners: &Corners<S>) -> Snapped<S> {
        let zero = ints(corners.0[0].x.simd, 0);
        let (mut x, mut y) = ([zero; 3], [zero; 3]);
        for (index, corner) in corners.0.iter().enumerate() {
            x[index] = corner.x.round_ties_even().to_int::<Ints<S>>() - self.tile.corner.x;
            y[index] = corner.y.round_ties_even().to_int::<Ints<S>>() - self.tile.corner.y;
        }
        let min = [x[0].min(x[1]).min(x[2]), y[0].min(y[1]).min(y[2])];
        let max = [x[0].max(x[1]).max(x[2]), y[0].max(y[1]).max(y[2])];
        Snapped { x, y, min, max }
    }

    /// Steps every lane through the samples in its own box. Returns the lanes that covered one.
    #[cfg_attr(optimized, inline(always))]
    fn draw_small<S: Simd>(
        &mut self,
        mut live: Mask<S>,
        corners: &Corners<S>,
        Snapped { x, y, min, max }: &Snapped<S>,
        culled_sign: i32,
        first_id: i32,
    ) -> u16 {
        let (simd, screen) = (live.token(), self.job.screen);
        let shift = screen.subpixel_bits;
        let area = (x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0]);
        live &= area.simd_ne(0) & (area * culled_sign).simd_le(0);
        // Each edge function is `across * dx + down * dy`, and is made positive inside.
        let (mut across, mut down, mut bias) = (*x, *x, *x);
        let reversed = area.simd_lt(0);
        for from in 0..3 {
            let (dx, dy) = (x[(from + 1) % 3] - x[from], y[(from + 1) % 3] - y[from]);
            (across[from], down[from]) = (reversed.select(dy, -dy), reversed.select(-dx, dx));
            // The top-left rule: a sample on an edge belongs to the triangle right of it or below.
            let owns = across[from].simd_gt(0) | (across[from].simd_eq(0) & down[from].simd_gt(0));
            bias[from] = owns.select(ints(simd, 0), ints(simd, -1));
        }
        let depth = DepthPlanes::new(corners, screen.subpixels());

        let mut drawn = 0;
        for (plane, offset) in self.job.pattern.offsets().iter().enumerate() {
            let offset = (*offset * screen.subpixels()).as_ivec2();
            let first_x = ((min[0] - (offset.x + 1 - (1 << shift))) >> shift).max(0);
            let first_y = ((min[1] - (offset.y + 1 - (1 << shift))) >> shift).max(0);
            let more_x = ((max[0] - offset.x) >> shift).min(self.tile.size.x - 1) - first_x;
            let more_y = ((max[1] - offset.y) >> shift).min(self.tile.size.y - 1) - first_y;
            let mut rows = live & (more_x | more_y).simd_ge(0);

            let (sample_x, sample_y) =
                ((first_x << shift) + offset.x, (first_y << shift) + offset.y);
            let mut row_edges = bias;
            for edge in 0..3 {
                row_edges[edge] +=
                    across[edge] * (sample_x - x[edge]) + down[edge] * (sample_y - y[edge]);
            }
            let at_first = depth.at(sample_x + self.tile.corner.x, sample_y + self.tile.corner.y);
            let mut row = 0;
            while rows.any_true() {
                let pixel_y = first_y + row;
                let row_pixel = ((pixel_y & !3) << 6) | ((pixel_y & 3) << 2);
                let row_nearness = at_first + depth.down * row as f32;
                let (mut columns, mut edges, mut column) = (rows, row_edges, 0);
                while columns.any_true() {
                    let covered = bits(columns & (edges[0] | edges[1] | edges[2]).simd_ge(0));
                    let pixel_x = first_x + column;
                    let pixel = row_pixel | ((pixel_x & !3) << 2) | (pixel_x & 3);
                    let nearness = depth.clamp(row_nearness + depth.across * column as f32);
                    for lane in EachLane(covered) {
                        self.target.plot_one(
                            pixel[lane] as usize,
                            plane,
                            nearness[lane],
                            first_id + lane as i32,
                        );
                    }
                    drawn |= covered;
                    column += 1;
                    columns &= more_x.simd_ge(column);
                    for edge in 0..3 {
                        edges[edge] += across[edge] << shift;
                    }
                }
                row += 1;
                rows &= more_y.simd_ge(row);
                for edge in 0..3 {
                    row_edges[edge] += down[edge] << shift;
                }
            }
        }
        drawn
    }
}

/// Nearness over each of sixteen triangles.
///
/// The planes pass through the corners as they were before snapping, so that surfaces a hair apart
/// keep their order at any slant. A sample that only snapping has brought inside is clamped to the
/// corners' range, which is what culling by boxes relies on.
struct DepthPlanes<S: Simd> {
    anchor: Vectors<S>,
    /// The change from one pixel to the next.
    across: Floats<S>,
    down: Floats<S>,
    least: Floats<S>,
    most: Floats<S>,
    to_pixels: f32,
}

impl<S: Simd> DepthPlanes<S> {
    #[cfg_attr(optimized, inline(always))]
    fn new(&Corners([a, b, c]): &Corners<S>, subpixels: f32) -> Self {
        /// Steep enough for any real slope, and safe to multiply by a few pixels.
        const STEEPEST: f32 = 1e36;
        let normal = (b - a).cross(c - a);
        let scale = -subpixels / normal.z;
        Self {
            anchor: a,
            across: tamed(normal.x * scale, -STEEPEST, STEEPEST),
            down: tamed(normal.y * scale, -STEEPEST, STEEPEST),
            least: a.z.min(b.z).min(c.z),
            most: a.z.max(b.z).max(c.z),
            to_pixels: 1.0 / subpixels,
        }
    }

    /// The nearness at points of raster space.
    #[cfg_attr(optimized, inline(always))]
    fn at(&self, x: Ints<S>, y: Ints<S>) -> Floats<S> {
        let dx = (x.to_float::<Floats<S>>() - self.anchor.x) * self.to_pixels;
        let dy = (y.to_float::<Floats<S>>() - self.anchor.y) * self.to_pixels;
        self.anchor.z + (self.across * dx + self.down * dy)
    }

    #[cfg_attr(optimized, inline(always))]
    fn clamp(&self, nearness: Floats<S>) -> Floats<S> {
        nearness.max(self.least).min(self.most)
    }
}
