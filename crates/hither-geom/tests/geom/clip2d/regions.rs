//! Filled regions.

use std::f64::consts::PI;

use glam::{DVec2, dvec2};
use hither_geom::Rect;
use hither_geom::clip2d::{
    ClipWindow, ConvexPolygon, Ellipse, FillRule, Piece, Region, Side, sutherland_hodgman,
    weiler_atherton,
};
use proptest::collection::vec;
use proptest::prelude::*;

use super::figures::*;
use super::oracle::{self, CLEAR, Rings, SIDES, area_where, fills, shoelace, winding};
use crate::arbitrary::seeded;
use crate::near::assert_near;

fn rings_of(piece: &Piece) -> Rings {
    [&[piece.outline().to_vec()], piece.holes()].concat()
}

fn area(pieces: &[Piece]) -> f64 {
    pieces.iter().map(Piece::area).sum()
}

fn samples() -> impl Iterator<Item = DVec2> {
    let along = || oracle::fractions().step_by(2).map(|t| 7.0 * t - 3.5);
    along().flat_map(move |x| along().map(move |y| dvec2(x, y + 0.1 * x)))
}

/// How many pieces hold `point`. A hole given to the wrong piece fails here.
fn cover(pieces: &[Piece], point: DVec2) -> i32 {
    let windings = pieces.iter().map(|piece| winding(&rings_of(piece), point));
    windings.inspect(|winding| assert!(matches!(winding, 0 | 1))).sum()
}

fn assert_well_formed(pieces: &[Piece]) {
    for piece in pieces {
        for (index, ring) in rings_of(piece).into_iter().enumerate() {
            assert!((1..ring.len()).all(|i| !ring[..i].contains(&ring[i])), "{ring:?}");
            assert_eq!(shoelace(&[ring]) > 0.0, index == 0);
        }
    }
}

/// The area and the number of holes of each piece, smallest first.
fn clipped(subject: &[Vec<DVec2>], window: &[Vec<DVec2>], side: Side) -> Vec<(f64, usize)> {
    let [subject, window] = [subject, window].map(|rings| Region::new(rings.to_vec()).unwrap());
    let pieces = weiler_atherton(&subject, &window, side);
    assert_well_formed(&pieces);
    let mut found: Vec<_> =
        pieces.iter().map(|piece| (piece.area(), piece.holes().len())).collect();
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found
}

fn ring(corners: &[(i32, i32)]) -> Vec<DVec2> {
    corners.iter().map(|&(x, y)| dvec2(f64::from(x), f64::from(y))).collect()
}

#[test]
fn degenerate_meetings_give_the_pieces_that_one_would_draw() {
    let diamond = ring(&[(2, 0), (4, 2), (2, 4), (0, 2)]);
    let arch = ring(&[(0, -1), (1, -1), (1, 5), (3, 5), (3, -1), (4, -1), (4, 6), (0, 6)]);
    let cases = [
        ("identical", square(0.0, 4.0), vec![(16.0, 0)], vec![]),
        ("within", square(1.0, 2.0), vec![(1.0, 0)], vec![(15.0, 1)]),
        ("around", square(-1.0, 5.0), vec![(16.0, 0)], vec![]),
        ("apart", square(5.0, 6.0), vec![], vec![(16.0, 0)]),
        ("corner to corner", square(4.0, 6.0), vec![], vec![(16.0, 0)]),
        ("in a corner", square(0.0, 1.0), vec![(1.0, 0)], vec![(15.0, 0)]),
        ("side by side", ring(&[(4, 1), (6, 1), (6, 7), (4, 7)]), vec![], vec![(16.0, 0)]),
        ("touching within", ring(&[(2, 0), (3, 2), (1, 2)]), vec![(2.0, 0)], vec![(14.0, 1)]),
        ("inscribed", diamond, vec![(8.0, 0)], vec![(2.0, 0); 4]),
        ("two legs", arch, vec![(4.0, 0); 2], vec![(8.0, 0)]),
    ];
    for (name, mut window, inside, outside) in cases {
        for _ in 0..2 {
            let found = SIDES.map(|side| clipped(&[square(0.0, 4.0)], &[window.clone()], side));
            assert_eq!(found, [inside.clone(), outside.clone()], "{name}");
            window.reverse();
        }
    }
}

#[test]
fn an_island_in_a_hole_is_a_piece_with_its_own_hole() {
    let window = [square(1.0, 9.0), square(2.0, 8.0), square(3.0, 7.0)];
    assert_eq!(clipped(&[square(0.0, 10.0)], &window, Side::Outside), [(20.0, 1), (36.0, 1)]);
    assert_eq!(clipped(&[square(0.0, 10.0)], &window, Side::Inside), [(16.0, 0), (28.0, 1)]);
}

#[test]
fn corners_and_cuts_along_the_axes_are_exact() {
    let subject = Region::new([square(0.1, 0.7)]).unwrap();
    let window = ClipWindow::rectangle(Rect::new((0.3, -1.0), (1e90, 1e90))).unwrap();
    let pieces = window.clip_region(&subject, Side::Outside);
    assert_eq!(pieces[0].outline(), corners(Rect::new((0.1, 0.1), (0.3, 0.7))));
    let pieces = window.clip_region(&subject, Side::Inside);
    assert_eq!(pieces[0].outline(), corners(Rect::new((0.3, 0.1), (0.7, 0.7))));
}

