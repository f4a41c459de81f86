//! From windows to viewports, and from normalised coordinates to pixels.

use glam::{DVec2, dvec2, dvec3};
use hither_geom::{
    Bounds, PixelRect, Rect, Size, ViewportFit, WorldWindow, viewport_from_window_3d,
};
use proptest::prelude::*;

use crate::arbitrary::{angle, point2, rect, seeded};
use crate::near::assert_near;

#[test]
fn keeping_the_aspect_centres_the_window_between_bars() {
    let viewport = Rect::new([10.0, 20.0], [110.0, 120.0]);
    assert_eq!(
        ViewportFit::KeepAspect.place(2.0, &viewport),
        Rect::new([10.0, 45.0], [110.0, 95.0])
    );
    assert_eq!(
        ViewportFit::KeepAspect.place(0.5, &viewport),
        Rect::new([35.0, 20.0], [85.0, 120.0])
    );
}

#[test]
fn normalised_coordinates_count_from_the_bottom_and_pixels_from_the_top() {
    let map = Size::new(640, 480).device_from_normalized();
    assert_eq!(map.transform_point2(DVec2::ZERO), dvec2(0.0, 480.0));
    assert_eq!(map.transform_point2(dvec2(0.25, 1.0)), dvec2(160.0, 0.0));
}

#[test]
fn a_box_maps_onto_a_3d_viewport_and_its_depth_range() {
    let window = Bounds { min: dvec3(-2.0, -1.0, 3.0), max: dvec3(2.0, 1.0, 7.0) };
    let viewport = Bounds { min: dvec3(0.0, 0.0, 0.25), max: dvec3(1.0, 1.0, 0.75) };
    let level = Bounds { max: viewport.max.with_z(0.25), ..viewport };
    for (viewport, fit, min, max) in [
        (viewport, ViewportFit::Stretch, [0.0, 0.0, 0.25], [1.0, 1.0, 0.75]),
        (viewport, ViewportFit::KeepAspect, [0.0, 0.25, 0.25], [1.0, 0.75, 0.75]),
        (level, ViewportFit::Stretch, [0.0, 0.0, 0.25], [1.0, 1.0, 0.25]),
    ] {
        let map = viewport_from_window_3d(&window, &viewport, fit).unwrap();
        assert_near(map.transform_point3(window.min), min.into());
        assert_near(map.transform_point3(window.max), max.into());
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn stretching_keeps_a_points_relative_place_in_a_turned_window(
        rect in rect(), angle in angle(), viewport in rect(), share in point2(1.0),
    ) {
        let across = DVec2::from_angle(angle);
        let offset = (share - 0.5) * rect.size();
        let point = rect.center() + across * offset.x + across.perp() * offset.y;
        let map = WorldWindow { rect, angle }.viewport_from_world(&viewport, ViewportFit::Stretch).unwrap();
        assert_near(map.transform_point2(point), viewport.min + share * viewport.size());
    }

    #[test]
    fn keeping_the_aspect_keeps_circles_round_and_fills_one_axis(
        rect in rect(), angle in angle(), viewport in rect(), radius in point2(1.0),
    ) {
        let map = WorldWindow { rect, angle }.viewport_from_world(&viewport, ViewportFit::KeepAspect).unwrap();
        let scale = (viewport.size() / rect.size()).min_element();
        assert_near(map.transform_vector2(radius).length(), radius.length() * scale);
        assert_near(map.transform_point2(rect.center()), viewport.center());
    }

    #[test]
    fn a_rectangle_gets_the_pixels_whose_centres_it_holds(rect in rect()) {
        let block = PixelRect::nearest(&rect).rect();
        for center in (0..64).map(|i| dvec2((i % 8).into(), (i / 8).into()) + 0.5) {
            let holds = |rect: Rect| center.cmpgt(rect.min).all() && center.cmplt(rect.max).all();
            prop_assert_eq!(holds(block), holds(rect));
        }
    }
}
