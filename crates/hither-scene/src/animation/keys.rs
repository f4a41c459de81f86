//! Values at times, and what lies between them.

use std::sync::Arc;

use glam::{DQuat, DVec3, Vec4};
use hither_geom::InvalidValue;

use super::Easing;
use crate::{Color, Switch};

/// A value at a time.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Keyframe<T> {
    /// In seconds.
    pub time: f64,
    /// The value.
    pub value: T,
}

impl<T> From<(f64, T)> for Keyframe<T> {
    fn from((time, value): (f64, T)) -> Self {
        Self { time, value }
    }
}

/// The rates of change on either side of a key, per second.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    serde(bound(deserialize = "T: Animatable + serde::Deserialize<'de>"))
)]
pub struct Tangents<T> {
    /// Just before the key.
    #[cfg_attr(feature = "serde", serde(deserialize_with = "T::deserialize_rate"))]
    pub arriving: T,
    /// Just after it.
    #[cfg_attr(feature = "serde", serde(deserialize_with = "T::deserialize_rate"))]
    pub leaving: T,
}

/// How a value changes between two keys.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    serde(bound(deserialize = "T: Animatable + serde::Deserialize<'de>"))
)]
#[non_exhaustive]
pub enum Interpolation<T> {
    /// The earlier key's value.
    Step,
    /// A straight line; for quaternions, slerp along the shorter arc.
    Linear,
    /// A cubic Hermite spline, with tangents for each key.
    Cubic(Vec<Tangents<T>>),
    /// The path of [`Linear`](Self::Linear), at a speed that changes.
    Eased(Easing),
}

/// A type that keys can hold. Any method that is added will have a default.
pub trait Animatable: Copy {
    /// The rate of change of a value that holds still.
    const STILL: Self;

    /// The sum of the values, each times its factor.
    fn sum<const N: usize>(terms: [(Self, f64); N]) -> Self;

    /// Whether no part of it is NaN or infinite.
    fn is_finite(self) -> bool;

    /// The value `t` of the way from this one to `other`.
    fn mix(self, other: Self, t: f64) -> Self {
        Self::sum([(self, 1.0 - t), (other, t)])
    }

    /// The nearest value that is allowed.
    fn settled(self) -> Self {
        self
    }

    /// Reads a rate of change, which may lie outside the range of a value.
    #[cfg(feature = "serde")]
    #[doc(hidden)]
    fn deserialize_rate<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error>
    where
        Self: serde::Deserialize<'de>,
    {
        Self::deserialize(from)
    }
}

/// Implements [`Animatable`] for a type that has `+` and `*` of its own.
macro_rules! arithmetic {
    ($type:ty, $zero:expr $(, $method:item)*) => {
        impl Animatable for $type {
            const STILL: Self = $zero;

            fn sum<const N: usize>(terms: [(Self, f64); N]) -> Self {
                terms.into_iter().fold(Self::STILL, |sum, (value, factor)| sum + value * factor)
            }

            fn is_finite(self) -> bool {
                Self::is_finite(self)
            }

            $($method)*
        }
    };
}

arithmetic!(f64, 0.0);
arithmetic!(DVec3, Self::ZERO);
arithmetic!(
    DQuat,
    Self::from_xyzw(0.0, 0.0, 0.0, 0.0),
    fn mix(self, other: Self, t: f64) -> Self {
        self.settled().slerp(other.settled(), t)
    },
    fn settled(self) -> Self {
        let unit = self.normalize();
        if unit.is_normalized() { unit } else { Self::IDENTITY }
    }
);

/// In linear light.
impl Animatable for Color {
    const STILL: Self = Self::TRANSPARENT;

    fn sum<const N: usize>(terms: [(Self, f64); N]) -> Self {
        terms.map(|(color, factor)| Vec4::from(color) * factor as f32).iter().sum::<Vec4>().into()
    }

    fn is_finite(self) -> bool {
        Vec4::from(self).is_finite()
    }

    fn settled(self) -> Self {
        let all = Vec4::from(self);
        Vec4::select(all.cmpgt(Vec4::ZERO), all, Vec4::ZERO).min(Vec4::MAX.with_w(1.0)).into()
    }

    #[cfg(feature = "serde")]
    fn deserialize_rate<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        crate::serde_impls::color_rate(from)
    }
}

/// Implements [`Animatable`] for a type with nothing between its values, so that the earlier holds.
macro_rules! discrete {
    ($type:ty, $still:expr) => {
        impl Animatable for $type {
            const STILL: Self = $still;

            fn sum<const N: usize>(terms: [(Self, f64); N]) -> Self {
                terms.first().map_or(Self::STILL, |&(first, _)| first)
            }

            fn is_finite(self) -> bool {
                true
            }
        }
    };
}

discrete!(bool, false);
discrete!(Switch, Switch::Off);

/// A value as a pure function of time. It holds still before the first key and after the last.
/// Clones share their keys.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[doc(alias("animation curve", "F-curve"))]
pub struct Keyframes<T> {
    keys: Arc<[Keyframe<T>]>,
    interpolation: Arc<Interpolation<T>>,
}

impl<T: Animatable> Keyframes<T> {
    /// Takes one or more finite keys in order of time. Two at one time make a jump.
    pub fn new(
        keys: impl IntoIterator<Item = impl Into<Keyframe<T>>>,
        interpolation: Interpolation<T>,
    ) -> Result<Self, InvalidValue> {
        let keys: Arc<[Keyframe<T>]> = keys.into_iter().map(Into::into).collect();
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
        if let Interpolation::Eased(easing) = interpolation {
            easing.validate()?;
        }
        Ok(Self { keys, interpolation: interpolation.into() })
    }

    /// Keys joined by straight lines.
    pub fn linear(
        keys: impl IntoIterator<Item = impl Into<Keyframe<T>>>,
    ) -> Result<Self, InvalidValue> {
        Self::new(keys, Interpolation::Linear)
    }

    /// Keys that are each left from rest, and reached at rest.
    pub fn eased(
        keys: impl IntoIterator<Item = impl Into<Keyframe<T>>>,
    ) -> Result<Self, InvalidValue> {
        Self::new(keys, Interpolation::Eased(Easing::InOut))
    }

    /// The value of each key.
    pub fn values(&self) -> impl Iterator<Item = T> {
        self.keys.iter().map(|key| key.value)
    }

    /// The keys, of which there is at least one.
    pub fn keys(&self) -> &[Keyframe<T>] {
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
        let value = match &*self.interpolation {
            Interpolation::Step => from.value,
            Interpolation::Linear => from.value.mix(to.value, t),
            Interpolation::Eased(easing) => from.value.mix(to.value, easing.progress(t)),
            Interpolation::Cubic(tangents) => {
                let (rest, ease) = (1.0 - t, Easing::InOut.progress(t));
                T::sum([
                    (from.value, 1.0 - ease),
                    (to.value, ease),
                    (tangents[next - 1].leaving, span * t * rest * rest),
                    (tangents[next].arriving, -span * t * t * rest),
                ])
            }
        };
        value.settled()
    }
}
