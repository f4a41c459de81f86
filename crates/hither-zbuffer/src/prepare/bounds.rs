//! The screen-space bounds of draws, computed sixteen at a time.

use fearless_simd::prelude::*;
use glam::{IVec2, Vec3};
use hither_mesh::internal::cluster::Lanes;
use hither_render::{Culling, Draw};

use crate::lanes::{Ints, Mask, Vectors, bits, clamped, floats, outlined};
use crate::project::fits;
use crate::screen::{GUARD_BAND, PixelBox, SNAP, Screen};

/// A bound on the error of converting two transforms to `f32` and applying both, as a fraction of
/// the largest term. It covers a tile's own rounding too.
const ROUNDING: f32 = 24.0 * f32::EPSILON;

/// While every term is below this, nothing overflows, and nothing that underflows can matter.
const LARGEST: f32 = 1e18;

/// What binning and occlusion culling need to know of a draw.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ScreenBounds {
    pixel_box: PixelBox,
    /// An upper bound on its inverse depth.
    pub nearest: f32,
    /// Its index among the instance groups of its chunk.
    pub(super) group: u32,
    is_drawn: bool,
    /// Whether any of it may be outside the near or far plane, or the guard band.
    pub may_cross: bool,
}

impl ScreenBounds {
    /// The pixels that its box touches. `None` if it draws no triangle.
    #[inline]
    pub(crate) fn pixel_box(&self) -> Option<PixelBox> {
        self.is_drawn.then_some(self.pixel_box)
    }

    /// Conservative bounds for a box that is too large to project in `f32`.
    #[cold]
    fn of_huge(draw: &Draw, screen: &Screen, group: u32) -> Self {
        Self {
            pixel_box: PixelBox { first: IVec2::ZERO, last: screen.size - 1 },
            nearest: screen.inverse_depth(screen.near).next_up(),
            group,
            is_drawn: !draw.mesh.triangles().is_empty() && fits(draw, screen),
            may_cross: true,
        }
    }
}

/// A draw in each lane. Spare lanes hold leftovers.
#[repr(C, align(64))]
pub(super) struct DrawPacket<'a> {
    /// The columns of `eye_from_local`, and then the least and the greatest corner of the box.
    columns: [[Lanes<f32>; 3]; 6],
    draws: Lanes<&'a Draw<'a>>,
    groups: Lanes<u32>,
}

