//! Editing switches, billboards and named styles.

use glam::DVec3;
use hither_geom::Transform;
use hither_scene::{Attributes, DetailLevels, Node, Scene, SceneError, Switch, Turning};

use crate::fixtures::{BLUE, GREEN, RED, add, assert_names, chain, cube, drawn_colors};

#[test]
fn a_switch_counts_its_children_but_not_a_definition_even_once_that_is_expanded() {
    let mut scene = Scene::new();
    let mesh = Node::mesh(cube(&mut scene));
    let base = scene.define("base", mesh.clone().colored(RED)).unwrap();
    let switch = add(&mut scene, Node::instance(base).choosing(Switch::Child(1)));
    let green = scene.insert(switch, mesh.clone().colored(GREEN)).unwrap();
    assert_eq!(drawn_colors(&scene), [Some(RED)]);
    scene.insert(switch, mesh.colored(BLUE)).unwrap();
    scene.expand(switch).unwrap();
    assert_eq!(drawn_colors(&scene), [RED, BLUE].map(Some));

    assert_names("switch", scene.set_switch(switch, Switch::Child(2)));
    assert_names("switch", scene.set_switch(green, Switch::Off));
    assert_names("lod", scene.insert(green, Node::group().choosing(DetailLevels::new([1.0, 2.0]))));
    scene.set_switch(switch, Switch::Child(0)).unwrap();
    assert_eq!(drawn_colors(&scene), [RED, GREEN].map(Some));
}

#[test]
fn the_box_of_a_billboard_follows_what_moves_within_it() {
    let mut scene = Scene::new();
    let mesh = Node::mesh(cube(&mut scene));
    let [sign, arm] = chain(&mut scene, [Node::group().turning(Turning::Eye), mesh]);
    for (shift, radius) in [(0.0, 3_f64.sqrt()), (0.5, 4.25_f64.sqrt()), (0.0, 3_f64.sqrt())] {
        scene.set_transform(arm, Transform::translation(DVec3::X * shift)).unwrap();
        assert_eq!(scene.bounds(scene.root()).unwrap().min, DVec3::splat(-radius));
    }
    scene.edit(sign, |node| node.billboard = None).unwrap();
    assert_eq!(scene.bounds(scene.root()).unwrap().min, DVec3::NEG_ONE);
}

#[test]
fn editing_a_style_restyles_its_heirs_and_the_copies_of_their_users() {
    let mut scene = Scene::new();
    let base = scene.add_style("base", Attributes::default().with_color(RED)).unwrap();
    let heir = scene.add_style("heir", Attributes::default().with_style(base)).unwrap();
    let mesh = Node::mesh(cube(&mut scene)).in_style(heir);
    let hidden = Node::group().with_attributes(Attributes::default().with_visible(false));
    let [above, user] = chain(&mut scene, [hidden, mesh]);
    scene.copy(user, scene.root()).unwrap();
    assert_eq!(drawn_colors(&scene), [Some(RED)]);

    scene.edit_style(base, |it| (it.color, it.visible) = (Some(GREEN), Some(true))).unwrap();
    assert_eq!(drawn_colors(&scene), [GREEN, GREEN].map(Some));
    scene.edit(user, |node| node.attributes.color = Some(BLUE)).unwrap();
    assert_eq!(drawn_colors(&scene), [BLUE, GREEN].map(Some));
    scene.remove(above).unwrap();
    scene.edit_style(heir, |it| it.style = None).unwrap();
    assert_eq!(drawn_colors(&scene), [None]);
}

#[test]
fn styles_refuse_cycles_stale_handles_and_removal_while_in_use() {
    let mut scene = Scene::new();
    let base = scene.add_style("base", Attributes::default()).unwrap();
    let heir = scene.add_style("heir", Attributes::default().with_style(base)).unwrap();
    let user = add(&mut scene, Node::group().in_style(heir));
    let cycle = scene.edit_style(base, |it| it.style = Some(heir)).unwrap_err();
    assert_eq!(cycle.to_string(), "a style cannot extend itself: base -> heir -> base");
    assert_names("opacity", scene.edit_style(base, |it| it.opacity = Some(2.0)));
    assert_eq!(scene.style(base), Ok(&Attributes::default()));
    assert_eq!(scene.remove_style(base), Err(SceneError::Extended("heir".into())));
    assert_eq!(scene.remove_style(heir), Err(SceneError::InUse(1)));

    scene.edit(user, |node| node.attributes.style = None).unwrap();
    scene.remove_style(heir).unwrap();
    assert_eq!(
        scene.edit(user, |it| it.attributes.style = Some(heir)),
        Err(SceneError::StaleStyle)
    );
    assert_eq!(scene.edit_style(base, |it| it.style = Some(heir)), Err(SceneError::StaleStyle));
    assert_eq!(scene.remove_style(base), Ok(()));
}
