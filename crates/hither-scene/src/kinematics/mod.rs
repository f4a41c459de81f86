//! Look-at constraints and inverse kinematics. This module works on joints and frames, not the graph.

mod aim;
mod chain;
mod guess;
mod solve;

pub(crate) use aim::LookAt;
pub(crate) use chain::{Chain, Link, PerJoint, Variable};
pub use solve::{IkGoal, Shortfall};
pub(crate) use solve::{Solution, solve};
