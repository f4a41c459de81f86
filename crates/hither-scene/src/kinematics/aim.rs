//! Turning one direction onto another.

use glam::{DMat3, DQuat, DVec3};

use crate::{Joint, JointKind, JointValue};

/// The squared sine below which two directions are one: their cross product is mostly rounding.
const PARALLEL: f64 = 1e-18;

/// An aim, in the frame in which the turn is made.
pub(crate) struct LookAt {
    /// The unit direction that is to point at the target, before any turn.
    pub axis: DVec3,
    /// The direction that is to stay up, before any turn.
    pub up: DVec3,
    /// The unit direction of the target.
    pub target: DVec3,
}

impl LookAt {
    /// The free turn that aims, and leaves `up` nearest to where `present` has it.
    pub(crate) fn turn(&self, present: DQuat) -> DQuat {
        match (upright(self.axis, self.up), upright(self.target, present * self.up)) {
            (Some(from), Some(to)) => DQuat::from_mat3(&(to * from.transpose())).normalize(),
            _ => DQuat::from_rotation_arc(present * self.axis, self.target) * present,
        }
    }

    /// The value at which a hinge or ball aims best. `None` if every value is as good.
    pub(crate) fn joint_value(&self, joint: &Joint, present: JointValue) -> Option<JointValue> {
        if joint.kind == JointKind::Ball {
            return Some(joint.clamp(self.turn(joint.motion(present).rotation).into()));
        }
        let hinge = joint.axis.normalize();
        let [from, to] = [self.axis, self.target].map(|it| it.reject_from_normalized(hinge));
        let angle = libm::atan2(from.cross(to).dot(hinge), from.dot(to));
        let is_across = from.length_squared().min(to.length_squared()) > PARALLEL;
        is_across.then(|| joint.nearest_angle(angle).into())
    }
}

fn upright(forward: DVec3, up: DVec3) -> Option<DMat3> {
    let side = forward.cross(up.normalize_or_zero());
    let side = (side.length_squared() > PARALLEL).then(|| side.normalize())?;
    Some(DMat3::from_cols(forward, side, forward.cross(side)))
}
