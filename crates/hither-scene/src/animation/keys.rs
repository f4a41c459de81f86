//! Values at times, and what lies between them.

use std::ops::{Add, Mul};

use glam::{DQuat, DVec3};
use hither_geom::InvalidValue;

/// A value at a time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Key<T> {
    /// In seconds.
    pub time: f64,
    /// The value.
    pub value: T,
}

impl<T> From<(f64, T)> for Key<T> {
    fn from((time, value): (f64, T)) -> Self {
        Self { time, value }
    }
}

/// The rates of change on either side of a key, per second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tangents<T> {
    /// Just before the key.
    pub arriving: T,
    /// Just after it.
    pub leaving: T,
}

/// What lies between two keys.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Interpolation<T> {
    /// The earlier key's value.
    Step,
    /// A straight line; for quaternions, the shorter arc.
    Linear,
    /// A Hermite curve, with tangents for each key.
    Cubic(Vec<Tangents<T>>),
}

/// A type that keys can hold.
pub trait Keyed: Copy + Add<Output = Self> + Mul<f64, Output = Self> {
    /// Whether no part of it is NaN or infinite.
    fn is_finite(self) -> bool;

    /// The value `t` of the way from this one to `other`.
    fn mix(self, other: Self, t: f64) -> Self {
        self * (1.0 - t) + other * t
    }

    /// The nearest value that is allowed.
    fn settled(self) -> Self {
        self
    }
}

impl Keyed for f64 {
    fn is_finite(self) -> bool {
        Self::is_finite(self)
    }
}

impl Keyed for DVec3 {
    fn is_finite(self) -> bool {
        Self::is_finite(self)
    }
}

impl Keyed for DQuat {
    fn is_finite(self) -> bool {
        Self::is_finite(self)
    }

    fn mix(self, other: Self, t: f64) -> Self {
        self.settled().slerp(other.settled(), t)
    }

    fn settled(self) -> Self {
        let unit = self.normalize();
        if unit.is_normalized() { unit } else { Self::IDENTITY }
    }
}

/// A value as a pure function of time. It holds still before the first key and after the last.
#[derive(Clone, Debug, PartialEq)]
pub struct Keys<T> {
    keys: Vec<Key<T>>,
    interpolation: Interpolation<T>,
}

impl<T: Keyed> Keys<T> {
    /// Takes one or more finite keys in order of time. Two at one time make a jump.
    pub fn new(
        keys: impl IntoIterator<Item = impl Into<Key<T>>>,
        interpolation: Interpolation<T>,
    ) -> Result<Self, InvalidValue> {
        let keys: Vec<Key<T>> = keys.into_iter().map(Into::into).collect();
        InvalidValue::require(!keys.is_empty(), "keys", "must not be empty")?;
        let finite = keys.iter().all(|key| key.time.is_finite() && key.value.is_finite());
        InvalidValue::require(finite, "keys", "must be finite")?;
        if let Some([a, b]) = keys.array_windows().find(|[a, b]| b.time < a.time) {
            let problem =
                format_args!("must be in order of time, but {} follows {}", b.time, a.time);
            return Err(InvalidValue::new("keys", problem));
        }
        if let Interpolation::Cubic(tangents) = &interpolation {
            let sound = tangents.len() == keys.len()
                && tangents
                    .iter()
                    .all(|pair| pair.arriving.is_finite() && pair.leaving.is_finite());
            InvalidValue::require(sound, "tangents", "must be finite, with a pair for each key")?;
        }
        Ok(Self { keys, interpolation })
    }

    /// Keys joined by straight lines.
    pub fn linear(keys: impl IntoIterator<Item = impl Into<Key<T>>>) -> Result<Self, InvalidValue> {
        Self::new(keys, Interpolation::Linear)
    }

    /// The keys, of which there is at least one.
    pub fn keys(&self) -> &[Key<T>] {
        &self.keys
    }

    /// What lies between them.
    pub fn interpolation(&self) -> &Interpolation<T> {
        &self.interpolation
    }

    /// The time of the last key.
    pub fn end(&self) -> f64 {
        self.keys[self.keys.len() - 1].time
    }

    /// The value at `time`.
    pub fn sample(&self, time: f64) -> T {
        let next = self.keys.partition_point(|key| key.time <= time);
        let from = self.keys[next.saturating_sub(1)];
        let Some(to) = self.keys.get(next).filter(|_| next > 0) else {
            return from.value.settled();
        };
        let span = to.time - from.time;
        let t = (time - from.time) / span;
        let value = match &self.interpolation {
            Interpolation::Step => from.value,
            Interpolation::Linear => from.value.mix(to.value, t),
            Interpolation::Cubic(tangents) => {
                let (rest, ease) = (1.0 - t, t * t * (3.0 - 2.0 * t));
                from.value * (1.0 - ease)
                    + to.value * ease
                    + tangents[next - 1].leaving * (span * t * rest * rest)
                    + tangents[next].arriving * (-span * t * t * rest)
            }
        };
        value.settled()
    }
}
