//! Why a command stopped, and the exit code for it.

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use hither::{Error, Limit, RenderError, SaveError, SceneError};

use crate::report;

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
            Self::Output(error) => {
                report::error(format_args!("cannot write to standard output: {error}"))
            }
            Self::Threads(error) => report::error(format_args!("cannot start threads: {error}")),
            Self::Library(Error::File(diagnostic)) => {
                report::diagnostic(report::Severity::Error, diagnostic);
                limit = diagnostic.limit();
            }
            Self::Library(error) => report::error(error),
            Self::InScene(path, error) => {
                report::error(format_args!("{}: {error}", path.display()));
                if let RenderError::Scene(SceneError::Limit(exceeded)) = error {
                    limit = Some(exceeded.limit);
                }
            }
        }
        if let Some(flag) = limit.and_then(flag_for) {
            report::note(format_args!("{flag} raises the limit"));
        }
        ExitCode::FAILURE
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
