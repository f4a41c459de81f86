//! The RON scene language, which `docs/scene-format.md` describes.
//!
//! `syntax` knows only text, and `terms` reads and writes each value, such as a camera, a shape or
//! a colour. The reader and the writer use both, and deal with the graph.

mod read;
mod syntax;
mod terms;
mod write;

pub use read::read;
pub use write::write;

/// That of a scene file, in lower case.
pub const EXTENSION: &str = "ron";
