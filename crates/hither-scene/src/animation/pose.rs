//! The values with which an animation overrides a node. The node's own values stay as they were, at rest.

use glam::{DQuat, DVec3};
use hither_geom::{Camera, Transform, Trs};

use super::optic::Optics;
use super::{Optic, Property, Sample};
use crate::node::StoredNode;
use crate::{Attributes, Color, JointValue, Light, Switch};

/// The values of one node that an animation has replaced.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pose {
    translation: Option<DVec3>,
    rotation: Option<DQuat>,
    scale: Option<DVec3>,
    /// Not yet held to the joint's limits.
    pub joint: Option<JointValue>,
    /// What an explosion adds, in the parent's frame. It outlasts the rest.
    pub shift: DVec3,
    appearance: Option<Box<Appearance>>,
}

/// The values that few tracks set.
#[derive(Clone, Debug, Default)]
struct Appearance {
    look: Attributes,
    switch: Option<Switch>,
    weights: Vec<Option<f64>>,
    optics: [Option<f64>; Optic::ALL.len()],
    light_color: Option<Color>,
}

impl Pose {
    /// Forgets the values, and keeps the memory for the next frame's.
    pub(crate) fn clear(&mut self) {
        *self = Self { shift: self.shift, appearance: self.appearance.take(), ..Self::default() };
        if let Some(appearance) = self.appearance.as_deref_mut() {
            appearance.weights.clear();
            let weights = std::mem::take(&mut appearance.weights);
            *appearance = Appearance { weights, ..Appearance::default() };
        }
    }

    pub(crate) fn clear_transform(&mut self) {
        (self.translation, self.rotation, self.scale) = (None, None, None);
    }

    pub(crate) fn clear_switch(&mut self) {
        self.appearance.iter_mut().for_each(|appearance| appearance.switch = None);
    }

    pub(crate) fn set(&mut self, property: Property, sample: Sample) {
        match (property, sample) {
            (Property::Translation, Sample::Vector(offset)) => self.translation = Some(offset),
            (Property::Rotation, Sample::Rotation(rotation)) => self.rotation = Some(rotation),
            (Property::Scale, Sample::Vector(scale)) => self.scale = Some(scale),
            (Property::Joint, Sample::Number(amount)) => self.joint = Some(amount.into()),
            (Property::Joint, Sample::Rotation(rotation)) => self.joint = Some(rotation.into()),
            _ => self.appearance.get_or_insert_default().set(property, sample),
        }
    }

    /// What [`Pose::set`] would have to be given to make it again, apart from the shift.
    #[cfg(feature = "serde")]
    pub(crate) fn samples(&self) -> Vec<(Property, Sample)> {
        let Self { translation, rotation, scale, joint, shift: _, appearance } = self;
        let joint = joint.map(|value| match value {
            JointValue::Amount(amount) => Sample::Number(amount),
            JointValue::Rotation(rotation) => Sample::Rotation(rotation),
        });
        let mut all = vec![
            (Property::Translation, translation.map(Sample::Vector)),
            (Property::Rotation, rotation.map(Sample::Rotation)),
            (Property::Scale, scale.map(Sample::Vector)),
            (Property::Joint, joint),
        ];
        if let Some(Appearance { look, switch, weights, optics, light_color }) =
            appearance.as_deref()
        {
            all.extend([
                (Property::Color, look.color.map(Sample::Color)),
                (Property::Opacity, look.opacity.map(|share| Sample::Number(share.into()))),
                (Property::Visible, look.visible.map(Sample::Flag)),
                (Property::Switch, switch.map(Sample::Switch)),
                (Property::LightColor, light_color.map(Sample::Color)),
            ]);
            let weights = weights.iter().zip((0..).map(Property::Weight));
            let numbers = weights.chain(optics.iter().zip(Optic::ALL.map(Property::Optic)));
            all.extend(numbers.map(|(number, property)| (property, number.map(Sample::Number))));
        }
        all.into_iter().filter_map(|(property, sample)| Some((property, sample?))).collect()
    }

