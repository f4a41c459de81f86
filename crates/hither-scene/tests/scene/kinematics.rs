//! Joints, their limits and couplings, aiming and reaching.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use glam::{DQuat, DVec3};
use hither_geom::Transform;
use hither_scene::{
    Aim, Animation, Channel, Ik, IkGoal, IkMatch, Joint, JointValue, Keyframes, Node, NodeId, Scene,
};

use crate::fixtures::{add, assert_names, assert_near, chain, cube, in_world, named};

fn link(joint: Joint, offset: impl Into<DVec3>) -> Node {
    Node::group().translated(offset).jointed(joint)
}

fn amount(scene: &Scene, id: NodeId) -> f64 {
    scene.joint_value(id).unwrap().amount()
}

fn move_to(scene: &mut Scene, id: NodeId, to: impl Into<DVec3>) {
    scene.set_transform(id, Transform::translation(to)).unwrap();
}

/// Two hinges about Z with links of 2 and 1 along X, and a tip.
fn planar_arm(scene: &mut Scene) -> [NodeId; 3] {
    let hinge = Joint::hinge(DVec3::Z);
    chain(
        scene,
        [link(hinge, DVec3::ZERO), link(hinge, DVec3::X * 2.0), named("tip").translated(DVec3::X)],
    )
}

struct Dice(fastrand::Rng);

impl Dice {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.f64()
    }

    fn vector(&mut self) -> DVec3 {
        DVec3::from([(); 3].map(|()| self.between(-1.0, 1.0)))
    }

    /// Joints of every kind, with limits, down to a tip.
    fn robot(&mut self, scene: &mut Scene, joints: usize) -> (Vec<NodeId>, NodeId) {
        let mut last =
            add(scene, Node::group().scaled(DVec3::splat([0.01, 1.0, -50.0][joints % 3])));
        let mut joints = vec![last; joints];
        for id in &mut joints {
            let (axis, low, high) =
                (self.vector(), self.between(-2.5, -0.3), self.between(0.3, 2.5));
            let joint = match self.0.u8(..6) {
                0 => Joint::slide(axis).limited(low * 0.3, high * 0.3),
                1 => Joint::ball(axis).limited(low, high).within_cone(self.between(0.4, 1.5)),
                _ => Joint::hinge(axis).limited(low, high),
            };
            let node = link(joint, self.vector()).rotated(DQuat::from_scaled_axis(self.vector()));
            last = scene.insert(last, node).unwrap();
            *id = last;
        }
        (joints, scene.insert(last, Node::group().translated(self.vector())).unwrap())
    }
}

#[test]
fn forward_kinematics_has_its_closed_form() {
    let (mut scene, mut dice) = (Scene::new(), Dice(fastrand::Rng::with_seed(1)));
    let [turn, raise, extend] = chain(
        &mut scene,
        [
            link(Joint::hinge(DVec3::Z), DVec3::ZERO),
            link(Joint::hinge(DVec3::NEG_Y), DVec3::Z * 0.5),
            link(Joint::slide(DVec3::X * 7.0), DVec3::X),
        ],
    );
    for _ in 0..20 {
        let [azimuth, elevation, travel] = (dice.vector() * 4.0).to_array();
        for (id, value) in [(turn, azimuth), (raise, elevation), (extend, travel)] {
            scene.set_joint(id, value).unwrap();
        }
        let ((sin_a, cos_a), (sin_e, cos_e)) = (libm::sincos(azimuth), libm::sincos(elevation));
        let spherical = DVec3::new(cos_e * cos_a, cos_e * sin_a, sin_e) * (1.0 + travel);
        assert_near(in_world(&scene, extend, DVec3::ZERO), spherical + DVec3::Z * 0.5);
    }
}

#[test]
fn limits_hold_for_set_values_and_tracks_but_not_at_rest() {
    let mut scene = Scene::new();
    let id = add(&mut scene, link(Joint::hinge(DVec3::Z).limited(0.5, 1.0), DVec3::ZERO));
    assert_eq!(amount(&scene, id), 0.0);
    let keys = Keyframes::linear([(0.0, 0.0), (1.0, 2.0)]).unwrap();
    scene.add_animation(Animation::default().with_track(id, Channel::Joint(keys))).unwrap();
    for (time, expected) in [(0.0, 0.5), (0.375, 0.75), (0.9, 1.0)] {
        scene.pose(0, time).unwrap();
        assert_eq!(amount(&scene, id), expected);
    }
    assert_eq!(scene.set_joint(id, 3.0), Ok(1.0.into()));
    assert_names("value", scene.set_joint(id, DQuat::IDENTITY));
    assert_names(
        "limits",
        scene.insert(id, link(Joint::slide(DVec3::X).limited(1.0, 0.0), DVec3::X)),
    );
}

