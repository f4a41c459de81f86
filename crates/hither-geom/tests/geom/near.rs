//! Equality but for rounding.

use std::fmt::Debug;

use glam::{DAffine3, DVec2, DVec3, DVec4};

/// The error allowed, as a fraction of the expected value or of 1, whichever is greater.
const TOLERANCE: f64 = 1e-9;

pub(crate) trait Coordinates: Copy + Debug {
    fn coordinates(self) -> Vec<f64>;
}

macro_rules! coordinates {
    ($($type:ty => $array:expr),*) => {$(
        impl Coordinates for $type {
            fn coordinates(self) -> Vec<f64> {
                $array(&self).to_vec()
            }
        }
    )*};
}
coordinates!(
    f64 => std::array::from_ref,
    DVec2 => DVec2::to_array,
    DVec3 => DVec3::to_array,
    DVec4 => DVec4::to_array,
    DAffine3 => DAffine3::to_cols_array
);

#[track_caller]
pub(crate) fn assert_near<T: Coordinates>(found: T, expected: T) {
    let size = expected.coordinates().iter().fold(1.0, |size, c| c.abs().max(size));
    let mut pairs = found.coordinates().into_iter().zip(expected.coordinates());
    assert!(
        pairs.all(|(a, b)| (a - b).abs() <= TOLERANCE * size),
        "found {found:?}, expected {expected:?}"
    );
}
