//! Other people's model formats, and what every reader and writer shares.
//!
//! A file is either read whole or refused with its place and cause. What can be drawn without, such
//! as a missing texture, becomes a warning that is returned with the scene.
//!
//! Each format is a module with a `read` function, and perhaps a `write`. The table that lists them
//! is in `hither`, since it also names the RON language. Readers get all their bytes from a
//! [`Resolver`].

mod diagnostic;
mod fault;
mod files;
mod flatten;
mod forest;
mod format;
pub mod gltf;
mod gltf_options;
mod import;
#[doc(hidden)]
pub mod internal;
mod losses;
pub mod obj;
mod output;
mod paint;
mod parallel;
mod pictures;
mod place;
pub mod ply;
mod polygons;
mod positions;
mod scanner;
pub mod stl;
mod text;
mod textures;
mod tracer;
pub mod urdf;
mod vertex_colors;
mod warnings;

pub use diagnostic::Diagnostic;
pub use files::{MemoryFiles, Resolver, Sources};
pub use gltf_options::GltfOptions;
pub use output::{Export, OutputFile};
pub use place::{Excerpt, Place};
