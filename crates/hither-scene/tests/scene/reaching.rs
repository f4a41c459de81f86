//! A chain that follows a smooth path within its reach never snaps.

use std::f64::consts::TAU;

use glam::DVec3;
use hither_scene::{IkGoal, Joint, Node, Scene};

/// Solves afresh from the same start for each point of `path`, which runs from 0 to 1. Each of
/// `joints` is at its offset from the one before, and the tip at `last` from them.
#[track_caller]
fn assert_smooth(joints: &[(Joint, DVec3)], last: DVec3, path: impl Fn(f64) -> DVec3) {
    let mut scene = Scene::new();
    let mut ids = vec![scene.root()];
    let links = joints.iter().map(|&(joint, at)| Node::group().translated(at).jointed(joint));
    for node in links.chain([Node::group().translated(last)]) {
        ids.push(scene.insert(ids[ids.len() - 1], node).unwrap());
    }
    let pose_at = |step: u32| {
        let (mut scene, goal) = (scene.clone(), IkGoal::position(path(f64::from(step) / 100.0)));
        assert!(scene.reach(ids[ids.len() - 1], goal).unwrap().is_met, "step {step}");
        ids.iter().map(|&id| scene.world_transform(id).unwrap()).collect::<Vec<_>>()
    };
    let poses: Vec<_> = (0..=100).map(pose_at).collect();
    for (step, [before, after]) in poses.array_windows().enumerate() {
        let is_near = before.iter().zip(after).all(|(a, b)| a.abs_diff_eq(*b, 0.2));
        assert!(is_near, "{joints:?} snaps after step {step}");
    }
}

fn circle(share: f64, radius: f64) -> DVec3 {
    let (sine, cosine) = libm::sincos(share * TAU);
    DVec3::new(cosine, sine, 0.0) * radius
}

fn hinge(axis: DVec3, degrees: f64) -> Joint {
    Joint::hinge(axis).at(degrees.to_radians())
}

#[test]
fn a_flat_arm_keeps_its_elbow_all_the_way_round() {
    for bend in [0.0, 5.0, 40.0, -80.0, 170.0] {
        for shoulder in [hinge(DVec3::Z, 0.0), Joint::ball(DVec3::X).at(0.0)] {
            let arm = [(shoulder, DVec3::ZERO), (hinge(DVec3::Z, bend), DVec3::X)];
            assert_smooth(&arm, DVec3::X, |t| DVec3::new(1.5, 2.0 * t - 1.0, 0.0));
            assert_smooth(&arm, DVec3::X, |t| circle(t * 0.3, 0.2 + 1.75 * t));
        }
        let arm = [(hinge(DVec3::Z, 0.0), DVec3::ZERO), (hinge(DVec3::Z, bend), DVec3::X)];
        for radius in [0.3, 1.5, 1.95] {
            assert_smooth(&arm, DVec3::X, |t| circle(t, radius));
        }
    }
}

#[test]
fn an_arm_on_a_turntable_turns_its_base_to_follow() {
    for (bone, shoulder, elbow) in [
        (DVec3::X, -60.0, 80.0),
        (DVec3::X, 0.0, 0.0),
        (DVec3::Z, 0.0, 0.0),
        (DVec3::Z, 20.0, 50.0),
    ] {
        let arm = [
            (hinge(DVec3::Z, 0.0), DVec3::ZERO),
            (hinge(DVec3::Y, shoulder), DVec3::Z * 0.3),
            (hinge(DVec3::Y, elbow), bone),
        ];
        assert_smooth(&arm, bone, |t| circle(t, 1.3) + DVec3::Z * (2.0 * t - 0.7));
        let wristed = [&arm[..], &[(hinge(DVec3::Y, 0.0), bone)]].concat();
        assert_smooth(&wristed, bone * 0.3, |t| circle(t, 1.3) + DVec3::Z * 0.5);
    }
}

#[test]
fn a_leg_steps_backwards_without_turning_round() {
    let hip = [DVec3::Z, DVec3::X, DVec3::Y].map(|axis| (hinge(axis, 0.0), DVec3::ZERO));
    for bend in [0.0, 30.0] {
        let leg = [&hip[..], &[(hinge(DVec3::Y, bend), DVec3::NEG_Z)]].concat();
        assert_smooth(&leg, DVec3::NEG_Z, |t| DVec3::new(1.0 - 2.0 * t, 0.01, -1.6));
    }
}
