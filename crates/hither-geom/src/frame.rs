//! Which way is up, and the frames and normals that follow from a transform.

use glam::{DAffine3, DMat3, DQuat, DVec3};

use crate::InvalidValue;

/// The sine of the angle below which two directions count as parallel: their cross product is
/// then mostly rounding error.
pub(crate) const PARALLEL_SINE: f64 = 1e-9;

/// The axis that points to the sky. It steers views and moves no geometry.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Up {
    /// +Y is up and the front faces +Z, as in glTF.
    #[default]
    Y,
    /// +Z is up and the front faces -Y, as in CAD and robotics.
    Z,
}

impl Up {
    /// The unit vector that points up.
    pub fn vector(self) -> DVec3 {
        self.front_view().y_axis
    }

    /// The axes of a camera that looks at the front: right, up, and towards the viewer.
    pub fn front_view(self) -> DMat3 {
        match self {
            Self::Y => DMat3::IDENTITY,
            Self::Z => DMat3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y),
        }
    }

    /// The rotation that turns the -Z of something at `eye` towards `target`, keeping it upright.
    /// Straight down gives the top view and straight up the bottom view.
    ///
    /// Fails if the two points are the same, or are not finite.
    pub fn look_at(
        self,
        eye: impl Into<DVec3>,
        target: impl Into<DVec3>,
    ) -> Result<DQuat, InvalidValue> {
        let (eye, target) = (eye.into(), target.into());
        InvalidValue::point("look_at", target)?;
        let back = InvalidValue::direction("look_at", eye - target).map_err(|_| {
            InvalidValue::new("look_at", format_args!("is the node's own position, {target}"))
        })?;
        Ok(DQuat::from_mat3(&self.upright(back)))
    }

    /// Upright axes whose Z is the unit vector `back`.
    pub(crate) fn upright(self, back: DVec3) -> DMat3 {
        axes(back, self.vector())
            .unwrap_or_else(|| DMat3::from_cols(DVec3::X, back.cross(DVec3::X), back))
    }
}

/// Right-handed unit axes with Z along the unit vector `z` and Y on the side of `towards_y`.
pub(crate) fn axes(z: DVec3, towards_y: DVec3) -> Option<DMat3> {
    let x = towards_y.try_normalize()?.cross(z);
    let x = (x.length() > PARALLEL_SINE).then(|| x.normalize())?;
    Some(DMat3::from_cols(x, z.cross(x), z))
}

/// The matrix that carries `a × b` to `Ma × Mb`: the inverse transpose times the determinant.
///
/// It is the right way to transform a normal. Unlike the inverse transpose it exists for a
/// flattening transform, and under a mirror it turns over together with the winding.
#[inline]
pub fn cofactor(m: &DMat3) -> DMat3 {
    DMat3::from_cols(m.y_axis.cross(m.z_axis), m.z_axis.cross(m.x_axis), m.x_axis.cross(m.y_axis))
}

/// The position and orientation in a transform, without its scale, shear or mirror: Z keeps its
/// direction and Y its side. `None` if either of those axes has collapsed.
pub fn rigid_part(transform: &DAffine3) -> Option<DAffine3> {
    let z = InvalidValue::direction("transform", transform.matrix3.z_axis).ok()?;
    let axes = axes(z, transform.matrix3.y_axis)?;
    let position = transform.translation;
    position.is_finite().then(|| DAffine3::from_mat3_translation(axes, position))
}

/// A lower and an upper bound on how much a map stretches any vector (its singular values), by
/// Gershgorin's circle theorem. They are equal for a similarity.
#[inline]
pub fn stretch_range(linear: &DMat3) -> [f64; 2] {
    let gram = linear.transpose() * *linear;
    let (diagonal, sums) = (gram.diagonal(), gram.abs() * DVec3::ONE);
    [(2.0 * diagonal - sums).min_element().max(0.0).sqrt(), sums.max_element().sqrt()]
}
