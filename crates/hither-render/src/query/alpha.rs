//! Whether a face is there at a point, or its alpha leaves a hole.

use glam::{DMat3, DVec2, DVec3, UVec2};
use hither_geom::Ray;
use hither_scene::{AlphaMode, Filter, TextureMap, Wrap};

use super::cursor::Cursor;
use crate::Draw;

/// The step, in pixels, over which texture coordinates are differenced.
const STEP: f64 = 1.0 / 64.0;

/// A texel of a mip level is the mean of at most this many of the texture's along each side.
const MOST_TAPS: u32 = 16;

/// The point is in one of the draw's triangles, whose corners have the given `weights` in it. Under
/// a `cursor` a texture is filtered as a picture would have it, and otherwise as if close up.
pub(super) fn shows(draw: &Draw, triangle: usize, weights: DVec3, cursor: Option<Cursor>) -> bool {
    let alpha = || alpha(draw, draw.mesh.triangles()[triangle], weights, cursor);
    match draw.look.material().alpha {
        AlphaMode::Opaque => true,
        AlphaMode::Mask { cutoff } => alpha() as f32 >= cutoff,
        _ => alpha() > 0.0,
    }
}

fn alpha(draw: &Draw, triangle: [u32; 3], weights: DVec3, cursor: Option<Cursor>) -> f64 {
    let mut alpha = f64::from(draw.base_color().a);
    if let Some(colors) = draw.vertex_colors().filter(|_| draw.mesh.has_alpha()) {
        alpha *= weights.dot(triangle.map(|it| colors[it as usize].w.into()).into());
    }
    let map = draw.base_color_map();
    let Some((map, uvs)) = map.and_then(|map| Some((map, draw.mesh.uvs(map.uv_set)?))) else {
        return alpha;
    };
    let [a, b, c] = triangle.map(|it| map.transform.transform_point2(uvs[it as usize]).as_dvec2());
    let uv_at = |weights: DVec3| a * weights.x + b * weights.y + c * weights.z;
    let footprint = cursor.map_or(0.0, |cursor| {
        let corners =
            draw.mesh.corners(triangle).map(|it| draw.eye_from_local.transform_point3(it.into()));
        let [here, right, below] = [DVec2::ZERO, DVec2::X, DVec2::Y].map(|offset| {
            uv_at(weights_along(cursor.ray(offset * STEP), corners)) * map.texture.size().as_dvec2()
        });
        here.distance(right).max(here.distance(below)) / STEP
    });
    alpha * filtered(map, uv_at(weights), footprint)
}

/// The share of each corner in the point where a ray meets a triangle's plane.
fn weights_along(ray: Ray, corners: [DVec3; 3]) -> DVec3 {
    let [a, b, c] = corners.map(|corner| corner - ray.origin);
    let volumes = DMat3::from_cols(b.cross(c), c.cross(a), a.cross(b)).transpose() * ray.direction;
    volumes / volumes.element_sum()
}

/// The alpha of a texture, for a pixel whose longer side spans `footprint` texels.
fn filtered(map: &TextureMap, uv: DVec2, footprint: f64) -> f64 {
    let (sampler, size) = (&map.sampler, map.texture.size());
    let last = f64::from(size.width.max(size.height).ilog2());
    let detail = libm::log2(footprint.max(1.0)).min(last);
    let detail = match sampler.mipmap {
        None => 0.0,
        Some(Filter::Nearest) => detail.round_ties_even(),
        Some(Filter::Linear) => detail,
    };
    let filter = if footprint > 1.0 { sampler.minify } else { sampler.magnify };
    mix(detail, |level| Level::new(map, level as u32).read(uv, filter))
}

/// Interpolates between the values at the whole numbers on either side of `at`.
fn mix(at: f64, value: impl Fn(f64) -> f64) -> f64 {
    let (below, first) = (at.floor(), value(at.floor()));
    if at > below { first + (value(below + 1.0) - first) * (at - below) } else { first }
}

/// A mip level whose texels are worked out when they are read, since a pick reads at most eight.
struct Level<'a> {
    map: &'a TextureMap,
    full_size: UVec2,
    size: UVec2,
}

impl<'a> Level<'a> {
    fn new(map: &'a TextureMap, level: u32) -> Self {
        let full_size = map.texture.size().as_dvec2().as_uvec2();
        Self { map, full_size, size: (full_size >> level).max(UVec2::ONE) }
    }

    fn read(&self, uv: DVec2, filter: Filter) -> f64 {
        let at = uv * self.size.as_dvec2();
        let at = if filter == Filter::Nearest { at.floor() } else { at - 0.5 };
        mix(at.y, |row| mix(at.x, |column| self.texel(column, row)))
    }

    fn texel(&self, column: f64, row: f64) -> f64 {
        let (sampler, texels) = (&self.map.sampler, self.map.texture.texels());
        let corner = DVec2::new(
            wrapped(column, self.size.x, sampler.wrap_u),
            wrapped(row, self.size.y, sampler.wrap_v),
        );
        let span = self.full_size.as_dvec2() / self.size.as_dvec2();
        let taps = span.ceil().as_uvec2().min(UVec2::splat(MOST_TAPS));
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

/// Brings the number of a row or column into the `length` that there are.
fn wrapped(index: f64, length: u32, wrap: Wrap) -> f64 {
    let length = f64::from(length);
    match wrap {
        Wrap::Clamp => index.clamp(0.0, length - 1.0),
        Wrap::Repeat => index.rem_euclid(length),
        Wrap::Mirror => {
            let index = index.rem_euclid(2.0 * length);
            index.min(2.0 * length - 1.0 - index)
        }
    }
}
