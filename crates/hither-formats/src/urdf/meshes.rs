//! Files of meshes, each read once.

use std::path::PathBuf;

use foldhash::HashMap;
use hither_geom::Transform;
use hither_scene::{DefId, Node, Scene, SceneError};

use crate::files::Source;
use crate::format::Reader;
use crate::import::Import;
use crate::{Diagnostic, Place};

/// A file that has been found, in a format that can be read.
#[derive(Clone)]
pub(super) struct MeshFile {
    pub path: PathBuf,
    pub reader: Reader,
}

/// By path with links resolved, a node that draws the file.
#[derive(Default)]
pub(super) struct Meshes(HashMap<PathBuf, Node>);

impl Meshes {
    pub(super) fn node(
        &mut self,
        file: &MeshFile,
        import: &mut Import,
    ) -> Result<Node, Diagnostic> {
        let unreadable = |error| Diagnostic::unreadable(&file.path, &error);
        let real = import.files.resolve(&file.path).map_err(unreadable)?;
        if let Some(known) = self.0.get(&real) {
            return Ok(known.clone());
        }
        let source = import.files.read(&file.path).map_err(unreadable)?;
        let node = read(&source, file.reader, import)?;
        self.0.insert(real, node.clone());
        Ok(node)
    }
}

fn read(source: &Source, reader: Reader, import: &mut Import) -> Result<Node, Diagnostic> {
    let refused = |refusal| Diagnostic::refused(&source.path, Place::Whole, refusal);
    let definition = import.define(&source.path).map_err(refused)?;
    // An exporter's lamp is no part of the robot, and nor is its camera.
    import.gltf.lights = false;
    reader(source, import, definition.root())?;
    drawing(definition, &mut import.scene).map_err(refused)
}

/// An instance of the definition or, if that has only one plain node, that node in its place.
fn drawing(definition: DefId, scene: &mut Scene) -> Result<Node, SceneError> {
    let ids: Vec<_> = scene.subtree(definition.root())?.collect();
    for &id in &ids {
        scene.edit(id, |node| node.camera = None)?;
    }
    let [_, only] = ids[..] else { return Ok(Node::instance(definition)) };
    let node = scene.node(only)?.to_node();
    if node.transform != Transform::IDENTITY || node.deformation.is_some() {
        return Ok(Node::instance(definition));
    }
    scene.remove_definition(definition).map(|()| node)
}
