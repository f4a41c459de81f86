//! Choices about what is taken from a glTF file.

/// What is taken from a glTF file. The default is its default scene, with its lights.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Reading {
    /// The name, or else the number, of the scene to read.
    pub scene: Option<String>,
    /// Whether its lights are read.
    pub lights: bool,
}

impl Default for Reading {
    fn default() -> Self {
        Self { scene: None, lights: true }
    }
}
