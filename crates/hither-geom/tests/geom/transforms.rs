//! Each classical transform does to points, planes and normals what its name says.

use std::f64::consts::FRAC_PI_2;

use glam::{DAffine3, DQuat, DVec2, DVec3, dvec3};
use hither_geom::internal::{cofactor, rigid_part};
use hither_geom::{Plane, Shear, Transform, Trs, roll_pitch_yaw};
use proptest::prelude::*;

use crate::arbitrary::{affine, angle, direction, point, rigid, seeded};
use crate::near::assert_near;

fn image(transform: Transform, point: DVec3) -> DVec3 {
    transform.matrix().transform_point3(point)
}

/// Rodrigues' construction: the part of `point` across the unit `axis` turns in its plane.
fn turned(point: DVec3, axis: DVec3, angle: f64) -> DVec3 {
    let (along, circle) = (axis * axis.dot(point), DVec2::from_angle(angle));
    along + (point - along) * circle.x + axis.cross(point) * circle.y
}

#[test]
fn parts_apply_as_scale_then_rotation_then_translation() {
    let trs = Trs {
        translation: dvec3(10.0, 0.0, 0.0),
        rotation: DQuat::from_rotation_z(FRAC_PI_2),
        scale: dvec3(2.0, 3.0, 4.0),
    };
    assert_near(image(trs.into(), DVec3::ONE), dvec3(7.0, 2.0, 4.0));
}

#[test]
fn each_shear_factor_adds_its_second_coordinate_to_its_first() {
    let none = Shear::default();
    for (shear, expected) in [
        (Shear { xy: 2.0, ..none }, [21.0, 10.0, 100.0]),
        (Shear { xz: 2.0, ..none }, [201.0, 10.0, 100.0]),
        (Shear { yx: 2.0, ..none }, [1.0, 12.0, 100.0]),
        (Shear { yz: 2.0, ..none }, [1.0, 210.0, 100.0]),
        (Shear { zx: 2.0, ..none }, [1.0, 10.0, 102.0]),
        (Shear { zy: 2.0, ..none }, [1.0, 10.0, 120.0]),
        (Shear { xy: 1.0, xz: 2.0, yx: 3.0, yz: 4.0, zx: 5.0, zy: 6.0 }, [211.0, 413.0, 165.0]),
    ] {
        assert_eq!(image(Transform::shear(shear), dvec3(1.0, 10.0, 100.0)), expected.into());
    }
}

#[test]
fn an_empty_list_changes_nothing() {
    assert_eq!(std::iter::empty().collect::<Transform>().matrix(), DAffine3::IDENTITY);
}

#[test]
fn a_flattened_surface_keeps_a_normal_unless_it_collapses() {
    let flatten = Transform::scaling(dvec3(1.0, 1.0, 0.0));
    assert_eq!(flatten.transform_normal(dvec3(0.6, 0.0, 0.8)), DVec3::Z);
    assert_eq!(flatten.transform_normal(DVec3::X), DVec3::ZERO);
    assert_eq!(Plane::new(DVec3::X, 1.0).unwrap().transformed(&flatten.matrix()), None);
}

#[test]
fn a_plane_does_not_depend_on_the_length_of_its_normal() {
    let plane = Plane::new(dvec3(0.0, 4.0, 0.0), 8.0).unwrap();
    assert_eq!((plane.normal(), plane.offset()), (DVec3::Y, 2.0));
    assert_eq!(plane.distance(dvec3(7.0, 5.0, 7.0)), 3.0);
}

