//! Why a scene could not be drawn.

use std::error::Error;
use std::fmt;
use std::sync::Arc;

use hither_geom::InvalidValue;
use hither_scene::{LimitExceeded, SceneError};

/// Why a scene could not be drawn.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum RenderError {
    /// The camera cannot see from where it now stands.
    #[error("camera `{path}`: {cause}")]
    #[non_exhaustive]
    Camera {
        /// The path of its node.
        path: String,
        /// What is wrong.
        cause: SceneError,
    },
    /// A backend of your own has failed.
    #[error(transparent)]
    Backend(#[from] BackendError),
    /// Its [`Progress`](crate::Progress) was cancelled.
    #[error("the drawing was cancelled")]
    Cancelled,
    /// An option makes no sense, a handle is stale, or a limit is passed.
    #[error(transparent)]
    Scene(#[from] SceneError),
}

/// Any error that a [`Backend`](crate::Backend) of your own meets, such as a lost device or a failed
/// write. It is equal only to its clones.
///
/// ```
/// # use hither_render::{BackendError, RenderError};
/// use std::io;
///
/// let error = RenderError::from(BackendError::new(io::Error::other("the plotter is off")));
/// assert_eq!(error.to_string(), "the plotter is off");
/// assert!(matches!(error, RenderError::Backend(it) if it.cause().is::<io::Error>()));
/// ```
#[derive(Clone, Debug)]
pub struct BackendError(Arc<dyn Error + Send + Sync>);

impl BackendError {
    /// Wraps an error, or a message.
    pub fn new(cause: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        Self(cause.into().into())
    }

    /// What it was made from.
    pub fn cause(&self) -> &(dyn Error + Send + Sync + 'static) {
        &*self.0
    }
}

impl PartialEq for BackendError {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Display for BackendError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Error for BackendError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.0.source()
    }
}

impl From<InvalidValue> for RenderError {
    fn from(invalid: InvalidValue) -> Self {
        Self::Scene(invalid.into())
    }
}

impl From<LimitExceeded> for RenderError {
    fn from(exceeded: LimitExceeded) -> Self {
        Self::Scene(exceeded.into())
    }
}
