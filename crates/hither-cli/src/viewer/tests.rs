//! The viewer without a window. Cameras are judged by where the library projects points.

use std::fs;

use clap::Parser;
use hither::glam::{DVec2, DVec3};
use hither::{Framing, Loader, Projector, Scene, Size};
use tempfile::TempDir;
use winit::keyboard::Key;

use super::keys::{Action, HELP};
use super::pointer::Grip;
use super::state::{BLANK, Event, Reply, Viewer};
use crate::args::{Cli, Command, Job};

const SIZE: Size = Size { width: 96, height: 64 };

/// Two cubes of side 1. The red one rises by 2 in a second.
const CUBES: &str = r##"
    (name: "red", shape: Box(size: (1, 1, 1)), translate: (-1, 0, 0), color: "#f00", material: (unlit: true)),
    (name: "blue", shape: Box(size: (1, 1, 1)), translate: (1, 0, 0), color: "#00f", material: (unlit: true)),
"##;

const CAMERAS: [&str; 7] = [
    "",
    "(camera: Perspective(fov: 50), translate: (1, 2, 5), look_at: (0, 0, 0)),",
    "(camera: Perspective(fov: 50), translate: (0, 0, 5), rotate: Z(160)),",
    "(camera: Orthographic(height: 4), translate: (0, 5, 0), look_at: (0, 0, 0)),",
    "(camera: Oblique(height: 4), translate: (0, 0, 1)),",
    "(camera: Pinhole(fx: 60, cx: 40, cy: 36), translate: (0, 0, 5)),",
    "(camera: TwoPoint),",
];

/// Near a corner of the red cube, on the front, and on the top.
const ON_FRONT: DVec3 = DVec3::new(-1.2, 0.3, 0.5);
const ON_TOP: DVec3 = DVec3::new(-1.2, 0.5, 0.3);

fn text(nodes: &str) -> String {
    let rise = r#"(node: "red", translate: [(0, (-1, 0, 0)), (1, (-1, 2, 0))])"#;
    format!(r#"Scene(nodes: [{nodes} {CUBES}], animations: {{ "rise": [{rise}] }})"#)
}

fn parse(text: &str) -> Scene {
    Loader::default().load_bytes("scene.ron", text.as_bytes()).unwrap().scene
}

fn projector(nodes: &str) -> Projector {
    hither::RenderOptions::default().with_size(SIZE).shots(&parse(&text(nodes))).unwrap()[0]
        .projector
}

struct Folder {
    job: Job,
    _guard: TempDir,
}

impl Folder {
    fn new(text: &str, flags: &str) -> Self {
        let guard = tempfile::tempdir().unwrap();
        let path = guard.path().join("scene.ron");
        let words = ["hither", "view", path.to_str().unwrap(), "--size", "96x64", "--samples", "1"];
        let cli = Cli::parse_from(words.into_iter().chain(flags.split_whitespace()));
        let Command::View(view) = cli.command else { unreachable!() };
        let folder = Self { job: view.job, _guard: guard };
        folder.save(text);
        folder
    }

    fn save(&self, text: &str) {
        fs::write(&self.job.input.scene, text).unwrap();
    }

    fn open(&self) -> Viewer<'_> {
        let mut viewer = Viewer::new(&self.job);
        viewer.load();
        viewer.key(Action::Dismiss);
        viewer
    }
}

impl Viewer<'_> {
    fn key(&mut self, action: Action) -> Reply {
        self.handle(Event::Key(action))
    }

    fn drag(&mut self, grip: Grip, from: DVec2, by: DVec2) -> Reply {
        for event in [
            Event::Moved(from),
            Event::Pressed(grip),
            Event::Moved(from + by / 2.0),
            Event::Moved(from + by),
        ] {
            self.handle(event);
        }
        self.handle(Event::Released)
    }

    fn click(&mut self, at: DVec2) -> Reply {
        self.drag(Grip::Orbit, at, DVec2::ONE)
    }

    fn printed_camera(&mut self) -> String {
        let Reply::Print(node) = self.key(Action::PrintCamera) else { panic!("nothing printed") };
        node
    }

    /// Where the camera that it prints puts a point.
    fn place(&mut self, point: DVec3) -> DVec2 {
        projector(&self.printed_camera()).project(point).unwrap().position
    }

    fn pixels(&mut self) -> Vec<u32> {
        let mut pixels = vec![0; SIZE.area()];
        self.paint(&mut pixels);
        pixels
    }
}

