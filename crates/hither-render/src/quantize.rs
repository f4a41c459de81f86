//! Quantising the numbers in a cache key.
//!
//! The relative transform of two objects picks up rounding noise whenever both move, or the camera
//! does. Quantising removes the noise, so a cached result can be found again. The result is
//! computed from the quantised numbers, so it is the same whether it was cached or not.

/// Finer than a vertex, and far coarser than the noise.
const BITS: i32 = 30;

/// Moves each threshold off the powers of two and the halves, where round numbers lie.
const ODD: f64 = 0.381_966;

/// Rounds to [`BITS`] of the greatest of the numbers and `least`.
pub(crate) fn quantize(numbers: &mut [f64], least: f64) {
    let greatest = numbers.iter().fold(least, |greatest, it| greatest.max(it.abs()));
    let step = libm::ldexp(1.0, libm::frexp(greatest * (1.0 + ODD)).1 - BITS);
    // Adding zero turns -0.0 into 0.0.
    numbers.iter_mut().for_each(|number| *number = (*number / step + ODD).floor() * step + 0.0);
}
