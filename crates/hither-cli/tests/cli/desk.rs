//! A temporary folder to run the command in.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use image::RgbaImage;
use serde_json::Value;
use tempfile::TempDir;

/// A red square of side 2 on a hinge, 5 in front of a camera that sees 4 units.
pub(crate) const FLAP: &str = r#"Scene(
    nodes: [
        (name: "hinge", joint: Hinge(axis: (0, 0, 1)), children: [
            (name: "flap", shape: Plane(size: (2, 2)), rotate: X(90), translate: (1, 0, 0), color: "red", material: (unlit: true)),
        ]),
        (name: "front", camera: Orthographic(height: 4), translate: (0, 0, 5)),
        (name: "close", camera: Orthographic(height: 1), translate: (1, 0, 2)),
    ],
    animations: { "swing": [(node: "hinge", joint: [(0, 0), (1, 180)])] },
)"#;

/// A lit ball and box with no camera, on an arm that swings through half a turn in a second.
pub(crate) const SWING: &str = r##"Scene(
    background: "#dde5f1",
    nodes: [(name: "arm", joint: Hinge(axis: (0, 0, 1)), children: [
        (name: "ball", shape: Sphere(radius: 0.8), translate: (2, 0, 0), color: "tomato"),
        (name: "bar", shape: Box(size: (2, 0.5, 0.5)), translate: (1, 0, 0), color: "teal"),
    ])],
    animations: { "swing": [(node: "arm", joint: [(0, 0), (1, 180)])] },
)"##;

/// The one line of the manual's page on movies that starts so.
pub(crate) fn documented(start: &str) -> &'static str {
    let page = include_str!("../../../../docs/movies.md");
    page.lines().find(|line| line.starts_with(start)).unwrap()
}

pub(crate) struct Desk(TempDir);

pub(crate) struct Outcome {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

/// A path from the root of the workspace.
pub(crate) fn in_workspace(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

impl Desk {
    /// A folder that holds `scene.ron`.
    pub(crate) fn with(scene: &str) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        fs::write(desk.path("scene.ron"), scene).unwrap();
        desk
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Saves a file as editors do: by renaming a new one over it.
    pub(crate) fn replace(&self, name: &str, text: &str) {
        fs::write(self.path("draft~"), text).unwrap();
        fs::rename(self.path("draft~"), self.path(name)).unwrap();
    }

    /// The command, in an empty environment, with the words of `line`.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hither"));
        command.args(line.split_whitespace()).env_clear().current_dir(self.0.path());
        command
    }

    /// Runs a line of shell that must succeed, with the command on its path, and returns its output.
    #[track_caller]
    pub(crate) fn shell(&self, line: &str) -> Vec<u8> {
        let ours = Path::new(env!("CARGO_BIN_EXE_hither")).parent().unwrap();
        let path = format!("{}:{}", ours.display(), std::env::var("PATH").unwrap());
        let mut shell = Command::new("bash");
        shell.args(["-o", "pipefail", "-ec", line]).env("PATH", path).env("HOME", self.0.path());
        let output = shell.current_dir(self.0.path()).output().unwrap();
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    }

    /// The names and contents of the files in a folder, in order.
    pub(crate) fn files(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let entries = fs::read_dir(self.path(folder)).unwrap().map(Result::unwrap);
        entries
            .map(|it| (it.file_name().into_string().unwrap(), fs::read(it.path()).unwrap()))
            .collect()
    }

    /// Runs the command with the words of `line` and then `last`.
    pub(crate) fn run_on(&self, line: &str, last: Option<&Path>) -> Outcome {
        let output = self.command(line).args(last).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Outcome { code: output.status.code().unwrap(), stdout, stderr }
    }

    pub(crate) fn run(&self, line: &str) -> Outcome {
        self.run_on(line, None)
    }

    /// Runs a command that must succeed without a word on standard error, and returns its output.
    #[track_caller]
    pub(crate) fn quietly(&self, line: &str) -> String {
        let Outcome { code, stdout, stderr } = self.run(line);
        assert_eq!((code, stderr.as_str()), (0, ""), "{line}");
        stdout
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn json(&self, name: &str) -> Value {
        serde_json::from_slice(&self.read(name)).unwrap()
    }

    pub(crate) fn image(&self, name: &str) -> RgbaImage {
        image::open(self.path(name)).unwrap().to_rgba8()
    }

    /// The share of a picture that differs from its top left pixel.
    pub(crate) fn share_drawn(&self, name: &str) -> f64 {
        let image = self.image(name);
        let drawn = image.pixels().filter(|&pixel| pixel != image.get_pixel(0, 0)).count();
        drawn as f64 / image.pixels().len() as f64
    }
}
