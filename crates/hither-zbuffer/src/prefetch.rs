//! Software prefetching, for accesses that the hardware cannot predict.
//!
//! It is only a hint: it changes no result, and does nothing where there is no safe way to give it.

use fearless_simd::prelude::*;

/// The bytes in a cache line.
pub(crate) const LINE: usize = 64;

/// Starts to bring a value into the cache.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn prefetch<S: Simd, T>(simd: S, value: &T) {
    let start = std::ptr::from_ref(value).addr();
    for line in 0..size_of::<T>().div_ceil(LINE) {
        prefetch_line(simd, start + line * LINE);
    }
}

/// The same for the line that holds an address.
#[cfg(target_arch = "x86_64")]
#[cfg_attr(optimized, inline(always))]
pub(crate) fn prefetch_line<S: Simd>(simd: S, address: usize) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};

    fearless_simd::kernel!(
        #[inline(always)]
        fn hint(simd: Sse4_2, address: usize) {
            _mm_prefetch::<_MM_HINT_T0>(std::ptr::without_provenance(address));
        }
    );
    if let Some(sse) = simd.level().as_sse4_2() {
        hint(sse, address);
    }
}

#[cfg(not(target_arch = "x86_64"))]
pub(crate) fn prefetch_line<S: Simd>(_: S, _: usize) {}
