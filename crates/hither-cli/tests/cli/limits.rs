//! Each limit refuses by the name of its flag, and gives way to it.

use image::RgbaImage;

use crate::desk::Desk;

#[track_caller]
fn assert_raised(desk: &Desk, line: &str, flag: &str, [too_low, enough]: [u32; 2]) {
    let refused = desk.run(&format!("{line} {flag} {too_low}"));
    assert!(refused.code == 1 && refused.stderr.contains(flag), "{line}: {}", refused.stderr);
    let allowed = desk.run(&format!("{line} {flag} {enough}"));
    assert!(allowed.code == 0 && !allowed.stderr.contains(flag), "{line}: {}", allowed.stderr);
}

#[test]
fn every_command_names_the_flag() {
    let desk = Desk::with(
        r#"Scene(nodes: [(children: [(children: [
            (shape: Box(size: (1, 1, 1)), material: (texture: "wide.png")),
        ])])])"#,
    );
    RgbaImage::new(40, 1).save(desk.path("wide.png")).unwrap();
    for command in ["check", "info", "render -o a.png --size 8x8", "bench --size 1x1 --frames 0..1"]
    {
        let line = format!("{command} scene.ron");
        assert_raised(&desk, &line, "--max-nesting", [2, 3]);
        assert_raised(&desk, &line, "--max-occurrences", [2, 9]);
        assert_raised(&desk, &line, "--max-triangles", [11, 12]);
        assert_raised(&desk, &line, "--max-side", [39, 40]);
    }
}

