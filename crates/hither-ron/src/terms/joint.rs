//! Joints, and the values that they take.

use std::f64::consts::PI;

use glam::DVec3;
use hither_formats::Diagnostic;
use hither_scene::{Coupling, Joint, JointKind, JointLimits, JointValue, NodeId};

use super::rotation::Rotation;
use crate::syntax::{Angle, Record, Term, Unbounded, Value};

/// The sine of a half angle, up to which it is only rounding in the swing-twist decomposition.
const NEGLIGIBLE_TURN: f64 = 1e-9;

/// A joint as it was typed.
pub(crate) struct ParsedJoint<'a> {
    /// It follows nothing yet, and its value may be past its limits.
    pub joint: Joint,
    /// The `value`, still to be checked against the limits.
    pub value: Option<Value<'a>>,
    pub follows: Option<Follows<'a>>,
}

/// A coupling whose leader has not been found yet.
pub(crate) struct Follows<'a> {
    pub leader: Value<'a>,
    /// In the units of the file.
    ratio: f64,
    /// In those of the scene.
    offset: f64,
}

pub(crate) fn read(whole: Value<'_>) -> Result<ParsedJoint<'_>, Diagnostic> {
    let variant = whole.variant("Hinge(axis: (0, 0, 1))")?;
    let (mut joint, own) = match variant.name {
        "Hinge" => (Joint::hinge(DVec3::Y), "follows"),
        "Slide" => (Joint::slide(DVec3::Y), "follows"),
        "Ball" => (Joint::ball(DVec3::Y), "cone"),
        _ => return Err(variant.unknown(["Hinge", "Slide", "Ball"])),
    };
    let fields = variant.fields(&["axis", "value", "rest", "limits", own])?;
    joint.axis = fields.or("axis", joint.axis)?;
    if let Some(value) = fields.one_of(&["value", "rest"])? {
        fields.one_of(&["follows", value.field])?;
        joint.value = read_value(value, joint.kind)?;
    }
    if let Some(limits) = fields.get::<[Unbounded; 2]>("limits")? {
        let [min, max] = limits.map(|limit| limit.0 * unit(joint.kind));
        joint = joint.limited(min, max);
    }
    joint = joint.within_cone(fields.or("cone", Angle(PI))?.0);
    joint.validate().map_err(|invalid| fields.refused(invalid))?;
    let follows = fields.value("follows").map(|value| Follows::read(value, joint.kind));
    Ok(ParsedJoint { joint, value: fields.value("value"), follows: follows.transpose()? })
}

/// `follows` is from [`format_coupling`].
pub(crate) fn format(joint: &Joint, follows: Option<String>) -> Record {
    let Joint { kind, axis, value, limits: JointLimits { min, max, cone, .. }, .. } = *joint;
    let name = match kind {
        JointKind::Hinge => "Hinge",
        JointKind::Slide => "Slide",
        _ => "Ball",
    };
    let field = if held(joint, value).is_some() { "rest" } else { "value" };
    let limits = || format!("({}, {})", format_amount(min, kind), format_amount(max, kind));
    Record::named(name)
        .with("axis", &axis)
        .formatted(field, (value != JointValue::Amount(0.0)).then(|| format_value(value, kind)))
        .formatted("limits", (min.is_finite() || max.is_finite()).then(limits))
        .maybe("cone", (kind == JointKind::Ball && cone < PI).then_some(Angle(cone)))
        .formatted("follows", follows)
}

/// A number or, for a ball, also a rotation.
pub(crate) fn read_value(value: Value, kind: JointKind) -> Result<JointValue, Diagnostic> {
    if kind == JointKind::Ball && value.variant("").is_ok() && value.read::<Unbounded>().is_err() {
        return Rotation::read_unit(value).map(JointValue::from);
    }
    Ok((value.read::<f64>()? * unit(kind)).into())
}

pub(crate) fn format_value(value: JointValue, kind: JointKind) -> String {
    match value {
        JointValue::Amount(amount) => format_amount(amount, kind),
        JointValue::Rotation(rotation) => Rotation::of(rotation).format(),
    }
}

fn format_amount(amount: f64, kind: JointKind) -> String {
    if kind == JointKind::Slide { amount.format() } else { Angle(amount).format() }
}

/// The factor from the file's units to the scene's.
fn unit(kind: JointKind) -> f64 {
    if kind == JointKind::Slide { 1.0 } else { Angle::degrees(1.0).0 }
}

/// `value` clamped to the limits, if it is outside them.
pub(crate) fn held(joint: &Joint, value: JointValue) -> Option<JointValue> {
    Some(joint.clamp(value)).filter(|&held| match (held, value) {
        (JointValue::Rotation(held), JointValue::Rotation(wanted)) => {
            (held * wanted.conjugate()).xyz().length() > NEGLIGIBLE_TURN
        }
        _ => held != value,
    })
}

/// The kinds of the two joints of a coupling.
#[derive(Clone, Copy)]
pub(crate) struct Pairing {
    pub follower: JointKind,
    pub leader: JointKind,
}

impl Pairing {
    /// `None` unless the leader is a hinge or a slide.
    pub(crate) fn of(follower: &Joint, leader: Option<&Joint>) -> Option<Self> {
        let leader = leader.map(|joint| joint.kind).filter(|&kind| kind != JointKind::Ball)?;
        Some(Self { follower: follower.kind, leader })
    }

    /// The factor from a ratio in the file to the same ratio in the scene.
    fn unit(self) -> f64 {
        unit(self.follower) / unit(self.leader)
    }
}

impl<'a> Follows<'a> {
    fn read(value: Value<'a>, kind: JointKind) -> Result<Self, Diagnostic> {
        let fields = value.text_or_fields("joint", &["joint", "ratio", "offset"])?;
        let (ratio, offset) = (fields.rest.or("ratio", 1.0)?, fields.rest.or("offset", 0.0)?);
        Ok(Self { leader: fields.main, ratio, offset: offset * unit(kind) })
    }

    pub(crate) fn coupling(&self, leader: NodeId, pairing: Pairing) -> Coupling {
        Coupling::new(leader, self.ratio * pairing.unit(), self.offset)
    }
}

pub(crate) fn format_coupling(coupling: Coupling, leader: &String, pairing: Pairing) -> String {
    let offset = (coupling.offset != 0.0).then(|| format_amount(coupling.offset, pairing.follower));
    Record::default()
        .unless("ratio", coupling.ratio / pairing.unit(), 1.0)
        .formatted("offset", offset)
        .led_by("joint", leader)
}
