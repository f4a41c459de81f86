//! The viewer without a window. Cameras are judged by where the library projects points.

mod cameras;
mod keys;
mod reloads;

use std::fs;

use clap::Parser;
use hither::glam::{DVec2, DVec3};
use hither::{Framing, Loader, Projector, RenderOptions, Scene, Shot, Size};
use tempfile::TempDir;
use winit::keyboard::Key;

use super::keys::Action;
use super::pointer::DragMode;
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

fn shot(scene: &Scene) -> Shot {
    RenderOptions::default().with_size(SIZE).shots(scene).unwrap().remove(0)
}

fn projector(nodes: &str) -> Projector {
    shot(&parse(&text(nodes))).projector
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

    fn drag(&mut self, mode: DragMode, from: DVec2, by: DVec2) -> Reply {
        for event in [
            Event::Moved(from),
            Event::Pressed(mode),
            Event::Moved(from + by / 2.0),
            Event::Moved(from + by),
        ] {
            self.handle(event);
        }
        self.handle(Event::Released)
    }

    fn click(&mut self, at: DVec2) -> Reply {
        self.drag(DragMode::Orbit, at, DVec2::ONE)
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
