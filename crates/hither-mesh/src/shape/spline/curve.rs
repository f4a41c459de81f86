//! Curves as data.

use std::f64::consts::TAU;

use glam::DVec3;
use hither_geom::{Bounds, InvalidValue};

use super::basis::{Basis, Fields};
use super::control::Control;
use crate::shape::circle::{ArcSteps, direction};
use crate::shape::path::{Ends, Node, Path};
use crate::shape::sample::AdaptiveSampler;
use crate::shape::tessellation::make_room;
use crate::shape::{Tessellation, check, wire};
use crate::{Mesh, MeshError};

const FIELDS: Fields = Fields { degree: "degree", knots: "knots" };

/// A curve in space: a shape of its own, the path of a tube, or the profile of a revolution.
///
/// A curve that ends where it starts is closed.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(crate::serde_impls::check_curve))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Curve {
    /// Straight segments. On a surface made from it, corners under 25 degrees are shaded smooth.
    Polyline {
        /// Two or more corners, in order.
        points: Vec<DVec3>,
        /// Whether a last segment returns to the first point.
        #[cfg_attr(feature = "serde", serde(default))]
        closed: bool,
    },
    /// Part or all of a circle, parallel to the XY plane.
    Arc {
        /// The centre of the circle.
        center: DVec3,
        /// The radius of the circle.
        radius: f64,
        /// Where it starts, in radians from +X towards +Y.
        start: f64,
        /// How far it goes on towards +Y, in radians, up to a whole turn.
        sweep: f64,
    },
    /// One Bézier span.
    Bezier {
        /// From 2 to 33 control points: one more than the degree.
        points: Vec<DVec3>,
    },
    /// A B-spline.
    BSpline {
        /// The control points.
        points: Vec<DVec3>,
        /// From 1 to 32, and less than the number of points.
        degree: u32,
        /// `points + degree + 1` numbers that never decrease. With `None`, the spans are equal and
        /// the curve reaches its first and last points.
        knots: Option<Vec<f64>>,
    },
    /// A rational B-spline.
    ///
    /// With weights of both signs it may pass through infinity. It is then cut into branches, each
    /// followed to 1,000 times the size of the control points' box.
    Nurbs {
        /// The control points, not multiplied by their weights.
        points: Vec<DVec3>,
        /// One for each point, of either sign but not zero.
        weights: Vec<f64>,
        /// As for [`Curve::BSpline`].
        degree: u32,
        /// As for [`Curve::BSpline`].
        knots: Option<Vec<f64>>,
    },
}

impl Curve {
    pub(in crate::shape) fn mesh(&self, tessellation: &Tessellation) -> Result<Mesh, MeshError> {
        let sampler = AdaptiveSampler::for_curve(self.hull()?.size().max_element(), tessellation);
        wire::paths(&self.branches(&sampler)?, tessellation)
    }

    /// The box round an arc, or round the points of any other curve, once they have been checked.
    pub(in crate::shape) fn hull(&self) -> Result<Bounds, InvalidValue> {
        match *self {
            Self::Arc { center, radius, start, sweep } => {
                check::points("center", [center], 1)?;
                check::length("radius", radius)?;
                let extremes = arc_stops(start, sweep, 4.0)?.turns();
                let bounds =
                    extremes.map(|at| center + radius * direction(at).extend(0.0)).collect();
                check::extent("radius", bounds).map(|_| bounds)
            }
            Self::Polyline { ref points, .. }
            | Self::Bezier { ref points }
            | Self::BSpline { ref points, .. }
            | Self::Nurbs { ref points, .. } => {
                check::points("points", points.iter().copied(), 2)?;
                let bounds = points.iter().copied().collect();
                check::extent("points", bounds).map(|_| bounds)
            }
        }
    }

    /// Cuts a curve whose [hull](Self::hull) is valid, and refuses it if it reaches infinity.
    pub(in crate::shape) fn path(&self, sampler: &AdaptiveSampler) -> Result<Path, MeshError> {
        let problem = "must not send the curve through infinity when a surface is made from it";
        let whole = <[Path; 1]>::try_from(self.branches(sampler)?);
        let [path] = whole.map_err(|_| InvalidValue::new("weights", problem))?;
        check::extent("points", path.points().collect())?;
        Ok(path)
    }

    fn branches(&self, sampler: &AdaptiveSampler) -> Result<Vec<Path>, MeshError> {
        let (control, basis) = match self {
            Self::Polyline { points, closed } => {
                let ends = if *closed { Ends::Joined } else { Ends::Open };
                return Ok(vec![Path::polyline(points.clone(), ends)]);
            }
            &Self::Arc { center, radius, start, sweep } => {
                let stops = arc_stops(start, sweep, sampler.precision.segments_per_turn(radius))?;
                sampler.admit_roughly(stops.segments())?;
                make_room(stops.segments())?;
                return Ok(vec![arc(center, radius, stops)]);
            }
            Self::Bezier { points } => (Control::new(points, None)?, Basis::bezier(points.len())?),
            Self::BSpline { points, degree, knots } => (
                Control::new(points, None)?,
                Basis::new(points.len(), *degree, knots.as_deref(), FIELDS)?,
            ),
            Self::Nurbs { points, weights, degree, knots } => (
                Control::new(points, Some(weights))?,
                Basis::new(points.len(), *degree, knots.as_deref(), FIELDS)?,
            ),
        };
        let at = |t| basis.blend(t).mix(|index| control.points[index]);
        sampler.branches(&at, control.space, basis.seeds().stops)
    }
}

fn arc_stops(start: f64, sweep: f64, per_turn: f64) -> Result<ArcSteps, InvalidValue> {
    InvalidValue::finite("start", start)?;
    let from = (start / TAU).rem_euclid(1.0);
    Ok(ArcSteps { from, to: from + check::sweep(sweep)?, per_turn })
}

fn arc(center: DVec3, radius: f64, stops: ArcSteps) -> Path {
    let node = |turns| {
        let outward = direction(turns);
        let tangent = outward.perp().extend(0.0);
        Node::on_curve(center + radius * outward.extend(0.0), tangent, tangent)
    };
    Path::curve(stops.turns().map(node).collect())
}
