//! What the name of a file says.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

/// In the name of an output, it stands for the frame's number.
pub(crate) const FRAME: &str = "{frame}";

pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension()
        .is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}

pub(crate) fn is_numbered(path: &Path) -> bool {
    path.to_string_lossy().contains(FRAME)
}

/// Numbers have at least four digits, so that names sort.
pub(crate) fn numbered(path: &Path, frame: u32) -> PathBuf {
    // A folder's name need not be Unicode, so the other steps are left as they are.
    let step = |step: &OsStr| -> OsString {
        match is_numbered(step.as_ref()) {
            true => step.to_string_lossy().replace(FRAME, &format!("{frame:04}")).into(),
            false => step.to_owned(),
        }
    };
    if is_numbered(path) { path.iter().map(step).collect() } else { path.to_owned() }
}
