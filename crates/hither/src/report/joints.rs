//! A scene's joints, in the units that a request sets them in.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::fmt;

use hither_scene::{Joint, JointKind, Scene, SceneError};
use serde_json::{Value, json};

use crate::JointNumbers;
use crate::request::degrees;

/// One occurrence of a joint, in the present pose.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct JointInfo {
    /// The path of its node.
    pub path: String,
    /// How it moves.
    #[cfg_attr(feature = "serde", serde(with = "as_word"))]
    pub kind: JointKind,
    /// With every constraint worked out.
    pub value: JointNumbers,
    /// How far it may go.
    pub limits: JointRange,
    /// The path of the joint that it follows.
    pub follows: Option<String>,
}

/// A joint's [limits](crate::JointLimits), in degrees or for a slide as lengths. `None` is no limit.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct JointRange {
    /// The least amount, or a ball's least twist.
    pub min: Option<f64>,
    /// The greatest.
    pub max: Option<f64>,
    /// How far a ball may swing from its axis.
    pub cone: Option<f64>,
}

impl JointRange {
    fn of(&Joint { kind, limits, .. }: &Joint) -> Self {
        let typed = |limit| if kind == JointKind::Slide { limit } else { degrees(limit) };
        let [min, max] =
            [limits.min, limits.max].map(|it| Some(typed(it)).filter(|it| it.is_finite()));
        Self { min, max, cone: (limits.cone < PI).then(|| degrees(limits.cone)) }
    }
}

impl JointInfo {
    pub(super) fn all(scene: &Scene) -> Result<Vec<Self>, SceneError> {
        let (mut found, mut paths) = (Vec::new(), HashMap::new());
        scene.walk_paths(|visit, path| {
            if let Some(&joint) = visit.node().joint() {
                paths.insert(visit.occurrence(), path.to_owned());
                found.push((visit.occurrence(), joint));
            }
        })?;
        let infos = found.into_iter().map(|(mut occurrence, joint)| {
            let (path, kind) = (paths[&occurrence].clone(), joint.kind);
            let value = match scene.joint_value(occurrence.node)? {
                twist if kind == JointKind::Ball => joint.motion(twist).rotation.into(),
                value => value,
            };
            // A leader is in the same tree, and so is reached through the same instances.
            let follows = joint.follows.and_then(|coupling| {
                occurrence.node = coupling.leader;
                paths.get(&occurrence).cloned()
            });
            let (value, limits) = (JointNumbers::of(kind, value), JointRange::of(&joint));
            Ok(Self { path, kind, value, limits, follows })
        });
        infos.collect()
    }

    pub(super) fn to_json(&self) -> Value {
        let value = match self.value {
            JointNumbers::Amount(amount) => json!(amount),
            JointNumbers::RollPitchYaw(angles) => json!(angles),
        };
        let JointRange { min, max, cone } = self.limits;
        json!({
            "path": self.path,
            "kind": word(self.kind),
            "value": value,
            "limits": { "min": min, "max": max, "cone": cone },
            "follows": self.follows,
        })
    }
}

fn word(kind: JointKind) -> String {
    format!("{kind:?}").to_lowercase()
}

/// A joint's kind as the command's JSON spells it.
#[cfg(feature = "serde")]
mod as_word {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    use super::{JointKind, word};

    pub(super) fn serialize<S: Serializer>(kind: &JointKind, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(&word(*kind))
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<JointKind, D::Error> {
        let text = String::deserialize(from)?;
        let mut kinds = [JointKind::Hinge, JointKind::Slide, JointKind::Ball].into_iter();
        let kind = kinds.find(|&kind| word(kind) == text);
        kind.ok_or_else(|| D::Error::unknown_variant(&text, &["hinge", "slide", "ball"]))
    }
}

impl fmt::Display for JointInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} at {}", self.path, word(self.kind), self.value)?;
        let JointRange { min, max, cone } = self.limits;
        let [min, max] = [min.unwrap_or(-f64::INFINITY), max.unwrap_or(f64::INFINITY)];
        let [min, max] = [min as f32, max as f32];
        if min.is_finite() || max.is_finite() {
            let what = if self.kind == JointKind::Ball { "twist " } else { "" };
            write!(f, ", {what}from {min} to {max}")?;
        }
        cone.into_iter().try_for_each(|cone| write!(f, ", cone {}", cone as f32))?;
        self.follows.iter().try_for_each(|leader| write!(f, ", follows {leader}"))
    }
}
