//! Sixteen small triangles at once, each in a lane of its own.

use fearless_simd::prelude::*;
use glam::IVec2;
use hither_mesh::cluster::LANES;

use super::Rasterizer;
use crate::lanes::{Floats, Ints, LANE, Mask, Vectors, bits, ints, tamed};
use crate::project::Corners;

/// A triangle that is drawn in its lane spans fewer pixels than this each way, which keeps its
/// edge functions within 32 bits.
const LONGEST: i32 = 48;

/// The lanes step through their boxes together, so the largest box sets the cost for all, while a
/// triangle drawn alone costs about as much as sixteen steps. A box of up to `FEW_PIXELS` is always
/// worth it, and one of up to `MOST_PIXELS` when `COMPANY` lanes share the cost.
const FEW_PIXELS: i32 = 16;
const MOST_PIXELS: i32 = 64;
const COMPANY: u32 = 4;

/// The most samples of one plane that a cluster can cover, and room for one more vector.
const QUEUE: usize = (MOST_PIXELS + 1) as usize * LANES;

/// Sixteen triangles on the grid of subpixels, from the tile's corner.
pub(super) struct Snapped<S: Simd> {
    x: [Ints<S>; 3],
    y: [Ints<S>; 3],
    pub min: [Ints<S>; 2],
    pub max: [Ints<S>; 2],
}

impl<S: Simd> Snapped<S> {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn new(corners: &Corners<S>, origin: IVec2) -> Self {
        let zero = ints(corners.0[0].x.simd, 0);
        let (mut x, mut y) = ([zero; 3], [zero; 3]);
        for (index, corner) in corners.0.iter().enumerate() {
            x[index] = corner.x.round_ties_even().to_int::<Ints<S>>() - origin.x;
            y[index] = corner.y.round_ties_even().to_int::<Ints<S>>() - origin.y;
        }
        let min = [x[0].min(x[1]).min(x[2]), y[0].min(y[1]).min(y[2])];
        let max = [x[0].max(x[1]).max(x[2]), y[0].max(y[1]).max(y[2])];
        Self { x, y, min, max }
    }

    /// The `live` triangles that are best drawn in their lanes, in a tile of the given size.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn small(&self, live: Mask<S>, tile: IVec2, subpixel_bits: u32) -> u16 {
        let Self { min, max, .. } = self;
        let is_short =
            live & (max[0] - min[0]).max(max[1] - min[1]).simd_lt(LONGEST << subpixel_bits);
        let columns =
            (max[0] >> subpixel_bits).min(tile.x - 1) - (min[0] >> subpixel_bits).max(0) + 1;
        let rows = (max[1] >> subpixel_bits).min(tile.y - 1) - (min[1] >> subpixel_bits).max(0) + 1;
        let few = bits(is_short & (columns * rows).simd_le(FEW_PIXELS));
        let most = bits(is_short & (columns * rows).simd_le(MOST_PIXELS));
        if (most ^ few).count_ones() >= COMPANY { most } else { few }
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
    fn area(&self) -> Ints<S> {
        let Self { x, y, .. } = self;
        (x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0])
    }

    /// The edge functions, turned so that they are at least zero inside.
    #[cfg_attr(optimized, inline(always))]
    fn edges(&self, area: Ints<S>) -> [Edge<S>; 3] {
        let (Self { x, y, .. }, reversed) = (self, area.simd_lt(0));
        let mut edges = [Edge { across: area, down: area, at_corner: area }; 3];
        for (from, edge) in edges.iter_mut().enumerate() {
            let (dx, dy) = (x[(from + 1) % 3] - x[from], y[(from + 1) % 3] - y[from]);
            let (across, down) = (reversed.select(dy, -dy), reversed.select(-dx, dx));
            // The top-left rule: a sample on an edge belongs to the triangle right of it or below.
            let owns = across.simd_gt(0) | (across.simd_eq(0) & down.simd_gt(0));
            let at_corner = -(across * x[from] + down * y[from]);
            *edge = Edge { across, down, at_corner: owns.select(at_corner, at_corner - 1) };
        }
        edges
    }
}

/// A function of the subpixels from the tile's corner.
#[derive(Clone, Copy)]
struct Edge<S: Simd> {
    across: Ints<S>,
    down: Ints<S>,
    at_corner: Ints<S>,
}

/// Covered samples that await the depth test. Collecting them needs no branch, so a cluster costs
/// two mispredicted loops, not several for each row.
#[derive(Debug)]
pub(super) struct Queue {
    /// The sample's pixel, by block and then by lane, above four bits of the triangle's lane.
    places: [i32; QUEUE],
    nearness: [f32; QUEUE],
}

