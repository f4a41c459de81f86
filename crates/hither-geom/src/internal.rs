//! For Hither's own crates. Nothing here carries a promise of compatibility.

pub use crate::box_tree::BoxTree;
pub use crate::frame::{cofactor, rigid_part, stretch_range};
pub use crate::memory::{Cost, fits_in_memory};
pub use crate::plane::height_above;
