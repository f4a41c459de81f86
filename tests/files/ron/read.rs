//! What each part of a RON scene means.

use hither::glam::{DQuat, DVec2, DVec3, Vec2};
use hither::{
    Camera, CameraChoice, Color, DepthLimits, Framing, Geometry, Loader, Node, Scene, Shading, Up,
};

pub(super) fn scene(text: &str) -> Scene {
    match Loader::default().load_bytes("scene.ron", text.as_bytes()) {
        Ok(loaded) => loaded.scene,
        Err(error) => panic!("{error}"),
    }
}

fn node(scene: &Scene, path: &str) -> Node {
    scene.node(scene.find(path).unwrap().node).unwrap().to_node()
}

#[track_caller]
pub(super) fn assert_maps(scene: &Scene, path: &str, local: [f64; 3], world: [f64; 3]) {
    let transform = scene.world_transform(scene.find(path).unwrap()).unwrap();
    let found = transform.transform_point3(local.into());
    assert!(found.abs_diff_eq(world.into(), 1e-9), "{path} puts {local:?} at {found}");
}

const CART: &str = r##"Scene(
    version: 1,
    background: "white",                       // a comment
    defs: { "wheel": (shape: Cylinder(radius: 0.3, height: 0.2), color: "#333") },
    nodes: [
        (name: "cart", color: "tomato", children: [
            (name: "body", shape: Box(size: (2, 0.5, 1))),
            (name: "axle", translate: (0.7, -0.3, 0), joint: Hinge(axis: (0, 0, 1)), children: [
                (name: "left", instance: "wheel", translate: (0, 0, 0.6), rotate: X(90)),
                (name: "right", instance: "wheel", translate: (0, 0, -0.6), rotate: X(90)),
            ]),
        ]),
        (name: "main", camera: Perspective(fov: 40), translate: (0, 0, 6), look_at: (6, 0, 6)),
        (light: Directional(intensity: 3), look_at: (-1, -2, -3)),
    ],
    animations: {
        "drive": [
            (node: "cart", translate: [(0, (0, 0, 0)), (2, (3, 0, 0))]),
            (node: "cart/axle", joint: [(0, 0), (2, -540)]),
        ],
        "another": [],
    },
)"##;

#[test]
fn the_core_format_means_what_it_says() {
    let mut cart = scene(CART);
    assert_eq!(node(&cart, "cart").attributes.color, Some(Color::hex(0xff6347)));
    assert_eq!(node(&cart, "cart/axle/left").definition(), cart.find_definition("wheel").ok());
    assert_maps(&cart, "cart/axle/left", [0.0, 1.0, 0.0], [0.7, -0.3, 1.6]);
    assert_maps(&cart, "main", [0.0, 0.0, -1.0], [1.0, 0.0, 6.0]);
    assert_eq!(cart.settings.camera, CameraChoice::First);
    assert_eq!(cart.find_animation("another"), Ok(1));
    cart.pose(0, 1.0).unwrap();
    assert_maps(&cart, "cart/axle", [1.0, 0.0, 0.0], [2.2, 0.7, 0.0]);
}

#[test]
fn every_way_of_writing_ron_is_read() {
    let plain = scene(r#"(nodes: [(name: "a", scale: 1000, camera: Perspective())])"#);
    for text in [
        r##"#![enable(implicit_some)] Scene /* a /* b */ */ (nodes: [Node(name: r#"a"#,
            scale: Some(1_000.0), color: None, camera: Perspective // last
        ,),],) // end"##,
        "\u{feff}// top\r(nodes: [(name: \"\\x61\", // name\rscale: 1e3, camera: Perspective)])",
        "(nodes:[(name:\"a\",scale:(1e3,1e3,1e3,),camera:Some(Perspective (fov:40,),),),],)\r\n",
    ] {
        assert_eq!(node(&scene(text), "a"), node(&plain, "a"), "{text}");
    }
}

