//! Numbers, as they are printed for people.

use hither::glam::DVec3;

/// What is too small beside `size` for an `f32` vertex to hold is only rounding, and is shown as 0.
pub(crate) fn shown(vector: DVec3, size: f64) -> String {
    let noise = size * f64::from(f32::EPSILON);
    let [x, y, z] = vector.to_array().map(|it| if it.abs() <= noise { 0.0 } else { it as f32 });
    format!("({x}, {y}, {z})")
}
