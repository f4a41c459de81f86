//! What a node draws, as a glTF mesh at rest. Nodes that draw the same share one.

use foldhash::HashMap;
use hither_scene::{MeshId, Piece, Scene, Visit};
use serde_json::json;

use super::geometry::{Layout, WrittenMesh};
use super::materials::Materials;
use super::output::Output;
use super::rig::Binding;
use crate::fault::Fault;
use crate::paint::Paint;

/// What tells one primitive from another.
#[derive(PartialEq, Eq, Hash)]
struct PieceKey {
    mesh: MeshId,
    material: Option<usize>,
    shows_normals: bool,
    shows_vertex_colors: bool,
}

#[derive(Default)]
pub(super) struct Meshes {
    pub materials: Materials,
    geometry: HashMap<MeshId, WrittenMesh>,
    bindings: HashMap<MeshId, Binding>,
    known: HashMap<(Vec<PieceKey>, Layout), Option<usize>>,
}

impl Meshes {
    /// The index of the occurrence's mesh, if it draws anything.
    pub(super) fn add(
        &mut self,
        scene: &Scene,
        visit: &Visit<'_, '_>,
        output: &mut Output,
    ) -> Result<Option<(usize, Layout)>, Fault> {
        let mut pieces: Vec<Piece<'_>> = visit.pieces().collect();
        for piece in &mut pieces {
            piece.mesh = scene.mesh(piece.mesh_id)?.shaded();
        }
        let has_bones = visit.node().deformation().is_some_and(|it| !it.skin.is_empty());
        let binding = if has_bones { self.binding(&pieces) } else { Binding::Rigid };
        let layout = Layout { binding, morphs: scene.morph_weights(visit.id())?.count() };
        let key = |piece: &Piece<'_>| {
            let paint = Paint::new(piece);
            let Paint { shows_normals, shows_vertex_colors, .. } = paint;
            let material = self.materials.index(&paint, piece.mesh, output);
            PieceKey { mesh: piece.mesh_id, material, shows_normals, shows_vertex_colors }
        };
        let keys = pieces.iter().map(key).collect();
        let index = *self.known.entry((keys, layout)).or_insert_with_key(|(keys, _)| {
            let mut primitives = Vec::new();
            for (piece, key) in pieces.iter().zip(keys) {
                let stored = self
                    .geometry
                    .entry(piece.mesh_id)
                    .or_insert_with(|| WrittenMesh::new(piece.mesh, output));
                primitives.extend(stored.primitives(piece, key.material, layout, output));
            }
            (!primitives.is_empty())
                .then(|| output.push("meshes", json!({ "primitives": primitives })))
        });
        Ok(index.map(|index| (index, layout)))
    }

    fn binding(&mut self, pieces: &[Piece<'_>]) -> Binding {
        let mut of = |it: &Piece<'_>| {
            *self.bindings.entry(it.mesh_id).or_insert_with(|| Binding::of(it.mesh))
        };
        if pieces.iter().all(|piece| piece.mesh.influences().is_empty()) {
            Binding::Rigid
        } else if pieces.iter().all(|piece| of(piece) == Binding::Skinned) {
            Binding::Skinned
        } else {
            Binding::Anchored
        }
    }
}
