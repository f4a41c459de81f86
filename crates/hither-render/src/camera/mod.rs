//! Choosing cameras, and giving each its pixels.

mod lens;
mod placed;
mod rig;
mod shot;

pub(crate) use placed::{Few, PlacedCamera, place_cameras};
pub(crate) use rig::{CameraRig, FittedView};
pub use shot::Shot;
