//! Very deep graphs, very many occurrences, and many readers.

use std::sync::Barrier;
use std::thread;

use glam::DVec3;
use hither_geom::{Bounds, Transform};
use hither_scene::{Limit, Node, Scene, SceneError};

use crate::fixtures::{add, cube, named};

const DEPTH: u32 = 100_000;

fn on_a_small_stack(test: fn()) {
    thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_long_chain_is_updated_walked_copied_and_dropped_on_a_small_stack() {
    on_a_small_stack(|| {
        let mut scene = Scene::new();
        let top = add(&mut scene, named("top"));
        let link = named("a").translated(DVec3::X);
        let last = (0..DEPTH).fold(top, |above, _| scene.insert(above, link.clone()).unwrap());
        let tip = Node::mesh(cube(&mut scene));
        scene.insert(last, tip).unwrap();
        assert_eq!(scene.bounds(top).unwrap().center(), DVec3::X * f64::from(DEPTH));
        assert_eq!(scene.find(&scene.path(last).unwrap()), Ok(last.into()));

        scene.copy(top, last).unwrap();
        scene.set_transform(top, Transform::translation(DVec3::Y)).unwrap();
        let far_corner = DVec3::new(f64::from(2 * DEPTH + 1), 2.0, 1.0);
        assert_eq!(scene.clone().measure().unwrap().bounds.max, far_corner);
        scene.remove(top).unwrap();
        assert_eq!((scene.node_count(), scene.bounds(scene.root())), (0, Ok(Bounds::EMPTY)));
    });
}

#[test]
fn deeply_nested_definitions_need_no_stack_either() {
    on_a_small_stack(|| {
        let mut scene = Scene::new();
        let core = Node::mesh(cube(&mut scene));
        let outermost = (0..DEPTH).fold(core, |inner, level| {
            Node::instance(scene.define(level.to_string(), inner.translated(DVec3::X)).unwrap())
        });
        add(&mut scene, outermost.clone());
        assert_eq!(scene.measure().unwrap().bounds.center(), DVec3::X * f64::from(DEPTH));

        let closing = scene.insert(scene.find_definition("0").unwrap().root(), outermost);
        let Err(SceneError::Cycle(names)) = closing else { panic!("found {closing:?}") };
        assert_eq!(names.len(), DEPTH as usize + 1);
    });
}

#[test]
fn seventy_doublings_are_refused_without_being_walked() {
    let mut scene = Scene::new();
    let core = Node::mesh(cube(&mut scene));
    let doubled = (0..70).fold(core, |inner, level| {
        let pair = scene.define(level.to_string(), inner.clone()).unwrap();
        scene.insert(pair.root(), inner).unwrap();
        Node::instance(pair)
    });
    add(&mut scene, named("bystander"));
    let bomb = add(&mut scene, doubled);
    assert_eq!(scene.census(scene.root()).unwrap().occurrences, u64::MAX);
    let Err(SceneError::Limit(exceeded)) = scene.measure() else { panic!("it was measured") };
    assert_eq!((exceeded.limit, exceeded.allowed), (Limit::Occurrences, 50_000_000));
    assert_eq!(scene.find("anything"), Err(exceeded.into()));

    scene.remove(bomb).unwrap();
    assert_eq!(scene.census(scene.root()).unwrap().occurrences, 2);
}

#[test]
fn threads_that_race_to_read_after_an_edit_all_see_it() {
    let mut scene = Scene::new();
    let (group, mesh) = (add(&mut scene, Node::group()), cube(&mut scene));
    let leaf = (0..2000).map(|_| scene.insert(group, Node::mesh(mesh)).unwrap()).max().unwrap();
    for step in 1..20 {
        let shift = DVec3::X * f64::from(step);
        scene.set_transform(group, Transform::translation(shift)).unwrap();
        let start = Barrier::new(3);
        let readers: [fn(&Scene, _) -> DVec3; 3] = [
            |scene, leaf| scene.world_transform(leaf).unwrap().translation,
            |scene, leaf| scene.bounds(leaf).unwrap().center(),
            |scene, leaf| scene.clone().bounds(leaf).unwrap().center(),
        ];
        thread::scope(|threads| {
            for read in readers {
                let (scene, start) = (&scene, &start);
                threads.spawn(move || {
                    start.wait();
                    assert_eq!(read(scene, leaf), shift);
                });
            }
        });
    }
    assert_eq!(thread::spawn(move || scene.node_count()).join().unwrap(), 2001);
}
