//! Types that have a RON form, starting with numbers, text, vectors and lists.

use glam::{DVec2, DVec3, DVec4, UVec2, UVec3, Vec2, Vec3, Vec4};
use hither_formats::Diagnostic;

use super::Value;
use super::value::TEXT;

/// A type that can be read and written. Reading what was formatted gives it back.
pub(crate) trait Term: Sized {
    fn read(value: Value) -> Result<Self, Diagnostic>;

    fn format(&self) -> String;
}

impl Value<'_> {
    pub(crate) fn read<T: Term>(self) -> Result<T, Diagnostic> {
        T::read(self)
    }
}

/// Joins formatted values into a list.
pub(crate) fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

/// Makes a term of an enum whose variants are written as bare words.
macro_rules! words {
    ($type:ident: $first:ident $(, $other:ident)*) => {
        impl Term for $type {
            fn read(value: Value) -> Result<Self, Diagnostic> {
                let variant = value.variant(stringify!($first))?;
                let word = match variant.name {
                    stringify!($first) => Self::$first,
                    $(stringify!($other) => Self::$other,)*
                    _ => return Err(variant.unknown([stringify!($first) $(, stringify!($other))*])),
                };
                variant.fields(&[]).map(|_| word)
            }

            fn format(&self) -> String {
                format!("{self:?}")
            }
        }
    };
}
pub(crate) use words;

/// Makes terms of types whose RON is their debug form.
macro_rules! plain {
    ($($type:ty: $kind:expr,)*) => {$(
        impl Term for $type {
            fn read(value: Value) -> Result<Self, Diagnostic> {
                value.decode($kind)
            }

            fn format(&self) -> String {
                format!("{self:?}")
            }
        }
    )*};
}

plain! {
    bool: "`true` or `false`",
    u32: "a whole number, 0 or more",
    String: TEXT,
}

macro_rules! floats {
    ($($type:ty),*) => {$(
        impl Term for $type {
            fn read(value: Value) -> Result<Self, Diagnostic> {
                let number: Self = value.decode("a number")?;
                if number.is_finite() { Ok(number) } else { Err(value.must_be("finite")) }
            }

            fn format(&self) -> String {
                // The debug form is the shortest that is exact. Adding zero clears the sign of -0.
                format!("{:?}", self + 0.0).trim_end_matches(".0").to_owned()
            }
        }
    )*};
}

floats!(f32, f64);

macro_rules! vectors {
    ($($type:ty: $kind:literal,)*) => {$(
        impl Term for $type {
            fn read(value: Value) -> Result<Self, Diagnostic> {
                let vector = Self::from_array(value.decode($kind)?);
                let is_finite = vector.to_array().iter().all(|&part| f64::from(part).is_finite());
                if is_finite { Ok(vector) } else { Err(value.must_be("finite")) }
            }

            fn format(&self) -> String {
                self.to_array().format()
            }
        }
    )*};
}

vectors! {
    UVec2: "two whole numbers in round brackets",
    UVec3: "three whole numbers in round brackets",
    Vec2: "two numbers in round brackets",
    DVec2: "two numbers in round brackets",
    Vec3: "three numbers in round brackets",
    DVec3: "three numbers in round brackets",
    Vec4: "four numbers in round brackets",
    DVec4: "four numbers in round brackets",
}

impl<T: Term, const N: usize> Term for [T; N] {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let kind = format!("{N} values in round brackets");
        let elements = value.tuple(&kind)?.into_iter().map(T::read);
        elements.collect::<Result<Vec<_>, _>>()?.try_into().map_err(|_| value.must_be(kind))
    }

    fn format(&self) -> String {
        format!("({})", self.each_ref().map(T::format).join(", "))
    }
}

impl<T: Term> Term for Vec<T> {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        value.items()?.into_iter().map(T::read).collect()
    }

    fn format(&self) -> String {
        list(self.iter().map(T::format))
    }
}

/// A number that may also be `inf` or `-inf`.
#[derive(Clone, Copy)]
pub(crate) struct Unbounded(pub f64);

impl Term for Unbounded {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let number: f64 = value.decode("a number")?;
        if number.is_nan() { Err(value.must_be("a number")) } else { Ok(Self(number)) }
    }

    fn format(&self) -> String {
        self.0.format()
    }
}

/// Held in radians and written in degrees.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Angle(pub f64);

impl Angle {
    pub(crate) const fn degrees(degrees: f64) -> Self {
        Self(degrees.to_radians())
    }

    /// The angle at a whole number of millionths of a degree, as a person would have typed it.
    pub(crate) fn rounded(self) -> Self {
        Self::degrees(self.typed_degrees())
    }

    fn typed_degrees(self) -> f64 {
        (self.0.to_degrees() * 1e6).round() / 1e6
    }
}

impl Term for Angle {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        value.read().map(Self::degrees)
    }

    /// Converting rounds, so this looks among the near candidates for one that converts back.
    fn format(&self) -> String {
        let nearest = self.0.to_degrees();
        let candidates = [self.typed_degrees(), nearest, nearest.next_up(), nearest.next_down()];
        candidates.into_iter().find(|&d| Self::degrees(d) == *self).unwrap_or(nearest).format()
    }
}
