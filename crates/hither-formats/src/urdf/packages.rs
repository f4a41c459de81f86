//! Finding the files that a robot names, without the environment that ROS would ask.

use std::io;
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;

use super::xml::Xml;
use crate::import::Import;
use crate::text;

const MANIFEST: &str = "package.xml";

pub(super) struct Finder<'a> {
    /// The robot's file.
    pub from: &'a Path,
    /// Its folder and those above, as far as may be read. They are looked at when first needed.
    ancestors: Option<Vec<Folder>>,
}

struct Folder {
    path: PathBuf,
    /// The name in its manifest.
    package: Option<String>,
}

impl<'a> Finder<'a> {
    pub(super) fn new(from: &'a Path) -> Self {
        Self { from, ancestors: None }
    }

    /// The path of a file that may be read.
    pub(super) fn find(&mut self, reference: &str, import: &mut Import) -> io::Result<PathBuf> {
        let reference = reference.replace('\\', "/");
        let packaged = ["package://", "model://"].iter().find_map(|it| reference.strip_prefix(it));
        if let Some(path) = packaged {
            return self.find_packaged(path.trim_start_matches('/'), import);
        }
        let path = reference
            .strip_prefix("file://")
            .map_or(reference.as_str().into(), |path| percent_decode_str(path).decode_utf8_lossy());
        let folder = self.from.parent().unwrap_or(Path::new(""));
        within(folder, &path, import).or_else(|error| {
            // Paths are often from the package's folder, or hold only on their author's machine.
            let name = path.rsplit('/').next().filter(|_| !path.contains("://"));
            let above = self.ancestors(import).iter().map(|folder| (&*folder.path, &*path));
            first_of(above.chain(name.map(|name| (folder, name))), import).ok_or(error)
        })
    }

    fn find_packaged(&mut self, path: &str, import: &mut Import) -> io::Result<PathBuf> {
        let (package, tail) = path.split_once('/').unwrap_or(("", path));
        let tail = tail.trim_start_matches('/');
        if let Some(folder) = import.packages.get(package) {
            return within(folder, tail, import);
        }
        let ancestors = self.ancestors(import);
        let is_package = |folder: &&Folder| {
            folder.package.as_deref() == Some(package) || folder.path.ends_with(package)
        };
        let own = ancestors.iter().filter(is_package).map(|folder| (&*folder.path, tail));
        let under_each = |path| ancestors.iter().map(move |folder| (&*folder.path, path));
        first_of(own.chain(under_each(path)).chain(under_each(tail)), import).ok_or_else(|| {
            io::Error::other(format!(
                "it is not in or beside any folder above the robot that may be read; \
                 `--package {package}=DIR` says where the package is"
            ))
        })
    }

    fn ancestors(&mut self, import: &mut Import) -> &[Folder] {
        self.ancestors.get_or_insert_with(|| {
            let files = &mut import.files;
            let start = files.resolve(&self.from.with_file_name("."));
            let above = start.iter().flat_map(|start| start.ancestors());
            let paths: Vec<_> = above.take_while(|path| files.resolve(path).is_ok()).collect();
            let folder = |path: &Path| {
                let manifest = files.read(&path.join(MANIFEST)).ok();
                let package = manifest.and_then(|manifest| package_name(&manifest.bytes));
                Folder { path: path.to_owned(), package }
            };
            paths.into_iter().map(folder).collect()
        })
    }
}

fn first_of<'a>(
    mut candidates: impl Iterator<Item = (&'a Path, &'a str)>,
    import: &Import,
) -> Option<PathBuf> {
    candidates.find_map(|(folder, path)| within(folder, path, import).ok())
}

fn within(folder: &Path, path: &str, import: &Import) -> io::Result<PathBuf> {
    let found = import.files.locate(&folder.join(MANIFEST), path)?;
    import.files.resolve(&found).map(|_| found)
}

fn package_name(manifest: &[u8]) -> Option<String> {
    let text = text::decode(manifest);
    let xml = Xml::new(&text);
    let document = xml.parse().ok()?;
    Some(xml.root(&document).child("name")?.content().to_owned())
}
