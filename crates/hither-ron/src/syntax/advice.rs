//! What to say of a field that is unknown where it stands.

use hither_scene::Suggestion;

/// Names from other programs, each with what it is called here. Spelling alone would not find these.
const SYNONYMS: [(&str, &str); 6] = [
    ("position", "translate"),
    ("location", "translate"),
    ("angle", "value"),
    ("min", "limits"),
    ("max", "limits"),
    ("length", "height"),
];

/// Fields that are often put one pair of brackets too far out.
struct Within {
    names: &'static [&'static str],
    /// The field that they belong in.
    field: &'static str,
    example: &'static str,
}

const WITHIN: [Within; 2] = [
    Within {
        names: &["name", "shape", "children", "light", "file"],
        field: "nodes",
        example: "[(...), (...)]",
    },
    Within {
        names: &["metallic", "roughness", "shininess", "emissive", "unlit", "texture"],
        field: "material",
        example: "(...)",
    },
];

/// Fields of a node that are often put within its shape, material, camera or light.
const OF_A_NODE: [&str; 7] =
    ["color", "material", "opacity", "translate", "rotate", "look_at", "children"];

/// The end of a message about `name`, which is not among `known`. It starts with its own punctuation.
pub(super) fn about(name: &str, known: &[&str]) -> String {
    let is_meant = |&&(other, ours): &&(&str, &str)| other == name && known.contains(&ours);
    if let Some((_, ours)) = SYNONYMS.iter().find(is_meant) {
        return format!("; did you mean `{ours}`?");
    }
    let is_home = |home: &&Within| home.names.contains(&name) && known.contains(&home.field);
    if let Some(Within { field, example, .. }) = WITHIN.iter().find(is_home) {
        return format!("; it goes within `{field}: {example}`");
    }
    let aside = if OF_A_NODE.contains(&name) { ", though a node has one" } else { "" };
    format!("{aside}{}", Suggestion::new(name, known.iter().copied()))
}
