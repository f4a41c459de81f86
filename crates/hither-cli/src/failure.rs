//! Why a command stopped, and the exit code for it.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fmt, io};

use hither::{Error, Limit, RenderError, SaveError, SceneError};

use crate::outputs::has_extension;
use crate::report;

const INCLUDED_ANIMATIONS: &str = "an animation of an included file needs a track that plays it, \
    as in `animations: {\"walk\": [(node: \"fox\", play: \"Walk\")]}`";

#[derive(Debug)]
pub(crate) enum Failure {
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
    pub(crate) fn in_scene<E: Into<RenderError>>(path: &Path) -> impl Fn(E) -> Self {
        move |error| Self::InScene(path.to_owned(), error.into())
    }

    /// Prints it, and returns the code to exit with.
    pub(crate) fn report(&self) -> ExitCode {
        let mut limit = None;
        match self {
            Self::Usage(message) => {
                report::error(message);
                return ExitCode::from(2);
            }
            // Whoever was reading has all that they wanted.
            Self::Output(cause) | Self::Library(Error::Save(SaveError { cause, .. }))
                if cause.kind() == io::ErrorKind::BrokenPipe =>
            {
                return ExitCode::SUCCESS;
            }
            Self::Library(Error::File(diagnostic)) => {
                report::diagnostic(report::Severity::Error, diagnostic);
                limit = diagnostic.limit();
            }
            Self::InScene(_, RenderError::Scene(SceneError::Limit(exceeded))) => {
                report::error(self);
                limit = Some(exceeded.limit);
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
        if let Some(flag) = limit.and_then(flag_for) {
            report::note(format_args!("{flag} raises the limit"));
        }
        ExitCode::FAILURE
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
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

fn flag_for(limit: Limit) -> Option<&'static str> {
    match limit {
        Limit::Nesting => Some("--max-nesting"),
        Limit::Occurrences => Some("--max-occurrences"),
        Limit::Triangles => Some("--max-triangles"),
        Limit::PictureSide => Some("--max-side"),
        _ => None,
    }
}

impl From<hither::Diagnostic> for Failure {
    fn from(diagnostic: hither::Diagnostic) -> Self {
        Self::Library(diagnostic.into())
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
