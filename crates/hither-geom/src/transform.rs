//! A node's local transform, and the classical ways to make one.

use glam::{DAffine3, DMat3, DQuat, DVec3};

use crate::frame::{PARALLEL_SINE, axes, cofactor};
use crate::{InvalidValue, Plane};

/// Scale, then rotate, then translate.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate), serde(default))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias = "translation rotation scale")]
pub struct Trs {
    /// Applied last.
    pub translation: DVec3,
    /// A unit quaternion.
    pub rotation: DQuat,
    /// Applied first. A factor may be zero or negative.
    pub scale: DVec3,
}

impl Trs {
    /// Changes nothing.
    pub const IDENTITY: Self =
        Self { translation: DVec3::ZERO, rotation: DQuat::IDENTITY, scale: DVec3::ONE };

    /// As [`Transform::validate`], but with its own names for the fields.
    #[cfg(feature = "serde")]
    fn validate(&self) -> Result<(), InvalidValue> {
        InvalidValue::point("translation", self.translation)?;
        InvalidValue::require(self.rotation.is_normalized(), "rotation", "must be of unit length")?;
        InvalidValue::point("scale", self.scale)
    }
}

impl Default for Trs {
    fn default() -> Self {
        Self::IDENTITY
    }
}

/// The six shear factors. The default shears nothing.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate), serde(default))]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shear {
    /// Adds this many times y to x.
    pub xy: f64,
    /// Adds this many times z to x.
    pub xz: f64,
    /// Adds this many times x to y.
    pub yx: f64,
    /// Adds this many times z to y.
    pub yz: f64,
    /// Adds this many times x to z.
    pub zx: f64,
    /// Adds this many times y to z.
    pub zy: f64,
}

#[cfg(feature = "serde")]
impl Shear {
    fn validate(&self) -> Result<(), InvalidValue> {
        let Self { xy, xz, yx, yz, zx, zy } = *self;
        [xy, xz, yx, yz, zx, zy].into_iter().try_for_each(|it| InvalidValue::finite("shear", it))
    }
}

/// An affine map in parts: scale, then shear, then rotate, then translate.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Decomposition {
    /// Everything but the shear. A mirror shows as a negative scale on x.
    pub trs: Trs,
    /// Only `xy`, `xz` and `yz` can be other than zero.
    pub shear: Shear,
}

/// The map from a node's frame to its parent's.
///
/// Making one checks nothing: a scene [validates](Self::validate) each that it is given.
/// Collecting transforms applies them in order, first to last:
///
/// ```
/// # use {glam::DVec3, hither_geom::Transform};
/// let steps = [Transform::translation([1.0, 0.0, 0.0]), Transform::scaling([2.0; 3])];
/// let both: Transform = steps.into_iter().collect();
/// assert_eq!(both.matrix().transform_point3(DVec3::ZERO), DVec3::new(2.0, 0.0, 0.0));
/// ```
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias = "model matrix")]
pub enum Transform {
    /// Kept in parts, which can be edited and animated one by one.
    Trs(Trs),
    /// Any affine map, shear included.
    Affine(DAffine3),
}

impl Transform {
    /// Changes nothing.
    pub const IDENTITY: Self = Self::Trs(Trs::IDENTITY);

    /// Moves by `offset`.
    pub fn translation(offset: impl Into<DVec3>) -> Self {
        Self::Trs(Trs { translation: offset.into(), ..Trs::IDENTITY })
    }

    /// Turns about the origin, by a unit quaternion.
    pub fn rotation(rotation: DQuat) -> Self {
        Self::Trs(Trs { rotation, ..Trs::IDENTITY })
    }

    /// Scales along the axes, about the origin.
    pub fn scaling(factors: impl Into<DVec3>) -> Self {
        Self::Trs(Trs { scale: factors.into(), ..Trs::IDENTITY })
    }

