//! Points, segments and polylines.

use glam::{DVec2, dvec2};
use hither_geom::Rect;
use hither_geom::clip2d::{
    ClipWindow, ConvexPolygon, Polyline, Region, Side, cohen_sutherland, cyrus_beck, liang_barsky,
};
use proptest::collection::vec;
use proptest::prelude::*;

use super::figures::*;
use super::oracle::{self, CLEAR, SIDES};
use crate::arbitrary::seeded;
use crate::near::assert_near;

fn length(lines: &[Polyline]) -> f64 {
    lines.iter().flat_map(Polyline::segments).map(|[a, b]| a.distance(b)).sum()
}

fn open(points: &[(f64, f64)]) -> Polyline {
    Polyline::open(points.iter().copied()).unwrap()
}

/// The square from 0 to 4, as each kind of window that it can be.
fn squares() -> [ClipWindow; 3] {
    let ring = square(0.0, 4.0);
    let rect = Rect::new(ring[0], ring[2]);
    [Figure::Rectangle(rect), Figure::Convex(ring.clone()), Figure::Polygon(vec![ring])]
        .map(|figure| figure.window())
}

#[test]
fn the_boundary_belongs_to_the_inside() {
    for window in squares() {
        assert!(window.keeps((4.0, 1.0), Side::Inside) && !window.keeps((4.0, 1.0), Side::Outside));
        for y in [0.0, 4.0] {
            let line = open(&[(-2.0, y), (6.0, y)]);
            assert_eq!(window.clip_polyline(&line, Side::Inside), [open(&[(0.0, y), (4.0, y)])]);
            let outside = [open(&[(-2.0, y), (0.0, y)]), open(&[(4.0, y), (6.0, y)])];
            assert_eq!(window.clip_polyline(&line, Side::Outside), outside);
        }
    }
}

#[test]
fn a_touch_neither_leaves_a_piece_nor_breaks_one() {
    let around = Polyline::closed([(2.0, -2.0), (6.0, 2.0), (2.0, 6.0), (-2.0, 2.0)]).unwrap();
    let within = Polyline::closed([(2.0, 0.0), (4.0, 2.0), (2.0, 4.0), (0.0, 2.0)]).unwrap();
    let circles =
        [2.0, 8.0_f64.sqrt()].map(|radius| ClipWindow::circle((2.0, 2.0), radius).unwrap());
    for window in squares().into_iter().chain(circles) {
        let found = SIDES.map(|side| window.clip_polyline(&around, side));
        assert_eq!(found, [vec![], vec![around.clone()]]);
        let found = SIDES.map(|side| window.clip_polyline(&within, side));
        assert_eq!(found, [vec![within.clone()], vec![]]);
    }
}

#[test]
fn a_cut_loop_is_chained_through_its_start() {
    let ring = Polyline::closed(square(2.0, 6.0)).unwrap();
    for window in squares() {
        let inside = open(&[(2.0, 4.0), (2.0, 2.0), (4.0, 2.0)]);
        assert_eq!(window.clip_polyline(&ring, Side::Inside), [inside]);
        let outside = open(&[(4.0, 2.0), (6.0, 2.0), (6.0, 6.0), (2.0, 6.0), (2.0, 4.0)]);
        assert_eq!(window.clip_polyline(&ring, Side::Outside), [outside]);
    }
}

#[test]
fn a_chord_has_its_closed_form() {
    let window = ClipWindow::circle((0.0, 0.0), 5.0).unwrap();
    let chords = window.clip_polyline(&open(&[(-9.0, 3.0), (9.0, 3.0)]), Side::Inside);
    assert_near(chords[0].points()[0], dvec2(-4.0, 3.0));
    assert_near(chords[0].points()[1], dvec2(4.0, 3.0));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_segment_methods_agree(ends in [point(), point()], rect in rect()) {
        let polygon = ConvexPolygon::new(corners(rect)).unwrap();
        let found =
            [liang_barsky(ends, rect), cohen_sutherland(ends, rect), cyrus_beck(ends, &polygon)];
        // Rounding decides whether a segment that grazes a corner leaves a point.
        let [first, others @ ..] = found.map(|ends| ends.filter(|[a, b]| a.distance(*b) > CLEAR));
        for other in others {
            prop_assert_eq!(other.is_some(), first.is_some());
            other
                .iter()
                .flatten()
                .zip(first.iter().flatten())
                .for_each(|(&a, &b)| assert_near(a, b));
        }
        for point in oracle::fractions().map(|t| ends[0].lerp(ends[1], t)) {
            let is_kept = oracle::distance(found[0].into_iter(), point) < CLEAR;
            prop_assert_eq!(
                is_kept,
                point.clamp(rect.min, rect.max) == point
                    || Figure::Rectangle(rect).side(point).is_none()
            );
        }
    }

    #[test]
    fn a_point_is_on_its_own_side(point in point(), figure in figure()) {
        let [inside, outside] = SIDES.map(|side| figure.window().keeps(point, side));
        prop_assert_ne!(inside, outside);
        prop_assert!(figure.side(point).is_none_or(|side| inside == (side == Side::Inside)));
    }

    #[test]
    fn the_two_sides_of_any_window_share_out_a_polyline(
        points in vec(point(), 1..7), closed: bool, figure in figure(),
    ) {
        let line = if closed { Polyline::closed(points) } else { Polyline::open(points) }.unwrap();
        let window = figure.window();
        let parts = SIDES.map(|side| window.clip_polyline(&line, side));
        assert_near(length(&parts.concat()), length(std::slice::from_ref(&line)));
        let samples =
            line.segments().flat_map(|[a, b]| oracle::fractions().map(move |t| a.lerp(b, t)));
        for point in samples {
            let Some(found) = figure.side(point) else { continue };
            for (side, part) in SIDES.into_iter().zip(&parts) {
                let distance = oracle::distance(part.iter().flat_map(Polyline::segments), point);
                prop_assert_eq!(distance < CLEAR / 2.0, side == found);
            }
        }
    }

    #[test]
    fn neither_the_method_nor_rounding_changes_the_pieces(
        points in vec(grid_point(), 2..7), ring in convex(), placement in placement(),
    ) {
        let line = Polyline::closed(points.clone()).unwrap();
        let expected =
            SIDES.map(|side| Figure::Convex(ring.clone()).window().clip_polyline(&line, side));
        let [points, ring] = placed(&[points, ring], placement).try_into().unwrap();
        let line = Polyline::closed(points).unwrap();
        let general = ClipWindow::polygon(&Region::new([ring.clone()]).unwrap()).unwrap();
        let scale = placement.transform_vector2(DVec2::X).length();
        for window in [Figure::Convex(ring).window(), general] {
            for (side, expected) in SIDES.into_iter().zip(&expected) {
                let found = window.clip_polyline(&line, side);
                prop_assert_eq!(found.len(), expected.len());
                assert_near(length(&found), length(expected) * scale);
            }
        }
    }
}
