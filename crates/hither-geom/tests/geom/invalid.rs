//! A value that makes no sense is refused under the name of its field.

use std::f64::consts::PI;

use glam::{DAffine3, DQuat, DVec3};
use hither_geom::{
    Bounds, Camera, DepthLimits, Framing, Intrinsics, InvalidValue, Obliquity, Plane, Projection,
    Rect, Transform, Up, View, ViewUp, ViewportFit, WorldWindow, viewport_from_window_3d,
};

const NAN: f64 = f64::NAN;
const FITTED: DepthLimits = DepthLimits::FITTED;
const LINE: Rect = Rect { min: glam::DVec2::ZERO, max: glam::DVec2::X };

#[track_caller]
fn assert_names<T>(field: &str, result: Result<T, InvalidValue>) {
    assert_eq!(result.err().map(|error| error.field), Some(field));
}

#[test]
fn a_message_gives_the_field_and_the_value_in_degrees() {
    let error = Camera::perspective(200_f64.to_radians()).validate().unwrap_err();
    assert_eq!(error.to_string(), "`fov` must be between 0 and 180 degrees, but is 200");
}

#[test]
fn lenses() {
    for fov in [0.0, -1.0, PI, NAN] {
        assert_names("fov", Camera::perspective(fov).validate());
    }
    for height in [0.0, -1.0, f64::INFINITY, NAN] {
        assert_names("height", Camera::orthographic(height).validate());
    }
    for (field, height, angle, ratio) in
        [("height", 0.0, 1.0, 1.0), ("angle", 1.0, NAN, 1.0), ("ratio", 1.0, 1.0, -1.0)]
    {
        let obliquity = Obliquity { angle, ratio };
        assert_names(field, Camera::Oblique { height, obliquity, depth: FITTED }.validate());
    }
    assert_names("window", Camera::OffAxis { window: LINE, depth: FITTED }.validate());

    let sound = Intrinsics::new(1.0, 1.0);
    for (field, intrinsics) in [
        ("fx", Intrinsics::new(0.0, 1.0)),
        ("fy", Intrinsics::new(1.0, -1.0)),
        ("cx", sound.with_principal_point(NAN, 0.0)),
        ("cy", sound.with_principal_point(0.0, NAN)),
    ] {
        assert_names(field, Camera::Pinhole { intrinsics, depth: FITTED }.validate());
    }
}

#[test]
fn near_and_far_planes() {
    let perspective =
        |near, far| Camera::Perspective { fov: 1.0, depth: DepthLimits { near, far } };
    let parallel =
        |near, far| Camera::Orthographic { height: 1.0, depth: DepthLimits { near, far } };
    for (field, camera) in [
        ("near", perspective(Some(0.0), None)),
        ("near", perspective(Some(f64::INFINITY), None)),
        ("near", parallel(Some(NAN), None)),
        ("far", perspective(Some(2.0), Some(2.0))),
        ("far", perspective(None, Some(-1.0))),
        ("far", parallel(Some(2.0), Some(1.0))),
        ("far", parallel(None, Some(NAN))),
    ] {
        assert_names(field, camera.validate());
    }
    assert_eq!(parallel(Some(-2.0), Some(-1.0)).validate(), Ok(()));
}

#[test]
fn general_views() {
    let sound = View::default();
    for (field, view) in [
        ("vrp", View { vrp: DVec3::NAN, ..sound }),
        ("vpn", View { vpn: DVec3::ZERO, ..sound }),
        ("vup", View { vup: ViewUp::Vector(DVec3::ZERO), ..sound }),
        ("vup", View { vup: ViewUp::Vector(DVec3::NEG_Z), ..sound }),
        ("twist", View { vup: ViewUp::Twist(NAN), ..sound }),
        ("prp", View { prp: DVec3::X, ..sound }),
        ("prp", View { prp: DVec3::X, projection: Projection::Parallel, ..sound }),
        ("window", View { window: LINE, ..sound }),
        ("window", View { window: Rect::new([1.0, 1.0], [0.0, 0.0]), ..sound }),
        ("front", View { front: Some(1.0), ..sound }),
        ("back", View { back: Some(1.0), ..sound }),
        ("back", View { back: Some(NAN), ..sound }),
        ("back", View { front: Some(-2.0), back: Some(-1.0), ..sound }),
    ] {
        assert_names(field, Camera::from(view).validate());
    }
}

#[test]
fn framings() {
    let (mut no_room, mut no_lens) = (Framing::FRONT, Framing::FRONT);
    (no_room.margin, no_lens.fov) = (0.5, Some(0.0));
    for (field, framing) in [
        ("azimuth", Framing::parallel(NAN, 0.0)),
        ("elevation", Framing::perspective(0.0, f64::INFINITY)),
        ("ratio", Framing::FRONT.with_obliquity(Obliquity { angle: 0.0, ratio: NAN })),
        ("margin", no_room),
        ("fov", no_lens),
    ] {
        assert_names(field, Camera::from(framing).validate());
    }
}

#[test]
fn an_eye_at_its_own_target() {
    assert_names("look_at", Up::Y.look_at(DVec3::ONE, DVec3::ONE));
}

#[test]
fn transforms_and_planes() {
    assert_names("translate", Transform::translation(DVec3::NAN).validate());
    assert_names("scale", Transform::scaling(DVec3::INFINITY).validate());
    assert_names("rotate", Transform::rotation(DQuat::IDENTITY * 2.0).validate());
    assert_names("transform", Transform::from(DAffine3::NAN).validate());
    assert_names("origin", Transform::frame(DVec3::NAN, DVec3::Z, DVec3::Y));
    assert_names("on_z", Transform::frame(DVec3::X, DVec3::X, DVec3::Y));
    assert_names("in_yz", Transform::frame(DVec3::ZERO, DVec3::ONE, DVec3::ONE * 0.3));
    assert_names("normal", Plane::new(DVec3::ZERO, 1.0));
    assert_names("offset", Plane::new(DVec3::X, NAN));
}

#[test]
fn windows_and_viewports() {
    let map = |rect, angle, to| {
        WorldWindow { rect, angle }.viewport_from_world(&to, ViewportFit::Stretch)
    };
    assert_names("window", map(LINE, 0.0, Rect::UNIT));
    assert_names("angle", map(Rect::UNIT, NAN, Rect::UNIT));
    assert_names("viewport", map(Rect::UNIT, 0.0, LINE));

    let deep = |depth| Bounds { min: DVec3::ZERO, max: DVec3::ONE.with_z(depth) };
    assert_names(
        "window depth",
        viewport_from_window_3d(&deep(0.0), &deep(1.0), ViewportFit::Stretch),
    );
    assert_names(
        "depth range",
        viewport_from_window_3d(&deep(1.0), &deep(-1.0), ViewportFit::Stretch),
    );
}
