//! `info`, `check` and `convert`.

use serde_json::{Value, json};

use crate::desk::{Desk, FLAP};

fn info(desk: &Desk, words: &str) -> Value {
    serde_json::from_str(&desk.quietly(&format!("info --json {words}"))).unwrap()
}

#[track_caller]
fn assert_near(found: &Value, expected: [f64; 3]) {
    assert!(
        (0..3).all(|axis| (found[axis].as_f64().unwrap() - expected[axis]).abs() < 1e-6),
        "{found}"
    );
}

#[test]
fn info_measures_the_posed_scene() {
    let desk = Desk::with(FLAP);
    let turned = info(&desk, "scene.ron --joint hinge=90");
    assert_eq!([&turned["nodes"], &turned["triangles"]], [4, 2]);
    assert!((turned["area"].as_f64().unwrap() - 4.0).abs() < 1e-9);
    assert_near(&turned["centroid"], [0.0, 1.0, 0.0]);
    assert_near(&turned["bounds"]["min"], [-1.0, 0.0, 0.0]);
    assert_near(&turned["bounds"]["max"], [1.0, 2.0, 0.0]);
    assert_eq!(turned["cameras"], json!(["front", "close"]));
}

#[test]
fn info_prints_a_tree_that_cannot_steer_the_terminal() {
    let desk = Desk::with(&FLAP.replace("\"flap\"", r#""fl\u{1b}[2Jap""#));
    let text = desk.quietly("info scene.ron");
    assert!(
        text.contains("hinge  (joint)\n  fl\\u{1b}[2Jap  (2 triangles)\n")
            && text.contains("0: swing, 1 s"),
        "{text}"
    );
}

#[test]
fn info_prints_no_rounding_noise() {
    let text = Desk::with(FLAP).quietly("info scene.ron --joint hinge=90");
    assert!(text.contains("(0, 1, 0)\n") && text.contains("(-1, 0, 0) to (1, 2, 0)\n"), "{text}");
}

#[test]
fn an_empty_scene_has_no_bounds_and_still_draws() {
    let desk = Desk::with("Scene()");
    assert_eq!(desk.quietly("check scene.ron"), "");
    assert_eq!(info(&desk, "scene.ron")["bounds"], Value::Null);
    desk.quietly("render scene.ron -o out.png --size 9x9");
    assert_eq!(desk.share_drawn("out.png"), 0.0);
}

#[test]
fn convert_keeps_the_geometry_and_says_what_it_loses() {
    let desk = Desk::with(FLAP);
    for name in ["out.ron", "out.glb", "out.obj", "out.stl"] {
        let outcome = desk.run(&format!("convert scene.ron {name}"));
        assert_eq!(outcome.code, 0);
        assert_near(&info(&desk, name)["centroid"], [1.0, 0.0, 0.0]);
        assert!(
            !matches!(name, "out.obj" | "out.stl") || outcome.stderr.contains("animation"),
            "{}",
            outcome.stderr
        );
    }
    desk.quietly("render scene.ron -o a.png --size 50x50 --time 0.2");
    desk.quietly("render out.ron -o b.png --size 50x50 --time 0.2");
    assert!(desk.read("a.png") == desk.read("b.png"));
}
