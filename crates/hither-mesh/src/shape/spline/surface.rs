//! Surfaces as data.

use glam::{DVec2, DVec3};
use hither_geom::InvalidValue;

use super::basis::{Basis, Fields};
use super::control::Control;
use crate::shape::Tessellation;
use crate::shape::sample::AdaptiveSampler;
use crate::{Mesh, MeshError};

const U: Fields = Fields { degree: "degree_u", knots: "knots_u" };
const V: Fields = Fields { degree: "degree_v", knots: "knots_v" };

/// A surface shaped by rows of control points, all of one length.
///
/// The parameter u runs along each row, and v from row to row. From the front, u runs to the right
/// and v upwards, and a texture covers the surface once, upright.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(crate::serde_impls::check_surface))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Surface {
    /// One Bézier patch.
    Bezier {
        /// From 2 to 33 rows of 2 to 33 points.
        points: Vec<Vec<DVec3>>,
    },
    /// A B-spline surface. Its degrees and knots follow the rules of a [`Curve`](crate::shape::Curve)'s.
    BSpline {
        /// The rows of control points.
        points: Vec<Vec<DVec3>>,
        /// The degree along a row.
        degree_u: u32,
        /// The degree from row to row.
        degree_v: u32,
        /// The knots along a row.
        knots_u: Option<Vec<f64>>,
        /// The knots from row to row.
        knots_v: Option<Vec<f64>>,
    },
    /// A rational B-spline surface. Like a [curve](crate::shape::Curve::Nurbs), it is cut into branches
    /// where it passes through infinity.
    Nurbs {
        /// The rows of control points, not multiplied by their weights.
        points: Vec<Vec<DVec3>>,
        /// One for each point, in the same rows, of either sign but not zero.
        weights: Vec<Vec<f64>>,
        /// The degree along a row.
        degree_u: u32,
        /// The degree from row to row.
        degree_v: u32,
        /// The knots along a row.
        knots_u: Option<Vec<f64>>,
        /// The knots from row to row.
        knots_v: Option<Vec<f64>>,
    },
}

impl Surface {
    pub(in crate::shape) fn mesh(&self, tessellation: &Tessellation) -> Result<Mesh, MeshError> {
        let (Self::Bezier { points } | Self::BSpline { points, .. } | Self::Nurbs { points, .. }) =
            self;
        let (rows, columns) = (points.len(), points.first().map_or(0, Vec::len));
        let weights = match self {
            Self::Nurbs { weights, .. } => Some(flattened("weights", weights, columns)?),
            _ => None,
        };
        let control = Control::new(&flattened("points", points, columns)?, weights.as_deref())?;
        let [u, v] = match self {
            Self::Bezier { .. } => [Basis::bezier(columns)?, Basis::bezier(rows)?],
            Self::BSpline { degree_u, degree_v, knots_u, knots_v, .. }
            | Self::Nurbs { degree_u, degree_v, knots_u, knots_v, .. } => [
                Basis::new(columns, *degree_u, knots_u.as_deref(), U)?,
                Basis::new(rows, *degree_v, knots_v.as_deref(), V)?,
            ],
        };
        let at = |uv: DVec2| {
            let along = u.blend(uv.x);
            v.blend(uv.y).mix(|row| along.mix(|column| control.points[row * columns + column]))
        };
        let Control { space, size, .. } = control;
        AdaptiveSampler::for_surface(size, tessellation).surface(
            &at,
            space,
            size,
            [u.seeds(), v.seeds()],
        )
    }
}

fn flattened<T: Copy>(
    field: &'static str,
    rows: &[Vec<T>],
    columns: usize,
) -> Result<Vec<T>, InvalidValue> {
    for (index, row) in rows.iter().enumerate() {
        let found = row.len();
        let problem = format_args!("must have {columns} in each row, but row {index} has {found}");
        InvalidValue::require(found == columns, field, problem)?;
    }
    Ok(rows.concat())
}
