//! Frames as a function of their number, and cameras that suit a whole motion.

use std::f64::consts::TAU;

use hither::glam::{DVec2, DVec3};
use hither::*;

use crate::stage::{add, cube, perspective};

/// A unit cube that goes from the origin to (6, 1, 2) in `seconds`.
fn runner(seconds: f64) -> (Scene, NodeId) {
    let mut scene = Scene::new();
    let node = cube(&mut scene).jointed(Joint::slide(DVec3::Y).limited(0.0, 2.0));
    let id = add(&mut scene, node);
    let keys =
        Keyframes::linear([(0.0, DVec3::ZERO), (seconds, DVec3::new(6.0, 1.0, 2.0))]).unwrap();
    scene.add_animation(Animation::new("run").with_track(id, Channel::Translation(keys))).unwrap();
    (scene, id)
}

fn fit(scene: &mut Scene, playback: Playback) -> Sequence {
    Sequence::new(scene, playback, RenderOptions::new(300, 200)).unwrap()
}

fn projectors(scene: &mut Scene, sequence: &Sequence, frame: u32) -> Vec<Projector> {
    let shots = sequence.frame(scene, frame).unwrap().shots(scene).unwrap();
    shots.iter().map(|shot| shot.projector).collect()
}

/// The share of a viewport that is left free on its tightest side by the cube, over some frames.
fn least_margin(scene: &mut Scene, sequence: &Sequence, frames: u32, viewport: usize) -> f64 {
    let margins = (0..frames).flat_map(|frame| {
        let projector = projectors(scene, sequence, frame)[viewport];
        let Bounds { min, max } = scene.measure().unwrap().bounds;
        let area = projector.viewport().rect();
        (0..8).map(move |bits| {
            let pick = |axis: usize| if bits >> axis & 1 == 0 { min[axis] } else { max[axis] };
            let seen = projector.project([0, 1, 2].map(pick)).unwrap().position;
            let share = (seen - area.min) / area.size();
            share.min(DVec2::ONE - share).min_element()
        })
    });
    margins.fold(f64::INFINITY, f64::min)
}

#[test]
fn the_frame_count_leaves_out_the_end_and_is_never_zero() {
    let (scene, _) = runner(0.71);
    let turntable =
        |seconds: Option<f64>| seconds.map_or_else(Turntable::default, Turntable::in_seconds);
    for (playback, count) in [
        (Playback::new(0), 21),
        (Playback::new(0).with_fps(100.0), 71),
        (Playback::new(0).with_fps(0.1), 1),
        (Playback::new(0).with_repeat(Repeat::PingPong), 43),
        (Playback::new(0).with_turntable(turntable(None)), 21),
        (Playback::new(0).with_turntable(turntable(Some(2.0))), 60),
        (Playback::new(0).with_turntable(turntable(Some(0.1))), 21),
        (Playback::default(), 1),
        (Playback::default().with_turntable(turntable(None)), 120),
    ] {
        assert_eq!(playback.frame_count(&scene), count, "{playback:?}");
    }
}

#[test]
fn a_pose_depends_on_the_frame_alone() {
    let (mut scene, id) = runner(1.0);
    for (repeat, shares) in [
        (Repeat::Once, [1.0, 0.25, 1.0]),
        (Repeat::Loop, [0.25, 0.25, 0.5]),
        (Repeat::PingPong, [0.75, 0.25, 0.5]),
    ] {
        let mut playback = Playback::new(0).with_fps(4.0).with_repeat(repeat).with_joint(id, 9.0);
        playback.start = 0.25;
        for (frame, share) in [4, 0, 9].into_iter().zip(shares) {
            playback.pose(&mut scene, frame).unwrap();
            let expected = DVec3::new(6.0, 1.0, 2.0) * share + DVec3::Y * 2.0;
            assert_eq!(scene.world_transform(id).unwrap().translation, expected);
        }
    }
}

