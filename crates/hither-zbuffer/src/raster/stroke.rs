//! Lines and points, with round ends.
//!
//! A stroke has width in the picture but none in depth, so on a slanted face one side of it would
//! sink in. Each sample is therefore excused exactly as much as the face there can have risen
//! between the stroke's centre and that sample, and no more, so hidden lines stay hidden.

use fearless_simd::prelude::*;
use glam::{DVec3, Vec2};

use super::Rasterizer;
use super::target::{Address, Hit, Opacity, Patch};
use crate::lanes::{EachLane, Floats, LANE, Mask, bits, floats, ints, kernel};
use crate::screen::{BLOCK, BLOCK_X, BLOCK_Y, SNAP, TILE_BLOCKS};

/// No face is taken to recede by more than this many pixels' widths for each pixel.
const STEEPEST: f32 = 64.0;

/// Covers the rounding of the stroke's nearness and the face's, as a fraction of either.
const ROUNDING: f32 = 2e-5;

/// A stroke's centre line, in a tile's pixels.
struct Spine {
    start: Vec2,
    along: Vec2,
    gradient: Vec2,
}

impl Spine {
    /// For each position, how far along the nearest point of the spine is, and its distance.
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
            let (screen, stroke) = (self.job.screen, &self.job.prepared.strokes[index as usize]);
            let Some(span) = stroke.span(screen.size).map(|span| span.within(&self.tile)) else {
                return;
            };
            self.target.has_strokes = true;
            let [a, b] = stroke.ends;
            let start = a.position - self.tile.pixel.as_vec2();
            let spine =
                Spine { start, along: b.position - a.position, gradient: stroke.gradient() };
            self.target.opacity =
                if stroke.is_translucent() { Opacity::Translucent } else { Opacity::Opaque };

            let half_block = BLOCK as f32 / 2.0;
            let block_centers = (ints(simd, LANE) * BLOCK).to_float::<Floats<S>>() + half_block;
            for row in span.block_rows() {
                let y = (ints(simd, BLOCK_Y) + row * BLOCK).to_float::<Floats<S>>();
                let (_, distance) = spine.nearest(block_centers, floats(simd, y[0] + half_block));
                let near_blocks = bits(distance.simd_lt(stroke.radius + half_block * 1.5));
                for column in EachLane(near_blocks & span.block_columns()) {
                    let x = (ints(simd, BLOCK_X) + column as i32 * BLOCK).to_float::<Floats<S>>();
                    for (plane, offset) in self.job.pattern.offsets().iter().enumerate() {
                        let (t, distance) = spine.nearest(x + offset.x, y + offset.y);
                        let nearness = t * (b.nearness - a.nearness) + a.nearness;
                        let at = Address { block: (row * TILE_BLOCKS) as usize + column, plane };
                        let passed = self.test_stroke(
                            at,
                            distance.simd_lt(stroke.radius),
                            nearness,
                            distance,
                        );
                        self.target.keep(at, passed, nearness, Hit::id_of_stroke(index));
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
        nearness: Floats<S>,
        distance: Floats<S>,
    ) -> Mask<S> {
        let simd = covered.token();
        let sheet = &self.target.opaque(at.block)[at.plane];
        let (ids, behind) = (ints(simd, sheet.ids), floats(simd, sheet.nearness) - nearness);
        let mut passed = covered & behind.simd_lt(0.0);

        let pixel_rise = if self.job.screen.perspective { nearness } else { floats(simd, 1.0) }
            * self.pixel_size;
        let (behind, reach) = (behind - nearness.abs() * ROUNDING, distance + SNAP);
        let mut doubtful = bits(
            covered & !passed & ids.simd_gt(0) & behind.simd_le(reach * pixel_rise * STEEPEST),
        );
        while let Some(lane) = EachLane(doubtful).next() {
            let same = covered & ids.simd_eq(sheet.ids[lane]);
            doubtful &= !bits(same);
            if let Hit::Triangle { patch, lane } = Hit::of(sheet.ids[lane]) {
                let (slope, range) = self.rise_of(self.target.patches[patch], lane);
                passed |=
                    same & behind.simd_le((reach * (pixel_rise * STEEPEST).min(slope)).min(range));
            }
        }
        passed
    }

    /// The most that a triangle's nearness changes in a pixel, and over its whole extent.
    fn rise_of(&self, patch: Patch, lane: usize) -> (f32, f32) {
        let (screen, draw) = (self.job.screen, &self.job.frame.draws[patch.draw as usize]);
        let corners = draw.mesh.clusters().clusters()[patch.cluster as usize].triangle(lane);
        let in_eye = corners.map(|corner| draw.eye_from_local.transform_point3(corner.into()));
        let [a, b, c] =
            in_eye.map(|corner| *screen.projector.screen_from_eye() * corner.extend(1.0));
        // Each corner's weight is linear in the picture, and the nearness is their sum by z.
        let [p, q, r] = [a, b, c].map(|v| DVec3::new(v.x, v.y, v.w));
        let plane = (q.cross(r) * a.z + r.cross(p) * b.z + p.cross(q) * c.z) / p.dot(q.cross(r));
        let nearness =
            DVec3::from(in_eye.map(|v| screen.projector.nearness((-v.z).max(screen.near.into()))));
        let range = nearness.max_element() - nearness.min_element();
        ((plane.truncate().length() as f32).min(f32::MAX), range as f32)
    }
}
