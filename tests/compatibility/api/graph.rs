//! Building, editing and reading a scene.

use hither::glam::{DQuat, DVec3};
use hither::{
    Attributes, Billboard, Color, Error, Faces, Geometry, KeepTransform, Layers, Light, LightKind,
    Material, Node, Scene, SceneError, Shading, Shape, Size, Switch, Texture, TextureMap,
    Transform, Trs, Turning,
};

use super::{assert_at, cube_face_on};

#[test]
fn nodes_are_placed_moved_and_removed() -> Result<(), Error> {
    let (mut scene, cube) = cube_face_on()?;
    let turn = DQuat::from_rotation_z(std::f64::consts::FRAC_PI_2);
    let table =
        Node::group().named("table").translated([1.0, 0.0, 0.0]).rotated(turn).scaled([2.0; 3]);
    let table = scene.insert(scene.root(), table)?;
    scene.reparent(cube, table, KeepTransform::Local)?;
    scene.set_transform(cube, Transform::translation([1.0, 0.0, 0.0]))?;
    assert_at(scene.world_transform(cube)?.translation, [1.0, 2.0, 0.0]);
    assert_at(scene.bounds(table)?.max, [3.0, 4.0, 2.0]);
    assert_eq!((scene.find("table/cube")?.node, scene.path(cube)?), (cube, "table/cube".into()));
    assert_eq!(Vec::from_iter(scene.children(table)?), [cube]);

    scene.reparent(cube, scene.root(), KeepTransform::World)?;
    assert_at(scene.local_transform(cube)?.matrix().translation, [1.0, 2.0, 0.0]);
    scene.set_transforms(&[table, cube], |at| Trs {
        translation: DVec3::Y * at as f64,
        ..Trs::IDENTITY
    })?;
    assert_at(scene.measure()?.centroid.unwrap(), [0.0, 1.0, 0.0]);

    scene.edit(cube, |node| node.name = Some("die".into()))?;
    assert_eq!(scene.node(cube)?.name(), Some("die"));
    assert!(matches!(scene.node(cube)?.to_node().geometry, Some(Geometry::Mesh(_))));
    scene.remove(cube)?;
    assert!(!scene.contains(cube) && matches!(scene.parent(cube), Err(SceneError::StaleNode)));
    Ok(())
}

#[test]
fn attributes_reach_instances_and_copies() -> Result<(), Error> {
    let mut scene = Scene::new();
    let (root, gold, teal) = (scene.root(), "gold".parse::<Color>()?, Color::hex(0x008080));
    let ball = scene.add_shape_within(Shape::Sphere { radius: 1.0 }, 0.1)?;
    let wheel = scene.define("wheel", Node::mesh(ball))?;
    let style =
        scene.add_style("trim", Attributes::default().with_color(teal).with_faces(Faces::Front))?;
    let cart = scene.insert(root, Node::group().named("cart").in_style(style))?;
    scene.insert(cart, Node::instance(wheel).named("left"))?;
    let copy = scene.copy(cart, root)?;
    scene.edit(copy, |node| {
        *node = Node::group().overriding(Attributes::default().with_color(gold))
    })?;
    scene.insert(copy, Node::mesh(ball).colored(Color::BLACK).protected().on_layers("spares"))?;

    let mut colors = Vec::new();
    scene.walk(0, |visit, depth| {
        colors.extend(visit.pieces().map(|piece| (piece.look.color(), piece.look.faces())));
        Some(depth + 1)
    })?;
    let both = |color| (Some(color), Faces::Both);
    assert_eq!(colors, [(Some(teal), Faces::Front), both(gold), both(Color::BLACK)]);
    assert_eq!((scene.find_definition("wheel")?, scene.find_style("trim")?), (wheel, style));
    assert!(scene.layers().meets(&Layers::from("spares")));
    Ok(())
}

#[test]
fn a_program_keeps_its_data_and_learns_what_changed() -> Result<(), Error> {
    let (mut scene, cube) = cube_face_on()?;
    let texture = scene.add_texture(Texture::new(Size::new(1, 1), vec![255; 4])?)?;
    let map = TextureMap::new(scene.texture(texture)?.clone());
    let material = Material::new(Shading::MetallicRoughness { metallic: 0.0, roughness: 0.5 });
    let sign = Node::group().made_of(material.textured(map)).turning(Billboard::new(Turning::Eye));
    let sign = scene.insert(cube, sign.choosing(Switch::Off))?;
    scene.insert(sign, Node::light(Light::new(LightKind::Point { range: None }, 3.0)))?;
    scene.set_data(cube, 7_u32)?;

    let mut watcher = scene.watch();
    scene.set_transform(cube, Transform::scaling([2.0; 3]))?;
    scene.edit_texture(texture, |texture| texture.texels_mut()[0] = [0; 4])?;
    let changes = watcher.changes(&scene)?;
    assert!(changes.moved.contains(&cube) && changes.textures.edited.contains(&texture));
    assert!(watcher.changes(&scene)?.is_empty());

    scene.set_switch(sign, Switch::Child(0))?;
    assert_eq!((scene.data::<u32>(cube), scene.census(cube)?.lights), (Some(&7), 1));
    Ok(())
}
