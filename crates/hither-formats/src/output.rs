//! What every writer gives back.

use std::path::PathBuf;

use crate::Diagnostic;

/// A scene that `export` has encoded, and nothing has yet put on disk.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "nothing is on disk until it is saved"]
pub struct Export {
    /// The file that was asked for, then any that belong beside it.
    pub files: Vec<OutputFile>,
    /// Each kind of thing that the format could not hold.
    pub warnings: Vec<Diagnostic>,
}

impl Export {
    #[doc(hidden)]
    pub fn new(files: Vec<OutputFile>, warnings: Vec<Diagnostic>) -> Self {
        Self { files, warnings }
    }
}

/// One file of an [`Export`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutputFile {
    /// Where it belongs. The first file knows the others by their names.
    pub path: PathBuf,
    /// Its contents.
    pub bytes: Vec<u8>,
}

impl OutputFile {
    #[doc(hidden)]
    pub fn new(path: PathBuf, bytes: Vec<u8>) -> Self {
        Self { path, bytes }
    }
}