impl Default for Queue {
    fn default() -> Self {
        Self { places: [0; QUEUE], nearness: [0.0; QUEUE] }
    }
}

impl Rasterizer<'_> {
    /// Steps every `live` lane through the samples in its own box. Returns those that covered one.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn draw_small<S: Simd>(
        &mut self,
        mut live: Mask<S>,
        corners: &Corners<S>,
        snapped: &Snapped<S>,
        culled_sign: i32,
        first_id: i32,
    ) -> u16 {
        let (simd, screen, tile) = (live.token(), self.job.screen, self.tile);
        let (shift, area, Snapped { min, max, .. }) =
            (screen.subpixel_bits, snapped.area(), snapped);
        live &= area.simd_ne(0) & (area * culled_sign).simd_le(0);
        let (edges, depth) = (snapped.edges(area), DepthPlanes::new(corners));

        let mut drawn = Mask::splat(simd, false);
        for (plane, offset) in self.job.pattern.offsets().iter().enumerate() {
            let offset = (*offset * screen.subpixels()).as_ivec2();
            let left = ((min[0] - (offset.x + 1 - (1 << shift))) >> shift).max(0);
            let top = ((min[1] - (offset.y + 1 - (1 << shift))) >> shift).max(0);
            let right = ((max[0] - offset.x) >> shift).min(tile.size.x - 1);
            let bottom = ((max[1] - offset.y) >> shift).min(tile.size.y - 1);

            let (mut column, mut row, mut queued) = (left, top, 0);
            let mut stepping = live & left.simd_le(right) & top.simd_le(bottom);
            while stepping.any_true() {
                let (x, y) = ((column << shift) + offset.x, (row << shift) + offset.y);
                let mut outside = ints(simd, 0);
                for edge in &edges {
                    outside |= edge.across * x + edge.down * y + edge.at_corner;
                }
                let covered = stepping & outside.simd_ge(0);
                let pixel =
                    (((row & !3) << 6) | ((row & 3) << 2)) | (((column & !3) << 2) | (column & 3));
                let nearness = depth.at(x + tile.corner.x, y + tile.corner.y);
                ((pixel << 4) | ints(simd, LANE))
                    .compress(covered)
                    .store_slice(&mut self.queue.places[queued..][..LANES]);
                nearness.compress(covered).store_slice(&mut self.queue.nearness[queued..][..LANES]);
                queued += bits(covered).count_ones() as usize;
                drawn |= covered;

                let at_end = column.simd_ge(right);
                (column, row) = (at_end.select(left, column + 1), at_end.select(row + 1, row));
                stepping &= row.simd_le(bottom);
            }
            for (&place, &nearness) in self.queue.places[..queued].iter().zip(&self.queue.nearness)
            {
                self.target.plot_one(place as usize >> 4, plane, nearness, first_id + (place & 15));
            }
        }
        bits(drawn)
    }
}

/// Nearness over each of sixteen triangles.
///
/// The planes pass through the corners as they were before snapping, so that surfaces a hair apart
/// keep their order at any slant. A sample that only snapping has brought inside is clamped to the
/// corners' range, which is what culling by boxes relies on.
struct DepthPlanes<S: Simd> {
    anchor: Vectors<S>,
    /// The change from one subpixel to the next.
    across: Floats<S>,
    down: Floats<S>,
    least: Floats<S>,
    most: Floats<S>,
}

impl<S: Simd> DepthPlanes<S> {
    #[cfg_attr(optimized, inline(always))]
    fn new(&Corners([a, b, c]): &Corners<S>) -> Self {
        /// Steep enough for any real slope, and safe to multiply by a few pixels.
        const STEEPEST: f32 = 1e33;
        let normal = (b - a).cross(c - a);
        let scale = -1.0 / normal.z;
        Self {
            anchor: a,
            across: tamed(normal.x * scale, -STEEPEST, STEEPEST),
            down: tamed(normal.y * scale, -STEEPEST, STEEPEST),
            least: a.z.min(b.z).min(c.z),
            most: a.z.max(b.z).max(c.z),
        }
    }

    /// The nearness at points of raster space.
    #[cfg_attr(optimized, inline(always))]
    fn at(&self, x: Ints<S>, y: Ints<S>) -> Floats<S> {
        let dx = x.to_float::<Floats<S>>() - self.anchor.x;
        let dy = y.to_float::<Floats<S>>() - self.anchor.y;
        (self.anchor.z + (self.across * dx + self.down * dy)).max(self.least).min(self.most)
    }
}
