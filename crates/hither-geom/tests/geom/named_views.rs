//! The classical family of projections: lengths, angles and vanishing points, for both up axes.

use glam::{DAffine3, DVec2, DVec3, dvec2};
use hither_geom::{Framing, Projector, Up};

use crate::near::assert_near;
use crate::picture::{PIXELS, pixel, projector};

/// Each up axis, with a model's unit edges towards its right, its top and its front.
const MODELS: [(Up, [DVec3; 3]); 2] =
    [(Up::Y, [DVec3::X, DVec3::Y, DVec3::Z]), (Up::Z, [DVec3::X, DVec3::Z, DVec3::NEG_Y])];

fn framed(framing: Framing, up: Up) -> Projector {
    projector(framing, DAffine3::IDENTITY, up, &[DVec3::NEG_ONE, DVec3::ONE, DVec3::X])
}

/// For each model, its three edges as drawn: in scene units, with y up.
fn drawn_edges(framing: Framing) -> [[DVec2; 3]; 2] {
    MODELS.map(|(up, edges)| {
        let view = framed(framing, up);
        let per_pixel = view.volume().window.size() / PIXELS * dvec2(1.0, -1.0);
        edges.map(|edge| (pixel(&view, edge) - pixel(&view, DVec3::ZERO)) * per_pixel)
    })
}

fn degrees(edge: DVec2) -> f64 {
    edge.to_angle().to_degrees()
}

#[test]
fn a_principal_view_shows_two_edges_true_and_the_third_exactly_end_on() {
    let (x, y, end_on) = (DVec2::X, DVec2::Y, DVec2::ZERO);
    for (framing, expected) in [
        (Framing::FRONT, [x, y, end_on]),
        (Framing::BACK, [-x, y, end_on]),
        (Framing::LEFT, [end_on, y, x]),
        (Framing::RIGHT, [end_on, y, -x]),
        (Framing::TOP, [x, end_on, -y]),
        (Framing::BOTTOM, [x, end_on, y]),
    ] {
        for edges in drawn_edges(framing) {
            for (edge, expected) in edges.into_iter().zip(expected) {
                assert_near(edge, expected);
                assert_eq!(edge == end_on, expected == end_on);
            }
        }
    }
}

#[test]
fn isometric_axes_are_shortened_alike_and_120_degrees_apart() {
    for edges in drawn_edges(Framing::ISOMETRIC) {
        assert_near(edges.map(DVec2::length).into(), DVec3::splat((2.0_f64 / 3.0).sqrt()));
        assert_near(edges.map(degrees).into(), DVec3::new(-30.0, 90.0, -150.0));
    }
}

#[test]
fn dimetric_depth_is_at_half_the_scale_of_width_and_height() {
    for edges in drawn_edges(Framing::DIMETRIC) {
        // In any orthographic view the squares of the three lengths add up to 2.
        let full = (2.0_f64 / 2.25).sqrt();
        assert_near(edges.map(DVec2::length).into(), DVec3::new(full, full, full / 2.0));
        let hundredths = edges.map(|edge| (degrees(edge) * 100.0).round());
        assert_eq!(hundredths, [-718.0, 9000.0, -13859.0]);
    }
}

#[test]
fn trimetric_axes_each_have_a_scale_of_their_own() {
    for edges in drawn_edges(Framing::TRIMETRIC) {
        let [a, b, c] = edges.map(DVec2::length);
        assert_near(a * a + b * b + c * c, 2.0);
        assert!([a - b, b - c, c - a].iter().all(|gap| gap.abs() > 0.01), "{a} {b} {c}");
        assert_near(degrees(edges[1]), 90.0);
    }
}

#[test]
fn cavalier_and_cabinet_keep_the_front_true_and_recede_at_45_degrees() {
    for (framing, depth) in [(Framing::CAVALIER, 1.0), (Framing::CABINET, 0.5)] {
        for [right, top, front] in drawn_edges(framing) {
            assert_near(right, DVec2::X);
            assert_near(top, DVec2::Y);
            assert_near(front.length(), depth);
            assert_near(degrees(-front), 45.0);
        }
    }
}

#[test]
fn a_perspective_is_named_for_its_principal_vanishing_points() {
    for (framing, count, vanishing) in [
        (Framing::CABINET, 0, [false, false, false]),
        (Framing::ONE_POINT, 1, [false, false, true]),
        (Framing::TWO_POINT, 2, [true, false, true]),
        (Framing::THREE_POINT, 3, [true, true, true]),
    ] {
        for (up, edges) in MODELS {
            let view = framed(framing, up);
            assert_eq!(view.principal_vanishing_points().iter().flatten().count(), count);
            assert_eq!(edges.map(|edge| view.vanishing_point(edge).is_some()), vanishing);
        }
    }
}

#[test]
fn every_named_perspective_sees_the_right_side_the_top_and_the_front() {
    for framing in [Framing::ONE_POINT, Framing::TWO_POINT, Framing::THREE_POINT] {
        for (up, edges) in MODELS {
            let eye = framed(framing, up).volume().world_from_eye.translation;
            assert!(edges.iter().all(|edge| edge.dot(eye) > 1.0), "{framing:?} from {eye}");
        }
    }
}
