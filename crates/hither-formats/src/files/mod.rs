//! Which files a scene may read, and finding those that it names. These rules sit above the
//! [`Resolver`], so they hold for every one.

mod disk;
mod memory;
mod resolver;
mod sources;

use std::cell::RefCell;
use std::collections::hash_map::Entry;
use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use unicode_normalization::UnicodeNormalization;

use disk::Disk;
pub use memory::MemoryFiles;
pub use resolver::Resolver;
pub use sources::Sources;

/// The most steps at the end of a foreign path that are tried beside a model.
const LONGEST_TAIL: usize = 5;

/// A file that has been read.
pub struct Source {
    /// As the user would name it.
    pub path: PathBuf,
    /// Its contents.
    pub bytes: Vec<u8>,
}

/// The files of one load. No reader gets bytes in any other way.
pub struct Files {
    resolver: Arc<dyn Resolver>,
    /// The canonical path of the folder that nothing may be read outside of.
    root: Option<PathBuf>,
    /// The canonical path of every file read or spared so far, once each.
    pub named: Vec<PathBuf>,
    is_named: HashSet<PathBuf>,
    /// Every file read or looked for so far.
    pub sources: RefCell<Sources>,
    /// The size of all that has been read.
    pub bytes_read: u64,
    /// The folders that have been listed, by canonical path.
    listings: RefCell<HashMap<PathBuf, Listing>>,
    /// The files that were read only to learn whether they exist, by canonical path.
    probes: RefCell<HashMap<PathBuf, Probe>>,
}

/// A folder's entries in order, by their [folded] names.
type Listing = HashMap<String, Vec<OsString>>;

struct Probe {
    exists: bool,
    /// Kept for the first reader that wants them, so that the resolver is not asked twice.
    bytes: Option<Vec<u8>>,
}

impl Files {
    /// Without a resolver, it reads the disk.
    pub fn new(resolver: Option<Arc<dyn Resolver>>) -> Self {
        let sources = RefCell::new(Sources::new(resolver.is_some()));
        let resolver = resolver.unwrap_or_else(|| Arc::new(Disk));
        let (root, named, is_named, listings, probes) = Default::default();
        Self { resolver, root, named, is_named, sources, bytes_read: 0, listings, probes }
    }

    /// From here on, refuses every file outside `root`.
    pub fn confine(&mut self, root: &Path) -> io::Result<()> {
        self.root = Some(self.resolver.canonicalize(root)?);
        Ok(())
    }

    /// The file that `reference`, written in the file `from`, means. Backslashes and the wrong
    /// letter case are forgiven, as on the system where the reference may have been written.
    pub fn locate(&self, from: &Path, reference: &str) -> io::Result<PathBuf> {
        if is_url(reference) {
            return Err(io::Error::other("it is a URL, and a scene reads only files"));
        }
        let slashed = reference.replace('\\', "/");
        // Windows would answer even a question about such a path by going to the network.
        if slashed.starts_with("//") {
            return Err(io::Error::other("it is a network path, and a scene reads only files"));
        }
        let literal = folder_of(from).join(reference);
        self.note(&literal);
        if self.exists(&literal) {
            return Ok(literal);
        }
        self.note(&folder_of(from).join(&slashed));
        let mut path = folder_of(from).to_owned();
        let steps = Path::new(&slashed).iter().filter(|&step| step != ".");
        // Not every resolver knows of folders, so the whole path is tried before its steps.
        let is_exact = self.exists(&path.join(steps.clone().collect::<PathBuf>()));
        for step in steps {
            if is_exact || self.exists(&path.join(step)) {
                path.push(step);
            } else {
                // A resolver that knows no folders may stop at one on the way out of the root.
                let outside = || self.admit(&self.canonical(&literal).ok()?).err();
                let entry = self.entry_like(&path, step);
                path.push(entry.map_err(|error| outside().unwrap_or(error))?);
            }
        }
        self.note(&path);
        Ok(path)
    }

    fn note(&self, path: &Path) {
        self.sources.borrow_mut().note(path);
    }

    fn exists(&self, path: &Path) -> bool {
        let Ok(real) = self.canonical(path) else { return false };
        self.resolver.exists(&real).unwrap_or_else(|| {
            // A path with no name at its end is the top folder, or the one above another.
            path.file_name().is_none() || (self.admit(&real).is_ok() && self.probe(real))
        })
    }

    /// Whether a file exists, found out by reading it. Any error but its absence counts as a yes,
    /// so that the error is reported when the file is wanted.
    fn probe(&self, real: PathBuf) -> bool {
        let read = |real: &PathBuf| match self.resolver.read(real) {
            Ok(bytes) => Probe { exists: true, bytes: Some(bytes) },
            Err(error) => Probe { exists: error.kind() != io::ErrorKind::NotFound, bytes: None },
        };
        self.probes.borrow_mut().entry(real).or_insert_with_key(read).exists
    }

