//! A row of the table of formats, and looking one up by a file's extension.

use std::path::Path;

use hither_scene::{NodeId, Scene, Suggestion};

use crate::files::{Source, extension};
use crate::import::{Import, Model};
use crate::{Diagnostic, Export, Place};

/// Reads a file into the import's scene, under the given node.
pub type Reader = fn(&Source, &mut Import, NodeId) -> Result<Model, Diagnostic>;

/// Encodes a scene as the file at a path, with any others that belong beside it.
pub type Writer = fn(&Scene, &Path) -> Result<Export, Diagnostic>;

/// What the files of a format hold, which decides what may include them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    /// Meshes, and no other model. Any assembly may include it.
    Meshes,
    /// Nodes that place other files, as a robot does. Only a RON scene may include it.
    Assembly,
}

/// All that the loader knows of one format.
pub struct FormatSpec {
    /// As people write it.
    pub name: &'static str,
    /// In lower case, without the dot.
    pub extensions: &'static [&'static str],
    /// What its files hold.
    pub content: Content,
    /// Its reader.
    pub read: Reader,
    /// Its writer, if it has one.
    pub write: Option<Writer>,
    /// Whether its reader obeys [`GltfOptions`](crate::GltfOptions).
    pub takes_gltf_options: bool,
    /// The extensions of related files that are not read, each with the message that refuses it.
    pub refuses: &'static [(&'static str, &'static str)],
}

impl FormatSpec {
    /// A format that is only read, and takes no options.
    pub const fn new(
        name: &'static str,
        extensions: &'static [&'static str],
        content: Content,
        read: Reader,
    ) -> Self {
        Self {
            name,
            extensions,
            content,
            read,
            write: None,
            takes_gltf_options: false,
            refuses: &[],
        }
    }
}

/// The formats that a load knows, in the order in which errors list them.
#[derive(Clone, Copy)]
pub struct FormatTable(pub &'static [FormatSpec]);

impl FormatTable {
    /// The format that the extension of `path` names, in any letter case.
    pub fn of(self, path: &Path) -> Option<&'static FormatSpec> {
        let extension = extension(path);
        self.0.iter().find(|format| format.extensions.contains(&&*extension))
    }

    /// The reader for `path`, or an error that offers the extensions that are read.
    pub fn reader(self, path: &Path) -> Result<Reader, Diagnostic> {
        if let Some(format) = self.of(path) {
            return Ok(format.read);
        }
        let extension = extension(path);
        let suggestion = self.suggest(&extension, |_| true);
        let mut refusals = self.0.iter().flat_map(|format| format.refuses);
        let message = match refusals.find(|(refused, _)| *refused == extension) {
            Some(&(_, message)) => message.to_owned(),
            None if extension.is_empty() => {
                format!("it has no extension to say which format it is in{suggestion}")
            }
            None => format!("`{extension}` is not a format that can be read{suggestion}"),
        };
        Err(Diagnostic::new(path, Place::Whole, message))
    }

    /// The writer for `path`, or an error that offers the extensions that are written.
    pub fn writer(self, path: &Path) -> Result<Writer, Diagnostic> {
        if let Some(write) = self.of(path).and_then(|format| format.write) {
            return Ok(write);
        }
        let extension = extension(path);
        let suggestion = self.suggest(&extension, |format| format.write.is_some());
        let message = match extension.as_str() {
            "" => format!("it has no extension to say which format to write{suggestion}"),
            _ => format!("`{extension}` is not a format that can be written{suggestion}"),
        };
        Err(Diagnostic::new(path, Place::Whole, message))
    }

    fn suggest(self, wrong: &str, is_offered: fn(&&FormatSpec) -> bool) -> Suggestion {
        let offered = self.0.iter().filter(is_offered).flat_map(|format| format.extensions);
        Suggestion::new(wrong, offered.copied())
    }
}
