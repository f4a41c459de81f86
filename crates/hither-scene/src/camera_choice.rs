//! Which camera to look through.

use hither_geom::{Camera, Framing, View};

use crate::{NodeId, Occurrence};

/// Which camera to look through.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum CameraChoice {
    /// The first in the graph. A scene with none is framed.
    #[default]
    First,
    /// That of a node.
    Node(Occurrence),
    /// One that belongs to no node and stands at the world's origin: a [`Framing`], or a
    /// [`View`] in world coordinates.
    Free(Camera),
}

impl CameraChoice {
    pub(crate) fn occurrence_mut(&mut self) -> Option<&mut Occurrence> {
        if let Self::Node(occurrence) = self { Some(occurrence) } else { None }
    }
}

impl From<NodeId> for CameraChoice {
    fn from(node: NodeId) -> Self {
        Self::Node(node.into())
    }
}

impl From<Occurrence> for CameraChoice {
    fn from(occurrence: Occurrence) -> Self {
        Self::Node(occurrence)
    }
}

impl From<Framing> for CameraChoice {
    fn from(framing: Framing) -> Self {
        Self::Free(framing.into())
    }
}

impl From<View> for CameraChoice {
    fn from(view: View) -> Self {
        Self::Free(view.into())
    }
}
