//! How finely to cut a shape, and how many triangles it may have.

use std::f64::consts::{PI, TAU};

use hither_geom::InvalidValue;
use hither_geom::internal::Cost;

use crate::MeshError;
use crate::tables::MOST_TRIANGLES;

/// The default tolerance, as a fraction of a shape's size: about a pixel when the shape fills a
/// 1080p picture.
const DEFAULT_TOLERANCE: f64 = 1.0 / 800.0;

/// The fewest segments in a circle by default, so that a thin rod is still round from close by.
const DEFAULT_SEGMENTS: f64 = 64.0;

/// The fewest segments in a circle at any tolerance.
const LEAST_SEGMENTS: f64 = 8.0;

/// A triangle of a shape that is being built, with its share of the vertices, in tables that grow.
const TRIANGLE: Cost = Cost::of_triangles(150);

/// How finely to cut a shape.
///
/// ```
/// # use hither_mesh::{Shape, Tessellation};
/// let coarse = Tessellation::default().with_tolerance(0.05).with_max_triangles(1000);
/// assert!(Shape::Sphere { radius: 1.0 }.tessellate(&coarse).is_ok());
/// assert!(Shape::Sphere { radius: 100.0 }.tessellate(&coarse).is_err());
/// ```
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::check), serde(default))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tessellation {
    /// The farthest that the mesh may stray from the shape, in the shape's own units.
    ///
    /// `None` allows 1/800 of the shape's longest side, and also keeps small details round: a
    /// circle gets at least 64 segments, and a free-form curve about 32 for each full turn.
    #[doc(alias("chord error", "deflection"))]
    pub tolerance: Option<f64>,
    /// A shape that needs more triangles is refused before it is built. Segments and points count
    /// as one each.
    pub max_triangles: u64,
}

impl Default for Tessellation {
    fn default() -> Self {
        Self { tolerance: None, max_triangles: 200_000_000 }
    }
}

impl Tessellation {
    /// Sets [`tolerance`](Self::tolerance).
    #[must_use]
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Sets [`max_triangles`](Self::max_triangles).
    #[must_use]
    pub fn with_max_triangles(self, max_triangles: u64) -> Self {
        Self { max_triangles, ..self }
    }

    pub(super) fn check(&self) -> Result<(), InvalidValue> {
        self.tolerance.map_or(Ok(()), |tolerance| InvalidValue::positive("tolerance", tolerance))
    }

    /// Refuses a count that is about to be built, if it is over the limit or too great for the memory.
    pub(super) fn admit(&self, triangles: f64) -> Result<(), MeshError> {
        self.foresee(triangles).and_then(|()| make_room(triangles))
    }

    /// Refuses a count over the limit. It may yet grow, so the memory is not asked: a shape that is over
    /// the limit is told so on any machine. Counts are floats so that absurd ones cannot overflow.
    pub(super) fn foresee(&self, triangles: f64) -> Result<(), MeshError> {
        let limit = self.max_triangles.min(MOST_TRIANGLES);
        if triangles <= limit as f64 {
            return Ok(());
        }
        let needed = if triangles.is_nan() { u64::MAX } else { triangles.ceil() as u64 };
        Err(MeshError::TooManyTriangles { needed, limit })
    }

    /// Settles the defaults for a shape whose longest side is `size`.
    pub(super) fn precision(&self, size: f64) -> Precision {
        match self.tolerance {
            Some(tolerance) => Precision { tolerance, least_segments: LEAST_SEGMENTS },
            None => {
                Precision { tolerance: size * DEFAULT_TOLERANCE, least_segments: DEFAULT_SEGMENTS }
            }
        }
    }
}

/// Refuses about so many triangles, if they are too many for the memory.
pub(super) fn make_room(triangles: f64) -> Result<(), MeshError> {
    Ok(TRIANGLE.admit("shape", triangles as u64)?)
}

/// What one particular shape must be cut to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Precision {
    /// The farthest that a chord may stray.
    pub tolerance: f64,
    /// The fewest segments in a full turn.
    pub least_segments: f64,
}

impl Precision {
    /// The share of each of several errors that add up, such as those of a sphere's two directions.
    pub(super) fn shared_by(self, errors: u8) -> Self {
        Self { tolerance: self.tolerance / f64::from(errors), ..self }
    }

    /// Allows twice the angle, for shapes that may curl any number of times.
    pub(super) fn free_form(self) -> Self {
        Self { least_segments: self.least_segments / 2.0, ..self }
    }

    /// The most that a curve may turn within one segment, in radians.
    pub(super) fn turn(self) -> f64 {
        TAU / self.least_segments
    }

    /// How many segments a circle needs: a multiple of 4, so that it has a vertex on each axis.
    pub(super) fn segments_per_turn(self, radius: f64) -> f64 {
        // A chord over an angle a strays by 2 r sin²(a / 4), which stays accurate for tiny a.
        let quarter_angle = libm::asin((self.tolerance / (2.0 * radius)).sqrt().min(1.0));
        let segments = (PI / (2.0 * quarter_angle)).clamp(self.least_segments, u64::MAX as f64);
        (segments / 4.0).ceil() * 4.0
    }
}
