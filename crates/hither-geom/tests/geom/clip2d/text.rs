//! Text.

use glam::dvec2;
use hither_geom::Rect;
use hither_geom::clip2d::ClippedGlyph::{Cut, Dropped, Whole};
use hither_geom::clip2d::{ClipWindow, Glyph, Piece, Polyline, Region, Side, TextClipping};
use proptest::prelude::*;

use super::figures::*;
use super::oracle::{SIDES, fractions};
use crate::arbitrary::seeded;

/// Three square letter Os, 4 wide, each struck through.
fn word() -> [Glyph; 3] {
    [0.0, 4.0, 8.0].map(|x| {
        let extent = Rect::new((x, 0.0), (x + 4.0, 4.0));
        let counter = Rect::new((x + 1.0, 1.0), (x + 3.0, 3.0));
        let fill = Region::new([extent, counter].map(corners)).unwrap();
        Glyph::new(extent, fill, vec![Polyline::open([(x, 2.0), (x + 4.0, 2.0)]).unwrap()]).unwrap()
    })
}

fn up_to(x: f64) -> ClipWindow {
    ClipWindow::rectangle(Rect::new((-1.0, -1.0), (x, 5.0))).unwrap()
}

#[test]
fn a_string_is_all_or_none() {
    let clip = |x, side| up_to(x).clip_text(&word(), TextClipping::String, side);
    assert_eq!(clip(12.0, Side::Inside), [Whole, Whole, Whole]);
    assert_eq!(clip(0.0, Side::Outside), [Whole, Whole, Whole]);
    for side in SIDES {
        assert_eq!(clip(11.0, side), [Dropped, Dropped, Dropped]);
        assert_eq!(up_to(1.0).clip_text(&[], TextClipping::String, side), []);
    }
}

#[test]
fn a_character_is_all_or_none() {
    let clip = |x, side| up_to(x).clip_text(&word(), TextClipping::Character, side);
    assert_eq!(clip(6.0, Side::Inside), [Whole, Dropped, Dropped]);
    assert_eq!(clip(6.0, Side::Outside), [Dropped, Dropped, Whole]);
    assert_eq!(clip(4.0, Side::Inside), [Whole, Dropped, Dropped]);
    assert_eq!(clip(4.0, Side::Outside), [Dropped, Whole, Whole]);
}

#[test]
fn components_are_cut() {
    let clip = |side| up_to(5.0).clip_text(&word(), TextClipping::Component, side);
    let [Whole, Cut(left), Dropped] = &clip(Side::Inside)[..] else { panic!() };
    let [Dropped, Cut(right), Whole] = &clip(Side::Outside)[..] else { panic!() };
    let area = |glyph: &Glyph| glyph.fill().pieces().iter().map(Piece::area).sum::<f64>();
    assert_eq!([area(left), area(right)], [4.0, 8.0]);
    assert_eq!(left.strokes(), [Polyline::open([(4.0, 2.0), (5.0, 2.0)]).unwrap()]);
    assert_eq!(right.strokes(), [Polyline::open([(5.0, 2.0), (8.0, 2.0)]).unwrap()]);
}

#[test]
fn a_window_within_a_character_drops_it() {
    let window = ClipWindow::circle((6.0, 2.0), 0.5).unwrap();
    let found = window.clip_text(&word(), TextClipping::Character, Side::Outside);
    assert_eq!(found, [Whole, Dropped, Whole]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_character_is_whole_when_its_extent_is(center in point(), figure in figure()) {
        let extent = Rect::centered(center, dvec2(0.5, 0.5));
        let glyph = [Glyph::new(extent, Region::default(), Vec::new()).unwrap()];
        let samples =
            || fractions().flat_map(|x| fractions().map(move |y| extent.min + dvec2(x, y) / 2.0));
        for side in SIDES {
            if figure.window().clip_text(&glyph, TextClipping::Character, side) == [Whole] {
                prop_assert!(
                    samples().all(|point| figure.side(point).is_none_or(|found| found == side))
                );
            } else {
                prop_assert_ne!(
                    figure.side_beyond(extent.size().length() / 2.0, center),
                    Some(side)
                );
            }
        }
    }
}
