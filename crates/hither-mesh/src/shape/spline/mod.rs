//! Bézier, B-spline and NURBS curves and surfaces. All three are evaluated as NURBS.

mod basis;
mod control;
mod curve;
mod surface;

pub use self::curve::Curve;
pub use self::surface::Surface;
