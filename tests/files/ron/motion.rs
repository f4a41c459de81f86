//! What tracks, joints, constraints and skins mean.

use std::f64::consts::{FRAC_PI_2, PI};

use hither::glam::{DVec3, Vec3};
use hither::{Camera, Color, LightKind, Loader, Scene};

use super::read::{assert_maps, scene};

const ORIGIN: [f64; 3] = [0.0; 3];
const X: [f64; 3] = [1.0, 0.0, 0.0];

/// One node `a`, with the given fields and one track.
fn posed(node: &str, track: &str, time: f64) -> Scene {
    let text =
        format!(r#"(nodes: [(name: "a", {node})], animations: {{"go": [(node: "a", {track})]}})"#);
    let mut scene = scene(&text);
    scene.pose(0, time).unwrap();
    scene
}

fn amount(scene: &Scene, path: &str) -> f64 {
    scene.joint_value(scene.find(path).unwrap().node).unwrap().amount()
}

/// Where the vertices of all that is drawn are, in the world.
fn vertices(scene: &Scene) -> Vec<Vec3> {
    let mut all = Vec::new();
    let walked = scene.walk_paths(|visit, _| {
        let world = visit.world_transform().as_affine3a();
        let positions = visit.pieces().flat_map(|piece| piece.mesh.positions());
        all.extend(positions.map(|&position| world.transform_point3(position)));
    });
    walked.map(|()| all).unwrap()
}

#[test]
fn a_scale_recovers_from_zero() {
    let mut scene = posed("shape: Box(size: (2, 2, 2))", "scale: [(0, 1), (1, 0), (2, 1)]", 1.0);
    assert!(vertices(&scene).iter().all(|&vertex| vertex == Vec3::ZERO));
    scene.pose(0, 2.0).unwrap();
    assert_eq!(scene.measure().unwrap().area, 24.0);
    let flat = posed("shape: Box(size: (2, 2, 2))", "scale: [(0, (1, 1, 0))]", 0.0);
    assert_eq!(flat.measure().unwrap().area, 8.0);
}

#[test]
fn typed_angles_turn_as_far_as_they_say() {
    assert_maps(&posed("", "rotate: [(0, Y(0)), (1, Y(360))]", 0.25), "a", X, [0.0, 0.0, -1.0]);
    let mixed = "rotate: [(0, X(0)), (1, RollPitchYaw(0, 0, 360))]";
    assert_maps(&posed("", mixed, 0.5), "a", X, [-1.0, 0.0, 0.0]);
    let short = "[(0, Quaternion(0, 0, 0.7071, -0.7071)), (1, Quaternion(0, 0, 0, 1))]";
    for (node, field) in [("", "rotate"), ("joint: Ball", "joint")] {
        let halfway = posed(node, &format!("{field}: {short}"), 0.5);
        assert_maps(&halfway, "a", X, [0.5f64.sqrt(), -(0.5f64.sqrt()), 0.0]);
    }
}

#[test]
fn cubic_and_step_keys() {
    let cubic = "interpolation: Cubic, scale: [(0, 0, 0, 1), (2, 1)]";
    assert_maps(&posed("", cubic, 1.0), "a", [1.0; 3], [0.75; 3]);
    let step = "interpolation: Step, scale: [(0, 2), (2, 1)]";
    assert_maps(&posed("", step, 1.9), "a", [1.0; 3], [2.0; 3]);
    for time in [0.0, 1.0, 9.0] {
        let lone = "interpolation: Cubic, scale: [(1, 3, 5, 5)]";
        assert_maps(&posed("", lone, time), "a", [1.0; 3], [3.0; 3]);
    }
}

#[test]
fn easings_and_clocks_shape_a_track_s_time() {
    for (timing, time, expected) in [
        ("interpolation: EaseIn", 0.25, 1.0 / 16.0),
        ("interpolation: EaseOut", 0.25, 7.0 / 16.0),
        ("interpolation: EaseInOut", 0.25, 5.0 / 32.0),
        ("interpolation: Bezier(0.2, 1, 0.8, 1)", 0.5, 0.875),
        ("repeat: Once", 2.25, 1.0),
        ("repeat: Loop", 2.25, 0.25),
        ("repeat: PingPong", 1.25, 0.75),
        ("repeat: Loop, period: 2", 1.5, 1.0),
        ("phase: -1, speed: 2", 0.75, 0.5),
        ("clocks: [(phase: 0.25), (speed: 2)]", 0.25, 0.75),
    ] {
        let scene = posed("joint: Slide", &format!("{timing}, joint: [(0, 0), (1, 1)]"), time);
        assert!((amount(&scene, "a") - expected).abs() < 1e-12, "{timing}");
    }
}

#[test]
fn looks_lenses_and_lights_are_animated() {
    let tracks = r#"color: [(0, "black"), (2, "red")], opacity: [(0, 1), (2, 0)],
        visible: [(0, true), (1, false)], fov: [(0, 60), (2, 120)], near: [(0, 1), (2, 2)],
        intensity: [(0, 0), (2, 8)], outer: [(0, 90)], light_color: [(0, "blue")]"#;
    let scene = posed("camera: Perspective, light: Spot", tracks, 1.0);
    let Ok(Some(Camera::Perspective { fov, depth, .. })) =
        scene.camera(scene.find("a").unwrap().node)
    else {
        panic!("no camera")
    };
    assert!((fov - FRAC_PI_2).abs() < 1e-12 && depth.near == Some(1.5));
    let mut seen = Vec::new();
    scene.walk_paths(|visit, _| seen.extend(visit.light().map(|it| (it, visit.look())))).unwrap();
    let (light, style) = &seen[0];
    assert_eq!(light.kind, LightKind::Spot { inner: 0.0, outer: FRAC_PI_2, range: None });
    assert_eq!((light.intensity, light.color), (4.0, Color::hex(0x0000ff)));
    assert_eq!((style.color(), style.opacity()), (Some(Color::linear(0.5, 0.0, 0.0)), 0.5));
    assert!(!style.is_visible());
}

#[test]
fn a_name_stands_for_its_path_if_it_is_unique() {
    let mut scene = scene(
        r#"(defs: {"arm": (children: [(name: "upper", children: [(name: "grip", children: [
            (name: "grip", joint: Slide),
        ])])])},
        nodes: [
            (name: "cell", children: [(name: "one", instance: "arm"), (name: "lamp")]),
            (name: "two", instance: "arm", joints: {"grip": 5}),
        ],
        animations: {"go": [
            (node: "lamp", translate: [(0, (0, 0, 1))]),
            (node: "one/grip", translate: [(0, (2, 0, 0))], joint: [(0, 3)]),
        ]})"#,
    );
    scene.pose(0, 0.0).unwrap();
    assert_maps(&scene, "cell/lamp", ORIGIN, [0.0, 0.0, 1.0]);
    assert_maps(&scene, "cell/one/upper/grip", ORIGIN, [2.0, 0.0, 0.0]);
    assert_maps(&scene, "cell/one/upper/grip/grip", ORIGIN, [2.0, 3.0, 0.0]);
    assert_maps(&scene, "two/upper/grip/grip", ORIGIN, [0.0, 5.0, 0.0]);
}

