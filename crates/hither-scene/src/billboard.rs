//! Billboards: nodes that turn to face the camera.

use glam::{DAffine3, DMat3, DVec3};
use hither_geom::{InvalidValue, Projector};

/// The sine of the angle below which two directions are too nearly one to span a plane.
const LEAST_SINE: f64 = 1e-9;

/// What a billboard turns to.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Turning {
    /// It lies parallel to the picture, upright in it. Labels do this.
    Screen,
    /// It faces the eye, as upright in the picture as it can be.
    Eye,
    /// It faces the eye as well as it can by turning about its `up`. Trees do this.
    Axis,
}

/// Turns a node, with all under it, about its origin and afresh for each camera.
///
/// The turn is rigid in the world, so a scale above or on the node never shears it. Only a walk
/// with an [`Observer`](crate::Observer) sees it: every other query has the node unturned.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("sprite", "impostor"))]
pub struct Billboard {
    /// What it turns to.
    pub turning: Turning,
    /// The direction of its own that faces the viewer.
    #[cfg_attr(feature = "serde", serde(default = "hither_geom::serde_support::plus_z"))]
    pub front: DVec3,
    /// The direction of its own that is its top.
    #[cfg_attr(feature = "serde", serde(default = "hither_geom::serde_support::plus_y"))]
    pub up: DVec3,
}

impl Billboard {
    /// One whose front is +Z and whose top is +Y, as with flat shapes and text.
    pub fn new(turning: Turning) -> Self {
        Self { turning, front: DVec3::Z, up: DVec3::Y }
    }

    /// Sets the front and the top.
    #[must_use]
    pub fn with_axes(self, front: impl Into<DVec3>, up: impl Into<DVec3>) -> Self {
        Self { front: front.into(), up: up.into(), ..self }
    }

    /// Refuses any field whose value makes no sense, and names it.
    pub fn validate(&self) -> Result<(), InvalidValue> {
        InvalidValue::direction("front", self.front)?;
        InvalidValue::direction("up", self.up)?;
        let spans = across(self.up, self.front).is_some();
        InvalidValue::require(spans, "up", "must not lie along `front`")
    }

    /// Its right, top and front in the world, unturned. `None` if its face has no area.
    fn axes(&self, world_from_local: &DMat3) -> Option<DMat3> {
        let up = (*world_from_local * self.up).try_normalize()?;
        // By way of the face, which keeps a normal when the node is sheared or has no thickness.
        let normal = across(*world_from_local * across(self.up, self.front)?, up)?;
        let is_mirrored = normal.dot(*world_from_local * self.front) < 0.0;
        let front = if is_mirrored { -normal } else { normal };
        Some(DMat3::from_cols(up.cross(front), up, front))
    }

    /// The motion of the world that turns it. `None` if no way is better than another.
    pub(crate) fn turn(&self, world_from_local: &DAffine3, view: &Projector) -> Option<DAffine3> {
        let (eye, origin) = (view.volume().world_from_eye, world_from_local.translation);
        let unturned = self.axes(&world_from_local.matrix3)?;
        let viewer = view.viewer();
        let to_viewer = eye.matrix3 * viewer.truncate() + (eye.translation - origin) * viewer.w;
        let turned = match self.turning {
            Turning::Screen => eye.matrix3,
            Turning::Eye => {
                let (right, front) = (across(eye.y_axis, to_viewer)?, to_viewer.normalize());
                DMat3::from_cols(right, front.cross(right), front)
            }
            Turning::Axis => {
                let (right, up) = (across(unturned.y_axis, to_viewer)?, unturned.y_axis);
                DMat3::from_cols(right, up, right.cross(up))
            }
        };
        let rotation = turned * unturned.transpose();
        Some(DAffine3::from_mat3_translation(rotation, origin - rotation * origin))
    }

    /// All the rotations that it can take, for conservative bounds.
    pub(crate) fn swing(&self, world_from_local: &DAffine3) -> RotationSweep {
        let axes = self.axes(&world_from_local.matrix3).filter(|_| self.turning == Turning::Axis);
        RotationSweep {
            center: world_from_local.translation,
            axis: axes.map_or(DVec3::ZERO, |it| it.y_axis),
        }
    }
}

impl From<Turning> for Billboard {
    fn from(turning: Turning) -> Self {
        Self::new(turning)
    }
}

/// The unit vector along `a × b`, if they span a plane.
fn across(a: DVec3, b: DVec3) -> Option<DVec3> {
    let product = a.try_normalize()?.cross(b.try_normalize()?);
    (product.length() > LEAST_SINE).then(|| product.normalize())
}

/// Every rotation about a point, or about a line through it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RotationSweep {
    center: DVec3,
    /// Of unit length, or zero if there is no line.
    axis: DVec3,
}

impl RotationSweep {
    /// The greatest `direction · p` over the places `p` that `point` can be swung to.
    pub(crate) fn reach(&self, point: DVec3, direction: DVec3) -> f64 {
        let (arm, axis) = (point - self.center, self.axis);
        let off_axis = |vector: DVec3| (vector - axis * vector.dot(axis)).length();
        direction.dot(self.center + axis * arm.dot(axis)) + off_axis(direction) * off_axis(arm)
    }
}
