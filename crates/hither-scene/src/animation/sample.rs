//! One value of one node at one time, whichever track it came from.

use glam::{DQuat, DVec3};

use super::{Animatable, Optic};
use crate::{Color, Switch};

/// What is set. Tracks of one node that have the same property compete, or are mixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Property {
    Translation,
    Rotation,
    Scale,
    Joint,
    Weight(usize),
    Color,
    Opacity,
    Visible,
    Switch,
    Optic(Optic),
    LightColor,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Sample {
    Vector(DVec3),
    Rotation(DQuat),
    Number(f64),
    Color(Color),
    Flag(bool),
    Switch(Switch),
}

impl Sample {
    /// The value `t` of the way to `other`.
    pub(crate) fn mix(self, other: Self, t: f64) -> Self {
        match (self, other) {
            (Self::Vector(a), Self::Vector(b)) => Self::Vector(a.mix(b, t)),
            (Self::Rotation(a), Self::Rotation(b)) => Self::Rotation(a.mix(b, t)),
            (Self::Number(a), Self::Number(b)) => Self::Number(a.mix(b, t)),
            (Self::Color(a), Self::Color(b)) => Self::Color(a.mix(b, t)),
            _ if t > 0.5 => other,
            _ => self,
        }
    }
}
