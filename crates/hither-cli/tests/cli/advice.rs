//! What is said when a picture will not be what was meant.

use serde_json::Value;

use crate::desk::Desk;

const CUBE: &str = "(shape: Box(size: (1, 1, 1)))";

#[test]
fn a_pinhole_camera_is_centred_at_any_size() {
    let camera = "(camera: Pinhole(fx: 20), translate: (0, 0, 3))";
    let desk = Desk::with(&format!("(nodes: [{CUBE}, {camera}])"));
    desk.quietly("render scene.ron --size 20x14 -o a.png --labels a.json");
    let intrinsics = &desk.json("a.json")["cameras"][0]["intrinsics"];
    assert_eq!(["cx", "cy"].map(|key| intrinsics[key].as_f64().unwrap().round()), [10.0, 7.0]);
}

#[test]
fn an_animation_that_a_scene_lacks_may_need_playing() {
    let outcome = Desk::with("()").run("info scene.ron --animation Walk");
    assert!(outcome.code == 1 && outcome.stderr.contains("play: "), "{}", outcome.stderr);
}

#[test]
fn what_cannot_show_is_one_warning() {
    for (node, flags, words) in [
        ("(camera: Perspective, translate: (0, 0, -3))", "-o a.png", "sees nothing"),
        (
            "(camera: Perspective, translate: (0, 0, -3))",
            "-o {frame}.svg --frames 0..3 --turntable=99",
            "sees nothing",
        ),
        ("()", "-o a.svg --view iso --section 0,0,1,-100", "cut away"),
        ("()", "-o a.png --hidden dash", "--hidden changes nothing"),
        ("()", "-o a.png --edges all", "--edges changes nothing"),
        ("()", "-o a.png --line-width 3", "--line-width changes nothing"),
        ("()", "-o a.jpg --background transparent", "a.jpg: JPEG cannot"),
        ("(light: Point, translate: (2, 2, 2))", "-o a.png --shadows", "no shadows"),
    ] {
        let desk = Desk::with(&format!("(nodes: [{CUBE}, {node}])"));
        let outcome = desk.run(&format!("render scene.ron --size 8x8 {flags}"));
        assert_eq!((outcome.code, outcome.stderr.lines().count()), (0, 1), "{}", outcome.stderr);
        assert!(outcome.stderr.contains(words), "{}", outcome.stderr);
    }
}

#[test]
fn line_flags_that_show_in_a_shaded_picture_get_no_warning() {
    for (node, flags) in [
        ("()", "--show-edges --edges all --line-width 3 --hidden remove"),
        ("(shape: Sphere(radius: 1), edges: true)", "--line-color red"),
        ("(shape: Points(points: [(1, 2, 3)]))", "--line-color red"),
    ] {
        let desk = Desk::with(&format!("(nodes: [{CUBE}, {node}])"));
        desk.quietly(&format!("render scene.ron --size 8x8 -o a.png {flags}"));
    }
}

#[test]
fn flags_choose_a_models_scene_and_leave_out_its_lights() {
    let desk = Desk::with(&format!("(nodes: [{CUBE}, (light: Point, translate: (0, 0, 3))])"));
    desk.run("convert scene.ron a.glb");
    let lights = |flags| {
        desk.quietly(&format!("info a.glb --json {flags}")).parse::<Value>().unwrap()["lights"]
            .clone()
    };
    assert_eq!(["--scene 0", "--no-model-lights"].map(lights), [1, 0]);
    assert!(desk.run("check a.glb --scene 1").stderr.contains("no scene named `1`"));
    assert!(desk.run("check scene.ron --scene 0").stderr.contains("only a glTF file"));
}

#[test]
fn a_conversion_turns_a_scene_upright_only_if_asked() {
    let desk = Desk::with("(up: Z, nodes: [(shape: Box(size: (2, 2, 2)), translate: (1, 2, 3))])");
    for (flags, expected) in [("", [1.0, 2.0, 3.0]), ("--up y", [1.0, 3.0, -2.0])] {
        let outcome = desk.run(&format!("convert scene.ron a.glb {flags}"));
        assert_eq!(outcome.stderr.contains("--up"), flags.is_empty(), "{}", outcome.stderr);
        let info: Value = desk.quietly("info a.glb --json").parse().unwrap();
        assert_eq!(
            [0, 1, 2].map(|axis| info["centroid"][axis].as_f64().unwrap().round()),
            expected
        );
    }
}
