//! A node's present pose, as a snapshot has it.

use glam::{DQuat, DVec3};
use hither_geom::InvalidValue;

use crate::animation::{Pose, Property, Sample};
use crate::{Color, Optic, Switch};

#[apply(serde_form!)]
pub(super) struct SavedPose {
    /// What explosions add to its translation.
    shift: DVec3,
    values: Vec<PosedValue>,
}

macro_rules! posed_values {
    ($($variant:ident($($field:ident: $type:ty),*) = $property:ident$(($key:ident))?, $sample:ident($value:ident);)*) => {
        /// A value that an animation has replaced. The variants are named as those of `Channel` are.
        #[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
        enum PosedValue {
            $($variant($($type),*),)*
        }

        impl PosedValue {
            fn new(pair: (Property, Sample)) -> Option<Self> {
                match pair {
                    $((Property::$property$(($key))?, Sample::$sample($value)) => {
                        Some(Self::$variant($($field),*))
                    })*
                    _ => None,
                }
            }

            fn split(self) -> (Property, Sample) {
                match self {
                    $(Self::$variant($($field),*) => {
                        (Property::$property$(($key))?, Sample::$sample($value))
                    })*
                }
            }
        }
    };
}

posed_values! {
    Translation(value: DVec3) = Translation, Vector(value);
    Rotation(value: DQuat) = Rotation, Rotation(value);
    Scale(value: DVec3) = Scale, Vector(value);
    Joint(value: f64) = Joint, Number(value);
    Ball(value: DQuat) = Joint, Rotation(value);
    Weight(target: usize, value: f64) = Weight(target), Number(value);
    Color(value: Color) = Color, Color(value);
    Opacity(value: f64) = Opacity, Number(value);
    Visible(value: bool) = Visible, Flag(value);
    Switch(value: Switch) = Switch, Switch(value);
    Optic(optic: Optic, value: f64) = Optic(optic), Number(value);
    LightColor(value: Color) = LightColor, Color(value);
}

impl SavedPose {
    pub(super) fn of(pose: &Pose) -> Self {
        let values = pose.samples().into_iter().filter_map(PosedValue::new).collect();
        Self { shift: pose.shift, values }
    }

    pub(super) fn restore(&self) -> Pose {
        let mut pose = Pose::default();
        pose.shift = self.shift;
        for (property, sample) in self.values.iter().map(|value| value.split()) {
            pose.set(property, sample);
        }
        pose
    }

    pub(super) fn last_morph_target(&self) -> Option<usize> {
        let target = |value: &PosedValue| match *value {
            PosedValue::Weight(target, _) => Some(target),
            _ => None,
        };
        self.values.iter().filter_map(target).max()
    }

    pub(super) fn validate(&self) -> Result<(), InvalidValue> {
        InvalidValue::point("shift", self.shift)?;
        self.values.iter().try_for_each(|value| match value.split().1 {
            Sample::Vector(vector) => InvalidValue::point("pose", vector),
            Sample::Rotation(rotation) => {
                let problem = "must have rotations of unit length";
                InvalidValue::require(rotation.is_normalized(), "pose", problem)
            }
            Sample::Number(number) => InvalidValue::finite("pose", number),
            Sample::Color(color) => color.validate("pose"),
            Sample::Flag(_) | Sample::Switch(_) => Ok(()),
        })
    }
}
