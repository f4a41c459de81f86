//! What URDF can say, and what is wrong with a robot that cannot be read.

use std::f64::consts::FRAC_PI_2;

use hither::glam::DVec3;
use hither::{Bounds, Camera, Color, Limit, Loaded, Loader, Node, Scene, Up};

use crate::fixtures::{
    Gltf, assert_alike, assert_mentions, error, export, folder, load, load_all, only_warning,
    pieces, png, reload, scene,
};

const TRIANGLE: &[u8] = b"v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";
const CUBE: &str = "<geometry><box size='1 1 1'/></geometry>";

/// A robot whose links have the given one-letter names.
fn robot(links: &str, rest: &str) -> String {
    let links: Vec<_> = links.chars().map(|name| format!("<link name='{name}'/>")).collect();
    format!("<robot name='r'>\n{}\n{rest}\n</robot>", links.concat())
}

/// The joint `ab` leads from link `a` to link `b`.
fn joint(name: &str, kind: &str, rest: &str) -> String {
    let (parent, child) = name.split_at(1);
    let ends = format!("<parent link='{parent}'/><child link='{child}'/>");
    format!("<joint name='{name}' type='{kind}'>{ends}{rest}</joint>\n")
}

fn link(contents: &str) -> String {
    robot("", &format!("<link name='a'>{contents}</link>"))
}

fn mesh(reference: &str) -> String {
    format!("<geometry><mesh filename='{reference}'/></geometry>")
}

fn visual(contents: &str) -> String {
    format!("<visual>{contents}</visual>")
}

fn set(scene: &mut Scene, joint: &str, value: f64) -> f64 {
    scene.set_joint(scene.find_joint(joint).unwrap().node, value).unwrap().amount()
}

#[track_caller]
fn assert_at(scene: &Scene, path: &str, expected: [f64; 3]) {
    let found = scene.world_transform(scene.find(path).unwrap()).unwrap().translation;
    assert!(found.abs_diff_eq(expected.into(), 1e-12), "{found}");
}

fn bounds(scene: &Scene) -> Bounds {
    scene.measure().unwrap().bounds
}

#[test]
fn an_arm_reaches_where_the_closed_form_says() {
    let joints = [
        joint("cd", "fixed", "<origin xyz='0 0 0.5'/><axis xyz='0 0 0'/>"),
        joint("ab", "continuous", "<origin xyz='0 0 1'/><axis xyz='0 0 2'/>"),
        joint(
            "bc",
            "prismatic",
            &format!("<origin xyz='2, 0, 0' rpy='{FRAC_PI_2} 0 {FRAC_PI_2}'/>"),
        ),
        "<transmission><joint name='ab'/></transmission><gazebo><joint name='x'/></gazebo>".into(),
    ];
    let mut scene = scene("a.urdf", robot("dcba", &joints.concat()));
    assert_eq!(scene.settings.up, Up::Z);
    set(&mut scene, "ab", 0.7);
    set(&mut scene, "bc", 3.0);
    let (sine, cosine) = libm::sincos(0.7);
    let tip = [2.5 * cosine - 3.0 * sine, 2.5 * sine + 3.0 * cosine, 1.0];
    assert_at(&scene, "a/ab/b/bc/c/cd/d", tip);
}

#[test]
fn joints_of_several_freedoms_have_a_node_for_each() {
    let joints = [
        joint("ab", "planar", "<axis xyz='0 0 1'/>"),
        joint("bc", "floating", ""),
        joint("cd", "spherical", "<origin xyz='1 0 0'/>"),
    ];
    let mut scene = scene("a.urdf", robot("abcd", &joints.concat()));
    for (name, value) in [("ab.u", 1.0), ("ab.v", 2.0), ("ab.angle", FRAC_PI_2), ("bc.x", 4.0)] {
        set(&mut scene, name, value);
    }
    set(&mut scene, "bc.pitch", FRAC_PI_2);
    let ball = scene.world_transform(scene.find_joint("cd").unwrap()).unwrap().translation;
    assert!(ball.abs_diff_eq(DVec3::new(1.0, 6.0, -1.0), 1e-12), "{ball}");
}

#[test]
fn limits_hold_unless_they_say_nothing() {
    for (limit, expected, warnings) in [
        ("<limit lower='1' upper='2'/>", [1.0, 2.0], 0),
        ("<limit lower='-inf' upper='2'/>", [-9.0, 2.0], 0),
        ("<limit upper='2'/>", [0.0, 2.0], 0),
        ("<limit lower='1' upper='1'/>", [1.0, 1.0], 0),
        ("<limit lower='0' upper='0'/>", [-9.0, 9.0], 0),
        ("<limit lower='0' upper='-1'/>", [-9.0, 9.0], 1),
        ("", [-9.0, 9.0], 0),
    ] {
        let Loaded { mut scene, warnings: found, .. } =
            load("a.urdf", robot("ab", &joint("ab", "prismatic", limit))).unwrap();
        assert_at(&scene, "a/ab/b", [0.0; 3]);
        let reached = [-9.0, 9.0].map(|value| set(&mut scene, "ab", value));
        assert_eq!((reached, found.len()), (expected, warnings), "{limit}");
    }
}

