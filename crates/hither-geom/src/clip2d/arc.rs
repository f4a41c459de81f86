//! Arcs of circles and ellipses.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};

use super::curve::{self, Curve};
use super::ellipse::direction;
use super::span::Span;
use super::{ClipWindow, Ellipse, Side, extent};
use crate::{InvalidValue, Rect};

/// A stroke along an ellipse, between two of the angles that [`Ellipse::point`] takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arc {
    ellipse: Ellipse,
    start: f64,
    sweep: f64,
}

impl Arc {
    /// The arc from the angle `start` through `sweep`, which is at most one turn either way.
    pub fn new(ellipse: Ellipse, start: f64, sweep: f64) -> Result<Self, InvalidValue> {
        InvalidValue::finite("start", start)?;
        InvalidValue::require(
            sweep != 0.0 && sweep.abs() <= TAU,
            "sweep",
            format_args!("must be at most one turn and not 0, but is {sweep} radians"),
        )?;
        Ok(Self { ellipse, start: start % TAU, sweep })
    }

    /// The ellipse that the arc is part of.
    pub fn ellipse(&self) -> &Ellipse {
        &self.ellipse
    }

    /// The angle at which it starts.
    pub fn start(&self) -> f64 {
        self.start
    }

    /// The angle that it turns through, which is positive from x towards y.
    pub fn sweep(&self) -> f64 {
        self.sweep
    }

    /// Whether it is the whole ellipse.
    pub fn is_closed(&self) -> bool {
        self.sweep.abs() == TAU
    }

    /// The point a fraction `t` of the way through the sweep.
    pub fn point(&self, t: f64) -> DVec2 {
        self.ellipse.point(self.start + self.sweep * t)
    }

    /// The bounding rectangle.
    pub fn extent(&self) -> Rect {
        let (u, v) = (self.ellipse.stretch(DVec2::X), self.ellipse.stretch(DVec2::Y));
        let (right, top) = (libm::atan2(v.x, u.x), libm::atan2(v.y, u.y));
        let least = self.start + self.sweep.min(0.0);
        let extremes = [right, top, right + PI, top + PI]
            .into_iter()
            .filter(|angle| (angle - least).rem_euclid(TAU) <= self.sweep.abs())
            .map(|angle| self.ellipse.point(angle));
        extent::of(extremes.chain([self.point(0.0), self.point(1.0)]))
    }
}

impl From<Ellipse> for Arc {
    /// The whole outline.
    fn from(ellipse: Ellipse) -> Self {
        Self { ellipse, start: 0.0, sweep: TAU }
    }
}

impl ClipWindow {
    /// The parts of an arc, circle or ellipse that are on `side`, as arcs in the same direction.
    pub fn clip_arc(&self, arc: &Arc, side: Side) -> Vec<Arc> {
        let mut spans = curve::kept(arc, self, side);
        // Join the last arc to the first, so that a whole ellipse is not split at its starting point.
        if let [first, .., last] = &mut spans[..]
            && arc.is_closed()
            && (first.start, last.end) == (0.0, 1.0)
        {
            last.end += first.end;
            spans.remove(0);
        }
        spans.into_iter().map(|span| arc.part(span)).collect()
    }
}

impl Curve for Arc {
    fn at(&self, t: f64) -> DVec2 {
        self.point(t)
    }

    fn hull(&self) -> Rect {
        self.extent()
    }

    fn part(&self, span: Span) -> Self {
        let start = self.start + self.sweep * span.start;
        Self { start, sweep: self.sweep * span.length(), ..*self }
    }

    /// With q the tangent of half the angle swept, the unit circle is (1 - q², 2q, 1 + q²).
    fn polynomial(&self) -> Vec<DVec3> {
        let (center, outward) = (self.ellipse.center(), direction(self.start));
        let (radius, tangent) =
            (self.ellipse.stretch(outward), self.ellipse.stretch(outward.perp()));
        let q = libm::tan(self.sweep / 2.0);
        vec![
            (center + radius).extend(1.0),
            tangent.extend(0.0) * 2.0 * q,
            (center - radius).extend(1.0) * q * q,
        ]
    }

    fn parameter(&self, root: f64) -> f64 {
        2.0 * libm::atan(root * libm::tan(self.sweep / 2.0)) / self.sweep
    }
}
