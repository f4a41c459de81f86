//! Permuting the lanes of a vector.
//!
//! `fearless_simd` shuffles bytes, which for whole lanes takes x86 several times the instructions.

use fearless_simd::prelude::*;
use hither_mesh::internal::cluster::{LANES, Lanes};

use crate::lanes::{Floats, Ints, floats, ints};

/// For each lane, the one of `values` that the low four bits of `lanes` name.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn permute<S: Simd>(values: &Lanes<f32>, lanes: Ints<S>) -> Floats<S> {
    let simd = lanes.simd;
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = simd.level().as_avx512() {
        return floats(simd, x86::in_one_step(avx512, values, &lanes));
    } else if let Some(avx2) = simd.level().as_avx2() {
        return floats(simd, x86::by_halves(avx2, values, &lanes));
    }
    floats(simd, one_by_one(values, &lanes))
}

/// Whether [`permute_wide`] takes only a few instructions.
#[cfg_attr(optimized, inline(always))]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub(crate) fn has_wide_permute<S: Simd>(simd: S) -> bool {
    #[cfg(target_arch = "x86_64")]
    return simd.level().as_avx512().is_some();
    #[cfg(not(target_arch = "x86_64"))]
    return false;
}

/// For each lane, the one of 64 values that `lanes` names.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn permute_wide<S: Simd>(values: [Ints<S>; 4], lanes: Ints<S>) -> Ints<S> {
    let (simd, [a, b, c, d]) = (lanes.simd, values);
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = simd.level().as_avx512() {
        let low = ints(simd, x86::from_two(avx512, &a, &b, &lanes));
        let high = ints(simd, x86::from_two(avx512, &c, &d, &lanes));
        return lanes.simd_lt(2 * LANES as i32).select(low, high);
    }
    let values = [*a, *b, *c, *d];
    ints(simd, lanes.map(|lane| values.as_flattened()[lane as usize % (4 * LANES)]))
}

fn one_by_one(values: &Lanes<f32>, lanes: &Lanes<i32>) -> Lanes<f32> {
    lanes.map(|lane| values[lane as usize % LANES])
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::{
        _mm256_blendv_ps, _mm256_permutevar8x32_ps, _mm512_permutex2var_epi32,
        _mm512_permutexvar_ps,
    };

    use fearless_simd::prelude::*;
    use fearless_simd::{f32x8, f32x16, i32x16};
    use hither_mesh::internal::cluster::Lanes;

    fearless_simd::kernel!(
        #[inline(always)]
        pub(super) fn in_one_step(
            simd: Avx512,
            values: &Lanes<f32>,
            lanes: &Lanes<i32>,
        ) -> Lanes<f32> {
            let (values, lanes) =
                (f32x16::load_array_ref(simd, values), i32x16::load_array_ref(simd, lanes));
            *f32x16::simd_from(simd, _mm512_permutexvar_ps(lanes.into(), values.into()))
        }
    );

    fearless_simd::kernel!(
        #[inline(always)]
        pub(super) fn from_two(
            simd: Avx512,
            low: &Lanes<i32>,
            high: &Lanes<i32>,
            lanes: &Lanes<i32>,
        ) -> Lanes<i32> {
            let (low, high) =
                (i32x16::load_array_ref(simd, low), i32x16::load_array_ref(simd, high));
            let lanes = i32x16::load_array_ref(simd, lanes);
            *i32x16::simd_from(
                simd,
                _mm512_permutex2var_epi32(low.into(), lanes.into(), high.into()),
            )
        }
    );

    fearless_simd::kernel!(
        #[inline(always)]
        pub(super) fn by_halves(simd: Avx2, values: &Lanes<f32>, lanes: &Lanes<i32>) -> Lanes<f32> {
            let (low, high) = f32x16::load_array_ref(simd, values).split();
            let (first, second) = i32x16::load_array_ref(simd, lanes).split();
            let mut halves = [low; 2];
            for (half, lanes) in halves.iter_mut().zip([first, second]) {
                let is_high: f32x8<_> = (lanes << 28).bitcast();
                let picked = _mm256_blendv_ps(
                    _mm256_permutevar8x32_ps(low.into(), lanes.into()),
                    _mm256_permutevar8x32_ps(high.into(), lanes.into()),
                    is_high.into(),
                );
                *half = picked.simd_into(simd);
            }
            *halves[0].combine(halves[1])
        }
    );
}
