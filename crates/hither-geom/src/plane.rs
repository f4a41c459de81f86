//! Oriented planes.

use glam::{DAffine3, DVec3, Vec4};

use crate::InvalidValue;
use crate::frame::cofactor;

const TOO_FAR: &str = "puts the plane too far from the origin";

/// The points `p` with `normal · p = offset`, where the normal has unit length. Both are finite.
///
/// ```
/// # use {glam::DVec3, hither_geom::{InvalidValue, Plane}};
/// let floor = Plane::through([0.0, -1.0, 0.0], DVec3::Y)?;
/// assert_eq!(floor.distance(DVec3::ZERO), 1.0);
/// # Ok::<(), InvalidValue>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Plane {
    normal: DVec3,
    offset: f64,
}

impl Plane {
    /// The plane `normal · p = offset`. The normal need not have unit length.
    ///
    /// Fails if it is zero, or if anything is not finite.
    pub fn new(normal: impl Into<DVec3>, offset: f64) -> Result<Self, InvalidValue> {
        let normal = normal.into();
        InvalidValue::finite("offset", offset)?;
        let unit = InvalidValue::direction("normal", normal)?;
        let offset = offset / normal.length();
        InvalidValue::require(offset.is_finite(), "offset", TOO_FAR)?;
        Ok(Self { normal: unit, offset })
    }

    /// The plane through `point` that faces along `normal`. It fails as [`Plane::new`] does.
    pub fn through(
        point: impl Into<DVec3>,
        normal: impl Into<DVec3>,
    ) -> Result<Self, InvalidValue> {
        let (point, normal) = (point.into(), normal.into());
        InvalidValue::point("point", point)?;
        let normal = InvalidValue::direction("normal", normal)?;
        let offset = normal.dot(point);
        InvalidValue::require(offset.is_finite(), "point", TOO_FAR)?;
        Ok(Self { normal, offset })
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

/// Reads `normal` and `offset` as [`Plane::new`] does.
#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Plane {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        /// How far from 1 rounding can leave the squared length of a normalised vector.
        const ROUNDING: f64 = 16.0 * f64::EPSILON;

        #[derive(serde::Deserialize)]
        #[serde(rename = "Plane", deny_unknown_fields)]
        struct Form {
            normal: DVec3,
            offset: f64,
        }

        let Form { normal, offset } = Form::deserialize(from)?;
        let plane = Self::new(normal, offset)
            .map_err(|cause| crate::serde_support::refusal::<D::Error>("Plane", &cause))?;
        // Normalising a second time could change the last bit.
        let is_unit = (normal.length_squared() - 1.0).abs() <= ROUNDING;
        Ok(if is_unit { Self { normal, offset } } else { plane })
    }
}

/// The dot product of a plane and a homogeneous point. glam's own adds in another order on each
/// kind of processor.
#[inline]
pub fn height_above(plane: Vec4, point: Vec4) -> f32 {
    let [x, y, z, w] = (plane * point).to_array();
    (x + z) + (y + w)
}
