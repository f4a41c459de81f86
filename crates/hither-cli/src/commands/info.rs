//! `hither info`.

use std::collections::HashMap;
use std::fmt::Display;
use std::io;

use hither::{ChildChoice, DefId, Measures, Scene, SceneError, Shortfall, Visit};
use serde_json::{Value, json};

use crate::advice::PoseCheck;
use crate::args::Info;
use crate::failure::Failure;
use crate::joints::{JointFacts, gap};
use crate::load::load;
use crate::numbers::shown;
use crate::posing::Posing;
use crate::terminal::Results;

/// The tree is cut off after this many lines, unless all of it is asked for.
const MOST_LINES: usize = 200;

/// Deeper nodes are indented no further, so that a long chain costs no more than a wide tree.
const DEEPEST_INDENT: usize = 40;

const UNNAMED: &str = "-";

/// What is known of a scene in its pose.
struct Facts {
    measures: Measures,
    cameras: Vec<String>,
    joints: Vec<JointFacts>,
    shortfalls: Vec<ShortChain>,
    lights: u64,
}

/// Inverse kinematics that does not meet its target.
struct ShortChain {
    tip: String,
    shortfall: Shortfall,
}

pub(crate) fn info(args: &Info) -> Result<(), Failure> {
    let mut scene = load(&args.input)?.scene;
    let in_scene = Failure::in_scene(&args.input.scene);
    let Posing { playback, held } = Posing::of_pose(&mut scene, &args.pose, &args.input.scene)?;
    playback.pose(&mut scene, 0).map_err(&in_scene)?;
    PoseCheck::once(&scene, held, &args.input.scene)?;
    let facts = Facts::of(&scene).map_err(&in_scene)?;

    if args.json {
        return Ok(Results::print_json(&facts.to_json(&scene))?);
    }
    let lines = tree(&scene, if args.all { usize::MAX } else { MOST_LINES }).map_err(&in_scene)?;
    let mut out = Results::new();
    lines.iter().try_for_each(|line| out.line(line))?;
    facts.write_text(&scene, &mut out)?;
    Ok(out.finish()?)
}

impl Facts {
    fn of(scene: &Scene) -> Result<Self, SceneError> {
        let (mut cameras, mut shortfalls) = (Vec::new(), Vec::new());
        scene.walk_paths(|visit, path| {
            cameras.extend(visit.node().camera().is_some().then(|| path.to_owned()));
            let shortfall = scene.shortfall(visit.id()).ok().flatten().filter(|it| !it.is_met);
            shortfalls
                .extend(shortfall.map(|shortfall| ShortChain { tip: path.into(), shortfall }));
        })?;
        Ok(Self {
            measures: scene.measure()?,
            cameras,
            joints: JointFacts::all(scene)?,
            shortfalls,
            lights: scene.census(scene.root())?.lights,
        })
    }

    fn to_json(&self, scene: &Scene) -> Value {
        let Measures { nodes, triangles, segments, points, area, centroid, bounds, .. } =
            self.measures;
        let bounds = (!bounds.is_empty())
            .then(|| json!({ "min": bounds.min.to_array(), "max": bounds.max.to_array() }));
        let animations =
            scene.animations().iter().map(|a| json!({ "name": a.name, "duration": a.duration() }));
        let shortfalls = self.shortfalls.iter().map(|ShortChain { tip, shortfall }| {
            let (distance, angle) = (shortfall.distance, shortfall.angle.to_degrees());
            json!({ "path": tip, "distance": distance, "angle": angle })
        });
        json!({
            "nodes": nodes,
            "triangles": triangles,
            "segments": segments,
            "points": points,
            "area": area,
            "centroid": centroid.map(|point| point.to_array()),
            "bounds": bounds,
            "up": format!("{:?}", scene.settings.up),
            "lights": self.lights,
            "cameras": self.cameras,
            "layers": scene.layers().names().collect::<Value>(),
            "styles": scene.styles().map(|(name, _)| name).collect::<Value>(),
            "joints": self.joints.iter().map(JointFacts::to_json).collect::<Value>(),
            "shortfalls": shortfalls.collect::<Value>(),
            "animations": animations.collect::<Value>(),
        })
    }

