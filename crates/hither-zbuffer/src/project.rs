//! Transforming boxes and triangles into raster space, sixteen at a time.

use fearless_simd::prelude::*;
use glam::{DAffine3, DMat4, DVec3, IVec2, Vec2, Vec3, Vec4};
use hither_geom::Bounds;
use hither_mesh::internal::cluster::{Branch, Cluster};
use hither_render::Draw;

use crate::lanes::{Floats, Mask, Vectors, floats, outlined};
use crate::screen::{GUARD_BAND, PixelBox, SNAP, Screen};

/// A bound on the error of transforming a point in `f32`, as a fraction of the largest term.
const ROUNDING: f64 = 8.0 * f32::EPSILON as f64;

/// Raster coordinates above this could overflow `f32` when added or scaled.
const LARGEST: f64 = 1e36;

/// A draw's transform to raster space, in `f32`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RasterTransform {
    /// The rows of `raster_from_local`.
    pub rows: [Vec4; 3],
    /// How far each row's result may be off. Boxes are grown by it, so that culling is safe.
    pub slack: Vec3,
}

impl RasterTransform {
    #[inline]
    pub(crate) fn new(draw: &Draw, screen: &Screen) -> Self {
        let transform = screen.raster_from_eye * draw.eye_from_local;
        let slack = largest_terms(&transform, &draw.mesh.bounds()) * ROUNDING;
        Self { rows: rows_of(&transform), slack: slack.as_vec3() }
    }
}

/// For each row of a transform, a bound on what is summed in applying it within a box.
#[inline]
fn largest_terms(transform: &DAffine3, bounds: &Bounds) -> DVec3 {
    transform.matrix3.abs() * bounds.min.abs().max(bounds.max.abs()) + transform.translation.abs()
}

/// Whether a draw can be transformed to raster space in `f32` without overflow.
#[cold]
pub(crate) fn fits(draw: &Draw, screen: &Screen) -> bool {
    let transform = screen.raster_from_eye * draw.eye_from_local;
    largest_terms(&transform, &draw.mesh.bounds()).cmplt(DVec3::splat(LARGEST)).all()
        && (transform.matrix3.abs() * DVec3::ONE).as_vec3().is_finite()
}

/// A triangle after the perspective divide: x and y in subpixels from the middle, and inverse
/// depth.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ScreenTriangle(pub [Vec3; 3]);

impl ScreenTriangle {
    /// Divides corners that are within the guard band, exactly as [`Corners::divided`] does.
    pub(crate) fn divided(screen: &Screen, corners: [Vec3; 3]) -> Self {
        Self(corners.map(|corner| {
            let inverse_depth = screen.inverse_depth(corner.z);
            let position = corner.truncate() * if screen.perspective { inverse_depth } else { 1.0 };
            // The cut of an enormous edge can be rounded to well outside the plane that made it.
            position
                .clamp(Vec2::splat(-1.5 * GUARD_BAND), Vec2::splat(1.5 * GUARD_BAND))
                .extend(inverse_depth)
        }))
    }

    /// The pixels of the viewport that its box touches.
    pub(crate) fn pixel_box(&self, screen: &Screen) -> Option<PixelBox> {
        let [a, b, c] =
            self.0.map(|p| p.truncate() / screen.subpixels() + (screen.size / 2).as_vec2());
        PixelBox::touching(a.min(b).min(c) - SNAP, a.max(b).max(c) + SNAP, screen.size)
    }
}

/// The three corners of each triangle of a cluster.
#[derive(Clone, Copy)]
pub(crate) struct Corners<S: Simd>(pub [Vectors<S>; 3]);

impl<S: Simd> Corners<S> {
    /// In the mesh's own frame.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn local(simd: S, cluster: &Cluster) -> Self {
        let [a, b, c] = &cluster.corners;
        Self([Vectors::load(simd, a), Vectors::load(simd, b), Vectors::load(simd, c)])
    }

    /// Under the affine map with the given rows.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn new(simd: S, rows: &[Vec4; 3], cluster: &Cluster) -> Self {
        let [a, b, c] = Self::local(simd, cluster).0;
        Self([a.transformed(rows), b.transformed(rows), c.transformed(rows)])
    }

    /// The triangles, in raster space, that need no clipping.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn unclipped(&self, screen: &Screen) -> Mask<S> {
        outlined!(self.0[0].x.simd, {
            let simd = self.0[0].x.simd;
            let mut inside = Mask::splat(simd, true);
            for Vectors { x, y, z: depth } in self.0 {
                let guard =
                    if screen.perspective { depth * GUARD_BAND } else { floats(simd, GUARD_BAND) };
                inside &= depth.simd_ge(screen.near) & depth.simd_le(screen.far);
                inside &= x.abs().max(y.abs()).simd_le(guard);
            }
            inside
        })
    }

    /// The perspective divide: from raster space to subpixels and inverse depth.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn divided(mut self, screen: &Screen) -> Self {
        for corner in &mut self.0 {
            if screen.perspective {
                let inverse_depth = 1.0 / corner.z;
                *corner = Vectors {
                    x: corner.x * inverse_depth,
                    y: corner.y * inverse_depth,
                    z: inverse_depth,
                };
            } else {
                corner.z = -corner.z;
            }
        }
        self
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn lane(&self, lane: usize) -> [Vec3; 3] {
        [self.0[0].lane(lane), self.0[1].lane(lane), self.0[2].lane(lane)]
    }
}

