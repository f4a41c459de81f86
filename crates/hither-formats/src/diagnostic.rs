//! What went wrong with a file.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use hither_scene::{Limit, LimitExceeded, SceneError};

use crate::place::{Excerpt, Place};

/// An error or a warning about a file. It displays as the file, the place and the cause.
///
/// Its words may quote the file, control characters included, so escape them for a terminal. They
/// are for people, and may change from one release to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    file: PathBuf,
    place: Place,
    message: String,
    limit: Option<Limit>,
    io_kind: Option<io::ErrorKind>,
    included_by: Vec<PathBuf>,
}

impl Diagnostic {
    #[doc(hidden)]
    pub fn new(file: &Path, place: Place, message: impl fmt::Display) -> Self {
        let (file, message) = (file.to_owned(), message.to_string());
        Self(Box::new(Details {
            file,
            place,
            message,
            limit: None,
            io_kind: None,
            included_by: Vec::new(),
        }))
    }

    #[doc(hidden)]
    pub fn unreadable(file: &Path, error: &io::Error) -> Self {
        Self::new(file, Place::Whole, format_args!("cannot be read: {error}")).after(error)
    }

    /// Reports an edit that the scene refused, remembering whether a limit was the cause.
    #[doc(hidden)]
    pub fn refused(file: &Path, place: Place, refusal: impl Into<SceneError>) -> Self {
        let refusal = refusal.into();
        let diagnostic = Self::new(file, place, &refusal);
        match refusal {
            SceneError::Limit(LimitExceeded { limit, .. }) => diagnostic.caused_by(limit),
            _ => diagnostic,
        }
    }

    pub(crate) fn caused_by(mut self, limit: Limit) -> Self {
        self.0.limit = Some(limit);
        self
    }

    #[doc(hidden)]
    pub fn after(mut self, failure: &io::Error) -> Self {
        self.0.io_kind = Some(failure.kind());
        self
    }

    /// Says first what the message is about, as in "node `cart`: ...".
    #[doc(hidden)]
    pub fn about(mut self, subject: impl fmt::Display) -> Self {
        self.0.message = format!("{subject}: {}", self.0.message);
        self
    }

    #[doc(hidden)]
    pub fn within(mut self, includer: &Path) -> Self {
        self.0.included_by.push(includer.to_owned());
        self
    }

    /// The file at fault.
    pub fn file(&self) -> &Path {
        &self.0.file
    }

    /// Where in it.
    pub fn place(&self) -> &Place {
        &self.0.place
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The limit that would have to be raised, if one is the cause.
    pub fn limit(&self) -> Option<Limit> {
        self.0.limit
    }

    /// What the system or the [`Resolver`](crate::Resolver) said, if the scene's file or one that it includes could not be read.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.0.io_kind
    }

    /// The scenes through which the file was reached, innermost first.
    pub fn included_by(&self) -> &[PathBuf] {
        &self.0.included_by
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.file().display())?;
        match self.place() {
            Place::Whole => {}
            Place::Text(Excerpt { line, column, .. }) => write!(f, ":{line}:{column}")?,
            Place::Byte(offset) => write!(f, ": at byte {offset}")?,
            Place::Element(element) => write!(f, ": {element}")?,
        }
        write!(f, ": {}", self.message())
    }
}

impl std::error::Error for Diagnostic {}
