//! Scenes that hold other files, and scenes that test the limits.

use std::path::Path;

use hither::{CameraChoice, Color, Diagnostic, Framing, Limit, Loaded, Loader, Scene};

/// Writes the files to a new folder, and loads the first on a stack of 256 KiB.
fn load(files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> Result<Loaded, Diagnostic> {
    let folder = tempfile::tempdir().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }
    let first = folder.path().join(&files[0].0);
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    thread.spawn(|| hither::load(first)).unwrap().join().unwrap()
}

fn load_text(text: &str) -> Result<Scene, Diagnostic> {
    load(&[("scene.ron", text)]).map(|loaded| loaded.scene)
}

fn occurrences(scene: &Scene) -> u64 {
    scene.census(scene.root()).unwrap().occurrences - 1
}

/// One triangle, in a blue material.
const GLTF: &str = r#"{"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}],
    "nodes": [{"name": "sail", "mesh": 0}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
    "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [0, 0, 1, 1]}}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3",
        "min": [0, 0, 0], "max": [1, 1, 0]}],
    "bufferViews": [{"buffer": 0, "byteLength": 36}],
    "buffers": [{"byteLength": 36, "uri":
        "data:application/octet-stream;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA"}]}"#;

#[test]
fn an_override_reaches_one_placing_of_a_model() {
    let text = r#"(nodes: [
        (file: "boat.gltf", override: (color: "red")),
        (file: "./boat.gltf"),
        (file: "boat.gltf", restyle: {"sail": (color: "lime")}),
        (shape: File("boat.gltf")),
    ])"#;
    let loaded = load(&[("scene.ron", text), ("boat.gltf", GLTF)]).unwrap();
    let mut colors = Vec::new();
    let walked = loaded.scene.walk((), |visit, ()| {
        colors.extend(visit.pieces().map(|piece| piece.look.color()));
        Some(())
    });
    walked.unwrap();
    let [red, blue, lime] = [0xff0000, 0x0000ff, 0x00ff00].map(|rgb| Some(Color::hex(rgb)));
    assert_eq!(colors, [red, blue, lime, None]);
    assert_eq!((loaded.files.len(), loaded.scene.stored_primitives()), (2, 1));
}

