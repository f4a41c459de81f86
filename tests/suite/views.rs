//! Switches, levels of detail, billboards, layers and styles. Each is drawn beside a plain scene
//! that says the same at length.

use hither::glam::DVec3;
use hither::*;

use crate::stage::{center_of, covered, differing, grid, shoot, shoot_with, with_data};

const SIDE: u32 = 64;

const BALL: &str = r#"shape: Sphere(radius: 1), tolerance: 0.05, color: "red""#;
const CUBE: &str = r#"shape: Box(size: (2, 2, 2)), color: "blue""#;
const GROUND: &str = "(shape: Plane(size: (9, 9)), translate: (0, -2, 0))";
const SUN: &str = "(light: Directional, look_at: (-1, -3, -1))";

fn read(text: &str) -> Scene {
    let loaded = Loader::default().load_bytes("scene.ron", text.as_bytes());
    let loaded = loaded.unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert_eq!(loaded.warnings, []);
    loaded.scene
}

/// Nodes above a floor that takes their shadows, seen from `eye`.
fn staged(nodes: &str, eye: &str) -> Scene {
    let camera =
        format!("(camera: Perspective(near: 1, far: 99), translate: {eye}, look_at: (0, 0, 0))");
    read(&format!("(shadows: true, nodes: [{camera}, {SUN}, {GROUND}, {nodes}])"))
}

fn ink(scene: &Scene) -> f64 {
    draw(scene, &RenderOptions::new(SIDE, SIDE)).unwrap().strokes().map(Stroke::length).sum()
}

/// On both backends, and again when `scene` has been saved and loaded.
#[track_caller]
fn assert_looks_like(scene: &Scene, plain: &Scene) {
    let saved = export(scene, "scene.ron").unwrap();
    assert_eq!(saved.warnings, []);
    let expected = shoot(plain, SIDE);
    assert!(covered(&expected) > 20);
    for scene in [scene, &read(str::from_utf8(&saved.files[0].bytes).unwrap())] {
        assert_eq!(differing(&shoot(scene, SIDE), &expected, 1), 0);
        assert!((ink(scene) - ink(plain)).abs() < 1e-2, "{} for {}", ink(scene), ink(plain));
    }
}

