//! Exploded views, against worked positions.

use std::f64::consts::FRAC_PI_2;

use glam::{DQuat, DVec3};
use hither_scene::{Animation, Channel, Explosion, Keyframes, Node, Scene};

use crate::fixtures::{add, assert_names, assert_near, chain, cube, named, paths, position};

/// Two instances of a pair of cubes 4 apart, at x = 10 and, turned and doubled, at x = -10. Each
/// level has a wrapper. The whole reaches from x = -12 to 13.
fn machine() -> Scene {
    let mut scene = Scene::new();
    let block = Node::mesh(cube(&mut scene));
    let pair = scene.define("pair", Node::group()).unwrap();
    let wrapper = scene.insert(pair.root(), Node::group()).unwrap();
    for (name, x) in [("a", -2.0), ("b", 2.0)] {
        scene.insert(wrapper, block.clone().named(name).translated([x, 0.0, 0.0])).unwrap();
    }
    let [_, frame] = chain(&mut scene, [Node::group(), Node::group()]);
    let right = Node::instance(pair).named("right").translated([10.0, 0.0, 0.0]);
    let left = Node::instance(pair).named("left").translated([-10.0, 0.0, 0.0]);
    for node in [right, left.rotated(DQuat::from_rotation_z(FRAC_PI_2)).scaled([2.0; 3])] {
        scene.insert(frame, node).unwrap();
    }
    add(&mut scene, named("lamp").translated([0.0, 9.0, 0.0]));
    scene
}

#[track_caller]
fn assert_places(scene: &Scene, right_b: [f64; 3], left_b: [f64; 3]) {
    assert_near(position(scene, "right/b"), right_b);
    assert_near(position(scene, "left/b"), left_b);
    assert_near(position(scene, "lamp"), [0.0, 9.0, 0.0]);
}

#[test]
fn members_leave_their_centres_through_wrappers_and_instances() {
    let mut scene = machine();
    let (root, before) = (scene.root(), paths(&scene));
    for (explosion, right_b, left_b) in [
        (Explosion::new(1.0), [23.5, 0.0, 0.0], [-20.5, 8.0, 0.0]),
        (Explosion::new(1.0).with_depth(1), [21.5, 0.0, 0.0], [-20.5, 4.0, 0.0]),
        (Explosion::new(0.5).with_axis([0.0, -3.0, 0.0]), [12.0, 0.0, 0.0], [-10.0, 6.0, 0.0]),
        (Explosion::new(1.0).with_depth(0), [12.0, 0.0, 0.0], [-10.0, 4.0, 0.0]),
    ] {
        scene.explode(root, explosion).unwrap();
        assert_places(&scene, right_b, left_b);
        assert_eq!(paths(&scene), before);
    }
}

#[test]
fn one_instance_comes_apart_alone_along_its_own_axis() {
    let mut scene = machine();
    let left = scene.find("left").unwrap().node;
    scene.explode(left, Explosion::new(1.0).with_axis(DVec3::X)).unwrap();
    assert_places(&scene, [12.0, 0.0, 0.0], [-10.0, 8.0, 0.0]);
    assert!((scene.bounds(left).unwrap().max.y - 10.0).abs() < 1e-9);

    assert_names("factor", scene.explode(left, Explosion::new(f64::NAN)));
    assert_names("axis", scene.explode(left, Explosion::new(1.0).with_axis(DVec3::ZERO)));
    assert_places(&scene, [12.0, 0.0, 0.0], [-10.0, 8.0, 0.0]);
    scene.assemble(scene.root()).unwrap();
    assert_places(&scene, [12.0, 0.0, 0.0], [-10.0, 4.0, 0.0]);
    assert_near(scene.bounds(scene.root()).unwrap().max, [13.0, 6.0, 2.0]);
}

#[test]
fn a_chain_of_links_opens_at_each_and_is_still_animated() {
    let mut scene = Scene::new();
    let link = Node::mesh(cube(&mut scene)).translated([2.0, 0.0, 0.0]);
    let [_, b, c] = chain(&mut scene, ["a", "b", "c"].map(|name| link.clone().named(name)));
    let rise =
        Keyframes::linear([(0.0, DVec3::X * 2.0), (1.0, DVec3::new(2.0, 5.0, 0.0))]).unwrap();
    scene.add_animation(Animation::new("rise").with_track(b, Channel::Translation(rise))).unwrap();

    scene.explode(scene.root(), Explosion::new(0.5)).unwrap();
    scene.pose(0, 1.0).unwrap();
    assert_near(position(&scene, "a/b/c"), [8.0, 5.0, 0.0]);
    scene.rest();
    assert_near(position(&scene, "a/b/c"), [8.0, 0.0, 0.0]);
    assert_eq!(scene.node(c).unwrap().transform(), link.transform);
}
