//! A scene as a field of a saved game, beside a player and handles.

use std::sync::Arc;

use hither::glam::{DAffine3, DVec3, Vec3};
use hither::*;
use serde::{Deserialize, Serialize};

use crate::scenes::pictures;
use crate::{round_trips, saved_game, to_json};

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Game {
    pub scene: Scene,
    pub player: Player,
    running: ClipId,
    arm: NodeId,
    flag: NodeId,
    removed: NodeId,
    cube: MeshId,
    removed_mesh: MeshId,
    wheel: DefId,
    paint: StyleId,
    checks: TextureId,
}

/// A little of everything, halfway through a cross-fade, with rows that were freed and used again.
pub(crate) fn game() -> Game {
    build().unwrap()
}

fn build() -> Result<Game, Box<dyn std::error::Error>> {
    let mut scene = Scene::new();
    let root = scene.root();
    let scrap: Vec<_> = (0..20).map(|_| scene.insert(root, Node::group()).unwrap()).collect();
    let removed_mesh = scene.add_shape(Shape::Axes { length: 1.0 })?;
    let cube = scene.add_shape(Shape::Box { size: DVec3::ONE })?;
    scene.add_mesh(scene.mesh(cube)?.clone())?;
    let pull = Influences { bones: [0; 4], weights: [1.0, 0.0, 0.0, 0.0] };
    let mut cloth = MeshBuilder::new(vec![Vec3::ZERO, Vec3::X, Vec3::Y]);
    cloth.face(&[0, 1, 2]).influences(vec![pull; 3]).morph(MorphTarget::new(vec![Vec3::Z; 3]));
    let cloth = scene.add_mesh(cloth.build()?.with_crease_angle(0.5))?;
    scene.remove_mesh(removed_mesh)?;
    // Children then come before their parents in storage.
    scrap.iter().try_for_each(|&id| scene.remove(id))?;

    let checks = scene.add_texture(Texture::new(Size::new(2, 1), vec![200; 8])?)?;
    let map = TextureMap::new(scene.texture(checks)?.clone());
    let material = Arc::new(Material::default().textured(map));
    let paint = scene.add_style("paint", Attributes::default())?;
    let base = scene.add_style("base", Attributes::default().with_material(material.clone()))?;
    scene.edit_style(paint, |paint| paint.style = Some(base))?;

    let axle = scene.define("axle", Node::group())?;
    let wheel = scene.define("wheel", Node::mesh(cube).in_style(paint))?;
    scene.insert(axle.root(), Node::instance(wheel).translated(DVec3::Z))?;
    scene.insert(root, Node::instance(axle).translated([-2.0, 0.0, 0.0]))?;
    let spare = scene.insert(root, Node::instance(wheel).named("spare"))?;
    scene.expand(spare)?;

    let hinge = Joint::hinge(DVec3::Z);
    let arm = Node::mesh(cube).named("arm").made_of(material.clone()).jointed(hinge);
    let arm = scene.insert(root, arm.translated([2.0, 0.0, 0.0]))?;
    let gear = Node::group().jointed(hinge.following(arm, -2.0)).translated(DVec3::Y);
    let gear = scene.insert(arm, gear)?;
    let flag = Node::mesh(cloth).skinned([Bone::new(gear, DAffine3::IDENTITY)]);
    let flag = scene.insert(arm, flag)?;
    let mut eye = Node::group().aimed_at(gear).translated([0.0, 3.0, 0.0]);
    let part = MeshPart::new(cube, Attributes::default().with_material(material.clone()));
    eye.geometry =
        Some(Geometry::Parts([MeshPart::new(cloth, Attributes::default()), part].into()));
    scene.insert(root, eye)?;
    let mut viewport = Viewport::new(Framing::THREE_POINT, Rect::UNIT);
    viewport.attributes.material = Some(material);
    scene.settings.viewports.push(viewport);

    let ramp = |to: f64| Keyframes::linear([(0.0, 0.0), (1.0, to)]);
    let wave = Channel::Weight { target: 0, weights: ramp(1.0)? };
    let walk = Animation::new("walk").with_track(arm, Channel::Joint(ramp(1.0)?));
    let walk = scene.add_animation(walk.with_track(flag, wave))?;
    let run = Animation::new("run").with_track(arm, Channel::Joint(ramp(-3.0)?));
    let run = scene.add_animation(run.with_track(arm, Channel::Opacity(ramp(1.0)?)))?;
    scene.copy(arm, spare)?;
    let removed = scene.copy(arm, root)?;
    scene.remove(removed)?;
    scene.explode(spare, Explosion::new(0.5))?;

    let mut player = Player::new();
    let walking = player.play(Clip::new(walk));
    let running = player.cross_fade(walking, Clip::new(run).with_speed(0.7), 0.6);
    player.advance(0.3);
    scene.blend(player.clips())?;
    Ok(Game {
        scene,
        player,
        running,
        arm,
        flag,
        removed,
        cube,
        removed_mesh,
        wheel,
        paint,
        checks,
    })
}

