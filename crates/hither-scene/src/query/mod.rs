//! Questions about occurrences. All are answered by the one walk.

mod deform;
mod extent;
mod lookup;
mod measure;
mod observer;
mod order;
mod paths;
mod placement;
mod restyle;
mod search;
mod sections;
mod visit;
mod walk;

pub use measure::Measures;
pub use observer::Observer;
pub use restyle::Restyling;
pub use sections::SectionedPiece;
pub use visit::{Piece, Visit};
