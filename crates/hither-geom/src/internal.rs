//! For Hither's own crates. Nothing here carries a promise of compatibility.

pub use crate::bvh::{Aabb, BuildItem, Bvh, BvhCursor, Centroid};
pub use crate::frame::{cofactor, rigid_part, stretch_range};
pub use crate::memory::{Cost, fits_in_memory};
pub use crate::plane::height_above;
