//! What every reader is given, and what it gives back.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hither_geom::{Size, Up};
use hither_mesh::Mesh;
use hither_scene::{
    Animation, DefId, Geometry, Limit, LimitExceeded, MeshPart, Node, NodeId, Scene, SceneError,
    Texture,
};

use crate::fault::Fault;
use crate::files::{Files, Source};
use crate::format::FormatTable;
use crate::pictures::TEXEL_BYTES;
use crate::textures::{ImageSource, TextureRequest, Textures};
use crate::warnings::Warnings;
use crate::{Diagnostic, GltfOptions, Place};

/// The crease angle for models that have no normals. A 45 degree chamfer stays sharp, while a
/// ten-sided hole and the noise of a scan come out smooth.
pub const CREASE: f64 = 40.0_f64.to_radians();

/// One load, which may span many files. Readers add straight to its scene.
pub struct Import {
    /// What has been read so far.
    pub scene: Scene,
    /// Where a reader finds the readers of the files that its own file names.
    pub formats: FormatTable,
    /// Where it gets their bytes.
    pub files: Files,
    /// By name, the folders that `package://` paths start in.
    pub packages: BTreeMap<String, PathBuf>,
    /// For the model that is being read.
    pub gltf: GltfOptions,
    textures: Textures,
    /// What was missing or ignored.
    pub warnings: Warnings,
}

impl Import {
    /// Starts a load that has read nothing yet.
    pub fn new(formats: FormatTable, files: Files) -> Self {
        let (packages, gltf, textures, warnings) = Default::default();
        Self { scene: Scene::new(), formats, files, packages, gltf, textures, warnings }
    }

    /// Reads a file under `parent`, in the format that its extension names.
    pub fn read(&mut self, source: &Source, parent: NodeId) -> Result<Model, Diagnostic> {
        self.formats.reader(&source.path)?(source, self, parent)
    }

    /// An empty definition, named for `file` and unlike any other.
    pub(crate) fn define(&mut self, file: &Path) -> Result<DefId, SceneError> {
        let file = file.file_name().unwrap_or_default().display();
        let mut number = self.scene.node_count();
        loop {
            match self.scene.define(format!("{file} {number}"), Node::group()) {
                Err(SceneError::DuplicateDefinition(_)) => number += 1,
                defined => return defined,
            }
        }
    }

    /// The texture in the file that `from` names at `place`. One that cannot be read is `None`,
    /// and is warned of once.
    pub fn texture(
        &mut self,
        from: &Path,
        reference: &str,
        place: impl Fn() -> Place,
    ) -> Result<Option<Arc<Texture>>, Diagnostic> {
        Ok(self.textures(from, &[ImageSource::Named(reference)], |_| place())?.pop().flatten())
    }

    /// As [`Import::texture`], for many at once. `place` is given a picture's index.
    pub(crate) fn textures(
        &mut self,
        from: &Path,
        pictures: &[ImageSource<'_>],
        place: impl Fn(usize) -> Place,
    ) -> Result<Vec<Option<Arc<Texture>>>, Diagnostic> {
        let request =
            TextureRequest { from, pictures, place: &place, limits: self.scene.settings.limits };
        self.textures.load(&mut self.files, &request, &mut self.warnings)
    }

    /// Counts a texture that a reader has made from others.
    pub(crate) fn admit_texture(&mut self, size: Size) -> Result<(), Fault> {
        let bytes = u64::from(size.width) * u64::from(size.height) * TEXEL_BYTES;
        self.textures.admit(bytes, &self.files, &self.scene.settings.limits)
    }
}

/// What a file holds besides its nodes. It applies only if the file is the whole scene.
#[derive(Default)]
pub struct Model {
    /// The axis that the format takes for up.
    pub up: Up,
    /// They are not yet in the scene.
    pub animations: Vec<Animation>,
}

/// Whether a node will have children.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NodeKind {
    Leaf,
    Parent,
}

/// A node that draws `parts`. A lone part's attributes become the node's own, unless children
/// would inherit them.
pub(crate) fn drawing(parts: &Arc<[MeshPart]>, node_kind: NodeKind) -> Node {
    let mut node = Node::group();
    match &parts[..] {
        [] => {}
        [part] if node_kind == NodeKind::Leaf => {
            node = Node::mesh(part.mesh).with_attributes(part.attributes.clone());
        }
        _ => node.geometry = Some(Geometry::Parts(Arc::clone(parts))),
    }
    node
}

/// Refuses to gather more `triangles` than the scene could then store.
#[inline]
pub(crate) fn make_room(scene: &Scene, triangles: usize) -> Result<(), LimitExceeded> {
    let total = scene.stored_primitives().saturating_add(triangles as u64);
    scene.settings.limits.check(Limit::Triangles, total)
}

/// How much a mesh counts towards the limit on triangles.
pub fn primitives(mesh: &Mesh) -> usize {
    mesh.triangles().len() + mesh.segments().len() + mesh.points().len()
}
