//! Convex windows.

use std::f64::consts::{PI, TAU};

use glam::DVec2;

use super::half_plane::HalfPlane;
use super::region::{edges, signed_area};
use super::{extent, precision};
use crate::{InvalidValue, Rect};

/// The turn the wrong way, in radians, that is put down to rounding in a straight side.
const STRAIGHT: f64 = 1e-10;

/// A convex polygon that has some area.
#[derive(Clone, Debug, PartialEq)]
pub struct ConvexPolygon {
    corners: Vec<DVec2>,
    sides: Vec<HalfPlane>,
}

impl ConvexPolygon {
    /// The polygon with these corners, in either winding. Corners may repeat or lie in line.
    pub fn new(corners: impl IntoIterator<Item = impl Into<DVec2>>) -> Result<Self, InvalidValue> {
        let given = precision::validated("corners", corners)?;
        let distinct = edges(&given).filter(|[corner, next]| corner != next);
        let mut corners: Vec<DVec2> = distinct.map(|[corner, _]| corner).collect();
        if signed_area(&corners) < 0.0 {
            corners.reverse();
        }
        let polygon = Self::counter_clockwise(corners);
        let problem = "must go once round a convex polygon that has some area";
        InvalidValue::require(polygon.is_convex(), "corners", problem)?;
        Ok(polygon)
    }

    /// The corners, counter-clockwise and without repeats.
    pub fn corners(&self) -> &[DVec2] {
        &self.corners
    }

    /// The caller vouches that `rect` has some area.
    pub(super) fn rectangle(rect: Rect) -> Self {
        Self::counter_clockwise(extent::corners(rect).to_vec())
    }

    pub(super) fn sides(&self) -> &[HalfPlane] {
        &self.sides
    }

    fn counter_clockwise(corners: Vec<DVec2>) -> Self {
        Self { sides: edges(&corners).filter_map(HalfPlane::left_of).collect(), corners }
    }

    fn is_convex(&self) -> bool {
        let mut total = 0.0;
        for [before, after] in edges(&self.sides) {
            let (from, to) = (before.inward, after.inward);
            let turn = libm::atan2(from.perp_dot(to), from.dot(to));
            if !(-STRAIGHT..PI - STRAIGHT).contains(&turn) {
                return false;
            }
            total += turn;
        }
        // A star also turns left at every corner, but goes round more than once.
        (total / TAU).round() == 1.0
    }
}