#[test]
fn each_file_has_its_own_definitions_and_folder() {
    let part = |name| {
        format!(r#"(defs: {{"d": (children: [(name: "{name}")])}}, nodes: [(instance: "d")])"#)
    };
    let outer = r#"(defs: {"d": (), "part.ron": (), "part.ron: d": ()},
        nodes: [(file: "part.ron"), (file: "sub/MID.RON")])"#;
    let scene = load(&[
        ("scene.ron", outer.to_owned()),
        ("part.ron", part("near")),
        ("sub/MID.RON", r#"(nodes: [(file: "part.ron")])"#.to_owned()),
        ("sub/part.ron", part("far")),
    ]);
    let scene = scene.unwrap().scene;
    assert_ne!(scene.find("near").unwrap().node, scene.find("far").unwrap().node);
    assert_eq!(
        scene.children(scene.find_definition("part.ron").unwrap().root()).unwrap().count(),
        0
    );
}

#[test]
fn an_included_camera_is_the_default_only_when_asked_for() {
    let chosen = |outer: &str| {
        let inner = r#"(background: "red", nodes: [(name: "theirs", camera: Perspective)])"#;
        let scene = load(&[("scene.ron", outer), ("set.ron", inner)]).unwrap().scene;
        assert_eq!(scene.settings.background, Color::WHITE);
        match &scene.settings.camera {
            CameraChoice::Node(camera) => scene.path(camera).unwrap(),
            other => format!("{other:?}"),
        }
    };
    let framed = CameraChoice::from(Framing::default());
    assert_eq!(chosen(r#"(nodes: [(file: "set.ron")])"#), format!("{framed:?}"));
    assert_eq!(chosen(r#"(camera: "theirs", nodes: [(file: "set.ron")])"#), "theirs");
    let own = r#"(defs: {"rig": (file: "set.ron", children: [(name: "ours", camera: Front)])},
        nodes: [(file: "set.ron", restyle: {"theirs": (scale: 2)}), (name: "a", copy: "rig")])"#;
    assert_eq!(chosen(own), "a/ours");
}

#[test]
fn an_included_aim_follows_a_target_that_is_restyled() {
    let loaded = load(&[
        ("scene.ron", r#"(nodes: [(file: "set.ron", restyle: {"ball": (translate: (9, 0, 0))})])"#),
        ("set.ron", r#"(nodes: [(name: "lamp", light: Spot, aim: "ball"), (file: "ball.ron")])"#),
        ("ball.ron", r#"(nodes: [(name: "ball", translate: (0, 0, -1))])"#),
    ]);
    let scene = loaded.unwrap().scene;
    let back = scene.placement(scene.find("lamp").unwrap()).unwrap().matrix3.z_axis;
    assert!(back.abs_diff_eq(glam::DVec3::NEG_X, 1e-12), "{back}");
}

#[test]
fn a_file_that_includes_itself_has_its_cycle_named() {
    let holding = |name| format!(r#"(nodes: [(file: "{name}")])"#);
    let files =
        [("a.ron", holding("b.ron")), ("b.ron", holding("c.ron")), ("c.ron", holding("b.ron"))];
    let error = load(&files).unwrap_err();
    let folder = error.file().with_file_name("").display().to_string();
    assert_eq!(
        error.to_string().replace(&folder, ""),
        "c.ron:1:17: a node: `file` \"b.ron\" would include itself: b.ron -> c.ron -> b.ron"
    );
    let includers: Vec<_> =
        error.included_by().iter().filter_map(|path| path.file_name()).collect();
    assert_eq!(includers, ["b.ron", "a.ron"]);
}

#[test]
fn a_missing_file_is_offered_its_neighbour() {
    let files =
        [("scene.ron", r#"(nodes: [(file: "parts/weel.ron")])"#), ("parts/wheel.ron", "()")];
    let error = load(&files).unwrap_err();
    assert!(error.message().ends_with("did you mean `parts/wheel.ron`?"), "{error}");
}

#[test]
fn nothing_outside_the_root_is_included() {
    let folder = tempfile::tempdir().unwrap();
    let inside = folder.path().join("inside");
    std::fs::create_dir(&inside).unwrap();
    std::fs::write(folder.path().join("outside.ron"), "()").unwrap();
    let (path, text) = (inside.join("scene.ron"), br#"(nodes: [(file: "../outside.ron")])"#);

    let mut loader = Loader::default();
    assert!(loader.load_bytes(&path, text).is_ok());
    loader.root = Some(inside);
    let error = loader.load_bytes(&path, text).unwrap_err();
    assert!(error.message().contains("outside the root"), "{error}");
}

#[test]
fn nesting_is_held_to_its_limit_exactly() {
    let chain = |levels| format!("{}{}", "(children: [".repeat(levels), "])".repeat(levels));
    for (before, after) in [("(nodes: [", "])"), (r#"(defs: {"d": "#, "})")] {
        let load = |levels| load_text(&format!("{before}{}{after}", chain(levels)));
        assert_eq!(load(1000).unwrap().node_count(), 1000);
        let error = load(1001).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Nesting));
        assert!(error.message().contains("1000 levels of nesting"), "{error}");
    }
}

#[test]
fn brackets_without_end_do_not_overflow_the_stack() {
    for opening in ["[", "(", "{", "Some(", "(a: ", "A("] {
        let error = load_text(&format!("(nodes: [(shape: {})])", opening.repeat(100_000)));
        assert!(error.unwrap_err().message().contains("nested too deeply"), "{opening}");
    }
}

/// The limit that refuses a scene whose definitions each have two of the next.
fn limit_of_doubling(times: u32, field: &str, rest: &str) -> Option<Limit> {
    let def = |n| format!(r#""{n}": (children: [({field}: "{0}"), ({field}: "{0}")]),"#, n + 1);
    let defs: String = (0..times).map(def).collect();
    let text = format!(r#"(defs: {{{defs} "{times}": ()}}, nodes: [({field}: "0")], {rest})"#);
    load_text(&text).err()?.limit()
}

#[test]
fn what_instances_may_come_to_is_too_much_to_copy() {
    assert_eq!(limit_of_doubling(22, "instance", ""), None);
    assert_eq!(limit_of_doubling(22, "copy", ""), Some(Limit::Copies));
    assert_eq!(limit_of_doubling(22, "instance", "explode: 1"), Some(Limit::Copies));
}

#[test]
fn doubling_seventy_times_is_refused_before_it_is_built() {
    for field in ["instance", "copy"] {
        assert_eq!(limit_of_doubling(70, field, ""), Some(Limit::Occurrences));
    }
    let file = |n| format!(r#"(nodes: [(file: "{0}.ron"), (file: "{0}.ron")])"#, n + 1);
    let mut files: Vec<_> = (0..70).map(|n| (format!("{n}.ron"), file(n))).collect();
    files.push(("70.ron".into(), "()".into()));
    assert_eq!(load(&files).unwrap_err().limit(), Some(Limit::Occurrences));
}

#[test]
fn long_chains_of_definitions_and_files_load() {
    let defs: String = (0..20_000).map(|n| format!(r#""{n}": (instance: "{}"),"#, n + 1)).collect();
    let text = format!(r#"(defs: {{{defs} "20000": ()}}, nodes: [(instance: "0")])"#);
    assert_eq!(occurrences(&load_text(&text).unwrap()), 20_002);

    let file = |n| (format!("{n}.ron"), format!(r#"(root: (file: "{}.ron"))"#, n + 1));
    let mut files: Vec<_> = (0..2000).map(file).collect();
    files.push(("2000.ron".into(), "()".into()));
    assert_eq!(occurrences(&load(&files).unwrap().scene), 2000);
}

/// Searching afresh for each of these paths would take some minutes.
#[test]
fn many_paths_among_many_siblings_are_found_together() {
    const COUNT: usize = 30_000;
    let node = |n| {
        let rest = r#"instance: "d", restyle: {"tip": (scale: 0.5)}, light: Point, aim: "sun""#;
        format!(r#"(name: "{n}", translate: ({n}, 1, 0), {rest}),"#)
    };
    let nodes: String = (0..COUNT).map(node).collect();
    let tracks: String =
        (0..COUNT).map(|n| format!(r#"(node: "{n}/tip", scale: [(0, 2)]),"#)).collect();
    let scene = load_text(&format!(
        r#"(defs: {{"d": (children: [(name: "tip", shape: Axes)])}},
        nodes: [{nodes} (name: "sun")], animations: {{"go": [{tracks}]}})"#
    ));
    let scene = scene.unwrap();
    assert_eq!(scene.animations()[0].tracks[COUNT - 1].node, scene.find("29999/tip").unwrap().node);
}

/// Each of its two pistons rises by one a second, for two seconds.
const ENGINE: &str = r#"(
    defs: {"piston": (children: [(name: "head", joint: Slide)])},
    nodes: [(name: "a", instance: "piston"), (name: "b", instance: "piston"), (name: "cap")],
    animations: {"idle": [], "run": [(def: "piston", node: "head", joint: [(0, 0), (2, 2)])]},
)"#;

fn height(scene: &Scene, path: &str) -> f64 {
    scene.world_transform(scene.find(path).unwrap()).unwrap().translation.y
}

#[test]
fn each_placing_of_a_file_plays_in_its_own_time() {
    let boat = r#"(nodes: [(name: "engine", file: "engine.ron")],
        animations: {"sail": [(node: "engine", play: "run", speed: 0.5)]})"#;
    let text = r#"(
        defs: {"tuned": (file: "engine.ron", restyle: {"cap": (scale: 2)})},
        nodes: [
            (name: "still", file: "engine.ron"),
            (name: "looped", file: "engine.ron", joints: {"a/head": 9}, children: [
                (name: "once", copy: "tuned"),
            ]),
            (name: "boat", file: "boat.ron"),
            (name: "wreck", file: "boat.ron"),
        ],
        animations: {"go": [
            (node: "looped", play: "run", phase: 0.25),
            (node: "once", play: 1, repeat: Once),
            (node: "once/b/head", joint: [(0, -1)]),
            (node: "boat", play: "sail", phase: 0.5),
            (node: "wreck/engine", play: "run", speed: -0.25),
        ]})"#;
    let files = [("scene.ron", text), ("engine.ron", ENGINE), ("boat.ron", boat)];
    let mut scene = load(&files).unwrap().scene;
    assert_eq!(scene.animations().len(), 1);
    scene.pose(0, 3.0).unwrap();
    for (engine, expected) in [
        ("still", [0.0, 0.0]),
        ("looped", [1.25, 1.25]),
        ("looped/once", [2.0, -1.0]),
        ("boat/engine", [1.75, 1.75]),
        ("wreck/engine", [1.25, 1.25]),
    ] {
        let heights = ["a", "b"].map(|piston| height(&scene, &format!("{engine}/{piston}/head")));
        assert_eq!(heights, expected, "{engine}");
    }

    let misspelt = text.replace(r#"play: "sail""#, r#"play: "sale""#);
    let error = load(&[("scene.ron", &*misspelt), files[1], files[2]]).unwrap_err();
    assert!(
        error.message().ends_with("no animation named `sale`; did you mean `sail`?"),
        "{error}"
    );
}

#[test]
fn a_gltf_animation_is_played_by_name() {
    // The triangle's first two corners serve as keys, and the two numbers before its last 0 as times.
    let animated = GLTF.replace(
        r#""accessors": ["#,
        r#""animations": [{"name": "Drift", "samplers": [{"input": 1, "output": 2}],
            "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}],
        "accessors": ["#,
    );
    let animated = animated.replace(
        r#""max": [1, 1, 0]}"#,
        r#""max": [1, 1, 0]},
        {"bufferView": 0, "byteOffset": 24, "componentType": 5126, "count": 2, "type": "SCALAR"},
        {"bufferView": 0, "componentType": 5126, "count": 2, "type": "VEC3"}"#,
    );
    let text = r#"(nodes: [(name: "boat", file: "boat.gltf")],
        animations: {"go": [(node: "boat", play: "Drift", phase: 0.5)]})"#;
    let mut scene = load(&[("scene.ron", text), ("boat.gltf", &animated)]).unwrap().scene;
    scene.pose(0, 2.25).unwrap();
    let sail = scene.world_transform(scene.find("boat/sail").unwrap()).unwrap();
    assert_eq!(sail.translation.x, 0.75);
}

/// Work for each copy that grew with their number would take some minutes.
#[test]
fn many_copies_are_linked_and_played_together() {
    const COUNT: usize = 10_000;
    let node = |n| format!(r#"(name: "{n}", copy: "unit", joints: {{"a/head": 1}}),"#);
    let play = |n| format!(r#"(node: "{n}/engine", play: "run", repeat: Once, phase: {n}e-4),"#);
    let text = format!(
        r#"(defs: {{"unit": (children: [
            (name: "engine", file: "engine.ron"), (joint: Slide(follows: "b/head")),
        ])}}, nodes: [(name: "row", children: [{}])], animations: {{"go": [{}]}})"#,
        (0..COUNT).map(node).collect::<String>(),
        (0..COUNT).map(play).collect::<String>(),
    );
    let mut scene = load(&[("scene.ron", &*text), ("engine.ron", ENGINE)]).unwrap().scene;
    scene.pose(0, 1.0).unwrap();
    assert_eq!(height(&scene, "row/7500/#0"), 1.75);
}

#[test]
fn files_that_multiply_each_other_s_tracks_meet_the_limit() {
    let plays = r#"(node: "a", play: 0),"#.repeat(10);
    let file = |n| {
        let nodes = format!(r#"nodes: [(name: "a", file: "{}.ron")]"#, n + 1);
        format!(r#"({nodes}, animations: {{"go": [{plays}]}})"#)
    };
    let folder = tempfile::tempdir().unwrap();
    (0..20).for_each(|n| std::fs::write(folder.path().join(format!("{n}.ron")), file(n)).unwrap());
    let last = r#"(animations: {"go": [(scale: [(0, 1)])]})"#;
    std::fs::write(folder.path().join("20.ron"), last).unwrap();
    let mut loader = Loader::default();
    loader.limits.occurrences = 5000;
    let error = loader.load(folder.path().join("0.ron")).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Occurrences), "{error}");
}