#[test]
fn parts_count_as_occurrences_and_copies_as_stored_nodes() {
    let parts = "(shape: Box(size: (1, 1, 1))),".repeat(10);
    let with = |field: &str, rest: &str| {
        let (a, b) =
            (format!(r#"({field}: "a")"#), format!(r#"({field}: "a", translate: (2, 0, 0))"#));
        Desk::with(&format!(
            r#"Scene(defs: {{"a": (parts: [{parts}])}}, nodes: [{a}, {b}], {rest})"#
        ))
    };
    assert_raised(&with("instance", ""), "check scene.ron", "--max-occurrences", [19, 20]);
    assert_raised(&with("instance", "explode: 1"), "check scene.ron", "--max-copies", [19, 20]);
    // Three nodes with ten parts each, and the two that hold the copies.
    assert_raised(&with("copy", ""), "check scene.ron", "--max-copies", [34, 35]);
}

#[test]
fn flags_go_past_the_defaults() {
    let desk = Desk::with(&format!(
        "Scene(nodes: [{}])",
        "(children: [".repeat(3000) + &"])".repeat(3000)
    ));
    for line in ["check scene.ron", "convert scene.ron deep.ron"] {
        assert_raised(&desk, line, "--max-nesting", [1000, 3001]);
    }
    let desk = Desk::with("Scene()");
    for output in ["a.png", "a.svg"] {
        let line = format!("render scene.ron --size 20000x1 --samples 1 -o {output}");
        assert_raised(&desk, &line, "--max-side", [16_384, 20_000]);
    }
}

#[test]
fn a_picture_that_no_memory_or_format_could_hold_is_refused() {
    let desk = Desk::with("Scene()");
    for (flags, words) in [
        ("--size 4000000000x4000000000 -o a.png", "memory"),
        ("--size 4000000000x4000000000 -o a.y4m", "memory"),
        ("--size 20000x1 -o a.webp", "at most 16384"),
        ("--size 70000x1 -o a.jpg", "at most 65535"),
    ] {
        let outcome =
            desk.run(&format!("render scene.ron --backend line --max-side 4000000000 {flags}"));
        assert!(outcome.code == 1 && outcome.stderr.contains(words), "{}", outcome.stderr);
    }
    assert_eq!(desk.files("").len(), 1);
}

/// Definitions up to `"{times}"`, each with two instances of the last, `apart` by so much.
fn doubling(times: u32, apart: f64) -> String {
    let pair = |n: u32| {
        let shift = apart * f64::from(1 << n);
        let both = format!(r#"(instance: "{n}"), (instance: "{n}", translate: ({shift}, 0, 0))"#);
        format!(r#""{}": (children: [{both}]),"#, n + 1)
    };
    let pairs: String = (0..times).map(pair).collect();
    format!(r#"defs: {{"0": (shape: Box(size: (1, 1, 1))), {pairs}}}"#)
}

#[test]
#[cfg(target_os = "linux")]
fn what_is_under_the_limits_and_too_much_for_the_memory_is_refused() {
    let crowd =
        |rest: &str| format!(r#"({}, nodes: [(instance: "20"), {rest}])"#, doubling(20, 2.0));
    let run = |scene: &str, command: &str| {
        let (command, flags) = command.split_once(' ').unwrap_or((command, ""));
        let line = format!("ulimit -v 600000; hither {command} scene.ron {flags} 2>&1 || echo $?");
        String::from_utf8(Desk::with(scene).shell(&format!("export RAYON_NUM_THREADS=1; {line}")))
            .unwrap()
    };
    for (scene, command, what) in [
        ("(nodes: [(shape: Sphere(radius: 1), tolerance: 1e-7)])", "check", "triangles"),
        ("(nodes: [(shape: Arc(radius: 1e14), tolerance: 0.02)])", "check", "triangles"),
        (&crowd(""), "render --size 8x8 -o a.png", "meshes in view"),
        (&crowd("").replace("instance", "copy"), "check --max-copies 50000000", "nodes"),
        (
            &crowd("").replace("nodes:", "explode: 1, nodes:"),
            "check --max-copies 50000000",
            "nodes",
        ),
        (&crowd(""), "convert --max-copies 50000000 a.glb", "nodes"),
        (&crowd(""), "convert a.stl", "triangles"),
    ] {
        let said = run(scene, command);
        let is_refused = said.contains(&format!("or more {what}, which do not fit in memory"));
        assert!(is_refused && said.ends_with("\n1\n"), "{command}: {said}");
    }
    let close_up = crowd("(camera: Orthographic(height: 4), translate: (0, 0, 9))");
    assert_eq!(run(&close_up, "render --size 8x8 -o a.png"), "");
}

#[test]
fn a_section_has_only_so_many_planes() {
    let desk = Desk::with("Scene()");
    let line = |planes| {
        format!("render scene.ron --size 8x8 -o a.png{}", " --section 0,0,1,0".repeat(planes))
    };
    assert_eq!(desk.run(&line(128)).code, 0);
    assert!(desk.run(&line(129)).stderr.contains("at most 128 planes"));
}

#[test]
fn many_solids_in_one_place_are_drawn_as_one() {
    let drawn = |times| {
        let desk =
            Desk::with(&format!(r#"({}, nodes: [(instance: "{times}")])"#, doubling(times, 0.0)));
        desk.quietly("render scene.ron --backend line --size 40x40 -o a.png");
        desk.image("a.png")
    };
    assert!(drawn(7) == drawn(0));
}

#[test]
fn what_a_glb_would_copy_is_held_to_the_limit_and_a_viewport_copies_nothing() {
    let desk = Desk::with(&format!(r#"({}, nodes: [(instance: "4")])"#, doubling(4, 2.0)));
    assert_raised(&desk, "convert scene.ron a.glb", "--max-copies", [61, 62]);

    let colors =
        ["red", "red", "blue"].map(|it| format!(r#"(override: (color: "{it}")),"#)).concat();
    let desk = Desk::with(&format!(
        "(nodes: [(), (), (shape: Box(size: (1, 1, 1)))], viewports: [{colors}])"
    ));
    let drawn = desk.run("render scene.ron --size 8x8 -o a.png --max-copies 1");
    assert!(drawn.code == 0, "{}", drawn.stderr);
}
