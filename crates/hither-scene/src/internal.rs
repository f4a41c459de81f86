//! For Hither's own crates, with no promise of compatibility.

pub use crate::look::{ColorSpace, MapSlot, MaterialKey};
pub use crate::query::{Restyling, SectionedPiece};
pub use crate::scene::joints::JointState;
