//! Moving many nodes at once, against moving them one by one.

use fastrand::Rng;
use glam::{DAffine3, DQuat, DVec3};
use hither_geom::{Transform, Trs};
use hither_scene::*;

use crate::fixtures::{add, cube};

/// Enough for a batch that is shared among threads to be under a 32nd of them.
const NODES: usize = 20_000;

fn somewhere(random: &mut Rng) -> Transform {
    let mut point = || DVec3::new(random.f64(), random.f64(), random.f64());
    let (translation, rotation) = (point(), DQuat::from_scaled_axis(point()));
    let scales = [DVec3::ONE, point() * 0.1 + 0.95];
    let trs = Transform::from(Trs { translation, rotation, scale: scales[random.usize(..2)] });
    if random.u8(..8) == 0 { trs.matrix().into() } else { trs }
}

/// Which earlier node each is put under.
#[derive(Clone, Copy)]
enum Growth {
    ByLevel,
    ByBranch,
    Anywhere,
}

/// A scene with joints, constraints, instances and an animation, and its nodes as they were added.
fn grow(growth: Growth, random: &mut Rng) -> (Scene, Vec<NodeId>) {
    let mut scene = Scene::new();
    let block = Node::mesh(cube(&mut scene));
    let part = scene.define("part", block.clone()).unwrap();
    let hinge = Node::group().jointed(Joint::hinge(DVec3::Z).at(0.5));
    let leader = add(&mut scene, hinge.clone());
    let mut ids = vec![scene.root(), part.root(), leader];
    let (mut open, mut animation) = (vec![scene.root()], Animation::default());
    while ids.len() < NODES {
        let parent = match growth {
            Growth::ByLevel => ids[ids.len() / 7],
            Growth::Anywhere => ids[random.usize(..ids.len())],
            Growth::ByBranch => {
                while open.len() > 6 || open.len() > 1 && random.u8(..6) == 0 {
                    open.pop();
                }
                open[open.len() - 1]
            }
        };
        let node = match random.u16(..1000) {
            0 => block.clone().aimed_at(leader),
            1 => hinge.clone().reaching(Ik::to(leader).up_to(parent)),
            2 => Node::group().jointed(Joint::hinge(DVec3::X).following(leader, 2.0)),
            3..20 => Node::instance(part),
            20..100 => hinge.clone(),
            _ => block.clone(),
        };
        // An instance is refused within its own definition.
        let Ok(id) = scene.insert(parent, node.transformed(somewhere(random))) else { continue };
        if random.u8(..50) == 0 {
            let drift = Keyframes::linear([(0.0, DVec3::ZERO), (9.0, DVec3::ONE)]).unwrap();
            animation = animation.with_track(id, Channel::Translation(drift));
        }
        ids.push(id);
        open.push(id);
    }
    scene.add_animation(animation).unwrap();
    (scene, ids)
}

/// Edits that no read follows, and that leave nodes stored before their parents.
fn disturb(scene: &mut Scene, ids: &mut Vec<NodeId>, mut random: Rng) {
    scene.pose(0, random.f64() * 9.0).unwrap();
    for _ in 0..8 {
        let [id, other] = [(); 2].map(|()| ids[random.usize(NODES / 4..ids.len())]);
        _ = match random.u8(..4) {
            0 => scene.remove(id),
            1 => scene.reparent(id, other, KeepTransform::Local),
            2 => scene.insert(id, Node::group()).map(|new| ids.push(new)),
            _ => scene.set_transform(id, somewhere(&mut random)),
        };
    }
    ids.retain(|&id| scene.contains(id));
}

fn assert_same(found: &Scene, expected: &Scene, ids: &[NodeId]) {
    for &id in ids {
        let read = |scene: &Scene| (scene.node(id).unwrap().transform(), scene.bounds(id));
        assert_eq!(read(found), read(expected));
        let world = found.world_transform(id).unwrap();
        assert_eq!(Ok(world), expected.world_transform(id));
        let local = found.local_transform(id).unwrap().matrix();
        let above = found.parent(id).unwrap().map(|it| found.world_transform(it).unwrap());
        assert_eq!(world, above.map_or(local, |above| above * local));
    }
}