/// The rows of a transform, as `f32`.
#[inline]
pub(crate) fn rows_of(transform: &DAffine3) -> [Vec4; 3] {
    let rows = DMat4::from(*transform).transpose();
    [rows.x_axis, rows.y_axis, rows.z_axis].map(|row| row.as_vec4())
}

/// The rows of `raster_from_local`, changed to give pixels from `origin`, a point of raster space.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn rows_about(screen: &Screen, [x, y, depth]: &[Vec4; 3], origin: Vec2) -> [Vec4; 3] {
    let w = if screen.perspective { *depth } else { Vec4::W };
    let to_pixels = 1.0 / screen.subpixels();
    [(*x - w * origin.x) * to_pixels, (*y - w * origin.y) * to_pixels, *depth]
}

/// Projects one draw's boxes onto a rectangle of pixels.
///
/// It uses interval arithmetic, which needs two divisions for a box, not eight. Measuring from the
/// rectangle's middle makes that nearly tight for the boxes that matter, those near it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BoxProjector {
    rows: [Vec4; 3],
    /// The map from a box's half-size to the radius of its image.
    radii: [Vec4; 3],
    half_size: Vec2,
}

/// The images of sixteen boxes, in pixels from the top left of a [`BoxProjector`]'s rectangle.
pub(crate) struct ProjectedBoxes<S: Simd> {
    pub left: Floats<S>,
    pub right: Floats<S>,
    pub top: Floats<S>,
    pub bottom: Floats<S>,
    /// An upper bound on the inverse depth of the part of each box that is in view.
    pub nearest: Floats<S>,
    /// The boxes that may touch the rectangle between the near and far planes.
    pub in_view: Mask<S>,
    front: Floats<S>,
    back: Floats<S>,
}

impl BoxProjector {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn new(
        screen: &Screen,
        rows: &[Vec4; 3],
        slack: Vec3,
        pixel: IVec2,
        size: IVec2,
    ) -> Self {
        let half_size = size.as_vec2() * 0.5;
        let origin = screen.corner_of(pixel).as_vec2() + half_size * screen.subpixels();
        let rows = rows_about(screen, rows, origin);
        let of_origin =
            origin.abs() * if screen.perspective { slack.z } else { 4.0 * f32::EPSILON };
        let slack = ((slack.truncate() + of_origin) / screen.subpixels()).extend(slack.z);
        let radii = [0, 1, 2].map(|axis| rows[axis].abs().with_w(slack[axis]));
        Self { rows, radii, half_size }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn project<S: Simd>(
        &self,
        simd: S,
        screen: &Screen,
        branch: &Branch,
    ) -> ProjectedBoxes<S> {
        outlined!(simd, {
            let center = Vectors::load(simd, &branch.center).transformed(&self.rows);
            let radius = Vectors::load(simd, &branch.half_size).transformed(&self.radii);
            let (mut low, mut high) = (center - radius, center + radius);
            let (front, back) = (low.z, high.z);

            let mut nearest = -front.max(screen.near);
            if screen.perspective {
                nearest = -1.0 / nearest;
                let farthest = 1.0 / back.max(screen.near);
                low = (low * nearest).min(low * farthest);
                high = (high * nearest).max(high * farthest);
            }
            let (before, after) = (self.half_size - SNAP, self.half_size + SNAP);
            let (left, top) = (low.x + before.x, low.y + before.y);
            let (right, bottom) = (high.x + after.x, high.y + after.y);
            let in_view = (right.simd_ge(0.0) & left.simd_lt(2.0 * self.half_size.x))
                & (bottom.simd_ge(0.0) & top.simd_lt(2.0 * self.half_size.y))
                & (back.simd_ge(screen.near) & front.simd_le(screen.far));
            ProjectedBoxes { left, right, top, bottom, nearest, in_view, front, back }
        })
    }
}

impl<S: Simd> ProjectedBoxes<S> {
    /// For boxes projected onto the whole viewport, those that may hold a triangle to be clipped.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn may_cross(&self, screen: &Screen) -> Mask<S> {
        let (middle, guard) = ((screen.size / 2).as_vec2(), GUARD_BAND / screen.subpixels());
        (self.front.simd_lt(screen.near) | self.back.simd_gt(screen.far))
            | (self.left.simd_lt(middle.x - guard) | self.right.simd_gt(middle.x + guard))
            | (self.top.simd_lt(middle.y - guard) | self.bottom.simd_gt(middle.y + guard))
    }
}
