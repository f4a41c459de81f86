//! Refusing dimensions and coordinates that a mesh cannot hold.

use glam::DVec3;
use hither_geom::InvalidValue;

/// The largest coordinate. It leaves room in an `f32` for a shape to reach well past its inputs.
const LARGEST: f64 = 1e30;

/// The smallest dimension. It leaves room in an `f32` for the vertices across it to differ.
const SMALLEST: f64 = 1e-30;

/// Refuses a dimension that is not above zero, or is out of range.
pub(super) fn length(field: &'static str, value: f64) -> Result<(), InvalidValue> {
    InvalidValue::positive(field, value)?;
    let problem = format_args!("must be from {SMALLEST:e} to {LARGEST:e}, but is {value:e}");
    InvalidValue::require((SMALLEST..=LARGEST).contains(&value), field, problem)
}

/// Refuses a list that is shorter than `least`, or has a point out of range.
pub(super) fn points(
    field: &'static str,
    points: impl IntoIterator<Item = DVec3>,
    least: usize,
) -> Result<(), InvalidValue> {
    let mut found = 0;
    for point in points {
        let problem = format_args!("must be finite and within {LARGEST:e}, but has {point:?}");
        InvalidValue::require(is_in_range(point), field, problem)?;
        found += 1;
    }
    let problem = format_args!("must have {least} or more points, but has {found}");
    InvalidValue::require(found >= least, field, problem)
}

/// False for NaN too.
pub(super) fn is_in_range(point: DVec3) -> bool {
    point.abs().cmple(DVec3::splat(LARGEST)).all()
}
