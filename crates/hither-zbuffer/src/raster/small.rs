//! The small-triangle rasteriser: sixteen opaque triangles at once, one in each lane.
//!
//! Few of a cluster's triangles hold a sample, so those that do are compacted into a queue until
//! they fill whole vectors. The samples that they cover are compacted into another. No step then
//! has an unpredictable branch for each triangle.

use fearless_simd::prelude::*;
use hither_mesh::internal::cluster::LANES;

use super::Rasterizer;
use super::snapped::Snapped;
use crate::lanes::{
    Floats, Ints, LANE, Mask, Vectors, bits, clamped, floats, ints, kernel, mask, outlined,
};
use crate::permute::permute;
use crate::project::Corners;
use crate::screen::TILE;

/// A triangle that is drawn in its lane spans fewer pixels than this each way, which keeps its
/// edge functions within 32 bits.
pub(super) const LONGEST: i32 = 64;

/// A queue is drained when it has this many triangles. Until then, they occlude nothing.
const DRAIN_AT: usize = 3 * LANES;

/// The lanes step through their boxes together, so the largest sets the cost for all, and each
/// class of size has a queue of its own. A larger triangle is quicker a block at a time.
#[derive(Clone, Copy)]
pub(super) enum Class {
    Tiny,
    Small,
}

impl Class {
    /// The most pixels in the bounding box of a triangle of this class.
    pub(super) const fn most_pixels(self) -> i32 {
        match self {
            Self::Tiny => 16,
            Self::Small => 64,
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Queues {
    triangles: [Triangles; 2],
    samples: CoveredSamples,
}

/// Room for a cluster more than [`DRAIN_AT`], and for the whole of the last vector.
const TRIANGLES: usize = DRAIN_AT + 2 * LANES;

#[derive(Debug)]
#[repr(C, align(64))]
struct Triangles {
    /// By corner, then axis, as [`Corners::divided`] gives them.
    corners: [[[f32; TRIANGLES]; 3]; 3],
    ids: [i32; TRIANGLES],
    count: usize,
}

impl Default for Triangles {
    fn default() -> Self {
        Self { corners: [[[0.0; _]; 3]; 3], ids: [0; _], count: 0 }
    }
}

/// The samples that may wait at once.
const SAMPLES: usize = 512;

/// Covered samples that await the depth test.
#[derive(Debug)]
#[repr(C, align(64))]
struct CoveredSamples {
    /// `plane * 4096 + y * 64 + x`, until it is converted to an address.
    places: [i32; SAMPLES + LANES],
    inverse_depth: [f32; SAMPLES + LANES],
    ids: [i32; SAMPLES + LANES],
    count: usize,
}

impl Default for CoveredSamples {
    fn default() -> Self {
        Self { places: [0; _], inverse_depth: [0.0; _], ids: [0; _], count: 0 }
    }
}

impl Rasterizer<'_> {
    /// Queues some lanes of a cluster.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn enqueue<S: Simd>(
        &mut self,
        class: Class,
        corners: &Corners<S>,
        lanes: u16,
        first_id: i32,
    ) {
        outlined!(corners.0[0].x.simd, {
            let (simd, queue) = (corners.0[0].x.simd, &mut self.queues.triangles[class as usize]);
            let (packed, at) =
                (ints(simd, LANE).compress(mask(simd, lanes)), queue.count.min(DRAIN_AT));
            for (axes, corner) in queue.corners.iter_mut().zip(&corners.0) {
                for (axis, values) in axes.iter_mut().zip([corner.x, corner.y, corner.z]) {
                    permute(&values, packed).store_slice(&mut axis[at..][..LANES]);
                }
            }
            (packed + first_id).store_slice(&mut queue.ids[at..][..LANES]);
            queue.count = at + lanes.count_ones() as usize;
        })
    }

    /// Makes room in the queues for another cluster.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn drain_full_queues<S: Simd>(&mut self, simd: S) {
        for class in [Class::Tiny, Class::Small] {
            if self.queues.triangles[class as usize].count >= DRAIN_AT {
                self.draw_queued(simd, class, DRAIN_AT);
            }
        }
    }

    /// Draws all that is still waiting.
    pub(super) fn flush_small<S: Simd>(&mut self, simd: S) {
        for class in [Class::Tiny, Class::Small] {
            let count = self.queues.triangles[class as usize].count;
            if count > 0 {
                self.draw_queued(simd, class, count);
            }
        }
    }

    /// Draws the first `count` triangles of a queue. Less than a vector of them may remain.
    fn draw_queued<S: Simd>(&mut self, simd: S, class: Class, count: usize) {
        kernel!(simd, {
            for first in (0..count).step_by(LANES) {
                let queue = &self.queues.triangles[class as usize];
                let mut corners = [Vectors::splat(simd, glam::Vec3::ZERO); 3];
                for (corner, [x, y, z]) in corners.iter_mut().zip(&queue.corners) {
                    corner.x = Floats::from_slice(simd, &x[first..][..LANES]);
                    corner.y = Floats::from_slice(simd, &y[first..][..LANES]);
                    corner.z = Floats::from_slice(simd, &z[first..][..LANES]);
                }
                let ids = Ints::from_slice(simd, &queue.ids[first..][..LANES]);
                self.cover(
                    &Corners(corners),
                    ids,
                    ints(simd, LANE).simd_lt((count - first) as i32),
                );
            }
            self.depth_test_samples(simd);

            let queue = &mut self.queues.triangles[class as usize];
            for axis in queue.corners.as_flattened_mut() {
                axis.copy_within(DRAIN_AT..DRAIN_AT + LANES, 0);
            }
            queue.ids.copy_within(DRAIN_AT..DRAIN_AT + LANES, 0);
            queue.count -= count;
        })
    }