#[test]
fn mimics_follow_in_a_chain_in_any_order() {
    let joints = [
        joint("ad", "prismatic", "<mimic joint='ac' multiplier='-3'/>"),
        joint("ac", "revolute", "<mimic joint='ab' multiplier='2' offset='0.5'/>"),
        joint("ab", "revolute", ""),
    ];
    let mut scene = scene("a.urdf", robot("abcd", &joints.concat()));
    set(&mut scene, "ab", 1.0);
    assert_at(&scene, "a/ad/d", [-7.5, 0.0, 0.0]);
}

#[test]
fn primitives_have_their_sizes_along_z() {
    for (shape, reach) in [
        ("<box size='2 4 6'/>", [1.0, 2.0, 3.0]),
        ("<box size='2 4 0'/>", [1.0, 2.0, 0.0]),
        ("<sphere radius='2'/>", [2.0, 2.0, 2.0]),
        ("<cylinder radius='2' length='10'/>", [2.0, 2.0, 5.0]),
        ("<capsule radius='2' length='10'/>", [2.0, 2.0, 7.0]),
    ] {
        let body = visual(&format!("<origin xyz='1 1 1'/><geometry>{shape}</geometry>"));
        let found = bounds(&scene("a.urdf", link(&body))).max - 1.0;
        assert!(found.abs_diff_eq(reach.into(), 0.01), "{shape}: {found}");
    }
    let nothing = visual("<geometry><sphere radius='0'/></geometry>");
    let unseen = scene("a.urdf", link(&format!("{nothing}<collision>{CUBE}</collision>")));
    assert_eq!(unseen.measure().unwrap().triangles, 0);
}

#[test]
fn a_material_is_defined_anywhere() {
    let uses = [
        "<material name='global'/>",
        "<material name='later'/>",
        "<material name='later'><color rgba='0 255 0'/></material>",
        "<material name='later'><color rgba='0 0 1 1'/><texture filename='a.png'/></material>",
        "<material name='globl'/>",
    ];
    let visuals = uses.map(|material| visual(&format!("{CUBE}{material}"))).concat();
    let global = "<material name='global'><color rgba='0.5 0 0 0.25'/></material>";
    let text = robot("", &format!("<link name='a'>{visuals}</link>{global}"));
    let loaded = load_all(&[("a.urdf", text.as_bytes()), ("a.png", &png(&[[1, 2, 3]]))]).unwrap();
    assert_mentions(&only_warning(&loaded), &["`globl`", "did you mean `global`"]);
    let styles: Vec<_> = pieces(&loaded.scene).iter().map(|piece| piece.look).collect();
    let (red, green) = (Color::srgb(0.5, 0.0, 0.0).with_alpha(0.25), Color::hex(0x00ff00));
    let expected = [Some(red), Some(green), Some(green), Some(Color::hex(0x0000ff)), None];
    assert_eq!(styles.iter().map(|style| style.color()).collect::<Vec<_>>(), expected);
    assert!(styles[3].material().maps.base_color.is_some());
}

#[test]
fn a_mesh_is_read_once_and_keeps_its_own_colour_but_no_camera() {
    let mut model = Scene::new();
    let triangle = model.add_mesh(pieces(&Gltf::triangle().scene())[0].mesh.clone()).unwrap();
    model.insert(model.root(), Node::mesh(triangle).colored(Color::BLACK)).unwrap();
    model.insert(model.root(), Node::camera(Camera::perspective(1.0))).unwrap();
    let glb = export(&model, "b.glb").files.remove(0).bytes;
    let white = "<material><color rgba='1 1 1 1'/></material>";
    let visuals = [("a.obj", "2"), ("./a.obj", "-3 1 1"), ("b.glb", "1")].map(|(file, scale)| {
        visual(&format!("<geometry><mesh filename='{file}' scale='{scale}'/></geometry>{white}"))
    });
    let text = link(&visuals.concat());
    let Loaded { scene, files, .. } =
        load_all(&[("a.urdf", text.as_bytes()), ("a.obj", TRIANGLE), ("b.glb", &glb)]).unwrap();
    assert_eq!((files.len(), scene.stored_primitives()), (3, 2));
    assert_eq!((bounds(&scene).min.x, bounds(&scene).max.y), (-3.0, 2.0));
    let colors: Vec<_> = pieces(&scene).iter().map(|piece| piece.look.color().unwrap()).collect();
    assert_eq!(colors, [Color::WHITE, Color::WHITE, Color::BLACK]);
    assert_eq!(scene.first_camera().unwrap(), None);
}

