//! Easing, clocks, tracks on looks and lenses, and mixing clips.

use glam::{DQuat, DVec2, DVec3};
use hither_geom::Camera;
use hither_scene::{
    Animation, Attributes, Channel, Clip, Clock, Color, Easing, Interpolation, Keyframes, Light,
    LightKind, Node, NodeId, Optic, Player, Repeat, Scene, Track,
};

use crate::fixtures::{
    BLUE, RED, add, assert_names, assert_near, chain, cube, drawn_colors, in_world,
};

/// Along X, from `from` to `to` in two seconds.
fn slide(from: f64, to: f64) -> Channel {
    Channel::Translation(Keyframes::linear([(0.0, DVec3::X * from), (2.0, DVec3::X * to)]).unwrap())
}

fn animate(scene: &mut Scene, tracks: impl IntoIterator<Item = (NodeId, Channel)>) -> usize {
    let add = |animation: Animation, (id, channel)| animation.with_track(id, channel);
    scene.add_animation(tracks.into_iter().fold(Animation::default(), add)).unwrap()
}

fn x(scene: &Scene, id: NodeId) -> f64 {
    scene.local_transform(id).unwrap().matrix().translation.x
}

#[test]
fn eased_keys_follow_their_curves() {
    let thirds = |a, b| Easing::Bezier([DVec2::new(1.0 / 3.0, a), DVec2::new(2.0 / 3.0, b)]);
    // With its inner points at thirds of the time, a Bezier curve is a plain cubic.
    let cases =
        [(Easing::In, 1.0), (Easing::Out, 7.0), (Easing::InOut, 2.5), (thirds(0.0, 0.0), 0.25)];
    for (easing, expected) in cases {
        let keys = Keyframes::new([(1.0, 0.0), (5.0, 16.0)], Interpolation::Eased(easing)).unwrap();
        assert!((keys.sample(2.0) - expected).abs() < 1e-12, "{easing:?}");
    }
    let backwards = Interpolation::<f64>::Eased(Easing::Bezier([DVec2::NEG_X, DVec2::ONE]));
    assert!(Keyframes::new([(0.0, 0.0)], backwards).is_err());
}

#[test]
fn clocks_repeat_shift_and_speed_a_track() {
    let late = Clock::from(Repeat::Loop).with_phase(0.5).with_speed(2.0);
    let cases = [
        (Repeat::Once.into(), [0.0, 0.5, 2.0, 2.0], 2.0),
        (Repeat::Loop.into(), [1.5, 0.5, 0.5, 1.0], 2.0),
        (Repeat::PingPong.into(), [0.5, 0.5, 1.5, 1.0], 4.0),
        (late, [1.5, 1.5, 1.5, 0.5], 1.0),
    ];
    for (clock, expected, duration) in cases {
        let mut scene = Scene::new();
        let (id, mut animation) = (add(&mut scene, Node::group()), Animation::default());
        animation.tracks.push(Track::new(id, slide(0.0, 2.0)).timed(clock));
        assert_eq!(animation.duration(), duration);
        scene.add_animation(animation).unwrap();
        let found =
            [-0.5, 0.5, 2.5, 5.0].map(|time| scene.pose(0, time).map(|()| x(&scene, id)).unwrap());
        assert_eq!(found, expected, "{clock:?}");
    }
}

#[test]
fn a_name_in_another_case_finds_an_animation_unless_one_has_it_exactly() {
    let all = ["Walk", "Run", "run"].map(Animation::new);
    assert_eq!(["walk", "run"].map(|name| Animation::find(&all, name)), [Ok(0), Ok(2)]);
}

#[test]
fn a_whole_animation_loops_at_its_own_length() {
    let mut scene = Scene::new();
    let [short, long] = chain(&mut scene, [Node::group(), Node::group()]);
    let brief =
        Channel::Translation(Keyframes::linear([(0.0, DVec3::ZERO), (1.0, DVec3::X)]).unwrap());
    let animation = Animation::default().with_track(short, brief).with_track(long, slide(0.0, 2.0));
    scene.add_animation(animation.timed(Repeat::Loop)).unwrap();
    scene.pose(0, 3.5).unwrap();
    assert_eq!([short, long].map(|id| x(&scene, id)), [1.0, 1.5]);
}

