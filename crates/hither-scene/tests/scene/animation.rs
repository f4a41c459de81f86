//! Keys, and posing a scene by them.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, TAU};

use glam::{DAffine3, DQuat, DVec3};
use hither_geom::Bounds;
use hither_scene::{
    Animation, Channel, Interpolation, Joint, Keyframes, Node, NodeId, Scene, Tangents,
};
use proptest::prelude::*;

use crate::arbitrary::seeded;
use crate::fixtures::{add, assert_names, assert_near, cube, in_world};

/// A scene of one node, with one track.
fn animated(node: Node, channel: Channel) -> (Scene, NodeId) {
    let mut scene = Scene::new();
    let id = add(&mut scene, node);
    scene.add_animation(Animation::new("only").with_track(id, channel)).unwrap();
    (scene, id)
}

/// Where the node's (1, 0, 0) is at `time`.
fn tip((scene, id): &mut (Scene, NodeId), time: f64) -> DVec3 {
    scene.pose(0, time).unwrap();
    in_world(scene, *id, DVec3::X)
}

#[test]
fn keys_hold_still_outside_their_span_and_two_at_one_time_jump() {
    let keys = [(1.0, 10.0), (3.0, 20.0), (3.0, 50.0), (4.0, 60.0)];
    let samples = |interpolation| {
        let keys = Keyframes::new(keys, interpolation).unwrap();
        [-9.0, 1.0, 2.0, 3.0, 3.5, 9.0].map(|time| keys.sample(time))
    };
    assert_eq!(samples(Interpolation::Linear), [10.0, 10.0, 15.0, 50.0, 55.0, 60.0]);
    assert_eq!(samples(Interpolation::Step), [10.0, 10.0, 10.0, 50.0, 50.0, 60.0]);
}

#[test]
fn cubic_tangents_are_per_second_and_one_key_is_constant() {
    let tangents = [1.0, 0.0].map(|leaving| Tangents { arriving: 0.0, leaving });
    let two =
        Keyframes::new([(0.0, 0.0), (2.0, 1.0)], Interpolation::Cubic(tangents.into())).unwrap();
    assert_eq!(two.sample(1.0), 0.75);
    let one = Keyframes::new([(1.0, 7.0)], Interpolation::Cubic(vec![tangents[0]])).unwrap();
    assert_eq!([0.0, 1.0, 2.0].map(|time| one.sample(time)), [7.0; 3]);
}

#[test]
fn quaternions_take_the_short_way_at_a_steady_rate() {
    let start = DQuat::from_xyzw(0.0, 0.0, 0.707, -0.707);
    let keys = Keyframes::linear([(0.0, start), (6.0, DQuat::IDENTITY)]).unwrap();
    let mut turning = animated(Node::group(), Channel::Rotation(keys));
    assert_near(tip(&mut turning, 3.0), [FRAC_1_SQRT_2, -FRAC_1_SQRT_2, 0.0]);
    assert_near(tip(&mut turning, 4.0), [0.75_f64.sqrt(), -0.5, 0.0]);
}

#[test]
fn angles_turn_as_far_as_their_keys_say() {
    let angles = Keyframes::linear([(0.0, 0.0), (4.0, TAU)]).unwrap();
    let pitches = Keyframes::linear([(0.0, DVec3::ZERO), (4.0, DVec3::Y * TAU)]).unwrap();
    for channel in [Channel::Spin { axis: DVec3::Y, angles }, Channel::RollPitchYaw(pitches)] {
        let mut turning = animated(Node::group(), channel);
        for (time, expected) in
            [(1.0, -DVec3::Z), (2.0, -DVec3::X), (3.0, DVec3::Z), (4.0, DVec3::X)]
        {
            assert_near(tip(&mut turning, time), expected);
        }
    }
}

#[test]
fn a_scale_that_passes_through_zero_recovers_in_full() {
    let keys =
        Keyframes::linear([(0.0, DVec3::ONE), (1.0, DVec3::ZERO), (2.0, DVec3::ONE)]).unwrap();
    let node = Node::group().translated(DVec3::X).rotated(DQuat::from_rotation_z(0.5));
    let (mut scene, id) = animated(node, Channel::Scale(keys));
    let child = Node::mesh(cube(&mut scene)).translated(DVec3::Y);
    let child = scene.insert(id, child).unwrap();
    let state = |scene: &Scene| (scene.world_transform(child), scene.bounds(id), scene.measure());
    let at_rest = state(&scene);

    scene.pose(0, 1.0).unwrap();
    assert_eq!(scene.bounds(id), Ok(Bounds { min: DVec3::X, max: DVec3::X }));
    let shrunk = scene.measure().unwrap();
    assert_eq!((shrunk.triangles, shrunk.area, shrunk.centroid), (12, 0.0, None));
    scene.pose(0, 2.0).unwrap();
    assert_eq!(state(&scene), at_rest);
}