#[test]
fn a_path_is_followed_as_its_author_meant() {
    for (reference, stored) in [
        ("package://arm-main/meshes/a.obj", "src/arm-main/meshes/a.obj"),
        ("package://arm/meshes/a.obj", "src/arm-main/meshes/a.obj"),
        ("package://hand/meshes/a.obj", "src/hand/meshes/a.obj"),
        ("model://hand/meshes/a.obj", "src/hand/meshes/a.obj"),
        ("package://renamed/parts/a.obj", "src/arm-main/parts/a.obj"),
        ("package:///a.obj", "src/arm-main/urdf/a.obj"),
        ("file://../my%20parts/a.obj", "src/arm-main/my parts/a.obj"),
        ("file:///nowhere/at/all/a.obj", "src/arm-main/urdf/a.obj"),
        ("Parts\\A.OBJ", "src/arm-main/parts/a.obj"),
    ] {
        let text = link(&visual(&mesh(reference)));
        let loaded = load_all(&[
            ("src/arm-main/urdf/a.urdf", text.as_bytes()),
            ("src/arm-main/package.xml", b"<package><name> arm </name></package>"),
            ("src/arm-main/urdf/meshes/a.obj", b"v 0 0 0\np 1\n"),
            (stored, TRIANGLE),
        ]);
        assert_eq!(loaded.unwrap().scene.measure().unwrap().triangles, 1, "{reference}");
    }
}

#[test]
fn a_named_package_is_used_within_the_root() {
    let text = link(&visual(&mesh("package://hand/a.obj")));
    let folder = folder(&[("robot/a.urdf", text.as_bytes()), ("far/away/a.obj", TRIANGLE)]);
    let (mut loader, path) = (Loader::default(), folder.path().join("robot/a.urdf"));
    loader.packages.insert("hand".into(), folder.path().join("far/away"));
    assert_eq!(loader.load(&path).unwrap().scene.measure().unwrap().triangles, 1);
    loader.root = Some(folder.path().join("robot"));
    let confined = loader.load(&path).unwrap();
    assert_mentions(&only_warning(&confined), &["not drawn", "outside the root"]);
    assert_eq!(confined.files.len(), 1);
}

#[test]
fn collision_shapes_stand_in_with_one_warning() {
    for (file, cause) in [("a.dae", "is not STL"), ("gone.stl", "no such file")] {
        let lost = visual(&format!("{}<material><color rgba='0 0 0 1'/></material>", mesh(file)));
        let body = format!("{}{lost}<collision>{CUBE}</collision>", visual(CUBE));
        let links = format!("<link name='a'>{body}</link><link name='b'>{body}</link>");
        let loaded = load("a.urdf", robot("", &(links + &joint("ab", "fixed", "")))).unwrap();
        let expected = ["a.urdf:3:", "first of 2", "link `a`", "collision", file, cause];
        assert_mentions(&only_warning(&loaded), &expected);
        let colors: Vec<_> = pieces(&loaded.scene).iter().map(|it| it.look.color()).collect();
        assert_eq!(colors, [Some(Color::BLACK); 2]);
    }
}

#[test]
fn a_link_with_no_visual_is_drawn_only_if_every_visual_is_lost() {
    let collision = format!("<collision>{CUBE}</collision>");
    for (visuals, cubes) in
        [(visual(CUBE) + &visual(&mesh("a.dae")), 1), (visual(&mesh("a.dae")), 2)]
    {
        let links =
            format!("<link name='a'>{visuals}{collision}</link><link name='b'>{collision}</link>");
        let loaded = load("a.urdf", robot("", &(links + &joint("ab", "fixed", "")))).unwrap();
        assert_eq!(pieces(&loaded.scene).len(), cubes);
    }
}

#[test]
fn a_broken_mesh_is_an_error_in_its_own_file() {
    let text = link(&visual(&mesh("a.obj")));
    let error = load_all(&[("a.urdf", text.as_bytes()), ("a.obj", b"f 1 2 3\n")]).unwrap_err();
    assert!(error.file().ends_with("a.obj") && error.included_by()[0].ends_with("a.urdf"));
}

