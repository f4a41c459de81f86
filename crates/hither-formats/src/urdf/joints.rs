//! One joint, as the nodes between two links.

use glam::DVec3;
use hither_scene::{Coupling, Joint, Node, NodeId, Suggestion};

use super::notes::{Kind, Notes};
use super::xml::Element;
use crate::fault::Fault;

const TYPES: [&str; 7] =
    ["revolute", "continuous", "prismatic", "fixed", "planar", "floating", "spherical"];

/// From the outermost in. The first has the joint's name and origin.
pub(super) fn nodes<'a>(joint: Element<'a>, notes: &mut Notes) -> Result<Vec<Node>, Fault> {
    let name = joint.required_text("name")?;
    let first = Node::group().named(name).transformed(joint.origin()?);
    let freedom = |label, motion| Node::group().named(format!("{name}.{label}")).jointed(motion);
    Ok(match joint.required_text("type")? {
        "fixed" => vec![first],
        "continuous" => vec![first.jointed(Joint::hinge(axis(joint)?))],
        "revolute" => vec![first.jointed(limited(Joint::hinge(axis(joint)?), joint, notes)?)],
        "prismatic" => vec![first.jointed(limited(Joint::slide(axis(joint)?), joint, notes)?)],
        "spherical" => vec![first.jointed(Joint::ball(axis(joint).unwrap_or(DVec3::X)))],
        "planar" => {
            let normal = axis(joint)?;
            let next = DVec3::AXES[(normal.abs().max_position() + 1) % 3];
            let u = next.reject_from_normalized(normal).normalize();
            vec![
                first,
                freedom("u", Joint::slide(u)),
                freedom("v", Joint::slide(normal.cross(u))),
                freedom("angle", Joint::hinge(normal)),
            ]
        }
        "floating" => vec![
            first,
            freedom("x", Joint::slide(DVec3::X)),
            freedom("y", Joint::slide(DVec3::Y)),
            freedom("z", Joint::slide(DVec3::Z)),
            freedom("yaw", Joint::hinge(DVec3::Z)),
            freedom("pitch", Joint::hinge(DVec3::Y)),
            freedom("roll", Joint::hinge(DVec3::X)),
        ],
        other => {
            let suggestion = Suggestion::new(other, TYPES);
            let message = format_args!("`{other}` is not a type of joint{suggestion}");
            return Err(joint.fault_in("type", message));
        }
    })
}

/// Whether it has one degree of freedom.
pub(super) fn has_amount(joint: Element<'_>) -> bool {
    matches!(joint.text("type"), Some("revolute" | "continuous" | "prismatic"))
}

/// What a `<mimic>` of `leader` says.
pub(super) fn coupling(mimic: Element<'_>, leader: NodeId) -> Result<Coupling, Fault> {
    let (ratio, offset) = (mimic.number("multiplier")?, mimic.number("offset")?);
    Ok(Coupling::new(leader, ratio.unwrap_or(1.0), offset.unwrap_or(0.0)))
}

fn axis(joint: Element<'_>) -> Result<DVec3, Fault> {
    let Some(axis) = joint.child("axis") else { return Ok(DVec3::X) };
    let direction = axis.vector("xyz")?.unwrap_or(DVec3::X).try_normalize();
    direction.ok_or_else(|| axis.fault_in("xyz", "the axis of a joint that moves must not be zero"))
}

fn limited(free: Joint, joint: Element<'_>, notes: &mut Notes) -> Result<Joint, Fault> {
    let Some(limit) = joint.child("limit") else { return Ok(free) };
    let end = |attribute| match limit.text(attribute).and_then(|text| text.parse().ok()) {
        Some(endless) if f64::is_infinite(endless) => Ok(endless),
        _ => limit.number(attribute).map(Option::unwrap_or_default),
    };
    let (lower, upper) = (end("lower")?, end("upper")?);
    if lower > upper {
        let name = joint.required_text("name")?;
        let message = format_args!("joint `{name}` is left free: `lower` is more than `upper`");
        notes.add(Kind::InvertedLimits, || limit.fault(message));
    }
    // Exporters write two zeros where they were given no limits.
    let is_free = lower > upper || (lower, upper) == (0.0, 0.0);
    Ok(if is_free { free } else { free.limited(lower, upper) })
}
