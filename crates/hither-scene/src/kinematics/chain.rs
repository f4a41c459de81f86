//! A chain of joints: where its tip is, and how each joint moves that.

use glam::{DAffine3, DQuat, DVec3};
use hither_geom::Transform;
use smallvec::SmallVec;

use crate::{Joint, JointKind, JointValue};

/// A list with room for any usual limb, so that solving one in each frame allocates nothing.
pub(crate) type PerJoint<T> = SmallVec<[T; 16]>;

/// A joint that may be moved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Variable {
    pub joint: Joint,
    /// Where it is before the chain is solved.
    pub start: JointValue,
}

/// One motion of a chain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Link {
    /// From the frame in which it acts to the moved frame of the link above, or to the world.
    pub mount: DAffine3,
    pub joint: Joint,
    /// What drives it. Its amount is `ratio` times that variable's, plus `offset`.
    pub variable: usize,
    pub ratio: f64,
    pub offset: f64,
}

impl Link {
    fn motion(&self, values: &[JointValue]) -> DAffine3 {
        let value = match values[self.variable] {
            JointValue::Amount(amount) => (amount * self.ratio + self.offset).into(),
            rotation => rotation,
        };
        Transform::from(self.joint.motion(value)).matrix()
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Chain {
    /// From the top down.
    pub links: PerJoint<Link>,
    pub variables: PerJoint<Variable>,
    /// From the tip's frame to the moved frame of the last link.
    pub tip: DAffine3,
}

/// A linear and an angular velocity, in the world.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Twist {
    pub linear: DVec3,
    pub angular: DVec3,
}

impl Chain {
    /// Forward kinematics: from the tip's frame to the world.
    pub(super) fn tip_at(&self, values: &[JointValue]) -> DAffine3 {
        self.links.iter().rfold(self.tip, |tip, link| link.mount * link.motion(values) * tip)
    }

    /// Where each link acts, in the world.
    pub(super) fn origins(&self, values: &[JointValue]) -> PerJoint<DVec3> {
        let mut above = DAffine3::IDENTITY;
        let origin = |link: &Link| {
            let frame = above * link.mount;
            above = frame * link.motion(values);
            frame.translation
        };
        self.links.iter().map(origin).collect()
    }

    /// The geometric Jacobian: the tip's velocity for each variable.
    /// A hinge or slide has one column, and a
    /// ball three, for turns about the axes of its mount.
    pub(super) fn jacobian(&self, values: &[JointValue], jacobian: &mut PerJoint<[Twist; 3]>) {
        jacobian.clear();
        jacobian.resize(self.variables.len(), Default::default());
        let (mut above, tip) = (DAffine3::IDENTITY, self.tip_at(values).translation);
        for link in &self.links {
            let frame = above * link.mount;
            // Turning is circular in the joint's own frame, which a scale above may stretch.
            let arm = frame.matrix3.inverse() * (tip - frame.translation);
            let handedness = frame.matrix3.determinant().signum();
            let about = |axis: DVec3| Twist {
                linear: frame.matrix3 * axis.cross(arm),
                angular: (frame.matrix3 * axis).normalize_or_zero() * handedness,
            };
            let (axis, none) = (link.joint.axis.normalize(), Twist::default());
            let own = match link.joint.kind {
                JointKind::Hinge => [about(axis), none, none],
                JointKind::Slide => [Twist { linear: frame.matrix3 * axis, ..none }, none, none],
                JointKind::Ball => DVec3::AXES.map(about),
            };
            for (sum, twist) in jacobian[link.variable].iter_mut().zip(own) {
                sum.linear += twist.linear * link.ratio;
                sum.angular += twist.angular * link.ratio;
            }
            above = frame * link.motion(values);
        }
    }

    /// The lengths in the world from joint to joint and on to the tip, added up.
    pub(super) fn length(&self, values: &[JointValue]) -> f64 {
        let (mut frame, mut length) = (DAffine3::IDENTITY, 0.0);
        let mut mounts = self.links.iter().map(|link| link.mount).chain([self.tip]).skip(1);
        for (link, next) in self.links.iter().zip(&mut mounts) {
            frame = frame * link.mount * link.motion(values);
            length += frame.transform_vector3(next.translation).length();
        }
        length
    }
}

/// An amount moves by the step's x, and a rotation turns by all of it.
pub(super) fn stepped(value: JointValue, step: DVec3) -> JointValue {
    match value {
        JointValue::Amount(amount) => (amount + step.x).into(),
        JointValue::Rotation(it) => (DQuat::from_scaled_axis(step) * it).normalize().into(),
    }
}
