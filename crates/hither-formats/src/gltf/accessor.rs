//! Typed rows of numbers in a buffer view: strided, normalised, quantised or sparse.

use rayon::prelude::*;

use super::document::Document;
use super::schema::{self, SparsePart, Whole};
use crate::fault::Fault;

/// Rows in the smallest job that is worth handing to another thread.
const ROWS_PER_JOB: usize = 1 << 15;

/// The type of each number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Component {
    I8 = 5120,
    U8 = 5121,
    I16 = 5122,
    U16 = 5123,
    U32 = 5125,
    F32 = 5126,
}

impl Component {
    fn new(code: Whole) -> Result<Self, Fault> {
        let all = [Self::I8, Self::U8, Self::I16, Self::U16, Self::U32, Self::F32];
        let found = all.into_iter().find(|&component| component as usize == code.0);
        found.ok_or_else(|| Fault::new(format_args!("{code} is not a `componentType`")))
    }

    pub(super) fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::U32 | Self::F32 => 4,
        }
    }
}

/// Which rows to read.
#[derive(Clone, Copy)]
pub(super) enum Rows<'a> {
    All,
    /// These, which ascend and are in range.
    Only(&'a [u32]),
}

/// Rows that are known to lie within their bytes.
#[derive(Clone)]
pub(super) struct Accessor<'a> {
    /// `None` if every row is zero.
    bytes: Option<&'a [u8]>,
    stride: usize,
    component: Component,
    normalized: bool,
    /// Numbers in a row.
    pub width: usize,
    pub count: usize,
    sparse: Option<Box<Sparse<'a>>>,
}

/// Rows that replace others.
#[derive(Clone)]
struct Sparse<'a> {
    rows: Vec<u32>,
    values: Accessor<'a>,
}

impl<'a> Accessor<'a> {
    /// An accessor whose count others will follow, and which the file must therefore back.
    pub(super) fn leading(document: &'a Document<'_>, index: Whole) -> Result<Self, Fault> {
        let accessor = Self::new(document, index)?;
        let count = accessor.count;
        let message = format_args!("accessors[{index}] has no data for its {count} elements");
        Fault::require(count <= document.size, message).map(|()| accessor)
    }

    /// An accessor that must have `count` rows.
    pub(super) fn following(
        document: &'a Document<'_>,
        index: Whole,
        count: usize,
    ) -> Result<Self, Fault> {
        let accessor = Self::new(document, index)?;
        let found = accessor.count;
        let message = format_args!("expected {count} elements, but accessors[{index}] has {found}");
        Fault::require(found == count, message).map(|()| accessor)
    }

    /// Rows that follow each other with no gaps.
    pub(super) fn packed(bytes: &'a [u8], component: Component, width: usize) -> Self {
        let stride = component.size() * width;
        let count = bytes.len().checked_div(stride).unwrap_or(0);
        Self {
            bytes: Some(bytes),
            stride,
            component,
            normalized: false,
            width,
            count,
            sparse: None,
        }
    }

    /// The same rows, with integers standing for fractions if they do in `declared`.
    pub(super) fn scaled_like(self, declared: &schema::Accessor) -> Self {
        Self { normalized: declared.normalized, ..self }
    }

    fn new(document: &'a Document<'_>, index: Whole) -> Result<Self, Fault> {
        let declared = index.of(&document.json.accessors, "accessors")?;
        Self::check(document, declared)
            .map_err(|fault| fault.at_element(format_args!("accessors[{index}]")))
    }

