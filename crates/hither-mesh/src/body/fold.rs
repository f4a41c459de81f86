//! Where triangles meet.

/// What meets at a fold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meeting {
    /// One triangle ends there.
    Open,
    /// Two that agree which side is the front.
    Agreeing,
    /// Two that do not.
    Opposed,
    /// More than two.
    Branching,
}

/// A straight stretch along which the same triangles meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fold {
    /// Indices into [`Facets::positions`](super::Facets::positions).
    pub ends: [u32; 2],
    /// Two of its triangles, or its only one twice, numbered through all the meshes.
    pub sides: [u32; 2],
    /// What meets there.
    pub meeting: Meeting,
    /// Whether a mesh marks it as a feature.
    pub marked: bool,
    /// Whether it is only where a polygon was cut into triangles.
    pub diagonal: bool,
}
