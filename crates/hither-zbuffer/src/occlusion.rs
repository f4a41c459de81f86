//! Ambient occlusion, estimated from a depth picture of the opaque faces.
//!
//! Each pixel looks at a spiral of others, and is darkened by those that rise above its tangent
//! plane. The spiral turns from pixel to pixel in a pattern that repeats every four, and a blur of
//! that width, which stays on the surface, then removes the grain.

use std::f32::consts::TAU;

use glam::{IVec2, Vec2, Vec3};
use hither_mesh::cluster::Lanes;
use rayon::prelude::*;

use crate::screen::{BLOCK_X, BLOCK_Y, Screen, Sight, TILE_BLOCKS, Tile, block_corner};

/// How far a pixel looks, as a fraction of the viewport's shorter side.
const REACH: f32 = 0.08;
const TAPS: usize = 16;
/// The side of the square of pixels whose spirals all differ.
const PERIOD: i32 = 4;
/// The sine of the least rise that counts. It keeps the facets of a curved surface clean.
const LEAST_RISE: f32 = 0.12;
/// Scales the mean rise so that the inside of a right-angled corner loses about half its light.
const STRENGTH: f32 = 2.6;

/// For each pixel of a viewport, the share of light that it keeps, from 0 to 255.
pub(crate) fn openness(screen: &Screen, depths: &[f32]) -> Vec<u8> {
    let _span = tracing::debug_span!("ambient_occlusion").entered();
    let reach = (screen.size.min_element() as f32 * REACH).max(2.0);
    let relief = Relief { size: screen.size, sight: screen.sight_from(IVec2::ZERO), depths, reach };
    let spirals: Vec<_> = (0..PERIOD * PERIOD).map(|turn| spiral(turn, reach)).collect();
    let grainy = relief.map(|pixel| {
        relief.estimate(pixel, &spirals[(pixel.y % PERIOD * PERIOD + pixel.x % PERIOD) as usize])
    });
    relief.map(|pixel| relief.blur(pixel, &grainy))
}

/// Fills `blocks` with one tile's part of the [`openness`] of a viewport of the given size.
pub(crate) fn by_block(openness: &[u8], size: IVec2, tile: Tile, blocks: &mut Vec<Lanes<f32>>) {
    blocks.clear();
    blocks.extend((0..(TILE_BLOCKS * TILE_BLOCKS) as usize).map(|block| {
        std::array::from_fn(|lane| {
            let pixel =
                (tile.pixel + block_corner(block) + IVec2::new(BLOCK_X[lane], BLOCK_Y[lane]))
                    .min(size - 1);
            f32::from(openness[pixel.y as usize * size.x as usize + pixel.x as usize]) / 255.0
        })
    }));
}

/// Offsets in pixels, denser near the middle, where occluders matter most.
fn spiral(turn: i32, reach: f32) -> [IVec2; TAPS] {
    const GOLDEN_TURN: f32 = 0.381_966;
    let phase = turn as f32 / (PERIOD * PERIOD) as f32;
    let stagger = (turn * 7 % (PERIOD * PERIOD)) as f32 / (PERIOD * PERIOD) as f32;
    std::array::from_fn(|tap| {
        let radius = 1.5 + (reach - 1.5) * (tap as f32 + stagger) / TAPS as f32;
        (Vec2::from_angle((tap as f32 * GOLDEN_TURN + phase) * TAU) * radius).round().as_ivec2()
    })
}

/// A depth picture, in which an infinite depth means that nothing is there.
struct Relief<'a> {
    size: IVec2,
    sight: Sight,
    depths: &'a [f32],
    reach: f32,
}

impl Relief<'_> {
    fn map(&self, share: impl Fn(IVec2) -> Option<f32> + Sync) -> Vec<u8> {
        let mut shares = vec![0; self.depths.len()];
        shares.par_chunks_mut(self.size.x as usize).enumerate().for_each(|(y, row)| {
            for (x, slot) in (0..).zip(row) {
                *slot = (share(IVec2::new(x, y as i32)).unwrap_or(1.0) * 255.0 + 0.5) as u8;
            }
        });
        shares
    }

    #[inline]
    fn index(&self, pixel: IVec2) -> Option<usize> {
        let inside = pixel.cmpge(IVec2::ZERO).all() && pixel.cmplt(self.size).all();
        inside.then(|| pixel.y as usize * self.size.x as usize + pixel.x as usize)
    }

    #[inline]
    fn point(&self, pixel: IVec2) -> Option<Vec3> {
        let depth = self.depths[self.index(pixel)?];
        depth.is_finite().then(|| self.sight.point(pixel.as_vec2() + 0.5, depth))
    }

    /// The normal at a pixel, from whichever neighbours are nearer in depth, and so on its surface.
    fn normal(&self, pixel: IVec2, here: Vec3) -> Option<Vec3> {
        let tangent = |step: IVec2| {
            let sides = [
                self.point(pixel + step).map(|p| p - here),
                self.point(pixel - step).map(|p| here - p),
            ];
            sides
                .into_iter()
                .flatten()
                .min_by(|a, b| a.z.abs().total_cmp(&b.z.abs()))?
                .try_normalize()
        };
        tangent(IVec2::Y)?.cross(tangent(IVec2::X)?).try_normalize()
    }

    fn estimate(&self, pixel: IVec2, spiral: &[IVec2; TAPS]) -> Option<f32> {
        let here = self.point(pixel)?;
        let normal = self.normal(pixel, here)?;
        // What is much farther than the spiral is wide only happens to be in front.
        let range = 2.0 * self.reach * self.sight.pixel_size(-here.z);
        let rise = |offset: &IVec2| {
            let towards = (self.point(pixel + *offset)? - here) / range;
            let square = towards.length_squared();
            Some(
                (normal.dot(towards) / square.sqrt() - LEAST_RISE).max(0.0)
                    * (1.0 - square).max(0.0),
            )
        };
        let mean = spiral.iter().filter_map(rise).sum::<f32>() / TAPS as f32;
        Some(1.0 / (1.0 + mean * STRENGTH * (1.0 + mean * STRENGTH)))
    }

    /// The mean over one period each way, of the pixels that lie near this one's tangent plane.
    fn blur(&self, pixel: IVec2, grainy: &[u8]) -> Option<f32> {
        /// How far off the plane a pixel may be, in pixels' widths.
        const SAME_SURFACE: f32 = 2.0;
        let here = self.point(pixel)?;
        let normal = self.normal(pixel, here)?;
        let tolerance = SAME_SURFACE * self.sight.pixel_size(-here.z);
        let half = PERIOD / 2;
        let (mut sum, mut total) = (0.0, 0.0);
        for offset in (-half..=half).flat_map(|y| (-half..=half).map(move |x| IVec2::new(x, y))) {
            if self
                .point(pixel + offset)
                .is_some_and(|there| normal.dot(there - here).abs() <= tolerance)
            {
                // The two ends of a row are the same phase of the pattern, and share one weight.
                let weight: f32 = offset
                    .abs()
                    .to_array()
                    .map(|d| if d == half { 0.5 } else { 1.0 })
                    .iter()
                    .product();
                sum += f32::from(grainy[self.index(pixel + offset)?]) * weight;
                total += weight;
            }
        }
        (total > 0.0).then(|| sum / (total * 255.0))
    }
}