#[test]
fn a_posed_look_is_inherited_and_drives_the_nodes_own_override() {
    let mut scene = Scene::new();
    let cube = Node::mesh(cube(&mut scene));
    let [plain, _] = chain(&mut scene, [Node::group().colored(RED), cube.clone()]);
    let forcing = Node::group().overriding(Attributes::default().with_color(RED));
    let [forcing, _] = chain(&mut scene, [forcing, cube.colored(Color::WHITE)]);
    let fade = Channel::Color(Keyframes::linear([(0.0, RED), (1.0, BLUE)]).unwrap());
    animate(&mut scene, [(plain, fade.clone()), (forcing, fade)]);
    scene.pose(0, 0.25).unwrap();
    assert_eq!(drawn_colors(&scene), [Some(Color::linear(0.75, 0.0, 0.25)); 2]);
    scene.rest();
    assert_eq!(drawn_colors(&scene), [Some(RED); 2]);
}

#[test]
fn a_track_can_show_a_node_under_a_hidden_one() {
    let mut scene = Scene::new();
    let nodes = [
        Node::group().with_attributes(Attributes::default().with_visible(false)),
        Node::mesh(cube(&mut scene)),
    ];
    let [_, id] = chain(&mut scene, nodes);
    animate(
        &mut scene,
        [(id, Channel::Visible(Keyframes::linear([(0.0, false), (1.0, true)]).unwrap()))],
    );
    for (time, triangles) in [(0.99, 0), (1.0, 12), (0.0, 0)] {
        scene.pose(0, time).unwrap();
        assert_eq!(scene.measure().unwrap().triangles, triangles);
    }
}

#[test]
fn tracks_set_the_numbers_of_cameras_and_lights_that_have_them() {
    let mut scene = Scene::new();
    let eye = add(&mut scene, Node::camera(Camera::perspective(1.0)));
    let lamp = add(&mut scene, Node::light(Light::new(LightKind::Directional, 1.0)));
    let ramp =
        |optic, to| Channel::Optic(optic, Keyframes::linear([(0.0, 0.5), (1.0, to)]).unwrap());
    animate(&mut scene, [(eye, ramp(Optic::Fov, 1.0)), (lamp, ramp(Optic::Intensity, 3.5))]);
    scene.pose(0, 0.5).unwrap();
    assert_eq!(scene.camera(eye), Ok(Some(Camera::perspective(0.75))));
    let mut lights = Vec::new();
    scene.walk_paths(|visit, _| lights.extend(visit.light())).unwrap();
    assert_eq!(lights, [Light::new(LightKind::Directional, 2.0)]);

    for (field, id, channel) in [
        ("fov", eye, ramp(Optic::Fov, 4.0)),
        ("height", eye, ramp(Optic::Height, 1.0)),
        ("intensity", lamp, ramp(Optic::Intensity, -1.0)),
        (
            "weight",
            lamp,
            Channel::Weight { target: 0, weights: Keyframes::linear([(0.0, 0.0)]).unwrap() },
        ),
    ] {
        assert_names(field, scene.check_track(&Track::new(id, channel)));
    }
}

#[test]
fn clips_mix_by_weight_and_rest_makes_up_the_remainder() {
    let mut scene = Scene::new();
    let id = add(&mut scene, Node::group().translated(DVec3::X * 100.0));
    let turn = |angle| {
        Channel::Rotation(Keyframes::linear([(0.0, DQuat::from_rotation_z(angle))]).unwrap())
    };
    let first =
        animate(&mut scene, [(id, slide(5.0, 5.0)), (id, slide(10.0, 10.0)), (id, turn(0.4))]);
    let second = animate(&mut scene, [(id, slide(20.0, 20.0)), (id, turn(1.2))]);
    for (weights, place, angle) in
        [([1.0, 3.0], 17.5, 1.0), ([0.25, 0.25], 57.5, 0.4), ([0.0; 2], 100.0, 0.0)]
    {
        scene
            .blend(&[
                Clip::new(first).with_weight(weights[0]),
                Clip::new(second).with_weight(weights[1]),
            ])
            .unwrap();
        assert_near(
            in_world(&scene, id, DVec3::X),
            DVec2::from_angle(angle).extend(0.0) + DVec3::X * place,
        );
    }
    assert_names("weight", scene.blend(&[Clip::new(first).with_weight(-1.0)]));
}

#[test]
fn masks_give_a_limb_or_a_copy_a_clip_of_its_own() {
    let mut scene = Scene::new();
    let ids @ [body, arm, _] = chain(&mut scene, [(); 3].map(|()| Node::group()));
    let walk = animate(&mut scene, ids.map(|id| (id, slide(0.0, 2.0))));
    let wave = animate(&mut scene, ids.map(|id| (id, slide(7.0, 7.0))));
    let twin = scene.copy(body, scene.root()).unwrap();
    let walking = Clip::new(walk).with_time(0.5).within(body).except(arm);
    scene
        .blend(&[walking, Clip::new(wave).within(arm), Clip::new(walk).with_time(3.5).within(twin)])
        .unwrap();
    assert_eq!(ids.map(|id| x(&scene, id)), [0.5, 7.0, 7.0]);
    assert!(scene.subtree(twin).unwrap().all(|id| x(&scene, id) == 1.5));
}

