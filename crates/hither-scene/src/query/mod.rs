//! Questions about occurrences. All are answered by the one walk.

mod bending;
mod measure;
mod paths;
mod placement;
mod sections;
mod walk;

pub use measure::Measures;
pub use sections::SectionedPiece;
pub use walk::{Piece, Visit};