#[test]
fn a_ring_may_end_with_its_first_corner() {
    let triangle = Region::new([ring(&[(1, 1), (0, 0), (1, 0), (1, 1)])]).unwrap();
    let pieces = ClipWindow::rectangle(Rect::UNIT).unwrap().clip_region(&triangle, Side::Inside);
    assert_eq!(pieces[0].outline(), ring(&[(1, 1), (0, 0), (1, 0)]));
}

#[test]
fn two_discs_share_a_lens() {
    let disc = Ellipse::circle((1.0, 0.0), 1.0).unwrap().to_region(1e-6).unwrap();
    let pieces = ClipWindow::circle((0.0, 0.0), 1.0).unwrap().clip_region(&disc, Side::Inside);
    assert_eq!(pieces.len(), 1);
    assert!((area(&pieces) - (2.0 * PI / 3.0 - 0.75_f64.sqrt())).abs() < 5e-5);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn weiler_atherton_keeps_the_right_area_and_points(
        rings in [rings(), rings()], rules in [rule(), rule()], placement in placement(),
    ) {
        let rings = rings.map(|rings| placed(&rings, placement));
        let [subject, window] =
            [0, 1].map(|i| Region::new(rings[i].clone()).unwrap().with_rule(rules[i]));
        let all = rings.concat();
        for side in SIDES {
            let is_kept = |point| {
                fills(&rings[0], rules[0], point)
                    && fills(&rings[1], rules[1], point) == (side == Side::Inside)
            };
            let pieces = weiler_atherton(&subject, &window, side);
            assert_well_formed(&pieces);
            assert_near(area(&pieces), area_where(&all, is_kept));
            for point in samples().map(|point| placement.transform_point2(point)) {
                if oracle::distance(oracle::edges(&all), point) > CLEAR {
                    prop_assert_eq!(cover(&pieces, point), i32::from(is_kept(point)));
                }
            }
        }
    }

    /// Coordinates a few grid cells apart make every crossing round onto other edges. The corners
    /// are on the grid, so the result must be exactly free of overlaps.
    #[test]
    fn the_pieces_close_when_everything_is_near_the_resolution(
        rings in [rings(), rings()], cells in 0.5..30.0_f64,
    ) {
        let cell = 2.0 * hither_geom::clip2d::RESOLUTION;
        let shrink = |ring: &Vec<DVec2>| {
            Vec::from_iter(ring.iter().map(|p| 1.5 + (p * cells).round() * cell))
        };
        let [subject, window] = rings.map(|rings| Region::new(rings.iter().map(shrink)).unwrap());
        for piece in SIDES.into_iter().flat_map(|side| weiler_atherton(&subject, &window, side)) {
            let magnify = |ring: Vec<DVec2>| ring.iter().map(|p| (p - 1.5) / cell).collect();
            let rings: Rings = rings_of(&piece).into_iter().map(magnify).collect();
            assert_near(area_where(&rings, |point| winding(&rings, point) == 1), shoelace(&rings));
        }
    }

    #[test]
    fn rounding_in_a_transform_makes_no_sliver(
        rings in [rings(), rings()], placement in placement(),
    ) {
        let [subject, window] = rings.map(|rings| {
            let whole = |ring: &Vec<DVec2>| ring.iter().map(|corner| corner.round()).collect();
            placed(&Vec::from_iter(rings.iter().map(whole)), placement)
        });
        for side in SIDES {
            prop_assert!(clipped(&subject, &window, side).iter().all(|&(area, _)| area > 1e-10));
        }
    }

    #[test]
    fn rounding_in_a_transform_joins_no_pieces(
        subject in convex(), window in convex(), placement in placement(),
    ) {
        let (subject, window) = ([subject], [window]);
        for side in SIDES {
            let moved = clipped(&placed(&subject, placement), &placed(&window, placement), side);
            prop_assert_eq!(moved.len(), clipped(&subject, &window, side).len());
        }
    }

    #[test]
    fn sutherland_hodgman_keeps_the_winding_inside_and_none_outside(
        polygon in vec(point(), 3..9), window in convex(),
    ) {
        let kept = [sutherland_hodgman(&polygon, &ConvexPolygon::new(window.clone()).unwrap())];
        let both = [polygon, window];
        for point in samples().filter(|&p| oracle::distance(oracle::edges(&both), p) > CLEAR) {
            let expected = winding(&both[..1], point) * winding(&both[1..], point).abs();
            prop_assert_eq!(winding(&kept, point), expected);
        }
    }

    #[test]
    fn the_two_sides_of_any_window_share_out_a_region(
        rings in prop_oneof![rings(), convex().prop_map(|ring| vec![ring])], figure in figure(),
    ) {
        let is_filled = |point| fills(&rings, FillRule::EvenOdd, point);
        let (window, region) = (figure.window(), Region::new(rings.clone()).unwrap());
        let parts = SIDES.map(|side| window.clip_region(&region, side));
        assert_near(area(&parts.concat()), area_where(&rings, is_filled));
        for (side, pieces) in SIDES.into_iter().zip(&parts) {
            assert_well_formed(pieces);
            for point in samples().filter(|&p| oracle::distance(oracle::edges(&rings), p) > CLEAR) {
                // The margin is what a round window's polygon may stray by.
                if let Some(found) = figure.side_beyond(1e-4, point) {
                    prop_assert_eq!(
                        cover(pieces, point),
                        i32::from(is_filled(point) && found == side)
                    );
                }
            }
        }
    }
}
