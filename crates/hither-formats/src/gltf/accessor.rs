//! Typed rows of numbers in a buffer view: strided, normalised, quantised or sparse.
//!
//! A block of rows is packed, widened to `f32` or `u32`, and converted to the caller's type. Only the
//! last stage is generic, so the code does not multiply by layout, component type and result.

use std::ops::Range;

use super::document::Document;
use super::schema::{self, SparsePart, Whole};
use crate::fault::Fault;
use crate::parallel;

/// The fewest rows that are worth handing to another thread.
const ROWS_PER_TASK: usize = 1 << 15;

/// Rows that go through the stages together: few enough to stay in the first-level cache.
const ROWS_PER_BLOCK: usize = 128;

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
    /// An accessor that sets the count for others. The file must be large enough for that count.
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
        Ok(self.gather(rows, make([0.0; N]), &|bytes, values| {
            let mut block;
            let floats = if self.component == Component::F32 {
                bytes.as_chunks().0.as_chunks().0
            } else {
                block = [[[0; 4]; N]; ROWS_PER_BLOCK];
                self.widen_floats(bytes, block.as_flattened_mut());
                &block[..]
            };
            for (value, row) in values.iter_mut().zip(floats) {
                *value = make(std::array::from_fn(|at| f32::from_le_bytes(row[at])));
            }
        }))
    }

    /// Gives each number as the bytes that an accessor of floats would hold.
    fn widen_floats(&self, bytes: &[u8], out: &mut [[u8; 4]]) {
        let scaled = |value: f32, one: f32| match self.normalized {
            true => (value / one).max(-1.0).to_le_bytes(),
            false => value.to_le_bytes(),
        };
        match self.component {
            Component::F32 => widen(bytes, out, |it| it),
            Component::U32 => widen(bytes, out, |it| (u32::from_le_bytes(it) as f32).to_le_bytes()),
            Component::I8 => widen(bytes, out, |it| scaled(i8::from_le_bytes(it).into(), 127.0)),
            Component::U8 => widen(bytes, out, |it| scaled(u8::from_le_bytes(it).into(), 255.0)),
            Component::I16 => {
                widen(bytes, out, |it| scaled(i16::from_le_bytes(it).into(), 32767.0))
            }
            Component::U16 => {
                widen(bytes, out, |it| scaled(u16::from_le_bytes(it).into(), 65535.0))
            }
        }
    }

    /// Unsigned scalars in groups of `N`. Any left over are dropped, as a GPU drops them.
    pub(super) fn indices<const N: usize>(&self) -> Result<Vec<[u32; N]>, Fault> {
        Fault::require(self.width == 1, "indices must be scalars")?;
        if N > 1 && (self.sparse.is_some() || self.stride != self.component.size()) {
            return Ok(self.indices::<1>()?.as_flattened().as_chunks().0.to_vec());
        }
        let widen_indices: fn(&[u8], &mut [u32]) = match self.component {
            Component::U8 => |bytes, out| widen(bytes, out, |[byte]| byte.into()),
            Component::U16 => |bytes, out| widen(bytes, out, |it| u16::from_le_bytes(it).into()),
            Component::U32 => |bytes, out| widen(bytes, out, u32::from_le_bytes),
            _ => return Err(Fault::new("indices must be unsigned integers")),
        };
        let groups =
            Self { stride: self.stride * N, width: N, count: self.count / N, ..self.clone() };
        Ok(groups
            .gather(Rows::All, [0; N], &|bytes, out| widen_indices(bytes, out.as_flattened_mut())))
    }

    /// The chosen rows. `decode` is given at most a block of them at a time, packed.
    fn gather<T: Copy + Send>(&self, rows: Rows<'_>, zero: T, decode: Decode<'_, T>) -> Vec<T> {
        let count = match rows {
            Rows::All => self.count,
            Rows::Only(rows) => rows.len(),
        };
        let mut values = vec![zero; count];
        parallel::for_each_chunk(&mut values, ROWS_PER_TASK, &|first, chunk| {
            let (mut start, mut scratch) = (first, Vec::new());
            for block in chunk.chunks_mut(ROWS_PER_BLOCK) {
                decode(self.pack(rows, start..start + block.len(), &mut scratch), block);
                start += ROWS_PER_BLOCK;
            }
        });
        if let Some(sparse) = &self.sparse {
            let replacements = sparse.values.gather(Rows::All, zero, decode);
            for (&row, value) in sparse.rows.iter().zip(replacements) {
                let index = match rows {
                    Rows::All => Some(row as usize),
                    Rows::Only(rows) => rows.binary_search(&row).ok(),
                };
                index.into_iter().for_each(|index| values[index] = value);
            }
        }
        values
    }

    /// A `range` of the chosen rows with no gaps between them, copied to `scratch` if need be.
    fn pack<'b>(
        &'b self,
        rows: Rows<'_>,
        range: Range<usize>,
        scratch: &'b mut Vec<u8>,
    ) -> &'b [u8] {
        let length = self.component.size() * self.width;
        match (self.bytes, rows) {
            (Some(bytes), Rows::All) if self.stride == length => {
                return &bytes[range.start * length..range.end * length];
            }
            _ => scratch.resize(range.len() * length, 0),
        }
        let Some(bytes) = self.bytes else { return scratch };
        let stride = self.stride;
        let sources = range.map(move |at| match rows {
            Rows::All => &bytes[at * stride..],
            Rows::Only(rows) => &bytes[rows[at] as usize * stride..],
        });
        // A constant length makes each copy a move or two, and not a call.
        match length {
            4 => copy_rows(sources, 4, scratch),
            6 => copy_rows(sources, 6, scratch),
            8 => copy_rows(sources, 8, scratch),
            12 => copy_rows(sources, 12, scratch),
            16 => copy_rows(sources, 16, scratch),
            _ => copy_rows(sources, length, scratch),
        }
        scratch
    }
}

/// Turns packed rows into as many values.
type Decode<'a, T> = &'a (dyn Fn(&[u8], &mut [T]) + Sync);

#[inline(always)]
fn copy_rows<'a>(sources: impl Iterator<Item = &'a [u8]>, length: usize, out: &mut [u8]) {
    for (row, source) in out.chunks_exact_mut(length).zip(sources) {
        row.copy_from_slice(&source[..length]);
    }
}

/// Fills the start of `out` with the numbers in `bytes`.
fn widen<const SIZE: usize, T>(bytes: &[u8], out: &mut [T], number: impl Fn([u8; SIZE]) -> T) {
    out.iter_mut().zip(bytes.as_chunks().0).for_each(|(out, &bytes)| *out = number(bytes));
}
