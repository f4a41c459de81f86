//! The numbers after the header, one at a time, whatever their encoding.

use glam::Vec3;

use super::header::{ByteOrder, Property, Scalar};
use crate::Place;
use crate::fault::Fault;
use crate::scanner::Scanner;

pub(super) trait Values {
    /// The next number, which an `f64` holds exactly enough. `None` at the end of the file.
    fn next(&mut self, scalar: Scalar) -> Result<Option<f64>, Fault>;

    /// Takes a list of three indices below `vertices` in one step, if that is next and the encoding
    /// has a quick way. Otherwise it takes nothing.
    #[inline]
    fn triangle(&mut self, _list: &Property<'_>, _vertices: usize) -> Option<[u32; 3]> {
        None
    }

    /// The same for three finite `float`s.
    #[inline]
    fn point(&mut self) -> Option<Vec3> {
        None
    }

    /// How many bytes are unread.
    fn remaining(&self) -> usize;

    /// Whether anything but padding is unread.
    fn has_more(&mut self) -> bool;

    /// Lays a fault at the present position.
    fn blame(&self, fault: Fault) -> Fault;
}

pub(super) struct Text<'a>(pub Scanner<'a>);

impl Values for Text<'_> {
    #[inline]
    fn next(&mut self, scalar: Scalar) -> Result<Option<f64>, Fault> {
        let scanner = &mut self.0;
        if !scanner.skip_space() {
            return Ok(None);
        }
        // Writers that hold a row in one array print its integers as `255.0`.
        let integer = if scalar.is_float() { None } else { scanner.try_integer() };
        let float = || scanner.try_number().map(|it| scanner.widen(it));
        let value = integer.map(|it| it as f64).or_else(float);
        value.map(Some).ok_or_else(|| scanner.expected("a number"))
    }

    fn remaining(&self) -> usize {
        self.0.remaining()
    }

    fn has_more(&mut self) -> bool {
        self.0.skip_space()
    }

    fn blame(&self, fault: Fault) -> Fault {
        self.0.blame(fault)
    }
}

pub(super) struct Binary<'a> {
    ahead: &'a [u8],
    file_length: usize,
    order: ByteOrder,
}

impl<'a> Binary<'a> {
    pub(super) fn new(file: &'a [u8], start: usize, order: ByteOrder) -> Self {
        Self { ahead: &file[start..], file_length: file.len(), order }
    }

    #[inline]
    fn take<const SIZE: usize, T>(&mut self, from_le_bytes: fn([u8; SIZE]) -> T) -> Option<T> {
        let (&(mut bytes), rest) = self.ahead.split_first_chunk()?;
        self.ahead = rest;
        if self.order == ByteOrder::Big {
            bytes.reverse();
        }
        Some(from_le_bytes(bytes))
    }
}

impl Values for Binary<'_> {
    #[inline]
    fn next(&mut self, scalar: Scalar) -> Result<Option<f64>, Fault> {
        Ok(match scalar {
            Scalar::I8 => self.take(i8::from_le_bytes).map(f64::from),
            Scalar::U8 => self.take(u8::from_le_bytes).map(f64::from),
            Scalar::I16 => self.take(i16::from_le_bytes).map(f64::from),
            Scalar::U16 => self.take(u16::from_le_bytes).map(f64::from),
            Scalar::I32 => self.take(i32::from_le_bytes).map(f64::from),
            Scalar::U32 => self.take(u32::from_le_bytes).map(f64::from),
            Scalar::I64 => self.take(i64::from_le_bytes).map(|value| value as f64),
            Scalar::U64 => self.take(u64::from_le_bytes).map(|value| value as f64),
            Scalar::F32 => self.take(f32::from_le_bytes).map(f64::from),
            Scalar::F64 => self.take(f64::from_le_bytes),
        })
    }

    #[inline]
    fn triangle(&mut self, list: &Property<'_>, vertices: usize) -> Option<[u32; 3]> {
        let (&[3, ref indices @ ..], rest) = self.ahead.split_first_chunk::<13>()? else {
            return None;
        };
        let (Some(Scalar::U8), Scalar::I32 | Scalar::U32) = (list.length, list.scalar) else {
            return None;
        };
        let decode = |&bytes: &[u8; 4]| match self.order {
            ByteOrder::Big => u32::from_be_bytes(bytes),
            ByteOrder::Little => u32::from_le_bytes(bytes),
        };
        let triangle = indices.as_chunks().0.first_chunk()?.each_ref().map(decode);
        triangle.into_iter().all(|index| (index as usize) < vertices).then(|| {
            self.ahead = rest;
            triangle
        })
    }

    #[inline]
    fn point(&mut self) -> Option<Vec3> {
        let (bytes, rest) = self.ahead.split_first_chunk::<12>()?;
        let &[x, y, z] = bytes.as_chunks().0.first_chunk()?;
        let decode = |bytes| match self.order {
            ByteOrder::Big => f32::from_be_bytes(bytes),
            ByteOrder::Little => f32::from_le_bytes(bytes),
        };
        let point = Vec3::new(decode(x), decode(y), decode(z));
        point.is_finite().then(|| {
            self.ahead = rest;
            point
        })
    }

    fn remaining(&self) -> usize {
        self.ahead.len()
    }

    fn has_more(&mut self) -> bool {
        self.ahead.iter().any(|&byte| byte != 0 && !byte.is_ascii_whitespace())
    }

    fn blame(&self, fault: Fault) -> Fault {
        fault.at(Place::Byte((self.file_length - self.ahead.len()) as u64))
    }
}