#[test]
fn values_past_a_limit_are_clamped_with_a_warning() {
    let text = r#"(nodes: [
        (name: "typed", joint: Hinge(value: 120, limits: (-inf, 90))),
        (name: "untyped", joint: Slide(limits: (1, 2))),
        (name: "rest", joint: Slide(rest: 7, limits: (1, 2))),
        (name: "set", joint: Slide(limits: (1, 2)), joints: {"set": -4}),
        (name: "ball", joint: Ball(cone: 90, value: Z(170))),
        (name: "edge", joint: Ball(cone: 30, value: X(30))),
    ], animations: {"go": [(node: "rest", joint: [(0, 1),
        (1, 3), (2, 4)])]})"#;
    let loaded = Loader::default().load_bytes("a.ron", text.as_bytes()).unwrap();
    let warnings: Vec<_> = loaded.warnings.iter().map(ToString::to_string).collect();
    assert_eq!(
        warnings,
        [
            "a.ron:2:45: node `typed`: `value` 120 is past the joint's limit, and is clamped to 90",
            "a.ron:6:53: node `ball`: `value` is past the joint's limits, and is clamped to them",
            "a.ron:5:69: node `set`: `joints` -4 is past the joint's limit, and is clamped to 1",
            "a.ron:9:13: animation `go`: the track of `rest`: `joint` 3 is past the joint's limit, \
             and is clamped to 2",
        ]
    );
    let mut scene = loaded.scene;
    let amounts = ["typed", "untyped", "rest", "set"].map(|path| amount(&scene, path));
    assert_eq!(amounts, [FRAC_PI_2, 0.0, 7.0, 1.0]);
    assert_maps(&scene, "ball", X, [0.0, 1.0, 0.0]);
    scene.pose(0, 1.0).unwrap();
    assert_eq!(amount(&scene, "rest"), 2.0);
}

