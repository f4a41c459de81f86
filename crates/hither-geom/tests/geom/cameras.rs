//! Each kind of camera, against its definition.

use std::f64::consts::FRAC_PI_2;

use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};
use hither_geom::{Camera, DepthLimits, Intrinsics, Obliquity, Rect, Up, View, ViewUp};
use proptest::prelude::*;

use crate::arbitrary::{angle, direction, point, point2, rect, rigid, seeded, up};
use crate::near::assert_near;
use crate::picture::{CENTER, PIXELS, at_origin, pixel, projector};

const FITTED: DepthLimits = DepthLimits::FITTED;

/// Turns an offset with y up into one of pixels, whose rows run down.
const DOWNWARDS: DVec2 = dvec2(1.0, -1.0);

fn looking_at_origin(eye: DVec3, up: Up) -> DAffine3 {
    DAffine3::from_rotation_translation(up.look_at(eye, DVec3::ZERO).unwrap(), eye)
}

#[test]
fn looking_straight_down_or_up_gives_the_top_or_bottom_view() {
    for (up, eye, top_of_picture) in [
        (Up::Y, DVec3::Y, DVec3::NEG_Z),
        (Up::Y, DVec3::NEG_Y, DVec3::Z),
        (Up::Z, DVec3::Z, DVec3::Y),
        (Up::Z, DVec3::NEG_Z, DVec3::NEG_Y),
    ] {
        let frame = looking_at_origin(eye * 10.0, up);
        let view = projector(Camera::perspective(FRAC_PI_2), frame, up, &[]);
        assert_near(pixel(&view, DVec3::ZERO), CENTER);
        assert_near(pixel(&view, DVec3::X), CENTER + dvec2(24.0, 0.0));
        assert_near(pixel(&view, top_of_picture), CENTER - dvec2(0.0, 24.0));
    }
}

#[test]
fn a_scene_far_from_the_origin_projects_as_it_does_near_it() {
    let frame = looking_at_origin(dvec3(4.0, 3.0, 6.0), Up::Y);
    let picture_at = |shift: DVec3| {
        let frame = DAffine3::from_translation(shift) * frame;
        pixel(&projector(Camera::perspective(0.7), frame, Up::Y, &[]), shift + 0.5)
    };
    assert_eq!(picture_at(dvec3(1e12, 0.0, 1e12)), picture_at(DVec3::ZERO));
}

#[test]
fn an_oblique_ray_keeps_its_slant_at_any_scale() {
    for height in [1e-18, 1.0, 1e18] {
        let obliquity = Obliquity { angle: 0.0, ratio: 0.75 };
        let view = at_origin(Camera::Oblique { height, obliquity, depth: FITTED });
        assert_near(view.ray(dvec2(100.0, 100.0)).direction, dvec3(-0.6, 0.0, -0.8));
    }
}

#[test]
fn only_a_camera_given_a_window_has_a_shape_of_its_own() {
    assert!(Camera::OffAxis { window: Rect::UNIT, depth: FITTED }.has_fixed_window());
    assert!(Camera::from(View::default()).has_fixed_window());
    assert!(!Camera::perspective(1.0).has_fixed_window());
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_field_of_view_is_vertical_and_pixels_are_square(
        fov in 0.01..3.1_f64, range in 0.1..100.0_f64, frame in rigid(),
    ) {
        let view = projector(Camera::perspective(fov), frame, Up::Y, &[]);
        let edge = DVec2::from_angle(fov / 2.0) * range;
        let at = |x, y| pixel(&view, frame.transform_point3(dvec3(x, y, -edge.x)));
        assert_near(at(0.0, edge.y), dvec2(320.0, 0.0));
        assert_near(at(edge.y, -edge.y), dvec2(560.0, 480.0));
    }

    #[test]
    fn an_orthographic_camera_shows_its_height_at_every_depth(
        height in 0.1..100.0, p in point(10.0), frame in rigid(),
    ) {
        let view = projector(Camera::orthographic(height), frame, Up::Z, &[]);
        let expected = CENTER + p.truncate() * DOWNWARDS * 480.0 / height;
        assert_near(pixel(&view, frame.transform_point3(p)), expected);
    }

    #[test]
    fn an_oblique_camera_draws_depth_at_its_angle_and_ratio(
        angle in angle(), ratio in 0.1..2.0, p in point(10.0),
    ) {
        let obliquity = Obliquity { angle, ratio };
        let view = at_origin(Camera::Oblique { height: 480.0, obliquity, depth: FITTED });
        assert_near(pixel(&view, p.with_z(0.0)), CENTER + p.truncate() * DOWNWARDS);
        let receding = (pixel(&view, p - DVec3::Z) - pixel(&view, p)) * DOWNWARDS;
        assert_near(receding.length(), ratio);
        assert_near(receding.to_angle(), angle);
    }

    #[test]
    fn an_off_axis_window_fills_the_picture_wherever_the_near_plane_is(
        window in rect(), range in 0.1..100.0_f64, near in prop::option::of(1e-6..10.0),
    ) {
        let view = at_origin(Camera::OffAxis { window, depth: DepthLimits { near, far: None } });
        assert_near(pixel(&view, window.min.extend(-1.0) * range), dvec2(0.0, PIXELS.y));
        assert_near(pixel(&view, window.max.extend(-1.0) * range), dvec2(PIXELS.x, 0.0));
    }

    #[test]
    fn a_pinhole_follows_its_intrinsics(
        fx in 50.0..2000.0, fy in 50.0..2000.0, principal in point2(900.0),
        p in point2(10.0), d in 0.1..50.0_f64,
    ) {
        let intrinsics = Intrinsics::new(fx, fy).with_principal_point(principal.x, principal.y);
        let view = at_origin(Camera::Pinhole { intrinsics, depth: FITTED });
        assert_near(pixel(&view, p.extend(-d)), principal + dvec2(fx * p.x, -fy * p.y) / d);
    }

    #[test]
    fn a_twist_turns_the_upright_picture_clockwise(
        vpn in direction(), twist in angle(), up in up(),
    ) {
        let window = Rect::centered(DVec2::ZERO, PIXELS);
        let view = View { vpn, vup: ViewUp::Twist(twist), window, ..View::default() };
        let view = projector(view, DAffine3::IDENTITY, up, &[]);
        let upright = (pixel(&view, up.vector() * 0.5) - CENTER) * DOWNWARDS;
        assert_near(upright.angle_to(DVec2::Y), twist);
    }

    #[test]
    fn look_at_faces_the_target_and_keeps_the_horizon_level(
        eye in point(10.0), target in point(10.0), up in up(),
    ) {
        let turn = up.look_at(eye, target).unwrap();
        assert_near(turn * DVec3::NEG_Z, (target - eye).normalize());
        assert_near((turn * DVec3::X).dot(up.vector()), 0.0);
        prop_assert!((turn * DVec3::Y).dot(up.vector()) > 0.0);
    }
}
