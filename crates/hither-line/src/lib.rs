//! The line backend: a scene as strokes, with their visibility worked out from geometry.
//!
//! ```text
//! edges -> clip -> hide -> ink -> drop overlaps -> chain -> order -> Drawing
//! ```

mod backend;
mod drawing;
mod hatch;
mod hide;
mod lines;
mod pens;
mod pixels;
mod plot;
mod svg;

pub use backend::{LineArt, LineOptions};
pub use drawing::{Drawing, Ink, Layer, Panel, Stroke};
