//! What a track can set.

use glam::{DQuat, DVec3};
use hither_geom::{InvalidValue, roll_pitch_yaw};

use super::{Keyframes, Optic, Property, Sample};
use crate::node::StoredNode;
use crate::{Color, JointKind, Switch};

/// Which value a track sets, and to what.
///
/// A colour, opacity or visibility is inherited like the node's own. If the node has an override
/// of that attribute, the track drives the override too.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate_alone))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Channel {
    /// The translation.
    Translation(Keyframes<DVec3>),
    /// The rotation, by unit quaternions. It takes the short way between keys.
    Rotation(Keyframes<DQuat>),
    /// The rotation, as an angle about one axis. It turns as far as the keys say.
    Spin {
        /// A unit vector.
        axis: DVec3,
        /// In radians.
        angles: Keyframes<f64>,
    },
    /// The rotation, as roll, pitch and yaw in radians. It turns as far as the keys say.
    RollPitchYaw(Keyframes<DVec3>),
    /// The scale.
    Scale(Keyframes<DVec3>),
    /// The amount of the node's hinge or slide.
    Joint(Keyframes<f64>),
    /// The rotation of the node's ball joint.
    Ball(Keyframes<DQuat>),
    /// The weight of one morph target.
    Weight {
        /// Its index.
        target: usize,
        /// Usually from 0 to 1.
        weights: Keyframes<f64>,
    },
    /// The base colour.
    Color(Keyframes<Color>),
    /// The opacity, from 0 to 1.
    Opacity(Keyframes<f64>),
    /// The visibility. It changes at the keys, whatever their interpolation.
    Visible(Keyframes<bool>),
    /// The position of the node's switch. It changes at the keys too.
    Switch(Keyframes<Switch>),
    /// A number of the node's camera or light.
    Optic(Optic, Keyframes<f64>),
    /// The colour of the node's light.
    LightColor(Keyframes<Color>),
}

/// Evaluates `$body` with a channel's keys, whatever the type of their values.
macro_rules! with_keys {
    ($channel:expr, $keys:ident => $body:expr) => {
        match $channel {
            Self::Translation($keys) | Self::RollPitchYaw($keys) | Self::Scale($keys) => $body,
            Self::Rotation($keys) | Self::Ball($keys) => $body,
            Self::Spin { angles: $keys, .. }
            | Self::Joint($keys)
            | Self::Weight { weights: $keys, .. }
            | Self::Opacity($keys)
            | Self::Optic(_, $keys) => $body,
            Self::Color($keys) | Self::LightColor($keys) => $body,
            Self::Visible($keys) => $body,
            Self::Switch($keys) => $body,
        }
    };
}

impl Channel {
    /// The time of the last key.
    pub fn end(&self) -> f64 {
        with_keys!(self, keys => keys.end())
    }

    /// Clones have the same one.
    #[cfg(feature = "serde")]
    pub(crate) fn keys_address(&self) -> usize {
        with_keys!(self, keys => keys.keys().as_ptr().addr())
    }

    pub(crate) fn property(&self) -> Property {
        match *self {
            Self::Translation(_) => Property::Translation,
            Self::Rotation(_) | Self::Spin { .. } | Self::RollPitchYaw(_) => Property::Rotation,
            Self::Scale(_) => Property::Scale,
            Self::Joint(_) | Self::Ball(_) => Property::Joint,
            Self::Weight { target, .. } => Property::Weight(target),
            Self::Color(_) => Property::Color,
            Self::Opacity(_) => Property::Opacity,
            Self::Visible(_) => Property::Visible,
            Self::Switch(_) => Property::Switch,
            Self::Optic(optic, _) => Property::Optic(optic),
            Self::LightColor(_) => Property::LightColor,
        }
    }

    pub(super) fn sample(&self, time: f64) -> Sample {
        match self {
            Self::Translation(keys) | Self::Scale(keys) => Sample::Vector(keys.sample(time)),
            Self::Rotation(keys) | Self::Ball(keys) => Sample::Rotation(keys.sample(time)),
            Self::Spin { axis, angles } => {
                let turn = axis.normalize_or_zero() * angles.sample(time);
                Sample::Rotation(DQuat::from_scaled_axis(turn))
            }
            Self::RollPitchYaw(keys) => {
                let angles = keys.sample(time);
                Sample::Rotation(roll_pitch_yaw(angles.x, angles.y, angles.z))
            }
            Self::Joint(keys)
            | Self::Weight { weights: keys, .. }
            | Self::Opacity(keys)
            | Self::Optic(_, keys) => Sample::Number(keys.sample(time)),
            Self::Color(keys) | Self::LightColor(keys) => Sample::Color(keys.sample(time)),
            Self::Visible(keys) => Sample::Flag(keys.sample(time)),
            Self::Switch(keys) => Sample::Switch(keys.sample(time)),
        }
    }

    /// Refuses a value that `node` does not have, or a key that it could not hold. `morphs` is the
    /// number of its morph targets.
    pub(crate) fn validate(&self, node: &StoredNode, morphs: usize) -> Result<(), InvalidValue> {
        let needs = |has: bool, field, what: &str| {
            InvalidValue::require(has, field, format_args!("is animated on a node that has {what}"))
        };
        let is_ball = node.joint().map(|joint| joint.kind == JointKind::Ball);
        match self {
            Self::Joint(_) | Self::Ball(_) if is_ball.is_none() => {
                needs(false, "joint", "no joint")
            }
            Self::Joint(_) => {
                needs(is_ball == Some(false), "joint", "a ball, which takes rotations")
            }
            Self::Ball(_) => needs(is_ball == Some(true), "joint", "no ball, so it takes numbers"),
            Self::Weight { target, .. } => {
                needs(*target < morphs, "weight", &format!("no morph target {target}"))
            }
            Self::Optic(optic, keys) => {
                needs(optic.is_of(node), optic.field(), "no camera or light with one")?;
                keys.values().try_for_each(|value| optic.validate(value, node))
            }
            Self::LightColor(_) => {
                needs(node.light().is_some(), "light_color", "no light")?;
                self.validate_alone()
            }
            _ => self.validate_alone(),
        }
    }

    /// Refuses a key that no node could hold.
    fn validate_alone(&self) -> Result<(), InvalidValue> {
        match self {
            Self::Color(keys) => keys.values().try_for_each(|color| color.validate("color")),
            Self::Opacity(keys) => {
                keys.values().try_for_each(|share| InvalidValue::fraction("opacity", share as f32))
            }
            Self::LightColor(keys) => {
                keys.values().try_for_each(|color| color.validate("light_color"))
            }
            _ => Ok(()),
        }
    }
}
