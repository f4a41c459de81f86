//! Reading a scene.
//!
//! ```text
//! text -> outline -> included files -> plan -> styles -> nodes -> links -> animations -> settings
//! ```
//!
//! No stage recurses on the depth of nodes, definitions or includes.

mod animations;
mod build;
mod choices;
mod find;
mod geometry;
mod include;
mod included_animations;
mod joint_warnings;
mod library;
mod links;
mod nodes;
mod numbers;
mod outline;
mod pivots;
mod plan;
mod styles;

pub use include::read;
