//! Boxes, against their eight corners.

use glam::{BVec3, DAffine3, DVec3};
use hither_geom::Bounds;
use proptest::prelude::*;

use crate::arbitrary::{affine, cloud, direction, seeded};
use crate::near::assert_near;

fn corners(bounds: Bounds) -> impl Iterator<Item = DVec3> {
    let choices = (0..8).map(|i| BVec3::new(i & 1 == 0, i & 2 == 0, i & 4 == 0));
    choices.map(move |choice| DVec3::select(choice, bounds.min, bounds.max))
}

#[test]
fn no_points_make_an_empty_box_and_one_point_does_not() {
    let none: Bounds = std::iter::empty().collect();
    assert!(none.is_empty() && none.transformed(&DAffine3::from_rotation_x(1.0)).is_empty());
    assert_eq!(none.including(DVec3::X), Bounds { min: DVec3::X, max: DVec3::X });
    assert!(!none.including(DVec3::X).is_empty());
}

#[test]
fn a_box_that_overflows_holds_everything_from_then_on() {
    let grow = DAffine3::from_scale(DVec3::splat(1e200));
    let huge =
        Bounds { min: DVec3::NEG_ONE, max: DVec3::ONE }.transformed(&grow).transformed(&grow);
    assert_eq!(huge, Bounds::EVERYTHING);
    assert_eq!(huge.transformed(&DAffine3::IDENTITY), Bounds::EVERYTHING);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_image_of_a_box_is_the_box_of_its_corners(points in cloud(), map in affine()) {
        let bounds: Bounds = points.into_iter().collect();
        let expected: Bounds = corners(bounds).map(|p| map.transform_point3(p)).collect();
        assert_near(bounds.transformed(&map).min, expected.min);
        assert_near(bounds.transformed(&map).max, expected.max);
    }

    #[test]
    fn a_box_reaches_as_far_as_its_farthest_corner(points in cloud(), direction in direction()) {
        let bounds: Bounds = points.into_iter().collect();
        let farthest = corners(bounds).map(|p| p.dot(direction)).reduce(f64::max).unwrap();
        assert_near(bounds.reach(direction), farthest);
    }
}
