//! The shading formulas that more than one consumer needs, each written once.
//!
//! They are generic over [`Real`]. The z-buffer evaluates them for sixteen fragments at a time, and
//! picks and point clouds for one `f64`, so the two differ only by rounding.
//!
//! Every generic function here is `#[inline(always)]`: it has to be inlined into a kernel to be
//! compiled with that kernel's vector instructions.

pub mod alpha;
pub mod light;
mod real;
pub mod texture;

pub use real::Real;