#[test]
fn a_switch_shows_one_child_whatever_the_others_set() {
    let children = format!(
        r#"[({BALL}), (name: "cube", {CUBE}), (visible: true, protect: true, children: [{SUN}, ({CUBE}, scale: 2)])]"#
    );
    let switched = |to| staged(&format!("(switch: {to}, children: {children})"), "(3, 4, 8)");
    assert_looks_like(&switched("0"), &staged(&format!("({BALL})"), "(3, 4, 8)"));
    assert_looks_like(&switched(r#""cube""#), &staged(&format!("({CUBE})"), "(3, 4, 8)"));
    assert_looks_like(&switched("Off"), &staged("", "(3, 4, 8)"));
    assert_eq!(switched("1").measure().unwrap().triangles, 2 + 12);
}

#[test]
fn an_instance_sets_and_a_track_moves_the_switch_of_a_definition() {
    let mut scene = read(&format!(
        r#"(defs: {{"d": (switch: 0, children: [(name: "ball", {BALL}), (name: "cube", {CUBE})])}},
        nodes: [(name: "a", instance: "d", switch: 1), (name: "b", instance: "d"), (name: "c", instance: "d")],
        animations: {{"flip": [(node: "b", switch: [(0, 0), (1, "cube"), (2, Off)])]}})"#
    ));
    let saved = export(&scene, "scene.ron").unwrap();
    for scene in [&mut read(str::from_utf8(&saved.files[0].bytes).unwrap()), &mut scene] {
        for (time, expected) in
            [(0.9, "a/cube b/ball c/ball"), (1.0, "a/cube b/cube c/ball"), (2.5, "a/cube c/ball")]
        {
            scene.pose(0, time).unwrap();
            let mut shown = Vec::new();
            scene
                .walk_paths(|visit, path| shown.extend(visit.pieces().map(|_| path.to_owned())))
                .unwrap();
            assert_eq!(shown.join(" "), expected);
        }
    }
}

#[test]
fn the_level_goes_by_size_on_screen_and_is_cut_and_casts_shadows() {
    // Two units at a distance d fill 64 / (d tan 20) pixels: 21.98 at 8, and 10.99 at 16.
    let section = "section: Keep((normal: (1, 1, 1), offset: 0.3))";
    let levels = |pixels| format!("(lod: {pixels}, {section}, children: [({BALL}), ({CUBE})])");
    let (ball, cube) = (format!("({BALL}, {section})"), format!("({CUBE}, {section})"));
    for (pixels, eye, plain) in [
        ("[21.9]", "(0, 4.8, 6.4)", &*ball),
        ("[22.1]", "(0, 4.8, 6.4)", &cube),
        ("[21.9, 10.9]", "(0, 9.6, 12.8)", &cube),
        ("[21.9, 11.1]", "(0, 9.6, 12.8)", ""),
        ("(pixels: [21.9], size: 4)", "(0, 9.6, 12.8)", &ball),
    ] {
        assert_looks_like(&staged(&levels(pixels), eye), &staged(plain, eye));
    }
}

#[test]
fn each_viewport_has_its_own_level_and_ids_name_it() {
    let scene = read(&format!(
        r#"(viewports: [(camera: "near", area: (max: (0.5, 1))), (camera: "far", area: (min: (0.5, 0)))],
        nodes: [
            (lod: [20], children: [(name: "fine", {BALL}), (name: "coarse", {CUBE})]),
            (name: "near", camera: Orthographic(height: 4), translate: (0, 0, 5)),
            (name: "far", camera: Orthographic(height: 8), translate: (0, 0, 5)),
        ])"#
    ));
    let picture = shoot(&scene, SIDE);
    let mut paths = Vec::new();
    scene.walk_paths(|_, path| paths.push(path.to_owned())).unwrap();
    let path_at =
        |x: u32| &*paths[picture.ids().unwrap()[(SIDE * SIDE / 2 + x) as usize] as usize - 1];
    assert_eq!([path_at(16), path_at(48)], ["fine", "coarse"]);
}

#[test]
fn a_billboard_is_drawn_cut_and_shadowed_as_if_it_had_been_turned() {
    let sign = "children: [(shape: Box(size: (2.1, 1.3, 0.2)), translate: (0.4, 0.3, 0))]";
    let cut = |node: String| {
        staged(
            &format!("(section: Keep((normal: (1, 0, 0), offset: 0.5)), children: [{node}])"),
            "(6, 4, 3)",
        )
    };
    // `look_at` turns -Z, so it is given the point opposite to the eye.
    for (turning, at, away) in [
        ("Screen", "(0, 0, 1)", "(-6, -4, -2)"),
        ("Eye", "(0, 0, 0)", "(-6, -4, -3)"),
        ("Axis", "(0, 0, 1)", "(-6, 0, -1)"),
    ] {
        assert_looks_like(
            &cut(format!("(billboard: {turning}, translate: {at}, rotate: Y(200), {sign})")),
            &cut(format!("(translate: {at}, look_at: {away}, {sign})")),
        );
    }
    assert_looks_like(
        &staged(
            "(billboard: Screen(front: (0, 1, 0)), shape: Plane(size: (3, 1)), scale: (1, 0, 1))",
            "(0, 0, 7)",
        ),
        &staged("(rotate: X(90), shape: Plane(size: (3, 1)))", "(0, 0, 7)"),
    );
}

