//! Random figures, most of them on a small grid so that they touch and run together.

use std::f64::consts::TAU;

use glam::{DAffine2, DVec2, dvec2};
use hither_geom::Rect;
use hither_geom::clip2d::{ClipWindow, ConvexPolygon, Ellipse, FillRule, Region, Side};
use proptest::collection::vec;
use proptest::prelude::*;

use super::oracle::{self, CLEAR, Rings};
use crate::arbitrary::{angle, point2};

pub(super) fn grid_point() -> impl Strategy<Value = DVec2> {
    (-3..=3, -3..=3).prop_map(|(x, y)| dvec2(f64::from(x), f64::from(y)))
}

pub(super) fn point() -> impl Strategy<Value = DVec2> {
    prop_oneof![5 => grid_point(), 1 => point2(3.5)]
}

/// Leaves a figure alone, or moves it so that what met exactly now meets but for rounding.
pub(super) fn placement() -> impl Strategy<Value = DAffine2> {
    let moved = (0.3..2.0, angle(), point2(5.0)).prop_map(|(scale, angle, shift)| {
        DAffine2::from_scale_angle_translation(DVec2::splat(scale), angle, shift)
    });
    prop_oneof![Just(DAffine2::IDENTITY), moved]
}

pub(super) fn placed(rings: &[Vec<DVec2>], placement: DAffine2) -> Rings {
    rings.iter().map(|ring| ring.iter().map(|&p| placement.transform_point2(p)).collect()).collect()
}

pub(super) fn corners(Rect { min, max }: Rect) -> Vec<DVec2> {
    vec![min, dvec2(max.x, min.y), max, dvec2(min.x, max.y)]
}

pub(super) fn square(min: f64, max: f64) -> Vec<DVec2> {
    corners(Rect::new((min, min), (max, max)))
}

pub(super) fn rect() -> impl Strategy<Value = Rect> {
    let rect = (point(), point()).prop_map(|(a, b)| Rect::new(a.min(b), a.max(b)));
    rect.prop_filter("flat", |rect| rect.size().min_element() > 0.1)
}

/// Rings of either winding that may cross, nest, repeat corners and double back.
pub(super) fn rings() -> impl Strategy<Value = Rings> {
    vec(prop_oneof![vec(point(), 3..8), rect().prop_map(corners)], 1..4)
}

pub(super) fn rule() -> impl Strategy<Value = FillRule> {
    prop::sample::select(&[FillRule::EvenOdd, FillRule::NonZero][..])
}

/// The corners of a convex polygon, in either winding.
pub(super) fn convex() -> impl Strategy<Value = Vec<DVec2>> {
    let triangle = vec(point(), 3)
        .prop_filter("flat", |corners| oracle::shoelace(std::slice::from_ref(corners)).abs() > 0.1);
    let regular = (3..9, grid_point(), 1.0..3.0).prop_map(|(sides, center, radius)| {
        let corner = |i| center + DVec2::from_angle(TAU * f64::from(i) / f64::from(sides)) * radius;
        (0..sides).map(corner).collect()
    });
    prop_oneof![triangle, regular, rect().prop_map(corners)]
}

pub(super) fn ellipse() -> impl Strategy<Value = Ellipse> {
    let circle = (grid_point(), 1..4).prop_map(|(c, r)| Ellipse::circle(c, f64::from(r)).unwrap());
    let oval = (point(), 0.3..4.0, 0.3..4.0, angle())
        .prop_map(|(center, a, b, turn)| Ellipse::new(center, (a, b), turn).unwrap());
    prop_oneof![circle, oval]
}

/// A window, and a description of it that the oracle can read.
#[derive(Clone, Debug)]
pub(super) enum Figure {
    Rectangle(Rect),
    Convex(Vec<DVec2>),
    Polygon(Rings),
    Ellipse(Ellipse),
}

impl Figure {
    pub(super) fn window(&self) -> ClipWindow {
        match self {
            Self::Rectangle(rect) => ClipWindow::rectangle(*rect).unwrap(),
            Self::Convex(ring) => ClipWindow::convex(ConvexPolygon::new(ring.clone()).unwrap()),
            Self::Polygon(rings) => {
                ClipWindow::polygon(&Region::new(rings.clone()).unwrap()).unwrap()
            }
            Self::Ellipse(ellipse) => ClipWindow::ellipse(*ellipse),
        }
    }

    /// The side that a point is on, unless it is within `margin` of the boundary.
    pub(super) fn side_beyond(&self, margin: f64, point: DVec2) -> Option<Side> {
        let of_rings = |rings: &[Vec<DVec2>]| {
            let inside = oracle::fills(rings, FillRule::EvenOdd, point);
            (inside, oracle::distance(oracle::edges(rings), point))
        };
        let (inside, clearance) = match self {
            Self::Rectangle(rect) => of_rings(&[corners(*rect)]),
            Self::Convex(ring) => of_rings(std::slice::from_ref(ring)),
            Self::Polygon(rings) => of_rings(rings),
            Self::Ellipse(ellipse) => {
                // The distances to the two foci add up to the major axis.
                let DVec2 { x: a, y: b } = ellipse.radii();
                let major = if a >= b { DVec2::X } else { DVec2::Y };
                let focus = DVec2::from_angle(ellipse.rotation()).rotate(major)
                    * (a * a - b * b).abs().sqrt();
                let offset = point - ellipse.center();
                let excess = (offset.distance(focus) + offset.distance(-focus)) / 2.0 - a.max(b);
                (excess < 0.0, excess.abs())
            }
        };
        (clearance > margin).then_some(if inside { Side::Inside } else { Side::Outside })
    }

    pub(super) fn side(&self, point: DVec2) -> Option<Side> {
        self.side_beyond(CLEAR, point)
    }
}

pub(super) fn figure() -> impl Strategy<Value = Figure> {
    let has_area = |rings: &Rings| {
        oracle::area_where(rings, |point| oracle::fills(rings, FillRule::EvenOdd, point)) > 0.1
    };
    prop_oneof![
        rect().prop_map(Figure::Rectangle),
        convex().prop_map(Figure::Convex),
        rings().prop_filter("flat", has_area).prop_map(Figure::Polygon),
        ellipse().prop_map(Figure::Ellipse),
    ]
}