#[test]
fn transforms_move_points_as_named() {
    for (fields, image) in [
        ("scale: 2, rotate: Z(90), translate: (1, 0, 0)", [-3.0, 2.0, 6.0]),
        ("rotate: AxisAngle(axis: (1, 1, 1), angle: 120)", [3.0, 1.0, 2.0]),
        ("rotate: RollPitchYaw(90, 0, 90)", [3.0, 1.0, 2.0]),
        ("rotate: Quaternion(0, 0, 1, 1)", [-2.0, 1.0, 3.0]),
        ("scale: (2, 3, 4), pivot: (1, 1, 1)", [1.0, 4.0, 9.0]),
        ("transform: [Translate(1, 0, 0), Scale(2), Rotate(Z(90))]", [-4.0, 4.0, 6.0]),
        ("transform: [Rotate(by: Z(180), pivot: (1, 0, 0))]", [1.0, -2.0, 3.0]),
        ("transform: [Scale(by: (1, 1, 2), pivot: (0, 0, 1))]", [1.0, 2.0, 5.0]),
        ("transform: [Reflect(normal: (0, 1, 0), point: (0, 3, 0))]", [1.0, 4.0, 3.0]),
        ("transform: [Shear(xy: 2)], translate: (0, 0, 1)", [5.0, 2.0, 4.0]),
        ("transform: [Matrix((0, 1, 0, 5), (1, 0, 0, 0), (0, 0, 1, 0))]", [7.0, 1.0, 3.0]),
        ("transform: [Frame(origin: (1, 0, 0), on_z: (2, 0, 0))]", [4.0, 2.0, -1.0]),
    ] {
        let scene = scene(&format!(r#"(nodes: [(name: "a", {fields})])"#));
        assert_maps(&scene, "a", [1.0, 2.0, 3.0], image);
    }
}

#[test]
fn look_at_keeps_the_scene_upright() {
    let scene = scene(r#"(nodes: [(name: "eye", look_at: (1, 0, 0))], up: Z)"#);
    assert_eq!(scene.settings.up, Up::Z);
    assert_maps(&scene, "eye", [0.0, 1.0, -1.0], [1.0, 0.0, 1.0]);
}

#[test]
fn cameras_go_by_their_usual_names() {
    let camera = |text: &str| {
        let scene = scene(&format!(r#"(nodes: [(name: "a", camera: {text})])"#));
        node(&scene, "a").camera.unwrap()
    };
    let depth = DepthLimits::between(1.0, f64::INFINITY);
    let fov = 40f64.to_radians();
    assert_eq!(camera("Perspective(near: 1, far: inf)"), Camera::Perspective { fov, depth });
    assert_eq!(camera("Oblique"), camera("Oblique(height: 2, angle: 45, ratio: 0.5)"));
    assert_eq!(camera("Cavalier"), Framing::CAVALIER.into());
    assert_eq!(camera("Isometric"), Framing::ISOMETRIC.into());
    assert_eq!(camera("Framed(ratio: 0.5)"), Framing::CABINET.into());
    assert_eq!(camera("Framed(azimuth: 35, elevation: 25, fov: 30)"), camera("ThreePoint"));
    let Camera::General(view) = camera("View(window: (min: (-1, -2), max: (3, 4)))") else {
        panic!("not a general view");
    };
    assert_eq!(view.window.size(), DVec2::new(4.0, 6.0));
}

#[test]
fn the_fields_of_a_material_choose_its_model() {
    let shading = |text: &str| {
        let scene = scene(&format!(r#"(nodes: [(name: "a", material: {text})])"#));
        node(&scene, "a").attributes.material.clone().unwrap().shading
    };
    assert_eq!(
        shading("(metallic: 1)"),
        Shading::MetallicRoughness { metallic: 1.0, roughness: 0.5 }
    );
    assert_eq!(shading("(unlit: true)"), Shading::Unlit);
    assert!(matches!(shading("(shininess: 9)"), Shading::BlinnPhong { shininess: 9.0, .. }));
}

#[test]
fn a_texture_is_placed_as_in_gltf() {
    let folder = tempfile::tempdir().unwrap();
    image::RgbaImage::new(1, 1).save(folder.path().join("dot.png")).unwrap();
    let text = r#"(nodes: [(name: "a", material: (
        texture: (file: "dot.png", scale: 2, rotate: 90, translate: (5, 5)),
        normal_map: "dot.png", emissive_map: "lost.png",
    ))])"#;
    let loaded =
        Loader::default().load_bytes(folder.path().join("a.ron"), text.as_bytes()).unwrap();
    let maps = &node(&loaded.scene, "a").attributes.material.unwrap().maps;
    let moved = maps.base_color.as_ref().unwrap().transform.transform_point2(Vec2::X);
    assert!(moved.abs_diff_eq(Vec2::new(5.0, 3.0), 1e-6), "{moved}");
    assert!(maps.normal.is_some() && maps.emissive.is_none());
    let [warning] = &loaded.warnings[..] else { panic!("{:?}", loaded.warnings) };
    assert!(warning.to_string().contains("a.ron:3:46: texture `lost.png`"), "{warning}");
}

#[test]
fn equal_shapes_share_a_mesh() {
    let scene = scene(
        r#"(nodes: [
            (name: "a", shape: Sphere(radius: 1)),
            (name: "b", shape: Sphere( radius: 1.0 )),
            (name: "c", shape: Sphere(radius: 1), tolerance: 0.1),
            (name: "d", parts: [(shape: Sphere(radius: 1), color: "red")]),
        ])"#,
    );
    let [a, b, c, d] =
        ["a", "b", "c", "d"].map(|name| node(&scene, name).geometry.clone().unwrap());
    assert!(a == b && a != c);
    assert!(matches!(d, Geometry::Parts(parts) if Geometry::Mesh(parts[0].mesh) == a));
}

const PAIR: &str = r#"
    nodes: [(name: "one", instance: "arm", RESTYLE), (name: "two", instance: "arm")],
    defs: {
        "arm": (joint: Slide(axis: (0, 0, 1)), children: [(name: "hand", instance: "hand")]),
        "hand": (children: [(name: "thumb", translate: (1, 0, 0), scale: 2), (name: "finger")]),
    },"#;

#[test]
fn restyling_changes_one_occurrence_and_only_what_it_names() {
    let restyle = r#"restyle: {
        "hand/thumb": (color: "red", translate: (0, 5, 0)),
        "hand/finger": (visible: false),
    }"#;
    let scene = scene(&format!("({})", PAIR.replace("RESTYLE", restyle)));
    assert_maps(&scene, "one/hand/thumb", [1.0, 0.0, 0.0], [2.0, 5.0, 0.0]);
    assert_maps(&scene, "two/hand/thumb", [1.0, 0.0, 0.0], [3.0, 0.0, 0.0]);
    assert_eq!(node(&scene, "one/hand/finger").attributes.visible, Some(false));
    assert_eq!(node(&scene, "two/hand/finger").attributes.visible, None);
}

