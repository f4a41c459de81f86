//! Meshes: their vertex, edge and face tables, the clusters that renderers cull by, and the shapes
//! that tessellate into them.

mod bend;
mod body;
mod builder;
mod cluster;
mod contact;
mod crossing;
mod edit;
mod error;
mod identity;
#[doc(hidden)]
pub mod internal;
mod key;
mod lists;
mod mesh;
mod normals;
mod primitive;
mod region;
mod rig;
mod section;
pub mod shape;
mod sheet;
mod topology;
mod triangulate;

pub use builder::MeshBuilder;
use contact::{NOISE, ROUNDING};
pub use error::MeshError;
pub use identity::MeshIdentity;
pub use mesh::{Mesh, UvSet};
pub use normals::Smoothing;
pub use primitive::Primitive;
pub use rig::{Influences, MorphTarget};
pub use section::{Section, SectionCap, SectionCut, SectionKind};
pub use shape::catalogue::{Shape, TextAlign};
pub use shape::tessellation::Tessellation;
pub use topology::{EdgeCheck, EdgeSide, MeshEdge, Topology};