#[test]
fn what_ros_forgives_is_forgiven() {
    let odd = "<!-- é -- <a> --><gazebo><sensor:camera a:b='>${x}'/><![CDATA[<]]></gazebo>";
    let text = format!("<!-- first -->\n<?xml version='1.0'?><!DOCTYPE robot>{}", robot("a", odd));
    assert!(scene("a.urdf", text).find("a").is_ok());
}

#[test]
fn each_fault_has_its_place_and_cause() {
    let fixed = |names: &[&str]| names.iter().map(|it| joint(it, "fixed", "")).collect::<String>();
    let mimic = |name, leader| joint(name, "revolute", &format!("<mimic joint='{leader}'/>"));
    let hinge = |contents| robot("ab", &joint("ab", "revolute", contents));
    for (text, expected) in [
        (robot("ab", ""), ["2:18:", "`b`, nor to `a`"]),
        (robot("aa", ""), ["2:29:", "already a link"]),
        (robot("abc", &fixed(&["ac", "bc"])), ["4:62:", "child of joint `ac`"]),
        (robot("abc", &fixed(&["bc", "cb"])), ["4:2:", "b -> c -> b"]),
        (robot("a", &fixed(&["aa"])), ["3:2:", "a -> a"]),
        (robot("a", &fixed(&["ab"])), ["3:62:", "no link named `b`"]),
        (robot("ab", &joint("ab", "revolut", "")), ["3:24:", "did you mean `revolute`"]),
        (robot("ab", &mimic("ab", "abb")), ["3:83:", "did you mean `ab`"]),
        (robot("abc", &(mimic("ab", "ac") + &mimic("ac", "ab"))), ["4:83:", "cycle"]),
        (hinge("<axis xyz='0 0 0'/>"), ["3:80:", "must not be zero"]),
        (hinge("<origin xyz='0,5 0 0'/>"), ["3:82:", "`0,5` is not a number"]),
        (hinge("<origin xyz='0 0'/>"), ["3:82:", "2 numbers, not 3"]),
        (hinge("<origin xyz='0 0 ${top}'/>"), ["3:70:", "expanded first"]),
        (robot("", "<xacro:include filename='a'/>"), ["3:2:", "expanded first"]),
        (robot("a", "<!-- é --><b c></b>"), ["3:15:", "not XML"]),
        (link(&visual("<geometry><box/></geometry>")), ["3:35:", "has no `size`"]),
        ("<sdf/>".to_owned(), ["1:2:", "found `<sdf>`"]),
        (robot("", ""), ["1:2:", "has no `<link>`"]),
    ] {
        assert_mentions(&error("a.urdf", text), &expected);
    }
    assert_mentions(&error("a.urdf.xacro", ""), &["expanded first"]);
}

#[test]
fn a_long_chain_is_read_on_a_small_stack_and_within_the_limits() {
    const LINKS: usize = 5000;
    let step = |link: usize| {
        let ends = format!("<parent link='{link}'/><child link='{}'/>", link + 1);
        format!(
            "<link name='{link}'/><joint name='{link}' type='fixed'>{ends}<origin xyz='1 0 0'/></joint>"
        )
    };
    let last = format!("<link name='{LINKS}'>{}</link>", visual(CUBE));
    let nested = "<a>".repeat(LINKS) + &"</a>".repeat(LINKS);
    let text = robot("", &(0..LINKS).map(step).chain([last, nested]).collect::<String>());
    let mut loader = Loader::default();
    loader.limits.occurrences = 100;
    let refusal = loader.load_bytes("a.urdf", text.as_bytes()).unwrap_err();
    assert_eq!(refusal.limit(), Some(Limit::Occurrences));

    let read = move || bounds(&scene("a.urdf", text)).min.x;
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(read);
    assert_eq!(thread.unwrap().join().unwrap(), LINKS as f64 - 0.5);
}

#[test]
fn a_robot_is_a_node_of_a_scene_and_converts() {
    let hand = format!("<link name='b'>{}</link>", visual(&mesh("a.obj")));
    let text = robot("a", &(hand + &joint("ab", "prismatic", "")));
    let ron = br#"Scene(nodes: [(name: "left", file: "a.urdf"), (file: "a.urdf")])"#;
    let files = [("a.ron", &ron[..]), ("a.urdf", text.as_bytes()), ("a.obj", TRIANGLE)];
    let mut scene = load_all(&files).unwrap().scene;
    let slide = scene.unshare(scene.find("left/a/ab").unwrap()).unwrap();
    scene.set_joint(slide, 5.0).unwrap();
    assert_eq!((bounds(&scene).min.x, bounds(&scene).max.x), (0.0, 6.0));
    for name in ["b.ron", "b.glb"] {
        let back = reload(&export(&scene, name));
        assert_alike(&back.measure().unwrap(), &scene.measure().unwrap(), 1e-12);
    }
}
