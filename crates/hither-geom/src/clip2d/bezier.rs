//! Bézier curves.

use glam::{DVec2, DVec3};

use super::curve::{self, Curve};
use super::span::Span;
use super::{ClipWindow, Side, extent, precision};
use crate::{InvalidValue, Rect};

/// A cubic Bézier curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bezier {
    controls: [DVec2; 4],
}

impl Bezier {
    /// The curve with four control points.
    pub fn cubic(controls: [impl Into<DVec2>; 4]) -> Result<Self, InvalidValue> {
        let controls = controls.map(Into::into);
        precision::validate("controls", &controls)?;
        Ok(Self { controls })
    }

    /// The curve with three control points, as the cubic that is equal to it.
    pub fn quadratic(controls: [impl Into<DVec2>; 3]) -> Result<Self, InvalidValue> {
        let controls @ [from, middle, to] = controls.map(Into::into);
        precision::validate("controls", &controls)?;
        let handle = |end: DVec2| (end + 2.0 * middle) / 3.0;
        Ok(Self { controls: [from, handle(from), handle(to), to] })
    }

    /// The control points.
    pub fn controls(&self) -> [DVec2; 4] {
        self.controls
    }

    /// The point at `t`, from 0 to 1.
    pub fn point(&self, t: f64) -> DVec2 {
        self.blossom([t; 3])
    }

    /// The bounding rectangle of the control points, which holds the curve.
    pub fn extent(&self) -> Rect {
        extent::of(self.controls)
    }

    /// The blossom: de Casteljau's algorithm, with a separate parameter for each round.
    fn blossom(&self, parameters: [f64; 3]) -> DVec2 {
        let mut points = self.controls;
        for (round, t) in parameters.into_iter().enumerate() {
            for i in 0..3 - round {
                points[i] = points[i] * (1.0 - t) + points[i + 1] * t;
            }
        }
        points[0]
    }
}

impl ClipWindow {
    /// The parts of a Bézier curve that are on `side`, as curves in the same direction.
    pub fn clip_bezier(&self, bezier: &Bezier, side: Side) -> Vec<Bezier> {
        curve::kept(bezier, self, side).into_iter().map(|span| bezier.part(span)).collect()
    }
}

impl Curve for Bezier {
    fn at(&self, t: f64) -> DVec2 {
        self.point(t)
    }

    fn hull(&self) -> Rect {
        self.extent()
    }

    fn part(&self, Span { start: s, end: e }: Span) -> Self {
        Self { controls: [[s, s, s], [s, s, e], [s, e, e], [e, e, e]].map(|t| self.blossom(t)) }
    }

    fn polynomial(&self) -> Vec<DVec3> {
        let [a, b, c, d] = self.controls.map(|control| control.extend(1.0));
        vec![a, 3.0 * (b - a), 3.0 * ((c - b) - (b - a)), (d - a) - 3.0 * (c - b)]
    }

    fn parameter(&self, root: f64) -> f64 {
        root
    }
}