#[test]
fn a_joint_acts_between_scale_and_rotation_and_a_set_value_beats_the_pose() {
    let base = Node::group().scaled([2.0, 1.0, 1.0]).rotated(DQuat::from_rotation_x(FRAC_PI_2));
    let sweep = Channel::Joint(Keyframes::linear([(0.0, 0.0), (1.0, FRAC_PI_2)]).unwrap());
    let mut slide = animated(base.clone().jointed(Joint::slide(DVec3::Y * 9.0)), sweep.clone());
    assert_near(tip(&mut slide, 1.0), [2.0, 0.0, FRAC_PI_2]);
    let mut hinge = animated(base.jointed(Joint::hinge(DVec3::Z * 9.0)), sweep);
    assert_near(tip(&mut hinge, 1.0), [0.0, 0.0, 2.0]);

    let (mut scene, id) = hinge;
    scene.set_joint(id, -FRAC_PI_2).unwrap();
    assert_near(in_world(&scene, id, DVec3::X), [0.0, 0.0, -2.0]);
}

#[test]
fn a_track_that_repeats_the_rest_value_of_a_matrix_moves_nothing() {
    let stretch = DAffine3::from_scale(DVec3::new(2.0, 1.0, 1.0));
    let shadow = DAffine3::from_cols(DVec3::X, DVec3::X + DVec3::Z, DVec3::Z, DVec3::ZERO);
    for matrix in [stretch, shadow] {
        let node = Node::group().transformed(matrix).jointed(Joint::hinge(DVec3::Y).at(1.0));
        let keys = Keyframes::linear([(0.0, DVec3::ZERO)]).unwrap();
        let mut still = animated(node, Channel::Translation(keys));
        let at_rest = in_world(&still.0, still.1, DVec3::X);
        assert_near(tip(&mut still, 0.0), at_rest);
    }
}

#[test]
fn animations_are_found_by_name_or_number() {
    let keys = Keyframes::linear([(0.5, DVec3::ONE), (2.5, DVec3::ONE)]).unwrap();
    let (mut scene, _) = animated(Node::group(), Channel::Scale(keys));
    assert_eq!(scene.animations()[0].duration(), 2.5);
    assert_eq!(["only", "0"].map(|name| scene.find_animation(name)), [Ok(0), Ok(0)]);
    let message = "there is no animation named `1`; the choices are `only`";
    assert_eq!(scene.find_animation("1").unwrap_err().to_string(), message);
    assert_eq!(scene.pose(1, 0.0).unwrap_err().to_string(), message);
}

#[test]
fn keys_tracks_and_times_that_make_no_sense_are_refused() {
    for keys in [vec![], vec![(1.0, 0.0), (0.0, 0.0)], vec![(0.0, f64::NAN)], vec![(f64::NAN, 0.0)]]
    {
        assert_eq!(Keyframes::<f64>::linear(keys).unwrap_err().field, "keys");
    }
    let unpaired = Keyframes::new([(0.0, 0.0)], Interpolation::Cubic(Vec::new()));
    assert_eq!(unpaired.unwrap_err().field, "tangents");

    let mut scene = Scene::new();
    let bend = Channel::Joint(Keyframes::linear([(0.0, 1.0)]).unwrap());
    assert_names("joint", scene.add_animation(Animation::default().with_track(scene.root(), bend)));
    assert_names("time", scene.pose(0, f64::NAN));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn cubic_keys_taken_from_a_cubic_give_it_back(
        [a, b, c, d] in prop::array::uniform4(-2.0..2.0_f64), time in -1.0..3.0,
    ) {
        let value = |t: f64| ((a * t + b) * t + c) * t + d;
        let slope = |t: f64| (3.0 * a * t + 2.0 * b) * t + c;
        let times = [-1.0, 0.5, 3.0];
        let tangents = times.map(|t| Tangents { arriving: slope(t), leaving: slope(t) });
        let keys = Keyframes::new(times.map(|t| (t, value(t))), Interpolation::Cubic(tangents.into()));
        prop_assert!((keys.unwrap().sample(time) - value(time)).abs() < 1e-12);
    }
}