    /// Mirrors in a plane.
    pub fn reflection(plane: Plane) -> Self {
        let n = plane.normal();
        let onto_normal = DMat3::from_cols(n * n.x, n * n.y, n * n.z);
        let linear = DMat3::IDENTITY - onto_normal * 2.0;
        Self::Affine(DAffine3::from_mat3_translation(linear, n * (2.0 * plane.offset())))
    }

    /// Shears by all six factors at once.
    pub fn shear(factors: Shear) -> Self {
        let Shear { xy, xz, yx, yz, zx, zy } = factors;
        let columns = [[1.0, yx, zx], [xy, 1.0, zy], [xz, yz, 1.0]];
        Self::Affine(DAffine3::from_mat3(DMat3::from_cols_array_2d(&columns)))
    }

    /// The rigid frame at `origin` whose +Z passes through `on_z`, and whose YZ plane holds
    /// `in_yz` on the side of +Y. The three points must not lie on one line.
    pub fn frame(
        origin: impl Into<DVec3>,
        on_z: impl Into<DVec3>,
        in_yz: impl Into<DVec3>,
    ) -> Result<Self, InvalidValue> {
        let (origin, on_z, in_yz) = (origin.into(), on_z.into(), in_yz.into());
        InvalidValue::point("origin", origin)?;
        let z = InvalidValue::direction("on_z", on_z - origin)
            .map_err(|_| InvalidValue::new("on_z", "must be a point apart from `origin`"))?;
        let axes = axes(z, in_yz - origin).ok_or_else(|| {
            InvalidValue::new("in_yz", "must be a point off the line through `origin` and `on_z`")
        })?;
        Ok(Self::Trs(Trs {
            translation: origin,
            rotation: DQuat::from_mat3(&axes),
            ..Trs::IDENTITY
        }))
    }

    /// The same map, acting about `pivot` in place of the origin.
    #[must_use]
    pub fn about(self, pivot: impl Into<DVec3>) -> Self {
        let pivot = pivot.into();
        let shift = pivot - self.matrix().transform_vector3(pivot);
        match self {
            Self::Trs(trs) => Self::Trs(Trs { translation: trs.translation + shift, ..trs }),
            Self::Affine(matrix) => Self::Affine(DAffine3::from_translation(shift) * matrix),
        }
    }

    /// This transform, followed by `next`. The result is a matrix, which is not kept in parts.
    #[must_use]
    pub fn then(self, next: Self) -> Self {
        Self::Affine(next.matrix() * self.matrix())
    }

    /// The transform as a matrix.
    #[inline]
    pub fn matrix(&self) -> DAffine3 {
        match *self {
            Self::Trs(Trs { translation, rotation, scale }) => {
                DAffine3::from_scale_rotation_translation(scale, rotation, translation)
            }
            Self::Affine(matrix) => matrix,
        }
    }

    /// The unit normal of the image of a surface whose normal was `normal`, on the same side of
    /// it. Zero if the surface collapses.
    pub fn transform_normal(&self, normal: DVec3) -> DVec3 {
        let linear = self.matrix().matrix3;
        let image = (cofactor(&linear) * normal).normalize_or_zero();
        if linear.determinant() < 0.0 { -image } else { image }
    }

    /// Splits the transform into parts. They multiply back to it, even if it is singular: an axis
    /// that it lays along the others gets a scale as small as rounding, and a shear to match.
    pub fn decompose(&self) -> Decomposition {
        match *self {
            Self::Trs(trs) => Decomposition { trs, shear: Shear::default() },
            Self::Affine(matrix) => decompose(&matrix),
        }
    }

    /// Refuses NaN, infinity, and a rotation that is not a unit quaternion.
    #[inline(always)]
    pub fn validate(&self) -> Result<(), InvalidValue> {
        let is_valid = match self {
            Self::Trs(Trs { translation, rotation, scale }) => {
                translation.is_finite() & scale.is_finite() & rotation.is_normalized()
            }
            Self::Affine(matrix) => matrix.is_finite(),
        };
        if is_valid { Ok(()) } else { self.name_fault() }
    }