impl<'a> DrawPacket<'a> {
    /// Any draw will do to fill the lanes with.
    pub(super) fn new(draw: &'a Draw<'a>) -> Self {
        Self { columns: Default::default(), draws: [draw; _], groups: [0; _] }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn set(&mut self, lane: usize, draw: &'a Draw<'a>, group: u32) {
        let (model, bounds) = (&draw.eye_from_local, draw.mesh.bounds());
        let [a, b, c, d] = [model.x_axis, model.y_axis, model.z_axis, model.w_axis];
        for ([x, y, z], from) in self.columns.iter_mut().zip([a, b, c, d, bounds.min, bounds.max]) {
            [x[lane], y[lane], z[lane]] = from.as_vec3().to_array();
        }
        (self.draws[lane], self.groups[lane]) = (draw, group);
    }

    /// Projects the first lanes, one for each entry of `all`.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn project<S: Simd>(
        &self,
        simd: S,
        screen: &Screen,
        culling: Culling,
        all: &mut [ScreenBounds],
    ) {
        let ScreenBoxes { min, max, is_valid } = self.screen_boxes(simd, screen);
        let (to_pixels, middle) = (1.0 / screen.subpixels(), (screen.size / 2).as_vec2());
        let (size, mut in_view) = (screen.size.as_vec2(), Mask::splat(simd, true));
        let mut pixel_boxes = [[Ints::splat(simd, 0); 2]; 2];
        for (axis, (low, high)) in [(min.x, max.x), (min.y, max.y)].into_iter().enumerate() {
            let (mut low, mut high) =
                (low * to_pixels + middle[axis] - SNAP, high * to_pixels + middle[axis] + SNAP);
            if culling == Culling::Off {
                (low, high) = (floats(simd, 0.0), floats(simd, size[axis]));
            }
            in_view &= high.simd_ge(0.0) & low.simd_lt(size[axis]);
            let last = size[axis] - 1.0;
            pixel_boxes[axis] =
                [clamped(low, 0.0, last).to_int(), clamped(high, 0.0, last).to_int()];
        }
        let [[left, right], [top, bottom]] = pixel_boxes;
        let front = clamped(min.z, screen.near, f32::MAX);
        let nearest = if screen.perspective { 1.0 / front } else { -front };
        let farthest_out = max.x.max(-min.x).max(max.y.max(-min.y));
        let may_cross = min.z.simd_lt(screen.near)
            | max.z.simd_gt(screen.far)
            | farthest_out.simd_gt(GUARD_BAND);

        let [is_valid, in_view, may_cross] = [bits(is_valid), bits(in_view), bits(may_cross)];
        for (lane, (out, draw)) in all.iter_mut().zip(self.draws).enumerate() {
            *out = match is_valid >> lane & 1 {
                0 => ScreenBounds::of_huge(draw, screen, self.groups[lane]),
                _ => ScreenBounds {
                    pixel_box: PixelBox {
                        first: IVec2::new(left[lane], top[lane]),
                        last: IVec2::new(right[lane], bottom[lane]),
                    },
                    nearest: nearest[lane].next_up(),
                    group: self.groups[lane],
                    is_drawn: (in_view >> lane & 1 == 1) & !draw.mesh.triangles().is_empty(),
                    may_cross: may_cross >> lane & 1 == 1,
                },
            };
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn screen_boxes<S: Simd>(&self, simd: S, screen: &Screen) -> ScreenBoxes<S> {
        outlined!(simd, {
            let [x, y, z, origin, low, high] = &self.columns;
            let model =
                Matrices([Vectors::load(simd, x), Vectors::load(simd, y), Vectors::load(simd, z)]);
            let (origin, low, high) =
                (Vectors::load(simd, origin), Vectors::load(simd, low), Vectors::load(simd, high));
            let [x, y, z, shift] = screen.raster_from_eye_f32;
            let view = Matrices([
                Vectors::splat(simd, x),
                Vectors::splat(simd, y),
                Vectors::splat(simd, z),
            ]);
            let (shift, half) = (Vectors::splat(simd, shift), floats(simd, 0.5));

            let reach = low.abs().max(high.abs());
            let largest = view.abs().times(model.abs().times(reach) + origin.abs()) + shift.abs();
            let (slack, half_size) = (largest * floats(simd, ROUNDING), (high - low) * half);
            let center = view.times(model.times((low + high) * half) + origin) + shift;
            let mut axes =
                Matrices([view.times(model.0[0]), view.times(model.0[1]), view.times(model.0[2])]);
            let radius = axes.abs().times(half_size) + slack;
            let all = largest + radius + reach;
            let is_valid = all.x.simd_lt(LARGEST) & all.y.simd_lt(LARGEST) & all.z.simd_lt(LARGEST);
            let (min, max) = (center - radius, center + radius);
            if !screen.perspective {
                return ScreenBoxes { min, max, is_valid };
            }

            // Measured from the image of the box's centre, interval arithmetic is nearly tight.
            let none = Vectors::splat(simd, Vec3::ZERO);
            let image = Vectors { x: center.x / center.z, y: center.y / center.z, ..none };
            let pivot = Vectors::select(min.z.simd_gt(0.0), image, none);
            for axis in &mut axes.0 {
                *axis = *axis - pivot * axis.z;
            }
            let middle = center - pivot * center.z;
            let radius = axes.abs().times(half_size) + slack + pivot.abs() * slack.z;
            let (front, back) = (1.0 / min.z.max(screen.near), 1.0 / max.z.max(screen.near));
            let (low, high) = (middle - radius, middle + radius);
            let (low, high) = ((low * front).min(low * back), (high * front).max(high * back));
            let all = (low + high + pivot + middle + radius).abs();
            ScreenBoxes {
                min: Vectors { z: min.z, ..pivot + low },
                max: Vectors { z: max.z, ..pivot + high },
                is_valid: is_valid & (all.x + all.y).simd_lt(f32::INFINITY),
            }
        })
    }
}

/// Each box's range of depths, and the range of subpixels of its part beyond the near plane.
struct ScreenBoxes<S: Simd> {
    min: Vectors<S>,
    max: Vectors<S>,
    /// The lanes whose numbers were small enough for `f32`.
    is_valid: Mask<S>,
}

/// A linear map in each lane, by its columns.
struct Matrices<S: Simd>([Vectors<S>; 3]);

impl<S: Simd> Matrices<S> {
    #[cfg_attr(optimized, inline(always))]
    fn times(&self, Vectors { x, y, z }: Vectors<S>) -> Vectors<S> {
        outlined!(x.simd, { self.0[0] * x + self.0[1] * y + self.0[2] * z })
    }

    #[cfg_attr(optimized, inline(always))]
    fn abs(&self) -> Self {
        Self([self.0[0].abs(), self.0[1].abs(), self.0[2].abs()])
    }
}
