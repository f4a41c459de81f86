//! For Hither's own crates. Nothing here carries a promise of compatibility.

pub use crate::cloud::CloudShader;
pub use crate::edges::{EdgeFinder, FoundEdge};
#[cfg(feature = "simd")]
pub use crate::{dispatch, kernel, simd::Token};
