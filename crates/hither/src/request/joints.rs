//! Joints' values in the units that people type.

use std::{fmt, slice};

use glam::EulerRot;
use hither_geom::roll_pitch_yaw;
use hither_scene::{JointKind, JointValue};

/// Degrees are rounded to so many parts of one, which undoes the error of a trip through radians.
const PARTS_OF_DEGREE: f64 = 1e9;

/// A joint that a [`Request`](crate::Request) holds at a value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedJoint {
    /// Its name or path, as for [`Scene::find_joint`](crate::Scene::find_joint).
    pub name: String,
    /// It is clamped to the joint's limits, with a warning.
    pub value: JointNumbers,
}

impl NamedJoint {
    /// Holds the joint called `name` at one number, or for a ball at three.
    pub fn new(name: impl Into<String>, value: impl Into<JointNumbers>) -> Self {
        Self { name: name.into(), value: value.into() }
    }
}

/// A [`JointValue`] as requests and reports have it: in degrees, or for a slide as a length.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum JointNumbers {
    /// A hinge's angle, a slide's length, or a ball's twist.
    Amount(f64),
    /// A ball's rotation, as for [`roll_pitch_yaw`].
    RollPitchYaw([f64; 3]),
}

impl JointNumbers {
    pub(crate) fn of(kind: JointKind, value: JointValue) -> Self {
        match value {
            JointValue::Amount(length) if kind == JointKind::Slide => length.into(),
            JointValue::Amount(angle) => degrees(angle).into(),
            JointValue::Rotation(rotation) => {
                let (yaw, pitch, roll) = rotation.to_euler(EulerRot::ZYX);
                [roll, pitch, yaw].map(degrees).into()
            }
        }
    }

    pub(crate) fn value(self, kind: JointKind) -> JointValue {
        match self {
            Self::Amount(length) if kind == JointKind::Slide => length.into(),
            Self::Amount(angle) => angle.to_radians().into(),
            Self::RollPitchYaw(angles) => {
                let [roll, pitch, yaw] = angles.map(f64::to_radians);
                roll_pitch_yaw(roll, pitch, yaw).into()
            }
        }
    }

    pub(super) fn from_slice(numbers: &[f64]) -> Result<Self, &'static str> {
        match *numbers {
            [amount] => Ok(amount.into()),
            [roll, pitch, yaw] => Ok([roll, pitch, yaw].into()),
            _ => Err("expected one number, or ROLL,PITCH,YAW for a ball"),
        }
    }

    pub(super) fn as_slice(&self) -> &[f64] {
        match self {
            Self::Amount(amount) => slice::from_ref(amount),
            Self::RollPitchYaw(angles) => angles,
        }
    }
}

impl From<f64> for JointNumbers {
    fn from(amount: f64) -> Self {
        Self::Amount(amount)
    }
}

impl From<[f64; 3]> for JointNumbers {
    fn from(angles: [f64; 3]) -> Self {
        Self::RollPitchYaw(angles)
    }
}

impl fmt::Display for JointNumbers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers = self.as_slice().iter().map(|&number| (number as f32).to_string());
        f.write_str(&Vec::from_iter(numbers).join(","))
    }
}

/// A list of one or three numbers. In a text format, one number stands alone.
#[cfg(feature = "serde")]
impl serde::Serialize for JointNumbers {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Amount(amount) if to.is_human_readable() => amount.serialize(to),
            _ => self.as_slice().serialize(to),
        }
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for JointNumbers {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        #[derive(serde::Deserialize)]
        #[serde(untagged, expecting = "expected a number or a list of numbers for a joint")]
        enum Text {
            One(f64),
            List(Vec<f64>),
        }
        let numbers = match from.is_human_readable() {
            true => match Text::deserialize(from)? {
                Text::One(amount) => vec![amount],
                Text::List(numbers) => numbers,
            },
            false => Vec::deserialize(from)?,
        };
        Self::from_slice(&numbers).map_err(serde::de::Error::custom)
    }
}

pub(crate) fn degrees(radians: f64) -> f64 {
    rounded(radians.to_degrees())
}

pub(crate) fn rounded(degrees: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (degrees * PARTS_OF_DEGREE).round() / PARTS_OF_DEGREE + 0.0
}
