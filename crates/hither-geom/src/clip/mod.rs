//! Clipping in homogeneous coordinates, before the division by w.
//!
//! A primitive that passes behind the eye has ends with w of opposite signs. Dividing first would
//! join their images the wrong way round, through infinity; clipping first removes that part.
//!
//! ```
//! # use {glam::{DVec3, dvec4}, hither_geom::clip::{ClipVertex, ClipVolume}};
//! let volume = ClipVolume::new(DVec3::NEG_ONE, DVec3::ONE);
//! let start = ClipVertex { position: dvec4(0.0, 0.0, 0.0, 1.0), attributes: 0.0 };
//! let end = ClipVertex { position: dvec4(4.0, 0.0, 0.0, 1.0), attributes: 100.0 };
//! let [_, cut] = volume.clip_segment([start, end]).expect("it starts inside");
//! assert_eq!((cut.divided(), cut.attributes), (DVec3::X, 25.0));
//! ```

mod polygon;
mod segment;
mod volume;

pub use polygon::PolygonClipper;
pub use volume::{ClipVertex, ClipVolume, Interpolate, Planes};