#[track_caller]
fn assert_near(found: DVec2, expected: DVec2, camera: &str) {
    assert!(found.distance(expected) < 0.01, "{found} is not {expected} for {camera}");
}

#[test]
fn any_camera_is_taken_over_and_printed_as_it_is() {
    for camera in CAMERAS {
        let folder = Folder::new(&text(camera), "");
        let mut viewer = folder.open();
        let before = viewer.pixels();
        viewer.handle(Event::Wheeled(0.0));
        assert!(viewer.pixels() == before, "{camera}");
        for point in [ON_FRONT, DVec3::new(1.5, -0.5, -0.5)] {
            assert_near(
                viewer.place(point),
                projector(camera).project(point).unwrap().position,
                camera,
            );
        }
    }
}

#[test]
fn the_point_under_the_pointer_stays_in_an_orbit_or_a_zoom_and_follows_a_pan() {
    for camera in CAMERAS {
        let folder = Folder::new(&text(camera), "");
        let mut viewer = folder.open();
        let point = if camera.contains("Orthographic") { ON_TOP } else { ON_FRONT };
        let (at, by) = (viewer.place(point), DVec2::new(9.0, -5.0));
        let beside = point + DVec3::new(0.01, 0.0, 0.0);
        let gap = viewer.place(beside).distance(at);

        viewer.handle(Event::Moved(at));
        viewer.handle(Event::Wheeled(4.0));
        assert_near(viewer.place(point), at, camera);
        assert!((viewer.place(beside).distance(at) / gap - 2.0).abs() < 0.02, "{camera}");

        assert_eq!(viewer.drag(Grip::Pan, at, by), Reply::Nothing);
        assert_near(viewer.place(point), at + by, camera);

        let centre = viewer.place(DVec3::NEG_X);
        assert_eq!(viewer.drag(Grip::Orbit, at + by, by), Reply::Nothing);
        assert_near(viewer.place(point), at + by, camera);
        assert!(viewer.place(DVec3::NEG_X).distance(centre) > 1.0, "{camera}");

        viewer.key(Action::SwitchProjection);
        assert_near(viewer.place(point), at + by, camera);
    }
}

#[test]
fn a_vast_floor_does_not_draw_the_focus_from_what_the_camera_is_aimed_at() {
    let nodes = "(camera: Perspective(fov: 40), translate: (-1, 0, 5)),
        (shape: Plane(size: (2000, 2000)), translate: (0, -1, -500)),";
    let folder = Folder::new(&text(nodes), "");
    let mut viewer = folder.open();
    let at = viewer.place(ON_FRONT);
    viewer.key(Action::SwitchProjection);
    assert_near(viewer.place(ON_FRONT), at, nodes);
}

#[test]
fn an_orbit_keeps_the_up_axis_upright_and_stops_at_the_pole() {
    for (flags, up) in [("", DVec3::Y), ("--up z", DVec3::Z)] {
        let folder = Folder::new(&text(""), flags);
        let mut viewer = folder.open();
        viewer.key(Action::Look(Framing::FRONT));
        // To the right by half the height, which is a quarter turn, and far down.
        viewer.drag(Grip::Orbit, DVec2::ZERO, DVec2::new(32.0, 500.0));
        let eye = projector(&viewer.printed_camera()).volume().world_from_eye;
        assert!(eye.z_axis.distance(up) < 1e-5 && eye.y_axis.distance(DVec3::X) < 1e-5, "{eye}");
    }
}

