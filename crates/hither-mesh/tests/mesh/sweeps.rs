//! Revolutions and tubes, against the theorems of Pappus.

use std::f64::consts::{PI, TAU};

use glam::{DVec3, Vec3Swizzles, dvec2, dvec3};
use hither_mesh::Shape;
use hither_mesh::shape::Curve;

use crate::catalogue::nurbs_circle;
use crate::measure::*;

#[test]
fn a_closed_profile_makes_a_solid_whichever_way_it_runs() {
    let mut points =
        planar(&[[1.0, 0.0], [3.0, 0.0], [3.0, 1.0], [2.0, 1.0], [2.0, 2.0], [1.0, 2.0]]);
    for sweep in [0.1, PI / 2.0, 4.0, TAU, 6.0] {
        points.reverse();
        let profile = Curve::Polyline { points: points.clone(), closed: true };
        let solid = mesh(&Shape::Revolution { profile, sweep });
        assert!(is_watertight(&solid), "{sweep}");
        assert_near(volume(&solid), 5.5 * sweep, 0.002);
    }
}

#[test]
fn a_half_circle_on_the_axis_makes_a_wedge_of_a_ball() {
    let profile = Curve::Arc { center: DVec3::ZERO, radius: 1.0, start: -PI / 2.0, sweep: PI };
    let wedge = mesh_within(&Shape::Revolution { profile, sweep: PI / 2.0 }, 1e-3);
    assert!(is_watertight(&wedge));
    assert_eq!(
        [wedge.bounds().min, wedge.bounds().max],
        [dvec3(0.0, -1.0, -1.0), dvec3(1.0, 1.0, 0.0)]
    );
    assert_near(area(&wedge), TAU, 1e-3);
    assert!(stray(&wedge, |p| (1.0 - p.length()).min(p.x).min(-p.z)) <= 1e-3);
}

#[test]
fn an_open_profile_is_left_open() {
    let profile = Curve::Polyline { points: planar(&[[1.0, 0.0], [1.0, 2.0]]), closed: false };
    let sleeve = mesh(&Shape::Revolution { profile, sweep: TAU });
    assert_eq!((sleeve.topology().check().open.len(), marked(&sleeve)), (128, 128));
}

#[test]
fn a_tube_round_a_circle_is_a_torus() {
    let ring = mesh_within(&Shape::Tube { path: nurbs_circle(1.0), radius: 0.5 }, 2e-3);
    assert!(is_watertight(&ring));
    assert_eq!((marked(&ring), ring.bounds().max), (0, dvec3(1.5, 1.5, 0.5)));
    assert!(stray(&ring, |p| dvec2(p.xy().length() - 1.0, p.z).length() - 0.5) <= 2e-3);
    assert_near(volume(&ring), PI * PI / 2.0, 0.005);
}

#[test]
fn mitres_keep_the_volume_and_a_skew_loop_closes() {
    let points =
        vec![DVec3::ZERO, DVec3::X, dvec3(1.0, 1.0, 0.0), dvec3(1.0, 1.0, 0.0), DVec3::ONE];
    for (closed, length) in [(false, 3.0), (true, 3.0 + 3f64.sqrt())] {
        let path = Curve::Polyline { points: points.clone(), closed };
        let pipe = mesh_within(&Shape::Tube { path, radius: 0.1 }, 1e-5);
        assert!(is_watertight(&pipe));
        assert_near(volume(&pipe), 0.01 * PI * length, 1e-3);
    }
}

#[test]
fn a_tube_that_doubles_back_grows_no_spike() {
    for gap in [0.0, 1e-3] {
        let points = planar(&[[0.0, 0.0], [1.0, 0.0], [0.5, gap]]);
        let pipe =
            mesh(&Shape::Tube { path: Curve::Polyline { points, closed: false }, radius: 0.1 });
        assert!(pipe.bounds().max.x <= 1.4);
    }
}