#[test]
fn a_track_moves_one_instance_unless_it_names_the_definition() {
    let animations = r#"animations: {"wave": [
        (node: "one/hand/thumb", translate: [(0, (7, 0, 0))]),
        (node: "one/hand/finger", translate: [(0, (0, 7, 0))]),
        (node: "one", joint: [(0, 1)]),
    ], 1: [(def: "hand", node: "finger", scale: [(0, 3)])]}"#;
    let mut scene = scene(&format!("({} {animations})", PAIR.replace("RESTYLE", "")));
    scene.pose(0, 0.0).unwrap();
    assert_maps(&scene, "one/hand/thumb", [0.0; 3], [7.0, 0.0, 1.0]);
    assert_maps(&scene, "one/hand/finger", [0.0; 3], [0.0, 7.0, 1.0]);
    assert_maps(&scene, "two/hand/thumb", [0.0; 3], [1.0, 0.0, 0.0]);
    scene.pose(1, 0.0).unwrap();
    assert_maps(&scene, "two/hand/finger", [1.0; 3], [3.0; 3]);
}

#[test]
fn an_aim_follows_a_target_that_a_track_has_unshared() {
    let mut scene = scene(
        r#"(defs: {"d": (children: [(name: "spot", translate: (0, 0, -1))])},
        nodes: [(name: "eye", camera: Perspective, aim: "it/spot"), (name: "it", instance: "d")],
        animations: {"go": [(node: "it/spot", translate: [(0, (-1, 0, 0))])]})"#,
    );
    scene.pose(0, 0.0).unwrap();
    let facing = DQuat::from_mat3(&scene.placement(scene.find("eye").unwrap()).unwrap().matrix3);
    assert!((facing * DVec3::NEG_Z).abs_diff_eq(DVec3::NEG_X, 1e-12));
}
