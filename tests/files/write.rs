//! What the writers keep, and what they say that they lose.

use hither::glam::{Affine2, DAffine3, DMat3, DVec3, Vec2, Vec3, Vec4};
use hither::{
    Attributes, Camera, Color, Export, Light, LightKind, Limit, Material, MeshBuilder, Node, Scene,
    Shading, Shape, Size, Texture, TextureMap, UvSet, Wrap,
};

use crate::fixtures::{assert_alike, assert_mentions, export, pieces, reload};

fn warnings(export: &Export) -> String {
    export.warnings.iter().map(|warning| format!("{warning}\n")).collect()
}

/// A scene with one box, on the node that `style` makes of it.
fn boxed(style: impl FnOnce(Node) -> Node) -> Scene {
    let mut scene = Scene::new();
    let mesh = scene.add_shape(Shape::Box { size: DVec3::ONE }).unwrap();
    scene.insert(scene.root(), style(Node::mesh(mesh))).unwrap();
    scene
}

/// One mesh with all that glTF has no word for.
pub(crate) fn awkward_scene() -> Scene {
    let mut builder = MeshBuilder::new(vec![Vec3::ZERO, Vec3::X, Vec3::ONE, Vec3::Y, Vec3::Z]);
    builder
        .face(&[0, 1, 2, 3])
        .face(&[0, 4, 1])
        .segments([[0, 2]])
        .points([4])
        .mark_edges([[0, 1]]);
    builder.normals(vec![Vec3::ZERO, Vec3::X * 2.0, Vec3::Y, Vec3::Z, Vec3::Z]);
    builder
        .colors(vec![Vec4::new(3.0, 0.1, 0.2, 1.0); 5])
        .uvs(UvSet::First, vec![Vec2::X / 3.0; 5]);
    let mut scene = Scene::new();
    let mesh = scene.add_mesh(builder.build().unwrap()).unwrap();
    scene.insert(scene.root(), Node::mesh(mesh)).unwrap();
    scene
}

#[test]
fn a_mesh_comes_back_from_glb_exactly() {
    let mut flat = Scene::new();
    let mesh = MeshBuilder::new(vec![Vec3::X, Vec3::Y, Vec3::Z]).face(&[0, 1, 2]).build().unwrap();
    let mesh = flat.add_mesh(mesh).unwrap();
    flat.insert(flat.root(), Node::mesh(mesh)).unwrap();
    for scene in [awkward_scene(), flat, boxed(|node| node)] {
        let export = export(&scene, "a.glb");
        assert_eq!(export.warnings, []);
        let back = reload(&export);
        assert_eq!((pieces(&back).len(), pieces(&back)[0].mesh), (1, pieces(&scene)[0].mesh));
        assert_eq!(pieces(&back)[0].look.color(), None);
    }
}

#[test]
fn glb_keeps_paths_sharing_cameras_and_lights() {
    let mut scene = Scene::new();
    let mesh = scene.add_shape(Shape::Sphere { radius: 1.0 }).unwrap();
    let wheel = scene.define("wheel", Node::group()).unwrap();
    scene.insert(wheel.root(), Node::mesh(mesh).named("hub")).unwrap();
    let (root, red) = (scene.root(), Attributes::default().with_color(Color::hex(0xff0000)));
    let left = scene.insert(root, Node::instance(wheel).named("left").overriding(red)).unwrap();
    scene.insert(root, Node::instance(wheel).named("right")).unwrap();
    let camera = Node::camera(Camera::perspective(0.5)).translated([4.0, 3.0, 0.0]);
    scene.insert(root, camera.named("eye").aimed_at(left)).unwrap();
    let lamp = Light::new(LightKind::Point { range: Some(4.0) }, 9.0);
    scene.insert(root, Node::light(lamp.clone()).named("lamp")).unwrap();

    let export = export(&scene, "a.glb");
    assert_mentions(&warnings(&export), &["definitions", "overrides", "aiming"]);
    let back = reload(&export);
    assert!(back.find("left/hub").is_ok() && back.find("right/hub").is_ok());
    let [left, right] = pieces(&back)[..] else { panic!("two pieces") };
    assert_eq!(
        (left.mesh_id, left.look.color(), right.look.color()),
        (right.mesh_id, Some(Color::hex(0xff0000)), None)
    );
    let eye = |scene: &Scene| scene.placement(scene.find_camera("eye").unwrap()).unwrap();
    assert!(eye(&back).abs_diff_eq(eye(&scene), 1e-12));
    assert_eq!(back.node(back.find("lamp").unwrap().node).unwrap().light(), Some(&lamp));
}

