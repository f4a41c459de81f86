//! Choosing cameras, and giving each its pixels.

mod lens;
mod placed;
mod rig;
mod shot;

pub(crate) use placed::{Few, PlacedCamera, place_cameras};
pub(crate) use rig::{FittedView, Rig};
pub use shot::Shot;
