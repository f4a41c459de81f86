//! Line drawings, checked against worked values and against rays cast at every triangle.

// Clippy excuses only the test functions themselves, and not their helpers.
#![allow(clippy::unwrap_used)]

mod board;
mod edges;
mod extremes;
mod files;
mod hatching;
mod oracle;
mod shortcuts;
mod strokes;
mod visibility;
