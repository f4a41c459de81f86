//! Once a scene has been through a motion, going through it again allocates nothing.

use glam::DVec3;
use hither_geom::Transform;
use hither_scene::{Animation, Channel, Ik, Joint, Keyframes, Node, Scene};

use crate::fixtures::{Cart, add, chain, cube};

#[test]
fn moving_posing_and_constraints_allocate_nothing() {
    let Cart { mut scene, hub, .. } = Cart::new();
    let block = Node::mesh(cube(&mut scene));
    let blocks: Vec<_> = (0..200).map(|_| add(&mut scene, block.clone())).collect();
    let link = block.clone().translated(DVec3::X).jointed(Joint::hinge(DVec3::Z));
    let tip = block.clone().translated(DVec3::X).reaching(Ik::to(blocks[0]));
    let [shoulder, _, _] = chain(&mut scene, [link.clone(), link, tip]);
    add(&mut scene, block.clone().aimed_at(blocks[1]));
    add(&mut scene, block.jointed(Joint::hinge(DVec3::Y).following(shoulder, 2.0)));
    let drift = Keyframes::linear([(0.0, DVec3::ZERO), (9.0, DVec3::ONE)]).unwrap();
    scene.add_animation(Animation::default().with_track(hub, Channel::Translation(drift))).unwrap();

    let play = |scene: &mut Scene| {
        for (frame, moved) in [1, 200, 3, 40].into_iter().enumerate() {
            scene.pose(0, frame as f64).unwrap();
            for (&id, place) in blocks[..moved].iter().zip(1..) {
                let offset = DVec3::new(place.into(), 0.3 * frame as f64, 0.0);
                scene.set_transform(id, Transform::translation(offset)).unwrap();
            }
            assert!(!scene.bounds(scene.root()).unwrap().is_empty());
        }
    };
    (0..2).for_each(|_| play(&mut scene));
    assert_eq!(allocation_counter::measure(|| play(&mut scene)).count_total, 0);
}
