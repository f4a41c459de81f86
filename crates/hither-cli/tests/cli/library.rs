//! A short program does whatever the command does, with the same bytes and the same warnings.

use std::collections::BTreeSet;
use std::fs;

use hither::internal::{Flag, Topic};
use hither::{Error, Outputs, Request, Session};

use crate::desk::Desk;

const ARM: &str = r#"Scene(
    nodes: [
        (name: "arm", joint: Hinge(axis: (0, 0, 1), limits: (-90, 90)), children: [
            (name: "ball", shape: Sphere(radius: 0.8), translate: (2, 0, 0), color: "tomato"),
            (name: "bar", shape: Box(size: (2, 0.5, 0.5)), translate: (1, 0, 0), layers: ["bars"]),
        ]),
        (name: "floor", shape: Box(size: (6, 0.2, 3)), translate: (0, -1, 0)),
        (name: "eye", camera: Perspective(fov: 50), translate: (1, 2, 7), look_at: (0, 0, 0)),
        (name: "away", camera: Perspective(fov: 50), translate: (0, 0, -7)),
    ],
    animations: {
        "lift": [(node: "arm", joint: [(0, 0), (0.2, 80)])],
        "drop": [(node: "arm", joint: [(0, 0), (0.2, -20)])],
    },
)"#;

/// Outputs and options. Between them they use every option.
const JOBS: &[(&str, &str)] = &[
    ("a.png", "view=iso shadows ambient-occlusion exposure=-0.5 tone-map=filmic samples=8"),
    ("a.webp", "azimuth=-40 elevation=10 projection=parallel up=z flat show-edges simd=scalar"),
    ("a.jpg", "camera=away background=transparent hidden=dash time=0.1"),
    ("a.svg", "hidden=dash edges=crease,silhouette crease=10 line-width=3 line-color=navy"),
    ("a.png", "section=0,0,1,0 section=-1,0,0,0 cut-away cap-color=gold backend=both"),
    ("a.dxf", "explode=0.5 explode-axis=0,1,0 explode-depth=1 layers=bars backend=both"),
    ("a.pdf", "sheet=first paper=A5 units=cm scale=1:1 joint=arm=120"),
    ("a.gif", "turntable frames=0..3 fps=200"),
    ("a-{frame}.png", "animation=drop repeat=ping-pong fps=10 view=front"),
];

/// The program. It gives the warnings as the command prints them.
fn render(desk: &Desk, outputs: Outputs, options: &str) -> Result<String, Error> {
    let mut request = Request::new().with("size", "400x300")?;
    for option in options.split_whitespace() {
        let (name, value) = option.split_once('=').unwrap_or((option, "true"));
        request.set(name, value)?;
    }
    let warnings = Session::open(desk.path("scene.ron"), request)?.save(outputs)?;
    let lines = String::from_iter(warnings.iter().map(|warning| format!("warning: {warning}\n")));
    Ok(lines.replace(&desk.path("").display().to_string(), ""))
}

#[test]
fn a_session_writes_the_commands_bytes_and_returns_its_warnings() {
    let mut warned = 0;
    for (output, options) in JOBS {
        let (ours, theirs) = (Desk::with(ARM), Desk::with(ARM));
        let warnings = render(&ours, ours.path(output).into(), options).unwrap();
        let flags = options.replace(' ', " --");
        let outcome = theirs.run(&format!("render scene.ron -o {output} --size 400x300 --{flags}"));
        assert_eq!((outcome.code, &outcome.stderr), (0, &warnings), "{options}");
        assert!(ours.files("").len() > 1 && ours.files("") == theirs.files(""), "{options}");
        warned += warnings.lines().count();
    }
    // A blank picture, a JPEG's alpha, an idle flag, a DXF's shading, a clamp and a GIF's rate.
    assert_eq!(warned, 6);
}

#[test]
fn so_it_does_for_data_beside_a_picture() {
    let (ours, theirs) = (Desk::with(ARM), Desk::with(ARM));
    let outputs = Outputs::new(ours.path("a.png"))
        .with_depth(ours.path("d.npy"))
        .with_normals(ours.path("n.png"))
        .with_ids(ours.path("i.npy"))
        .with_labels(ours.path("l.json"));
    render(&ours, outputs, "").unwrap();
    let data = "--depth d.npy --normals n.png --ids i.npy --labels l.json";
    theirs.quietly(&format!("render scene.ron -o a.png --size 400x300 {data}"));
    assert!(ours.files("").len() == 7 && ours.files("") == theirs.files(""));
}

#[test]
fn every_option_is_tried_here_and_is_in_the_manual() {
    let options = JOBS.iter().flat_map(|(_, options)| options.split([' ', '=']));
    let tried: BTreeSet<_> = options.chain(["size"]).collect();
    let manual = fs::read_to_string(crate::desk::in_workspace("docs/command-line.md")).unwrap();
    let flags = Flag::ALL.iter().filter(|flag| flag.topic != Topic::Memory);
    for name in flags.map(|flag| flag.name.replace('_', "-")) {
        assert!(tried.contains(&*name), "no job sets `{name}`");
        assert!(manual.contains(&format!("`--{name}")), "the manual lacks --{name}");
    }
}
