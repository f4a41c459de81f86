//! For Hither's own crates. Nothing here carries a promise of compatibility.

pub use crate::contact::{chord, contact_tolerance};
pub use crate::deform::MeshDeformation;
pub use crate::intersection::MeshRelation;
pub use crate::key::PositionKey;
pub use crate::section::BoxClass;
pub use crate::welded::{Adjacency, AdjacentEdge, EdgeCone, FaceGeometry, WeldedMesh};

/// A mesh's BVH, and the clusters (meshlets) in its leaves.
pub mod cluster {
    pub use crate::cluster::*;
}

/// The built-in font.
#[cfg(feature = "font")]
pub mod font {
    pub use crate::font::*;
}