fn batches_match_single_edits(growth: Growth, threads: usize) {
    let random = &mut Rng::with_seed(threads as u64);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let (mut together, mut ids) = grow(growth, random);
    let mut singly = together.clone();
    let mut watchers = [together.watch(), singly.watch()];
    for (round, count) in [NODES, 550, 3000, 550, 20, NODES].into_iter().enumerate() {
        if round >= 2 {
            disturb(&mut singly, &mut ids.clone(), random.clone());
            disturb(&mut together, &mut ids, random.clone());
        }
        let is_leaf = |&id: &NodeId| together.children(id).unwrap().next().is_none();
        let leaves: Vec<_> = ids.iter().copied().filter(is_leaf).collect();
        let among = if round % 2 == 1 && count < NODES { &leaves } else { &ids };
        let moved: Vec<_> = match round {
            0 => ids.clone(),
            4 => ids[..count].to_vec(),
            _ => (0..count).map(|_| among[random.usize(..among.len())]).collect(),
        };
        let mut places: Vec<_> = moved.iter().map(|_| somewhere(random)).collect();
        let spoilt = [0, count / 2];
        spoilt.iter().for_each(|&index| places[index] = DAffine3::NAN.into());

        let result = pool.install(|| together.set_transforms(&moved, |index| places[index]));
        let Err(SceneError::PartlyRefused(refusals)) = result else { panic!("found {result:?}") };
        assert!(refusals.iter().map(|refusal| refusal.index).eq(spoilt));
        if round == 0 {
            let stored = moved.iter().map(|&id| together.node(id).unwrap().transform());
            assert_eq!(
                stored.zip(&places).filter(|&(it, &place)| it != place).count(),
                spoilt.len()
            );
        }
        moved.iter().zip(places).for_each(|(&id, place)| _ = singly.set_transform(id, place));
        assert_same(&together, &singly, &ids);
        assert_eq!(watchers[0].changes(&together), watchers[1].changes(&singly));
    }
}

#[test]
fn a_batch_matches_single_edits_in_a_graph_built_level_by_level() {
    batches_match_single_edits(Growth::ByLevel, 3);
}

#[test]
fn a_batch_matches_single_edits_in_a_graph_built_branch_by_branch() {
    batches_match_single_edits(Growth::ByBranch, 2);
}

#[test]
fn a_batch_matches_single_edits_in_a_graph_built_in_no_order() {
    batches_match_single_edits(Growth::Anywhere, 1);
}

#[test]
fn a_stale_handle_refuses_the_whole_batch_and_a_bad_transform_only_itself() {
    for count in [3, 2000] {
        let mut scene = Scene::new();
        let mut ids: Vec<_> = (0..count).map(|_| add(&mut scene, Node::group())).collect();
        scene.remove(ids[count - 1]).unwrap();
        let (mut watcher, place) = (scene.watch(), Transform::translation(DVec3::X));
        assert_eq!(scene.set_transforms(&ids, |_| place), Err(SceneError::StaleNode));
        assert!(watcher.changes(&scene).unwrap().is_empty());
        assert_eq!(scene.world_transform(ids[0]), Ok(DAffine3::IDENTITY));

        ids.pop();
        let places = |index| if index == 1 { DAffine3::NAN.into() } else { place };
        assert_eq!(
            scene.set_transforms(&ids, places).unwrap_err().to_string(),
            "not every transform was set: 1 refused, the first at index 1, \
             where `transform` must be finite"
        );
        let found = [0, 1].map(|index| scene.world_transform(ids[index]).unwrap());
        assert_eq!(found, [place.matrix(), DAffine3::IDENTITY]);
    }
}
