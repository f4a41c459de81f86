//! Why a scene could not be drawn.

use hither_geom::InvalidValue;
use hither_scene::{LimitExceeded, SceneError};

/// Why a scene could not be drawn.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RenderError {
    /// The camera cannot see from where it now stands.
    #[error("camera `{path}`: {cause}")]
    Camera {
        /// The path of its node.
        path: String,
        /// What is wrong.
        cause: SceneError,
    },
    /// Its [`Progress`](crate::Progress) was cancelled.
    #[error("the drawing was cancelled")]
    Cancelled,
    /// An option makes no sense, a handle is stale, or a limit is passed.
    #[error(transparent)]
    Scene(#[from] SceneError),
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
