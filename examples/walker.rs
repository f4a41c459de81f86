//! Blends animations with a player: a walk fades into a run, while a mask leaves one arm to wave.

use hither::{
    Animation, Camera, Channel, Clip, Clock, Color, Joint, Keyframes, Node, Player, RenderOptions,
    Repeat, Save, Scene, Shape, Track,
};

fn main() -> Result<(), hither::Error> {
    let mut scene = Scene::new();
    let bone = scene.add_shape(Shape::Capsule { radius: 0.06, height: 0.5 })?;
    let ball = scene.add_shape(Shape::Sphere { radius: 0.13 })?;
    scene.insert(
        scene.root(),
        Node::camera(Camera::perspective(0.6)).translated([0.0, 0.25, 4.0]),
    )?;
    let body = scene.insert(scene.root(), Node::group().colored(Color::hex(0xe8603c)))?;
    scene.insert(body, Node::mesh(bone).scaled([2.0, 1.3, 2.8]).translated([0.0, 0.28, 0.0]))?;
    scene.insert(body, Node::mesh(ball).translated([0.0, 0.75, 0.0]))?;

    // A limb is two bones on hinges. Knees bend back and elbows forwards.
    let mut limb = |mut at: [f64; 3], bend: f64| {
        let (mut parent, mut joints) = (body, Vec::new());
        for axis in [[0.0, 0.0, 1.0], [0.0, 0.0, bend]] {
            let joint = Node::group().translated(at).jointed(Joint::hinge(axis));
            parent = scene.insert(parent, joint)?;
            scene.insert(parent, Node::mesh(bone).translated([0.0, -0.2, 0.0]))?;
            joints.push(parent);
            at = [0.0, -0.4, 0.0];
        }
        Ok::<_, hither::Error>(joints)
    };
    let legs = [limb([0.0, 0.0, -0.1], -1.0)?, limb([0.0, 0.0, 0.1], -1.0)?];
    let arms = [limb([0.0, 0.5, 0.22], 1.0)?, limb([0.0, 0.5, -0.22], 1.0)?];

    // A swing there and back takes a second, and starts at `phase`.
    let swing = |joint, from: f64, to: f64, phase| {
        let keys = Keyframes::eased([(0.0, from), (0.5, to)])?;
        let clock = Clock::from(Repeat::PingPong).with_phase(phase);
        Ok::<_, hither::Error>(Track::new(joint, Channel::Joint(keys)).timed(clock))
    };
    let [mut walk, mut run, mut wave] = ["walk", "run", "wave"].map(Animation::new);
    for (gait, reach) in [(&mut walk, 0.4), (&mut run, 0.8)] {
        for (limb, phase) in legs.iter().chain(&arms).zip([0.0, 0.5, 0.0, 0.5]) {
            gait.tracks.push(swing(limb[0], -reach, reach, phase)?);
            gait.tracks.push(swing(limb[1], 0.1, 2.0 * reach, phase + 0.3)?);
        }
    }
    wave.tracks = vec![swing(arms[0][0], 2.2, 2.6, 0.0)?, swing(arms[0][1], 0.1, 0.9, 0.0)?];
    let [walk, run, wave] = [walk, run, wave].map(|animation| scene.add_animation(animation));

    let (mut player, waving) = (Player::new(), arms[0][0]);
    player.play(Clip::new(wave?).within(waving));
    let walking = player.play(Clip::new(walk?).except(waving));
    player.cross_fade(walking, Clip::new(run?).except(waving), 1.0);
    for frame in 0..8 {
        scene.blend(player.clips())?;
        hither::render(&scene, &RenderOptions::new(320, 320))?
            .save(format!("walker-{frame}.png"))?;
        player.advance(0.15);
    }
    Ok(())
}
