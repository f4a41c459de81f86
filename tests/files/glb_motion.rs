//! A scene that is written as GLB plays as it did.

use std::f64::consts::TAU;

use hither::glam::{DAffine3, DQuat, DVec3};
use hither::{
    Animation, Bone, Camera, Channel, Clock, Color, Deformation, Geometry, Ik, Influences,
    Interpolation, Joint, Keyframes, Mesh, MeshBuilder, MeshPart, MorphTarget, Node, NodeId,
    Repeat, Scene, Shape, Track,
};

use crate::fixtures::{assert_alike, assert_mentions, export, pieces, reload};
use crate::random::{Dice, SEEDS};

const BONES: usize = 4;

/// A tetrahedron with up to two morph targets, and up to two sets of bones.
fn mesh(dice: &mut Dice) -> Mesh {
    let offsets = |dice: &mut Dice| {
        let scales = dice.pick(&[[1.0; 4], [0.0, 0.0, 1.0, 0.0]]);
        scales.map(|scale| dice.vector().as_vec3() * scale).to_vec()
    };
    let mut builder = MeshBuilder::new((0..4).map(|_| dice.vector().as_vec3()).collect());
    builder.triangles(vec![[0, 1, 2], [0, 3, 1], [1, 3, 2], [2, 3, 0]]);
    if dice.below(2) == 0 {
        builder.normals((0..4).map(|_| dice.vector().as_vec3().normalize()).collect());
    }
    for _ in 0..dice.below(3) {
        builder.morph(MorphTarget::new(offsets(dice)).with_normals(offsets(dice)));
    }
    for _ in 0..dice.below(3) {
        let four = |_| Influences {
            bones: [(); 4].map(|()| dice.below(BONES) as u16),
            weights: [(); 4].map(|()| dice.pick(&[0.0, 0.0, 0.3, 7.0])),
        };
        builder.influences((0..4).map(four).collect());
    }
    builder.build().unwrap()
}

fn timed(dice: &mut Dice, mut track: Track) -> Track {
    for _ in 0..dice.pick(&[0, 0, 1, 2]) {
        let clock = Clock::from(dice.pick(&[Repeat::Once, Repeat::Loop, Repeat::PingPong]));
        track = track.timed(clock.with_phase(dice.number()).with_speed(dice.number()));
    }
    track
}

fn limb(dice: &mut Dice, others: &[NodeId], goal: NodeId) -> Node {
    let mut node = Node::group().translated(dice.vector()).rotated(dice.rotation());
    if dice.below(4) == 0 {
        node.transform = node.transform.matrix().into();
    }
    let axis = dice.vector();
    match dice.below(6) {
        0 => node.jointed(Joint::hinge(axis).limited(-1.0, 0.7)),
        1 => node.jointed(Joint::slide(axis).limited(0.5, 1.5)),
        2 => node.jointed(Joint::ball(axis).within_cone(2.5)),
        3 => node.jointed(Joint::hinge(axis).following(dice.pick(others), dice.number())),
        4 => node.aimed_at(goal),
        _ => node,
    }
}