#[test]
fn a_transform_that_collapses_y_or_z_has_no_rigid_part() {
    for scale in [dvec3(1.0, 0.0, 1.0), dvec3(1.0, 1.0, 0.0)] {
        assert_eq!(rigid_part(&DAffine3::from_scale(scale)), None);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn rotation_about_a_pivot_turns_round_the_line_through_it(
        axis in direction(), angle in angle(), pivot in point(10.0), p in point(10.0),
    ) {
        let turn = Transform::rotation(DQuat::from_axis_angle(axis, angle)).about(pivot);
        assert_near(image(turn, p), pivot + turned(p - pivot, axis, angle));
    }

    #[test]
    fn scaling_about_a_pivot_scales_offsets_from_it(
        factors in point(3.0), pivot in point(10.0), p in point(10.0),
    ) {
        let scaling = Transform::scaling(factors).about(pivot);
        assert_near(image(scaling, p), pivot + (p - pivot) * factors);
    }

    #[test]
    fn any_map_can_act_about_a_pivot(map in affine(), pivot in point(10.0), p in point(10.0)) {
        let moved = Transform::from(map).about(pivot);
        assert_near(image(moved, p), pivot + map.transform_point3(p - pivot));
    }

    #[test]
    fn roll_pitch_and_yaw_turn_about_fixed_axes_in_that_order(
        roll in angle(), pitch in angle(), yaw in angle(), p in point(10.0),
    ) {
        let expected = turned(turned(turned(p, DVec3::X, roll), DVec3::Y, pitch), DVec3::Z, yaw);
        assert_near(roll_pitch_yaw(roll, pitch, yaw) * p, expected);
    }

    #[test]
    fn a_mirror_is_the_perpendicular_bisector_of_a_point_and_its_image(
        p in point(10.0), q in point(10.0),
    ) {
        let mirror = Transform::reflection(Plane::through(p.midpoint(q), q - p).unwrap());
        assert_near(image(mirror, p), q);
        assert_near(image(mirror, q), p);
        let in_mirror = p.midpoint(q) + (q - p).cross(DVec3::ONE);
        assert_near(image(mirror, in_mirror), in_mirror);
        assert_near(mirror.matrix().matrix3.determinant(), -1.0);
    }

    #[test]
    fn a_list_applies_first_to_last(
        steps in prop::collection::vec(affine(), 1..5), p in point(10.0),
    ) {
        let whole: Transform = steps.iter().map(|&step| step.into()).collect();
        assert_near(image(whole, p), steps.iter().fold(p, |p, step| step.transform_point3(p)));
    }

    #[test]
    fn three_points_recover_the_frame_that_they_were_taken_from(
        frame in rigid(), along in 0.1..10.0, y in 0.1..10.0, z in -10.0..10.0,
    ) {
        let [origin, on_z, in_yz] =
            [DVec3::ZERO, DVec3::Z * along, dvec3(0.0, y, z)].map(|p| frame.transform_point3(p));
        assert_near(Transform::frame(origin, on_z, in_yz).unwrap().matrix(), frame);
    }

    #[test]
    fn a_normal_stays_square_to_its_surface_and_on_its_side(
        map in affine(), normal in direction(),
    ) {
        let found = Transform::from(map).transform_normal(normal);
        assert_near(found.length(), 1.0);
        for tangent in <[DVec3; 2]>::from(normal.any_orthonormal_pair()) {
            assert_near(found.dot(map.transform_vector3(tangent)), 0.0);
        }
        prop_assert!(found.dot(map.transform_vector3(normal)) > 0.0);
    }

    #[test]
    fn the_cofactor_carries_cross_products(map in affine(), a in point(2.0), b in point(2.0)) {
        let linear = map.matrix3;
        assert_near(cofactor(&linear) * a.cross(b), (linear * a).cross(linear * b));
    }

    #[test]
    fn the_image_of_a_plane_holds_its_points_and_keeps_its_sides(
        map in affine(), anchor in point(10.0), normal in direction(), step in point(10.0),
    ) {
        let plane = Plane::through(anchor, normal).unwrap().transformed(&map).unwrap();
        let distance = |p| plane.distance(map.transform_point3(p));
        let on_plane = anchor + normal.cross(step);
        assert_near(distance(on_plane), 0.0);
        prop_assert!(distance(on_plane + normal) > 0.0 && distance(on_plane - normal) < 0.0);
    }

    #[test]
    fn the_rigid_part_ignores_scale_shear_and_a_mirror(
        frame in rigid(), x in point(3.0), y in 0.1..3.0, lean in -3.0..3.0, z in 0.1..3.0,
    ) {
        let distortion = DAffine3::from_cols(x, dvec3(0.0, y, lean), DVec3::Z * z, DVec3::ZERO);
        assert_near(rigid_part(&(frame * distortion)).unwrap(), frame);
    }
}
