//! A scene's hierarchy, as indented lines.

use std::collections::HashMap;

use hither_scene::{ChildChoice, DefId, Scene, SceneError, Visit};

/// Deeper nodes are indented no further, so that a long chain costs no more than a wide tree.
const DEEPEST_INDENT: usize = 40;

const UNNAMED: &str = "-";

/// A line for each occurrence, up to `most`.
pub(super) fn lines(scene: &Scene, most: usize) -> Result<Vec<String>, SceneError> {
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