/// Billboards within billboards, in instances that are stretched and mirrored.
pub(crate) fn thicket(random: &mut fastrand::Rng) -> Scene {
    let mut scene = Scene::new();
    let slab = scene.add_shape(Shape::Box { size: DVec3::new(2.0, 0.5, 0.1) }).unwrap();
    let mut node = Node::mesh(slab);
    for level in 0..3 {
        let top = scene.define(level.to_string(), Node::group()).unwrap();
        for _ in 0..2 {
            let mut vector = || DVec3::new(random.f64(), random.f64(), random.f64()) * 4.0 - 2.0;
            let turn = glam::DQuat::from_scaled_axis(vector());
            let mut child = node.clone().translated(vector()).scaled(vector()).rotated(turn);
            let turning = [Turning::Screen, Turning::Eye, Turning::Axis].get(random.usize(..5));
            child.billboard = turning.map(|&turning| turning.into());
            scene.insert(top.root(), child).unwrap();
        }
        node = Node::instance(top);
    }
    scene.insert(scene.root(), node).unwrap();
    scene
}

#[test]
fn boxes_and_framing_hold_billboards_whichever_way_they_face() {
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..200 {
        let scene = thicket(&mut random);
        let mut framing = Framing::default();
        (framing.azimuth, framing.elevation) = (random.f64() * 7.0, random.f64() * 3.0 - 1.5);
        let shot =
            RenderOptions::new(SIDE, SIDE).with_camera(framing).shots(&scene).unwrap().remove(0);
        let everywhere = Bounds::EVERYTHING;
        let walked = scene.walk_as(shot.observer(), everywhere, |visit, above| {
            let own = visit.bounds();
            let all = Bounds { min: own.min.max(above.min), max: own.max.min(above.max) };
            for point in visit.pieces().flat_map(|piece| piece.mesh.used_positions()) {
                let point = visit.world_transform().transform_point3(point.into());
                assert!(point.distance(point.clamp(all.min - 1e-9, all.max + 1e-9)) == 0.0);
                let pixel = shot.projector.project(point).unwrap().position;
                assert!(pixel.min_element() > 0.0 && pixel.max_element() < SIDE.into());
            }
            Some(all)
        });
        walked.unwrap();
    }
}

#[test]
fn culling_billboards_changes_no_pixel() {
    let (mut random, mut drawn) = (fastrand::Rng::with_seed(9), 0);
    for _ in 0..30 {
        let mut scene = thicket(&mut random);
        let eye = [(); 3].map(|()| random.f64() * 16.0 - 8.0);
        crate::stage::perspective(&mut scene, 30.0, eye, [1.0, 0.0, 0.0]);
        let mut options = RenderOptions::new(SIDE, SIDE);
        options.culling = Culling::Off;
        let whole = shoot_with(&scene, &options, with_data(Samples::One));
        assert_eq!(differing(&shoot(&scene, SIDE), &whole, 0), 0);
        drawn += covered(&whole);
    }
    assert!(drawn > 5000);
}

