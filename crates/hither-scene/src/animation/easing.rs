//! Easing curves: speeding up and slowing down between two keys.

use glam::DVec2;
use hither_geom::InvalidValue;

/// Maps the fraction of the time between two keys to the fraction of the distance.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(|it| it.validate()))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("tween", "timing function"))]
pub enum Easing {
    /// From rest: t².
    In,
    /// To rest: 1 - (1 - t)².
    Out,
    /// From rest and to rest: 3t² - 2t³, or smoothstep.
    InOut,
    /// The cubic Bezier curve from (0, 0) to (1, 1) with these inner points, as in CSS. Their x
    /// must be from 0 to 1. A y outside that overshoots.
    Bezier([DVec2; 2]),
}

impl Easing {
    /// The share of the way at `t`, which is from 0 to 1.
    pub fn progress(self, t: f64) -> f64 {
        match self {
            Self::In => t * t,
            Self::Out => t * (2.0 - t),
            Self::InOut => t * t * (3.0 - 2.0 * t),
            Self::Bezier([a, b]) => {
                let at = |s: f64| (a * (1.0 - s) + b * s) * (3.0 * s * (1.0 - s)) + s * s * s;
                // Bisection: x is monotonic along the curve, so each step finds one bit.
                let (mut before, mut step) = (0.0, 1.0);
                for _ in 0..f64::MANTISSA_DIGITS {
                    step *= 0.5;
                    before += if at(before + step).x <= t { step } else { 0.0 };
                }
                at(before).y
            }
        }
    }

    pub(super) fn validate(self) -> Result<(), InvalidValue> {
        let Self::Bezier(points) = self else { return Ok(()) };
        let sound = points.iter().all(|point| (0.0..=1.0).contains(&point.x) && point.is_finite());
        InvalidValue::require(sound, "interpolation", "must have each x from 0 to 1")
    }
}
