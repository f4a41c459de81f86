//! The line backend: a scene as strokes, written as SVG or as anti-aliased pixels.
//!
//! It draws silhouettes, creases, boundaries and free curves, clipped to the view. Hidden ones are
//! drawn like the rest.

mod backend;
mod drawing;
mod pixels;
mod svg;

pub use backend::{LineArt, LineOptions};
pub use drawing::{Drawing, Panel, Stroke};