/// Both a plain shear and a map that flattens along a slant, as for a shadow.
#[test]
fn shear_survives_glb() {
    let stretched = DMat3::from_diagonal(DVec3::new(2.0, 1.0, 1.0))
        * DMat3::from_rotation_z(45_f64.to_radians());
    for linear in [stretched, DMat3::from_cols(DVec3::X, DVec3::new(0.5, 0.0, 0.3), DVec3::Z)] {
        let matrix = DAffine3::from_mat3_translation(linear, DVec3::ONE);
        let back = reload(&export(&boxed(|node| node.named("a").transformed(matrix)), "a.glb"));
        assert!(back.world_transform(back.find("a").unwrap()).unwrap().abs_diff_eq(matrix, 1e-12));
    }
}

#[test]
fn a_textured_material_survives_glb_and_obj() {
    let mut map =
        TextureMap::new(Texture::new(Size::new(2, 1), vec![1, 2, 3, 4, 5, 6, 7, 8]).unwrap());
    map.transform =
        Affine2::from_scale_angle_translation(Vec2::new(2.0, 4.0), 0.0, Vec2::splat(0.5));
    (map.sampler.wrap_u, map.sampler.wrap_v) = (Wrap::Clamp, Wrap::Clamp);
    let mut material =
        Material::new(Shading::MetallicRoughness { metallic: 0.25, roughness: 0.75 });
    (material.maps.base_color, material.maps.normal) = (Some(map.clone()), Some(map));
    (material.emissive, material.normal_scale) = (Color::linear(2.0, 0.0, 0.0), 0.5);
    let scene = boxed(|node| node.made_of(material.clone()).colored(Color::hex(0x336699)));
    let marks = "my model.obj: OBJ does not keep marked edges\n";
    for (name, lost) in [("a.glb", ""), ("my model.obj", marks)] {
        let export = export(&scene, name);
        assert_eq!(warnings(&export), lost);
        let back = reload(&export);
        let (style, mesh) = (pieces(&back)[0].look, pieces(&back)[0].mesh);
        assert_eq!(style.color().unwrap().to_string(), "#336699");
        assert_eq!((style.material(), mesh.faces().len()), (&material, 6), "{name}");
    }
}

#[test]
fn a_name_cannot_become_a_statement() {
    let name = "a\"}\nv 9 9 9\rp -1\\";
    let scene = boxed(|node| node.named(name));
    for file in ["a.glb", "a.obj", "a.stl"] {
        let back = reload(&export(&scene, file));
        assert_alike(&back.measure().unwrap(), &scene.measure().unwrap(), 0.0);
        let first = back.children(back.root()).unwrap().next().unwrap();
        let expected =
            [("a.glb", name), ("a.obj", "a\"}_v 9 9 9_p -1_")].into_iter().find(|it| it.0 == file);
        assert_eq!(back.node(first).unwrap().name(), expected.map(|it| it.1));
    }
}

#[test]
fn each_loss_is_named() {
    let mut scene = boxed(|node| node.named("a").colored(Color::BLACK));
    scene.insert(scene.root(), Node::light(Light::new(LightKind::Ambient, 1.0))).unwrap();
    scene.insert(scene.root(), Node::camera(Camera::perspective(1.0))).unwrap();
    scene.settings.background = Color::BLACK;
    assert_mentions(&warnings(&export(&scene, "a.glb")), &["background", "ambient"]);
    assert_mentions(&warnings(&export(&scene, "a.obj")), &["background", "lights", "cameras"]);
    assert_mentions(
        &warnings(&export(&scene, "a.stl")),
        &["up axis", "names", "colours", "polygons"],
    );
    assert_mentions(&warnings(&export(&awkward_scene(), "a.stl")), &["lines and points"]);
}

#[test]
fn copies_count_against_the_limit_when_a_format_stores_each() {
    let mut scene = boxed(|node| node);
    let first = scene.children(scene.root()).unwrap().next().unwrap();
    scene.copy(first, scene.root()).unwrap();
    scene.settings.limits.triangles = 12;
    for name in ["a.obj", "a.stl"] {
        let error = hither::export(&scene, name).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Triangles));
    }
}