    fn write_text(&self, scene: &Scene, out: &mut Results) -> io::Result<()> {
        let Measures { nodes, triangles, segments, points, area, centroid, bounds, .. } =
            self.measures;
        let point = |point| shown(point, (bounds.max - bounds.min).max_element());
        let counts = [
            ("nodes", nodes),
            ("triangles", triangles),
            ("segments", segments),
            ("points", points),
            ("lights", self.lights),
        ];
        out.line("")?;
        for (name, count) in counts.into_iter().filter(|&(_, count)| count > 0) {
            row(out, name, count)?;
        }
        row(out, "up", format_args!("{:?}", scene.settings.up))?;
        if let Some(centroid) = centroid {
            row(out, "area", area as f32)?;
            row(out, "centroid", point(centroid))?;
        }
        if !bounds.is_empty() {
            row(out, "bounds", format_args!("{} to {}", point(bounds.min), point(bounds.max)))?;
        }
        self.cameras.iter().try_for_each(|path| row(out, "camera", path))?;
        let layers = scene.layers();
        if layers.names().nth(1).is_some() {
            layers.names().try_for_each(|name| row(out, "layer", name))?;
        }
        scene.styles().try_for_each(|(name, _)| row(out, "style", name))?;
        self.joints.iter().try_for_each(|joint| row(out, "joint", joint))?;
        for ShortChain { tip, shortfall } in &self.shortfalls {
            row(out, "shortfall", format_args!("{tip}: {}", gap(shortfall)))?;
        }
        scene.animations().iter().enumerate().try_for_each(|(index, animation)| {
            let name = animation.name.as_deref().unwrap_or("(no name)");
            row(
                out,
                "animation",
                format_args!("{index}: {name}, {} s", animation.duration() as f32),
            )
        })
    }
}

fn row(out: &mut Results, heading: &str, value: impl Display) -> io::Result<()> {
    out.line(format_args!("{heading:<10} {value}"))
}

/// A line for each occurrence, up to `most`.
fn tree(scene: &Scene, most: usize) -> Result<Vec<String>, SceneError> {
    let (mut lines, mut left_out) = (Vec::new(), 0);
    let definitions = scene.definitions().map(|(name, id)| (id, name)).collect();
    scene.walk(0, |visit, depth| {
        if visit.id() == scene.root() {
            return Some(0);
        }
        if lines.len() >= most {
            left_out += visit.census().occurrences;
            return None;
        }
        // The top of a definition is no step in a path, so it has a line only if it holds something.
        let line = describe(visit, &definitions);
        if line == UNNAMED && scene.is_body(visit.id()) == Ok(true) {
            return Some(depth);
        }
        lines.push(format!("{:1$}{line}", "", 2 * depth.min(DEEPEST_INDENT)));
        Some(depth + 1)
    })?;
    lines.extend((left_out > 0).then(|| format!("... and {left_out} more; --all prints them")));
    Ok(lines)
}

fn describe(visit: &Visit, definitions: &HashMap<DefId, &str>) -> String {
    let node = visit.node();
    let mut notes = Vec::new();
    let meshes = || visit.pieces().map(|piece| piece.mesh);
    let counts = [
        ("triangles", meshes().map(|mesh| mesh.triangles().len()).sum::<usize>()),
        ("segments", meshes().map(|mesh| mesh.segments().len()).sum()),
        ("points", meshes().map(|mesh| mesh.points().len()).sum()),
    ];
    notes.extend(
        counts
            .iter()
            .filter(|(_, count)| *count > 0)
            .map(|(name, count)| format!("{count} {name}")),
    );
    let definition = node.definition().and_then(|id| definitions.get(&id));
    notes.extend(definition.map(|name| format!("instance of {name}")));
    let flags = [
        ("camera", node.camera().is_some()),
        ("light", node.light().is_some()),
        ("joint", node.joint().is_some()),
        ("switch", matches!(node.choice(), Some(ChildChoice::Switch(_)))),
        ("levels of detail", matches!(node.choice(), Some(ChildChoice::Detail(_)))),
        ("billboard", node.billboard().is_some()),
        ("hidden", !visit.look().is_visible()),
    ];
    notes.extend(flags.iter().filter(|(_, holds)| *holds).map(|(name, _)| name.to_string()));

    let name = node.name().unwrap_or(UNNAMED);
    if notes.is_empty() { name.to_owned() } else { format!("{name}  ({})", notes.join(", ")) }
}