#[test]
fn a_camera_frames_draws_and_is_lit_by_the_layers_that_it_selects() {
    let (ball, cube) = (format!("({BALL})"), format!("{CUBE}, translate: (3, 0, 0)"));
    let (small, lamp) = (format!("({BALL}, translate: (0, 3, 0), scale: 0.5)"), "light: Ambient");
    let layered = |sees: &str| {
        read(&format!(
            r#"(nodes: [(camera: Isometric, sees: {sees}), {SUN}, {small},
                (layers: "a", children: [{ball}, (children: [({cube}, layers: ["b", "c"])]), ({lamp})])])"#
        ))
    };
    let plain = |nodes: String| read(&format!("(nodes: [(camera: Isometric), {SUN}, {nodes}])"));
    assert_looks_like(&layered("None"), &plain(format!("{small}, {ball}, ({cube}), ({lamp})")));
    assert_looks_like(&layered(r#""a""#), &plain(format!("{ball}, ({lamp})")));
    assert_looks_like(&layered(r#"["c", "default"]"#), &plain(format!("{small}, ({cube})")));

    let (mut scene, options) = (layered(r#""a""#), RenderOptions::new(SIDE, SIDE).with_layers("b"));
    let still = Sequence::still(&mut scene, Playback::default(), options.clone()).unwrap();
    for options in [still.frame(&mut scene, 0).unwrap(), options] {
        let picture = shoot_with(&scene, &options, with_data(Samples::One));
        assert_eq!(differing(&picture, &shoot(&plain(format!("({cube})")), SIDE), 0), 0);
    }
}

#[test]
fn styles_extend_each_other_reach_into_instances_and_follow_edits() {
    let half = "section: Keep((normal: (0, 1, 0), offset: 0.2))";
    let mut scene = read(&format!(
        r#"(styles: {{
            "gold": (extends: "cut", color: "gold"),
            "cut": (color: "teal", {half}),
        }},
        defs: {{"d": (children: [(name: "ball", {BALL})])}},
        nodes: [
            (style: "cut", children: [(style: "gold", translate: (0, 3, 0), {CUBE}), (shape: Box(size: (1, 1, 1)))]),
            (instance: "d", translate: (3, 0, 0), override: (style: "gold")),
            (instance: "d", translate: (6, 0, 0), restyle: {{"ball": (style: "cut")}}),
            (translate: (3, 3, 0), parts: [(shape: Box(size: (1, 1, 1)), style: "gold")]),
        ])"#
    ));
    let plain = |color: &str, section: &str| {
        let (ball, cube) =
            ("shape: Sphere(radius: 1), tolerance: 0.05", "shape: Box(size: (1, 1, 1))");
        read(&format!(
            r#"(nodes: [
                (translate: (0, 3, 0), {CUBE}, {section}), ({cube}, color: "{color}", {section}),
                ({ball}, translate: (3, 0, 0), color: "gold", {section}),
                ({ball}, translate: (6, 0, 0), color: "{color}", {section}),
                ({cube}, translate: (3, 3, 0), color: "gold", {section}),
            ])"#
        ))
    };
    assert_looks_like(&scene, &plain("teal", half));
    let lime = Attributes::default().with_color(Color::hex(0x00ff00));
    scene.edit_style(scene.find_style("cut").unwrap(), |cut| *cut = lime).unwrap();
    assert_looks_like(&scene, &plain("lime", ""));
}

#[test]
fn other_formats_keep_what_is_shown_and_say_what_they_lose() {
    let scene = read(&format!(
        r#"(styles: {{"s": (layers: "a")}}, nodes: [
            (switch: 1, children: [({BALL}), ({CUBE})]),
            (lod: [9], billboard: Eye, style: "s", children: [({CUBE}), ({BALL})]),
        ])"#
    ));
    for name in ["out.glb", "out.stl"] {
        let saved = export(&scene, name).unwrap();
        let warnings = format!("{:?}", saved.warnings);
        for lost in ["switches", "levels of detail", "billboards", "layers", "named styles"] {
            assert!(warnings.contains(lost), "{name}: {warnings}");
        }
        let loaded = Loader::default().load_bytes(name, &saved.files[0].bytes).unwrap();
        assert_eq!(loaded.scene.measure().unwrap().triangles, 24);
    }
}

#[test]
fn a_pick_has_the_level_the_turn_and_the_layers_of_the_picture() {
    let scene = staged(
        &format!(
            r#"(lod: [99], children: [({CUBE}), ({BALL})]), ({CUBE}, layers: "off", scale: 2),
            (billboard: Eye, translate: (2, 1, 0), shape: Box(size: (2.1, 1.3, 0.2)))"#
        ),
        "(6, 4, 3)",
    );
    let (options, mut picker) =
        (RenderOptions::new(SIDE, SIDE).with_layers("default"), Picker::new());
    let picture = shoot_with(&scene, &options, with_data(Samples::One));
    let picked = grid(options.size).map(|pixel| picker.pick(&scene, &options, center_of(pixel)));
    let ids = picked.map(|hit| hit.unwrap().map_or(0, |hit| hit.occurrence_index as u32 + 1));
    // A picture snaps its edges to a fraction of a pixel, and a pick does not.
    assert!(ids.zip(picture.ids().unwrap()).filter(|(a, b)| a != *b).count() <= 2);
}
