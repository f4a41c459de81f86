//! For Hither's own crates. Nothing here carries a promise of compatibility.

pub use crate::cloud::CloudShader;
pub use crate::edges::{EdgeFinder, FoundEdge};
pub use crate::facing::{is_culled, shown_side, towards_viewer};
pub use crate::shading::{Real, alpha, light, texture};
#[cfg(feature = "simd")]
pub use crate::{dispatch, kernel, simd::Token};
