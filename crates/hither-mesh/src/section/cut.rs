//! What cutting gives.

use crate::{Mesh, Primitive};

/// What a [`Section`](crate::Section) leaves of a mesh.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SectionCut {
    /// The faces, segments and points that remain, with the cut line marked. The pieces of a face
    /// are still one face. It is [shaded](Mesh::shaded), and has no bones or morph targets.
    pub remains: Mesh,
    /// At most one for each plane, in their order.
    pub caps: Vec<SectionCap>,
    /// Whether some of the cut line has no cap, because the mesh is open there.
    pub is_uncapped: bool,
    pub(super) origins: Origins,
}

/// For each face, segment and point that remains, its number in the whole mesh.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Origins {
    pub faces: Vec<u32>,
    pub segments: Vec<u32>,
    pub points: Vec<u32>,
}

impl SectionCut {
    /// The primitive of the whole mesh that one of the remains was cut from. `None` if the
    /// remains have no such one.
    pub fn origin(&self, primitive: Primitive) -> Option<Primitive> {
        let among = |origins: &[u32], index: usize| origins.get(index).map(|&it| it as usize);
        match primitive {
            Primitive::Face(index) => among(&self.origins.faces, index).map(Primitive::Face),
            Primitive::Segment(index) => {
                among(&self.origins.segments, index).map(Primitive::Segment)
            }
            Primitive::Point(index) => among(&self.origins.points, index).map(Primitive::Point),
        }
    }
}

/// The flat face that closes a cut.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SectionCap {
    /// An index into [`Section::planes`](crate::Section::planes).
    pub plane: usize,
    /// One face, perhaps in several pieces, that looks away from what remains. Its outline is
    /// marked, and has the very positions of the cut line.
    pub mesh: Mesh,
}
