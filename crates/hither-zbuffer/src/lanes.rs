//! Sixteen-lane vectors, and the arithmetic that the kernels are written in.
//!
//! Approximate reciprocals differ from one processor to the next, so none is used. `min` and `max`
//! differ on NaN, so no value that reaches a pixel is one.

use std::ops::{Add, Mul, Sub};

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16};
use glam::{Vec3, Vec4};
use hither_mesh::internal::cluster::Lanes;
use hither_render::internal;
pub(crate) use hither_render::internal::kernel;

pub(crate) type Floats<S> = f32x16<S>;
pub(crate) type Ints<S> = i32x16<S>;
pub(crate) type Mask<S> = mask32x16<S>;

/// Wraps the body of an always-inlined helper that is generic over `S`, to save build time.
///
/// Below AVX2, each sixteen-lane operation expands to four or sixteen, and LLVM's time grows faster
/// than a function's length. There the body becomes a function of its own, which is optimised once
/// and then inlined only if that pays. At other levels this does nothing.
macro_rules! outlined {
    ($simd:expr, $body:block) => {
        if const { cfg!(target_arch = "x86_64") && size_of::<S::f32s>() <= 16 } {
            $simd.vectorize(
                #[inline(always)]
                || $body,
            )
        } else $body
    };
}
pub(crate) use outlined;

#[cfg_attr(optimized, inline(always))]
pub(crate) fn floats<S: Simd>(simd: S, values: impl SimdInto<Floats<S>, S>) -> Floats<S> {
    values.simd_into(simd)
}

#[cfg_attr(optimized, inline(always))]
pub(crate) fn ints<S: Simd>(simd: S, values: impl SimdInto<Ints<S>, S>) -> Ints<S> {
    values.simd_into(simd)
}

/// `a * b + c`, rounded once. A processor that has no instruction for it takes several steps, and
/// gets the same bits.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn fma<S: Simd>(
    a: Floats<S>,
    b: impl SimdInto<Floats<S>, S>,
    c: impl SimdInto<Floats<S>, S>,
) -> Floats<S> {
    internal::Real::fma(a, floats(a.simd, b), floats(a.simd, c))
}

/// One bit for each lane of a mask.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn bits<S: Simd>(mask: Mask<S>) -> u16 {
    mask.to_bitmask() as u16
}

#[cfg_attr(optimized, inline(always))]
pub(crate) fn mask<S: Simd>(simd: S, bits: u16) -> Mask<S> {
    Mask::from_bitmask(simd, bits.into())
}

/// The lanes whose bits are set, from the lowest.
pub(crate) struct EachLane(pub u16);

impl Iterator for EachLane {
    type Item = usize;

    #[cfg_attr(optimized, inline(always))]
    fn next(&mut self) -> Option<usize> {
        let lane = (self.0 != 0).then(|| self.0.trailing_zeros() as usize);
        self.0 &= self.0.wrapping_sub(1);
        lane
    }
}

/// The number of each lane.
pub(crate) const LANE: Lanes<i32> = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// Sixteen points, directions or colours, as a structure of arrays.
#[derive(Clone, Copy)]
pub(crate) struct Vectors<S: Simd> {
    pub x: Floats<S>,
    pub y: Floats<S>,
    pub z: Floats<S>,
}

impl<S: Simd> Vectors<S> {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn splat(simd: S, v: Vec3) -> Self {
        outlined!(simd, {
            Self { x: floats(simd, v.x), y: floats(simd, v.y), z: floats(simd, v.z) }
        })
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn load(simd: S, [x, y, z]: &[Lanes<f32>; 3]) -> Self {
        Self { x: floats(simd, *x), y: floats(simd, *y), z: floats(simd, *z) }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn from_array([x, y, z]: [Floats<S>; 3]) -> Self {
        Self { x, y, z }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn to_array(self) -> [Floats<S>; 3] {
        [self.x, self.y, self.z]
    }

    /// `direction` times a different amount in each lane.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn scaled(direction: Vec3, amount: Floats<S>) -> Self {
        outlined!(amount.simd, {
            Self { x: amount * direction.x, y: amount * direction.y, z: amount * direction.z }
        })
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn lane(&self, lane: usize) -> Vec3 {
        Vec3::new(self.x[lane], self.y[lane], self.z[lane])
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn dot(self, other: Self) -> Floats<S> {
        outlined!(self.x.simd, { fma(self.z, other.z, fma(self.y, other.y, self.x * other.x)) })
    }

    /// `self * scale + offset`.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn mul_add(self, scale: Floats<S>, offset: Self) -> Self {
        outlined!(self.x.simd, {
            Self {
                x: fma(self.x, scale, offset.x),
                y: fma(self.y, scale, offset.y),
                z: fma(self.z, scale, offset.z),
            }
        })
    }

    /// The same, with a scale for each component.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn mul_add_vec3(self, tint: Vec3, offset: Self) -> Self {
        outlined!(self.x.simd, {
            Self {
                x: fma(self.x, tint.x, offset.x),
                y: fma(self.y, tint.y, offset.y),
                z: fma(self.z, tint.z, offset.z),
            }
        })
    }

    /// Linear interpolation, which reaches `other` at `t = 1`.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn lerp(self, other: Self, t: Floats<S>) -> Self {
        (other - self).mul_add(t, self)
    }

    /// The dot product with one vector.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn dot_vec3(self, v: Vec3) -> Floats<S> {
        outlined!(self.x.simd, { fma(self.z, v.z, fma(self.y, v.y, self.x * v.x)) })
    }

