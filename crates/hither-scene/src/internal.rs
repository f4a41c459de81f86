//! For Hither's own crates, with no promise of compatibility.

pub use crate::look::{ColorSpace, MapSlot};
pub use crate::query::SectionedPiece;
