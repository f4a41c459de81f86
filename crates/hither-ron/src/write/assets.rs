//! Meshes and textures, and the files beside the scene that hold them.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use hither_formats::internal::{encode_png, exact_glb, primitives};
use hither_formats::{Diagnostic, OutputFile};
use hither_mesh::Mesh;
use hither_scene::{MeshId, Scene, SceneError, Texture};

use super::page::Page;
use crate::syntax::{Record, Term};
use crate::terms::{mesh, settings, shape};

/// A mesh stays in the text if its vertices and primitives, times its uses, are at most this many.
const MOST_INLINE: usize = 200;

/// Any other shape is written out at each use, unless that comes to more than this many bytes.
const MOST_REPEATED: usize = 1 << 24;

pub(super) struct Assets<'a> {
    /// Of the scene's own file.
    path: &'a Path,
    /// What follows `shape:`.
    shapes: HashMap<MeshId, String>,
    meshes: Vec<OutputFile>,
    /// In the order in which they were named.
    textures: Vec<Arc<Texture>>,
    texture_numbers: HashMap<*const Texture, usize>,
}

impl<'a> Assets<'a> {
    pub(super) fn new(path: &'a Path) -> Self {
        let (shapes, meshes, textures, texture_numbers) = Default::default();
        Self { path, shapes, meshes, textures, texture_numbers }
    }

    /// The `shape` and `tolerance` of a mesh that is named `uses` times.
    pub(super) fn mesh(
        &mut self,
        scene: &Scene,
        id: MeshId,
        uses: usize,
    ) -> Result<Record, SceneError> {
        let source = scene.mesh_source(id)?;
        let tolerance = source.and_then(|source| source.tolerance);
        if !self.shapes.contains_key(&id) {
            let text = match source.and_then(|source| shape::format(&source.shape)) {
                Some(shape) if uses > 1 && shape.len().saturating_mul(uses) > MOST_REPEATED => {
                    self.beside("ron", alone(shape, tolerance))
                }
                Some(shape) => shape,
                None => self.tables(scene.mesh(id)?.shaded(), uses),
            };
            self.shapes.insert(id, text);
        }
        Ok(Record::default().formatted("shape", self.shapes.get(&id)).maybe("tolerance", tolerance))
    }

    fn tables(&mut self, mesh: &Mesh, uses: usize) -> String {
        if (mesh.positions().len() + primitives(mesh)).saturating_mul(uses) <= MOST_INLINE {
            return mesh::format(mesh).to_string();
        }
        // GLB is compact and quick to read, but only text holds every mesh.
        match exact_glb(mesh) {
            Some(glb) => self.beside("glb", glb),
            None => self.beside("ron", alone(mesh::format(mesh).to_string(), None)),
        }
    }

    /// The shape that stands for a new file.
    fn beside(&mut self, extension: &str, bytes: Vec<u8>) -> String {
        let name = self.name("mesh", self.meshes.len(), extension);
        self.meshes.push(OutputFile::new(self.path.with_file_name(&name), bytes));
        format!("File({})", name.format())
    }

    /// The name of a texture's file.
    pub(super) fn texture(&mut self, texture: &Arc<Texture>) -> String {
        let number = *self.texture_numbers.entry(Arc::as_ptr(texture)).or_insert_with(|| {
            self.textures.push(Arc::clone(texture));
            self.textures.len() - 1
        });
        self.name("texture", number, "png")
    }

    pub(super) fn into_files(mut self) -> Result<Vec<OutputFile>, Diagnostic> {
        let mut files = std::mem::take(&mut self.meshes);
        for (number, texture) in self.textures.iter().enumerate() {
            let path = self.path.with_file_name(self.name("texture", number, "png"));
            let png = encode_png(texture, &path)?;
            files.push(OutputFile::new(path, png));
        }
        Ok(files)
    }

    fn name(&self, kind: &str, number: usize, extension: &str) -> String {
        let stem = self.path.file_stem().unwrap_or_default().display();
        format!("{stem}.{kind}-{number}.{extension}")
    }
}

/// A scene of one shape.
fn alone(shape: String, tolerance: Option<f64>) -> Vec<u8> {
    let mut page = Page::default();
    page.open(&format!("Scene(version: {}, nodes: [", settings::VERSION));
    page.record(
        "",
        &Record::default().formatted("shape", Some(shape)).maybe("tolerance", tolerance),
    );
    page.close("])");
    page.finish()
}
