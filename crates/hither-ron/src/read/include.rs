//! Files within files. Each is read once, before the one that names it is built.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use hither_formats::internal::{Import, Model, Source, decode_text, extension};
use hither_formats::{Diagnostic, GltfOptions, Place};
use hither_scene::{DefId, NodeId, Suggestion};

use super::build::build;
use super::geometry;
use super::library::{FileRequest, Included, Includes, Library, Role};
use super::outline::{Outline, OutlineNode};
use crate::EXTENSION;
use crate::syntax::{Document, Value};

/// A RON file that cannot be built until the files that it names are read.
struct OpenFile {
    outline: Outline,
    role: Role,
    key: Key,
    /// The files still to look at, last first.
    mentions: Vec<FileReference>,
    includes: Includes,
}

/// The identity of an included file. One that is read in two ways is two definitions.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    /// With links resolved.
    real: PathBuf,
    gltf: GltfOptions,
}

/// Which of the outline's nodes names a file, and which of that node's files it is.
struct FileReference {
    request: FileRequest,
    node: usize,
    file: usize,
}

struct Includer<'a> {
    import: &'a mut Import,
    library: Library,
    /// Whether the whole load reads the lights of models.
    lights: bool,
    /// `None` is one that is still waiting.
    files: HashMap<Key, Option<Included>>,
}

/// Reads a RON file as the whole scene: its nodes go under the root, and it sets the scene's
/// settings and animations itself.
pub fn read(source: &Source, import: &mut Import, _root: NodeId) -> Result<Model, Diagnostic> {
    let real = import.files.resolve(&source.path).unwrap_or_else(|_| source.path.clone());
    let (key, lights) = (Key { real, gltf: GltfOptions::default() }, import.gltf.lights);
    let outermost = OpenFile::new(source, key.clone(), Role::Whole, import)?;
    let library = Library::reserving(outermost.outline.names());
    let mut includer = Includer { import, library, lights, files: [(key, None)].into() };

    // A chain of includes may be of any length, so it has a stack of its own.
    let mut stack = vec![outermost];
    while !stack.is_empty() {
        includer.step(&mut stack).map_err(|error| {
            let includers = stack.iter().rev().map(|open_file| &open_file.outline.document.path);
            let outer: Vec<_> = includers.filter(|&path| path != error.file()).collect();
            outer.into_iter().fold(error, |error, path| error.within(path))
        })?;
    }
    // Removes the files that only supplied a mesh. Removing one that has instances fails.
    let mut definitions: Vec<_> = includer.files.values().flatten().map(|f| f.definition).collect();
    definitions.sort();
    definitions
        .into_iter()
        .for_each(|unused| drop(includer.import.scene.remove_definition(unused)));
    includer.import.warnings.absorb(includer.library.joint_warnings.0);
    Ok(Model { up: includer.import.scene.settings.up, ..Model::default() })
}

impl OpenFile {
    fn new(source: &Source, key: Key, role: Role, import: &Import) -> Result<Self, Diagnostic> {
        let document = Document::new(source.path.clone(), decode_text(&source.bytes).into_owned());
        let outline = Outline::new(document, import.scene.settings.limits)?;
        let mut mentions = Vec::new();
        for (node, site) in outline.all_sites().enumerate() {
            for (file, name) in site.read(geometry::files)?.into_iter().enumerate() {
                mentions.push(FileReference {
                    request: site.read(|_| FileRequest::read(name))?,
                    node,
                    file,
                });
            }
        }
        mentions.reverse();
        Ok(Self { outline, role, key, mentions, includes: Includes::default() })
    }

    fn path(&self) -> &Path {
        &self.outline.document.path
    }

    /// Reports a problem with a file, at the words that name it.
    fn fault(&self, mention: &FileReference, problem: &str) -> Diagnostic {
        let report = |site: OutlineNode| {
            let name: Value = *geometry::files(&site.fields()).ok()?.get(mention.file)?;
            Some(site.blame(name.fault(format_args!("{} {problem}", name.text()))))
        };
        let report = self.outline.all_sites().nth(mention.node).and_then(report);
        report.unwrap_or_else(|| Diagnostic::new(self.path(), Place::Whole, problem))
    }
}

