//! The meshes of skinned and morphed nodes, each deformed when it is first asked for in a pose.

use std::sync::{Mutex, OnceLock, PoisonError};

use glam::{Affine3A, DAffine3};
use hither_mesh::Mesh;
use hither_mesh::internal::MeshDeformation;

use super::Transforms;
use crate::graph::Graph;
use crate::{Bone, NodeId};

/// The meshes of one node.
#[derive(Debug, Default)]
pub(crate) struct DeformedMeshes {
    pub deformation: MeshDeformation,
    /// The one before it, kept for its memory.
    earlier: MeshDeformation,
    meshes: Vec<DeformedMesh>,
}

#[derive(Debug, Default)]
struct DeformedMesh {
    fresh: OnceLock<Mesh>,
    /// An outdated one, kept for its memory.
    spare: Mutex<Option<Mesh>>,
}

impl DeformedMeshes {
    /// Brings the deformation up to date, and outdates the meshes if it has changed.
    pub(super) fn refresh(&mut self, id: NodeId, graph: &Graph, transforms: &Transforms) {
        let slot = &graph.trees[id];
        std::mem::swap(&mut self.deformation, &mut self.earlier);
        let MeshDeformation { weights, bones } = &mut self.deformation;
        weights.clear();
        weights.extend((0..graph.morph_count(&slot.node)).map(|it| slot.weight(it) as f32));

        // The node's own transform is undone here, since whoever draws the mesh will apply it.
        let node_from_tree = transforms.get(id).inverse();
        let carry = |&Bone { node, bone_from_mesh }: &Bone| {
            let tree_from_bone = graph.trees.contains(node).then(|| *transforms.get(node));
            let carried = tree_from_bone.map(|it| node_from_tree * it * bone_from_mesh);
            carried.as_ref().map(DAffine3::as_affine3a).filter(Affine3A::is_finite)
        };
        bones.clear();
        let skin = slot.node.deformation().into_iter().flat_map(|deformation| &deformation.skin);
        bones.extend(skin.map(|bone| carry(bone).unwrap_or(Affine3A::IDENTITY)));

        self.meshes.resize_with(slot.node.meshes().count(), DeformedMesh::default);
        if self.deformation != self.earlier {
            self.outdate();
        }
    }

    pub(super) fn outdate(&mut self) {
        for DeformedMesh { fresh, spare } in &mut self.meshes {
            if let Some(outdated) = fresh.take() {
                *spare = Mutex::new(Some(outdated));
            }
        }
    }

    /// The node's mesh number `part`, which is `rest`, as it is now.
    pub(crate) fn mesh<'a>(&'a self, part: usize, rest: &'a Mesh) -> &'a Mesh {
        let is_skinned = !self.deformation.bones.is_empty() && !rest.influences().is_empty();
        let weights = self.deformation.weights.iter().take(rest.morphs().len());
        if !is_skinned && weights.into_iter().all(|&weight| weight == 0.0) {
            return rest;
        }
        let DeformedMesh { fresh, spare } = &self.meshes[part];
        fresh.get().unwrap_or_else(|| {
            // Deformed outside the cell: a rayon thread that waited inside it could pick up another
            // job that wants the same cell.
            let spare = spare.lock().unwrap_or_else(PoisonError::into_inner).take();
            let deformed = rest.deformed(&self.deformation, spare);
            fresh.get_or_init(|| deformed)
        })
    }
}

impl Clone for DeformedMeshes {
    /// The clone deforms its meshes again.
    fn clone(&self) -> Self {
        let meshes = self.meshes.iter().map(|_| DeformedMesh::default()).collect();
        Self { deformation: self.deformation.clone(), earlier: MeshDeformation::default(), meshes }
    }
}
