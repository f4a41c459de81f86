//! A framed subject is whole, and as large as the margin allows.

use glam::{DAffine3, DVec2, DVec3, dvec3};
use hither_geom::{Bounds, Framing, Obliquity, Projector, Up};
use proptest::prelude::*;

use crate::arbitrary::{angle, cloud, point, rigid, seeded, up};
use crate::near::assert_near;
use crate::picture::{CENTER, PIXELS, pixel, projector, sees};

const NAMED: [Framing; 14] = [
    Framing::FRONT,
    Framing::BACK,
    Framing::LEFT,
    Framing::RIGHT,
    Framing::TOP,
    Framing::BOTTOM,
    Framing::ISOMETRIC,
    Framing::DIMETRIC,
    Framing::TRIMETRIC,
    Framing::CAVALIER,
    Framing::CABINET,
    Framing::ONE_POINT,
    Framing::TWO_POINT,
    Framing::THREE_POINT,
];

prop_compose! {
    fn framing()(
        azimuth in angle(), elevation in -1.57..1.57, margin in 0.01..0.4,
        fov in prop::option::of(0.05..2.5),
        slant in prop::option::of((angle(), 0.0..1.0)),
    ) -> Framing {
        let mut framing = Framing::parallel(azimuth, elevation);
        (framing.fov, framing.margin) = (fov, margin);
        framing.obliquity = slant.map(|(angle, ratio)| Obliquity { angle, ratio });
        framing
    }
}

/// Frames `points`, and checks that each is in front of the eye and clear of every plane.
#[track_caller]
fn frame_whole(framing: Framing, up: Up, points: &[DVec3]) -> Projector {
    let view = projector(framing, DAffine3::IDENTITY, up, points);
    for &point in points {
        assert!(sees(&view, point), "{framing:?} cuts off {point}");
        assert!(view.project(point).unwrap().depth > 0.0, "{framing:?} has {point} behind it");
    }
    view
}

/// The least space left beside the points, as a fraction of the picture: at its left or top, and
/// at its right or bottom.
fn margins(view: &Projector, points: &[DVec3]) -> DVec2 {
    let drawn: Bounds = points.iter().map(|&p| (pixel(view, p) / PIXELS).extend(0.0)).collect();
    DVec2::new(drawn.min.truncate().min_element(), 1.0 - drawn.max.truncate().max_element())
}

#[test]
fn a_flat_quad_is_whole_face_on_and_edge_on() {
    let quad = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|[x, y]| dvec3(x, y, 7.0));
    for framing in NAMED {
        let view = frame_whole(framing, Up::Y, &quad);
        assert_near(margins(&view, &quad), DVec2::splat(0.05));
    }
}

#[test]
fn a_needle_is_whole_even_when_it_points_at_the_eye() {
    for framing in NAMED.into_iter().chain([Framing::perspective(0.0, 0.0)]) {
        let projector = frame_whole(framing, Up::Y, &[DVec3::ZERO]).ray(CENTER).direction;
        for along in [DVec3::X, DVec3::Y, DVec3::Z, projector] {
            let needle = [dvec3(1.0, 2.0, 3.0), dvec3(1.0, 2.0, 3.0) + along];
            let view = frame_whole(framing, Up::Y, &needle);
            assert!(margins(&view, &needle).min_element() > 0.0499);
            assert!(view.volume().window.size().y > 0.1, "{framing:?} magnifies rounding");
        }
    }
}

#[test]
fn with_nothing_to_frame_the_origin_is_in_the_middle() {
    for framing in NAMED {
        assert_near(pixel(&frame_whole(framing, Up::Z, &[]), DVec3::ZERO), CENTER);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_cloud_of_any_scale_touches_two_opposite_margins_unless_it_would_crowd_the_eye(
        framing in framing(), up in up(), points in cloud(), center in point(100.0),
        exponent in -25..25,
    ) {
        let points: Vec<_> = points.iter().map(|&p| (center + p) * 10_f64.powi(exponent)).collect();
        let view = frame_whole(framing, up, &points);
        let depths = || points.iter().map(|&p| view.project(p).unwrap().depth);
        let [nearest, farthest] = [f64::min, f64::max].map(|pick| depths().reduce(pick).unwrap());
        let standoff = nearest / (farthest - nearest);
        if view.is_perspective() && standoff < 0.1 + 1e-9 {
            // The eye comes no closer than a tenth of the subject's depth.
            assert_near(standoff, 0.1);
            prop_assert!(margins(&view, &points).min_element() > framing.margin);
        } else {
            assert_near(margins(&view, &points), DVec2::splat(framing.margin));
        }
    }

    #[test]
    fn a_single_point_is_in_the_middle(
        framing in framing(), up in up(), point in point(10.0), exponent in -25..25,
    ) {
        let point = point * 10_f64.powi(exponent);
        let view = frame_whole(framing, up, &[point]);
        prop_assert!(pixel(&view, point).distance(CENTER) < 0.01);
    }

    #[test]
    fn the_place_of_a_framed_camera_plays_no_part(
        framing in framing(), points in cloud(), place in rigid(),
    ) {
        let standing_at = |place| projector(framing, place, Up::Y, &points);
        prop_assert_eq!(standing_at(place), standing_at(DAffine3::IDENTITY));
    }
}