#[test]
fn no_amount_of_zooming_spoils_the_camera() {
    let folder = Folder::new(&text(""), "");
    let mut viewer = folder.open();
    let framed = viewer.place(ON_FRONT);
    for notches in [30.0, -30.0, f64::NAN, f64::INFINITY] {
        for _ in 0..30 {
            viewer.handle(Event::Wheeled(notches));
        }
        assert!(viewer.pixels().iter().all(|&pixel| pixel != BLANK), "{notches}");
        viewer.key(Action::FrameAll);
        assert_near(viewer.place(ON_FRONT), framed, "");
    }
}

#[test]
fn named_views_and_framing_are_those_of_render() {
    let folder = Folder::new(&text(CAMERAS[1]), "");
    let mut viewer = folder.open();
    for (key, name) in [
        ("1", "Front"),
        ("4", "Right"),
        ("5", "Top"),
        ("6", "Bottom"),
        ("8", "Cabinet"),
        ("9", "ThreePoint"),
    ] {
        let expected = projector(&format!("(camera: {name}),")).project(ON_FRONT).unwrap().position;
        viewer.key(Action::of(Key::Character(key)).unwrap());
        assert_near(viewer.place(ON_FRONT), expected, name);
        viewer.drag(Grip::Pan, DVec2::ZERO, DVec2::splat(20.0));
        viewer.key(Action::FrameAll);
        assert_near(viewer.place(ON_FRONT), expected, name);
    }
    viewer.key(Action::OpeningView);
    assert_near(
        viewer.place(ON_FRONT),
        projector(CAMERAS[1]).project(ON_FRONT).unwrap().position,
        "",
    );
}

#[test]
fn a_click_selects_marks_and_frames_a_node_and_a_reload_finds_it_again() {
    let folder = Folder::new(&text(""), "--view front");
    let mut viewer = folder.open();
    let (plain, at) = (viewer.pixels(), viewer.place(ON_FRONT));
    assert_eq!(viewer.click(at), Reply::Print("red".into()));
    folder.save(&text("(name: \"earlier\"),"));
    viewer.load();
    // The path covers the bottom left.
    for (marked, plain) in viewer.pixels().into_iter().zip(&plain).take(96 * 24) {
        assert_eq!(marked != *plain, *plain == 0xff_00_00);
    }
    viewer.key(Action::FrameSelection);
    assert_near(viewer.place(DVec3::new(-1.0, 0.5, 0.0)), DVec2::new(48.0, 3.2), "");

    assert_eq!(viewer.click(DVec2::ZERO), Reply::Repaint);
    viewer.key(Action::OpeningView);
    assert!(viewer.pixels() == plain);
}

#[test]
fn a_reload_keeps_the_camera_unless_the_file_moves_it() {
    let folder = Folder::new("Scene(", "");
    let mut viewer = folder.open();
    let mut camera_after = |nodes: &str| {
        folder.save(&text(nodes));
        viewer.load();
        (viewer.place(ON_FRONT), viewer.key(Action::OpeningView)).0
    };
    let expected = |camera| projector(camera).project(ON_FRONT).unwrap().position;
    assert_near(camera_after(""), expected(""), "the first good save");
    assert_near(camera_after("(shape: Sphere(radius: 9)),"), expected(""), "a larger scene");
    for camera in &CAMERAS[1..3] {
        assert_near(camera_after(camera), expected(camera), camera);
    }
    viewer.drag(Grip::Orbit, DVec2::ZERO, DVec2::splat(9.0));
    let moved = viewer.printed_camera();
    folder.save(&text(CAMERAS[3]));
    viewer.load();
    assert_eq!(viewer.printed_camera(), moved);
}

