//! What `hither info` and `hither pick` tell: as values, as lines of text and as JSON.
//!
//! Names in a report come from the scene, control characters included, so escape each line for a
//! terminal.

mod info;
mod joints;
mod pick;
mod tree;

use glam::DVec3;

pub use info::{AnimationInfo, Info, ShortfallInfo};
pub use joints::{JointInfo, JointRange};
pub use pick::{Pick, PickKind};

use crate::request::rounded;

/// What is too small beside `size` for an `f32` vertex to hold is only rounding, and is shown as 0.
fn shown(vector: DVec3, size: f64) -> String {
    let noise = size * f64::from(f32::EPSILON);
    let [x, y, z] = vector.to_array().map(|it| if it.abs() <= noise { 0.0 } else { it as f32 });
    format!("({x}, {y}, {z})")
}

/// How far a chain stops from its target, in words.
pub(crate) fn gap(distance: f64, degrees: f64) -> String {
    /// In degrees. Less is the solver's rounding, and not worth a word.
    const LEAST_ANGLE: f32 = 1e-4;
    match (distance as f32, rounded(degrees) as f32) {
        (distance, ..LEAST_ANGLE) => distance.to_string(),
        (distance, angle) => format!("{distance} and {angle} degrees"),
    }
}
