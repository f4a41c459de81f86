//! Screen-space ambient occlusion (SSAO), from the depth of the opaque faces.
//!
//! Each pixel samples a spiral of others, and is darkened by those that rise above its tangent
//! plane, much as in McGuire et al., "Scalable Ambient Obscurance", 2012. The spiral's rotation is
//! interleaved over 4 by 4 pixels, and a bilateral blur of that width removes the noise.

use std::array::from_fn;
use std::f32::consts::TAU;

use fearless_simd::prelude::*;
use glam::{IVec2, Vec2};
use hither_mesh::internal::cluster::{LANES, Lanes};
use hither_render::internal::dispatch;
use rayon::prelude::*;

use crate::SimdLevel;
use crate::lanes::{Floats, LANE, Vectors, clamped, floats, ints, kernel, outlined};
use crate::screen::{BLOCK_X, BLOCK_Y, Screen, TILE_BLOCKS, Tile, ViewRays, block_corner};

/// The sampling radius, as a fraction of the viewport's shorter side.
const RADIUS: f32 = 0.125;
const TAPS: usize = 16;
/// The side of the square of pixels whose spirals all differ.
const PERIOD: i32 = 4;
/// The angle bias, as a sine. It keeps the facets of a curved surface from occluding each other.
const LEAST_RISE: f32 = 0.12;
/// Scales the mean rise so that the inside of a right-angled corner loses about half its light.
const STRENGTH: f32 = 2.8;

/// Above this many pixels, the working buffers are freed before the colour pass. They are larger
/// than the picture itself.
const MOST_KEPT: usize = 1 << 25;

/// The working buffers, kept from frame to frame.
#[derive(Debug, Default)]
pub(crate) struct Ssao {
    /// The depth of the opaque faces at each pixel of a viewport; infinite where there is none.
    pub depths: Vec<f32>,
    noisy: Vec<u8>,
    blurred: Vec<u8>,
}

impl Ssao {
    /// For each pixel of `depths`, the share of light that it keeps, from 0 to 255.
    pub(crate) fn compute(&mut self, screen: &Screen, level: SimdLevel) -> &[u8] {
        let _span = tracing::debug_span!("ambient_occlusion").entered();
        let Self { depths, noisy, blurred } = self;
        let radius = (screen.size.min_element() as f32 * RADIUS).max(2.0);
        let image = DepthImage {
            size: screen.size,
            view: screen.view_rays_from(IVec2::ZERO),
            depths,
            radius,
        };
        let taps: [_; PERIOD as usize] = from_fn(|row| Tap::of_row(row as i32, radius));
        image.map(noisy, |first| {
            dispatch!(level, simd => image.estimate(simd, first, &taps[(first.y % PERIOD) as usize]))
        });
        image.map(blurred, |first| dispatch!(level, simd => image.blur(simd, first, noisy)));
        if depths.len() > MOST_KEPT {
            (*depths, *noisy) = (Vec::new(), Vec::new());
        }
        blurred
    }
}

/// Copies one tile's part of the [result](Ssao::compute) into `blocks`. `size` is the viewport's.
pub(crate) fn by_block(compute: &[u8], size: IVec2, tile: Tile, blocks: &mut Vec<Lanes<f32>>) {
    blocks.clear();
    blocks.extend((0..(TILE_BLOCKS * TILE_BLOCKS) as usize).map(|block| {
        from_fn(|lane| {
            let pixel =
                (tile.pixel + block_corner(block) + IVec2::new(BLOCK_X[lane], BLOCK_Y[lane]))
                    .min(size - 1);
            f32::from(compute[pixel.y as usize * size.x as usize + pixel.x as usize]) / 255.0
        })
    }));
}

/// One step of the spirals of a row: its offset in pixels, for each column of the period.
struct Tap([IVec2; PERIOD as usize]);

impl Tap {
    /// The taps are denser near the middle, where occluders matter most.
    fn of_row(row: i32, radius: f32) -> [Self; TAPS] {
        const GOLDEN_TURN: f32 = 0.381_966;
        const TURNS: i32 = PERIOD * PERIOD;
        let offset = |tap: f32, turn: i32| {
            let (phase, stagger) =
                (turn as f32 / TURNS as f32, (turn * 7 % TURNS) as f32 / TURNS as f32);
            let distance = 1.5 + (radius - 1.5) * (tap + stagger) / TAPS as f32;
            (Vec2::from_angle((tap * GOLDEN_TURN + phase) * TAU) * distance).round().as_ivec2()
        };
        from_fn(|tap| Self(from_fn(|column| offset(tap as f32, row * PERIOD + column as i32))))
    }
}

/// A depth buffer, in which infinity means that nothing is there. Its kernels take sixteen pixels
/// of a row, starting at `first`.
struct DepthImage<'a> {
    size: IVec2,
    view: ViewRays,
    depths: &'a [f32],
    radius: f32,
}

/// The surface at sixteen pixels. Where there is none, or it has no normal, these are not finite,
/// and so fail every comparison.
struct DepthSurface<S: Simd> {
    point: Vectors<S>,
    normal: Vectors<S>,
    /// The size of a pixel there.
    pixel: Floats<S>,
}

