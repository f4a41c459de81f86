//! Adaptive tessellation of parametric curves and surfaces: fine where they bend, coarse elsewhere.
//!
//! It starts from some seed parameter values, called stops, and refines them in rounds. Each round
//! measures the chord error of every interval, and predicts from it how many pieces the interval
//! needs. The predictions also let a shape that would be too large be refused early.
//!
//! Points are homogeneous, so that a rational shape can be followed through infinity. Shapes are
//! passed as `dyn Fn`, so that the sampler is compiled once.

mod curve;
mod space;
mod stops;
mod surface;

pub(super) use self::space::Space;
pub(super) use self::stops::uniform;
pub(super) use self::surface::Seeds;
use super::Tessellation;
use super::tessellation::Precision;
use crate::MeshError;

/// Refining stops here even at a jump, where it would never settle. An interval has shrunk to
/// about 1e-14 by then.
const ROUNDS: usize = 24;

/// The step for finding a tangent, as a fraction of the interval beside it.
const STEP: f64 = 1e-3;

/// Cuts curves and surfaces whose parameters run from 0 to 1.
#[derive(Clone, Copy)]
pub(super) struct AdaptiveSampler<'a> {
    pub tessellation: &'a Tessellation,
    pub precision: Precision,
    /// How many triangles each segment of a curve, or cell of a surface, will become.
    pub cost: f64,
}

impl<'a> AdaptiveSampler<'a> {
    /// For a curve of the given size that is drawn as it is.
    pub(super) fn for_curve(size: f64, tessellation: &'a Tessellation) -> Self {
        Self { tessellation, precision: tessellation.precision(size), cost: 1.0 }
    }

    /// For a surface of the given size.
    pub(super) fn for_surface(size: f64, tessellation: &'a Tessellation) -> Self {
        Self { cost: 2.0, ..Self::for_curve(size, tessellation) }
    }

    /// Refuses a predicted count only if it is well over the limit, since it may be too high.
    pub(super) fn admit_roughly(&self, pieces: f64) -> Result<(), MeshError> {
        self.tessellation.foresee((pieces * self.cost / 2.0).floor())
    }
}
