//! Cutting a circle, or part of one, into segments.

use std::f64::consts::TAU;

use glam::DVec2;

/// An end of an arc this near a regular stop, in segments, replaces it and so leaves no sliver.
const SLIVER: f64 = 1e-3;

/// The point of the unit circle so many turns counter-clockwise from +X.
///
/// It is exact on the axes and after a whole turn, which is what makes poles and seams weld.
pub(super) fn direction(turns: f64) -> DVec2 {
    let quarters = (turns * 4.0).round();
    let (sin, cos) = libm::sincos((turns - quarters / 4.0) * TAU);
    match quarters.rem_euclid(4.0) as u8 {
        0 => DVec2::new(cos, sin),
        1 => DVec2::new(-sin, cos),
        2 => DVec2::new(-cos, -sin),
        _ => DVec2::new(sin, -cos),
    }
}

/// The stops along an arc: its two ends, and the stops of the whole circle that lie between.
///
/// An arc thus has a vertex wherever it crosses an axis, and its bounds are exact.
#[derive(Clone, Copy, Debug)]
pub(super) struct ArcSteps {
    /// In turns.
    pub from: f64,
    /// In turns, and more than `from`.
    pub to: f64,
    /// The segments in the whole circle.
    pub per_turn: f64,
}

impl ArcSteps {
    pub(super) fn segments(&self) -> f64 {
        ((self.to * self.per_turn - SLIVER).ceil() - self.first()).max(1.0)
    }

    /// The angle of each stop, in turns. Admit [`ArcSteps::segments`] before asking.
    pub(super) fn turns(self) -> impl Iterator<Item = f64> {
        let between = 1..self.segments() as usize;
        let between = between.map(move |stop| (self.first() + stop as f64) / self.per_turn);
        [self.from].into_iter().chain(between).chain([self.to])
    }

    /// The number of the whole circle's stop at or before the start.
    fn first(&self) -> f64 {
        (self.from * self.per_turn + SLIVER).floor()
    }
}