impl DepthImage<'_> {
    fn map(&self, bytes: &mut Vec<u8>, shares: impl Fn(IVec2) -> Lanes<f32> + Sync) {
        bytes.resize(self.depths.len(), 0);
        bytes.par_chunks_mut(self.size.x as usize).enumerate().for_each(|(y, row)| {
            for (x, run) in (0..).step_by(LANES).zip(row.chunks_mut(LANES)) {
                let shares = shares(IVec2::new(x, y as i32));
                run.iter_mut()
                    .zip(shares)
                    .for_each(|(byte, share)| *byte = (share * 255.0 + 0.5) as u8);
            }
        });
    }

    /// Sixteen values of a picture of this size, with `outside` for those beyond its edges.
    #[cfg_attr(optimized, inline(always))]
    fn run<T: Copy>(&self, picture: &[T], first: IVec2, outside: T) -> Lanes<T> {
        let width = self.size.x as usize;
        let start =
            usize::try_from(first.y).ok().and_then(|y| picture.get(y * width..(y + 1) * width));
        let row = start.unwrap_or_default();
        match usize::try_from(first.x).ok().and_then(|x| row.get(x..)?.first_chunk()) {
            Some(whole) => *whole,
            None => from_fn(|lane| *row.get((first.x + lane as i32) as usize).unwrap_or(&outside)),
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn points<S: Simd>(&self, simd: S, first: IVec2) -> Vectors<S> {
        outlined!(simd, {
            let x = ints(simd, LANE).to_float::<Floats<S>>() + (first.x as f32 + 0.5);
            let depths = floats(simd, self.run(self.depths, first, f32::INFINITY));
            self.view.points(x, floats(simd, first.y as f32 + 0.5), depths)
        })
    }

    /// Reconstructs positions and normals. Each tangent uses the neighbour that is closer in depth,
    /// which is more likely to be on the same surface.
    #[cfg_attr(optimized, inline(always))]
    fn surface<S: Simd>(&self, simd: S, first: IVec2) -> Option<DepthSurface<S>> {
        outlined!(simd, {
            let point = self.points(simd, first);
            if !point.z.is_finite().any_true() {
                return None;
            }
            let pixel = self.view.pixel_sizes(-point.z);
            let mut tangents = [point; 2];
            for (tangent, step) in tangents.iter_mut().zip([IVec2::Y, IVec2::X]) {
                let (ahead, behind) = (
                    self.points(simd, first + step) - point,
                    point - self.points(simd, first - step),
                );
                *tangent = Vectors::select(ahead.z.abs().simd_le(behind.z.abs()), ahead, behind)
                    * (1.0 / pixel);
            }
            let normal = tangents[0].cross(tangents[1]);
            Some(DepthSurface { point, normal: normal * (1.0 / normal.dot(normal).sqrt()), pixel })
        })
    }

    fn estimate<S: Simd>(&self, simd: S, first: IVec2, taps: &[Tap; TAPS]) -> Lanes<f32> {
        kernel!(simd, {
            let Some(surface) = self.surface(simd, first) else { return [1.0; LANES] };
            // The range check: an occluder much farther away than the spiral is wide does not
            // count.
            let (scale, mut sum) = (1.0 / (surface.pixel * (3.0 * self.radius)), floats(simd, 0.0));
            for Tap(offsets) in taps {
                let mut there = surface.point;
                for (column, &offset) in (0..).zip(offsets) {
                    let has_it = (ints(simd, LANE) & (PERIOD - 1)).simd_eq(column);
                    there = Vectors::select(has_it, self.points(simd, first + offset), there);
                }
                let towards = (there - surface.point) * scale;
                let square = towards.dot(towards);
                let rise = surface.normal.dot(towards) / square.sqrt() - LEAST_RISE;
                sum += clamped(rise, 0.0, 1.0) * clamped(1.0 - square, 0.0, 1.0);
            }
            let darkness = sum * (STRENGTH / TAPS as f32);
            *(1.0 / (darkness * (darkness + 1.0) + 1.0))
        })
    }

    /// The bilateral blur: the mean, over one period each way, of the pixels near each one's
    /// tangent plane.
    fn blur<S: Simd>(&self, simd: S, first: IVec2, noisy: &[u8]) -> Lanes<f32> {
        /// How far off the plane a pixel may be, in pixels' widths.
        const SAME_SURFACE: f32 = 2.0;
        const HALF: i32 = PERIOD / 2;
        // The two ends of a row are the same phase of the pattern, and share one weight.
        let weight = |offset: i32| if offset.abs() == HALF { 0.5 } else { 1.0 };
        kernel!(simd, {
            let Some(surface) = self.surface(simd, first) else { return [1.0; LANES] };
            let zero = floats(simd, 0.0);
            let (mut sum, mut total) = (zero, zero);
            for y in -HALF..HALF + 1 {
                for x in -HALF..HALF + 1 {
                    let other = first + IVec2::new(x, y);
                    let height = surface.normal.dot(self.points(simd, other) - surface.point);
                    let is_level = height.abs().simd_lt(surface.pixel * SAME_SURFACE);
                    let weights = is_level.select(floats(simd, weight(x) * weight(y)), zero);
                    sum += floats(simd, self.run(noisy, other, u8::MAX).map(f32::from)) * weights;
                    total += weights;
                }
            }
            *total.simd_gt(0.0).select(sum / (total * 255.0), floats(simd, 1.0))
        })
    }
}
