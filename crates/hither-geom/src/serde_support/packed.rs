//! Long tables of numbers as little-endian bytes, which text formats get in base64.

use std::borrow::Cow;
use std::fmt;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use glam::{Vec2, Vec3, Vec4};
use serde::de::{Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// An entry of a [`Packed`] table.
pub trait Element: Copy {
    /// Its size when packed. It is above zero.
    const BYTES: usize;

    /// Appends its bytes.
    fn pack(self, bytes: &mut Vec<u8>);

    /// Reads it from the start of `bytes`, of which there must be enough.
    fn unpack(bytes: &[u8]) -> Self;
}

macro_rules! scalars {
    ($($type:ty),*) => {$(
        impl Element for $type {
            const BYTES: usize = size_of::<Self>();

            #[inline]
            fn pack(self, bytes: &mut Vec<u8>) {
                bytes.extend_from_slice(&self.to_le_bytes());
            }

            #[inline]
            fn unpack(bytes: &[u8]) -> Self {
                Self::from_le_bytes(std::array::from_fn(|at| bytes[at]))
            }
        }
    )*};
}

scalars!(u8, u16, u32, f32);

impl<T: Element, const N: usize> Element for [T; N] {
    const BYTES: usize = N * T::BYTES;

    fn pack(self, bytes: &mut Vec<u8>) {
        self.into_iter().for_each(|part| part.pack(bytes));
    }

    fn unpack(bytes: &[u8]) -> Self {
        std::array::from_fn(|at| T::unpack(&bytes[at * T::BYTES..]))
    }
}

macro_rules! vectors {
    ($($type:ty),*) => {$(
        impl Element for $type {
            const BYTES: usize = size_of::<Self>();

            #[inline]
            fn pack(self, bytes: &mut Vec<u8>) {
                self.to_array().pack(bytes);
            }

            #[inline]
            fn unpack(bytes: &[u8]) -> Self {
                Self::from_array(Element::unpack(bytes))
            }
        }
    )*};
}

vectors!(Vec2, Vec3, Vec4);

/// A table that is borrowed to be written, and owned once read.
#[derive(Clone, Debug)]
pub struct Packed<'a, T: Element>(Cow<'a, [T]>);

impl<'a, T: Element> Packed<'a, T> {
    /// Borrows a table.
    pub fn new(table: &'a [T]) -> Self {
        Self(Cow::Borrowed(table))
    }

    /// The table.
    pub fn into_vec(self) -> Vec<T> {
        self.0.into_owned()
    }
}

impl<T: Element> Default for Packed<'_, T> {
    fn default() -> Self {
        Self(Cow::default())
    }
}

impl<T: Element> Serialize for Packed<'_, T> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let mut bytes = Vec::with_capacity(self.0.len() * T::BYTES);
        self.0.iter().for_each(|entry| entry.pack(&mut bytes));
        if to.is_human_readable() {
            to.serialize_str(&BASE64.encode(bytes))
        } else {
            to.serialize_bytes(&bytes)
        }
    }
}

impl<'de, T: Element> Deserialize<'de> for Packed<'_, T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let bytes = if from.is_human_readable() {
            from.deserialize_string(BytesVisitor)?
        } else {
            from.deserialize_byte_buf(BytesVisitor)?
        };
        if !bytes.len().is_multiple_of(T::BYTES) {
            let expected = format!("a table of whole entries, of {} bytes each", T::BYTES);
            return Err(Error::invalid_length(bytes.len(), &expected.as_str()));
        }
        Ok(Self(bytes.chunks_exact(T::BYTES).map(T::unpack).collect()))
    }
}

struct BytesVisitor;

impl Visitor<'_> for BytesVisitor {
    type Value = Vec<u8>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("bytes, or a string of base64")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Vec<u8>, E> {
        BASE64.decode(text).map_err(|cause| super::refusal("base64", &cause))
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Vec<u8>, E> {
        Ok(bytes.to_vec())
    }

    fn visit_byte_buf<E: Error>(self, bytes: Vec<u8>) -> Result<Vec<u8>, E> {
        Ok(bytes)
    }
}
