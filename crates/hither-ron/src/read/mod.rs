//! Reading a scene.
//!
//! ```text
//! text -> outline -> included files -> plan -> styles -> nodes -> links -> animations -> settings
//! ```
//!
//! No stage recurses on the depth of nodes, definitions or includes.

mod animations;
mod build;
mod cautions;
mod choices;
mod find;
mod geometry;
mod include;
mod library;
mod links;
mod nodes;
mod numbers;
mod outline;
mod pivots;
mod plan;
mod repertoire;
mod styles;

pub use include::read;
