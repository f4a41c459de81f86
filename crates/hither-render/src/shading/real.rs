//! The arithmetic that a scalar and a SIMD vector have in common.

use std::ops::{Add, Div, Mul, Sub};

/// An `f64`, or an `f32` in each lane of a vector. Every operation is one that IEEE 754 rounds
/// exactly, so results do not depend on the processor.
pub trait Real:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// A `bool` for each lane.
    type Mask: Copy;

    /// A constant in every lane. `self` supplies only the proof of its instruction set.
    fn splat(self, value: f32) -> Self;
    /// `self * factor + offset`, rounded once.
    fn fma(self, factor: Self, offset: Self) -> Self;
    /// The square root.
    fn sqrt(self) -> Self;
    /// The absolute value.
    fn abs(self) -> Self;
    /// Rounds down.
    fn floor(self) -> Self;
    /// Rounds to the nearest integer, and a half to the even one.
    fn round_ties_even(self) -> Self;
    /// The lesser. Neither may be NaN, on which instruction sets differ.
    fn min(self, other: Self) -> Self;
    /// The greater. Neither may be NaN.
    fn max(self, other: Self) -> Self;
    /// `self > limit`.
    fn exceeds(self, limit: f32) -> Self::Mask;
    /// `self >= limit`.
    fn reaches(self, limit: f32) -> Self::Mask;
    /// `yes` where the mask is set, and `no` elsewhere.
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    /// For a positive normal number, the integer `e` and the fraction `f` of `2^e * (1 + f)`.
    fn exponent_and_fraction(self) -> (Self, Self);

    /// Clamps to a range. NaN becomes `low`, on every instruction set.
    #[inline(always)]
    fn clamped(self, low: f32, high: f32) -> Self {
        Self::select(self.exceeds(low), self, self.splat(low)).min(self.splat(high))
    }

    /// The dot product of a vector in each lane with one that all lanes share.
    #[inline(always)]
    fn dot([x, y, z]: [Self; 3], [a, b, c]: [f32; 3]) -> Self {
        z.fma(z.splat(c), y.fma(y.splat(b), x * x.splat(a)))
    }
}

macro_rules! inherent {
    ($($method:ident($($argument:ident),*)),*) => {$(
        #[inline]
        fn $method(self $(, $argument: Self)*) -> Self {
            f64::$method(self $(, $argument)*)
        }
    )*};
}

impl Real for f64 {
    type Mask = bool;

    inherent!(sqrt(), abs(), floor(), round_ties_even(), min(other), max(other));

    #[inline]
    fn splat(self, value: f32) -> Self {
        value.into()
    }

    #[inline]
    fn fma(self, factor: Self, offset: Self) -> Self {
        libm::fma(self, factor, offset)
    }

    #[inline]
    fn exceeds(self, limit: f32) -> bool {
        self > limit.into()
    }

    #[inline]
    fn reaches(self, limit: f32) -> bool {
        self >= limit.into()
    }

    #[inline]
    fn select(mask: bool, yes: Self, no: Self) -> Self {
        if mask { yes } else { no }
    }

    fn exponent_and_fraction(self) -> (Self, Self) {
        let (half_mantissa, exponent) = libm::frexp(self);
        ((exponent - 1).into(), 2.0 * half_mantissa - 1.0)
    }
}

#[cfg(feature = "simd")]
mod vector {
    use fearless_simd::prelude::*;
    use fearless_simd::{f32x16, i32x16, mask32x16};

    macro_rules! forward {
        ($($owner:ident::$method:ident($($argument:ident),*)),*) => {$(
            #[inline(always)]
            fn $method(self $(, $argument: Self)*) -> Self {
                $owner::$method(self $(, $argument)*)
            }
        )*};
    }

    impl<S: Simd> super::Real for f32x16<S> {
        type Mask = mask32x16<S>;

        forward!(SimdFloat::sqrt(), SimdFloat::floor(), SimdFloat::round_ties_even());
        forward!(SimdBase::abs(), SimdBase::min(other), SimdBase::max(other));

        #[inline(always)]
        fn splat(self, value: f32) -> Self {
            value.simd_into(self.simd)
        }

        /// A processor with no FMA instruction emulates it, and gets the same bits.
        #[inline(always)]
        fn fma(self, factor: Self, offset: Self) -> Self {
            /// Out of line, since a thousand copies would take minutes to build.
            #[inline(never)]
            fn emulated<S: Simd>(a: f32x16<S>, b: f32x16<S>, c: f32x16<S>) -> f32x16<S> {
                let simd = a.simd;
                crate::kernel!(simd, { a.mul_add_precise(b, c) })
            }
            // On x86, FMA comes with vectors wider than 128 bits. The test must be a constant, or LLVM
            // inlines the emulation at every call before it finds that branch dead.
            if const { cfg!(target_arch = "x86_64") && size_of::<S::f32s>() <= 16 } {
                return emulated(self, factor, offset);
            }
            if self.simd.level().is_fallback() {
                return emulated(self, factor, offset);
            }
            self.mul_add_precise(factor, offset)
        }

        #[inline(always)]
        fn exceeds(self, limit: f32) -> mask32x16<S> {
            self.simd_gt(limit)
        }

        #[inline(always)]
        fn reaches(self, limit: f32) -> mask32x16<S> {
            self.simd_ge(limit)
        }

        #[inline(always)]
        fn select(mask: mask32x16<S>, yes: Self, no: Self) -> Self {
            mask.select(yes, no)
        }

        #[inline(always)]
        fn exponent_and_fraction(self) -> (Self, Self) {
            const ONE: i32 = 1 << 23;
            let bits: i32x16<S> = self.bitcast();
            let fraction = (bits & (ONE - 1)).to_float::<Self>() * (1.0 / ONE as f32);
            (((bits >> 23) - 127).to_float(), fraction)
        }
    }
}
