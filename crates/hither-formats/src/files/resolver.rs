//! Where the bytes of files come from.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

/// A store of files, such as an archive or a game's assets, for a `Loader` to read in place of the
/// disk. Only [`read`](Resolver::read) must be written.
///
/// The loader applies its root, its limits and its other guards before and after it asks, so a
/// resolver needs none of its own. Every path that it passes to `read`, `exists` or `list` has come
/// from [`canonicalize`](Resolver::canonicalize). By default that is a relative path such as
/// `robot/meshes/arm.stl`, with no `.` or `..` in it, so a scene cannot name anything outside the
/// store.
pub trait Resolver: Send + Sync {
    /// The contents of a file. If there is none, the error's kind must be
    /// [`NotFound`](io::ErrorKind::NotFound), so that the loader looks elsewhere.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// Whether there is a file or a folder at `path`.
    ///
    /// The default is `None`, for "unknown". The loader then finds out by reading the file, and
    /// keeps the bytes until they are wanted. So it also reads files that a model names and does
    /// not need, but none outside its root.
    fn exists(&self, _path: &Path) -> Option<bool> {
        None
    }

    /// The names of the files and folders in a folder, in any order. With them, the loader forgives
    /// the wrong letter case, and suggests a name for a misspelt one. The default lists nothing.
    fn list(&self, _folder: &Path) -> io::Result<Vec<OsString>> {
        Ok(Vec::new())
    }

    /// The one path that all spellings of a file or folder share, with any links resolved. It must
    /// give a canonical path back unchanged. The root and the search for include cycles rely on it.
    ///
    /// The default suits a store with no links. It treats the top of the store as both `/` and the
    /// working folder, so `/a/b`, `./a/c/../b` and `../a/b` all become `a/b`. The top itself is the
    /// empty path.
    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(normalize(path))
    }
}

/// Lets a caller keep a handle to a resolver, or choose one at run time.
impl<R: Resolver + ?Sized> Resolver for Arc<R> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        R::read(self, path)
    }

    fn exists(&self, path: &Path) -> Option<bool> {
        R::exists(self, path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        R::list(self, folder)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        R::canonicalize(self, path)
    }
}

/// A path from the top of a store, with `/` between its names on every system.
pub(super) fn normalize(path: &Path) -> PathBuf {
    let mut names = Vec::new();
    for component in path.components() {
        match component {
            Component::Normal(name) => names.push(name),
            Component::ParentDir => _ = names.pop(),
            Component::Prefix(_) | Component::RootDir | Component::CurDir => {}
        }
    }
    names.join(OsStr::new("/")).into()
}
