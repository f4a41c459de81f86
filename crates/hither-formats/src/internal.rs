//! What `hither-ron` and `hither` use, and no program should.

pub use crate::files::{Files, Source, extension};
pub use crate::format::{Content, FormatSpec, FormatTable, Reader, Writer};
pub use crate::gltf::exact::exact_glb;
pub use crate::import::{CREASE, Import, Model, primitives};
pub use crate::pictures::encode_png;
pub use crate::place::Bookmark;
pub use crate::text::decode as decode_text;
pub use crate::tracer::OutlineTracer;
pub use crate::warnings::Warnings;
