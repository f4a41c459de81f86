//! `dense` and `crowd`: millions of triangles, most of them smaller than a pixel.

use std::f64::consts::TAU;

use anyhow::Result;
use hither::glam::{DQuat, DVec3};
use hither::{Color, Node, Scene};

use super::{Dice, Lens, Scale, Subject, Tour, Viewpoint, grid};
use crate::ball::Ball;

/// One ball, as tall as the picture.
pub(super) fn dense(scale: Scale) -> Result<Subject> {
    let mut scene = Scene::new();
    let ball = scene.add_mesh(Ball::new(2 * scale.side(1000).pow(2)).into_mesh()?)?;
    // Widened to suit the picture, which a round one could fill only by leaving it.
    let ball = Node::mesh(ball).scaled([1.45, 1.0, 1.45]).colored(Color::hex(0xc98f5a));
    scene.insert(scene.root(), ball)?;

    let lens = Lens { fov: 40_f64.to_radians(), near: 0.5, far: 10.0 };
    let tour = Tour::new(lens, |bearing| Viewpoint {
        eye: bearing * 3.3 + DVec3::Y * 0.7,
        target: DVec3::ZERO,
    });
    Ok(Subject::still(scene, tour))
}

/// A field of balls, seen from high enough that they hide little of each other.
pub(super) fn crowd(scale: Scale) -> Result<Subject> {
    const PITCH: f64 = 2.5;
    let (mut scene, mut dice, side) = (Scene::new(), Dice::new(), scale.side(32));
    let ball = scene.add_mesh(Ball::new(5000).into_mesh()?)?;
    let ball = scene.define("ball", Node::mesh(ball))?;
    for place in grid(side, PITCH) {
        let turn = DQuat::from_rotation_y(dice.between(0.0, TAU));
        let member = Node::instance(ball).translated(place).rotated(turn).colored(dice.color());
        scene.insert(scene.root(), member)?;
    }

    let width = f64::from(side) * PITCH;
    let lens = Lens { fov: 45_f64.to_radians(), near: 0.1 * width, far: 3.0 * width };
    let tour = Tour::new(lens, |bearing| Viewpoint {
        eye: (bearing * 0.75 + DVec3::Y * 0.65) * width,
        target: bearing * 0.12 * width,
    });
    Ok(Subject::still(scene, tour))
}
