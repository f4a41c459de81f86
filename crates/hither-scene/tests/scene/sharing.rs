//! Definitions, instances and copies.

use glam::DVec3;
use hither_geom::Transform;
use hither_scene::{Animation, Channel, Keyframes, Limit, Node, Occurrence, Scene, SceneError};

use crate::fixtures::{BLUE, Cart, RED, add, assert_names, drawn_colors, paths, position};

#[test]
fn an_edit_to_a_definition_shows_in_instances_and_not_in_copies() {
    let Cart { mut scene, wheel, hub, .. } = Cart::new();
    scene.copy(wheel.root(), scene.root()).unwrap();
    scene.edit(hub, |node| node.attributes.color = Some(RED)).unwrap();
    assert_eq!(drawn_colors(&scene), [RED, RED, BLUE].map(Some));
    assert_eq!(scene.stored_primitives(), 12);
}

#[test]
fn an_unshared_occurrence_keeps_its_path_and_is_edited_alone() {
    let Cart { mut scene, .. } = Cart::new();
    let before = paths(&scene);
    let own = scene.unshare(scene.find("cart/rear/hub").unwrap()).unwrap();
    scene.edit(own, |node| node.attributes.color = Some(RED)).unwrap();
    assert_eq!(paths(&scene), before);
    assert_eq!(drawn_colors(&scene), [BLUE, RED].map(Some));
}

#[test]
fn many_occurrences_within_one_instance_are_unshared_together() {
    let Cart { mut scene, wheel, .. } = Cart::new();
    let axle = scene.define("axle", Node::group()).unwrap();
    for name in ["left", "right"] {
        scene.insert(axle.root(), Node::instance(wheel).named(name)).unwrap();
    }
    add(&mut scene, Node::instance(axle).named("spare"));
    let wanted = ["spare/left/hub", "spare/right", "spare/right/hub", "spare/left/hub", "cart"];
    let own = scene.unshare_all(&wanted.map(|path| scene.find(path).unwrap())).unwrap();
    let own: Vec<_> = own.into_iter().map(Occurrence::from).collect();
    assert_eq!(own, wanted.map(|path| scene.find(path).unwrap()));
}

#[test]
fn an_unshared_occurrence_keeps_its_pose_and_its_animation() {
    let Cart { mut scene, hub, .. } = Cart::new();
    let rise = Keyframes::linear([(0.0, DVec3::ZERO), (4.0, DVec3::Y * 4.0)]).unwrap();
    scene
        .add_animation(Animation::new("rise").with_track(hub, Channel::Translation(rise)))
        .unwrap();
    scene.pose(0, 1.0).unwrap();
    scene.unshare(scene.find("cart/front/hub").unwrap()).unwrap();

    let heights = |scene: &Scene| ["cart/front/hub", "cart/rear/hub"].map(|p| position(scene, p).y);
    assert_eq!(heights(&scene), [1.0; 2]);
    scene.rest();
    assert_eq!(heights(&scene), [0.0; 2]);
    scene.pose(0, 3.0).unwrap();
    assert_eq!(heights(&scene), [3.0; 2]);
}

#[test]
fn an_occurrence_that_no_longer_exists_is_not_unshared() {
    let Cart { mut scene, hub, front, .. } = Cart::new();
    let [outdated, removed] = ["cart/front/hub", "cart/rear/hub"].map(|p| scene.find(p).unwrap());
    scene.expand(front).unwrap();
    assert_eq!(scene.unshare(outdated), Err(SceneError::StaleNode));

    scene.remove(hub).unwrap();
    let stored = scene.node_count();
    assert_eq!(scene.unshare(removed), Err(SceneError::StaleNode));
    assert_eq!(scene.node_count(), stored);
}

#[test]
fn copies_that_would_pass_the_limit_are_refused_whole() {
    let Cart { mut scene, wheel, .. } = Cart::new();
    let both = ["cart/front/hub", "cart/rear/hub"].map(|path| scene.find(path).unwrap());
    let stored = scene.node_count();
    scene.settings.limits.occurrences = stored as u64 + 3;
    assert!(matches!(scene.unshare_all(&both), Err(SceneError::Limit(_))));
    assert!(matches!(scene.copy(scene.root(), scene.root()), Err(SceneError::Limit(_))));
    assert_eq!(scene.node_count(), stored);
    assert_eq!(scene.remove_definition(wheel), Err(SceneError::InUse(2)));

    scene.settings.limits.occurrences += 1;
    scene.unshare_all(&both).unwrap();
    assert_eq!(scene.node_count(), stored + 4);
}

#[test]
fn the_tracks_that_a_copy_would_get_count_against_the_limit() {
    let mut scene = Scene::new();
    let node = scene.insert(scene.root(), Node::group()).unwrap();
    let fade = Channel::Opacity(Keyframes::linear([(0.0, 1.0)]).unwrap());
    let many = (0..10).fold(Animation::new("many"), |it, _| it.with_track(node, fade.clone()));
    scene.add_animation(many).unwrap();
    scene.settings.limits.copies = 29;
    scene.copy(node, scene.root()).unwrap();
    let Err(SceneError::Limit(exceeded)) = scene.copy(node, scene.root()) else { panic!() };
    assert_eq!((exceeded.limit, exceeded.needed), (Limit::Copies, 30));
}

#[test]
fn a_cycle_of_definitions_is_named_from_the_outside_in() {
    let mut scene = Scene::new();
    let [a, b, c] = ["a", "b", "c"].map(|name| scene.define(name, Node::group()).unwrap());
    scene.insert(a.root(), Node::instance(b)).unwrap();
    scene.insert(b.root(), Node::instance(c)).unwrap();
    for (outer, inner, cycle) in
        [(c, a, "a -> b -> c -> a"), (c, b, "b -> c -> b"), (c, c, "c -> c")]
    {
        let message = scene.insert(outer.root(), Node::instance(inner)).unwrap_err().to_string();
        assert_eq!(message, format!("a definition cannot contain itself: {cycle}"));
    }
}

#[test]
fn the_name_of_a_definition_is_taken_only_while_it_exists() {
    let mut scene = Scene::new();
    let spoilt = Node::group().transformed(Transform::scaling(DVec3::NAN));
    assert_names("scale", scene.define("wheel", spoilt));
    let wheel = scene.define("wheel", Node::group()).unwrap();
    let again = scene.define("wheel", Node::group());
    assert_eq!(again, Err(SceneError::DuplicateDefinition("wheel".into())));
    assert!(
        scene.find_definition("weel").unwrap_err().to_string().ends_with("did you mean `wheel`?")
    );
    scene.remove_definition(wheel).unwrap();
    assert_ne!(scene.define("wheel", Node::group()).unwrap(), wheel);
}
