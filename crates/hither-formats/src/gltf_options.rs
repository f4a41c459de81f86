//! Choices about what is taken from a glTF file.

/// What is taken from a glTF file. The default is its default scene, with its lights.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct GltfOptions {
    /// The name, or else the number from 0, of the scene to read. It is an error if the file has no
    /// such scene, or is not glTF.
    pub scene: Option<String>,
    /// Whether its lights are read.
    pub lights: bool,
}

impl Default for GltfOptions {
    fn default() -> Self {
        Self { scene: None, lights: true }
    }
}