#[test]
fn handles_name_the_same_things_and_stale_ones_stay_stale() {
    let game = game();
    for Game { mut scene, arm, removed, cube, removed_mesh, wheel, paint, .. } in round_trips(&game)
    {
        assert_eq!(scene.find("arm").unwrap().node, arm);
        assert_eq!(scene.find_definition("wheel"), Ok(wheel));
        assert_eq!(scene.style_name(paint), Ok("paint"));
        assert_eq!(scene.mesh(cube), game.scene.mesh(cube));
        assert_eq!(scene.mesh_source(cube), game.scene.mesh_source(cube));
        assert_eq!(scene.remove_mesh(cube), game.scene.clone().remove_mesh(cube));
        for id in game.scene.subtree(game.scene.root()).unwrap() {
            assert_eq!(scene.node(id), game.scene.node(id));
            assert_eq!(scene.world_transform(id), game.scene.world_transform(id));
            assert_eq!(scene.path(id), game.scene.path(id));
        }
        assert!(scene.explosions().eq(game.scene.explosions()));
        for _ in 0..30 {
            scene.insert(arm, Node::group()).unwrap();
            scene.add_mesh(Mesh::default()).unwrap();
        }
        assert!(!scene.contains(removed) && !scene.contains(Scene::new().root()));
        assert_eq!(scene.mesh(removed_mesh), Err(SceneError::StaleMesh));
    }
}

#[test]
fn what_was_shared_is_stored_once_and_shared_again() {
    let game = game();
    let saved = serde_json::to_value(&game.scene).unwrap();
    let count = |table: &str| saved[table].as_array().unwrap().len();
    assert_eq!(["textures", "materials", "meshes", "channels"].map(count), [1, 1, 2, 4]);

    let [Game { scene, arm, paint, checks, .. }, ..] = round_trips(&game);
    let own = scene.node(arm).unwrap().attributes().material.as_ref().unwrap();
    assert!(Arc::ptr_eq(own, scene.whole_style(paint).unwrap().material.as_ref().unwrap()));
    assert!(Arc::ptr_eq(own, scene.settings.viewports[0].attributes.material.as_ref().unwrap()));
    assert_eq!(scene.find_texture(&own.maps.base_color.as_ref().unwrap().texture), Some(checks));
}

/// Returns the handles that it was given.
fn play_on(game: &mut Game, step: usize) -> Result<(NodeId, MeshId, ClipId), SceneError> {
    let Game { scene, player, .. } = game;
    let ball = scene.add_shape(Shape::Sphere { radius: 0.3 })?;
    let node = scene.insert(game.wheel.root(), Node::mesh(ball).translated(DVec3::Y))?;
    match step {
        0 => {
            scene.edit_texture(game.checks, |texture| texture.texels_mut()[0] = [255, 0, 0, 255])?
        }
        1 => scene.edit_style(game.paint, |paint| paint.color = Some(Color::hex(0x00ff00)))?,
        2 => _ = scene.copy(game.arm, game.wheel.root())?,
        3 => scene.assemble(scene.root())?,
        _ => scene.remove(node)?,
    }
    player.advance(0.1);
    player.clip_mut(game.running).unwrap().speed += 0.1;
    let clip = player.play(Clip::new(0).with_weight(0.1).within(game.flag));
    scene.blend(player.clips())?;
    Ok((node, ball, clip))
}

#[test]
fn a_loaded_game_goes_on_as_the_original_does() {
    let game = game();
    for mut loaded in round_trips(&game) {
        let mut original = game.clone();
        for step in 0..5 {
            assert!(pictures(&loaded.scene) == pictures(&original.scene), "before step {step}");
            assert_eq!(play_on(&mut loaded, step).unwrap(), play_on(&mut original, step).unwrap());
            assert!(to_json(&loaded) == to_json(&original), "after step {step}");
        }
    }
}

#[test]
fn what_edits_have_left_inconsistent_still_comes_back() {
    let Game { mut scene, player, arm, flag, cube, .. } = game();
    // The tracks lose their joint and their morph target, and the skin its bone.
    scene.edit(arm, |node| node.joint = None).unwrap();
    scene.edit(flag, |node| node.geometry = Some(Geometry::Mesh(cube))).unwrap();
    let gear = scene.children(arm).unwrap().next().unwrap();
    scene.remove(gear).unwrap();
    let [mut restored, ..] = round_trips(&scene);
    [&mut scene, &mut restored].into_iter().for_each(|it| it.blend(player.clips()).unwrap());
    assert!(pictures(&restored) == pictures(&scene));
}

#[test]
fn a_scene_that_could_not_be_loaded_is_not_saved() {
    let mut scene = Scene::new();
    scene.settings.viewports.push(Viewport::new(Framing::TOP, Rect::new([0.0; 2], [2.0; 2])));
    assert!(serde_json::to_string(&scene).unwrap_err().to_string().contains("`area`"));
}

#[test]
fn a_game_saved_in_version_1_still_opens() {
    let mut saved: Game = serde_json::from_str(&saved_game()).unwrap();
    let mut game = game();
    for step in 0..2 {
        assert!(pictures(&saved.scene).0 == pictures(&game.scene).0, "before step {step}");
        play_on(&mut saved, step).and(play_on(&mut game, step)).unwrap();
    }
}