    /// Steps each `live` lane through the samples in its box, and queues those that it covers.
    #[cfg_attr(optimized, inline(always))]
    fn cover<S: Simd>(&mut self, corners: &Corners<S>, ids: Ints<S>, live: Mask<S>) {
        let (simd, screen, tile) = (ids.simd, self.pass.screen, self.tile);
        let (snapped, shift) = (Snapped::new(corners, tile.corner), screen.subpixel_bits);
        let (edges, depth) = (snapped.edges(), DepthPlanes::new(corners));

        for (plane, offset) in (0..).zip(self.pass.pattern.offsets()) {
            let offset = (*offset * screen.subpixels()).as_ivec2();
            let bounds = snapped.sample_bounds([offset; 2], shift, tile.size);
            let (x, y) = ((bounds.left << shift) + offset.x, (bounds.top << shift) + offset.y);
            let width = bounds.right - bounds.left;

            // Each quantity has a step to the next pixel, and one to the start of the next row.
            let (mut values, mut steps) = ([x; 3], [[x; 2]; 3]);
            for (index, edge) in edges.iter().enumerate() {
                values[index] = edge.across * x + edge.down * y + edge.at_corner;
                steps[index] = [edge.across << shift, (edge.down - edge.across * width) << shift];
            }
            let mut rise = depth.rise(x + tile.corner.x, y + tile.corner.y);
            let across = depth.across * screen.subpixels();
            let back = depth.down * screen.subpixels() - across * width.to_float::<Floats<S>>();
            let start = plane * TILE * TILE;
            let mut place = (bounds.top << TILE.ilog2()) + bounds.left + start;
            let last = (bounds.bottom << TILE.ilog2()) + bounds.right + start;

            let (mut stepping, mut queued) = (live & bounds.is_any(), self.queues.samples.count);
            while stepping.any_true() {
                if queued > SAMPLES {
                    self.queues.samples.count = std::mem::take(&mut queued);
                    self.depth_test_samples(simd);
                }
                let covered = stepping & (values[0] | values[1] | values[2]).simd_ge(0);
                let samples = &mut self.queues.samples;
                place.compress(covered).store_slice(&mut samples.places[queued..][..LANES]);
                depth
                    .at(rise)
                    .compress(covered)
                    .store_slice(&mut samples.inverse_depth[queued..][..LANES]);
                ids.compress(covered).store_slice(&mut samples.ids[queued..][..LANES]);
                queued += bits(covered).count_ones() as usize;

                stepping &= place.simd_lt(last);
                let at_end = (place & (TILE - 1)).simd_eq(bounds.right);
                for (value, [next, wrap]) in values.iter_mut().zip(steps) {
                    *value += at_end.select(wrap, next);
                }
                rise += at_end.select(back, across);
                place += at_end.select(TILE - width, ints(simd, 1));
            }
            self.queues.samples.count = queued;
        }
    }

    fn depth_test_samples<S: Simd>(&mut self, simd: S) {
        kernel!(simd, {
            let CoveredSamples { places, inverse_depth, ids, count } = &mut self.queues.samples;
            let count = std::mem::take(count);
            for places in &mut places.as_chunks_mut().0[..count.div_ceil(LANES)] {
                *places = *self.target.addresses(ints(simd, *places));
            }
            self.target.depth_test_each(&places[..count], &inverse_depth[..count], &ids[..count]);
        })
    }
}

/// Inverse depth over each of sixteen triangles.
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
        /// Steep enough for any real slope, and safe to multiply across a tile.
        const STEEPEST: f32 = 1e33;
        let normal = (b - a).cross(c - a);
        let scale = floats(a.x.simd, -1.0) / normal.z;
        Self {
            anchor: a,
            across: clamped(normal.x * scale, -STEEPEST, STEEPEST),
            down: clamped(normal.y * scale, -STEEPEST, STEEPEST),
            least: a.z.min(b.z).min(c.z),
            most: a.z.max(b.z).max(c.z),
        }
    }

    /// How far the planes rise from their anchors to points of raster space.
    #[cfg_attr(optimized, inline(always))]
    fn rise(&self, x: Ints<S>, y: Ints<S>) -> Floats<S> {
        self.across * (x.to_float::<Floats<S>>() - self.anchor.x)
            + self.down * (y.to_float::<Floats<S>>() - self.anchor.y)
    }

    #[cfg_attr(optimized, inline(always))]
    fn at(&self, rise: Floats<S>) -> Floats<S> {
        (self.anchor.z + rise).max(self.least).min(self.most)
    }
}
