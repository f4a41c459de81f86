//! The mathematics of aiming and reaching. It knows joints and frames, and no graph.

mod aim;
mod chain;
mod guess;
mod solve;

pub(crate) use aim::Sighting;
pub(crate) use chain::{Chain, Link, PerJoint, Variable};
pub use solve::{IkGoal, Shortfall};
pub(crate) use solve::{Solution, solve};