    /// One row of an affine map, applied to points.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn dot_row(self, row: Vec4) -> Floats<S> {
        fma(self.x, row.x, fma(self.y, row.y, fma(self.z, row.z, row.w)))
    }

    /// An affine map, given by its rows, applied to points.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn transformed(self, [x, y, z]: &[Vec4; 3]) -> Self {
        outlined!(self.x.simd, {
            Self { x: self.dot_row(*x), y: self.dot_row(*y), z: self.dot_row(*z) }
        })
    }

    /// The linear part of that map, applied to directions.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn transform_vectors(self, [x, y, z]: &[Vec4; 3]) -> Self {
        outlined!(self.x.simd, {
            Self {
                x: self.dot_vec3(x.truncate()),
                y: self.dot_vec3(y.truncate()),
                z: self.dot_vec3(z.truncate()),
            }
        })
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn cross(self, other: Self) -> Self {
        outlined!(self.x.simd, {
            Self {
                x: self.y * other.z - other.y * self.z,
                y: self.z * other.x - other.z * self.x,
                z: self.x * other.y - other.x * self.y,
            }
        })
    }

    /// At unit length, or `fallback` where the length is zero or not finite.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn normalized_or(self, fallback: Self) -> Self {
        outlined!(self.x.simd, {
            let square = self.dot(self);
            let is_valid = square.simd_gt(f32::MIN_POSITIVE) & square.simd_lt(f32::MAX);
            Self::select(is_valid, self * (1.0 / square.sqrt()), fallback)
        })
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn select(mask: Mask<S>, yes: Self, no: Self) -> Self {
        outlined!(yes.x.simd, {
            Self {
                x: mask.select(yes.x, no.x),
                y: mask.select(yes.y, no.y),
                z: mask.select(yes.z, no.z),
            }
        })
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn differs(self, other: Self) -> Mask<S> {
        outlined!(self.x.simd, {
            self.x.simd_ne(other.x) | self.y.simd_ne(other.y) | self.z.simd_ne(other.z)
        })
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn abs(self) -> Self {
        outlined!(self.x.simd, { Self { x: self.x.abs(), y: self.y.abs(), z: self.z.abs() } })
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn min(self, other: Self) -> Self {
        outlined!(self.x.simd, {
            Self { x: self.x.min(other.x), y: self.y.min(other.y), z: self.z.min(other.z) }
        })
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn max(self, other: Self) -> Self {
        outlined!(self.x.simd, {
            Self { x: self.x.max(other.x), y: self.y.max(other.y), z: self.z.max(other.z) }
        })
    }
}

macro_rules! by_component {
    ($trait:ident, $method:ident) => {
        impl<S: Simd> $trait for Vectors<S> {
            type Output = Self;
            #[cfg_attr(optimized, inline(always))]
            fn $method(self, other: Self) -> Self {
                outlined!(self.x.simd, {
                    let Self { x, y, z } = self;
                    Self { x: x.$method(other.x), y: y.$method(other.y), z: z.$method(other.z) }
                })
            }
        }

        impl<S: Simd> $trait<Floats<S>> for Vectors<S> {
            type Output = Self;
            #[cfg_attr(optimized, inline(always))]
            fn $method(self, each: Floats<S>) -> Self {
                self.$method(Self { x: each, y: each, z: each })
            }
        }
    };
}
by_component!(Add, add);
by_component!(Sub, sub);
by_component!(Mul, mul);

/// Clamps to a range, and turns NaN into its low end at every SIMD level.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn clamped<S: Simd>(value: Floats<S>, low: f32, high: f32) -> Floats<S> {
    outlined!(value.simd, { internal::Real::clamped(value, low, high) })
}

/// Horner's rule, with the constant term first.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn polynomial<S: Simd, const N: usize>(x: Floats<S>, terms: [f32; N]) -> Floats<S> {
    let mut sum = floats(x.simd, terms[N - 1]);
    for index in (0..N - 1).rev() {
        sum = fma(sum, x, terms[index]);
    }
    sum
}

/// The base-2 logarithm of positive normal numbers, to a relative 1e-5.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn log2<S: Simd>(x: Floats<S>) -> Floats<S> {
    outlined!(x.simd, {
        // Splits x into a power of two and a factor between √½ and √2.
        let raw: Ints<S> = x.bitcast();
        let exponent = (raw - std::f32::consts::FRAC_1_SQRT_2.to_bits() as i32) >> 23;
        let t = (raw - (exponent << 23)).bitcast::<Floats<S>>() - 1.0;
        let terms =
            [1.442_703, -0.721_223_5, 0.479_670_87, -0.365_855_47, 0.319_831_23, -0.211_537_67];
        exponent.to_float::<Floats<S>>() + t * polynomial(t, terms)
    })
}

/// Two to a power that is at most zero, to a relative 4e-6.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn exp2<S: Simd>(x: Floats<S>) -> Floats<S> {
    outlined!(x.simd, {
        let x = x.max(-64.0);
        let whole = x.floor();
        let terms = [1.000_003_7, 0.692_966_16, 0.241_638_36, 0.051_690_406, 0.013_697_672];
        let power_of_two = (whole.to_int::<Ints<S>>() + 127) << 23;
        polynomial(x - whole, terms) * power_of_two.bitcast::<Floats<S>>()
    })
}

#[cfg(test)]
mod tests {
    use fearless_simd::Fallback;

    use super::*;

    #[test]
    fn logarithm_and_power_are_as_accurate_as_stated() {
        let simd = Fallback::new();
        for step in 1..4000 {
            let x = libm::exp2f(step as f32 / 100.0 - 20.005);
            let exact = libm::log2f(x);
            assert!((log2(floats(simd, x))[0] - exact).abs() <= 1e-5 * exact.abs(), "log2({x})");
            let power = -(step as f32) / 100.0;
            assert!((exp2(floats(simd, power))[0] / libm::exp2f(power) - 1.0).abs() < 4.5e-6);
        }
    }
}
