//! Why a file could not be written.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

/// A file could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", .path.display())]
#[non_exhaustive]
pub struct SaveError {
    /// The file.
    pub path: PathBuf,
    /// Why not. Its kind is [`io::ErrorKind::InvalidInput`] for what Hither itself refuses, such as
    /// an unknown extension or the name of an input.
    pub cause: io::Error,
}

impl SaveError {
    /// The error for a file and a cause.
    pub fn new(path: impl Into<PathBuf>, cause: io::Error) -> Self {
        Self { path: path.into(), cause }
    }

    pub(super) fn at(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::new(path, cause)
    }
}

/// The cause for something that was asked for and cannot be done.
pub(super) fn refusal(reason: impl Display) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, reason.to_string())
}
