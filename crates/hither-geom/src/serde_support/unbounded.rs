//! For `#[serde(with)]` on numbers that may be infinite, which JSON cannot hold. Text formats get
//! the strings `"inf"` and `"-inf"`. NaN is refused.

use std::fmt;

use glam::DVec3;
use serde::de::{Error, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// An `f64` that may be infinite.
#[derive(Clone, Copy, Debug)]
pub struct Number(f64);

/// A type whose numbers may be infinite.
pub trait Unbounded: Copy {
    /// The same, made of [`Number`]s.
    type Form: Serialize + for<'de> Deserialize<'de>;

    /// Wraps each number.
    fn wrap(self) -> Self::Form;

    /// Undoes that.
    fn unwrap(form: Self::Form) -> Self;
}

macro_rules! unbounded {
    ($($type:ty => $form:ty, $wrap:expr, $unwrap:expr;)*) => {$(
        impl Unbounded for $type {
            type Form = $form;

            fn wrap(self) -> $form {
                $wrap(self)
            }

            fn unwrap(form: $form) -> Self {
                $unwrap(form)
            }
        }
    )*};
}

unbounded! {
    f64 => Number, Number, |Number(it)| it;
    Option<f64> => Option<Number>, |it: Self| it.map(Number), |it: Self::Form| Some(it?.0);
    DVec3 => [Number; 3], |it: Self| it.to_array().map(Number), |it: Self::Form| it.map(|n| n.0).into();
}

/// Writes the field.
pub fn serialize<T: Unbounded, S: Serializer>(value: &T, to: S) -> Result<S::Ok, S::Error> {
    value.wrap().serialize(to)
}

/// Reads the field.
pub fn deserialize<'de, T: Unbounded, D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
    T::Form::deserialize(from).map(T::unwrap)
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        if self.0.is_infinite() && to.is_human_readable() {
            to.collect_str(&self.0)
        } else {
            to.serialize_f64(self.0)
        }
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        if from.is_human_readable() {
            from.deserialize_any(NumberVisitor)
        } else {
            from.deserialize_f64(NumberVisitor)
        }
    }
}

struct NumberVisitor;

impl Visitor<'_> for NumberVisitor {
    type Value = Number;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, \"inf\" or \"-inf\"")
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Number, E> {
        if value.is_nan() {
            return Err(E::invalid_value(Unexpected::Float(value), &self));
        }
        Ok(Number(value))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Number, E> {
        Ok(Number(value as f64))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Number, E> {
        Ok(Number(value as f64))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Number, E> {
        match text {
            "inf" => Ok(Number(f64::INFINITY)),
            "-inf" => Ok(Number(f64::NEG_INFINITY)),
            _ => Err(E::invalid_value(Unexpected::Str(text), &self)),
        }
    }
}
