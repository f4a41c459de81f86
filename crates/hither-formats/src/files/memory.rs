//! Files in a map.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::{fmt, io};

use super::resolver::normalize;
use super::{Resolver, irregular, missing};
use crate::Export;

/// Files in memory, as a [`Resolver`]. Collect it from pairs of a path and its bytes, or make it
/// from an [`Export`].
///
/// A folder exists if a file is in it. Paths start at the top whether or not they begin with `/`,
/// as [`Resolver::canonicalize`] describes.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct MemoryFiles(BTreeMap<PathBuf, Vec<u8>>);

impl MemoryFiles {
    /// No files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file, in place of any that has the same path.
    pub fn insert(&mut self, path: impl AsRef<Path>, bytes: impl Into<Vec<u8>>) {
        self.0.insert(normalize(path.as_ref()), bytes.into());
    }

    /// The files at or under `top`, as paths from there.
    fn under<'a>(&'a self, top: &'a Path) -> impl Iterator<Item = &'a Path> {
        // Paths sort name by name, so those under a folder follow it with no gap.
        let later = self.0.range::<Path, _>((Bound::Included(top), Bound::Unbounded));
        later.map_while(move |(path, _)| path.strip_prefix(top).ok())
    }
}

impl Resolver for MemoryFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.0.get(&normalize(path)) {
            Some(bytes) => Ok(bytes.clone()),
            None if self.exists(path) == Some(true) => Err(irregular()),
            None => Err(missing()),
        }
    }

    fn exists(&self, path: &Path) -> Option<bool> {
        Some(self.under(&normalize(path)).next().is_some())
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let folder = normalize(folder);
        let mut names: Vec<_> = self.under(&folder).filter_map(|path| path.iter().next()).collect();
        names.dedup();
        Ok(names.into_iter().map(OsString::from).collect())
    }
}

impl<P: AsRef<Path>, B: Into<Vec<u8>>> FromIterator<(P, B)> for MemoryFiles {
    fn from_iter<I: IntoIterator<Item = (P, B)>>(files: I) -> Self {
        let mut all = Self::new();
        files.into_iter().for_each(|(path, bytes)| all.insert(path, bytes));
        all
    }
}

impl From<Export> for MemoryFiles {
    fn from(export: Export) -> Self {
        export.files.into_iter().map(|file| (file.path, file.bytes)).collect()
    }
}

impl fmt::Debug for MemoryFiles {
    /// Each path, with the length of its file.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.0.iter().map(|(path, bytes)| (path, bytes.len()))).finish()
    }
}
