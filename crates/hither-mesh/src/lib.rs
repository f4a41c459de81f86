//! Meshes: their vertex, edge and face tables, the clusters that renderers cull by, and the shapes
//! that tessellate into them.

mod bend;
mod builder;
pub mod cluster;
mod error;
mod key;
mod mesh;
mod normals;
mod rig;
mod section;
pub mod shape;
mod topology;
mod triangulate;

pub use bend::Bend;
pub use builder::MeshBuilder;
pub use error::MeshError;
pub use key::PositionKey;
pub use mesh::{Mesh, UvSet};
pub use normals::Smoothing;
pub use rig::{Influences, MorphTarget};
pub use section::{Fate, Section, SectionKind};
pub use shape::{Align, Blob, Curve, Shape, Surface, Tessellation, Voxel};
pub use topology::{Edge, EdgeCheck, EdgeSide, Topology};
