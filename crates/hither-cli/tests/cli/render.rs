//! `render` and `bench`.

use std::process::Command;

use serde_json::{Value, json};

use crate::desk::{Desk, FLAP, in_workspace};

const RED: [u8; 4] = [255, 0, 0, 255];

#[test]
fn an_empty_environment_gives_a_picture_and_no_words() {
    let desk = Desk::with(FLAP);
    assert_eq!(desk.quietly("render scene.ron -o out.png"), "");
    assert_eq!(desk.image("out.png").dimensions(), (1280, 720));
    assert_eq!(desk.share_drawn("out.png"), 360.0 * 360.0 / (1280.0 * 720.0));
}

#[test]
fn flags_choose_the_camera_and_the_pose() {
    let desk = Desk::with(FLAP);
    let red_at = |flags: &str| {
        desk.quietly(&format!("render scene.ron -o out.png --size 40x40 {flags}"));
        [[35, 20], [20, 5], [5, 20]].map(|[x, y]| desk.image("out.png").get_pixel(x, y).0 == RED)
    };
    assert_eq!(red_at(""), [true, false, false]);
    assert_eq!(red_at("--camera close"), [true; 3]);
    assert_eq!(red_at("--view front"), [true; 3]);
    assert_eq!(red_at("--view top"), [false; 3]);
    assert_eq!(red_at("--up z --view top"), [true; 3]);
    assert_eq!(red_at("--azimuth -90 --elevation 0 --projection parallel"), [false; 3]);
    assert_eq!(red_at("--time 0.5"), [false, true, false]);
    assert_eq!(red_at("--animation 0 --time 9"), [false, false, true]);
    assert_eq!(red_at("--animation swing --time 1 --joint hinge=90"), [false, true, false]);
}

#[test]
fn a_numbered_frame_is_the_picture_at_its_time() {
    let desk = Desk::with(FLAP);
    desk.quietly("render scene.ron -o f{frame}.png --size 40x40 --frames 2..4 --fps 10");
    desk.quietly("render scene.ron -o still.png --size 40x40 --time 0.3");
    assert!(
        desk.read("f0003.png") == desk.read("still.png")
            && desk.read("f0002.png") != desk.read("still.png")
    );
    assert!(!desk.path("f0004.png").exists());
}

#[test]
fn data_files_describe_the_picture() {
    let desk = Desk::with(FLAP);
    desk.quietly("render scene.ron -o out.png --size 40x20 --depth d.npy --ids i.npy --normals n.png --labels l.json");
    let value = |name: &str| desk.read(name).as_chunks::<4>().0[128 / 4 + 10 * 40 + 25];
    assert!((f32::from_le_bytes(value("d.npy")) - 5.0).abs() < 1e-6);
    assert_eq!(
        desk.json("i.json"),
        json!({ u32::from_le_bytes(value("i.npy")).to_string(): "hinge/flap" })
    );
    assert_eq!(
        desk.json("l.json")["objects"][0]["box"],
        json!({ "x": 20, "y": 5, "width": 10, "height": 10 })
    );
    assert_eq!(desk.image("n.png").get_pixel(25, 10)[2], 255);
}

#[test]
fn stats_and_tracing_name_the_stages() {
    let desk = Desk::with(FLAP);
    let table = desk.quietly("render scene.ron -o out.svg --hidden show --stats");
    let row = |stage: &str| {
        table
            .lines()
            .find(|line| line.starts_with(stage))
            .unwrap()
            .split_whitespace()
            .skip(2)
            .collect::<Vec<_>>()
    };
    assert_eq!(row("clip"), ["4", "0", "0", "4"]);
    let log = desk.run("render scene.ron -o out.png -v").stderr;
    assert!(
        ["traverse", "clip", "bin", "rasterize_and_shade"].iter().all(|span| log.contains(span)),
        "{log}"
    );
}

#[test]
fn bench_reports_times_and_writes_nothing() {
    let desk = Desk::with(FLAP);
    let report: Value = serde_json::from_str(
        &desk.quietly("bench scene.ron --json --size 64x64 --frames 0..5 -o out.svg"),
    )
    .unwrap();
    assert!(
        report["first_ms"].as_f64().unwrap() > 0.0 && report["median_ms"].as_f64().unwrap() > 0.0
    );
    assert!(report["frames"] == 5 && !desk.path("out.svg").exists());
}

#[test]
fn every_shipped_scene_draws_on_both_backends_with_the_same_bytes_each_time() {
    let desk = Desk::with(FLAP);
    for scene in
        std::fs::read_dir(in_workspace("scenes")).unwrap().map(|entry| entry.unwrap().path())
    {
        for flags in ["a.png", "b.png --threads 1 --simd scalar", "c.png --backend line"] {
            let outcome = desk.run_on(&format!("render --size 160x100 -o {flags}"), Some(&scene));
            assert_eq!((outcome.code, outcome.stderr.as_str()), (0, ""), "{scene:?}");
        }
        assert!(desk.read("a.png") == desk.read("b.png"), "{scene:?}");
        assert!(desk.share_drawn("a.png") > 0.05 && desk.share_drawn("c.png") > 0.05, "{scene:?}");
    }
}

#[test]
#[ignore = "needs rsvg-convert"]
fn another_program_paints_the_svg_as_we_paint_the_png() {
    let desk = Desk::with(FLAP);
    for output in ["ours.png --backend line", "out.svg"] {
        let outcome = desk.run_on(
            &format!("render --size 640x480 -o {output}"),
            Some(&in_workspace("scenes/shapes.ron")),
        );
        assert_eq!(outcome.code, 0);
    }
    let converted = Command::new("rsvg-convert")
        .arg(desk.path("out.svg"))
        .arg("-o")
        .arg(desk.path("theirs.png"))
        .status();
    assert!(converted.unwrap().success());
    let (ours, theirs) = (desk.image("ours.png"), desk.image("theirs.png"));
    let inked = ours.pixels().filter(|pixel| pixel[2] < 128).count();
    let unlike =
        ours.pixels().zip(theirs.pixels()).filter(|(a, b)| a[2].abs_diff(b[2]) > 100).count();
    assert!(inked > 3000 && unlike * 100 < inked, "{unlike} of {inked}");
}

#[test]
fn the_layers_flag_replaces_the_camera_s_and_a_misspelt_layer_is_caught() {
    let on_layer = FLAP.replace(r#"name: "flap","#, r#"name: "flap", layers: "doors","#);
    let desk =
        Desk::with(&on_layer.replace(r#"name: "front","#, r#"name: "front", sees: "dors","#));
    let warned = desk.run("render scene.ron -o none.png --size 40x40");
    assert!(
        warned.code == 0 && warned.stderr.contains("did you mean `doors`?"),
        "{}",
        warned.stderr
    );
    desk.run("render scene.ron -o flap.png --size 40x40 --layers default,doors");
    assert_eq!(["none.png", "flap.png"].map(|name| desk.share_drawn(name)), [0.0, 0.25]);
    let refused = desk.run("render scene.ron -o out.png --layers door");
    assert!(
        refused.code == 1 && refused.stderr.contains("no layer named `door`"),
        "{}",
        refused.stderr
    );
}
