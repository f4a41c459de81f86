//! For Hither's own front ends, with no promise of compatibility.

pub use crate::request::{Arity, Flag, Hyphens, Topic, Usage, Word, number};
pub use crate::session::{Artwork, Backends, Chosen, either, has_extension, require_extension};
pub use crate::window::{Stencil, WindowBuffer};
