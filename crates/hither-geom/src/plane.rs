//! Oriented planes.

use glam::{DAffine3, DVec3};

use crate::InvalidValue;
use crate::frame::cofactor;

/// The points `p` with `normal · p = offset`, where the normal has unit length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    normal: DVec3,
    offset: f64,
}

impl Plane {
    /// The plane `normal · p = offset`. The normal may have any length but zero.
    pub fn new(normal: impl Into<DVec3>, offset: f64) -> Result<Self, InvalidValue> {
        let normal = normal.into();
        InvalidValue::finite("offset", offset)?;
        let unit = InvalidValue::direction("normal", normal)?;
        Ok(Self { normal: unit, offset: offset / normal.length() })
    }

    /// The plane through `point` that faces along `normal`.
    pub fn through(
        point: impl Into<DVec3>,
        normal: impl Into<DVec3>,
    ) -> Result<Self, InvalidValue> {
        let (point, normal) = (point.into(), normal.into());
        InvalidValue::point("point", point)?;
        let normal = InvalidValue::direction("normal", normal)?;
        Ok(Self { normal, offset: normal.dot(point) })
    }

    /// The unit normal.
    pub fn normal(&self) -> DVec3 {
        self.normal
    }

    /// The plane's distance from the origin, along its normal.
    pub fn offset(&self) -> f64 {
        self.offset
    }

    /// The distance to `point`: positive on the side that the normal points to.
    pub fn distance(&self, point: DVec3) -> f64 {
        self.normal.dot(point) - self.offset
    }

    /// The image of the plane. Points keep their side of it, also under a mirror.
    /// `None` if the transform collapses the plane to a line or a point.
    pub fn transformed(&self, transform: &DAffine3) -> Option<Self> {
        let linear = transform.matrix3;
        let handedness = if linear.determinant() < 0.0 { -1.0 } else { 1.0 };
        let point = transform.transform_point3(self.normal * self.offset);
        Self::through(point, cofactor(&linear) * self.normal * handedness).ok()
    }
}