/// A figure in a definition, placed twice, with every way of moving that there is.
pub(crate) fn rigged(seed: u8) -> Scene {
    let (mut dice, mut scene) = (Dice::new(seed), Scene::new());
    let figure = scene.define("figure", Node::group()).unwrap();
    let top = if seed.is_multiple_of(2) { figure.root() } else { scene.root() };
    for _ in 0..2 {
        scene.insert(scene.root(), Node::instance(figure).translated(dice.vector())).unwrap();
    }
    let goal = scene.insert(top, Node::group().translated([9.0, 0.0, 0.0])).unwrap();
    let path = Keyframes::eased([(0.0, DVec3::X * 9.0), (2.0, DVec3::new(9.0, 4.0, 3.0))]).unwrap();
    let mut animation = Animation::new("a").with_track(goal, Channel::Translation(path));
    let mut limbs = vec![top, goal];
    for _ in 0..5 {
        let (node, parent) = (limb(&mut dice, &limbs, goal), dice.pick(&limbs));
        let channel = dice.channel(&node);
        limbs.push(scene.insert(parent, node).unwrap());
        animation.tracks.push(timed(&mut dice, Track::new(limbs[limbs.len() - 1], channel)));
    }
    let meshes = [(); 3].map(|()| scene.add_mesh(mesh(&mut dice)).unwrap());
    for _ in 0..3 {
        let mut node = Node::group().translated(dice.vector());
        let part = |_| MeshPart::new(dice.pick(&meshes), Default::default());
        node.geometry = Some(Geometry::Parts((0..2).map(part).collect()));
        let mut deformation = Deformation::default();
        deformation.weights = vec![dice.number()];
        for _ in 0..dice.pick(&[0, BONES, BONES]) {
            let bone_from_mesh =
                DAffine3::from_rotation_translation(dice.rotation(), dice.vector());
            deformation.skin.push(Bone::new(dice.pick(&limbs), bone_from_mesh));
        }
        node.deformation = Some(deformation);
        let id = scene.insert(dice.pick(&limbs), node).unwrap();
        for target in dice.below(2)..scene.morph_weights(id).unwrap().count() {
            let channel = Channel::Weight { target, weights: dice.keys(Dice::number) };
            animation.tracks.push(timed(&mut dice, Track::new(id, channel)));
        }
    }
    scene.add_animation(animation).unwrap();
    scene
}

/// Whether every animation gives the same measures after a trip through GLB.
#[track_caller]
pub(crate) fn assert_plays_alike(scene: &mut Scene, tolerance: f64) {
    let mut back = reload(&export(scene, "a.glb"));
    scene.rest();
    assert_alike(&back.measure().unwrap(), &scene.measure().unwrap(), 2e-5);
    assert_eq!(back.animations().len(), scene.animations().len());
    for index in 0..scene.animations().len() {
        let duration = scene.animations()[index].duration();
        assert!((back.animations()[index].duration() - duration).abs() <= duration * 1e-6);
        for time in [0.013, 0.171, 0.337, 0.519, 0.743, 0.991].map(|share| share * duration) {
            println!("    animation {index} at {time}");
            scene.pose(index, time).and(back.pose(index, time)).unwrap();
            assert_alike(&back.measure().unwrap(), &scene.measure().unwrap(), tolerance);
        }
    }
}

#[test]
fn rigs_clocks_and_constraints_survive() {
    for seed in SEEDS.take(24) {
        println!("seed {seed}");
        let mut scene = rigged(seed);
        scene.pose(0, 0.6).unwrap();
        assert_plays_alike(&mut scene, 3e-3);
    }
}

fn cube(scene: &mut Scene) -> Node {
    Node::mesh(scene.add_shape(Shape::Box { size: DVec3::ONE }).unwrap())
}

#[test]
fn inverse_kinematics_and_aimed_cameras_are_baked() {
    let elbow = Joint::hinge(DVec3::Z).limited(0.1, 3.0).at(1.0);
    for joints in [[Some(Joint::ball(DVec3::X)), Some(elbow)], [None, None]] {
        let mut scene = Scene::new();
        let (root, cube) = (scene.root(), cube(&mut scene));
        let goal = scene.insert(root, Node::group().translated([3.0, 1.0, 0.0])).unwrap();
        let mut chain = vec![root];
        for joint in joints {
            let mut node = cube.clone().translated([2.0, 0.0, 0.0]);
            node.joint = joint;
            chain.push(scene.insert(chain[chain.len() - 1], node).unwrap());
        }
        let mut tip = cube.translated([2.0, 0.0, 0.0]).named("tip");
        tip.ik = Some(Ik::to(goal).up_to(chain[1]));
        scene.insert(chain[2], tip).unwrap();
        let camera = Node::camera(Camera::perspective(1.0)).translated([0.0, 5.0, 5.0]);
        scene.insert(root, camera.rotated(DQuat::from_rotation_z(1.0)).aimed_at(goal)).unwrap();
        let (from, to) = (DVec3::new(3.0, 1.0, 0.0), DVec3::new(4.0, 2.0, 2.0));
        let path = Channel::Translation(Keyframes::linear([(0.0, from), (1.0, to)]).unwrap());
        scene.add_animation(Animation::new("reach").with_track(goal, path)).unwrap();

        let mut back = reload(&export(&scene, "a.glb"));
        scene.pose(0, 0.4).and(back.pose(0, 0.4)).unwrap();
        let tip = back.world_transform(back.find("tip").unwrap()).unwrap().translation;
        assert!(tip.abs_diff_eq(from.lerp(to, 0.4), 2e-3), "{tip}");
        let eye = |scene: &Scene| scene.placement(scene.first_camera().unwrap().unwrap()).unwrap();
        assert!(eye(&back).abs_diff_eq(eye(&scene), 1e-3));
    }
}

