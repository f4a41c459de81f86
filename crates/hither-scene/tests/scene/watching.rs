//! Learning what has changed, and keeping data with nodes.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use glam::DVec3;
use hither_geom::{Size, Transform};
use hither_scene::*;

use crate::fixtures::{BLUE, Cart, RED, add, chain, cube, named};

/// What can be seen of each node from outside.
struct Snapshot(BTreeMap<NodeId, Seen>);

struct Seen {
    place: (Option<NodeId>, Transform),
    color: Option<Color>,
    name: Option<String>,
}

impl Snapshot {
    fn of(scene: &Scene) -> Self {
        let seen = |id| {
            let node = scene.node(id).unwrap();
            let style = node.attributes().style.and_then(|it| scene.style(it).unwrap().color);
            let place = (scene.parent(id).unwrap(), scene.local_transform(id).unwrap());
            (
                id,
                Seen {
                    place,
                    color: node.attributes().color.or(style),
                    name: node.name().map(str::to_owned),
                },
            )
        };
        Self(scene.subtree(scene.root()).unwrap().map(seen).collect())
    }

    fn lacking_in(&self, other: &Self) -> BTreeSet<NodeId> {
        self.0.keys().copied().filter(|id| !other.0.contains_key(id)).collect()
    }

    fn differing(&self, other: &Self, differ: fn(&Seen, &Seen) -> bool) -> BTreeSet<NodeId> {
        let differs = |id: &NodeId| other.0.get(id).is_some_and(|it| differ(it, &self.0[id]));
        self.0.keys().copied().filter(differs).collect()
    }
}

#[test]
fn watchers_at_different_paces_each_learn_the_difference_between_two_snapshots() {
    let (mut scene, mut random) = (Scene::new(), fastrand::Rng::with_seed(8));
    let style = scene.add_style("style", Attributes::default()).unwrap();
    let mut readers = [1, 7, 50].map(|pace| (pace, scene.watch(), Snapshot::of(&scene)));
    for step in 1..1500_u32 {
        let nodes: Vec<_> = scene.subtree(scene.root()).unwrap().collect();
        let [id, other] = [(); 2].map(|()| nodes[random.usize(..nodes.len())]);
        // No value is set twice, so nothing changes back. Some edits are refused.
        let (shift, color) = (Transform::translation(DVec3::X * f64::from(step)), Color::hex(step));
        _ = match random.u8(..9) {
            0 | 1 => scene.insert(id, Node::group()).map(drop),
            2 => scene.insert(id, Node::group().in_style(style)).map(drop),
            3 => scene.remove(id),
            4 => scene.set_transform(id, shift),
            5 => scene
                .reparent(id, other, KeepTransform::Local)
                .and_then(|()| scene.set_transform(id, shift)),
            6 if scene.node(id).unwrap().attributes().style.is_none() => {
                scene.edit(id, |node| node.attributes.color = Some(color))
            }
            7 => scene.edit_style(style, |style| style.color = Some(color)),
            _ => scene.edit(id, |node| node.name = Some(step.to_string())),
        };
        for (_, watcher, old) in readers.iter_mut().filter(|(pace, ..)| step % pace == 0) {
            let (changes, new) = (watcher.changes(&scene).unwrap(), Snapshot::of(&scene));
            assert_eq!(changes.nodes.added, new.lacking_in(old));
            assert_eq!(changes.nodes.removed, old.lacking_in(&new));
            assert_eq!(changes.nodes.edited, new.differing(old, |a, b| a.name != b.name));
            assert_eq!(changes.moved, new.differing(old, |a, b| a.place != b.place));
            assert_eq!(changes.restyled, new.differing(old, |a, b| a.color != b.color));
            *old = new;
        }
    }
}

