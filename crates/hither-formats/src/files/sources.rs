//! The files that a load depended on, and noticing when they change.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::resolver::normalize;

/// Every file that a load read or looked for, as it was then. Until one of them changes, loading
/// again would give the same scene, or the same error.
///
/// `Loader::load_noting` fills it in. It watches only the disk: after a load from another
/// [`Resolver`](crate::Resolver) it has the paths, but no folders, and it never reports a change.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    /// `None` for a file that was not there.
    stamps: BTreeMap<PathBuf, Option<Stamp>>,
    /// Whether the paths are a resolver's, and mean nothing on the disk.
    is_virtual: bool,
}

impl Sources {
    pub(super) fn new(is_virtual: bool) -> Self {
        Self { stamps: BTreeMap::new(), is_virtual }
    }

    /// Their paths, in order, with links left as they are. Some may not exist. Those on the disk are
    /// absolute, and those of a resolver start at its top.
    pub fn paths(&self) -> impl ExactSizeIterator<Item = &Path> {
        self.stamps.keys().map(PathBuf::as_path)
    }

    /// Its paths if the load was from the disk, and otherwise none.
    #[doc(hidden)]
    pub fn on_disk(&self) -> impl Iterator<Item = &Path> {
        self.paths().filter(|_| !self.is_virtual)
    }

    /// Whether any has been written, replaced, made or removed since the load, or the last poll.
    pub fn poll(&mut self) -> bool {
        let mut has_changed = false;
        for (path, stamp) in self.stamps.iter_mut().filter(|_| !self.is_virtual) {
            let now = Stamp::of(path);
            has_changed |= now != *stamp;
            *stamp = now;
        }
        has_changed
    }

    /// The folders in which such a change would show, with links resolved: those of the files, and
    /// of the links that lead to them. For one that does not exist, it gives the nearest that does.
    pub fn folders(&self) -> BTreeSet<PathBuf> {
        let mut folders = BTreeSet::new();
        for path in self.on_disk() {
            let real = path.canonicalize();
            let links = path.ancestors().filter(|step| step.is_symlink());
            folders
                .extend(links.chain([real.as_deref().unwrap_or(path)]).filter_map(nearest_folder));
        }
        folders
    }

    /// Call it before the file is read, so that a change during the reading counts.
    pub(super) fn note(&mut self, path: &Path) {
        if self.is_virtual {
            self.stamps.insert(normalize(path), None);
        } else if let Ok(path) = std::path::absolute(path) {
            self.stamps.entry(path).or_insert_with_key(|path| Stamp::of(path));
        }
    }
}

fn nearest_folder(file: &Path) -> Option<PathBuf> {
    file.ancestors().skip(1).find(|folder| folder.is_dir())?.canonicalize().ok()
}

/// What tells one version of a file from the next, without reading it.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
    /// A copy may keep the length and the time of the file that it replaces, but not this.
    #[cfg(unix)]
    inode: Inode,
}

impl Stamp {
    /// A folder has none: whatever is written into it would change it.
    fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok().filter(Metadata::is_file)?;
        Some(Self {
            length: metadata.len(),
            modified: metadata.modified().ok(),
            #[cfg(unix)]
            inode: Inode::of(&metadata),
        })
    }
}

#[cfg(unix)]
#[derive(Clone, Debug, PartialEq, Eq)]
struct Inode {
    number: u64,
    changed_nanoseconds: i128,
}

#[cfg(unix)]
impl Inode {
    fn of(metadata: &Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;
        let [seconds, fraction] = [metadata.ctime(), metadata.ctime_nsec()].map(i128::from);
        Self { number: metadata.ino(), changed_nanoseconds: seconds * 1_000_000_000 + fraction }
    }
}
