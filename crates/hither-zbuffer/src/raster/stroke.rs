//! Lines and points, with round ends.
//!
//! A stroke has width in the picture but none in depth, so on a slanted face one side of it would
//! sink in. Each sample therefore gets a slope-scaled depth bias: the most that the face there can
//! rise between the stroke's centre and that sample. It is no larger, so hidden lines stay hidden.

use fearless_simd::prelude::*;
use glam::{DVec3, Vec2};

use super::Rasterizer;
use super::visibility::{Address, Opacity, PrimitiveId, VisibleCluster};
use crate::lanes::{EachLane, Floats, LANE, Mask, bits, floats, ints, kernel};
use crate::screen::{BLOCK, BLOCK_X, BLOCK_Y, SNAP, TILE_BLOCKS};

/// The limit on the bias's slope, in pixels' widths of depth for each pixel.
const STEEPEST: f32 = 64.0;

/// Covers the rounding of the stroke's inverse depth and the face's, as a fraction of either.
const ROUNDING: f32 = 2e-5;

/// A stroke's centre line, in a tile's pixels.
struct CenterLine {
    start: Vec2,
    along: Vec2,
    gradient: Vec2,
}

impl CenterLine {
    /// For each position: how far along the line its nearest point is, from 0 to 1, and its
    /// distance.
    #[cfg_attr(optimized, inline(always))]
    fn nearest<S: Simd>(&self, x: Floats<S>, y: Floats<S>) -> (Floats<S>, Floats<S>) {
        let (x, y) = (x - self.start.x, y - self.start.y);
        let t = (x * self.gradient.x + y * self.gradient.y).max(0.0).min(1.0);
        let (x, y) = (x - t * self.along.x, y - t * self.along.y);
        (t, (x * x + y * y).sqrt())
    }
}

impl Rasterizer<'_> {
    pub(super) fn draw_stroke<S: Simd>(&mut self, simd: S, index: u32) {
        kernel!(simd, {
            let (screen, stroke) = (self.pass.screen, &self.pass.prepared.strokes[index as usize]);
            let Some(pixel_box) =
                stroke.pixel_box(screen.size).map(|pixel_box| pixel_box.within(&self.tile))
            else {
                return;
            };
            self.target.has_strokes = true;
            let [a, b] = stroke.ends;
            let start = a.position - self.tile.pixel.as_vec2();
            let center_line =
                CenterLine { start, along: b.position - a.position, gradient: stroke.gradient() };
            self.target.opacity =
                if stroke.is_translucent() { Opacity::Translucent } else { Opacity::Opaque };

            let half_block = BLOCK as f32 / 2.0;
            let block_centers = (ints(simd, LANE) * BLOCK).to_float::<Floats<S>>() + half_block;
            for row in pixel_box.block_rows() {
                let y = (ints(simd, BLOCK_Y) + row * BLOCK).to_float::<Floats<S>>();
                let (_, distance) =
                    center_line.nearest(block_centers, floats(simd, y[0] + half_block));
                let near_blocks = bits(distance.simd_lt(stroke.radius + half_block * 1.5));
                for column in EachLane(near_blocks & pixel_box.block_columns()) {
                    let x = (ints(simd, BLOCK_X) + column as i32 * BLOCK).to_float::<Floats<S>>();
                    for (plane, offset) in self.pass.pattern.offsets().iter().enumerate() {
                        let (t, distance) = center_line.nearest(x + offset.x, y + offset.y);
                        let inverse_depth =
                            t * (b.inverse_depth - a.inverse_depth) + a.inverse_depth;
                        let at = Address { block: (row * TILE_BLOCKS) as usize + column, plane };
                        let passed = self.test_stroke(
                            at,
                            distance.simd_lt(stroke.radius),
                            inverse_depth,
                            distance,
                        );
                        self.target.keep(
                            at,
                            passed,
                            inverse_depth,
                            PrimitiveId::id_of_stroke(index),
                        );
                    }
                }
            }
        })
    }

    /// The `covered` samples at which the stroke is not hidden.
    #[cfg_attr(optimized, inline(always))]
    fn test_stroke<S: Simd>(
        &self,
        at: Address,
        covered: Mask<S>,
        inverse_depth: Floats<S>,
        distance: Floats<S>,
    ) -> Mask<S> {
        let simd = covered.token();
        let sample_block = &self.target.opaque(at.block)[at.plane];
        let (ids, behind) = (
            ints(simd, sample_block.ids),
            floats(simd, sample_block.inverse_depth) - inverse_depth,
        );
        let mut passed = covered & behind.simd_lt(0.0);

        let pixel_rise =
            if self.pass.screen.perspective { inverse_depth } else { floats(simd, 1.0) }
                * self.pixel_size;
        let (behind, reach) = (behind - inverse_depth.abs() * ROUNDING, distance + SNAP);
        let mut doubtful = bits(
            covered & !passed & ids.simd_gt(0) & behind.simd_le(reach * pixel_rise * STEEPEST),
        );
        while let Some(lane) = EachLane(doubtful).next() {
            let same = covered & ids.simd_eq(sample_block.ids[lane]);
            doubtful &= !bits(same);
            if let PrimitiveId::Triangle { visible, lane } = PrimitiveId::of(sample_block.ids[lane])
            {
                let (slope, range) = self.depth_slope(self.target.visible_clusters[visible], lane);
                passed |=
                    same & behind.simd_le((reach * (pixel_rise * STEEPEST).min(slope)).min(range));
            }
        }
        passed
    }

    /// The most that a triangle's inverse depth changes in a pixel, and over its whole extent.
    fn depth_slope(&self, visible: VisibleCluster, lane: usize) -> (f32, f32) {
        let (screen, draw) = (self.pass.screen, &self.pass.frame.draws[visible.draw as usize]);
        let corners = draw.mesh.clusters().clusters()[visible.cluster as usize].triangle(lane);
        let in_eye = corners.map(|corner| draw.eye_from_local.transform_point3(corner.into()));
        let [a, b, c] =
            in_eye.map(|corner| *screen.projector.screen_from_eye() * corner.extend(1.0));
        // Each corner's weight is linear in the picture, and the inverse depth is their sum
        // weighted by z.
        let [p, q, r] = [a, b, c].map(|v| DVec3::new(v.x, v.y, v.w));
        let plane = (q.cross(r) * a.z + r.cross(p) * b.z + p.cross(q) * c.z) / p.dot(q.cross(r));
        let inverse_depth =
            DVec3::from(in_eye.map(|v| screen.projector.nearness((-v.z).max(screen.near.into()))));
        let range = inverse_depth.max_element() - inverse_depth.min_element();
        ((plane.truncate().length() as f32).min(f32::MAX), range as f32)
    }
}