#[test]
fn a_ball_keeps_its_axis_in_its_cone_and_its_twist_in_range() {
    let mut scene = Scene::new();
    let id = add(
        &mut scene,
        link(Joint::ball(DVec3::Y).limited(0.0, FRAC_PI_2).within_cone(FRAC_PI_4), DVec3::ZERO),
    );
    let within = DQuat::from_rotation_x(0.5) * DQuat::from_rotation_y(1.0);
    assert_eq!(scene.set_joint(id, within), Ok(within.into()));

    scene.set_joint(id, DQuat::from_rotation_x(1.5) * DQuat::from_rotation_y(2.0)).unwrap();
    let half = 0.5_f64.sqrt();
    assert_near(in_world(&scene, id, DVec3::Y), [0.0, half, half]);
    assert_near(in_world(&scene, id, DVec3::Z), DVec3::X);
}

#[test]
fn a_train_of_gears_follows_its_crank_and_so_does_a_copy_its_own() {
    let mut scene = Scene::new();
    let [train, crank] =
        chain(&mut scene, [Node::group(), link(Joint::hinge(DVec3::Z), DVec3::ZERO)]);
    let gear =
        scene.insert(train, link(Joint::hinge(DVec3::Z).following(crank, -0.5), DVec3::X)).unwrap();
    let rack = Node::mesh(cube(&mut scene))
        .jointed(Joint::slide(DVec3::X).limited(0.0, 1.0).following(gear, 3.0));
    let rack = scene.insert(train, rack).unwrap();
    let copy = scene.copy(train, scene.root()).unwrap();
    let copies: Vec<_> = scene.children(copy).unwrap().collect();
    assert_eq!(scene.bounds(scene.root()).unwrap().min.x, -1.0);

    scene.set_joint(crank, 8.0).unwrap();
    scene.set_joint(copies[0], -2.0).unwrap();
    assert_eq!([gear, rack, copies[2]].map(|id| amount(&scene, id)), [-4.0, -12.0, 3.0]);
    let bounds = scene.bounds(scene.root()).unwrap();
    assert_eq!([bounds.min.x, bounds.max.x], [-13.0, 4.0]);

    let ring =
        |node: &mut Node| *node = link(Joint::hinge(DVec3::Z).following(rack, 1.0), DVec3::ZERO);
    assert_names("follows", scene.edit(crank, ring));
    scene.remove(crank).unwrap();
    assert_near(in_world(&scene, rack, DVec3::ZERO), DVec3::ZERO);
}

#[test]
fn an_aimed_node_points_its_axis_at_the_target_under_any_parent() {
    let mut dice = Dice(fastrand::Rng::with_seed(2));
    for _ in 0..30 {
        let mut scene = Scene::new();
        let (target, axis) = (add(&mut scene, Node::group()), dice.vector());
        let mut skew = |node: Node| {
            node.scaled(dice.vector() + 1.2).rotated(DQuat::from_scaled_axis(dice.vector()))
        };
        let [_, id] = chain(
            &mut scene,
            [skew(Node::group()), skew(Node::group().aimed_at(Aim::at(target).along(axis)))],
        );
        let to = dice.vector() * 5.0;
        move_to(&mut scene, target, to);
        assert_near(in_world(&scene, id, axis).normalize(), to.normalize());
    }
}

#[test]
fn a_turret_aims_by_its_hinges_within_their_limits() {
    let mut scene = Scene::new();
    let target = add(&mut scene, Node::group().translated([-1.0, 2.0_f64.sqrt(), -1.0]));
    let joints = [Joint::hinge(DVec3::Y), Joint::hinge(DVec3::X).limited(0.0, 1.0)];
    let [yaw, pitch] = chain(&mut scene, joints.map(|it| link(it, DVec3::ZERO).aimed_at(target)));
    assert_near(
        DVec3::new(amount(&scene, yaw), amount(&scene, pitch), 0.0),
        [FRAC_PI_4, FRAC_PI_4, 0.0],
    );
    move_to(&mut scene, target, [1.0, 9.0, 0.0]);
    assert_near(
        DVec3::new(amount(&scene, yaw), amount(&scene, pitch), 0.0),
        [-FRAC_PI_2, 1.0, 0.0],
    );
}

