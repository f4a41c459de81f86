//! Why a command stopped, and the exit code for it.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fmt, io};

use hither::internal::has_extension;
use hither::{Error, RenderError, RequestError, SaveError, SceneError};

use crate::report;

const INCLUDED_ANIMATIONS: &str = "an animation of an included file needs a track that plays it, \
    as in `animations: {\"walk\": [(node: \"fox\", play: \"Walk\")]}`";

/// The exit code for it. Any other failure has 1.
const BAD_USAGE: u8 = 2;

#[derive(Debug)]
pub(crate) enum Failure {
    /// Words that the parser has refused.
    Flags(clap::Error),
    /// Flags that do not go together.
    Usage(String),
    /// A fault that names its own file.
    Library(Error),
    /// A fault in a scene that has loaded.
    InScene(PathBuf, RenderError),
    Threads(rayon::ThreadPoolBuildError),
    /// Standard output could not be written.
    Output(io::Error),
    /// There is no display, or it has refused.
    #[cfg(feature = "viewer")]
    Window(String),
}

impl Failure {
    /// Gives the scene's file to an error that names none.
    pub(crate) fn in_scene<E: Into<Error>>(path: &Path) -> impl Fn(E) -> Self {
        move |error| match error.into() {
            Error::Request(misuse) => misuse.into(),
            Error::Render(error) => Self::InScene(path.to_owned(), error),
            Error::Scene(error) => Self::InScene(path.to_owned(), error.into()),
            Error::Invalid(error) => Self::InScene(path.to_owned(), error.into()),
            other => Self::Library(other),
        }
    }

    /// Prints it, and returns the code to exit with.
    pub(crate) fn report(&self) -> ExitCode {
        match self {
            Self::Flags(refusal) => {
                refusal.print().ok();
                return ExitCode::from(BAD_USAGE);
            }
            Self::Usage(message) => {
                report::error(message);
                return ExitCode::from(BAD_USAGE);
            }
            // Whoever was reading has all that they wanted.
            Self::Output(cause) if cause.kind() == io::ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Self::Library(Error::File(diagnostic)) => {
                report::diagnostic(report::Severity::Error, diagnostic);
            }
            Self::InScene(_, RenderError::Scene(SceneError::Limit(exceeded)))
            | Self::Library(Error::Render(RenderError::Scene(SceneError::Limit(exceeded))))
            | Self::Library(Error::Scene(SceneError::Limit(exceeded))) => {
                report::error(self);
                report::way_past(exceeded.limit);
            }
            Self::InScene(path, RenderError::Scene(SceneError::Unknown { kind, .. }))
                if *kind == "animation" && has_extension(path, &["ron"]) =>
            {
                report::error(self);
                report::note(INCLUDED_ANIMATIONS);
            }
            #[cfg(feature = "viewer")]
            Self::Window(_) => {
                report::error(self);
                report::note(
                    "`hither render SCENE -o out.png` needs no display, and with --watch it draws each save",
                );
            }
            _ => report::error(self),
        }
        ExitCode::FAILURE
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flags(refusal) => write!(f, "{refusal}"),
            Self::Usage(message) => f.write_str(message),
            Self::Library(error) => write!(f, "{error}"),
            Self::InScene(path, error) => write!(f, "{}: {error}", path.display()),
            Self::Threads(error) => write!(f, "cannot start threads: {error}"),
            Self::Output(error) => write!(f, "cannot write to standard output: {error}"),
            #[cfg(feature = "viewer")]
            Self::Window(cause) => write!(f, "there is no display to show a window on: {cause}"),
        }
    }
}

impl From<hither::Diagnostic> for Failure {
    fn from(diagnostic: hither::Diagnostic) -> Self {
        Self::Library(diagnostic.into())
    }
}

impl From<RequestError> for Failure {
    fn from(misuse: RequestError) -> Self {
        Self::Usage(misuse.to_string())
    }
}

impl From<SaveError> for Failure {
    fn from(error: SaveError) -> Self {
        Self::Library(error.into())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
