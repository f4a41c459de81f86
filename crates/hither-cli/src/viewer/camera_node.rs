//! The camera as a node of a RON scene.

use hither::glam::{DQuat, DVec2};
use hither::{Layers, OrbitCamera, Projection, Rect, Up};

/// Places after the point, in a number of about 1. What they leave out is far less than a pixel.
const PLACES: usize = 5;

/// The turn, in radians, that those places can just tell.
const SAME_TURN: f64 = 1e-5;

/// The cosine of the steepest look that is written as two points. Nearer the pole, their rounding
/// would be magnified.
const CLEAR_OF_POLE: f64 = 0.1;

/// One line, to paste among a scene's `nodes`.
pub(super) fn camera_node(
    eye: &OrbitCamera,
    layers: Option<&Layers>,
    aspect: f64,
    up: Up,
) -> String {
    let scale = eye.height.min(eye.height / eye.spread);
    let places = (PLACES as f64 - libm::log10(scale).ceil()).max(0.0) as usize;
    let (position, rotation) = (eye.position(), DQuat::from_mat3(&eye.axes));
    let is_clear = eye.axes.y_axis.dot(up.vector()) > CLEAR_OF_POLE;
    let look = up.look_at(position, eye.focus).ok().filter(|_| is_clear);
    let aim = match look.filter(|look| (look.inverse() * rotation).xyz().length() < SAME_TURN) {
        Some(_) => format!("look_at: {}", tuple(&eye.focus.to_array(), places)),
        None => format!("rotate: Quaternion{}", tuple(&rotation.to_array(), PLACES + 2)),
    };
    let translate = tuple(&position.to_array(), places);
    // RON's strings and lists are Rust's.
    let sees =
        layers.map(|it| format!(", sees: {:?}", Vec::from_iter(it.names()))).unwrap_or_default();
    format!("(camera: {}, translate: {translate}, {aim}{sees}),", camera(eye, aspect, places))
}

fn camera(eye: &OrbitCamera, aspect: f64, places: usize) -> String {
    let height = number(eye.height, places);
    let degrees = |radians: f64| number(radians.to_degrees(), PLACES - 1);
    match (eye.projection, eye.obliquity()) {
        (Projection::Perspective, None) => format!("Perspective(fov: {})", degrees(eye.fov())),
        (Projection::Perspective, Some(_)) => {
            let Rect { min, max } =
                Rect::centered(-eye.slant, DVec2::new(aspect, 1.0) * eye.spread);
            let [min, max] = [min, max].map(|corner| tuple(&corner.to_array(), PLACES + 1));
            format!("OffAxis(window: (min: {min}, max: {max}))")
        }
        (Projection::Parallel, None) => format!("Orthographic(height: {height})"),
        (Projection::Parallel, Some(slant)) => {
            let (angle, ratio) = (degrees(slant.angle), number(slant.ratio, PLACES));
            format!("Oblique(height: {height}, angle: {angle}, ratio: {ratio})")
        }
    }
}

fn tuple(values: &[f64], places: usize) -> String {
    format!("({})", Vec::from_iter(values.iter().map(|&it| number(it, places))).join(", "))
}

/// With no trailing zeros, and no sign on zero.
fn number(value: f64, places: usize) -> String {
    (format!("{value:.places$}").parse().unwrap_or(value) + 0.0).to_string()
}
