//! Choosing cameras, and giving each its pixels.

mod lens;
mod rig;
mod shot;
mod station;

pub(crate) use rig::{HeldView, Rig};
pub use shot::Shot;
pub(crate) use station::{Few, Station, stations};
