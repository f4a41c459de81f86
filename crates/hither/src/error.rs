//! One error for programs that do not need to tell them apart.

/// Any of Hither's errors. Each converts into it, so that `?` works throughout a program.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A field holds a value that it cannot have.
    #[error(transparent)]
    Invalid(#[from] hither_geom::InvalidValue),
    /// A mesh could not be made.
    #[error(transparent)]
    Mesh(#[from] hither_mesh::MeshError),
    /// Text is not a colour.
    #[error(transparent)]
    Color(#[from] hither_scene::ParseColorError),
    /// An edit or a query was refused.
    #[error(transparent)]
    Scene(#[from] hither_scene::SceneError),
    /// A scene could not be drawn.
    #[error(transparent)]
    Render(#[from] hither_render::RenderError),
    /// A scene file could not be read or encoded.
    #[cfg(feature = "formats")]
    #[error(transparent)]
    File(#[from] hither_formats::Diagnostic),
    /// A file could not be written.
    #[cfg(feature = "save")]
    #[error(transparent)]
    Save(#[from] crate::save::SaveError),
    /// A request, or the name of an output, makes no sense.
    #[cfg(feature = "session")]
    #[error(transparent)]
    Request(#[from] crate::RequestError),
}

impl From<hither_scene::LimitExceeded> for Error {
    fn from(exceeded: hither_scene::LimitExceeded) -> Self {
        Self::Scene(exceeded.into())
    }
}

impl std::fmt::Debug for Error {
    /// The message, since this is what a `main` that returns the error prints. It may quote a
    /// file, so what could steer a terminal is escaped.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.to_string().chars().try_for_each(|character| match character {
            '"' | '\'' | '\\' => write!(f, "{character}"),
            _ => write!(f, "{}", character.escape_debug()),
        })
    }
}
