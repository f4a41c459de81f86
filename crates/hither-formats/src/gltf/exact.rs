//! GLB as a lossless store for one mesh.

use std::path::Path;
use std::sync::Arc;

use hither_mesh::Mesh;
use hither_scene::{Geometry, Node, Scene};

use crate::MemoryFiles;
use crate::files::{Files, Source};
use crate::format::FormatTable;
use crate::import::Import;

/// A mesh as a GLB file, if it reads back unchanged. Trying is surer than listing what GLB lacks.
pub fn exact_glb(mesh: &Mesh) -> Option<Vec<u8>> {
    let (mut scene, path) = (Scene::new(), Path::new("mesh.glb"));
    let id = scene.add_mesh(mesh.clone()).ok()?;
    scene.insert(scene.root(), Node::mesh(id)).ok()?;
    let bytes = super::write(&scene, path).ok()?.files.into_iter().next()?.bytes;

    let source = Source { path: path.to_owned(), bytes };
    let mut import = Import::new(FormatTable(&[]), Files::new(Some(Arc::new(MemoryFiles::new()))));
    let root = import.scene.root();
    super::read(&source, &mut import, root).ok()?;
    let back = import.scene;
    let id = match back.subtree(root).ok()?.find_map(|id| back.node(id).ok()?.geometry())? {
        Geometry::Mesh(id) => *id,
        Geometry::Parts(parts) => parts.first()?.mesh,
        _ => return None,
    };
    (**back.mesh(id).ok()? == *mesh).then_some(source.bytes)
}
