//! Joints: a node's degrees of freedom relative to its parent.

use std::f64::consts::PI;

use glam::{DQuat, DVec3};
use hither_geom::{InvalidValue, Transform, Trs};

use crate::NodeId;

/// How a joint moves.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum JointKind {
    /// Turns about its axis. Its value is in radians.
    #[doc(alias = "revolute")]
    Hinge,
    /// Moves along its axis. Its value is a length.
    #[doc(alias = "prismatic")]
    Slide,
    /// Twists about its axis, and swings that axis within a cone. Its value is a rotation.
    #[doc(alias = "spherical")]
    Ball,
}

/// How far a joint has moved.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum JointValue {
    /// The angle of a hinge, or the travel of a slide. For a ball, it is a twist about its axis.
    Amount(f64),
    /// The rotation of a ball, as a unit quaternion.
    Rotation(DQuat),
}

impl JointValue {
    /// The amount; zero for a rotation.
    pub fn amount(self) -> f64 {
        match self {
            Self::Amount(amount) => amount,
            Self::Rotation(_) => 0.0,
        }
    }

    pub(crate) fn validate(&self) -> Result<(), InvalidValue> {
        match *self {
            Self::Amount(amount) => InvalidValue::finite("value", amount),
            Self::Rotation(rotation) => {
                InvalidValue::require(rotation.is_normalized(), "value", "must be of unit length")
            }
        }
    }
}

impl From<f64> for JointValue {
    fn from(amount: f64) -> Self {
        Self::Amount(amount)
    }
}

impl From<DQuat> for JointValue {
    fn from(rotation: DQuat) -> Self {
        Self::Rotation(rotation)
    }
}

/// How far a joint may move. The default is no limit.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate), serde(default))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct JointLimits {
    /// The least amount, or for a ball the least twist.
    #[cfg_attr(feature = "serde", serde(with = "hither_geom::serde_support::unbounded"))]
    pub min: f64,
    /// The greatest.
    #[cfg_attr(feature = "serde", serde(with = "hither_geom::serde_support::unbounded"))]
    pub max: f64,
    /// How far a ball may swing its axis, in radians from 0 to π.
    pub cone: f64,
}

impl JointLimits {
    fn validate(&self) -> Result<(), InvalidValue> {
        let Self { min, max, cone } = *self;
        let ordered = min <= max && min < f64::INFINITY && max > f64::NEG_INFINITY;
        InvalidValue::require(ordered, "limits", "must be the least value and then the greatest")?;
        InvalidValue::require((0.0..=PI).contains(&cone), "cone", "must be from 0 to 180 degrees")
    }
}

impl Default for JointLimits {
    fn default() -> Self {
        Self { min: f64::NEG_INFINITY, max: f64::INFINITY, cone: PI }
    }
}

/// Ties a hinge or slide to another, as gears and the fingers of a gripper are tied.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("mimic", "gear ratio"))]
pub struct Coupling {
    /// The node whose joint leads. Without a hinge or slide there, its amount counts as zero.
    pub leader: NodeId,
    /// Multiplies the leader's amount.
    #[cfg_attr(feature = "serde", serde(default = "hither_geom::serde_support::one"))]
    pub ratio: f64,
    /// Is then added.
    #[cfg_attr(feature = "serde", serde(default))]
    pub offset: f64,
}

impl Coupling {
    /// Gives `ratio` times the amount of the joint of `leader`, plus `offset`.
    pub fn new(leader: NodeId, ratio: f64, offset: f64) -> Self {
        Self { leader, ratio, offset }
    }

    fn validate(&self) -> Result<(), InvalidValue> {
        InvalidValue::finite("ratio", self.ratio)?;
        InvalidValue::finite("offset", self.offset)
    }
}

/// A motion that one value sets. It acts in the node's own axes, between its scale and its
/// rotation, so a stretched part turns without changing shape. A transform that is a matrix has no
/// scale of its own, and the motion comes before all of it.
///
/// ```
/// # use hither_scene::{Joint, Node, Scene};
/// # let mut scene = Scene::new();
/// let rail = Joint::slide([1.0, 0.0, 0.0]).limited(0.0, 2.0);
/// let drawer = scene.insert(scene.root(), Node::group().jointed(rail))?;
/// scene.set_joint(drawer, 5.0)?;
/// assert_eq!(scene.world_transform(drawer)?.translation.x, 2.0);
/// # Ok::<(), hither_scene::SceneError>(())
/// ```
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("DOF", "articulation"))]
pub struct Joint {
    /// How it moves.
    pub kind: JointKind,
    /// Any length but zero.
    pub axis: DVec3,
    /// How far it has moved at rest. It may be outside the limits, as the zero of some robots is.
    #[cfg_attr(feature = "serde", serde(default = "crate::serde_impls::unmoved"))]
    pub value: JointValue,
    /// They apply to tracks, constraints and [`Scene::set_joint`](crate::Scene::set_joint).
    #[cfg_attr(feature = "serde", serde(default))]
    pub limits: JointLimits,
    /// Makes its value follow another joint's, whatever its own value, limits and tracks say.
    pub follows: Option<Coupling>,
}