#[test]
fn framed_viewports_hold_still_and_just_hold_the_motion() {
    let (mut scene, _) = runner(1.0);
    scene.settings.viewports = vec![
        Viewport::new(Framing::default(), Rect::new([0.0, 0.0], [0.4, 1.0])),
        Viewport::new(Framing::CABINET, Rect::new([0.4, 0.0], [1.0, 1.0])),
    ];
    let sequence = fit(&mut scene, Playback::new(0));
    let [first, last] = [0, 29].map(|frame| projectors(&mut scene, &sequence, frame));
    for viewport in 0..2 {
        assert_eq!(first[viewport].volume(), last[viewport].volume());
        assert_ne!(first[viewport].near(), last[viewport].near());
        assert!((least_margin(&mut scene, &sequence, 31, viewport) - 0.05).abs() < 1e-9);
    }
}

#[test]
fn a_still_is_framed_in_its_own_pose() {
    let (mut scene, _) = runner(1.0);
    let (mut playback, options) = (Playback::new(0), RenderOptions::new(300, 200));
    playback.start = 0.4;
    let still = Sequence::still(&mut scene, playback, options.clone()).unwrap();
    assert_eq!(projectors(&mut scene, &still, 0)[0], options.shots(&scene).unwrap()[0].projector);
}

#[test]
fn a_very_long_animation_is_fitted_from_some_of_its_frames() {
    let (mut scene, _) = runner(1e12);
    let sequence = fit(&mut scene, Playback::new(0));
    assert_eq!(sequence.frame_count(), u32::MAX);
    assert!((least_margin(&mut scene, &sequence, 1, 0) - 0.05).abs() < 1e-9);
}

#[test]
fn a_turntable_keeps_every_pose_in_a_framed_picture_at_every_angle() {
    for up in [Up::Y, Up::Z] {
        let (mut scene, _) = runner(1.0);
        scene.settings.up = up;
        let playback = Playback::new(0).with_fps(4.0).with_repeat(Repeat::PingPong);
        let sequence = fit(&mut scene, playback.with_turntable(Turntable::in_seconds(3.07)));
        let margin = least_margin(&mut scene, &sequence, 800, 0);
        assert!((0.05 - 1e-9..0.051).contains(&margin), "{margin}");
    }
}

#[test]
fn a_turntable_carries_the_scenes_own_camera_round_its_centre() {
    let (mut scene, id) = runner(1.0);
    scene
        .edit(id, |node| node.transform = Transform::translation(DVec3::new(1.0, 2.0, 3.0)))
        .unwrap();
    perspective(&mut scene, 40.0, [1.0, 4.0, 8.0], [1.0, 2.0, 3.0]);
    let sequence = fit(&mut scene, Playback::default().with_turntable(Turntable::default()));
    for frame in [0, 7, 30, 119, 120] {
        let projector = projectors(&mut scene, &sequence, frame)[0];
        let (sine, cosine) = libm::sincos(f64::from(frame) / 120.0 * TAU);
        let eye = DVec3::new(1.0 + 5.0 * sine, 4.0, 3.0 + 5.0 * cosine);
        assert!(projector.volume().world_from_eye.translation.distance(eye) < 1e-9);
        let center = projector.project(DVec3::new(1.0, 2.0, 3.0)).unwrap().position;
        assert!(center.distance(DVec2::new(150.0, 100.0)) < 1e-9);
    }
}

#[test]
fn a_playback_that_makes_no_sense_is_refused_by_name() {
    let (mut scene, _) = runner(1.0);
    for (playback, word) in [
        (Playback::new(0).with_fps(0.0), "fps"),
        (Playback::new(0).with_fps(f64::NAN), "fps"),
        (Playback::new(0).with_turntable(Turntable::in_seconds(-1.0)), "turntable"),
        (Playback::new(3), "run"),
        (Playback::new(0).with_joint(scene.root(), 1.0), "joint"),
    ] {
        let error = Sequence::new(&mut scene, playback, RenderOptions::default()).unwrap_err();
        assert!(error.to_string().contains(word), "{error}");
    }
}
