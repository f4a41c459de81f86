//! Moving between frames: reparenting, and converting coordinates.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, SQRT_2};

use glam::{DQuat, DVec3};
use hither_geom::Transform;
use hither_scene::{Joint, KeepTransform, Node, Scene, SceneError};
use proptest::prelude::*;

use crate::arbitrary::{point, rotation, seeded, transform};
use crate::fixtures::{Cart, add, assert_near, chain, in_world};

#[test]
fn a_turned_child_of_a_stretched_parent_takes_its_shear_with_it() {
    let mut scene = Scene::new();
    let turned = Node::group().rotated(DQuat::from_rotation_z(FRAC_PI_4));
    let [_, child] = chain(&mut scene, [Node::group().scaled([2.0, 1.0, 1.0]), turned]);
    scene.reparent(child, scene.root(), KeepTransform::World).unwrap();
    assert_near(in_world(&scene, child, DVec3::X), [SQRT_2, FRAC_1_SQRT_2, 0.0]);
    assert_near(in_world(&scene, child, DVec3::Y), [-SQRT_2, FRAC_1_SQRT_2, 0.0]);
}

#[test]
fn a_transform_that_needs_no_shear_stays_in_parts() {
    let mut scene = Scene::new();
    let parent = add(&mut scene, Node::group().rotated(DQuat::from_rotation_x(1.0)));
    let node = add(&mut scene, Node::group().scaled([1.0, 2.0, 3.0]));
    scene.reparent(node, parent, KeepTransform::World).unwrap();
    let Transform::Trs(trs) = scene.node(node).unwrap().transform() else {
        panic!("it is a matrix")
    };
    assert_near(trs.scale, [1.0, 2.0, 3.0]);
}

#[test]
fn a_stretched_part_still_turns_without_changing_shape_under_a_new_parent() {
    let mut scene = Scene::new();
    let parent = add(&mut scene, Node::group().rotated(DQuat::from_rotation_x(1.0)));
    let door = Node::group().scaled([3.0, 1.0, 1.0]).jointed(Joint::hinge(DVec3::Z).at(0.5));
    let door = add(&mut scene, door);
    scene.reparent(door, parent, KeepTransform::World).unwrap();
    scene.set_joint(door, FRAC_PI_2).unwrap();
    assert_near(in_world(&scene, door, DVec3::X), [0.0, 3.0, 0.0]);
}

#[test]
fn coordinates_convert_between_two_occurrences_of_one_node() {
    let Cart { scene, .. } = Cart::new();
    let [front, rear] = ["cart/front/hub", "cart/rear/hub"].map(|path| scene.find(path).unwrap());
    let rear_from_front = scene.transform_between(front, rear).unwrap().unwrap();
    assert_eq!(rear_from_front.transform_point3(DVec3::Y), DVec3::new(10.0, 1.0, 0.0));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn converted_coordinates_name_the_same_point_at_any_scale(
        [a, b, c] in [transform(), transform(), transform()], p in point(5.0), exponent in -20..20,
    ) {
        let mut scene = Scene::new();
        let unit = 10_f64.powi(exponent);
        scene.set_transform(scene.root(), Transform::scaling(DVec3::splat(unit))).unwrap();
        let [_, from] = chain(&mut scene, [a, b].map(|step| Node::group().transformed(step)));
        let to = add(&mut scene, Node::group().transformed(c));
        let converted = scene.transform_between(from, to).unwrap().unwrap().transform_point3(p);
        let expected = a.matrix().transform_point3(b.matrix().transform_point3(p));
        assert_near(c.matrix().transform_point3(converted), expected);
    }

    #[test]
    fn nothing_keeps_its_pose_under_a_flattened_node_or_its_descendants(
        outer in rotation(), inner in rotation(),
    ) {
        let mut scene = Scene::new();
        let flat = Node::group().rotated(outer).scaled([1.0, 1.0, 0.0]);
        let parents = chain(&mut scene, [flat, Node::group().rotated(inner)]);
        let node = add(&mut scene, Node::group());
        for parent in parents {
            prop_assert_eq!(scene.transform_between(node, parent), Ok(None));
            prop_assert_eq!(scene.reparent(node, parent, KeepTransform::World), Err(SceneError::FlatParent));
        }
        prop_assert_eq!(scene.parent(node), Ok(Some(scene.root())));
    }

    #[test]
    fn a_flattened_node_keeps_its_pose(
        kept in any::<[bool; 3]>(), own in transform(), other in transform(), p in point(5.0),
    ) {
        let mut scene = Scene::new();
        let flat = Node::group().scaled(kept.map(f64::from));
        let [_, node] = chain(&mut scene, [flat, Node::group().transformed(own)]);
        let parent = add(&mut scene, Node::group().transformed(other));
        let before = in_world(&scene, node, p);
        scene.reparent(node, parent, KeepTransform::World).unwrap();
        assert_near(in_world(&scene, node, p), before);
    }
}