    /// A separate function, so that a loop over many transforms does not prepare a message for each.
    #[cold]
    fn name_fault(self) -> Result<(), InvalidValue> {
        match self {
            Self::Trs(trs) => {
                InvalidValue::point("translate", trs.translation)?;
                InvalidValue::point("scale", trs.scale)?;
                let unit = trs.rotation.is_normalized();
                InvalidValue::require(unit, "rotate", "must be a finite rotation of unit length")
            }
            Self::Affine(matrix) => {
                InvalidValue::require(matrix.is_finite(), "transform", "must be finite")
            }
        }
    }
}

/// Turns by `roll` about X, then `pitch` about Y, then `yaw` about Z: radians, about fixed axes.
#[doc(alias("Euler angles", "RPY"))]
pub fn roll_pitch_yaw(roll: f64, pitch: f64, yaw: f64) -> DQuat {
    DQuat::from_rotation_z(yaw) * DQuat::from_rotation_y(pitch) * DQuat::from_rotation_x(roll)
}

/// QR decomposition by Gram-Schmidt: the matrix is a rotation times an upper triangular matrix.
fn decompose(matrix: &DAffine3) -> Decomposition {
    let DMat3 { x_axis, y_axis, z_axis } = matrix.matrix3;
    let handedness = if matrix.matrix3.determinant() < 0.0 { -1.0 } else { 1.0 };
    let x = (x_axis * handedness)
        .try_normalize()
        .or_else(|| y_axis.cross(z_axis).try_normalize())
        .or_else(|| Some((y_axis + z_axis).try_normalize()?.any_orthonormal_vector()))
        .unwrap_or(DVec3::X);
    let across_x = |axis: DVec3| {
        let across = x.cross(axis).cross(x);
        (across.length() > PARALLEL_SINE * axis.length()).then(|| across.normalize())
    };
    let y = across_x(y_axis)
        .or_else(|| Some(across_x(z_axis)?.cross(x)))
        .unwrap_or_else(|| x.any_orthonormal_vector());
    let z = x.cross(y);

    // No shear could bring back an axis that was scaled to nothing.
    let factor = |unit: DVec3, axis: DVec3| {
        let (along, least) = (unit.dot(axis), axis.length() * f64::EPSILON);
        if along.abs() < least { least } else { along }
    };
    let scale = DVec3::new(x.dot(x_axis), factor(y, y_axis), factor(z, z_axis));
    let per = |amount: f64, factor: f64| if factor == 0.0 { 0.0 } else { amount / factor };
    let shear = Shear {
        xy: per(x.dot(y_axis), scale.y),
        xz: per(x.dot(z_axis), scale.z),
        yz: per(y.dot(z_axis), scale.z),
        ..Shear::default()
    };
    let rotation = DQuat::from_mat3(&DMat3::from_cols(x, y, z)).normalize();
    Decomposition { trs: Trs { translation: matrix.translation, rotation, scale }, shear }
}

impl Default for Transform {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl From<Trs> for Transform {
    #[inline]
    fn from(trs: Trs) -> Self {
        Self::Trs(trs)
    }
}

impl From<DAffine3> for Transform {
    fn from(matrix: DAffine3) -> Self {
        Self::Affine(matrix)
    }
}

impl From<Decomposition> for Transform {
    fn from(Decomposition { trs, shear }: Decomposition) -> Self {
        if shear == Shear::default() {
            return Self::Trs(trs);
        }
        let rigid = Self::Trs(Trs { scale: DVec3::ONE, ..trs });
        Self::scaling(trs.scale).then(Self::shear(shear)).then(rigid)
    }
}

impl FromIterator<Self> for Transform {
    fn from_iter<I: IntoIterator<Item = Self>>(steps: I) -> Self {
        steps.into_iter().reduce(Self::then).unwrap_or_default()
    }
}
