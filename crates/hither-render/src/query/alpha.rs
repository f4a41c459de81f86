//! The alpha test for picks: whether a face is there at a point, or its alpha leaves a hole.

use glam::{DMat3, DVec2, DVec3, UVec2};
use hither_geom::Ray;
use hither_scene::{TextureMap, Wrap};

use super::cursor::Cursor;
use crate::Draw;
use crate::shading::alpha::{AlphaRule, untextured_alpha};
use crate::shading::texture::{Bilinear, TexCoords, border_sources, texel_position};

/// The step, in pixels, of the finite differences that give texture derivatives.
const STEP: f64 = 1.0 / 64.0;

/// A texel of a mipmap level is the mean of at most this many full-size texels along each side.
const MAX_TAPS: u32 = 16;

/// Whether anything is drawn at the point of a triangle with the given barycentric `weights`. Under
/// a `cursor` a texture is minified as in the picture. Without one it is read at full size.
pub(super) fn shows(draw: &Draw, triangle: usize, weights: DVec3, cursor: Option<Cursor>) -> bool {
    let (rule, triangle) = (AlphaRule::of(&draw.look), draw.mesh.triangles()[triangle]);
    let alpha = if rule.reads_alpha() { alpha(draw, triangle, weights, cursor) } else { 1.0 };
    // Narrowed as the cutoff is, so that an alpha which equals it passes.
    rule.coverage(f64::from(alpha as f32)) > 0.0
}

fn alpha(draw: &Draw, triangle: [u32; 3], weights: DVec3, cursor: Option<Cursor>) -> f64 {
    let vertices = triangle.map(|vertex| vertex as usize);
    let alpha = untextured_alpha(draw, vertices, weights.to_array());
    let map = draw.base_color_map();
    let Some((map, uvs)) = map.and_then(|map| Some((map, draw.mesh.uvs(map.uv_set)?))) else {
        return alpha;
    };
    let mut coords = TexCoords::at(uvs, vertices, weights.to_array());
    if let Some(cursor) = cursor {
        let corners =
            draw.mesh.corners(triangle).map(|it| draw.eye_from_local.transform_point3(it.into()));
        let [here, right, below] = [DVec2::ZERO, DVec2::X, DVec2::Y].map(|offset| {
            let weights = barycentrics(cursor.ray(offset * STEP), corners);
            DVec2::from(TexCoords::at(uvs, vertices, weights.to_array()).uv)
        });
        [coords.ddx, coords.ddy] = [right, below].map(|there| ((there - here) / STEP).to_array());
    }
    alpha * sample_alpha(map, coords.transformed(&map.transform))
}

/// The barycentric coordinates of the point where a ray meets a triangle's plane.
fn barycentrics(ray: Ray, corners: [DVec3; 3]) -> DVec3 {
    let [a, b, c] = corners.map(|corner| corner - ray.origin);
    let volumes = DMat3::from_cols(b.cross(c), c.cross(a), a.cross(b)).transpose() * ray.direction;
    volumes / volumes.element_sum()
}

fn sample_alpha(map: &TextureMap, coords: TexCoords<f64>) -> f64 {
    let (sampler, size) = (&map.sampler, map.texture.size().as_dvec2().as_uvec2());
    let ([u, v], footprint) = (coords.wrapped(sampler), coords.footprint(size.as_vec2().into()));
    let read = |level: u32| {
        let level = MipLevel { map, full_size: size, size: (size >> level).max(UVec2::ONE) };
        let (x, y) =
            (texel_position(u, level.size.x.into()), texel_position(v, level.size.y.into()));
        let [right, below] = [x, y].map(|at| footprint.filtered(sampler, at.fract()));
        let quad = [UVec2::ZERO, UVec2::X, UVec2::Y, UVec2::ONE];
        let first = DVec2::new(x, y).as_uvec2();
        Bilinear::new(right, below).blend(quad.map(|offset| level.texel(first + offset)))
    };
    let lod = footprint.level_of_detail(sampler, size.max_element().ilog2() as f32);
    let finer = read(lod as u32);
    if lod.fract() > 0.0 { finer + (read(lod as u32 + 1) - finer) * lod.fract() } else { finer }
}

/// A mipmap level whose texels are computed on demand, since a pick reads at most eight.
struct MipLevel<'a> {
    map: &'a TextureMap,
    full_size: UVec2,
    size: UVec2,
}

impl MipLevel<'_> {
    /// The alpha of a texel, whose column and row count the border.
    fn texel(&self, at: UVec2) -> f64 {
        let (sampler, texels) = (&self.map.sampler, self.map.texture.texels());
        let corner = DVec2::new(
            without_border(at.x, self.size.x, sampler.wrap_u),
            without_border(at.y, self.size.y, sampler.wrap_v),
        );
        let span = self.full_size.as_dvec2() / self.size.as_dvec2();
        let taps = span.ceil().as_uvec2().min(UVec2::splat(MAX_TAPS));
        let tap = |number: u32| {
            let within =
                (UVec2::new(number % taps.x, number / taps.x).as_dvec2() + 0.5) / taps.as_dvec2();
            let at = ((corner + within) * span).as_uvec2().min(self.full_size - 1);
            u32::from(texels[at.y as usize * self.full_size.x as usize + at.x as usize][3])
        };
        let count = taps.element_product();
        f64::from((0..count).map(tap).sum::<u32>()) / f64::from(count * u32::from(u8::MAX))
    }
}

/// From a row or column that counts the border to the one of the level that it holds.
fn without_border(index: u32, length: u32, wrap: Wrap) -> f64 {
    let [before, after] = border_sources(length as usize, wrap);
    let source = match index {
        0 => before,
        _ if index > length => after,
        _ => index as usize,
    };
    (source - 1) as f64
}
