//! Joints, tracks and sequences.

use std::f64::consts::{FRAC_PI_2, PI};

use hither::glam::DVec3;
use hither::{
    Animation, Channel, Clip, Error, IkGoal, Interpolation, Joint, Keyframes, Node, Playback,
    Player, RenderOptions, Repeat, Scene, Sequence, Turntable,
};

use super::{assert_at, cube_face_on};

#[test]
fn an_arm_is_set_and_reaches() -> Result<(), Error> {
    let mut scene = Scene::new();
    let hinge = Joint::hinge([0.0, 0.0, 1.0]).limited(-PI, PI);
    let shoulder = scene.insert(scene.root(), Node::group().named("shoulder").jointed(hinge))?;
    let elbow =
        scene.insert(shoulder, Node::group().translated(DVec3::X).jointed(hinge.at(0.3)))?;
    let hand = scene.insert(elbow, Node::group().translated(DVec3::X))?;
    scene.set_joint(scene.find_joint("shoulder")?.node, FRAC_PI_2)?;
    scene.set_joint(elbow, -FRAC_PI_2)?;
    assert_at(scene.world_transform(hand)?.translation, [1.0, 1.0, 0.0]);
    assert_eq!(scene.joint_value(elbow)?.amount(), -FRAC_PI_2);

    assert!(scene.reach(hand, IkGoal::position([0.5, -1.2, 0.0]))?.is_met);
    assert_at(scene.world_transform(hand)?.translation, [0.5, -1.2, 0.0]);
    Ok(())
}

#[test]
fn an_animation_is_posed_played_and_numbered() -> Result<(), Error> {
    let (mut scene, cube) = cube_face_on()?;
    let slide = Keyframes::linear([(0.0, DVec3::ZERO), (2.0, DVec3::X * 4.0)])?;
    let blink = Keyframes::new([(0.0, true), (1.9, false)], Interpolation::Step)?;
    let animation = Animation::new("slide").with_track(cube, Channel::Translation(slide));
    let animation = scene.add_animation(animation.with_track(cube, Channel::Visible(blink)))?;
    assert_eq!(scene.animations()[scene.find_animation("slide")?].duration(), 2.0);
    scene.pose(animation, 0.5)?;
    assert_at(scene.world_transform(cube)?.translation, [1.0, 0.0, 0.0]);

    let mut player = Player::new();
    player.play(Clip::new(animation).with_repeat(Repeat::Loop).with_speed(2.0));
    player.advance(1.5);
    scene.blend(player.clips())?;
    assert_at(scene.world_transform(cube)?.translation, [2.0, 0.0, 0.0]);
    scene.rest();
    assert_at(scene.world_transform(cube)?.translation, [0.0; 3]);

    let playback =
        Playback::new(animation).with_fps(4.0).with_turntable(Turntable::in_seconds(2.0));
    let sequence = Sequence::new(&mut scene, playback, RenderOptions::new(8, 8))?;
    let options = sequence.frame(&mut scene, 6)?;
    assert_eq!((sequence.frame_count(), options.shots(&scene)?.len()), (8, 1));
    assert_at(scene.world_transform(cube)?.translation, [3.0, 0.0, 0.0]);
    Ok(())
}

/// No trait's method may hide one of the scene's own.
#[test]
fn every_name_can_be_imported_at_once() -> Result<(), Error> {
    use hither::*;
    let mut scene = Scene::new();
    let top = scene.insert(scene.root(), Node::group())?;
    let tip = scene.insert(top, Node::group().translated(DVec3::X))?;
    assert!(scene.reach(tip, IkGoal::position(DVec3::Y).up_to(top))?.is_met);
    assert_eq!(scene.farthest(&[DVec3::X; 6]), [f64::NEG_INFINITY; 6]);
    Ok(())
}
