//! Reading a scene.
//!
//! ```text
//! text -> outline -> included files -> plan -> nodes -> animations -> aims -> settings
//! ```
//!
//! No stage recurses on the depth of nodes, definitions or includes.

mod animations;
mod build;
mod geometry;
mod include;
mod library;
mod nodes;
mod outline;
mod plan;

pub(crate) use include::read;