#[test]
fn ratios_are_in_the_units_of_the_file() {
    let scene = scene(
        r#"(nodes: [
            (name: "dial", joint: Hinge(follows: (joint: "rack", ratio: 45))),
            (name: "rack", joint: Slide(follows: (joint: "pinion", ratio: 0.1, offset: 1))),
            (name: "pinion", joint: Hinge(value: 30)),
            (name: "wheel", joint: Hinge(follows: (joint: "pinion", ratio: -2, offset: 150))),
            (name: "twin", joint: Hinge(follows: "wheel")),
        ])"#,
    );
    for (path, expected) in [("rack", 4.0), ("dial", PI), ("wheel", FRAC_PI_2), ("twin", FRAC_PI_2)]
    {
        assert!((amount(&scene, path) - expected).abs() < 1e-12, "{path}");
    }
}

/// Two links of length one, in the XY plane.
const ARM: &str = r#"(children: [(name: "shoulder", joint: Hinge(axis: (0, 0, 1)), children: [
    (name: "elbow", translate: (1, 0, 0), joint: Hinge(axis: (0, 0, 1), limits: (0, 170)), children: [
        (name: "hand", translate: (1, 0, 0)),
    ]),
])])"#;

#[test]
fn chains_reach_from_outside_their_models() {
    let scene = scene(&format!(
        r#"(defs: {{"arm": {ARM}}}, nodes: [
            (name: "goal", translate: (1, 1, 0)),
            (name: "rail", joint: Slide(axis: (1, 1, 0)), children: [
                (name: "one", instance: "arm", ik: (tip: "hand", target: "goal")),
            ]),
            (name: "pair", ik: [
                (tip: "a/hand", target: "goal", from: "elbow"),
                (tip: "b/hand", target: "up", from: "b", match: Pose),
            ], children: [(name: "a", instance: "arm"), (name: "b", instance: "arm")]),
            (name: "up", translate: (0, 2, 0), rotate: Z(90)),
            (name: "idle", instance: "arm"),
        ])"#
    ));
    assert_eq!(amount(&scene, "rail"), 0.0);
    assert_maps(&scene, "rail/one/shoulder/elbow/hand", ORIGIN, [1.0, 1.0, 0.0]);
    assert_maps(&scene, "pair/a/shoulder/elbow/hand", ORIGIN, [1.0, 1.0, 0.0]);
    assert_maps(&scene, "pair/b/shoulder/elbow/hand", X, [0.0, 3.0, 0.0]);
    assert_maps(&scene, "idle/shoulder/elbow/hand", ORIGIN, [2.0, 0.0, 0.0]);
}

