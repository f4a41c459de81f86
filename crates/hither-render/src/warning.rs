//! Warnings: problems that did not stop a picture from being drawn.

/// Something that was not drawn as it was asked for.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum RenderWarning {
    /// A section passes through a mesh that is open there. The cut line is still drawn.
    #[error("{} is not closed where the section cuts it, so it could not be capped", named(path))]
    #[non_exhaustive]
    Uncapped {
        /// The path of the mesh's occurrence.
        path: String,
    },
}

fn named(path: &str) -> String {
    if path.is_empty() { "the unnamed mesh".to_owned() } else { format!("`{path}`") }
}