    fn check(document: &'a Document<'_>, declared: &schema::Accessor) -> Result<Self, Fault> {
        let width = match declared.r#type.as_str() {
            "SCALAR" => 1,
            "VEC2" => 2,
            "VEC3" => 3,
            "VEC4" => 4,
            "MAT4" => 16,
            other => return Err(Fault::new(format_args!("its `type` cannot be `{other}` here"))),
        };
        let component = Component::new(declared.component_type)?;
        let layout = Self::packed(&[], component, width).scaled_like(declared);
        let mut accessor = Self { bytes: None, count: declared.count.0, ..layout.clone() };
        if let Some(view) = declared.buffer_view {
            let stride = view.of(&document.json.buffer_views, "bufferViews")?.byte_stride.0;
            if stride > 0 {
                let overlap = format_args!("its elements are longer than their stride of {stride}");
                Fault::require(stride >= accessor.stride, overlap)?;
                accessor.stride = stride;
            }
            accessor = accessor.over(document.view(view)?, declared.byte_offset)?;
        }
        if let Some(sparse) = &declared.sparse {
            let part = |layout: Self, part: &SparsePart| {
                Self { count: sparse.count.0, ..layout }
                    .over(document.view(part.buffer_view)?, part.byte_offset)
            };
            let indices = Self::packed(&[], Component::new(sparse.indices.component_type)?, 1);
            let rows = part(indices, &sparse.indices)?.indices::<1>()?.into_flattened();
            let in_range = rows.iter().all(|&row| (row as usize) < accessor.count);
            Fault::require(in_range, "a sparse index is past its last element")?;
            accessor.sparse =
                Some(Box::new(Sparse { rows, values: part(layout, &sparse.values)? }));
        }
        Ok(accessor)
    }

    /// Lays the rows over a view's bytes, if they fit.
    fn over(self, view: &'a [u8], start: Whole) -> Result<Self, Fault> {
        let row = self.component.size() * self.width;
        let span = |last: usize| last.saturating_mul(self.stride).saturating_add(row);
        let end = start.0.saturating_add(self.count.checked_sub(1).map_or(0, span));
        let (count, found) = (self.count, view.len());
        let message =
            format_args!("its {count} elements need {end} bytes, but its view has {found}");
        Fault::require(end <= found, message)?;
        Ok(Self { bytes: Some(&view[start.0..end]), ..self })
    }

    /// The chosen rows, which must be of `N` numbers, each passed through `make`.
    pub(super) fn read<const N: usize, T: Copy + Send>(
        &self,
        rows: Rows<'_>,
        make: impl Fn([f32; N]) -> T + Sync,
    ) -> Result<Vec<T>, Fault> {
        let width = self.width;
        let message = format_args!("expected {N} numbers in each element, but found {width}");
        Fault::require(width == N, message)?;
        let scaled = |value: f32, one: f32| match self.normalized {
            true => (value / one).max(-1.0),
            false => value,
        };
        Ok(match self.component {
            Component::F32 => self.gather(rows, &|row| make(row.map(f32::from_le_bytes))),
            Component::U32 => {
                self.gather(rows, &|row| make(row.map(|b| u32::from_le_bytes(b) as f32)))
            }
            Component::I8 => self.gather(rows, &|row| {
                make(row.map(|bytes| scaled(i8::from_le_bytes(bytes).into(), 127.0)))
            }),
            Component::U8 => self.gather(rows, &|row| {
                make(row.map(|bytes| scaled(u8::from_le_bytes(bytes).into(), 255.0)))
            }),
            Component::I16 => self.gather(rows, &|row| {
                make(row.map(|bytes| scaled(i16::from_le_bytes(bytes).into(), 32767.0)))
            }),
            Component::U16 => self.gather(rows, &|row| {
                make(row.map(|bytes| scaled(u16::from_le_bytes(bytes).into(), 65535.0)))
            }),
        })
    }

    /// Unsigned scalars in groups of `N`. Any left over are dropped, as a GPU drops them.
    pub(super) fn indices<const N: usize>(&self) -> Result<Vec<[u32; N]>, Fault> {
        Fault::require(self.width == 1, "indices must be scalars")?;
        if N > 1 && (self.sparse.is_some() || self.stride != self.component.size()) {
            return Ok(self.indices::<1>()?.as_flattened().as_chunks().0.to_vec());
        }
        let groups = Self { stride: self.stride * N, count: self.count / N, ..self.clone() };
        Ok(match self.component {
            Component::U8 => groups.gather(Rows::All, &|row| row.map(|[byte]| byte.into())),
            Component::U16 => {
                groups.gather(Rows::All, &|row| row.map(|bytes| u16::from_le_bytes(bytes).into()))
            }
            Component::U32 => groups.gather(Rows::All, &|row| row.map(u32::from_le_bytes)),
            _ => return Err(Fault::new("indices must be unsigned integers")),
        })
    }

    /// Decodes rows of `N` numbers of `SIZE` bytes.
    fn gather<const N: usize, const SIZE: usize, T: Copy + Send>(
        &self,
        rows: Rows<'_>,
        decode: &(impl Fn([[u8; SIZE]; N]) -> T + Sync),
    ) -> Vec<T> {
        let row = |row: usize| {
            let numbers =
                self.bytes.map_or(&[][..], |bytes| bytes[row * self.stride..].as_chunks().0);
            decode(numbers.first_chunk().copied().unwrap_or([[0; SIZE]; N]))
        };
        let count = match rows {
            Rows::All => self.count,
            Rows::Only(rows) => rows.len(),
        };
        let mut values = vec![decode([[0; SIZE]; N]); count];
        fill_in_parallel(&mut values, &|first, values| match rows {
            Rows::All => values.iter_mut().zip(first..).for_each(|(value, at)| *value = row(at)),
            Rows::Only(rows) => {
                values
                    .iter_mut()
                    .zip(&rows[first..])
                    .for_each(|(value, &at)| *value = row(at as usize));
            }
        });
        if let Some(sparse) = &self.sparse {
            for (&row, value) in sparse.rows.iter().zip(sparse.values.gather(Rows::All, decode)) {
                let index = match rows {
                    Rows::All => Some(row as usize),
                    Rows::Only(rows) => rows.binary_search(&row).ok(),
                };
                index.into_iter().for_each(|index| values[index] = value);
            }
        }
        values
    }
}

/// `fill` is given a run of values and the index of the first. It is `dyn` so that rayon is compiled
/// once for each type of value, and not for each way of decoding it as well.
fn fill_in_parallel<T: Send>(values: &mut [T], fill: &(dyn Fn(usize, &mut [T]) + Sync)) {
    values
        .par_chunks_mut(ROWS_PER_JOB)
        .enumerate()
        .for_each(|(job, run)| fill(job * ROWS_PER_JOB, run));
}
