//! Where cameras stand and which way they face.

use glam::{DQuat, DVec3};
use hither_geom::{Camera, Transform, Up};
use hither_scene::{Node, Scene};

use crate::fixtures::{Cart, add, assert_names, assert_near, chain, in_world};

fn camera() -> Node {
    Node::camera(Camera::perspective(1.0)).named("eye")
}

fn facing(scene: &Scene, path: &str) -> DVec3 {
    -scene.placement(scene.find(path).unwrap()).unwrap().matrix3.z_axis
}

#[test]
fn a_camera_rides_on_its_parent_without_taking_its_scale_or_mirror() {
    let mut scene = Scene::new();
    let turn = DQuat::from_rotation_y(0.7);
    let parent = Node::group().scaled([-2.0, 3.0, 4.0]).rotated(turn);
    let [_, eye] = chain(&mut scene, [parent, camera().translated(DVec3::ONE)]);
    let placement = scene.placement(eye).unwrap();
    assert_near(placement.translation, turn * DVec3::new(-2.0, 3.0, 4.0));
    for axis in DVec3::AXES {
        assert_near(placement.transform_vector3(axis), turn * axis);
    }
}

#[test]
fn an_aimed_camera_follows_its_target_and_stays_upright() {
    for up in [Up::Y, Up::Z] {
        let mut scene = Scene::new();
        scene.settings.up = up;
        let target = add(&mut scene, Node::group());
        let eye = add(&mut scene, camera().translated(DVec3::ONE).aimed_at(target));
        scene.set_transform(target, Transform::translation(DVec3::new(3.0, 4.0, 7.0))).unwrap();
        assert_near(facing(&scene, "eye") * 7.0, [2.0, 3.0, 6.0]);
        let level = facing(&scene, "eye").cross(up.vector()).normalize();
        assert_near(scene.placement(eye).unwrap().matrix3.x_axis, level);
        assert_near(in_world(&scene, eye, DVec3::NEG_Z * 7.0), [3.0, 4.0, 7.0]);
    }
}

#[test]
fn a_camera_can_aim_at_one_occurrence_of_a_shared_node() {
    let Cart { mut scene, .. } = Cart::new();
    let target = scene.find("cart/rear/hub").unwrap();
    add(&mut scene, camera().aimed_at(target));
    assert_near(facing(&scene, "eye"), DVec3::NEG_X);
}

#[test]
fn a_camera_within_a_definition_aims_within_its_own_instance_or_copy() {
    let Cart { mut scene, wheel, hub, .. } = Cart::new();
    scene.insert(wheel.root(), camera().translated([0.0, 0.0, 4.0]).aimed_at(hub)).unwrap();
    assert_near(facing(&scene, "cart/front/eye"), DVec3::NEG_Z);

    let own = scene.unshare(scene.find("cart/front/hub").unwrap()).unwrap();
    scene.set_transform(own, Transform::translation(DVec3::X * 3.0)).unwrap();
    assert_near(facing(&scene, "cart/front/eye"), [0.6, 0.0, -0.8]);
    assert_near(facing(&scene, "cart/rear/eye"), DVec3::NEG_Z);
}

#[test]
fn an_aim_from_outside_follows_its_target_into_a_copy() {
    let Cart { mut scene, .. } = Cart::new();
    let target = scene.find("cart/rear/hub").unwrap();
    let eye = add(&mut scene, camera());
    scene.edit(eye, |node| node.aim = Some(target.clone().into())).unwrap();
    let own = scene.unshare(target).unwrap();
    scene.set_transform(own, Transform::translation(DVec3::new(5.0, 0.0, 1.0))).unwrap();
    assert_near(facing(&scene, "eye"), DVec3::Z);
}

#[test]
fn a_chosen_camera_stays_chosen_as_the_instances_round_it_are_expanded() {
    let Cart { mut scene, wheel, .. } = Cart::new();
    scene.insert(wheel.root(), camera()).unwrap();
    let axle = scene.define("axle", Node::instance(wheel)).unwrap();
    let spare = add(&mut scene, Node::instance(axle).named("spare"));
    scene.settings.camera = scene.find("spare/eye").unwrap().into();
    for instance in [axle.root(), spare] {
        scene.expand(instance).unwrap();
        assert_eq!(scene.settings.camera, scene.find("spare/eye").unwrap().into());
    }
}

#[test]
fn a_camera_that_faces_nowhere_names_the_field() {
    let mut scene = Scene::new();
    let target = add(&mut scene, Node::group());
    let on_target = add(&mut scene, camera().aimed_at(target));
    let apart = add(&mut scene, camera().translated(DVec3::X).aimed_at(target));
    let flat = add(&mut scene, camera().scaled([1.0, 1.0, 0.0]));
    assert_names("aim", scene.placement(on_target));
    assert_names("scale", scene.placement(flat));
    assert_names("look_at", scene.look_at(apart, DVec3::X));
    scene.remove(target).unwrap();
    assert_names("aim", scene.placement(apart));
}

#[test]
fn look_at_takes_a_point_of_the_parents_frame_and_keeps_the_scale() {
    let mut scene = Scene::new();
    let eye = camera().translated([0.0, 10.0, 0.0]).scaled(DVec3::splat(2.0));
    let [_, eye] = chain(&mut scene, [Node::group().translated([7.0, 0.0, 0.0]), eye]);
    scene.look_at(eye, DVec3::ZERO).unwrap();
    assert_near(in_world(&scene, eye, DVec3::NEG_Z), [7.0, 8.0, 0.0]);
    assert_near(in_world(&scene, eye, DVec3::Y), [7.0, 10.0, -2.0]);
}
