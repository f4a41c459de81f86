//! An arm that carries a block by inverse kinematics, with one finger that follows the other.

use std::f64::consts::PI;

use hither::glam::{DQuat, DVec3, dvec3};
use hither::{
    Animation, Channel, Color, Ik, IkMatch, Joint, Keyframes, Node, Playback, RenderOptions,
    Repeat, Scene, Sequence, Shape, ZBuffer,
};

fn main() -> Result<(), hither::Error> {
    let mut scene = Scene::new();
    let (root, cube) = (scene.root(), scene.add_shape(Shape::Box { size: DVec3::ONE })?);
    let slab = |size: DVec3| Node::mesh(cube).scaled(size).translated(DVec3::Y * size.y / 2.0);
    scene.insert(root, slab(dvec3(2.4, 0.05, 2.4)).translated([0.6, -0.025, 0.0]))?;
    let block = scene.insert(root, Node::group().colored(Color::hex(0xe5484d)))?;
    scene.insert(block, slab(DVec3::splat(0.2)))?;
    let goal = scene.insert(block, Node::group())?;

    // Each joint stands at the end of the link before. Its value is where the solver starts.
    let turn = Joint::hinge(DVec3::Y).limited(-3.0, 3.0);
    let bend = |start: f64| Joint::hinge(DVec3::NEG_Z).limited(-0.5, 2.6).at(start);
    let links = [(turn, 0.4), (bend(0.4), 1.0), (bend(1.5), 0.9), (bend(1.2), 0.2), (turn, 0.05)];
    let mut hand = scene.insert(root, Node::group().colored(Color::hex(0x14a3a3)))?;
    for (joint, length) in links {
        let link = scene.insert(hand, Node::group().jointed(joint))?;
        scene.insert(link, slab(dvec3(0.14, length, 0.14)))?;
        hand = scene.insert(link, Node::group().translated([0.0, length, 0.0]))?;
    }
    scene.insert(hand, slab(dvec3(0.1, 0.04, 0.4)))?;
    let slide = Joint::slide(DVec3::Z).limited(0.02, 0.18);
    let thumb = scene.insert(hand, Node::group().jointed(slide))?;
    let finger = scene.insert(hand, Node::group().jointed(slide.following(thumb, -1.0)))?;
    for jaw in [thumb, finger] {
        scene.insert(jaw, slab(dvec3(0.1, 0.24, 0.04)))?;
    }
    let grip = Node::group().translated([0.0, 0.3, 0.0]).rotated(DQuat::from_rotation_z(PI));
    scene.insert(hand, grip.reaching(Ik::to(goal).matching(IkMatch::Pose)))?;

    // The goal rides on the block, and is at the block's foot while the fingers are shut.
    let (from, to, above) = (dvec3(1.2, 0.0, 0.8), dvec3(1.2, 0.0, -0.8), DVec3::Y * 0.5);
    let carry = Keyframes::eased([(0.7, from), (1.0, from + above), (1.6, to + above), (1.9, to)])?;
    let reach =
        Keyframes::eased([(0.0, above), (0.5, DVec3::ZERO), (2.1, DVec3::ZERO), (2.6, above)])?;
    let pinch = Keyframes::eased([(0.5, 0.18), (0.7, 0.12), (1.9, 0.12), (2.1, 0.18)])?;
    let animation = Animation::new("move")
        .with_track(block, Channel::Translation(carry))
        .with_track(goal, Channel::Translation(reach))
        .with_track(thumb, Channel::Joint(pinch));
    let playback = Playback::new(scene.add_animation(animation.timed(Repeat::PingPong))?);

    let sequence = Sequence::new(&mut scene, playback, RenderOptions::new(320, 240))?;
    hither::film(&mut scene, &sequence, &mut ZBuffer::default(), "pick-and-place.gif")?;
    Ok(())
}
