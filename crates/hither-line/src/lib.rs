//! The line backend: silhouettes and feature edges as strokes, with exact hidden-line removal.
//!
//! ```text
//! edges -> clip -> visibility -> pens -> drop overlaps -> chain -> order -> Drawing
//! Drawing -> SVG, PDF, DXF or pixels
//! ```

#[cfg(feature = "serde")]
#[macro_use(apply, serde_form)]
extern crate hither_geom;

mod backend;
mod drawing;
mod font;
mod hatch;
mod lines;
mod morton;
mod overlay;
mod pens;
mod plot;
mod text;
mod visibility;
#[cfg(feature = "write")]
mod write;

pub use backend::{LineArt, LineOptions};
pub use drawing::{Drawing, DrawingFill, DrawingPanel, Stroke, StrokeInk, StrokeLayer};
pub use text::DrawingText;
