//! The near and far planes: given, infinite or fitted.

use std::f64::consts::FRAC_PI_2;

use glam::{DAffine3, DVec3, dvec3};
use hither_geom::{Bounds, Camera, CameraContext, DepthLimits, Projector, Size, Up};
use proptest::prelude::*;

use crate::arbitrary::{cloud, rigid, seeded};
use crate::near::assert_near;
use crate::picture::{SIZE, at_origin, on_screen, projector, sees};

fn both_kinds(depth: DepthLimits) -> [Camera; 2] {
    [Camera::Perspective { fov: FRAC_PI_2, depth }, Camera::Orthographic { height: 2.0, depth }]
}

#[test]
fn given_planes_stand_where_they_are_put_at_any_scale() {
    for unit in [1e-20, 1.0, 1e20] {
        for view in both_kinds(DepthLimits::between(2.0 * unit, 5.0 * unit)).map(at_origin) {
            let seen = [1.99, 2.01, 4.99, 5.01].map(|d| sees(&view, DVec3::NEG_Z * d * unit));
            assert_eq!(seen, [false, true, true, false]);
            assert_near(view.normalized_depth(2.0 * unit), 0.0);
            assert_near(view.normalized_depth(5.0 * unit), 1.0);
        }
        for view in both_kinds(DepthLimits { near: None, far: Some(unit) }).map(at_origin) {
            assert_near(view.far() / unit, 1.0);
        }
    }
}

#[test]
fn an_infinite_far_plane_cuts_nothing_and_the_near_plane_still_cuts() {
    for view in both_kinds(DepthLimits::between(1.0, f64::INFINITY)).map(at_origin) {
        let seen = [-1e30, 0.5, 1.5, 1e30].map(|depth| sees(&view, DVec3::NEG_Z * depth));
        assert_eq!(seen, [false, false, true, true]);
    }
}

#[test]
fn a_fitted_plane_gives_way_to_a_given_one_that_is_past_the_scene() {
    let scene = [dvec3(0.0, 0.0, -4.0), dvec3(1.0, 1.0, -6.0)];
    let limits = [(Some(10.0), None), (None, Some(1.0))];
    for camera in limits.into_iter().flat_map(|(near, far)| both_kinds(DepthLimits { near, far })) {
        let view = projector(camera, DAffine3::IDENTITY, Up::Y, &scene);
        assert!(view.near() < view.far(), "{camera:?}");
        assert!(!sees(&view, scene[0]), "{camera:?}");
    }
}

#[test]
fn fitted_planes_are_finite_and_in_order_whatever_the_scene() {
    let at = |point| Bounds { min: point, max: point };
    for scene in [Bounds::EMPTY, Bounds::EVERYTHING, at(DVec3::ZERO), at(DVec3::Z)] {
        for camera in both_kinds(DepthLimits::FITTED) {
            let view = Projector::new(*at_origin(camera).volume(), SIZE.into(), &scene);
            assert!(view.near().is_finite() && view.far().is_finite(), "{view:?}");
            assert!(view.near() < view.far(), "{view:?}");
            assert!(view.near() > 0.0 || !view.is_perspective(), "{view:?}");
        }
    }
}

#[test]
fn a_segment_that_passes_the_eye_is_cut_and_does_not_wrap_around() {
    let camera = Camera::Perspective { fov: FRAC_PI_2, depth: DepthLimits::between(0.5, 1.0) };
    let setting = CameraContext::new(DAffine3::IDENTITY, [2.0, 2.0], Up::Y);
    let volume = camera.volume(&setting, &[][..]).unwrap();
    let view = Projector::new(volume, Size::new(2, 2).into(), &Bounds::EMPTY);

    let ends = [[0.3, 0.0, -0.6], [0.3, 0.0, 0.6]].map(|end| on_screen(&view, end).into());
    // About the middle of the viewport, with z from 0 at the near plane to 1 at the far one.
    let [ahead, cut] = view.clip_volume().clip_segment::<()>(ends).unwrap().map(|end| {
        let DVec3 { x, y, z } = end.divided();
        dvec3(x - 1.0, y - 1.0, view.normalized_depth(view.nearness(z)))
    });
    assert_near(ahead, dvec3(0.5, 0.0, 1.0 / 3.0));
    assert_near(cut, dvec3(0.6, 0.0, 0.0));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn fitted_planes_cut_nothing_from_inside_the_scene_or_outside(
        points in cloud(), frame in rigid(), exponent in -20..20,
    ) {
        let unit = 10_f64.powi(exponent);
        let points: Vec<_> = points.iter().map(|&p| p * unit).collect();
        let frame = DAffine3 { translation: frame.translation * unit, ..frame };
        for camera in both_kinds(DepthLimits::FITTED) {
            let view = projector(camera, frame, Up::Y, &points);
            for projected in points.iter().filter_map(|&p| view.project(p)) {
                prop_assert!(view.near() < projected.depth && projected.depth < view.far());
            }
        }
    }

    #[test]
    fn screen_z_grows_towards_the_viewer(nearer in 0.1..50.0, gap in 1e-6..50.0) {
        for view in both_kinds(DepthLimits::FITTED).map(at_origin) {
            let [a, b] = [nearer, nearer + gap].map(|d: f64| on_screen(&view, [1.0, 2.0, -d]));
            prop_assert!(a.z / a.w > b.z / b.w);
            assert_near(a.z / a.w, view.nearness(nearer));
        }
    }
}