fn playing(channels: impl IntoIterator<Item = Channel>, clock: Clock) -> Scene {
    let mut scene = Scene::new();
    let node = cube(&mut scene).translated([1.0, 0.0, 0.0]).scaled([1.0, 2.0, 3.0]);
    let id = scene.insert(scene.root(), node).unwrap();
    let mut animation = Animation::new("a");
    animation.tracks.extend(channels.into_iter().map(|it| Track::new(id, it)));
    if clock != Clock::default() {
        animation.tracks[0].clocks.push(clock);
    }
    scene.add_animation(animation).unwrap();
    scene
}

fn fade() -> Channel {
    Channel::Color(Keyframes::linear([(0.0, Color::BLACK), (9.0, Color::WHITE)]).unwrap())
}

#[test]
fn whole_turns_are_kept_and_so_is_the_length_of_a_lost_track() {
    let angles = Keyframes::linear([(0.0, 0.0), (4.0, 64.0 * TAU)]).unwrap();
    let mut scene = playing([Channel::Spin { axis: DVec3::Y, angles }, fade()], Clock::default());
    assert_mentions(export(&scene, "a.glb").warnings[0].message(), &["tracks of colour"]);
    assert_plays_alike(&mut scene, 1e-3);
}

#[test]
fn a_frame_at_the_time_of_a_step_shows_what_follows() {
    let keys = Keyframes::new([(0.0, DVec3::ZERO), (0.3, DVec3::X)], Interpolation::Step).unwrap();
    for clock in [Clock::default(), Clock::default().with_phase(0.2)] {
        let scene = playing([Channel::Translation(keys.clone()), fade()], clock);
        let mut back = reload(&export(&scene, "a.glb"));
        for (time, x) in [(0.2999, 0.5), (0.3, 1.5)] {
            back.pose(0, time - clock.phase).unwrap();
            assert_eq!(back.measure().unwrap().bounds.max.x, x);
        }
    }
}

#[test]
fn endless_detail_is_a_named_loss() {
    let keys = Keyframes::linear([(0.0, DVec3::ZERO), (1.0, DVec3::X)]).unwrap();
    let frantic = Clock::from(Repeat::Loop).with_speed(1e12);
    let export = export(&playing([Channel::Translation(keys), fade()], frantic), "a.glb");
    assert!(export.warnings.iter().any(|warning| warning.message().contains("too many keys")));
    assert!(export.files[0].bytes.len() < 4 << 20);
}

#[test]
fn a_bone_that_is_gone_leaves_its_vertices_and_normals_in_place() {
    let mut scene = rigged(1);
    let skin = |id| scene.node(id).unwrap().deformation()?.skin.first().map(|_| id);
    let skinned: Vec<_> = scene.subtree(scene.root()).unwrap().filter_map(skin).collect();
    let gone = scene.insert(scene.root(), Node::group()).unwrap();
    assert!(!skinned.is_empty());
    for id in skinned {
        scene.edit(id, |node| node.deformation.as_mut().unwrap().skin[0].node = gone).unwrap();
    }
    scene.remove(gone).unwrap();
    let normals = |scene: &Scene| -> Vec<_> {
        pieces(scene).iter().flat_map(|it| it.mesh.normals()).flatten().copied().collect()
    };
    let (found, expected) = (normals(&reload(&export(&scene, "a.glb"))), normals(&scene));
    assert!(found.len() == expected.len() && !found.is_empty());
    assert!(found.iter().zip(expected).all(|(a, b)| a.abs_diff_eq(b, 1e-4)));
    assert_plays_alike(&mut scene, 3e-3);
}
