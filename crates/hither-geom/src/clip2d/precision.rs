//! How large a coordinate may be, and how close two points are when they touch.

use glam::DVec2;

use crate::InvalidValue;

/// The greatest size of a coordinate. The product of two is then far from overflow.
pub const MAX_COORDINATE: f64 = 1e100;

pub(super) const RESOLUTION_BITS: i32 = 40;

/// The distance within which points touch, as a fraction of the greatest coordinate in play: about
/// 1e-12. It leaves 12 bits for the rounding in whatever transforms made the drawing.
pub const RESOLUTION: f64 = 1.0 / (1u64 << RESOLUTION_BITS) as f64;

/// The distance within which something touches `point`.
pub(super) fn tolerance_at(point: DVec2) -> f64 {
    RESOLUTION * point.abs().max_element()
}

/// `distance`, or zero if it is within `tolerance` of that.
pub(super) fn settle(distance: f64, tolerance: f64) -> f64 {
    if distance.abs() <= tolerance { 0.0 } else { distance }
}

/// False for NaN too.
pub(super) fn in_range(point: DVec2) -> bool {
    point.abs().cmple(DVec2::splat(MAX_COORDINATE)).all()
}

/// Refuses the first point that is out of range.
pub(super) fn validate(field: &'static str, points: &[DVec2]) -> Result<(), InvalidValue> {
    points.iter().try_for_each(|&point| {
        let DVec2 { x, y } = point;
        InvalidValue::require(
            in_range(point),
            field,
            format_args!("must be finite and within ±{MAX_COORDINATE:e}, but has ({x:e}, {y:e})"),
        )
    })
}

/// Collects points, unless one is out of range.
pub(super) fn validated(
    field: &'static str,
    points: impl IntoIterator<Item = impl Into<DVec2>>,
) -> Result<Vec<DVec2>, InvalidValue> {
    let points: Vec<DVec2> = points.into_iter().map(Into::into).collect();
    validate(field, &points)?;
    Ok(points)
}
