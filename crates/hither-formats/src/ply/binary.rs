//! Rows as bytes. Neighbours whose lists have equal lengths are laid out alike, so a run of them is
//! decoded at a fixed stride, a column at a time. A type is then looked at once for each run.

use super::batch::{ListRun, Lists, Number, Role, RowBatch, Rows, list_length};
use super::header::{ByteOrder, Property, Scalar};
use crate::Place;
use crate::fault::Fault;

#[derive(Clone)]
pub(super) struct Binary<'a> {
    ahead: &'a [u8],
    file_length: usize,
    order: ByteOrder,
}

/// Where everything is in one row.
#[derive(Default)]
struct Layout {
    /// For each property.
    cells: Vec<Cell>,
    /// The offset of each byte that is part of a list's length.
    marks: Vec<usize>,
    stride: usize,
}

/// Adjacent numbers in a row: a scalar, or the entries of a list.
#[derive(Clone, Copy)]
struct Cell {
    offset: usize,
    scalar: Scalar,
    count: u32,
}

/// Whole rows that are laid out alike.
#[derive(Clone, Copy)]
struct Run<'a> {
    bytes: &'a [u8],
    rows: usize,
    stride: usize,
    order: ByteOrder,
}

impl Rows for Binary<'_> {
    fn fill(
        &mut self,
        properties: &[Property<'_>],
        roles: &[Role],
        batch: &mut RowBatch,
        wanted: usize,
    ) -> Result<(), Fault> {
        let (mut layout, mut lengths) = (Layout::default(), Vec::new());
        while batch.rows < wanted {
            if !self.measure(properties, &mut layout, &mut lengths)? {
                self.ahead = &[];
                break;
            }
            let run = self.take_run(&layout, wanted - batch.rows);
            for (&cell, &role) in layout.cells.iter().zip(roles) {
                match role {
                    Role::Unknown => {}
                    Role::Corners => run.decode_lists(cell, &mut batch.corners),
                    Role::CornerUvs => run.decode_lists(cell, &mut batch.corner_uvs),
                    _ => run.decode(cell, &mut batch.scalars[role as usize]),
                }
            }
            batch.rows += run.rows;
        }
        Ok(())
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

impl<'a> Binary<'a> {
    pub(super) fn new(file: &'a [u8], start: usize, order: ByteOrder) -> Self {
        Self { ahead: &file[start..], file_length: file.len(), order }
    }

    /// Sets `layout` to that of the next row. False if the file ends within it.
    fn measure(
        &self,
        properties: &[Property<'_>],
        layout: &mut Layout,
        scratch: &mut Vec<f64>,
    ) -> Result<bool, Fault> {
        layout.cells.clear();
        layout.marks.clear();
        let mut offset = 0_usize;
        for property in properties {
            let mut count = 1;
            if let Some(scalar) = property.length {
                let end = offset.saturating_add(scalar.size());
                let Some(bytes) = self.ahead.get(..end) else { return Ok(false) };
                scratch.clear();
                let start_of_row = Run { bytes, rows: 1, stride: end, order: self.order };
                start_of_row.decode(Cell { offset, scalar, count }, scratch);
                count = list_length(scratch[0]).map_err(|fault| self.blame(fault))?;
                layout.marks.extend(offset..end);
                offset = end;
            }
            layout.cells.push(Cell { offset, scalar: property.scalar, count });
            offset = offset.saturating_add(property.scalar.size().saturating_mul(count as usize));
        }
        layout.stride = offset;
        Ok(offset <= self.ahead.len())
    }

    /// Takes the next row, which has this `layout`, and those like it that follow: `most` in all.
    fn take_run(&mut self, &Layout { ref marks, stride, .. }: &Layout, most: usize) -> Run<'a> {
        let first = self.ahead;
        let whole = first.get(..most.saturating_mul(stride)).unwrap_or(first).chunks_exact(stride);
        let rows = match marks[..] {
            [] => whole.len(),
            [at] => whole.take_while(|row| row[at] == first[at]).count(),
            _ => whole.take_while(|row| marks.iter().all(|&at| row[at] == first[at])).count(),
        };
        let (bytes, rest) = first.split_at(rows * stride);
        self.ahead = rest;
        Run { bytes, rows, stride, order: self.order }
    }
}

impl Run<'_> {
    fn decode_lists<T: Number>(self, cell: Cell, lists: &mut Lists<T>) {
        lists.close(ListRun { length: cell.count as usize, rows: self.rows });
        self.decode(cell, &mut lists.entries);
    }

    /// Appends the numbers in one cell of each row.
    fn decode<T: Number>(self, cell: Cell, out: &mut Vec<T>) {
        let (integer, float) = (T::from_integer, T::from_float);
        match cell.scalar {
            Scalar::I8 => self.gather(cell, out, |it| integer(i8::from_le_bytes(it).into())),
            Scalar::U8 => self.gather(cell, out, |it| integer(u8::from_le_bytes(it).into())),
            Scalar::I16 => self.gather(cell, out, |it| integer(i16::from_le_bytes(it).into())),
            Scalar::U16 => self.gather(cell, out, |it| integer(u16::from_le_bytes(it).into())),
            Scalar::I32 => self.gather(cell, out, |it| integer(i32::from_le_bytes(it).into())),
            Scalar::U32 => self.gather(cell, out, |it| integer(u32::from_le_bytes(it).into())),
            Scalar::I64 => self.gather(cell, out, |it| integer(i64::from_le_bytes(it))),
            Scalar::U64 => self.gather(cell, out, |it| float(u64::from_le_bytes(it) as f64)),
            Scalar::F32 => self.gather(cell, out, |it| float(f32::from_le_bytes(it).into())),
            Scalar::F64 => self.gather(cell, out, |it| float(f64::from_le_bytes(it))),
        }
    }

    fn gather<const SIZE: usize, T: Number>(
        self,
        cell: Cell,
        out: &mut Vec<T>,
        from_le_bytes: impl Fn([u8; SIZE]) -> T,
    ) {
        match self.order {
            ByteOrder::Little => self.append(cell, out, &from_le_bytes),
            ByteOrder::Big => self.append(cell, out, &|mut bytes: [u8; SIZE]| {
                bytes.reverse();
                from_le_bytes(bytes)
            }),
        }
    }

    fn append<const SIZE: usize, T>(
        self,
        Cell { offset, count, .. }: Cell,
        out: &mut Vec<T>,
        number: &impl Fn([u8; SIZE]) -> T,
    ) {
        let cell = offset..offset + count as usize * SIZE;
        let rows = self.bytes.chunks_exact(self.stride).map(|row| row[cell.clone()].as_chunks().0);
        // A loop over a cell would cost more than its numbers do, so the usual counts have none.
        match count {
            1 => out.extend(rows.map(|it| number(it[0]))),
            3 => out.extend(rows.flat_map(|it| [number(it[0]), number(it[1]), number(it[2])])),
            _ => rows.for_each(|it| out.extend(it.iter().copied().map(number))),
        }
    }
}