#[test]
fn a_sheet_gives_way_to_the_view_under_the_pointer_and_comes_back() {
    let folder = Folder::new(&text(""), "--sheet --paper A5 --scale 20:1");
    let mut viewer = folder.open();
    let size = Size::new(210, 148);
    viewer.handle(Event::Resized { size, scale: 1.0 });
    let mut after = |events: &[Event]| {
        events.iter().for_each(|&event| drop(viewer.handle(event)));
        let mut pixels = vec![BLANK; size.area()];
        viewer.paint(&mut pixels);
        pixels
    };
    let red = |pixels: Vec<u32>| pixels.into_iter().filter(|&it| it == 0xff_00_00).count() as f64;
    let sheet = after(&[]);
    let lines = red(after(&[Event::Moved(DVec2::new(50.0, 90.0)), Event::Wheeled(0.0)]));
    let near = red(after(&[Event::Key(Action::SwitchBackend)]));
    let far = red(after(&[Event::Wheeled(-4.0)]));
    assert!((near / far - 4.0).abs() < 0.5, "{near} and {far}");
    let back = [Action::SwitchBackend, Action::OpeningView].map(Event::Key);
    assert!(after(&back) == sheet && red(sheet) + lines == 0.0);
}

#[test]
fn a_viewport_that_is_taken_over_keeps_its_look_even_through_a_reload() {
    let other = "(camera: Top, area: (min: (0.6, 0.6), max: (0.61, 0.62)))";
    for (look, flags) in [
        ("backend: Line, attributes: (hidden: Dash)", "--backend line --hidden dash"),
        ("backend: Both, override: (line_width: 4)", "--backend both --line-width 4"),
    ] {
        let plain = Folder::new(&format!("Scene(camera: Isometric, nodes: [{CUBES}])"), flags);
        let mut plain = plain.open();
        plain.handle(Event::Wheeled(1.0));
        let expected = plain.pixels();
        let viewports = format!("viewports: [{other}, (camera: Isometric, {look})]");
        let folder = Folder::new(&format!("Scene({viewports}, nodes: [{CUBES}])"), "");
        let mut viewer = folder.open();
        viewer.handle(Event::Wheeled(1.0));
        assert!(viewer.pixels() == expected, "{look}");
        viewer.load();
        assert!(viewer.pixels() == expected, "{look}");
    }
}

#[test]
fn steering_before_there_is_a_scene_does_not_hide_the_first_good_save() {
    let folder = Folder::new("Scene(", "");
    let mut viewer = folder.open();
    viewer.handle(Event::Wheeled(1.0));
    viewer.drag(Grip::Pan, DVec2::ZERO, DVec2::splat(20.0));
    viewer.key(Action::FrameAll);
    folder.save(&text(CAMERAS[1]));
    viewer.load();
    assert!(viewer.pixels() == folder.open().pixels());
}

#[test]
fn a_printed_camera_sees_the_same_layers() {
    let nodes = r#"(camera: Front, sees: ["default", "a\"b"]), (shape: Sphere(radius: 1), layers: "a\"b"),"#;
    let folder = Folder::new(&text(nodes), "");
    let mut viewer = folder.open();
    viewer.key(Action::Look(Framing::CABINET));
    let pasted = parse(&text(&format!("{} {nodes}", viewer.printed_camera())));
    assert_eq!(
        hither::RenderOptions::default().with_size(SIZE).shots(&pasted).unwrap()[0].layers,
        Some(["default", "a\"b"].into())
    );
}

#[test]
fn framing_from_beyond_the_depth_cue_lifts_it() {
    let cue = "root: (depth_cue: (near: 0.1, far: 0.2, near_intensity: 1, far_intensity: 0))";
    let folder = Folder::new(&format!("Scene({cue}, nodes: [{CUBES}])"), "");
    let mut viewer = folder.open();
    for (action, is_seen) in [(Action::FrameAll, true), (Action::OpeningView, false)] {
        viewer.key(action);
        viewer.key(Action::Dismiss);
        assert_eq!(viewer.pixels().contains(&0xff_00_00), is_seen, "{action:?}");
    }
}

