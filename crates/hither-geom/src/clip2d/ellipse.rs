//! Circles and ellipses.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, dvec2};

use super::half_plane::length;
use super::precision::{self, settle, tolerance_at};
use super::region::edges;
use super::side::Location;
use super::span::Span;
use super::{Region, extent};
use crate::{InvalidValue, Rect};

/// The most sides that stand for an ellipse. They stray from it by about 1e-9 of its radius.
const MAX_SIDES: u32 = 1 << 16;

/// The thickest that the rim can be, in radii, however few digits the ellipse's place leaves it.
const MAX_RIM: f64 = 1e-3;

/// An ellipse or a circle, at any angle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ellipse {
    center: DVec2,
    radii: DVec2,
    rotation: f64,
    /// The direction of the first radius.
    axis: DVec2,
}

impl Ellipse {
    /// The ellipse whose first radius is turned by `rotation` from x towards y.
    pub fn new(
        center: impl Into<DVec2>,
        radii: impl Into<DVec2>,
        rotation: f64,
    ) -> Result<Self, InvalidValue> {
        let (center, radii) = (center.into(), radii.into());
        precision::validate("center", &[center])?;
        InvalidValue::positive("radius", radii.x)?;
        InvalidValue::positive("radius", radii.y)?;
        precision::validate("radius", &[center.abs() + radii.max_element()])?;
        InvalidValue::finite("rotation", rotation)?;
        Ok(Self { center, radii, rotation, axis: direction(rotation) })
    }

    /// The ellipse with equal radii.
    pub fn circle(center: impl Into<DVec2>, radius: f64) -> Result<Self, InvalidValue> {
        Self::new(center, DVec2::splat(radius), 0.0)
    }

    /// The middle.
    pub fn center(&self) -> DVec2 {
        self.center
    }

    /// The two radii.
    pub fn radii(&self) -> DVec2 {
        self.radii
    }

    /// The angle from x to the first radius.
    pub fn rotation(&self) -> f64 {
        self.rotation
    }

    /// The point at `angle` on the circle that this ellipse is stretched from.
    pub fn point(&self, angle: f64) -> DVec2 {
        self.center + self.stretch(direction(angle))
    }

    /// The bounding rectangle.
    pub fn extent(&self) -> Rect {
        let (u, v) = (self.stretch(DVec2::X), self.stretch(DVec2::Y));
        let reach = dvec2(libm::hypot(u.x, v.x), libm::hypot(u.y, v.y));
        Rect::new(self.center - reach, self.center + reach)
    }

    /// The filled ellipse, as an inscribed polygon that strays from it by at most `tolerance`.
    pub fn to_region(&self, tolerance: f64) -> Result<Region, InvalidValue> {
        InvalidValue::positive("tolerance", tolerance)?;
        // A chord that spans the angle a sags by less than r a² / 8.
        let sides = PI * (self.radii.max_element() / (2.0 * tolerance)).sqrt();
        InvalidValue::require(
            sides <= f64::from(MAX_SIDES),
            "tolerance",
            format_args!("is too fine: {tolerance:e} needs more than {MAX_SIDES} sides"),
        )?;
        Ok(self.inscribed((sides as u32 + 1).next_multiple_of(4)))
    }

    pub(super) fn inscribed(&self, sides: u32) -> Region {
        let corner = |index| self.point(TAU * f64::from(index) / f64::from(sides));
        Region::from_ring((0..sides).map(corner).collect())
    }

    /// Takes a radius of the unit circle to one of the ellipse.
    pub(super) fn stretch(&self, vector: DVec2) -> DVec2 {
        self.axis.rotate(vector * self.radii)
    }

    /// Takes a radius of the ellipse to one of the unit circle.
    pub(super) fn unstretch(&self, vector: DVec2) -> DVec2 {
        dvec2(self.axis.dot(vector), self.axis.perp_dot(vector)) / self.radii
    }

    pub(super) fn place(&self, point: DVec2) -> Location {
        match self.depth(length(self.unstretch(point - self.center))) {
            0.0 => Location::Boundary,
            0.0.. => Location::INSIDE,
            _ => Location::OUTSIDE,
        }
    }

    pub(super) fn place_extent(&self, extent: Rect) -> Location {
        let corners = extent::corners(extent);
        let radius = |corner: DVec2| length(self.unstretch(corner - self.center));
        let enters = |side| self.chord(side).is_some_and(|s| s.start <= 1.0 && s.end >= 0.0);
        match corners.into_iter().filter(|&corner| radius(corner) <= 1.0).count() {
            4 => Location::INSIDE,
            0 if !extent::contains(extent, self.center) && !edges(&corners).any(enters) => {
                Location::OUTSIDE
            }
            _ => Location::Boundary,
        }
    }

    /// The stretch of a segment's line that is inside. A tangent has none.
    pub(super) fn chord(&self, [from, to]: [DVec2; 2]) -> Option<Span> {
        let (start, step) = (self.unstretch(from - self.center), self.unstretch(to - from));
        let reach = length(step);
        let forward = step / reach;
        // Working from the point nearest the centre avoids the quadratic formula's cancellation.
        let (nearest, miss) = (-forward.dot(start), forward.perp_dot(start).abs());
        (self.depth(miss) > 0.0).then(|| {
            let half = ((1.0 - miss) * (1.0 + miss)).sqrt();
            Span { start: (nearest - half) / reach, end: (nearest + half) / reach }
        })
    }

    /// How far inside the unit circle a point at `radius` is, and zero if it is on the rim.
    fn depth(&self, radius: f64) -> f64 {
        let rim = tolerance_at(self.center.abs() + self.radii) / self.radii.min_element();
        settle(1.0 - radius, rim.min(MAX_RIM))
    }
}

/// The unit vector at `angle` from x towards y.
pub(super) fn direction(angle: f64) -> DVec2 {
    let (sin, cos) = libm::sincos(angle);
    dvec2(cos, sin)
}
