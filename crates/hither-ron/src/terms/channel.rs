//! What the keys of a track set, and the type of their values.

use std::convert::identity;

use glam::{DQuat, DVec3};
use hither_formats::Diagnostic;
use hither_scene::{Channel, Joint, JointKind, Keyframes, Optic};

use super::color::AnyColor;
use super::keys::{self, ParsedKeys};
use super::rotation::Rotation;
use super::transform::Scale;
use crate::syntax::{Angle, Record, Term, Value};

/// The fields of a track that hold keys.
pub(crate) fn fields() -> impl Iterator<Item = &'static str> {
    let of_any_node = ["translate", "rotate", "scale", "color", "opacity", "visible"];
    let others = ["joint", "switch", "weight", "light_color"];
    of_any_node.into_iter().chain(others).chain(Optic::ALL.map(Optic::field))
}

pub(crate) fn optic(field: &str) -> Option<Optic> {
    Optic::ALL.into_iter().find(|optic| optic.field() == field)
}

fn is_angle(optic: Optic) -> bool {
    matches!(optic, Optic::Fov | Optic::Inner | Optic::Outer)
}

/// Gives keys their meaning, for a node that has the given joint.
pub(crate) fn read(typed: &ParsedKeys, joint: Option<&Joint>) -> Result<Channel, Diagnostic> {
    let numbers = || typed.keys(Value::read::<f64>);
    let angles = || typed.keys(|value| Ok(Angle::read(value)?.0));
    let colors = || typed.keys(|value| Ok(AnyColor::read(value)?.0));
    if let Some(optic) = optic(typed.whole.field) {
        return Ok(Channel::Optic(optic, if is_angle(optic) { angles() } else { numbers() }?));
    }
    match (typed.whole.field, joint.map(|joint| joint.kind)) {
        ("translate", _) => typed.keys(Value::read).map(Channel::Translation),
        ("rotate", _) => read_rotation(typed),
        ("scale", _) => typed.keys(|value| Ok(Scale::read(value)?.0)).map(Channel::Scale),
        ("color", _) => colors().map(Channel::Color),
        ("light_color", _) => colors().map(Channel::LightColor),
        ("opacity", _) => numbers().map(Channel::Opacity),
        ("visible", _) => typed.keys(Value::read).map(Channel::Visible),
        ("weight", _) => {
            let target = typed.track.or("morph", 0_u32)? as usize;
            numbers().map(|weights| Channel::Weight { target, weights })
        }
        (_, Some(JointKind::Hinge)) => angles().map(Channel::Joint),
        (_, Some(JointKind::Ball)) => read_quaternions(typed).map(Channel::Ball),
        (_, Some(_)) => numbers().map(Channel::Joint),
        (_, None) => Err(typed.whole.fault("is animated on a node that has no joint")),
    }
}

/// Angles are interpolated as angles wherever all the keys allow, so they turn as far as they say.
fn read_rotation(typed: &ParsedKeys) -> Result<Channel, Diagnostic> {
    let values = typed
        .keys
        .iter()
        .flat_map(|key| [key.value].into_iter().chain(key.tangents.into_iter().flatten()));
    let rotations = values.map(Rotation::read).collect::<Result<Vec<_>, _>>()?;
    let angle_about = |wanted, rotation| match rotation {
        Rotation::About { axis, angle } if axis == wanted => Some(angle),
        _ => None,
    };
    let angles = |rotation| match rotation {
        Rotation::About { axis, angle } if DVec3::AXES.contains(&axis) => Some(axis * angle),
        Rotation::RollPitchYaw(angles) => Some(angles),
        _ => None,
    };
    if let Some(&Rotation::About { axis, .. }) = rotations.first()
        && rotations.iter().all(|&rotation| angle_about(axis, rotation).is_some())
    {
        let angles =
            typed.keys(|value| Ok(angle_about(axis, value.read()?).unwrap_or_default()))?;
        return Ok(Channel::Spin { axis, angles });
    }
    if rotations.iter().all(|&rotation| angles(rotation).is_some()) {
        let keys = typed.keys(|value| Ok(angles(value.read()?).unwrap_or_default()))?;
        return Ok(Channel::RollPitchYaw(keys));
    }
    read_quaternions(typed).map(Channel::Rotation)
}

fn read_quaternions(typed: &ParsedKeys) -> Result<Keyframes<DQuat>, Diagnostic> {
    for key in &typed.keys {
        Rotation::read_unit(key.value)?;
        for tangent in key.tangents.into_iter().flatten() {
            if !matches!(tangent.read()?, Rotation::Quaternion(_)) {
                return Err(tangent.must_be("a `Quaternion` as a tangent among keys like these"));
            }
        }
    }
    typed.keys(|value| Ok(Rotation::read(value)?.quaternion()))
}

/// The fields of a track that hold `channel`. `None` if it has no RON form, or no effect.
pub(crate) fn format(channel: &Channel, joint: Option<&Joint>) -> Option<Record> {
    Some(match channel {
        Channel::Translation(keys) => keys::format("translate", keys, identity),
        Channel::Rotation(keys) => keys::format("rotate", keys, Rotation::Quaternion),
        Channel::Spin { axis, angles } => match axis.try_normalize() {
            Some(axis) => keys::format("rotate", angles, |angle| Rotation::About { axis, angle }),
            None => keys::format("rotate", angles, |_| Rotation::RollPitchYaw(DVec3::ZERO)),
        },
        Channel::RollPitchYaw(keys) => keys::format("rotate", keys, Rotation::RollPitchYaw),
        Channel::Scale(keys) => keys::format("scale", keys, Scale),
        Channel::Joint(keys) if joint?.kind == JointKind::Hinge => {
            keys::format("joint", keys, Angle)
        }
        Channel::Joint(keys) => keys::format("joint", keys, identity),
        Channel::Ball(keys) => keys::format("joint", keys, Rotation::Quaternion),
        Channel::Weight { target, weights } => Record::default()
            .formatted("morph", (*target > 0).then_some(target))
            .and(keys::format("weight", weights, identity)),
        Channel::Color(keys) => keys::format("color", keys, AnyColor),
        Channel::LightColor(keys) => keys::format("light_color", keys, AnyColor),
        Channel::Opacity(keys) => keys::format("opacity", keys, identity),
        Channel::Visible(keys) => keys::format("visible", keys, identity),
        Channel::Switch(keys) => keys::format("switch", keys, identity),
        Channel::Optic(optic, keys) if is_angle(*optic) => keys::format(optic.field(), keys, Angle),
        Channel::Optic(optic, keys) => keys::format(optic.field(), keys, identity),
        _ => return None,
    })
}
