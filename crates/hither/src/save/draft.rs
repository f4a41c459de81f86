//! The contents of a file, from when they are written until they take its name.
//!
//! A draft has no name of its own, so nothing is left of it however the program ends. Only to
//! replace a file, or where the system cannot name it directly, does it get a temporary one, and
//! then at the last moment.

use std::fs::{File, Metadata};
use std::io::{self, Read, Seek};
use std::path::Path;

use tempfile::{NamedTempFile, TempPath};

#[derive(Debug)]
pub(super) enum Draft {
    /// A file that the system can give a name.
    Linkable(File),
    /// A file that has to be copied.
    Spooled(File),
    InMemory(Vec<u8>),
}

/// A draft that is on the right disk, and lacks only its name.
pub(super) enum Ready {
    Linkable(File),
    Named(TempPath),
}

/// What becomes of a file that has the name already.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Existing {
    Replace,
    Keep,
}

impl Draft {
    /// An empty draft on the same disk as `destination`, and a handle to fill it through.
    pub(super) fn beside(destination: &Path) -> io::Result<(Self, File)> {
        let folder = folder_of(destination);
        if let Ok(file) = linkable::create(folder) {
            return Ok((Self::Linkable(file.try_clone()?), file));
        }
        let file = tempfile::tempfile_in(folder)?;
        Ok((Self::Spooled(file.try_clone()?), file))
    }

    /// Does all that is likely to fail, and leaves `destination` as it is.
    pub(super) fn prepare(self, destination: &Path) -> io::Result<Ready> {
        match self {
            Self::Linkable(file) => {
                destination.metadata().iter().try_for_each(|earlier| inherit(&file, earlier))?;
                Ok(Ready::Linkable(file))
            }
            Self::Spooled(mut file) => {
                file.rewind()?;
                copy_beside(file, destination).map(Ready::Named)
            }
            Self::InMemory(bytes) => copy_beside(&bytes[..], destination).map(Ready::Named),
        }
    }
}

impl Ready {
    /// Gives it its name, in one step.
    pub(super) fn place(self, destination: &Path, existing: Existing) -> io::Result<()> {
        let temporary = match self {
            Self::Named(temporary) => temporary,
            Self::Linkable(file) => match linkable::link(&file, destination) {
                // A link cannot replace a file, but a rename can.
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                    temporary(destination, |path| linkable::link(&file, path))?.into_temp_path()
                }
                linked => return linked,
            },
        };
        Ok(match existing {
            Existing::Replace => temporary.persist(destination),
            Existing::Keep => temporary.persist_noclobber(destination),
        }?)
    }
}

fn copy_beside(mut contents: impl Read, destination: &Path) -> io::Result<TempPath> {
    // Made as any new file is, so that its permissions are the usual ones.
    let (mut file, path) = temporary(destination, |path| File::create_new(path))?.into_parts();
    let earlier = destination.metadata().ok();
    earlier.iter().try_for_each(|earlier| inherit(&file, earlier))?;
    io::copy(&mut contents, &mut file)?;
    if earlier.is_some() {
        // A network's disk may not say until now that it is full.
        file.sync_data()?;
    }
    Ok(path)
}

fn temporary<T>(
    destination: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".hither-").make_in(folder_of(destination), make)
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// Gives a file the permissions of the one that it replaces and, where that is allowed, its owners.
#[cfg(unix)]
fn inherit(file: &File, earlier: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
    /// Without those that would run it as its owner.
    const ACCESS_BITS: u32 = 0o777;
    let mode = earlier.mode() & ACCESS_BITS;
    // A disk on which all files have the same permissions refuses even to be asked.
    if file.metadata()?.mode() & ACCESS_BITS != mode {
        file.set_permissions(PermissionsExt::from_mode(mode))?;
    }
    fchown(file, None, Some(earlier.gid())).ok();
    fchown(file, Some(earlier.uid()), None).ok();
    Ok(())
}

/// Here a file's permissions come from its folder.
#[cfg(not(unix))]
fn inherit(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}

#[cfg(target_os = "linux")]
mod linkable {
    use std::fs::{self, File};
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::Path;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    /// As for any new file. The user's mask takes from it.
    const USUAL: Mode = Mode::from_raw_mode(0o666);

    pub(super) fn create(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, USUAL)?);
        // Not every container has /proc.
        fs::metadata(handle(&file)).map(|_| file)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}

#[cfg(not(target_os = "linux"))]
mod linkable {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub(super) fn create(_: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::io::Write;

    use super::*;

    #[test]
    fn each_kind_replaces_a_file_only_if_it_may_and_leaves_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        let filled = |(draft, mut file): (Draft, File)| file.write_all(b"new").map(|()| draft);
        for (existing, expected) in [(Existing::Keep, b"old"), (Existing::Replace, b"new")] {
            let spool = tempfile::tempfile_in(folder.path()).unwrap();
            for draft in [
                filled(Draft::beside(&path).unwrap()).unwrap(),
                filled((Draft::Spooled(spool.try_clone().unwrap()), spool)).unwrap(),
                Draft::InMemory(b"new".into()),
            ] {
                // The rival comes at the worst moment.
                let ready = draft.prepare(&path).unwrap();
                fs::write(&path, b"old").unwrap();
                assert_eq!(ready.place(&path, existing).is_ok(), existing == Existing::Replace);
                assert_eq!(fs::read(&path).unwrap(), expected);
                fs::remove_file(&path).unwrap();
                assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
            }
        }
    }
}
