//! What a node draws.

use std::sync::Arc;

use crate::{Attributes, DefId, MeshId};

/// What a node draws.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Geometry {
    /// One mesh.
    Mesh(MeshId),
    /// Several meshes that are one object, each with a look of its own.
    Parts(Arc<[MeshPart]>),
    /// A definition, placed as if its root were this node's first child.
    Instance(DefId),
}

impl Geometry {
    #[inline]
    pub(super) fn definition(&self) -> Option<DefId> {
        if let Self::Instance(definition) = self { Some(*definition) } else { None }
    }

    /// Each mesh that the node itself draws, with the attributes that it brings.
    #[inline]
    pub(crate) fn meshes(
        geometry: &Option<Self>,
    ) -> impl Iterator<Item = (MeshId, Option<&Attributes>)> {
        // Chained iterators would say the same, at several times the cost in a walk.
        let (mut single, mut parts) = match geometry {
            Some(Self::Mesh(mesh)) => (Some(*mesh), [].iter()),
            Some(Self::Parts(parts)) => (None, parts.iter()),
            Some(Self::Instance(_)) | None => (None, [].iter()),
        };
        std::iter::from_fn(move || match single.take() {
            Some(mesh) => Some((mesh, None)),
            None => parts.next().map(|part| (part.mesh, Some(&part.attributes))),
        })
    }
}

/// One mesh of an object that has several materials.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("submesh", "primitive"))]
pub struct MeshPart {
    /// The mesh.
    pub mesh: MeshId,
    /// These win over what the node inherits, and lose to what the node itself sets.
    #[cfg_attr(feature = "serde", serde(default))]
    pub attributes: Attributes,
}

impl MeshPart {
    /// A mesh with a look.
    pub fn new(mesh: MeshId, attributes: Attributes) -> Self {
        Self { mesh, attributes }
    }
}
