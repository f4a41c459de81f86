//! A geared orrery: one track turns a shaft, and each planet follows by the ratio of the teeth.

use std::f64::consts::{FRAC_PI_2, TAU};

use hither::glam::{DQuat, DVec2, DVec3};
use hither::{
    Animation, Channel, Color, Joint, Keyframes, Node, Playback, RenderOptions, Scene, Sequence,
    Shape, ZBuffer,
};

/// The pitch radius that each tooth adds. It is the same for all gears, or they would not mesh.
const PER_TOOTH: f64 = 0.02;

/// A flat gear, with a tooth at `lead` of a pitch from +X.
fn gear(scene: &mut Scene, teeth: u32, lead: f64) -> Result<Node, hither::Error> {
    let profile = [(-0.33, -2.5), (-0.1, 2.0), (0.1, 2.0), (0.33, -2.5)];
    let corners = (0..teeth).flat_map(|tooth| {
        profile.map(|(along, out)| {
            let angle = TAU * (f64::from(tooth) + lead + along) / f64::from(teeth);
            DVec2::from_angle(angle) * PER_TOOTH * (f64::from(teeth) + out)
        })
    });
    let shape = Shape::Extrusion { outline: corners.collect(), holes: Vec::new(), depth: 0.06 };
    Ok(Node::mesh(scene.add_shape(shape)?).rotated(DQuat::from_rotation_x(FRAC_PI_2)))
}

fn main() -> Result<(), hither::Error> {
    let mut scene = Scene::new();
    let ball = scene.add_shape(Shape::Sphere { radius: 0.1 })?;
    let rod = scene.add_shape(Shape::Cylinder { radius: 0.03, height: 0.8 })?;
    let brass = scene.insert(scene.root(), Node::group().colored(Color::hex(0xdcae54)))?;
    scene.insert(brass, Node::mesh(ball).scaled([2.5; 3]).translated([0.0, 1.4, 0.0]))?;
    let shaft = Node::mesh(rod).translated([48.0 * PER_TOOTH, 0.0, 0.0]);
    let shaft = scene.insert(brass, shaft.jointed(Joint::hinge(DVec3::Y)))?;

    let planets = [(36, 0xb8aca0), (32, 0xf0dcae), (24, 0x3d8be0), (16, 0xd9603b)];
    for (level, (driving, color)) in (0..).map(f64::from).zip(planets) {
        let (driven, height) = (48 - driving, DVec3::Y * (0.2 * level - 0.3));
        let joint =
            Joint::hinge(DVec3::Y).following(shaft, -f64::from(driving) / f64::from(driven));
        let tube = scene.insert(brass, Node::group().jointed(joint))?;
        for (parent, teeth, lead) in [(shaft, driving, 0.0), (tube, driven, 0.5)] {
            let gear = gear(&mut scene, teeth, lead)?;
            scene.insert(parent, gear.translated(height))?;
        }
        let (orbit, arm) = (0.5 + 0.35 * level, 1.1 - 0.15 * level);
        let bend = [[0.0, height.y, 0.0], [0.0, arm, 0.0], [orbit, arm, 0.0], [orbit, 1.4, 0.0]];
        let path =
            hither::shape::Curve::Polyline { points: bend.map(DVec3::from).into(), closed: false };
        let wire = scene.add_shape(Shape::Tube { path, radius: 0.015 + 0.005 * level })?;
        scene.insert(tube, Node::mesh(wire))?;
        scene.insert(tube, Node::mesh(ball).translated(bend[3]).colored(Color::hex(color)))?;
    }

    let crank = Channel::Joint(Keyframes::linear([(0.0, 0.0), (6.0, -2.0 * TAU)])?);
    let turn = scene.add_animation(Animation::new("turn").with_track(shaft, crank))?;
    let sequence = Sequence::new(&mut scene, Playback::new(turn), RenderOptions::new(320, 240))?;
    hither::film(&mut scene, &sequence, &mut ZBuffer::default(), "orrery.gif")?;
    Ok(())
}