#[test]
fn a_selection_that_a_switch_hides_says_so_and_is_not_framed() {
    let switched =
        |to| format!(r#"Scene(nodes: [(name: "s", switch: "{to}", children: [{CUBES}])])"#);
    let folder = Folder::new(&switched("red"), "--view front");
    let mut viewer = folder.open();
    let at = viewer.place(ON_FRONT);
    viewer.click(at);
    assert_eq!(viewer.status().last().unwrap(), "s/red");
    folder.save(&switched("blue"));
    viewer.load();
    viewer.key(Action::Zoom(-2.0));
    let camera = viewer.printed_camera();
    viewer.key(Action::FrameSelection);
    assert_eq!(viewer.printed_camera(), camera);
    assert_eq!(viewer.status().last().unwrap(), "s/red (not shown)");
}

#[test]
fn the_help_shrinks_to_fit_a_small_window() {
    let (folder, size) = (Folder::new("Scene()", ""), Size::new(240, 160));
    let mut viewer = folder.open();
    viewer.handle(Event::Resized { size, scale: 1.0 });
    viewer.key(Action::SwitchHelp);
    let mut pixels = vec![0; size.area()];
    viewer.paint(&mut pixels);
    let is_clear = |row: usize| pixels[row * 240..][..240].iter().all(|&it| it == pixels[0]);
    assert!(!is_clear(150) && is_clear(153));
}

#[test]
fn the_clock_plays_steps_loops_and_survives_a_reload() {
    let folder = Folder::new(&text(CAMERAS[4]), "--fps 4");
    let mut viewer = folder.open();
    let places = [0.0, 1.0, 1.5].map(|y| viewer.place(DVec3::new(-1.0, y, 0.5)));
    let is_at = |viewer: &mut Viewer, place| viewer.click(place) == Reply::Print("red".into());
    assert!(!viewer.is_moving() && is_at(&mut viewer, places[0]));
    viewer.key(Action::Step(2));
    assert!(!viewer.is_moving() && is_at(&mut viewer, places[1]));

    viewer.key(Action::PlayOrPause);
    viewer.handle(Event::Elapsed(1.25));
    viewer.load();
    assert!(viewer.is_moving() && is_at(&mut viewer, places[2]) && !is_at(&mut viewer, places[0]));
    viewer.key(Action::PlayOrPause);
    viewer.key(Action::Rewind);
    assert!(!viewer.is_moving() && is_at(&mut viewer, places[0]));
}

#[test]
fn a_single_play_stops_at_the_end_and_starts_again() {
    let folder = Folder::new(&text(""), "--animation rise --repeat once");
    let mut viewer = folder.open();
    assert!(viewer.is_moving());
    viewer.handle(Event::Elapsed(5.0));
    assert!(!viewer.is_moving());
    viewer.key(Action::PlayOrPause);
    assert!(viewer.is_moving());
}

#[test]
fn every_key_is_safe_with_no_scene_and_in_a_window_of_one_pixel() {
    for text in ["Scene(".into(), "Scene()".into(), text("")] {
        let folder = Folder::new(&text, "");
        let mut viewer = folder.open();
        viewer.handle(Event::Resized { size: Size::new(1, 1), scale: 1.5 });
        let keys = "hh0123456789af+-pblenc".matches(|_| true).map(Key::Character);
        for action in keys.filter_map(Action::of).chain([Action::PlayOrPause, Action::Step(-1)]) {
            viewer.key(action);
            let mut pixel = [BLANK];
            viewer.paint(&mut pixel);
            assert_ne!(pixel, [BLANK], "{action:?}");
        }
    }
}

#[test]
fn the_manual_has_every_row_of_the_help() {
    let page = include_str!("../../../../docs/viewer.md");
    for hint in HELP {
        assert!(page.contains(&format!("| {} |", hint.keys)), "{}", hint.keys);
    }
}
