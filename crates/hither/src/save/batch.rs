//! Files that appear together, each whole.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::destination::{Destination, ProtectedFiles};
use super::draft::{Draft, Existing};
use super::error::{SaveError, refusal};

/// In bytes.
pub(super) const BUFFER: usize = 1 << 16;

/// Any more wait in memory, since a program may have only a few hundred files open.
const MOST_OPEN: usize = 64;

/// Files that take their names only when all of them are complete.
///
/// Until [`Batch::commit`] nothing shows in their folders, so an error, a dropped batch or the end
/// of the program leaves no trace and harms no earlier file. The first 64 wait on the disk, and any
/// more in memory.
///
/// A symbolic link is written through. A file that is replaced keeps its permissions, and one that
/// is read-only is refused. A device or a pipe is written to at once.
///
/// ```no_run
/// # use hither::*;
/// let loaded = load("part.obj")?;
/// let options = RenderOptions::default();
/// let mut batch = Batch::sparing(&loaded.files);
/// render(&loaded.scene, &options)?.save_in("part.png".as_ref(), &mut batch)?;
/// batch.write("part.txt", |out| writeln!(out, "drawn at {}", options.size))?;
/// batch.commit()?;
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug, Default)]
#[must_use = "its files are discarded unless it is committed"]
pub struct Batch {
    staged: Vec<Staged>,
    spared: ProtectedFiles,
}

#[derive(Debug)]
struct Staged {
    draft: Draft,
    destination: PathBuf,
    existing: Existing,
}

impl Batch {
    /// An empty batch.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty batch that refuses to overwrite any of `inputs`, by whatever name or link.
    pub fn sparing(inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        let mut batch = Self::new();
        inputs.into_iter().for_each(|path| batch.spared.add_input(path.as_ref()));
        batch
    }

    /// Refuses the names that adding all of `paths` would, so that no work is wasted on them: an
    /// input, one that is there twice, a read-only file, a folder, or one in a missing folder. It
    /// adds nothing.
    pub fn check(
        &self,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<(), SaveError> {
        let mut spared = self.spared.clone();
        for path in paths {
            let path = path.as_ref();
            if let Destination::File(file) = spared.admit(path).map_err(SaveError::at(path))? {
                spared.add_output(file);
            }
        }
        Ok(())
    }

    /// Adds a file with whatever `contents` writes. After an error the batch is as it was.
    pub fn write(
        &mut self,
        path: impl AsRef<Path>,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), SaveError> {
        let path = path.as_ref();
        self.fill(path, Existing::Replace, contents).map_err(SaveError::at(path))
    }

    /// As [`Batch::write`], but it fails, now or at the commit, if anything has that name.
    pub fn write_new(
        &mut self,
        path: impl AsRef<Path>,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), SaveError> {
        let path = path.as_ref();
        if path.symlink_metadata().is_ok() {
            return Err(SaveError::new(path, refusal("it exists already")));
        }
        self.fill(path, Existing::Keep, contents).map_err(SaveError::at(path))
    }

    /// Adds every file of an encoded scene.
    #[cfg(feature = "formats")]
    pub fn write_export(&mut self, export: &hither_formats::Export) -> Result<(), SaveError> {
        let mut files = export.files.iter();
        files.try_for_each(|file| self.write(&file.path, |out| out.write_all(&file.bytes)))
    }

    /// Gives every file its name, the first one added last: it is the one that others wait for.
    ///
    /// All of them are written before any is named. If the program is ended during
    /// this call, each name has either its earlier file or its whole new one, but a temporary file
    /// whose name starts with `.hither-` may be left beside it.
    pub fn commit(self) -> Result<(), SaveError> {
        let mut prepared = Vec::new();
        for Staged { draft, destination, existing } in self.staged {
            let ready = draft.prepare(&destination).map_err(SaveError::at(&destination))?;
            prepared.push(move || {
                ready.place(&destination, existing).map_err(SaveError::at(&destination))
            });
        }
        prepared.into_iter().rev().try_for_each(|place| place())
    }

    /// Adds a file that is still to be written, through the handle that it returns.
    #[cfg(any(feature = "zbuffer", feature = "line"))]
    pub(super) fn open(&mut self, path: &Path) -> io::Result<File> {
        let Destination::File(destination) = self.spared.admit(path)? else { return stream(path) };
        let (draft, file) = Draft::beside(&destination)?;
        self.stage(Staged { draft, destination, existing: Existing::Replace });
        Ok(file)
    }

    fn fill(
        &mut self,
        path: &Path,
        existing: Existing,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let _span = tracing::debug_span!("write", path = %path.display()).entered();
        let Destination::File(destination) = self.spared.admit(path)? else {
            return buffered(stream(path)?, contents);
        };
        let draft = if self.staged.len() < MOST_OPEN {
            let (draft, file) = Draft::beside(&destination)?;
            buffered(file, contents).map(|()| draft)?
        } else {
            let mut bytes = Vec::new();
            contents(&mut bytes).map(|()| Draft::InMemory(bytes))?
        };
        self.stage(Staged { draft, destination, existing });
        Ok(())
    }

    fn stage(&mut self, staged: Staged) {
        self.spared.add_output(staged.destination.clone());
        self.staged.push(staged);
    }
}

fn stream(path: &Path) -> io::Result<File> {
    File::options().write(true).open(path)
}

fn buffered(file: File, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER, file);
    contents(&mut out).and_then(|()| out.flush())
}
