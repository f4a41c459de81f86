//! Texture filtering: wrap modes, the choice of mipmap level, and bilinear weights.
//!
//! It is isotropic trilinear filtering (Williams, "Pyramidal Parametrics", 1983). Only the storage
//! of texels is left to the caller: the z-buffer builds whole mipmaps, and a pick averages the few
//! texels that it reads.
//!
//! Rows and columns of a level are counted from a border of one texel, which holds what the wrap
//! mode puts beyond the edge. The four texels of a bilinear lookup are then always adjacent.

use glam::{Affine2, Vec2};
use hither_scene::{Filter, Sampler, Wrap};

use super::Real;

/// Texture coordinates, with their derivatives across and down the picture, per pixel.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "they have their usual names")]
pub struct TexCoords<R> {
    pub uv: [R; 2],
    pub ddx: [R; 2],
    pub ddy: [R; 2],
}

impl<R: Real> TexCoords<R> {
    /// At a point of a triangle, given by its barycentric `weights`. The derivatives are zero, so
    /// the full-size texture is read.
    #[inline(always)]
    pub fn at(uvs: &[Vec2], [a, b, c]: [usize; 3], weights: [R; 3]) -> Self {
        let ([a, b, c], zero) = ([uvs[a], uvs[b], uvs[c]], [weights[0].splat(0.0); 2]);
        let uv = [R::dot(weights, [a.x, b.x, c.x]), R::dot(weights, [a.y, b.y, c.y])];
        Self { uv, ddx: zero, ddy: zero }
    }

    /// Applies a map's texture transform.
    #[inline(always)]
    pub fn transformed(mut self, transform: &Affine2) -> Self {
        let ([[a, b], [c, d]], offset) =
            (transform.matrix2.to_cols_array_2d(), transform.translation);
        for pair in [&mut self.uv, &mut self.ddx, &mut self.ddy] {
            let [u, v] = *pair;
            *pair = [u * u.splat(a) + v * v.splat(c), u * u.splat(b) + v * v.splat(d)];
        }
        let [u, v] = self.uv;
        Self { uv: [u + u.splat(offset.x), v + v.splat(offset.y)], ..self }
    }

    /// The coordinates, brought into 0 to 1. NaN becomes 0.
    #[inline(always)]
    pub fn wrapped(&self, sampler: &Sampler) -> [R; 2] {
        [wrap(self.uv[0], sampler.wrap_u), wrap(self.uv[1], sampler.wrap_v)]
    }

    /// The size of the pixel on a texture of the given width and height.
    #[inline(always)]
    pub fn footprint(&self, size: [f32; 2]) -> Footprint<R> {
        Footprint(squared_texels(self.ddx, size).max(squared_texels(self.ddy, size)))
    }
}

#[inline(always)]
fn squared_texels<R: Real>([u, v]: [R; 2], [width, height]: [f32; 2]) -> R {
    let (x, y) = (u * u.splat(width), v * v.splat(height));
    x.fma(x, y * y).clamped(1.0, f32::MAX)
}

#[inline(always)]
fn wrap<R: Real>(at: R, wrap: Wrap) -> R {
    let folded = match wrap {
        Wrap::Clamp => at,
        Wrap::Repeat => at - at.floor(),
        Wrap::Mirror => (at - (at * at.splat(0.5)).round_ties_even() * at.splat(2.0)).abs(),
    };
    folded.clamped(0.0, 1.0)
}

/// The square of the longer side of a pixel, in texels of the full-size texture. It is at least 1.
#[derive(Clone, Copy)]
pub struct Footprint<R>(R);

impl<R: Real> Footprint<R> {
    /// The mipmap level to read, up to `last`. Its fraction is the weight of the next level.
    #[inline(always)]
    pub fn level_of_detail(self, sampler: &Sampler, last: f32) -> R {
        let Some(filter) = sampler.mipmap else { return self.0.splat(0.0) };
        let level = rough_log2(self.0) * self.0.splat(0.5);
        let level = if filter == Filter::Nearest { level.round_ties_even() } else { level };
        level.min(level.splat(last))
    }

    /// Rounds a bilinear fraction to 0 or 1 where the sampler asks for the nearest texel.
    #[inline(always)]
    pub fn filtered(self, sampler: &Sampler, fraction: R) -> R {
        let nearest = (fraction + fraction.splat(0.5)).floor();
        R::select(
            self.0.exceeds(1.0),
            if sampler.minify == Filter::Nearest { nearest } else { fraction },
            if sampler.magnify == Filter::Nearest { nearest } else { fraction },
        )
    }
}

/// The base-2 logarithm of numbers from 1 up: exact at powers of two, and within 0.008 between.
#[inline(always)]
fn rough_log2<R: Real>(x: R) -> R {
    let (exponent, t) = x.exponent_and_fraction();
    t.fma(t.fma(t.splat(-0.3466), t.splat(1.3466)), exponent)
}

/// Where a wrapped coordinate falls among a level's `length` texels. Its whole part is the first of
/// the two rows or columns to read, and its fraction is the weight of the second.
#[inline(always)]
pub fn texel_position<R: Real>(wrapped: R, length: R) -> R {
    // Half a texel back to the centres, and one on for the border.
    wrapped.fma(length, wrapped.splat(0.5))
}

/// The rows or columns that the first and the last border repeat.
pub fn border_sources(length: usize, wrap: Wrap) -> [usize; 2] {
    if wrap == Wrap::Repeat { [length, 1] } else { [1, length] }
}

/// The weights of four texels: upper left, upper right, lower left and lower right.
#[derive(Clone, Copy)]
pub struct Bilinear<R>([R; 4]);

impl<R: Real> Bilinear<R> {
    /// For a point that is these fractions of a texel from the upper left one.
    #[inline(always)]
    pub fn new(right: R, below: R) -> Self {
        let (left, above) = (right.splat(1.0) - right, below.splat(1.0) - below);
        Self([left * above, right * above, left * below, right * below])
    }

    /// The weighted sum of one channel of the texels.
    #[inline(always)]
    pub fn blend(&self, [a, b, c, d]: [R; 4]) -> R {
        d.fma(self.0[3], c.fma(self.0[2], b.fma(self.0[1], a * self.0[0])))
    }
}