#[test]
fn a_player_plays_pauses_seeks_and_cross_fades() {
    let (mut scene, mut player) = (Scene::new(), Player::new());
    let id = add(&mut scene, Node::group());
    let [walk, stand] =
        [slide(0.0, 2.0), slide(9.0, 9.0)].map(|it| animate(&mut scene, [(id, it)]));
    let mut after = |player: &mut Player, seconds| {
        player.advance(seconds);
        scene.blend(player.clips()).map(|()| x(&scene, id)).unwrap()
    };
    let walking = player.play(Clip::new(walk).with_speed(2.0));
    assert_eq!(after(&mut player, 1.25), 0.5);
    player.paused = true;
    assert_eq!(after(&mut player, 0.3), 0.5);
    (player.paused, player.speed) = (false, 0.5);
    player.seek(0.75);
    assert_eq!(after(&mut player, 0.25), 1.0);

    player.clip_mut(walking).unwrap().paused = true;
    player.cross_fade(walking, Clip::new(stand), 1.0);
    assert_eq!([0.5, 0.5, 5.0].map(|seconds| after(&mut player, seconds)), [3.0, 5.0, 9.0]);
    assert!(player.clip_mut(walking).is_none() && player.clips().count() == 1);
}

#[test]
fn a_replaced_animation_keeps_its_index_and_leaves_no_track_behind() {
    let mut scene = Scene::new();
    let [a, b] = [(); 2].map(|()| add(&mut scene, Node::group()));
    let first = animate(&mut scene, [(a, slide(0.0, 2.0)), (a, slide(0.0, 4.0))]);
    let second = animate(&mut scene, [(a, slide(10.0, 12.0))]);
    let other = Animation::default().with_track(b, slide(0.0, 6.0));
    assert_eq!(scene.replace_animation(first, other).unwrap().tracks.len(), 2);
    assert!(scene.replace_animation(2, Animation::default()).is_err());

    let [new_a, new_b] = [a, b].map(|id| scene.copy(id, scene.root()).unwrap());
    for (animation, of_a, of_b) in [(first, 0.0, 3.0), (second, 11.0, 0.0)] {
        scene.blend([&Clip::new(animation).with_time(1.0).within(scene.root())]).unwrap();
        assert_eq!([a, new_a, b, new_b].map(|id| x(&scene, id)), [of_a, of_a, of_b, of_b]);
    }
}

#[test]
fn copies_that_come_and_go_leave_no_tracks_to_pile_up() {
    let mut scene = Scene::new();
    let original = add(&mut scene, Node::group());
    animate(&mut scene, [(original, slide(0.0, 9.0)), (original, slide(0.0, 2.0))]);
    let mut latest = scene.copy(original, scene.root()).unwrap();
    for _ in 0..100 {
        let next = scene.copy(latest, scene.root()).unwrap();
        scene.remove(std::mem::replace(&mut latest, next)).unwrap();
        scene.blend([&Clip::new(0).with_time(1.0).within(latest)]).unwrap();
        assert_eq!([original, latest].map(|id| x(&scene, id)), [0.0, 1.0]);
        assert!(scene.animations()[0].tracks.len() <= 8);
    }
}

#[test]
fn a_curve_that_overshoots_leaves_a_camera_and_a_light_in_range() {
    let mut scene = Scene::new();
    let eye = add(&mut scene, Node::camera(Camera::perspective(1.0)));
    let spot = LightKind::Spot { inner: 0.2, outer: 0.5, range: Some(1.0) };
    let lamp = add(&mut scene, Node::light(Light::new(spot, 1.0)));
    let wild = Easing::Bezier([DVec2::new(0.3, -9.0), DVec2::new(0.7, 9.0)]);
    let swing = |optic| {
        Channel::Optic(
            optic,
            Keyframes::new([(0.0, 0.3), (1.0, 1.5)], Interpolation::Eased(wild)).unwrap(),
        )
    };
    animate(
        &mut scene,
        [(eye, Optic::Fov), (eye, Optic::Near), (lamp, Optic::Outer), (lamp, Optic::Range)]
            .map(|(id, optic)| (id, swing(optic))),
    );
    for step in 0..20 {
        scene.pose(0, f64::from(step) / 20.0).unwrap();
        assert_eq!(scene.camera(eye).unwrap().unwrap().validate(), Ok(()), "{step}");
        let mut lights = Vec::new();
        scene.walk_paths(|visit, _| lights.extend(visit.light())).unwrap();
        assert_eq!(lights.len(), 1, "{step}");
    }
}
