//! Files that appear together, each whole.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// A file could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", .path.display())]
#[non_exhaustive]
pub struct SaveError {
    /// The file.
    pub path: PathBuf,
    /// Why not.
    pub cause: io::Error,
}

impl SaveError {
    pub(super) fn new(path: &Path, cause: impl Display) -> Self {
        Self { path: path.to_owned(), cause: io::Error::other(cause.to_string()) }
    }
}

/// Files that are written beside their destinations, and moved into place only when all of them
/// are complete. Dropping a batch discards them.
#[derive(Debug, Default)]
pub struct Batch {
    staged: Vec<Staged>,
    protected: Vec<PathBuf>,
}

#[derive(Debug)]
struct Staged {
    temporary: TempPath,
    /// With links resolved, so that a link is written through and not replaced.
    destination: PathBuf,
}

impl Batch {
    /// An empty batch.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty batch that refuses to overwrite any of `inputs`.
    pub fn sparing(inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        let protected = inputs.into_iter().filter_map(|path| path.as_ref().canonicalize().ok());
        Self { staged: Vec::new(), protected: protected.collect() }
    }

    /// Adds a file with whatever `contents` writes. A device or a pipe is written to at once.
    pub fn write(
        &mut self,
        path: &Path,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), SaveError> {
        let _span = tracing::debug_span!("write", path = %path.display()).entered();
        self.stage(path, contents).map_err(|cause| SaveError { path: path.to_owned(), cause })
    }

    /// As [`Batch::write`], but refuses a name that anything already has.
    pub fn write_new(
        &mut self,
        path: &Path,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), SaveError> {
        if path.symlink_metadata().is_ok() {
            return Err(SaveError::new(path, "it exists already"));
        }
        self.write(path, contents)
    }

    /// Adds every file of an encoded scene.
    #[cfg(feature = "formats")]
    pub fn write_export(&mut self, export: &hither_formats::Export) -> Result<(), SaveError> {
        export
            .files
            .iter()
            .try_for_each(|file| self.write(&file.path, |out| out.write_all(&file.bytes)))
    }

    fn stage(
        &mut self,
        path: &Path,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let fill = |file: &File| {
            let mut out = BufWriter::with_capacity(1 << 16, file);
            contents(&mut out).and_then(|()| out.flush())
        };
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return fill(&File::options().write(true).open(path)?);
        }
        let destination = self.destination(path)?;

        // Made as any new file is, so that its permissions are the usual ones.
        let folder = destination.parent().unwrap_or(Path::new("."));
        let temporary = tempfile::Builder::new()
            .prefix(".hither-")
            .make_in(folder, |path| File::create_new(path))?;
        if let Some(metadata) = existing {
            temporary.as_file().set_permissions(metadata.permissions())?;
        }
        fill(temporary.as_file())?;
        self.staged.push(Staged { temporary: temporary.into_temp_path(), destination });
        Ok(())
    }

    /// Where a regular file would go, if it may be written.
    pub(super) fn destination(&self, path: &Path) -> io::Result<PathBuf> {
        let destination = resolved(path)?;
        if self.protected.contains(&destination) {
            return Err(io::Error::other("it is one of the inputs"));
        }
        if self.staged.iter().any(|staged| staged.destination == destination) {
            return Err(io::Error::other("two outputs have that name"));
        }
        Ok(destination)
    }

    /// Moves every file into place, the first one added last: it is the one that others wait for.
    pub fn commit(self) -> Result<(), SaveError> {
        self.staged.into_iter().rev().try_for_each(|Staged { temporary, destination }| {
            temporary
                .persist(&destination)
                .map_err(|failure| SaveError { path: destination, cause: failure.error })
        })
    }
}

/// The absolute path, without links, of a file that need not exist yet.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|_| {
        let absolute = std::path::absolute(path)?;
        let missing = || io::Error::new(io::ErrorKind::NotFound, "its folder does not exist");
        let (folder, name) = absolute.parent().zip(absolute.file_name()).ok_or_else(missing)?;
        Ok(folder.canonicalize().map_err(|_| missing())?.join(name))
    })
}

/// The extension of a path, in lower case; empty if it has none.
#[cfg(any(feature = "zbuffer", feature = "line"))]
pub(super) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
