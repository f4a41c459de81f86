//! Scene files in and out.
//!
//! A file is either read whole or refused with its place and cause. What can be drawn without, such
//! as a missing texture, becomes a warning that is returned with the scene.
//!
//! | To | Use | Formats |
//! |---|---|---|
//! | Read | [`load`], or a [`Loader`] | RON, glTF, GLB, OBJ, STL, PLY, URDF |
//! | Write | [`export`] | RON, GLB, OBJ, STL |

mod diagnostic;
mod export;
mod fault;
mod files;
mod flatten;
mod forest;
mod gltf;
mod gltf_options;
mod import;
mod load;
mod losses;
mod obj;
mod output;
mod paint;
mod pictures;
mod place;
mod ply;
mod polygons;
mod positions;
mod ron;
mod scanner;
mod sources;
mod stl;
mod text;
mod textures;
mod tracer;
mod urdf;
mod vertex_colors;
mod warnings;

pub use diagnostic::Diagnostic;
pub use export::export;
pub use gltf_options::GltfOptions;
pub use load::{Loaded, Loader, load};
pub use output::{Export, OutputFile};
pub use place::{Excerpt, Place};
pub use sources::Sources;