#[test]
fn poses_joints_and_constraints_are_changes_too() {
    let mut scene = Scene::new();
    let [goal, tint] =
        ["goal", "tint"].map(|name| add(&mut scene, named(name).translated(DVec3::X)));
    let eye = add(&mut scene, Node::group().aimed_at(goal));
    let hinge = add(&mut scene, Node::group().jointed(Joint::hinge(DVec3::Y)));
    let animation = Animation::new("a")
        .with_track(goal, Channel::Translation(Keyframes::linear([(0.0, DVec3::Z)]).unwrap()))
        .with_track(tint, Channel::Color(Keyframes::linear([(0.0, RED)]).unwrap()));
    scene.add_animation(animation).unwrap();
    let mut watcher = scene.watch();
    let steps: [fn(&mut Scene); 2] = [|scene| scene.pose(0, 0.0).unwrap(), Scene::rest];
    for step in steps {
        step(&mut scene);
        let changes = watcher.changes(&scene).unwrap();
        assert_eq!([changes.moved, changes.restyled], [[goal, eye].into(), [tint].into()]);
    }
    scene.clone().remove(goal).unwrap();
    assert!(watcher.changes(&scene).unwrap().is_empty());
    scene.set_joint(hinge, 1.0).unwrap();
    assert_eq!(watcher.changes(&scene).unwrap().moved, [hinge].into());
}

#[test]
fn meshes_and_textures_are_reported_and_an_edit_past_a_limit_is_not_made() {
    let mut scene = Scene::new();
    let blank = |side| Texture::new(Size::new(side, 1), vec![0; 4 * side as usize]).unwrap();
    let (mesh, texture) = (cube(&mut scene), scene.add_texture(blank(1)).unwrap());
    let (before, mut watcher) = (Arc::clone(scene.mesh(mesh).unwrap()), scene.watch());
    (scene.settings.limits.triangles, scene.settings.limits.picture_side) = (24, 2);

    let ball = hither_mesh::Shape::Sphere { radius: 1.0 }.tessellate(&Default::default()).unwrap();
    assert!(matches!(scene.edit_mesh(mesh, |it| *it = ball), Err(SceneError::Limit(_))));
    assert!(matches!(scene.edit_texture(texture, |it| *it = blank(3)), Err(SceneError::Limit(_))));
    assert!(scene.edit_mesh(mesh, |it| it.set_normals(Vec::new())).unwrap().is_err());
    let passing = cube(&mut scene);
    scene.remove_mesh(passing).unwrap();
    assert!(watcher.changes(&scene).unwrap().is_empty());
    assert!(*scene.mesh(mesh).unwrap() == before && scene.mesh_source(mesh).unwrap().is_some());

    scene.edit_mesh(mesh, |it| it.renew_normals(1.0)).unwrap();
    scene.edit_texture(texture, |it| *it = blank(2)).unwrap();
    let changes = watcher.changes(&scene).unwrap();
    assert_eq!((changes.meshes.edited, changes.textures.edited), ([mesh].into(), [texture].into()));
    assert_eq!(scene.add_texture(Arc::clone(scene.texture(texture).unwrap())), Ok(texture));
    scene.remove_texture(texture).unwrap();
    assert_eq!(watcher.changes(&scene).unwrap().textures.removed, [texture].into());
    assert_eq!(scene.edit_texture(texture, |_| ()), Err(SceneError::StaleTexture));
}

#[test]
fn data_goes_by_type_and_is_copied_with_its_node() {
    let Cart { mut scene, hub, front, .. } = Cart::new();
    assert_eq!(scene.set_data(hub, 1_u32), Ok(None));
    assert_eq!(scene.set_data(hub, 2_u32), Ok(Some(1)));
    scene.set_data(hub, BLUE).unwrap();
    let own = scene.unshare(Occurrence { via: vec![front], node: hub }).unwrap();
    let earlier = scene.clone();
    *scene.data_mut::<u32>(own).unwrap() += 5;
    assert_eq!(scene.all_data::<u32>().collect::<Vec<_>>(), [(hub, &2), (own, &7)]);
    assert_eq!(scene.take_data(own), Some(BLUE));
    assert_eq!((scene.data::<Color>(own), scene.data::<i32>(own)), (None, None));
    assert_eq!((earlier.data(own), earlier.data(own)), (Some(&2_u32), Some(&BLUE)));
}

#[test]
fn data_is_dropped_with_its_node() {
    let (mut scene, token) = (Scene::new(), Arc::new(()));
    let [top, below] = chain(&mut scene, [Node::group(), Node::group()]);
    let spare = scene.define("spare", Node::group()).unwrap();
    for id in [below, spare.root()] {
        scene.set_data(id, Arc::clone(&token)).unwrap();
    }
    scene.remove(top).unwrap();
    scene.remove_definition(spare).unwrap();
    assert_eq!(Arc::strong_count(&token), 1);
    assert_eq!(scene.set_data(below, token), Err(SceneError::StaleNode));
}
