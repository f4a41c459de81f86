//! The picture that the cameras under test draw into.

use glam::{DAffine3, DVec2, DVec3, DVec4};
use hither_geom::{Camera, CameraContext, Projector, Size, Up};

pub(crate) const SIZE: Size = Size::new(640, 480);
pub(crate) const PIXELS: DVec2 = DVec2::new(640.0, 480.0);
pub(crate) const CENTER: DVec2 = DVec2::new(320.0, 240.0);

/// A camera that stands at `world_from_camera`, in a scene made of `points`.
pub(crate) fn projector(
    camera: impl Into<Camera>,
    world_from_camera: DAffine3,
    up: Up,
    points: &[DVec3],
) -> Projector {
    let setting = CameraContext::new(world_from_camera, PIXELS, up);
    let volume = camera.into().volume(&setting, points).unwrap();
    Projector::new(volume, SIZE.into(), &points.iter().copied().collect())
}

/// A camera at the origin of an empty scene.
pub(crate) fn at_origin(camera: impl Into<Camera>) -> Projector {
    projector(camera, DAffine3::IDENTITY, Up::Y, &[])
}

pub(crate) fn pixel(projector: &Projector, point: impl Into<DVec3>) -> DVec2 {
    projector.project(point).unwrap().position
}

/// A point of the world in homogeneous screen space.
pub(crate) fn on_screen(projector: &Projector, point: impl Into<DVec3>) -> DVec4 {
    let in_eye = projector.eye_from(&DAffine3::IDENTITY).transform_point3(point.into());
    *projector.screen_from_eye() * in_eye.extend(1.0)
}

pub(crate) fn sees(projector: &Projector, point: impl Into<DVec3>) -> bool {
    projector.clip_volume().contains(on_screen(projector, point))
}
