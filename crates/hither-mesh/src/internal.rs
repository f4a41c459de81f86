//! For Hither's own crates. Nothing here carries a promise of compatibility.

pub use crate::bend::Bend;
pub use crate::body::{Body, Facets, Fold, Meeting, Patch};
pub use crate::contact::{chord, contact_tolerance};
pub use crate::crossing::Kinship;
pub use crate::key::PositionKey;
pub use crate::section::Fate;

/// A mesh's triangles in the groups that renderers cull by.
pub mod cluster {
    pub use crate::cluster::*;
}

/// The built-in font.
#[cfg(feature = "font")]
pub mod font {
    pub use crate::font::*;
}