    /// As [`Files::locate`], but a file that is not there is also sought by ever shorter ends of
    /// its path: exporters write paths that hold only on their author's machine.
    pub(crate) fn locate_nearby(&self, from: &Path, reference: &str) -> io::Result<PathBuf> {
        self.locate(from, reference).or_else(|error| {
            let steps: Vec<_> = reference.split(['/', '\\']).filter(|it| !it.is_empty()).collect();
            let lengths = (1..=steps.len().min(LONGEST_TAIL)).rev().filter(|_| !is_url(reference));
            let tails = lengths.map(|length| &steps[steps.len() - length..]);
            let mut below = tails.filter(|tail| !tail.contains(&".."));
            below.find_map(|tail| self.locate(from, &tail.join("/")).ok()).ok_or(error)
        })
    }

    /// The one entry of `folder` whose name is `name`, once both are [folded].
    fn entry_like(&self, folder: &Path, name: &OsStr) -> io::Result<OsString> {
        let mut listings = self.listings.borrow_mut();
        let listing = match listings.entry(self.resolve(folder)?) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let mut listing = Listing::default();
                for name in self.list(folder)? {
                    listing.entry(folded(&name)).or_default().push(name);
                }
                new.insert(listing)
            }
        };
        match listing.get(&folded(name)).map_or(&[][..], Vec::as_slice) {
            [] => Err(missing()),
            [only] => Ok(only.clone()),
            [first, second, ..] => {
                let (first, second) = (first.display(), second.display());
                Err(io::Error::other(format!("it could mean `{first}` or `{second}`")))
            }
        }
    }

    /// The names in a folder, in order, unless it is outside the root.
    pub fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let mut names = self.resolver.list(&self.resolve(folder)?)?;
        names.sort();
        names.dedup();
        Ok(names)
    }

    /// The canonical form of a path, unless that is outside the root.
    pub fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        let real = self.canonical(path)?;
        self.admit(&real).map(|()| real)
    }

    /// The empty path is the working folder.
    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        self.resolver.canonicalize(&Path::new(".").join(path))
    }

    fn admit(&self, real: &Path) -> io::Result<()> {
        match self.root.as_ref().filter(|root| !real.starts_with(root)) {
            Some(root) => Err(forbidden(format!("it is outside the root {}", root.display()))),
            None => Ok(()),
        }
    }

    /// Records a file that a model refers to, even if it is never read, so that no
    /// output replaces it. A file that was not found is ignored.
    pub(crate) fn spare(&mut self, found: io::Result<PathBuf>) {
        if let Ok(real) = found.and_then(|path| self.resolve(&path)) {
            self.name(real);
        }
    }

    fn name(&mut self, real: PathBuf) {
        self.named.extend(self.is_named.insert(real.clone()).then_some(real));
    }

    /// Reads a regular file.
    pub fn read(&mut self, path: &Path) -> io::Result<Source> {
        self.note(path);
        let real = self.resolve(path)?;
        let probed = self.probes.get_mut().get_mut(&real).and_then(|probe| probe.bytes.take());
        let bytes = probed.map_or_else(|| self.resolver.read(&real), Ok)?;
        self.name(real);
        self.bytes_read += bytes.len() as u64;
        if bytes.starts_with(b"version https://git-lfs.") {
            let problem = "it is only a Git LFS pointer; `git lfs pull` fetches the file itself";
            return Err(io::Error::other(problem));
        }
        Ok(Source { path: path.to_owned(), bytes })
    }

    /// Reads raw bytes for the model `from`. Any file at all would parse, and a conversion would
    /// pass it on, so without a root they are held to the model's folder.
    pub(crate) fn read_raw(&mut self, from: &Path, reference: &str) -> io::Result<Source> {
        let path = self.locate(from, reference)?;
        if self.root.is_none() {
            let real = self.canonical(&path)?;
            // Download caches keep a model's files together, and link to each from elsewhere.
            let folders = [
                self.canonical(folder_of(from)),
                self.canonical(from).map(|f| folder_of(&f).into()),
            ];
            if !folders.iter().flatten().any(|folder: &PathBuf| real.starts_with(folder)) {
                return Err(forbidden(
                    "it is outside the model's folder; give a root that holds both".to_owned(),
                ));
            }
        }
        self.read(&path)
    }
}

/// The extension of a path in lower case, and empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Equal for names that differ only in letter case, or in whether accents are characters of their
/// own, as macOS stores them.
fn folded(name: &OsStr) -> String {
    name.to_string_lossy().nfd().collect::<String>().to_lowercase()
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

/// Whether it starts with `scheme://`. One letter is a Windows drive.
fn is_url(reference: &str) -> bool {
    reference.split_once("://").is_some_and(|(scheme, _)| {
        scheme.len() > 1 && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    })
}

fn missing() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "there is no such file")
}

fn irregular() -> io::Error {
    io::Error::other("it is not a regular file")
}

fn forbidden(reason: String) -> io::Error {
    io::Error::new(io::ErrorKind::PermissionDenied, reason)
}
