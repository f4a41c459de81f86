//! Refusing dimensions and coordinates that a mesh cannot hold.

use std::f64::consts::TAU;

use glam::DVec3;
use hither_geom::{Bounds, InvalidValue};

/// The largest coordinate. It leaves room in an `f32` for a shape to reach well past its inputs.
const LARGEST: f64 = 1e30;

/// The smallest dimension. It leaves room in an `f32` for the vertices across it to differ.
const SMALLEST: f64 = 1e-30;

/// A sweep within so many turns of a whole one is whole, as it may have come through an `f32`.
const WHOLE_TURN: f64 = 1e-7;

/// Refuses a dimension that is not above zero, or is out of range.
pub(super) fn length(field: &'static str, value: f64) -> Result<(), InvalidValue> {
    InvalidValue::positive(field, value)?;
    let problem = format_args!("must be from {SMALLEST:e} to {LARGEST:e}, but is {value:e}");
    InvalidValue::require((SMALLEST..=LARGEST).contains(&value), field, problem)
}

/// Refuses a dimension that is neither zero nor a [`length`].
pub(super) fn length_or_zero(field: &'static str, value: f64) -> Result<(), InvalidValue> {
    InvalidValue::non_negative(field, value)?;
    if value == 0.0 { Ok(()) } else { length(field, value) }
}

/// Refuses a dimension that is not less than another, which is described as `what`.
pub(super) fn less(
    field: &'static str,
    value: f64,
    what: &str,
    limit: f64,
) -> Result<(), InvalidValue> {
    let problem = format_args!("must be less than {what}, {limit}, but is {value}");
    InvalidValue::require(value < limit, field, problem)
}

/// Refuses an angle that is not above zero, or is more than a whole turn. Returns it in turns.
pub(super) fn sweep(radians: f64) -> Result<f64, InvalidValue> {
    let turns = radians / TAU;
    let turns = if (turns - 1.0).abs() < WHOLE_TURN { 1.0 } else { turns };
    let problem = format_args!("must be above 0 and at most a whole turn, but is {turns} turns");
    InvalidValue::require((WHOLE_TURN..=1.0).contains(&turns), "sweep", problem)?;
    Ok(turns)
}

/// The longest side of a box round some points. Refuses points that are all at one place.
pub(super) fn extent(field: &'static str, bounds: Bounds) -> Result<f64, InvalidValue> {
    let size = bounds.size().max_element();
    InvalidValue::require(size >= SMALLEST, field, "must reach more than one place")?;
    Ok(size)
}

/// Refuses a list that is shorter than `least`, or has a point out of range.
pub(super) fn points(
    field: &'static str,
    points: impl IntoIterator<Item = DVec3>,
    least: usize,
) -> Result<(), InvalidValue> {
    let mut found = 0;
    for point in points {
        let problem = format_args!("must be finite and within {LARGEST:e}, but has {point}");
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
