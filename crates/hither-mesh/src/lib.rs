//! Meshes: their vertex, edge and face tables, the shapes that tessellate into them, and sections.
//!
//! A [`Mesh`] comes from a [`MeshBuilder`] or a [`Shape`], and is always valid. Its [`Topology`]
//! says how its faces join, and a [`Section`] cuts and caps it. Vertices are `f32`.

#[cfg(feature = "serde")]
#[macro_use(apply, serde_form)]
extern crate hither_geom;

mod align;
mod builder;
mod cluster;
mod contact;
mod deform;
mod edit;
mod error;
#[cfg(feature = "font")]
mod font;
mod identity;
#[doc(hidden)]
pub mod internal;
mod intersection;
mod jagged;
mod key;
mod mesh;
mod normals;
mod parallel;
mod primitive;
mod projection;
mod region;
mod rig;
mod section;
#[cfg(feature = "serde")]
mod serde_impls;
pub mod shape;
mod tables;
mod topology;
mod triangulate;
mod union_find;
mod validate;
mod welded;

pub use align::TextAlign;
pub use builder::MeshBuilder;
use contact::{NOISE, ROUNDING};
pub use error::MeshError;
pub use identity::MeshIdentity;
pub use mesh::Mesh;
pub use normals::Smoothing;
pub use primitive::Primitive;
pub use rig::{Influences, MorphTarget};
pub use section::{Section, SectionCap, SectionCut, SectionKind};
pub use shape::catalogue::Shape;
pub use shape::tessellation::Tessellation;
pub use tables::UvSet;
pub use topology::{EdgeCheck, EdgeSide, MeshEdge, Topology};
