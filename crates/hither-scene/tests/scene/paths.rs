//! How paths are spelt, and what is said when one leads nowhere.

use glam::DVec3;
use hither_geom::Camera;
use hither_scene::{Joint, Node, Scene};

use crate::fixtures::{Cart, add, chain, named, paths};

#[test]
fn a_path_enters_an_instance_without_a_step_for_the_root_of_its_definition() {
    let Cart { scene, hub, front, .. } = Cart::new();
    let found = scene.find("cart/front/hub").unwrap();
    assert_eq!((&found.via[..], found.node), (&[front][..], hub));
    assert_eq!(scene.path(found).unwrap(), "cart/front/hub");
    assert_eq!(scene.find(""), Ok(scene.root().into()));
}

#[test]
fn nodes_without_names_are_passed_through_and_repeats_are_numbered() {
    let mut scene = Scene::new();
    add(&mut scene, named("leg"));
    chain(&mut scene, [Node::group(), named(""), named("leg"), Node::group()]);
    assert_eq!(paths(&scene), ["", "leg", "#0", "#1", "leg#1", "leg#1/#0"]);
    assert_eq!(scene.find("leg#0"), scene.find("leg"));
}

#[test]
fn a_backslash_makes_any_character_part_of_a_name() {
    let mut scene = Scene::new();
    let [.., last] = chain(&mut scene, ["in/out", "#1", "c:\\"].map(named));
    let path = r"in\/out/\#1/c:\\";
    assert_eq!(scene.path(last).unwrap(), path);
    assert_eq!(scene.find(path), Ok(last.into()));
}

#[test]
fn a_body_has_the_path_of_its_parent_even_after_its_siblings() {
    let mut scene = Scene::new();
    let [_, unnamed, _] = chain(&mut scene, [named("top"), Node::group(), named("a")]);
    scene.insert_body(unnamed, Node::group()).unwrap();
    assert_eq!(paths(&scene), ["", "top", "top/#0", "top/a", "top/#0"]);
}

#[test]
fn a_wrong_step_is_named_with_what_exists_in_its_place() {
    let Cart { scene, .. } = Cart::new();
    for (path, ending) in [
        ("cart/frnot/hub", "`cart/frnot`; did you mean `cart/front`?"),
        ("cart/zzz", "`cart/zzz`; the choices are `cart/front`, `cart/rear`"),
        ("cart/rear/hub/bolt", "`cart/rear/hub/bolt`; there are none"),
        ("cart#1", "`cart#1`; did you mean `cart`?"),
    ] {
        let message = scene.find(path).unwrap_err().to_string();
        assert_eq!(message, format!("there is no node named {ending}"));
        assert_eq!(scene.find_all_under(scene.root(), [path]), Ok(vec![None]));
    }
}

#[test]
fn cameras_and_joints_are_found_by_path_or_else_by_name() {
    let Cart { mut scene, wheel, .. } = Cart::new();
    let eye = Node::camera(Camera::perspective(1.0)).jointed(Joint::hinge(DVec3::Y));
    scene.insert(wheel.root(), eye.named("eye")).unwrap();
    add(&mut scene, named("eye"));
    assert_eq!(scene.find_camera("cart/rear/eye"), scene.find("cart/rear/eye"));
    assert_eq!(scene.find_camera("rear/eye"), scene.find("cart/rear/eye"));
    assert_eq!(scene.find_joint("front/eye"), scene.find("cart/front/eye"));
    assert_eq!(
        scene.find_joint("eye").unwrap_err().to_string(),
        "more than one joint is named `eye`, so give more of its path; \
         the choices are `cart/front/eye`, `cart/rear/eye`"
    );
    let message = scene.find_joint("rear/eyes").unwrap_err().to_string();
    assert_eq!(message, "there is no joint named `rear/eyes`; did you mean `rear/eye`?");
    let message = scene.find_camera("eyes").unwrap_err().to_string();
    assert_eq!(message, "there is no camera named `eyes`; did you mean `eye`?");
}
