//! Joints in the units and words of the command line.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::fmt;

use hither::glam::{DVec3, EulerRot};
use hither::{Joint, JointKind, JointValue, Scene, SceneError, Shortfall, roll_pitch_yaw};
use serde_json::{Value, json};

/// Degrees are rounded to so many parts of one, which undoes the error of a trip through radians.
const PARTS_OF_DEGREE: f64 = 1e9;

/// A joint's value as it is typed: in degrees, or for a slide as a length.
#[derive(Clone, Copy, Debug)]
pub(crate) enum JointNumbers {
    Amount(f64),
    RollPitchYaw(DVec3),
}

impl JointNumbers {
    pub(crate) fn of(kind: JointKind, value: JointValue) -> Self {
        match value {
            JointValue::Amount(amount) => Self::Amount(typed(kind, amount)),
            JointValue::Rotation(rotation) => {
                let (yaw, pitch, roll) = rotation.to_euler(EulerRot::ZYX);
                Self::RollPitchYaw(DVec3::new(roll, pitch, yaw).map(degrees))
            }
        }
    }

    pub(crate) fn value(self, kind: JointKind) -> JointValue {
        match self {
            Self::Amount(length) if kind == JointKind::Slide => length.into(),
            Self::Amount(angle) => angle.to_radians().into(),
            Self::RollPitchYaw(angles) => {
                let [roll, pitch, yaw] = angles.to_array().map(f64::to_radians);
                roll_pitch_yaw(roll, pitch, yaw).into()
            }
        }
    }
}

impl fmt::Display for JointNumbers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Amount(amount) => write!(f, "{}", amount as f32),
            Self::RollPitchYaw(it) => write!(f, "{},{},{}", it.x as f32, it.y as f32, it.z as f32),
        }
    }
}

fn typed(kind: JointKind, amount: f64) -> f64 {
    if kind == JointKind::Slide { amount } else { degrees(amount) }
}

fn degrees(radians: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (radians.to_degrees() * PARTS_OF_DEGREE).round() / PARTS_OF_DEGREE + 0.0
}

/// How far a chain stops from its target, in words.
pub(crate) fn gap(&Shortfall { distance, angle, .. }: &Shortfall) -> String {
    /// In degrees. Less is the solver's rounding, and not worth a word.
    const LEAST_ANGLE: f32 = 1e-4;
    match (distance as f32, degrees(angle) as f32) {
        (distance, ..LEAST_ANGLE) => distance.to_string(),
        (distance, angle) => format!("{distance} and {angle} degrees"),
    }
}

/// One occurrence of a joint, in the present pose.
pub(crate) struct JointFacts {
    path: String,
    joint: Joint,
    value: JointNumbers,
    /// The path of the joint that it follows.
    leader: Option<String>,
}

impl JointFacts {
    pub(crate) fn all(scene: &Scene) -> Result<Vec<Self>, SceneError> {
        let (mut found, mut paths) = (Vec::new(), HashMap::new());
        scene.walk_paths(|visit, path| {
            if let Some(&joint) = visit.node().joint() {
                paths.insert(visit.occurrence(), path.to_owned());
                found.push((visit.occurrence(), joint));
            }
        })?;
        let facts = found.into_iter().map(|(mut occurrence, joint)| {
            let path = paths[&occurrence].clone();
            let value = match scene.joint_value(occurrence.node)? {
                twist if joint.kind == JointKind::Ball => joint.motion(twist).rotation.into(),
                value => value,
            };
            // A leader is in the same tree, and so is reached through the same instances.
            let leader = joint.follows.and_then(|coupling| {
                occurrence.node = coupling.leader;
                paths.get(&occurrence).cloned()
            });
            Ok(Self { path, joint, value: JointNumbers::of(joint.kind, value), leader })
        });
        facts.collect()
    }

    /// A limit that is not set is infinite, which JSON spells `null`.
    pub(crate) fn to_json(&self) -> Value {
        let value = match self.value {
            JointNumbers::Amount(amount) => json!(amount),
            JointNumbers::RollPitchYaw(angles) => json!(angles.to_array()),
        };
        let [min, max] = self.range();
        json!({
            "path": self.path,
            "kind": self.kind(),
            "value": value,
            "limits": { "min": min, "max": max, "cone": self.cone() },
            "follows": self.leader,
        })
    }

    fn kind(&self) -> String {
        format!("{:?}", self.joint.kind).to_lowercase()
    }

    fn range(&self) -> [f64; 2] {
        [self.joint.limits.min, self.joint.limits.max].map(|limit| typed(self.joint.kind, limit))
    }

    fn cone(&self) -> Option<f64> {
        Some(self.joint.limits.cone).filter(|&cone| cone < PI).map(degrees)
    }
}

impl fmt::Display for JointFacts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} at {}", self.path, self.kind(), self.value)?;
        let [min, max] = self.range().map(|limit| limit as f32);
        if min.is_finite() || max.is_finite() {
            let what = if self.joint.kind == JointKind::Ball { "twist " } else { "" };
            write!(f, ", {what}from {min} to {max}")?;
        }
        self.cone().into_iter().try_for_each(|cone| write!(f, ", cone {}", cone as f32))?;
        self.leader.iter().try_for_each(|leader| write!(f, ", follows {leader}"))
    }
}
