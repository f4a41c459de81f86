//! Where a path leads, and whether it may be written.

use std::collections::{HashMap, HashSet};
use std::io;
use std::path::{Path, PathBuf};

use super::error::refusal;

/// A longer chain of links is taken for a loop.
const MOST_LINKS: usize = 40;

pub(super) enum Destination {
    /// A device or a pipe, which has no earlier contents to keep.
    Stream,
    /// A regular file, which need not exist yet. Its links are resolved, so that a link is written
    /// through and not replaced.
    File(PathBuf),
}

/// The files that must not be written.
#[derive(Clone, Debug, Default)]
pub(super) struct ProtectedFiles {
    inputs: HashMap<Identity, PathBuf>,
    /// By name alone: replacing a file leaves its other hard links as they were.
    outputs: HashSet<PathBuf>,
}

impl ProtectedFiles {
    pub(super) fn add_input(&mut self, path: &Path) {
        self.inputs.extend(Identity::of(path).map(|identity| (identity, path.to_owned())));
    }

    pub(super) fn add_output(&mut self, destination: PathBuf) {
        self.outputs.insert(destination);
    }

    /// Where `path` leads, unless that may not be written.
    pub(super) fn admit(&self, path: &Path) -> io::Result<Destination> {
        match path.metadata() {
            Ok(found) if found.is_dir() => return Err(refusal("it is a folder")),
            Ok(found) if !found.is_file() => return Ok(Destination::Stream),
            _ => {}
        }
        let file = resolved(path)?;
        if let Some(input) = Identity::of(&file).and_then(|identity| self.inputs.get(&identity)) {
            return Err(refusal(format_args!("it is one of the inputs, {}", input.display())));
        }
        if self.outputs.contains(&file) {
            return Err(refusal("two outputs have that name"));
        }
        // A rename asks only the folder's permission.
        if file.metadata().is_ok_and(|found| found.permissions().readonly()) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        Ok(Destination::File(file))
    }
}

/// What all the names of one file have in common.
#[cfg(unix)]
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Identity {
    device: u64,
    inode: u64,
}

/// Hard links pass for separate files here. An output replaces only the link that it names, so the
/// input keeps its contents all the same.
#[cfg(not(unix))]
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Identity(PathBuf);

impl Identity {
    #[cfg(unix)]
    fn of(path: &Path) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        path.metadata().ok().map(|found| Self { device: found.dev(), inode: found.ino() })
    }

    #[cfg(not(unix))]
    fn of(path: &Path) -> Option<Self> {
        path.canonicalize().ok().map(Self)
    }
}

/// The absolute path, without links, of a file that need not exist yet.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    let missing = || io::Error::new(io::ErrorKind::NotFound, "its folder does not exist");
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        if let Ok(real) = path.canonicalize() {
            return Ok(real);
        }
        let (folder, name) = path.parent().zip(path.file_name()).ok_or_else(missing)?;
        let folder = folder.canonicalize().map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => missing(),
            _ => error,
        })?;
        match path.read_link() {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(folder.join(name)),
        }
    }
    Err(refusal("its links go round in a loop"))
}
