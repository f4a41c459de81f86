//! Input that makes no sense is refused, and input that only just does is survived.

use glam::{DVec2, dvec2};
use hither_geom::clip2d::*;
use hither_geom::{InvalidValue, Rect};
use proptest::collection::vec;
use proptest::prelude::*;

use super::figures::square;
use super::oracle::SIDES;
use crate::arbitrary::seeded;

fn refused<T: std::fmt::Debug>(result: Result<T, InvalidValue>) -> &'static str {
    result.unwrap_err().field
}

#[test]
fn numbers_out_of_range_are_refused_or_give_nothing() {
    let unit = ConvexPolygon::new(square(0.0, 1.0)).unwrap();
    for bad in [f64::NAN, f64::INFINITY, -1e300] {
        let ring = [dvec2(0.5, 0.5), dvec2(bad, 0.0), DVec2::Y];
        assert_eq!(refused(Polyline::open(ring)), "points");
        assert_eq!(refused(Region::new([ring])), "rings");
        assert_eq!(refused(ConvexPolygon::new(ring)), "corners");
        assert_eq!(refused(Bezier::quadratic(ring)), "controls");
        assert_eq!(refused(ClipWindow::circle(ring[1], 1.0)), "center");
        assert_eq!(refused(ClipWindow::circle(ring[0], bad)), "radius");
        assert_eq!(refused(ClipWindow::rectangle(Rect::new(ring[1], ring[0]))), "window");
        let extent = Rect::new(ring[1], ring[0]);
        assert_eq!(refused(Glyph::new(extent, Region::default(), Vec::new())), "extent");

        let ends = [ring[0], ring[1]];
        assert_eq!(cohen_sutherland(ends, Rect::UNIT), None);
        assert_eq!(liang_barsky(ends, Rect::UNIT), None);
        assert_eq!(cyrus_beck(ends, &unit), None);
        assert_eq!(sutherland_hodgman(&ring, &unit), []);
        let window = ClipWindow::convex(unit.clone());
        assert_eq!(SIDES.map(|side| window.keeps(ring[1], side)), [false, !bad.is_nan()]);
    }
}

#[test]
fn shapes_that_are_not_what_they_claim_are_refused() {
    let flat = [(0.0, 0.0), (1.0, 1.0), (2.0, 2.0)];
    let dart = [(0.0, 0.0), (2.0, 1.0), (4.0, 0.0), (2.0, 4.0)];
    let star = [(0.0, 3.0), (2.0, -3.0), (-3.0, 1.0), (3.0, 1.0), (-2.0, -3.0)];
    for corners in [&flat[..], &dart, &star, &[]] {
        assert_eq!(refused(ConvexPolygon::new(corners.iter().copied())), "corners");
    }
    assert_eq!(refused(ClipWindow::polygon(&Region::new([flat]).unwrap())), "window");
    assert_eq!(refused(Polyline::closed([DVec2::ZERO; 0])), "points");
    let circle = Ellipse::circle(DVec2::ZERO, 1.0).unwrap();
    assert_eq!(refused(Arc::new(circle, 0.0, 7.0)), "sweep");
    assert_eq!(refused(circle.to_region(1e-30)), "tolerance");
}

fn extreme() -> impl Strategy<Value = DVec2> {
    let sizes = [0.0, 5e-324, 1e-200, 1e-13, 1.0, 1.0 + 1e-12, 3.0, 1e17, MAX_COORDINATE / 2.0];
    let number = prop::sample::select([sizes, sizes.map(|size| -size)].concat());
    [number.clone(), number].prop_map(DVec2::from)
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn extreme_numbers_give_finite_answers(a in vec(extreme(), 4), b in vec(extreme(), 4)) {
        let oval = |points: &[DVec2]| Ellipse::new(points[0], points[1].abs(), points[2].x);
        let windows = [
            ClipWindow::rectangle(Rect::new(a[0].min(a[1]), a[0].max(a[1]))),
            ConvexPolygon::new(a[..3].to_vec()).map(ClipWindow::convex),
            ClipWindow::polygon(&Region::new([a.clone()]).unwrap()),
            oval(&a).map(ClipWindow::ellipse),
        ];
        let (line, region) =
            (Polyline::closed(b.clone()).unwrap(), Region::new([b.clone()]).unwrap());
        let bezier = Bezier::cubic([b[0], b[1], b[2], b[3]]).unwrap();
        for (window, side) in windows.iter().flatten().flat_map(|w| SIDES.map(|side| (w, side))) {
            let mut points: Vec<DVec2> = Vec::new();
            points.extend(window.clip_polyline(&line, side).iter().flat_map(Polyline::points));
            points.extend(window.clip_region(&region, side).iter().flat_map(Piece::outline));
            points.extend(window.clip_bezier(&bezier, side).iter().flat_map(Bezier::controls));
            if let Ok(ellipse) = oval(&b) {
                points.extend(
                    window.clip_arc(&ellipse.into(), side).iter().map(|arc| arc.point(1.0)),
                );
            }
            prop_assert!(points.iter().all(|point| point.is_finite()));
        }
    }
}
