//! The B-spline basis functions of a degree and a knot vector.

use glam::DVec4;
use hither_geom::InvalidValue;

use crate::shape::sample::Seeds;

/// Evaluating costs the square of the degree, and no modeller goes higher than this.
const MAX_DEGREE: usize = 32;

/// The names of a basis's fields, for errors.
#[derive(Clone, Copy)]
pub(super) struct Fields {
    pub degree: &'static str,
    pub knots: &'static str,
}

/// The B-spline basis for one parameter, which runs from 0 to 1.
pub(super) struct Basis {
    degree: usize,
    knots: Vec<f64>,
}

/// The basis functions that are not zero at one parameter.
pub(super) struct BasisValues {
    /// The control point that the first share belongs to.
    first: usize,
    shares: [f64; MAX_DEGREE + 1],
    degree: usize,
}

impl BasisValues {
    pub(super) fn mix(&self, control: impl Fn(usize) -> DVec4) -> DVec4 {
        (0..=self.degree).map(|index| self.shares[index] * control(self.first + index)).sum()
    }
}

impl Basis {
    /// One span over all the control points.
    pub(super) fn bezier(points: usize) -> Result<Self, InvalidValue> {
        let most = MAX_DEGREE + 1;
        let problem = format_args!("must number from 2 to {most} along a Bézier, not {points}");
        InvalidValue::require((2..=most).contains(&points), "points", problem)?;
        Ok(Self::clamped(points, points - 1))
    }

    /// Without knots, the spans are equal and the spline reaches its end points.
    pub(super) fn new(
        points: usize,
        degree: u32,
        knots: Option<&[f64]>,
        fields: Fields,
    ) -> Result<Self, InvalidValue> {
        let degree = degree as usize;
        let problem = format_args!("must be from 1 to {MAX_DEGREE}, but is {degree}");
        InvalidValue::require((1..=MAX_DEGREE).contains(&degree), fields.degree, problem)?;
        let problem = format_args!("must be less than the {points} points, but is {degree}");
        InvalidValue::require(degree < points, fields.degree, problem)?;
        let Some(knots) = knots else { return Ok(Self::clamped(points, degree)) };

        let (needed, found) = (points + degree + 1, knots.len());
        let problem = format_args!(
            "must number {needed} for {points} points of degree {degree}, but number {found}"
        );
        InvalidValue::require(found == needed, fields.knots, problem)?;
        knots.iter().try_for_each(|&knot| InvalidValue::finite(fields.knots, knot))?;
        InvalidValue::require(knots.is_sorted(), fields.knots, "must never decrease")?;
        let (start, end) = (knots[degree], knots[points]);
        let knots: Vec<_> = knots.iter().map(|knot| (knot - start) / (end - start)).collect();
        let problem = format_args!("must leave a range, but the spline runs from {start} to {end}");
        InvalidValue::require(knots.iter().all(|knot| knot.is_finite()), fields.knots, problem)?;

        let basis = Self { degree, knots };
        let is_whole = basis.inner_knots().all(|repeats| repeats.len() <= degree);
        let problem = format_args!("must not repeat more than {degree} times within the spline");
        InvalidValue::require(is_whole, fields.knots, problem)?;
        Ok(basis)
    }

    fn clamped(points: usize, degree: usize) -> Self {
        let spans = points - degree;
        let knot = |index: usize| index.saturating_sub(degree).min(spans) as f64 / spans as f64;
        Self { degree, knots: (0..=points + degree).map(knot).collect() }
    }

    /// The knots strictly between 0 and 1, with equal ones together.
    fn inner_knots(&self) -> impl Iterator<Item = &[f64]> {
        self.knots.chunk_by(|a, b| a == b).filter(|repeats| 0.0 < repeats[0] && repeats[0] < 1.0)
    }

    /// A stop at every knot, and enough between them that the probes miss no oscillation.
    pub(super) fn seeds(&self) -> Seeds {
        let pieces = self.degree.div_ceil(2);
        let mut stops = vec![0.0];
        for end in self.inner_knots().map(|repeats| repeats[0]).chain([1.0]) {
            let start = stops[stops.len() - 1];
            let between = (1..pieces).map(|piece| piece as f64 / pieces as f64);
            stops.extend(between.map(|fraction| start + (end - start) * fraction).chain([end]));
        }
        stops.dedup();
        let creases = self.inner_knots().filter(|repeats| repeats.len() == self.degree);
        Seeds { stops, creases: creases.map(|repeats| repeats[0]).collect() }
    }

    /// The Cox-de Boor recurrence, at `t` from 0 to 1.
    pub(super) fn blend(&self, t: f64) -> BasisValues {
        let Self { degree, ref knots } = *self;
        // The last span includes its end.
        let span = knots.partition_point(|&knot| knot <= t && knot < 1.0) - 1;
        let mut shares = [0.0; MAX_DEGREE + 1];
        shares[0] = 1.0;
        for order in 1..=degree {
            // Each function of the degree below hands part of itself on to its neighbour.
            for index in (0..order).rev() {
                let (start, end) = (knots[span + 1 + index - order], knots[span + 1 + index]);
                let handed = shares[index] * ((t - start) / (end - start));
                shares[index + 1] += handed;
                shares[index] -= handed;
            }
        }
        BasisValues { first: span - degree, shares, degree }
    }
}
