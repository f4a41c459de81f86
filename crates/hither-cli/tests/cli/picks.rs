//! `hither pick`.

use serde_json::{Value, json};

use crate::desk::{Desk, FLAP};

fn pick(desk: &Desk, rest: &str) -> Value {
    serde_json::from_str(&desk.quietly(&format!("pick scene.ron {rest} --json --size 40x40")))
        .unwrap()
}

#[track_caller]
fn assert_near(found: &Value, expected: [f64; 3]) {
    let near = |axis: usize| (found[axis].as_f64().unwrap() - expected[axis]).abs() < 1e-6;
    assert!((0..3).all(near), "{found} is not {expected:?}");
}

#[test]
fn a_pick_gives_the_path_point_and_normal_at_the_centre_of_a_pixel() {
    let desk = Desk::with(FLAP);
    let hit = pick(&desk, "25 17");
    assert_eq!(
        (&hit["path"], &hit["kind"], &hit["face"]),
        (&json!("hinge/flap"), &json!("face"), &json!(0))
    );
    assert_near(&hit["point"], [0.55, 0.25, 0.0]);
    assert_near(&hit["normal"], [0.0, 0.0, 1.0]);
    assert_eq!(pick(&desk, "25.9 17.5"), hit);

    let miss = pick(&desk, "14 17");
    assert!(hit.as_object().unwrap().keys().all(|key| miss.get(key) == Some(&Value::Null)));
    assert_eq!(desk.quietly("pick scene.ron 0 0"), "nothing\n");
    assert!(desk.quietly("pick scene.ron 700 360").starts_with("path      hinge/flap\n"));
}

#[test]
fn a_pick_takes_the_flags_of_render() {
    let desk = Desk::with(FLAP);
    for posed in ["--time 1", "--joint hinge=180", "--frames 30..31"] {
        assert_near(&pick(&desk, &format!("14 17 {posed}"))["point"], [-0.55, 0.25, 0.0]);
    }
    assert_near(&pick(&desk, "0 0 --camera close")["point"], [0.5125, 0.4875, 0.0]);
    assert_near(&pick(&desk, "20 20 --view back")["normal"], [0.0, 0.0, -1.0]);
    assert!(pick(&desk, "25 17 --section 1,0,0,0.5")["path"].is_null());
}

#[test]
fn a_pixel_outside_the_picture_is_bad_usage() {
    let desk = Desk::with(FLAP);
    for pixel in ["-1 0", "0 720"] {
        let outcome = desk.run(&format!("pick scene.ron {pixel}"));
        assert_eq!(outcome.code, 2);
        assert!(outcome.stderr.contains("outside the 1280x720 picture"), "{}", outcome.stderr);
    }
}
