//! Weighted control points.

use glam::{DVec3, DVec4};
use hither_geom::{Bounds, InvalidValue};

use crate::shape::check;
use crate::shape::sample::Space;

/// The least weight, relative to the greatest, whose stretch of a spline an `f64` can resolve.
const LEAST_WEIGHT: f64 = 1e-12;

/// Control points that have been checked and made homogeneous.
pub(super) struct Control {
    pub points: Vec<DVec4>,
    pub space: Space,
    /// The longest side of their box.
    pub size: f64,
}

impl Control {
    /// Without weights, all are 1.
    pub(super) fn new(points: &[DVec3], weights: Option<&[f64]>) -> Result<Self, InvalidValue> {
        check::points("points", points.iter().copied(), 2)?;
        let bounds: Bounds = points.iter().copied().collect();
        let size = check::extent("points", bounds)?;
        let weights = match weights {
            Some(weights) => normalized(weights, points.len())?,
            None => vec![1.0; points.len()],
        };
        let space = if weights.iter().all(|&weight| weight > 0.0) {
            Space::Finite
        } else {
            Space::Projective { center: bounds.center(), size }
        };
        let points = points.iter().zip(weights).map(|(point, weight)| point.extend(1.0) * weight);
        Ok(Self { points: points.collect(), space, size })
    }
}

/// Scales the weights so that the greatest is 1 in size and the first is positive. A common
/// factor, of either sign, does not change the shape.
fn normalized(weights: &[f64], points: usize) -> Result<Vec<f64>, InvalidValue> {
    let found = weights.len();
    let problem = format_args!("must have one entry for each of {points} points, but has {found}");
    InvalidValue::require(found == points, "weights", problem)?;
    weights.iter().try_for_each(|&weight| InvalidValue::finite("weights", weight))?;
    let greatest = weights.iter().fold(0.0, |most, weight| weight.abs().max(most));
    let scaled = |&weight: &f64| {
        let scaled = weight / greatest.copysign(weights[0]);
        let problem = format_args!("must not be 0, or next to nothing, but one is {weight:e}");
        InvalidValue::require(scaled.abs() >= LEAST_WEIGHT, "weights", problem).map(|()| scaled)
    };
    weights.iter().map(scaled).collect()
}