#[test]
fn each_copy_s_links_lead_to_its_own_nodes() {
    let mut scene = scene(
        r#"(defs: {"rig": (children: [
            (name: "goal", joint: Slide(axis: (1, 0, 0), value: 1)),
            (name: "twin", joint: Slide(follows: "goal")),
            (name: "tip", joint: Slide(axis: (1, 0, 0)), ik: "goal"),
            (name: "eye", translate: (0, 4, 0), aim: (target: "goal", axis: (1, 0, 0))),
            (shape: Mesh(vertices: [(0, 0, 9)], points: [0], influences: [[(0, 1)]]), skin: ["goal"]),
        ]), "nested": (copy: "rig")},
        nodes: [(name: "rail", joint: Slide(axis: (1, 0, 0)), children: [
            (name: "a", copy: "rig", joints: {"goal": 3}),
            (name: "b", instance: "nested"),
            (name: "c", instance: "rig"),
        ])],
        animations: {"go": [(node: "b/goal", joint: [(0, -3)])]})"#,
    );
    scene.pose(0, 0.0).unwrap();
    for (index, (name, x)) in [("a", 3.0), ("b", -3.0), ("c", 1.0)].into_iter().enumerate() {
        assert_maps(&scene, &format!("rail/{name}/twin"), ORIGIN, [0.0, x, 0.0]);
        assert_maps(&scene, &format!("rail/{name}/tip"), ORIGIN, [x, 0.0, 0.0]);
        let sighted = DVec3::Y * 4.0 + DVec3::new(x, -4.0, 0.0).normalize();
        assert_maps(&scene, &format!("rail/{name}/eye"), X, sighted.into());
        assert_eq!(vertices(&scene)[index], Vec3::new(x as f32 - 1.0, 0.0, 9.0));
    }
    assert_eq!(amount(&scene, "rail"), 0.0);
}

#[test]
fn meshes_bend_by_their_morphs_and_bones() {
    let mut scene = scene(
        r#"(defs: {"flag": (children: [
            (name: "cloth", translate: (0, 0, 1), weights: [0.5],
                skin: ["pole", (node: "peg", bind: Translate(0, 0, 4))],
                shape: Mesh(
                    vertices: [(0, 0, 0), (1, 0, 0), (0, 1, 0)], faces: [[0, 1, 2]],
                    influences: [[], [(0, 1)], [(0, 1), (1, 1)]],
                    morphs: [
                        (offsets: [(-2, 0, 0), (0, 0, 0), (0, 0, 0)]),
                        (offsets: [(0, -2, 0), (0, 0, 0), (0, 0, 0)]),
                    ],
                )),
            (name: "pole", translate: (5, 0, 0)),
            (name: "peg", translate: (0, 0, 1)),
        ])},
        nodes: [(instance: "flag", restyle: {"cloth": (weights: [1])})],
        animations: {"go": [
            (node: "pole", translate: [(0, (7, 0, 0))]),
            (node: "cloth", morph: 1, weight: [(0, 2)]),
        ]})"#,
    );
    assert_eq!(vertices(&scene), [[-2., 0., 1.], [1., 0., 1.], [0., 1., 3.]].map(Vec3::from));
    scene.pose(0, 0.0).unwrap();
    assert_eq!(vertices(&scene), [[-2., -4., 1.], [3., 0., 1.], [1., 1., 3.]].map(Vec3::from));
}

#[test]
fn a_negative_speed_plays_keys_back_from_their_end() {
    let keys = "translate: [(0, (0, 0, 0)), (2, (4, 0, 0))]";
    let mut scene = scene(&format!(
        r#"(nodes: [(name: "a")], animations: {{"back": [(node: "a", speed: -2, {keys})]}})"#
    ));
    assert_eq!(scene.animations()[0].duration(), 1.0);
    for (time, x) in [(0.0, 4.0), (0.25, 3.0), (5.0, 0.0)] {
        scene.pose(0, time).unwrap();
        assert_maps(&scene, "a", [0.0; 3], [x, 0.0, 0.0]);
    }
}
