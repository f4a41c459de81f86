//! Setting joints, listing them, and the warnings about them.

use std::fs;

use serde_json::{Value, json};

use crate::desk::Desk;

const GEARS: &str = r#"Scene(nodes: [
    (name: "pinion", joint: Hinge(axis: (0, 0, 1), limits: (-60, 90))),
    (name: "wheel", joint: Hinge(axis: (0, 0, 1), follows: (joint: "pinion", ratio: -0.5))),
    (name: "rack", joint: Slide(axis: (1, 0, 0), limits: (0, inf))),
    (name: "hip", joint: Ball(cone: 100), children: [(shape: Box(size: (1, 1, 1)), translate: (2, 0, 0))]),
])"#;

/// An arm of length 1, whose goal goes from 1 away to 3 away and back.
const STRETCH: &str = r#"Scene(
    nodes: [
        (name: "goal", translate: (0, 1, 0)),
        (name: "shoulder", joint: Hinge(axis: (0, 0, 1)), children: [
            (name: "hand", translate: (1, 0, 0), shape: Box(size: (1, 1, 1)), ik: "goal"),
        ]),
    ],
    animations: { "away": [(node: "goal", translate: [(0, (0, 1, 0)), (1, (0, 3, 0)), (2, (0, 1, 0))])] },
)"#;

fn info(desk: &Desk, flags: &str) -> Value {
    serde_json::from_str(&desk.run(&format!("info scene.ron --json {flags}")).stdout).unwrap()
}

/// Asserts that drawing many frames succeeds with one line of warning, which has all the `words`.
#[track_caller]
fn assert_warns_once(scene: &str, flags: &str, words: &[&str]) {
    let outcome =
        Desk::with(scene).run(&format!("render scene.ron --size 8x8 --fps 2 -o a.y4m {flags}"));
    assert_eq!((outcome.code, outcome.stderr.lines().count()), (0, 1), "{}", outcome.stderr);
    assert!(words.iter().all(|word| outcome.stderr.contains(word)), "{}", outcome.stderr);
}

#[test]
fn info_lists_each_joint_in_the_units_of_the_flag() {
    let desk = Desk::with(GEARS);
    let flags = "--joint pinion=10 --joint pinion=60 --joint rack=2.5 --joint hip=10,20,30";
    let joint = |path,
                 kind,
                 value: Value,
                 [min, max, cone]: [Option<f64>; 3],
                 follows: Option<&str>| {
        let limits = json!({ "min": min, "max": max, "cone": cone });
        json!({ "path": path, "kind": kind, "value": value, "limits": limits, "follows": follows })
    };
    let expected = [
        joint("pinion", "hinge", json!(60.0), [Some(-60.0), Some(90.0), None], None),
        joint("wheel", "hinge", json!(-30.0), [None; 3], Some("pinion")),
        joint("rack", "slide", json!(2.5), [Some(0.0), None, None], None),
        joint("hip", "ball", json!([10.0, 20.0, 30.0]), [None, None, Some(100.0)], None),
    ];
    assert_eq!(info(&desk, flags)["joints"], json!(expected));
    let text = desk.quietly(&format!("info scene.ron {flags}"));
    for line in ["pinion: hinge at 60, from -60 to 90\n", "hip: ball at 10,20,30, cone 100\n"] {
        assert!(text.contains(line), "{text}");
    }
}

#[test]
fn a_ball_rolls_then_pitches_then_yaws_about_fixed_axes() {
    let centroid = &info(&Desk::with(GEARS), "--joint hip=20,30,90")["centroid"];
    let expected = [0.0, 3.0_f64.sqrt(), -1.0];
    assert!((0..3).all(|axis| (centroid[axis].as_f64().unwrap() - expected[axis]).abs() < 1e-6));
}

#[test]
fn a_joint_that_does_not_go_where_it_is_told_gets_one_warning() {
    assert_warns_once(
        GEARS,
        "--turntable --joint pinion=120",
        &["`pinion`", "120", "clamped to 90"],
    );
    assert_warns_once(GEARS, "--turntable --joint hip=0,0,150", &["`hip`", "clamped to 0,0,100"]);
    assert_warns_once(GEARS, "--turntable --joint wheel=0", &["`wheel`", "follows"]);
    assert_warns_once(STRETCH, "--turntable --joint shoulder=5", &["`shoulder`", "driven"]);
}

#[test]
fn a_chain_that_stops_short_is_reported_at_its_worst() {
    assert_warns_once(STRETCH, "", &["`shoulder/hand` stops 2 short", "frame 2"]);
    let desk = Desk::with(STRETCH);
    assert_eq!(info(&desk, "")["shortfalls"], json!([]));
    let short = &info(&desk, "--time 1")["shortfalls"][0];
    assert!(
        short["path"] == "shoulder/hand"
            && (short["distance"].as_f64().unwrap() - 2.0).abs() < 1e-6
    );
}

#[test]
fn a_package_is_found_by_its_flag_or_else_by_the_environment() {
    let desk = Desk::with("Scene()");
    let mesh =
        r#"<visual><geometry><mesh filename="package://parts/part.obj"/></geometry></visual>"#;
    let corners = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";
    for (name, text) in [
        ("robot/a.urdf", format!(r#"<robot name="a"><link name="base">{mesh}</link></robot>"#)),
        ("ros/share/parts/package.xml", "<package><name>parts</name></package>".into()),
        ("ros/share/parts/part.obj", format!("{corners}f 1 2 3")),
        ("mine/part.obj", format!("{corners}f 1 2 3 4")),
    ] {
        fs::create_dir_all(desk.path(name).parent().unwrap()).unwrap();
        fs::write(desk.path(name), text).unwrap();
    }
    for (flags, triangles) in [("", 1), ("--package parts=mine", 2)] {
        let mut command = desk.command(&format!("info robot/a.urdf --json {flags}"));
        let output = command.env("ROS_PACKAGE_PATH", desk.path("ros/share")).output().unwrap();
        assert_eq!(
            serde_json::from_slice::<Value>(&output.stdout).unwrap()["triangles"],
            triangles
        );
    }
    assert_eq!(desk.run("info robot/a.urdf --package parts=nowhere").code, 2);
}
