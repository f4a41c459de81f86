//! One degree of freedom between a node and its parent.

use glam::{DQuat, DVec3};
use hither_geom::{InvalidValue, Transform, Trs};

/// How a joint moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum JointKind {
    /// Turns about its axis. Its value is in radians.
    Hinge,
    /// Moves along its axis. Its value is a length.
    Slide,
}

/// A motion that one number sets. It acts in the node's own axes, between its scale and its
/// rotation, so a stretched part turns without changing shape. A transform that is a matrix has no
/// scale of its own, and the motion comes before all of it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Joint {
    /// How it moves.
    pub kind: JointKind,
    /// Any length but zero.
    pub axis: DVec3,
    /// How far it has moved when no animation says otherwise.
    pub value: f64,
}

impl Joint {
    /// A joint that turns about `axis`.
    pub fn hinge(axis: impl Into<DVec3>) -> Self {
        Self { kind: JointKind::Hinge, axis: axis.into(), value: 0.0 }
    }

    /// A joint that moves along `axis`.
    pub fn slide(axis: impl Into<DVec3>) -> Self {
        Self { kind: JointKind::Slide, axis: axis.into(), value: 0.0 }
    }

    /// The same joint, moved to `value`.
    #[must_use]
    pub fn at(self, value: f64) -> Self {
        Self { value, ..self }
    }

    pub(crate) fn validate(&self) -> Result<(), InvalidValue> {
        InvalidValue::direction("axis", self.axis)?;
        InvalidValue::finite("value", self.value)
    }

    /// `base` with the joint's motion in it.
    pub(crate) fn apply(&self, base: Transform) -> Transform {
        let along = self.axis.normalize() * self.value;
        let motion = match self.kind {
            JointKind::Hinge => Trs { rotation: DQuat::from_scaled_axis(along), ..Trs::IDENTITY },
            JointKind::Slide => Trs { translation: along, ..Trs::IDENTITY },
        };
        match base {
            Transform::Trs(Trs { translation, rotation, scale }) => Transform::Trs(Trs {
                translation: translation + rotation * motion.translation,
                rotation: rotation * motion.rotation,
                scale,
            }),
            Transform::Affine(_) => Transform::Trs(motion).then(base),
        }
    }
}
