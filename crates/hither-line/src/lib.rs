//! The line backend: a scene as strokes, with their visibility worked out from geometry.
//!
//! ```text
//! edges -> clip -> hide -> ink -> drop overlaps -> chain -> order -> Drawing -> SVG, PDF, DXF or pixels
//! ```

mod backend;
mod drawing;
mod font;
mod hatch;
mod hide;
mod lines;
mod overlay;
mod pens;
mod place;
mod plot;
mod text;
#[cfg(feature = "write")]
mod write;

pub use backend::{LineArt, LineOptions};
pub use drawing::{Drawing, DrawingFill, DrawingPanel, Stroke, StrokeInk, StrokeLayer};
pub use text::DrawingText;
