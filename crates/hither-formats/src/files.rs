//! Which files a scene may read, and finding those that it names.

use std::cell::RefCell;
use std::collections::hash_map::Entry;
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use unicode_normalization::UnicodeNormalization;

use crate::Sources;

/// The most steps at the end of a foreign path that are tried beside a model.
const LONGEST_TAIL: usize = 5;

/// A file that has been read.
pub(crate) struct Source {
    /// As the user would name it.
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

/// The only door to the file system.
pub(crate) struct Files {
    /// The folder that nothing may be read outside of, with links resolved.
    root: Option<PathBuf>,
    /// Every file read or [spared](Files::spare) so far, once each, with links resolved.
    pub named: Vec<PathBuf>,
    is_named: HashSet<PathBuf>,
    /// Every file read or looked for so far. It outlives a load that fails.
    sought: Rc<RefCell<Sources>>,
    /// The size of all that has been read.
    pub bytes_read: u64,
    /// The folders that have been listed, by their paths with links resolved.
    listings: RefCell<HashMap<PathBuf, Listing>>,
}

/// A folder's entries in order, by their [folded] names.
type Listing = HashMap<String, Vec<OsString>>;

impl Files {
    pub(crate) fn new(root: Option<PathBuf>, sought: Rc<RefCell<Sources>>) -> Self {
        let (named, is_named, listings) = Default::default();
        Self { root, named, is_named, sought, bytes_read: 0, listings }
    }

    /// The file that `reference`, written in the file `from`, means. Backslashes and the wrong
    /// letter case are forgiven, as on the system where the reference may have been written.
    pub(crate) fn locate(&self, from: &Path, reference: &str) -> io::Result<PathBuf> {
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
        if literal.exists() {
            return Ok(literal);
        }
        self.note(&folder_of(from).join(&slashed));
        let mut path = folder_of(from).to_owned();
        for step in Path::new(&slashed).iter().filter(|&step| step != ".") {
            if path.join(step).exists() {
                path.push(step);
            } else {
                path.push(self.entry_like(&path, step)?);
            }
        }
        self.note(&path);
        Ok(path)
    }

    fn note(&self, path: &Path) {
        self.sought.borrow_mut().note(path);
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
            Entry::Vacant(new) => list(new.key()).map(|listing| new.insert(listing))?,
        };
        match listing.get(&folded(name)).map_or(&[][..], Vec::as_slice) {
            [] => Err(io::Error::new(io::ErrorKind::NotFound, "there is no such file")),
            [only] => Ok(only.clone()),
            [first, second, ..] => {
                let (first, second) = (first.display(), second.display());
                Err(io::Error::other(format!("it could mean `{first}` or `{second}`")))
            }
        }
    }

    /// A path with its links resolved, unless that is outside the root.
    pub(crate) fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        let real = real_path(path)?;
        match self.root.as_ref().filter(|root| !real.starts_with(root)) {
            Some(root) => Err(forbidden(format!("it is outside the root {}", root.display()))),
            None => Ok(real),
        }
    }

    /// Counts a file that a model names as one of its own, though it may never be read, so that no
    /// output replaces it. One that was not found needs no care.
    pub(crate) fn spare(&mut self, found: io::Result<PathBuf>) {
        if let Ok(real) = found.and_then(|path| self.resolve(&path)) {
            self.name(real);
        }
    }

    fn name(&mut self, real: PathBuf) {
        self.named.extend(self.is_named.insert(real.clone()).then_some(real));
    }

    /// Reads a regular file.
    pub(crate) fn read(&mut self, path: &Path) -> io::Result<Source> {
        self.note(path);
        let real = self.resolve(path)?;
        let metadata = real.metadata()?;
        if !metadata.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(usize::try_from(metadata.len()).map_err(io::Error::other)?)?;
        // Some of the kernel's files pass for regular and empty, yet never end.
        File::open(&real)?.take(metadata.len()).read_to_end(&mut bytes)?;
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
            let real = real_path(&path)?;
            // Download caches keep a model's files together, and link to each from elsewhere.
            let folders =
                [real_path(folder_of(from)), real_path(from).map(|f| folder_of(&f).into())];
            if !folders.iter().flatten().any(|folder: &PathBuf| real.starts_with(folder)) {
                return Err(forbidden(
                    "it is outside the model's folder; give a root that holds both".to_owned(),
                ));
            }
        }
        self.read(&path)
    }
}

/// In lower case, and empty if there is none.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Equal for names that differ only in letter case, or in whether accents are characters of their
/// own, as macOS stores them.
fn folded(name: &OsStr) -> String {
    name.to_string_lossy().nfd().collect::<String>().to_lowercase()
}

fn list(folder: &Path) -> io::Result<Listing> {
    let mut names: Vec<_> = folder.read_dir()?.flatten().map(|entry| entry.file_name()).collect();
    names.sort();
    let mut listing = Listing::default();
    names.into_iter().for_each(|name| listing.entry(folded(&name)).or_default().push(name));
    Ok(listing)
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

/// A path with its links resolved. The empty path is the working folder.
fn real_path(path: &Path) -> io::Result<PathBuf> {
    Path::new(".").join(path).canonicalize()
}

/// Whether it starts with `scheme://`. One letter is a Windows drive.
fn is_url(reference: &str) -> bool {
    reference.split_once("://").is_some_and(|(scheme, _)| {
        scheme.len() > 1 && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    })
}

fn forbidden(reason: String) -> io::Error {
    io::Error::new(io::ErrorKind::PermissionDenied, reason)
}