#[test]
fn a_constraint_sees_what_later_ones_do_and_two_may_aim_at_each_other() {
    let mut scene = Scene::new();
    let (cylinder, goal) = (add(&mut scene, Node::group()), add(&mut scene, Node::group()));
    let [_, _, tip] = planar_arm(&mut scene);
    let piston = scene.insert(tip, Node::group().aimed_at(cylinder)).unwrap();
    scene
        .edit(cylinder, |node| *node = Node::group().translated([0.0, 0.0, 2.0]).aimed_at(piston))
        .unwrap();
    scene.edit(tip, |node| node.ik = Some(Ik::to(goal))).unwrap();
    move_to(&mut scene, goal, [1.0, 2.0, 0.0]);
    assert_near(in_world(&scene, cylinder, DVec3::NEG_Z * 3.0), [1.0, 2.0, 0.0]);
    assert_near(in_world(&scene, piston, DVec3::NEG_Z * 3.0), [0.0, 0.0, 2.0]);
}

#[test]
fn two_links_bend_by_the_law_of_cosines_even_from_straight() {
    let mut scene = Scene::new();
    let [_, elbow, tip] = planar_arm(&mut scene);
    assert!(scene.reach(tip, IkGoal::position([2.0, 0.0, 0.0])).unwrap().is_met);
    assert!((libm::cos(amount(&scene, elbow)) + 0.25).abs() < 1e-9);
}

#[test]
fn random_targets_within_reach_are_reached_within_the_limits() {
    for seed in 0..300 {
        let (mut scene, mut dice) = (Scene::new(), Dice(fastrand::Rng::with_seed(seed)));
        let (joints, tip) = dice.robot(&mut scene, 2 + seed as usize % 7);
        let joint = |scene: &Scene, id| *scene.node(id).unwrap().joint().unwrap();
        let mut posed = scene.clone();
        for &id in &joints {
            let turn = DQuat::from_scaled_axis(dice.vector());
            let limits = joint(&scene, id).limits;
            posed
                .set_joint(id, turn)
                .or_else(|_| posed.set_joint(id, dice.between(limits.min, limits.max)))
                .unwrap();
        }
        let wanted = posed.world_transform(tip).unwrap();
        let goal =
            if seed % 2 == 0 { IkGoal::pose(wanted) } else { IkGoal::position(wanted.translation) };

        let shortfall = scene.reach(tip, goal).unwrap();
        let (found, unit) = (scene.world_transform(tip).unwrap(), wanted.matrix3.x_axis.length());
        assert!(shortfall.is_met, "seed {seed}: {shortfall:?}");
        assert!(found.translation.distance(wanted.translation) < 1e-5 * unit, "seed {seed}");
        assert!(
            seed % 2 == 1 || found.matrix3.abs_diff_eq(wanted.matrix3, 1e-5 * unit),
            "seed {seed}"
        );
        for Joint { value, limits, axis, .. } in joints.iter().map(|&id| joint(&scene, id)) {
            assert!(match value {
                JointValue::Amount(amount) => (limits.min..=limits.max).contains(&amount),
                JointValue::Rotation(turn) =>
                    (turn * axis).angle_between(axis) <= limits.cone + 1e-6,
            });
        }
    }
}

#[test]
fn a_target_out_of_reach_gives_the_nearest_pose_and_the_distance_left() {
    let mut scene = Scene::new();
    let goal = add(&mut scene, Node::group().translated([-3.0, 4.0, 0.0]));
    let [shoulder, _, tip] = planar_arm(&mut scene);
    scene.edit(tip, |node| node.ik = Some(Ik::to(goal))).unwrap();
    let left =
        |scene: &Scene| scene.shortfall(tip).unwrap().filter(|it| !it.is_met).unwrap().distance;
    assert!((left(&scene) - 2.0).abs() < 1e-5);
    assert!(in_world(&scene, tip, DVec3::ZERO).distance(DVec3::new(-1.8, 2.4, 0.0)) < 1e-2);

    // Held upright, the upper arm ends at (0, 2).
    scene
        .edit(shoulder, |node| {
            *node = link(Joint::hinge(DVec3::Z).limited(0.0, FRAC_PI_2), DVec3::ZERO)
        })
        .unwrap();
    assert!((left(&scene) - (13.0_f64.sqrt() - 1.0)).abs() < 1e-5);
    scene.remove(goal).unwrap();
    assert_eq!(scene.shortfall(tip), Ok(None));
    assert_near(in_world(&scene, tip, DVec3::ZERO), [3.0, 0.0, 0.0]);
}

