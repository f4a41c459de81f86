//! The scene graph, checked against worked values and a naive model of it.

// Clippy excuses only the test functions themselves, and not their helpers.
#![allow(clippy::unwrap_used)]

mod animation;
mod arbitrary;
mod batches;
mod bending;
mod choices;
mod colors;
mod crowds;
mod edits;
mod explosions;
mod fixtures;
mod handles;
mod hostile;
mod inheritance;
mod kinematics;
mod measures;
mod paths;
mod placement;
mod playing;
mod reaching;
mod reparenting;
mod sharing;
mod size;
mod steady;
mod watching;
