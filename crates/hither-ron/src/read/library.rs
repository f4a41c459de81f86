//! What the files of one load share: each model, mesh and definition name is there once.

use std::collections::{HashMap, HashSet};

use hither_formats::{Diagnostic, GltfOptions};
use hither_scene::{Attributes, DefId, MeshId, Node, Scene, SceneError, StyleId};

use super::included_animations::IncludedAnimations;
use super::joint_warnings::JointWarnings;
use super::pivots::Pivots;
use crate::syntax::Value;

/// A file as a document asks for it: by its name, or as `(path:, scene:, lights:)`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct FileRequest {
    pub path: String,
    pub gltf: GltfOptions,
}

impl FileRequest {
    pub(super) fn read(value: Value) -> Result<Self, Diagnostic> {
        if !value.has_fields() {
            return Ok(Self { path: value.read()?, gltf: GltfOptions::default() });
        }
        let fields = value.fields("", &["path", "scene", "lights"])?;
        let scene = fields.value("scene").map(|it| it.name_or_number("a scene's name or number"));
        let mut gltf = GltfOptions::default();
        (gltf.scene, gltf.lights) = (scene.transpose()?, fields.or("lights", true)?);
        Ok(Self { path: fields.needed("path")?.read()?, gltf })
    }
}

/// What a file is to the scene.
#[derive(Clone, Copy)]
pub(super) enum Role {
    Whole,
    /// The contents of a definition.
    Included(DefId),
}

/// A file that has been read into a definition.
#[derive(Clone, Copy)]
pub(super) struct Included {
    pub definition: DefId,
    pub occurrences: u64,
}

/// The files that one document names, by its references to them.
#[derive(Default)]
pub(super) struct Includes(HashMap<FileRequest, Included>);

impl Includes {
    pub(super) fn contains(&self, request: &FileRequest) -> bool {
        self.0.contains_key(request)
    }

    pub(super) fn insert(&mut self, request: FileRequest, included: Included) {
        self.0.insert(request, included);
    }

    pub(super) fn get(&self, reference: Value) -> Result<Included, Diagnostic> {
        let included = self.0.get(&FileRequest::read(reference)?).copied();
        included.ok_or_else(|| reference.fault("has not been read"))
    }
}

#[derive(Default)]
pub(super) struct Library {
    /// By the text of a shape, both as it was typed and as the writer formats it.
    pub meshes: HashMap<MeshKey, MeshId>,
    pub included_animations: IncludedAnimations,
    pub joint_warnings: JointWarnings,
    pub pivots: Pivots,
    /// The names of the outermost file's definitions and styles. It is built last, and has first claim.
    reserved: HashSet<String>,
    /// How many times each name has been tried.
    tries: HashMap<String, usize>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct MeshKey {
    pub shape: String,
    pub tolerance_bits: Option<u64>,
}

impl Library {
    pub(super) fn reserving(names: impl IntoIterator<Item = String>) -> Self {
        Self { reserved: names.into_iter().collect(), ..Self::default() }
    }

    /// An empty definition for an included file, or for one of that file's own.
    pub(super) fn define(&mut self, scene: &mut Scene, wanted: &str) -> Result<DefId, SceneError> {
        self.claim(wanted, |name| scene.define(name, Node::group()))
    }

    /// A style of an included file.
    pub(super) fn add_style(
        &mut self,
        scene: &mut Scene,
        wanted: &str,
        attributes: &Attributes,
    ) -> Result<StyleId, SceneError> {
        self.claim(wanted, |name| scene.add_style(name, attributes.clone()))
    }

    /// Calls what `add` makes `wanted`, with a number added if that is taken.
    fn claim<T>(
        &mut self,
        wanted: &str,
        mut add: impl FnMut(String) -> Result<T, SceneError>,
    ) -> Result<T, SceneError> {
        let tries = self.tries.entry(wanted.to_owned()).or_default();
        loop {
            *tries += 1;
            let name = if *tries == 1 { wanted.to_owned() } else { format!("{wanted} ({tries})") };
            if !self.reserved.contains(&name) {
                match add(name) {
                    Err(SceneError::DuplicateDefinition(_) | SceneError::DuplicateStyle(_)) => {}
                    outcome => return outcome,
                }
            }
        }
    }
}