#[test]
fn one_link_points_at_a_target_at_any_distance() {
    for distance in [0.3, 1.5, 2.0, 2.2, 3.0, 50.0] {
        let mut scene = Scene::new();
        let nodes = [link(Joint::hinge(DVec3::Z), DVec3::ZERO), Node::group().translated(DVec3::X)];
        let [_, tip] = chain(&mut scene, nodes);
        scene.reach(tip, IkGoal::position(DVec3::Y * distance)).unwrap();
        assert!(in_world(&scene, tip, DVec3::ZERO).distance(DVec3::Y) < 1e-3, "{distance}");
    }
}

#[test]
fn a_chain_that_follows_a_moving_target_moves_smoothly_in_any_order_of_frames() {
    let mut scene = Scene::new();
    let [hub, goal] = chain(
        &mut scene,
        [Node::group().translated([1.5, 1.0, 0.0]), Node::group().translated(DVec3::X * 0.6)],
    );
    let [_, elbow, tip] = planar_arm(&mut scene);
    scene.set_joint(elbow, 1.0).unwrap();
    scene.edit(tip, |node| node.ik = Some(Ik::to(goal))).unwrap();
    let angles = Keyframes::linear([(0.0, 0.0), (60.0, 2.0 * PI)]).unwrap();
    scene
        .add_animation(
            Animation::default().with_track(hub, Channel::Spin { axis: DVec3::Z, angles }),
        )
        .unwrap();

    let mut bend_at = |frame: u32| {
        scene.pose(0, frame.into()).unwrap();
        assert_near(in_world(&scene, tip, DVec3::ZERO), in_world(&scene, goal, DVec3::ZERO));
        amount(&scene, elbow)
    };
    let bends: Vec<_> = (0..60).map(&mut bend_at).collect();
    assert!(bends.array_windows().all(|[a, b]| (a - b).abs() < 0.1));
    assert!((0..60).map(|it| it * 37 % 60).all(|frame| bend_at(frame) == bends[frame as usize]));
}

#[test]
fn a_skeleton_without_joints_turns_freely_below_its_top() {
    let mut scene = Scene::new();
    let wanted = Transform::rotation(DQuat::from_rotation_x(1.0))
        .then(Transform::translation(DVec3::new(1.0, 2.0, 1.0)));
    let goal = add(&mut scene, Node::group().transformed(wanted));
    let [_, top, _, tip] = chain(&mut scene, [(); 4].map(|()| Node::group().translated(DVec3::Y)));
    let mut by_hand = scene.clone();
    assert!(by_hand.reach(tip, IkGoal::pose(wanted.matrix()).up_to(top)).unwrap().is_met);
    scene
        .edit(tip, |node| node.ik = Some(Ik::to(goal).up_to(top).matching(IkMatch::Pose)))
        .unwrap();
    for scene in [&scene, &by_hand] {
        assert!(scene.world_transform(tip).unwrap().abs_diff_eq(wanted.matrix(), 1e-8));
        assert_near(in_world(scene, top, DVec3::ZERO), DVec3::Y * 2.0);
    }
    assert_names("from", scene.reach(tip, IkGoal::position(DVec3::ONE).up_to(goal)));
}

#[test]
fn a_joint_that_follows_another_of_the_chain_moves_with_it() {
    let mut scene = Scene::new();
    let [shoulder, elbow, tip] = planar_arm(&mut scene);
    scene
        .edit(elbow, |node| {
            *node = link(Joint::hinge(DVec3::Z).following(shoulder, -1.0), DVec3::X * 2.0)
        })
        .unwrap();
    assert!(scene.reach(tip, IkGoal::position([1.0, 2.0, 0.0])).unwrap().is_met);
    assert!((amount(&scene, elbow) + FRAC_PI_2).abs() < 1e-9);
}
