//! Clipping in homogeneous coordinates, before the division by w.
//!
//! A primitive that passes behind the eye has ends with w of opposite signs. Dividing first would
//! join their images the wrong way round, through infinity; clipping first removes that part.

mod polygon;
mod segment;
mod volume;

pub use polygon::PolygonClipper;
pub use volume::{ClipVertex, ClipVolume, Interpolate, Planes};
