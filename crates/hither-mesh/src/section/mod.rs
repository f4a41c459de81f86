//! Cutting meshes by a convex polyhedron, and capping the cuts.

mod polyhedron;

pub use polyhedron::{Fate, Section, SectionKind};
