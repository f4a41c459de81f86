//! Cameras and lights.

use glam::DVec3;
use hither_geom::{Bounds, Camera};
use hither_scene::{Light, LightKind};
use serde_json::json;

use super::output::Output;

/// glTF has no planes that fit the scene. They are set this many times beyond its furthest point,
/// which leaves room for it to move, and at this share of that distance.
const FAR_MARGIN: f64 = 4.0;
const NEAR_SHARE: f64 = 1e-4;

/// glTF wants a spot's inner cone to be the narrower, if only by this factor.
const INNER_CONE_SHARE: f64 = 0.9999;

/// The camera's index, if glTF has its kind. `eye` is its place among the scene's `bounds`.
pub(super) fn camera(
    camera: &Camera,
    eye: DVec3,
    bounds: Bounds,
    output: &mut Output,
) -> Option<usize> {
    let furthest = (bounds.min - eye).abs().max((bounds.max - eye).abs()).length();
    let furthest = if furthest.is_normal() { furthest } else { 1.0 };
    let camera = match *camera {
        Camera::Perspective { fov, depth } => {
            let near =
                depth.near.unwrap_or(depth.far.unwrap_or(furthest).min(furthest) * NEAR_SHARE);
            let mut perspective = json!({ "yfov": fov, "znear": near });
            depth.far.into_iter().for_each(|far| perspective["zfar"] = far.into());
            json!({ "type": "perspective", "perspective": perspective })
        }
        Camera::Orthographic { height, depth } => {
            let is_behind = [depth.near, depth.far].into_iter().flatten().any(|plane| plane < 0.0);
            output.losses.note_if(is_behind, "clipping planes behind a camera");
            let near = depth.near.unwrap_or(0.0).max(0.0);
            let far = depth.far.filter(|&far| far > near).unwrap_or(near + furthest * FAR_MARGIN);
            let half = height * 0.5;
            let orthographic = json!({ "xmag": half, "ymag": half, "znear": near, "zfar": far });
            json!({ "type": "orthographic", "orthographic": orthographic })
        }
        _ => {
            output.losses.note("cameras other than plain perspective and orthographic ones");
            return None;
        }
    };
    Some(output.push("cameras", camera))
}

/// The light's index, if glTF has its kind.
pub(super) fn light(light: &Light, output: &mut Output) -> Option<usize> {
    let (mut stored, range) = match light.kind {
        LightKind::Directional => (json!({ "type": "directional" }), None),
        LightKind::Point { range } => (json!({ "type": "point" }), range),
        LightKind::Spot { inner, outer, range } => {
            let outer = outer.min(std::f64::consts::FRAC_PI_2);
            let inner = inner.min(outer * INNER_CONE_SHARE);
            let spot = json!({ "innerConeAngle": inner, "outerConeAngle": outer });
            (json!({ "type": "spot", "spot": spot }), range)
        }
        _ => {
            output.losses.note("ambient and hemisphere lights");
            return None;
        }
    };
    let gain = light.color.rgb().max_element().max(1.0);
    stored["color"] = json!((light.color.rgb() / gain).to_array());
    stored["intensity"] = (light.intensity * gain).into();
    range.into_iter().for_each(|range| stored["range"] = range.into());
    Some(output.push("lights", stored))
}