    /// Apart from the shift.
    pub(crate) fn sets_place(&self) -> bool {
        self.translation.or(self.scale).is_some() || self.rotation.is_some() || self.joint.is_some()
    }

    pub(crate) fn sets_look(&self) -> bool {
        self.switch().is_some() || self.look().is_some_and(|look| *look != Attributes::default())
    }

    /// Whether it sets a morph weight, or a value of a camera or light.
    pub(crate) fn sets_content(&self) -> bool {
        self.appearance.as_deref().is_some_and(|it| {
            it.weights.iter().chain(&it.optics).any(Option::is_some) || it.light_color.is_some()
        })
    }

    /// The posed colour, opacity and visibility.
    #[inline]
    pub(crate) fn look(&self) -> Option<&Attributes> {
        self.appearance.as_ref().map(|appearance| &appearance.look)
    }

    pub(crate) fn switch(&self) -> Option<Switch> {
        self.appearance.as_ref()?.switch
    }

    pub(crate) fn weight(&self, target: usize) -> Option<f64> {
        *self.appearance.as_ref()?.weights.get(target)?
    }

    pub(crate) fn camera(&self, rest: &StoredNode) -> Option<Camera> {
        self.optics(rest).camera
    }

    pub(crate) fn light(&self, rest: &StoredNode) -> Option<Light> {
        let mut light = self.optics(rest).light?;
        light.color = self.appearance.as_ref().and_then(|it| it.light_color).unwrap_or(light.color);
        Some(light).filter(|light| light.validate().is_ok())
    }

    fn optics(&self, rest: &StoredNode) -> Optics {
        let mut optics = Optics::of(rest);
        let posed = self.appearance.iter().flat_map(|it| Optic::ALL.into_iter().zip(it.optics));
        for (optic, value) in posed {
            value.into_iter().for_each(|value| optics.set(optic, value));
        }
        optics.keep_in_range();
        optics
    }

    /// A transform with the shift added.
    #[inline]
    pub(crate) fn shifted(&self, mut transform: Transform) -> Transform {
        match &mut transform {
            Transform::Trs(trs) => trs.translation += self.shift,
            Transform::Affine(affine) => affine.translation += self.shift,
        }
        transform
    }

    /// The rest transform with the posed parts in place of its own.
    pub(crate) fn over(&self, rest: Transform) -> Transform {
        if self.translation.is_none() && self.rotation.is_none() && self.scale.is_none() {
            return rest;
        }
        let mut parts = rest.decompose();
        parts.trs = Trs {
            translation: self.translation.unwrap_or(parts.trs.translation),
            rotation: self.rotation.unwrap_or(parts.trs.rotation),
            scale: self.scale.unwrap_or(parts.trs.scale),
        };
        // A matrix stays a matrix, or its joint would start to act in another place.
        match rest {
            Transform::Trs(_) => parts.into(),
            Transform::Affine(_) => Transform::from(parts).matrix().into(),
        }
    }
}

impl Appearance {
    fn set(&mut self, property: Property, sample: Sample) {
        match (property, sample) {
            (Property::Weight(target), Sample::Number(weight)) => {
                self.weights.resize(self.weights.len().max(target + 1), None);
                self.weights[target] = Some(weight);
            }
            (Property::Color, Sample::Color(color)) => self.look.color = Some(color),
            (Property::Opacity, Sample::Number(share)) => {
                self.look.opacity = Some(if share > 0.0 { share.min(1.0) as f32 } else { 0.0 });
            }
            (Property::Visible, Sample::Flag(visible)) => self.look.visible = Some(visible),
            (Property::Switch, Sample::Switch(position)) => self.switch = Some(position),
            (Property::Optic(optic), Sample::Number(it)) => self.optics[optic as usize] = Some(it),
            (Property::LightColor, Sample::Color(color)) => self.light_color = Some(color),
            _ => {}
        }
    }
}