impl Includer<'_> {
    /// Deals with the next file that the innermost one names, or else builds that one.
    fn step(&mut self, stack: &mut Vec<OpenFile>) -> Result<(), Diagnostic> {
        let Some(innermost) = stack.last() else { return Ok(()) };
        let Some(mention) = innermost.mentions.last() else {
            let OpenFile { outline, includes, role, key, .. } = innermost;
            build(outline, includes, *role, &mut self.library, self.import)?;
            if let Role::Included(definition) = *role {
                self.finish(key.clone(), definition);
            }
            stack.pop();
            return Ok(());
        };

        let mut included = None;
        if !innermost.includes.contains(&mention.request) {
            let (path, key) = self.locate(innermost, mention)?;
            match self.files.get(&key) {
                Some(Some(known)) => included = Some(*known),
                Some(None) => return Err(innermost.fault(mention, &cycle(stack, &key))),
                None => {
                    // The reference stays on the list, and is resolved once the file is built.
                    let inner = self.open(innermost, mention, &path, key)?;
                    stack.extend(inner);
                    return Ok(());
                }
            }
        }
        if let Some(innermost) = stack.last_mut()
            && let (Some(mention), Some(included)) = (innermost.mentions.pop(), included)
        {
            innermost.includes.insert(mention.request, included);
        }
        Ok(())
    }

    /// The path of a file as the user would give it, and what it is known by.
    fn locate(
        &self,
        from: &OpenFile,
        mention: &FileReference,
    ) -> Result<(PathBuf, Key), Diagnostic> {
        let (files, FileRequest { path: name, gltf }) = (&self.import.files, &mention.request);
        let format = self.import.formats.of(name.as_ref());
        if *gltf != GltfOptions::default() && !format.is_some_and(|it| it.takes_gltf_options) {
            return Err(from.fault(mention, "is not glTF, so it takes no `scene` or `lights`"));
        }
        let (located, key) =
            (files.locate(from.path(), name), |real| Key { real, gltf: gltf.clone() });
        located.and_then(|path| files.resolve(&path).map(|real| (path, key(real)))).map_err(
            |error| {
                let offer = self.nearest_file(from.path(), name).unwrap_or_default();
                from.fault(mention, &format!("cannot be read: {error}{offer}")).after(&error)
            },
        )
    }

    /// The end of a message that offers a file with nearly the name of a missing one.
    fn nearest_file(&self, from: &Path, reference: &str) -> Option<String> {
        let (folder, name) =
            reference.split_at(reference.rfind(['/', '\\']).map_or(0, |at| at + 1));
        let files = &self.import.files;
        let entries = files.list(&files.locate(from, &format!("{folder}.")).ok()?).ok()?;
        let others = entries.iter().filter_map(|it| it.to_str()).filter(|&other| other != name);
        let nearest = Suggestion::new(name, others).nearest?;
        Some(format!("; did you mean `{folder}{nearest}`?"))
    }

    /// Reads a model at once. A RON file is returned, to go on the stack.
    fn open(
        &mut self,
        from: &OpenFile,
        mention: &FileReference,
        path: &Path,
        key: Key,
    ) -> Result<Option<OpenFile>, Diagnostic> {
        let unreadable =
            |why: &dyn std::error::Error| from.fault(mention, &format!("cannot be read: {why}"));
        let source =
            self.import.files.read(path).map_err(|error| unreadable(&error).after(&error))?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let definition = self.library.define(&mut self.import.scene, &name);
        let definition = definition.map_err(|refusal| unreadable(&refusal))?;
        if extension(path) == EXTENSION {
            self.files.insert(key.clone(), None);
            return OpenFile::new(&source, key, Role::Included(definition), self.import).map(Some);
        }
        self.import.gltf.clone_from(&key.gltf);
        self.import.gltf.lights &= self.lights;
        let model = self.import.read(&source, definition.root())?;
        self.library.included_animations.add(definition, model.animations);
        self.finish(key, definition);
        Ok(None)
    }

    fn finish(&mut self, key: Key, definition: DefId) {
        let occurrences =
            self.import.scene.census(definition.root()).unwrap_or_default().occurrences;
        self.files.insert(key, Some(Included { definition, occurrences }));
    }
}

fn cycle(stack: &[OpenFile], again: &Key) -> String {
    let chain: Vec<_> = stack.iter().skip_while(|open_file| open_file.key != *again).collect();
    let names =
        chain.iter().chain(chain.first()).map(|open_file| open_file.path().display().to_string());
    format!("would include itself: {}", names.collect::<Vec<_>>().join(" -> "))
}
