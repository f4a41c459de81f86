//! Arcs and Bézier curves.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, dvec2};
use hither_geom::Rect;
use hither_geom::clip2d::{Arc, Bezier, ClipWindow, Ellipse, Side};
use proptest::prelude::*;

use super::figures::*;
use super::oracle::{SIDES, fractions};
use crate::arbitrary::{angle, seeded};
use crate::near::assert_near;

fn circle(x: f64, y: f64, radius: f64) -> Arc {
    Ellipse::circle((x, y), radius).unwrap().into()
}

fn arc() -> impl Strategy<Value = Arc> {
    let partial = (ellipse(), angle(), 0.1..TAU, prop::sample::select(&[1.0, -1.0][..]))
        .prop_map(|(ellipse, start, sweep, way)| Arc::new(ellipse, start, sweep * way).unwrap());
    prop_oneof![ellipse().prop_map(Arc::from), partial]
}

fn bernstein([a, b, c, d]: [DVec2; 4], t: f64) -> DVec2 {
    let s = 1.0 - t;
    a * s * s * s + b * 3.0 * s * s * t + c * 3.0 * s * t * t + d * t * t * t
}

#[test]
fn circles_cross_where_the_closed_form_says() {
    let window = ClipWindow::circle((1.0, 0.0), 1.0).unwrap();
    let [inside] = window.clip_arc(&circle(0.0, 0.0, 1.0), Side::Inside)[..] else { panic!() };
    assert_near(inside.point(0.0), dvec2(0.5, -0.75_f64.sqrt()));
    assert_near(inside.sweep(), TAU / 3.0);
}

#[test]
fn a_circle_through_a_square_leaves_four_arcs_on_each_side() {
    let window = ClipWindow::rectangle(Rect::new((-1.0, -1.0), (1.0, 1.0))).unwrap();
    let arc = circle(0.0, 0.0, 2.0 / 3.0_f64.sqrt());
    for (side, sweep) in SIDES.into_iter().zip([PI / 6.0, PI / 3.0]) {
        let arcs = window.clip_arc(&arc, side);
        assert_eq!(arcs.len(), 4);
        arcs.iter().for_each(|arc| assert_near(arc.sweep(), sweep));
    }
}

#[test]
fn a_quadratic_is_cut_where_its_parabola_is() {
    let parabola = Bezier::quadratic([(-2.0, 4.0), (0.0, -4.0), (2.0, 4.0)]).unwrap();
    let window = ClipWindow::rectangle(Rect::new((-5.0, -5.0), (5.0, 2.0))).unwrap();
    let [inside] = window.clip_bezier(&parabola, Side::Inside)[..] else { panic!() };
    assert_near(inside.point(0.0), dvec2(-2.0_f64.sqrt(), 2.0));
    assert_near(inside.point(0.5), DVec2::ZERO);
    assert_eq!(window.clip_bezier(&parabola, Side::Outside).len(), 2);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_circle_that_only_touches_stays_whole(placement in placement(), start in angle()) {
        let scale = placement.transform_vector2(DVec2::X).length();
        let circle = |x: f64, radius: f64| {
            Ellipse::circle(placement.transform_point2(dvec2(x, 0.0)), radius * scale).unwrap()
        };
        let square = Figure::Convex(placed(&[square(-1.0, 1.0)], placement).remove(0)).window();
        let round = ClipWindow::ellipse(circle(0.0, 1.0));
        let cases = [
            (&square, circle(0.0, 1.0), Side::Inside),
            (&square, circle(0.0, 2.0_f64.sqrt()), Side::Outside),
            (&square, circle(2.0, 1.0), Side::Outside),
            (&round, circle(0.0, 1.0), Side::Inside),
            (&round, circle(0.5, 0.5), Side::Inside),
            (&round, circle(3.0, 2.0), Side::Outside),
            (&round, circle(1.0, 2.0), Side::Outside),
        ];
        for (window, ellipse, home) in cases {
            for arc in [ellipse.into(), Arc::new(ellipse, start, -TAU).unwrap()] {
                for side in SIDES {
                    prop_assert_eq!(
                        window.clip_arc(&arc, side),
                        Vec::from_iter((side == home).then_some(arc))
                    );
                }
            }
        }
    }

    #[test]
    fn an_arcs_extent_is_tight(arc in arc()) {
        let points = || (0..=1000).map(|i| arc.point(f64::from(i) / 1000.0));
        let Rect { min, max } = arc.extent();
        prop_assert!(points().reduce(DVec2::min).unwrap().abs_diff_eq(min, 1e-4));
        prop_assert!(points().reduce(DVec2::max).unwrap().abs_diff_eq(max, 1e-4));
    }

    #[test]
    fn the_two_sides_of_any_window_share_out_an_arc(arc in arc(), figure in figure()) {
        let window = figure.window();
        let parts = SIDES.map(|side| window.clip_arc(&arc, side));
        assert_near(parts.iter().flatten().map(Arc::sweep).sum(), arc.sweep());
        for (side, part) in SIDES.into_iter().zip(&parts) {
            for piece in part {
                for point in fractions().map(|t| piece.point(t)) {
                    prop_assert!(figure.side(point).is_none_or(|found| found == side));
                }
                for end in [piece.point(0.0), piece.point(1.0)] {
                    let is_original =
                        [0.0, 1.0].iter().any(|&t| arc.point(t).abs_diff_eq(end, 1e-9));
                    prop_assert!(is_original || figure.side(end).is_none());
                }
            }
        }
    }

    #[test]
    fn the_two_sides_of_any_window_share_out_a_bezier(
        controls in [point(), point(), point(), point()], figure in figure(),
    ) {
        // With x rising steadily, a point's x gives its parameter.
        let controls = [0, 1, 2, 3].map(|i| dvec2(2.0 * i as f64 - 3.0, controls[i].y));
        let window = figure.window();
        let mut width = 0.0;
        for side in SIDES {
            for piece in window.clip_bezier(&Bezier::cubic(controls).unwrap(), side) {
                width += piece.controls()[3].x - piece.controls()[0].x;
                for point in fractions().map(|t| bernstein(piece.controls(), t)) {
                    assert_near(point, bernstein(controls, (point.x + 3.0) / 6.0));
                    prop_assert!(figure.side(point).is_none_or(|found| found == side));
                }
            }
        }
        assert_near(width, 6.0);
    }

    #[test]
    fn loops_and_cusps_are_cut_on_the_boundary(
        controls in [point(), point(), point(), point()], figure in figure(),
    ) {
        let window = figure.window();
        let mut travel = DVec2::ZERO;
        for side in SIDES {
            for piece in window.clip_bezier(&Bezier::cubic(controls).unwrap(), side) {
                let [from, .., to] = piece.controls();
                travel += to - from;
                prop_assert!(to == controls[3] || figure.side(to).is_none());
                for point in fractions().map(|t| bernstein(piece.controls(), t)) {
                    prop_assert!(figure.side(point).is_none_or(|found| found == side));
                }
            }
        }
        assert_near(travel, controls[3] - controls[0]);
    }
}
