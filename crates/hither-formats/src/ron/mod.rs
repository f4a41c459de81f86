//! The RON scene format, which `docs/scene-format.md` describes.
//!
//! [`syntax`] knows only text, and [`terms`] gives each camera, shape or colour its spelling. The
//! reader and the writer stand on both, and deal with the graph.

mod read;
mod syntax;
mod terms;
mod write;

use std::path::Path;

use crate::files::extension;
pub(crate) use read::read;
pub(crate) use write::write;

pub(crate) fn is_ron(path: &Path) -> bool {
    extension(path) == "ron"
}
