//! Scene files in and out.
//!
//! A file is either read whole or refused with its place and cause. What can be drawn without, such
//! as a missing texture, becomes a warning that is returned with the scene.

mod diagnostic;
mod export;
mod fault;
mod files;
mod flatten;
mod gltf;
mod import;
mod load;
mod losses;
mod obj;
mod paint;
mod ply;
mod polygons;
mod positions;
mod reading;
mod ron;
mod scanner;
mod sources;
mod stl;
mod text;
mod textures;
mod urdf;
mod vertex_colors;

pub use diagnostic::{Diagnostic, Excerpt, Place};
pub use export::{Export, OutputFile, export};
pub use load::{Loaded, Loader, load};
pub use reading::Reading;
pub use sources::Sources;
