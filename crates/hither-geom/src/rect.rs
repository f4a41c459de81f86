//! Axis-aligned rectangles.

use glam::DVec2;

use crate::InvalidValue;

/// An axis-aligned rectangle. It is not checked: what needs one with some area says so.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    /// The corner with the least coordinates.
    pub min: DVec2,
    /// The corner with the greatest coordinates.
    pub max: DVec2,
}

impl Rect {
    /// The square from (0, 0) to (1, 1).
    pub const UNIT: Self = Self { min: DVec2::ZERO, max: DVec2::ONE };

    /// The rectangle between its least and its greatest corner.
    pub fn new(min: impl Into<DVec2>, max: impl Into<DVec2>) -> Self {
        Self { min: min.into(), max: max.into() }
    }

    /// The rectangle of the given size about a point.
    pub fn centered(center: impl Into<DVec2>, size: impl Into<DVec2>) -> Self {
        let (center, half) = (center.into(), size.into() * 0.5);
        Self { min: center - half, max: center + half }
    }

    /// The middle.
    pub fn center(&self) -> DVec2 {
        (self.min + self.max) * 0.5
    }

    /// The width and height.
    pub fn size(&self) -> DVec2 {
        self.max - self.min
    }

    /// Width over height.
    pub fn aspect(&self) -> f64 {
        self.size().x / self.size().y
    }

    /// Refuses a rectangle with no area, naming it `field`.
    #[doc(hidden)]
    pub fn validate(&self, field: &'static str) -> Result<(), InvalidValue> {
        let Self { min, max } = self;
        InvalidValue::require(
            self.size().is_finite() && min.cmplt(*max).all(),
            field,
            format_args!("is empty: its min {min} must be below its max {max} on both axes"),
        )
    }
}
