//! A mesh's morph targets and skin weights.

use glam::Vec3;
use hither_mesh::{Influences, Mesh};
use serde_json::{Map, Value, json};

use super::output::{Output, Usage};

/// How a node's meshes are bound to its skin.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Binding {
    Rigid,
    Skinned,
    /// glTF forbids a vertex with no weight, so the node itself goes first among the joints, and
    /// takes such vertices.
    Anchored,
}

impl Binding {
    /// For a mesh of a node that has bones.
    pub(super) fn of(mesh: &Mesh) -> Self {
        let is_weighted = |vertex| bone_weights(mesh, vertex).next().is_some();
        if (0..mesh.positions().len()).all(is_weighted) { Self::Skinned } else { Self::Anchored }
    }
}

fn bone_weights(mesh: &Mesh, vertex: usize) -> impl Iterator<Item = (usize, f32)> {
    mesh.influences().iter().flat_map(move |set| set[vertex].pulls())
}

/// The attributes `JOINTS_n` and `WEIGHTS_n`.
pub(super) fn influences(mesh: &Mesh, binding: Binding, output: &mut Output) -> Map<String, Value> {
    let mut attributes = Map::new();
    if binding == Binding::Rigid {
        return attributes;
    }
    let mut sets = vec![Vec::new(); mesh.influences().len().max(1)];
    for vertex in 0..mesh.positions().len() {
        let mut shares = shares(mesh, vertex, binding).into_iter();
        for set in &mut sets {
            let four = [(); 4].map(|()| shares.next().unwrap_or_default());
            set.push(Influences { bones: four.map(|it| it.0), weights: four.map(|it| it.1) });
        }
    }
    for (number, set) in sets.iter().enumerate() {
        let weights = output.floats(Usage::Vertices, set.iter().map(|four| four.weights));
        let joints = output.joints(set.iter().map(|four| four.bones));
        attributes.insert(format!("JOINTS_{number}"), joints.into());
        attributes.insert(format!("WEIGHTS_{number}"), weights.into());
    }
    attributes
}

/// A vertex's influences as glTF wants them: each joint once, with weights that sum to one. The
/// strongest are first, for players that read only four.
fn shares(mesh: &Mesh, vertex: usize, binding: Binding) -> Vec<(u16, f32)> {
    let mut all: Vec<_> =
        bone_weights(mesh, vertex).map(|(bone, it)| (bone, f64::from(it))).collect();
    all.sort_by_key(|&(bone, _)| bone);
    let total: f64 = all.iter().map(|(_, weight)| weight).sum();
    let share = |same: &[(usize, f64)]| {
        let joint = (same[0].0 as u16).saturating_add(u16::from(binding == Binding::Anchored));
        (joint, (same.iter().map(|(_, weight)| weight).sum::<f64>() / total) as f32)
    };
    let mut shares: Vec<_> = all.chunk_by(|a, b| a.0 == b.0).map(share).collect();
    shares.sort_by(|a, b| b.1.total_cmp(&a.1));
    if shares.is_empty() { vec![(0, 1.0)] } else { shares }
}

/// The accessors of one morph target.
#[derive(Clone, Copy)]
pub(super) struct Morph {
    offsets: usize,
    normals: Option<usize>,
}

impl Morph {
    /// The primitives of a glTF mesh all have as many targets, so one past the last does nothing.
    pub(super) fn new(mesh: &Mesh, index: usize, output: &mut Output) -> Self {
        let Some(target) = mesh.morphs().get(index) else {
            return Self {
                offsets: output.offsets(&vec![Vec3::ZERO; mesh.positions().len()]),
                normals: None,
            };
        };
        let normals = target.normals.as_ref().filter(|_| mesh.normals().is_some());
        Self {
            offsets: output.offsets(&target.offsets),
            normals: normals.map(|it| output.offsets(it)),
        }
    }

    /// As a target of a primitive that has these `attributes`.
    pub(super) fn target(self, attributes: &Map<String, Value>) -> Value {
        match self.normals.filter(|_| attributes.contains_key("NORMAL")) {
            Some(normals) => json!({ "POSITION": self.offsets, "NORMAL": normals }),
            None => json!({ "POSITION": self.offsets }),
        }
    }
}
