//! Refusing tables that a mesh cannot hold.

use std::fmt::Display;

use hither_geom::InvalidValue;

/// Names the first entry of a table that is not finite.
pub(crate) fn all_finite<T: Display>(
    field: &'static str,
    values: &[T],
    is_finite: impl Fn(&T) -> bool,
) -> Result<(), InvalidValue> {
    let Some(index) = values.iter().position(|value| !is_finite(value)) else { return Ok(()) };
    let value = &values[index];
    Err(InvalidValue::new(field, format_args!("must be finite, but number {index} is {value}")))
}

/// Refuses a table that is not finite, or has not one entry for each vertex.
pub(crate) fn per_vertex<T: Display>(
    field: &'static str,
    values: Option<&[T]>,
    vertices: usize,
    is_finite: impl Fn(&T) -> bool,
) -> Result<(), InvalidValue> {
    let Some(values) = values else { return Ok(()) };
    let found = values.len();
    let problem =
        format_args!("must have one entry for each of {vertices} vertices, but has {found}");
    InvalidValue::require(found == vertices, field, problem)?;
    all_finite(field, values, is_finite)
}

/// Refuses an index that names no vertex.
pub(crate) fn in_range(
    field: &'static str,
    indices: &[u32],
    vertices: usize,
) -> Result<(), InvalidValue> {
    match indices.iter().max() {
        Some(&index) if index as usize >= vertices => Err(InvalidValue::new(
            field,
            format_args!("uses vertex {index}, but there are only {vertices}, numbered from 0"),
        )),
        _ => Ok(()),
    }
}
