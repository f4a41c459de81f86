//! Keys as glTF stores them.

use glam::{DQuat, DVec3, DVec4};
use hither_scene::{Animatable, Interpolation, Keyframes};
use serde_json::{Value, json};

use super::output::{Output, Usage};

/// What a channel sets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Path {
    Translation,
    Rotation,
    Scale,
    Weights,
}

impl Path {
    pub(super) fn name(self) -> &'static str {
        ["translation", "rotation", "scale", "weights"][self as usize]
    }
}

/// A value of any path, padded with zeros.
pub(super) trait Padded: Animatable {
    fn padded(self) -> DVec4;
}

impl Padded for f64 {
    fn padded(self) -> DVec4 {
        DVec4::ZERO.with_x(self)
    }
}

impl Padded for DVec3 {
    fn padded(self) -> DVec4 {
        self.extend(0.0)
    }
}

impl Padded for DQuat {
    fn padded(self) -> DVec4 {
        self.into()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum InterpolationKind {
    Step,
    Linear,
    Cubic,
}

pub(super) struct Curve {
    /// One or more, from zero up. Two that are equal make a jump.
    pub times: Vec<f64>,
    /// For each time, a row with one value or every weight. A cubic has a row of tangents on each
    /// side of that.
    pub values: Vec<DVec4>,
    pub between: InterpolationKind,
}

impl Curve {
    /// The keys as they are, if glTF can represent them.
    pub(super) fn exact<T: Padded>(keys: &Keyframes<T>) -> Option<Self> {
        let times: Vec<_> = keys.keys().iter().map(|key| key.time).collect();
        let values = keys.values().map(T::settled);
        let (values, between): (Vec<_>, _) = match keys.interpolation() {
            Interpolation::Step => (values.collect(), InterpolationKind::Step),
            Interpolation::Linear => (values.collect(), InterpolationKind::Linear),
            Interpolation::Cubic(tangents) if times.len() > 1 => {
                let rows = values.zip(tangents).map(|(value, it)| [it.arriving, value, it.leaving]);
                (rows.flatten().collect(), InterpolationKind::Cubic)
            }
            _ => return None,
        };
        let values = values.into_iter().map(T::padded).collect();
        (times[0] >= 0.0).then_some(Self { times, values, between })
    }

    /// A value that holds still, at the same times.
    pub(super) fn held(&self, value: DVec4) -> Self {
        let key = match self.between {
            InterpolationKind::Cubic => &[DVec4::ZERO, value, DVec4::ZERO][..],
            _ => &[value],
        };
        Self { times: self.times.clone(), values: key.repeat(self.times.len()), ..*self }
    }

    /// The curves of single weights as one, if they have their times and kind in common.
    pub(super) fn side_by_side(columns: &[Self]) -> Option<Self> {
        let first = columns.first()?;
        if columns.iter().any(|it| (&it.times, it.between) != (&first.times, first.between)) {
            return None;
        }
        let row = |row: usize| columns.iter().map(move |column| column.values[row]);
        let values = (0..first.values.len()).flat_map(row).collect();
        Some(Self { times: first.times.clone(), values, ..*first })
    }

    pub(super) fn end(&self) -> f64 {
        self.times[self.times.len() - 1]
    }

    /// Adds a key at a later time, so that the curve lasts until then.
    pub(super) fn hold_until(&mut self, time: f64) {
        let (per_key, length) = (self.values.len() / self.times.len(), self.values.len());
        if self.between == InterpolationKind::Cubic {
            self.values[length - per_key / 3..].fill(DVec4::ZERO);
        }
        self.values.extend_from_within(length - per_key..);
        if self.between == InterpolationKind::Cubic {
            self.values[length..length + per_key / 3].fill(DVec4::ZERO);
        }
        self.times.push(time);
    }

    /// As a sampler.
    pub(super) fn write(&self, path: Path, output: &mut Output) -> Value {
        let input = output.times(rising(&self.times));
        let values =
            self.values.iter().map(|it| it.as_vec4().clamp(glam::Vec4::MIN, glam::Vec4::MAX));
        let values = match path {
            Path::Weights => output.floats(Usage::Other, values.map(|it| [it.x])),
            Path::Rotation => output.floats(Usage::Other, values.map(|it| it.to_array())),
            _ => output.floats(Usage::Other, values.map(|it| it.truncate().to_array())),
        };
        let between = ["STEP", "LINEAR", "CUBICSPLINE"][self.between as usize];
        json!({ "input": input, "output": values, "interpolation": between })
    }
}

/// Times must increase strictly, so a jump takes one `f32` step. Keys move earlier where they can,
/// so that a frame at the exact time of a jump shows the value after it.
fn rising(times: &[f64]) -> Vec<f32> {
    let (mut narrow, mut latest) = (vec![0.0; times.len()], f32::MAX);
    for (narrow, &time) in narrow.iter_mut().zip(times).rev() {
        let nearest = time as f32;
        *narrow = latest.min(if f64::from(nearest) > time { nearest.next_down() } else { nearest });
        latest = narrow.next_down();
    }
    let mut earliest = 0.0_f32;
    for time in &mut narrow {
        *time = if *time > earliest { *time } else { earliest };
        earliest = time.next_up();
    }
    narrow
}
