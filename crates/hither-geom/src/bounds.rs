//! Axis-aligned boxes.

use glam::{BVec3, DAffine3, DVec3};

/// An axis-aligned box, closed on every side. It is empty when `min` exceeds `max`.
///
/// ```
/// # use {glam::DVec3, hither_geom::Bounds};
/// let bounds: Bounds = [DVec3::X, DVec3::NEG_Y, DVec3::Z].into_iter().collect();
/// assert_eq!(bounds, Bounds::new([0.0, -1.0, 0.0], [1.0, 0.0, 1.0]));
/// assert_eq!(bounds.union(&Bounds::EMPTY), bounds);
/// ```
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias("AABB", "bounding box"))]
pub struct Bounds {
    /// The corner with the least coordinates.
    #[cfg_attr(feature = "serde", serde(with = "crate::serde_support::unbounded"))]
    pub min: DVec3,
    /// The corner with the greatest coordinates.
    #[cfg_attr(feature = "serde", serde(with = "crate::serde_support::unbounded"))]
    pub max: DVec3,
}

impl Bounds {
    /// The box that holds nothing, and changes nothing in a union.
    pub const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };

    /// The box that holds everything. It stands in for a box whose arithmetic overflowed.
    pub const EVERYTHING: Self = Self { min: DVec3::NEG_INFINITY, max: DVec3::INFINITY };

    /// The box between its least and its greatest corner. To bound any points, collect them.
    #[inline]
    pub fn new(min: impl Into<DVec3>, max: impl Into<DVec3>) -> Self {
        Self { min: min.into(), max: max.into() }
    }

    /// Whether the box holds no point.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.min.cmpgt(self.max).any()
    }

    /// The middle of a box that is not empty.
    #[inline]
    pub fn center(&self) -> DVec3 {
        (self.min + self.max) * 0.5
    }

    /// The lengths of the sides of a box that is not empty.
    #[inline]
    pub fn size(&self) -> DVec3 {
        self.max - self.min
    }

    /// The corners of a box that is not empty.
    pub fn corners(&self) -> [DVec3; 8] {
        let is_high = |bits: usize| BVec3::new(bits & 1 > 0, bits & 2 > 0, bits & 4 > 0);
        std::array::from_fn(|bits| DVec3::select(is_high(bits), self.max, self.min))
    }

    /// Whether the two have a point in common.
    #[inline]
    #[doc(alias("intersects", "overlaps"))]
    pub fn meets(&self, other: &Self) -> bool {
        (self.min.cmple(other.max) & other.min.cmple(self.max)).all()
    }

    /// The smallest box that holds both.
    #[inline]
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The smallest box that holds this one and `point`.
    #[inline]
    #[must_use]
    pub fn including(&self, point: DVec3) -> Self {
        self.union(&Self { min: point, max: point })
    }

    /// The smallest box that holds the image of this one, or [`Bounds::EVERYTHING`] if that is not
    /// finite.
    #[inline]
    #[must_use]
    pub fn transformed(&self, transform: &DAffine3) -> Self {
        if self.is_empty() {
            return Self::EMPTY;
        }
        // Arvo's method, in the form with a centre and half extents.
        let center = transform.transform_point3(self.center());
        let half = transform.matrix3.abs() * (self.size() * 0.5);
        let image = Self { min: center - half, max: center + half };
        if image.size().is_finite() { image } else { Self::EVERYTHING }
    }

    /// The greatest value of `direction · p` over the points `p` of a box that is not empty.
    #[inline]
    #[doc(alias = "support function")]
    pub fn reach(&self, direction: DVec3) -> f64 {
        direction.dot(DVec3::select(direction.cmpge(DVec3::ZERO), self.max, self.min))
    }
}

impl Default for Bounds {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl FromIterator<DVec3> for Bounds {
    fn from_iter<I: IntoIterator<Item = DVec3>>(points: I) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.including(point))
    }
}
