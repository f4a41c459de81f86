//! Wavefront OBJ, with its MTL libraries.

mod bake;
mod groups;
mod library;
mod maps;
mod material;
mod parse;
mod split;
mod vertices;
mod write;

use std::sync::Arc;

use glam::DVec3;
use hither_scene::{Attributes, MeshPart, NodeId, Scene};

use crate::fault::Fault;
use crate::files::Source;
use crate::import::{Import, Model, drawing};
use crate::{Diagnostic, text};
use groups::Groups;
pub use write::write;

/// Reads a model under `top`, with its materials.
pub fn read(source: &Source, import: &mut Import, top: NodeId) -> Result<Model, Diagnostic> {
    let _span = tracing::debug_span!("obj").entered();
    let in_file = |fault: Fault| fault.in_file(&source.path);
    let text = text::decode(&source.bytes);
    let parsed = parse::parse(&text, &import.scene).map_err(in_file)?;
    import.warnings.extend(parsed.warnings.into_iter().map(in_file));
    let meshes = split::split(parsed.mesh, &parsed.groups.pieces).map_err(in_file)?;

    let looks = library::read(&source.path, &text, &parsed.groups, import)?;
    insert(&parsed.groups, meshes, &looks, parsed.origin, &mut import.scene, top)
        .map_err(in_file)?;
    Ok(Model::default())
}

/// A node for each object and group, with a part for each material in it.
fn insert(
    groups: &Groups<'_>,
    meshes: Vec<hither_mesh::Mesh>,
    looks: &[Attributes],
    origin: DVec3,
    scene: &mut Scene,
    top: NodeId,
) -> Result<(), Fault> {
    let mut parts = vec![Vec::new(); groups.groups.len()];
    for (piece, mesh) in groups.pieces.iter().zip(meshes) {
        let attributes = piece.material.map(|index| looks[index].clone()).unwrap_or_default();
        parts[piece.group].push(MeshPart::new(scene.add_mesh(mesh)?, attributes));
    }
    let mut ids = Vec::new();
    for (group, parts) in groups.groups.iter().zip(parts) {
        let parts = Arc::from(parts);
        let offset = if group.parent.is_none() { origin } else { DVec3::ZERO };
        let mut node = drawing(&parts, group.node_kind).translated(offset);
        node.name = (!group.name.is_empty()).then(|| group.name.to_owned());
        ids.push(scene.insert(group.parent.map_or(top, |parent| ids[parent]), node)?);
    }
    Ok(())
}
