//! Rows as words.

use super::batch::{ListRun, Lists, Number, Role, RowBatch, Rows, list_length};
use super::header::{Property, Scalar};
use crate::fault::Fault;
use crate::scanner::Scanner;

#[derive(Clone)]
pub(super) struct Text<'a>(pub Scanner<'a>);

impl Rows for Text<'_> {
    fn fill(
        &mut self,
        properties: &[Property<'_>],
        roles: &[Role],
        batch: &mut RowBatch,
        wanted: usize,
    ) -> Result<(), Fault> {
        while batch.rows < wanted {
            for (property, &role) in properties.iter().zip(roles) {
                let first = self.next(property.length.unwrap_or(property.scalar))?;
                let Some(first) = first else { return Ok(()) };
                if property.length.is_none() {
                    batch.scalars.get_mut(role as usize).into_iter().for_each(|it| it.push(first));
                    continue;
                }
                let length = list_length(first).map_err(|fault| self.blame(fault))?;
                let list = match role {
                    Role::Corners => self.list(length, property.scalar, &mut batch.corners),
                    Role::CornerUvs => self.list(length, property.scalar, &mut batch.corner_uvs),
                    _ => self.list(length, property.scalar, &mut Lists::<f64>::default()),
                };
                let Some(()) = list? else { return Ok(()) };
            }
            batch.rows += 1;
        }
        Ok(())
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

impl Text<'_> {
    /// `None` at the end of the file.
    #[inline]
    fn next<T: Number>(&mut self, scalar: Scalar) -> Result<Option<T>, Fault> {
        let scanner = &mut self.0;
        if !scanner.skip_space() {
            return Ok(None);
        }
        // Writers that hold a row in one array print its integers as `255.0`.
        let integer = if scalar.is_float() { None } else { scanner.try_integer() };
        let float = || scanner.try_number().map(|it| T::from_float(scanner.widen(it)));
        let value = integer.map(T::from_integer).or_else(float);
        value.map(Some).ok_or_else(|| scanner.expected("a number"))
    }

    /// `None` if the file ends first.
    #[inline]
    fn list<T: Number>(
        &mut self,
        length: u32,
        scalar: Scalar,
        lists: &mut Lists<T>,
    ) -> Result<Option<()>, Fault> {
        for _ in 0..length {
            let Some(entry) = self.next(scalar)? else { return Ok(None) };
            lists.entries.push(entry);
        }
        lists.close(ListRun { length: length as usize, rows: 1 });
        Ok(Some(()))
    }
}