impl Joint {
    /// A joint that turns about `axis`.
    pub fn hinge(axis: impl Into<DVec3>) -> Self {
        let (value, limits) = (JointValue::Amount(0.0), JointLimits::default());
        Self { kind: JointKind::Hinge, axis: axis.into(), value, limits, follows: None }
    }

    /// A joint that moves along `axis`.
    pub fn slide(axis: impl Into<DVec3>) -> Self {
        Self { kind: JointKind::Slide, ..Self::hinge(axis) }
    }

    /// A joint that turns every way. `axis` runs along the limb, and matters only to the limits.
    pub fn ball(axis: impl Into<DVec3>) -> Self {
        Self { kind: JointKind::Ball, ..Self::hinge(axis) }
    }

    /// The same joint, at rest at `value`.
    #[must_use]
    pub fn at(self, value: impl Into<JointValue>) -> Self {
        Self { value: value.into(), ..self }
    }

    /// Limits its amount, or a ball's twist.
    #[must_use]
    pub fn limited(self, min: f64, max: f64) -> Self {
        Self { limits: JointLimits { min, max, ..self.limits }, ..self }
    }

    /// Limits a ball's swing, in radians.
    #[must_use]
    pub fn within_cone(self, cone: f64) -> Self {
        Self { limits: JointLimits { cone, ..self.limits }, ..self }
    }

    /// Makes its amount `ratio` times that of the joint of `leader`.
    #[must_use]
    pub fn following(self, leader: NodeId, ratio: f64) -> Self {
        Self { follows: Some(Coupling::new(leader, ratio, 0.0)), ..self }
    }

    /// `value` itself if it is within the limits, and otherwise one that is at them.
    pub fn clamp(&self, value: JointValue) -> JointValue {
        let JointLimits { min, max, cone } = self.limits;
        let rotation = match value {
            JointValue::Amount(amount) => return amount.max(min).min(max).into(),
            JointValue::Rotation(rotation) if rotation.w < 0.0 => -rotation,
            JointValue::Rotation(rotation) => rotation,
        };
        // Swing-twist decomposition, so that each part is clamped to its own limit.
        let axis = self.axis.normalize_or(DVec3::Y);
        let twist = 2.0 * libm::atan2(rotation.xyz().dot(axis), rotation.w);
        let swing = (rotation * DQuat::from_axis_angle(axis, -twist)).to_scaled_axis();
        if (min..=max).contains(&twist) && swing.length() <= cone {
            return value;
        }
        let swing = DQuat::from_scaled_axis(swing.clamp_length_max(cone.max(0.0)));
        (swing * DQuat::from_axis_angle(axis, self.nearest_angle(twist))).into()
    }

    /// Of the angles within the limits, the one that turns most nearly as `angle` does.
    pub(crate) fn nearest_angle(&self, angle: f64) -> f64 {
        let JointLimits { min, max, .. } = self.limits;
        let inside = angle.max(min).min(max);
        let turns = ((inside - angle) / (2.0 * PI)).round();
        let apart = |candidate: f64| -libm::cos(candidate - angle);
        let candidates = [0.0, 1.0, -1.0].map(|more| angle + (turns + more) * 2.0 * PI);
        let candidates = candidates.map(|candidate| candidate.max(min).min(max));
        candidates.into_iter().fold(inside, |best, next| {
            if apart(next) < apart(best) - f64::EPSILON { next } else { best }
        })
    }

    /// What the joint does at `value`, in the node's axes.
    pub fn motion(&self, value: JointValue) -> Trs {
        let along = || self.axis.normalize() * value.amount();
        match (self.kind, value) {
            (JointKind::Slide, _) => Trs { translation: along(), ..Trs::IDENTITY },
            (_, JointValue::Rotation(rotation)) => Trs { rotation, ..Trs::IDENTITY },
            _ => Trs { rotation: DQuat::from_scaled_axis(along()), ..Trs::IDENTITY },
        }
    }

    /// Refuses any field whose value makes no sense, and names it.
    pub fn validate(&self) -> Result<(), InvalidValue> {
        InvalidValue::direction("axis", self.axis)?;
        let is_ball = self.kind == JointKind::Ball;
        let fits = is_ball || matches!(self.value, JointValue::Amount(_));
        InvalidValue::require(fits, "value", "must be one number, except for a ball")?;
        self.value.validate()?;
        self.limits.validate()?;
        let Some(coupling) = self.follows else { return Ok(()) };
        InvalidValue::require(!is_ball, "follows", "is only for a hinge or a slide")?;
        coupling.validate()
    }
}

/// `base` with a joint's motion in it.
#[inline]
pub(crate) fn moved(base: Transform, motion: Trs) -> Transform {
    match base {
        Transform::Trs(Trs { translation, rotation, scale }) => Transform::Trs(Trs {
            translation: translation + rotation * motion.translation,
            rotation: rotation * motion.rotation,
            scale,
        }),
        Transform::Affine(_) => Transform::Trs(motion).then(base),
    }
}
