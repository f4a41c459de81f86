//! The one error for a parameter that makes no sense.

use std::fmt::Display;

use glam::DVec3;

/// A field of a camera, shape, light or transform holds a value that it cannot have.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{field}` {problem}")]
#[non_exhaustive]
pub struct InvalidValue {
    /// The field, spelt as in a scene file.
    pub field: &'static str,
    /// What is wrong with it, as the rest of a sentence that starts with the field's name.
    pub problem: String,
}

impl InvalidValue {
    /// An error that reads "`field` problem".
    #[cold]
    pub fn new(field: &'static str, problem: impl Display) -> Self {
        Self { field, problem: problem.to_string() }
    }

    /// Fails with "`field` problem" unless `holds`.
    #[doc(hidden)]
    #[inline]
    pub fn require(holds: bool, field: &'static str, problem: impl Display) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(Self::new(field, problem)) }
    }

    /// Refuses NaN and the infinities.
    #[doc(hidden)]
    pub fn finite(field: &'static str, value: f64) -> Result<(), Self> {
        Self::require(value.is_finite(), field, format_args!("must be finite, but is {value}"))
    }

    /// Refuses anything but a finite number above zero.
    #[doc(hidden)]
    pub fn positive(field: &'static str, value: f64) -> Result<(), Self> {
        Self::finite(field, value)?;
        Self::require(value > 0.0, field, format_args!("must be above 0, but is {value}"))
    }

    /// Refuses anything but zero or a finite number above it.
    #[doc(hidden)]
    pub fn non_negative(field: &'static str, value: f64) -> Result<(), Self> {
        Self::finite(field, value)?;
        Self::require(value >= 0.0, field, format_args!("must not be negative, but is {value}"))
    }

    /// Refuses anything outside 0 to 1.
    #[doc(hidden)]
    pub fn fraction(field: &'static str, value: f32) -> Result<(), Self> {
        let holds = (0.0..=1.0).contains(&value);
        Self::require(holds, field, format_args!("must be from 0 to 1, but is {value}"))
    }

    /// Refuses a point with a NaN or infinite coordinate.
    #[doc(hidden)]
    #[inline]
    pub fn point(field: &'static str, value: DVec3) -> Result<(), Self> {
        Self::require(value.is_finite(), field, format_args!("must be finite, but is {value}"))
    }

    /// Returns `value` at unit length, or refuses it if it points nowhere.
    #[doc(hidden)]
    pub fn direction(field: &'static str, value: DVec3) -> Result<DVec3, Self> {
        Self::point(field, value)?;
        Self::require(value != DVec3::ZERO, field, "must not be zero")?;
        let problem = "is too long or too short to give a direction";
        // A subnormal square has too few digits to bring the length to 1.
        Self::require(value.length_squared().is_normal(), field, problem)?;
        Ok(value.normalize())
    }
}
