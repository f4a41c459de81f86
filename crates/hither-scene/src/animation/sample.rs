//! One value of one node at one time, whichever track it came from.

use glam::{DQuat, DVec3};

use super::optic::Optics;
use super::{Keyed, Optic};
use crate::graph::Slot;
use crate::{Choice, Color, JointKind, JointValue, Style, Switch};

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

    /// What a property is when no track sets it. `lineage` is the node and then its ancestors.
    pub(crate) fn at_rest<'a>(
        property: Property,
        lineage: impl Iterator<Item = &'a Slot>,
    ) -> Option<Self> {
        let mut lineage = lineage.peekable();
        let slot @ Slot { node, .. } = *lineage.peek()?;
        let trs = || node.transform.decompose().trs;
        let mut looks =
            slot.own_look().overrides.into_iter().chain(lineage.map(|it| it.own_look().attributes));
        Some(match property {
            Property::Translation => Self::Vector(trs().translation),
            Property::Rotation => Self::Rotation(trs().rotation),
            Property::Scale => Self::Vector(trs().scale),
            Property::Joint => match node.joint.as_deref().map(|it| (it, it.kind, it.value))? {
                (joint, JointKind::Ball, value) => Self::Rotation(joint.motion(value).rotation),
                (_, _, value) => Self::Number(JointValue::amount(value)),
            },
            Property::Weight(target) => {
                let weight = node.deformation.as_ref().and_then(|it| it.weights.get(target));
                Self::Number(weight.copied().unwrap_or_default())
            }
            Property::Color => {
                Self::Color(looks.find_map(|it| it.color).unwrap_or(Style::DEFAULT_COLOR))
            }
            Property::Opacity => {
                Self::Number(looks.find_map(|it| it.opacity).unwrap_or(1.0).into())
            }
            Property::Visible => Self::Flag(looks.find_map(|it| it.visible).unwrap_or(true)),
            Property::Switch => match node.choice.as_deref()? {
                Choice::Switch(position) => Self::Switch(*position),
                Choice::Detail(_) => return None,
            },
            Property::Optic(optic) => Self::Number(Optics::of(node).get(optic)?),
            Property::LightColor => Self::Color(node.light.as_ref()?.color),
        })
    }
}
