//! Meshes: their vertex, edge and face tables, the clusters that renderers cull by, and the shapes
//! that tessellate into them.

mod bend;
mod body;
mod builder;
pub mod cluster;
mod contact;
mod crossing;
mod edit;
mod error;
mod identity;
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

pub use bend::Bend;
pub use body::{Body, Facets, Fold, Meeting};
pub use builder::MeshBuilder;
use contact::{NOISE, ROUNDING};
pub use contact::{chord, contact_tolerance};
pub use crossing::Kinship;
pub use error::MeshError;
pub use identity::MeshIdentity;
pub use key::PositionKey;
pub use mesh::{Mesh, UvSet};
pub use normals::Smoothing;
pub use primitive::Primitive;
pub use rig::{Influences, MorphTarget};
pub use section::{Cap, Cut, Fate, Section, SectionKind};
pub use shape::{Align, Blob, Curve, Shape, Surface, Tessellation, Voxel};
pub use topology::{Edge, EdgeCheck, EdgeSide, Topology};
