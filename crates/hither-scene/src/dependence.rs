//! Constraints and skins: the ways in which a node can depend on nodes other than its parent.

use glam::{DAffine3, DVec3};
use hither_geom::InvalidValue;

use crate::{NodeId, Occurrence};

/// A look-at constraint: it keeps a node turned towards another. A node with a hinge or a ball turns
/// by that joint alone, within its limits.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("look-at constraint", "track to"))]
pub struct Aim {
    /// What it faces. Within a definition, the way to it starts at that definition's root.
    pub target: Occurrence,
    /// The direction of its own that points there; -Z by default.
    #[cfg_attr(feature = "serde", serde(default = "hither_geom::serde_support::minus_z"))]
    pub axis: DVec3,
    /// The direction of its own that stays as near as it can to where it was; +Y by default. If it
    /// is zero or along `axis`, the node takes the shortest turn.
    #[cfg_attr(feature = "serde", serde(default = "hither_geom::serde_support::plus_y"))]
    pub up: DVec3,
}

impl Aim {
    /// Points -Z at `target`.
    pub fn at(target: impl Into<Occurrence>) -> Self {
        Self { target: target.into(), axis: DVec3::NEG_Z, up: DVec3::Y }
    }

    /// Points another direction there.
    #[must_use]
    pub fn along(self, axis: impl Into<DVec3>) -> Self {
        Self { axis: axis.into(), ..self }
    }

    pub(crate) fn validate(&self) -> Result<(), InvalidValue> {
        InvalidValue::direction("axis", self.axis)?;
        InvalidValue::point("up", self.up)
    }
}

impl From<NodeId> for Aim {
    fn from(target: NodeId) -> Self {
        Self::at(target)
    }
}

impl From<Occurrence> for Aim {
    fn from(target: Occurrence) -> Self {
        Self::at(target)
    }
}

/// What the tip of a chain is to have in common with its goal.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum IkMatch {
    /// Its origin.
    #[default]
    Position,
    /// Its origin and its axes.
    Pose,
}

/// Inverse kinematics: moves the joints above a node so that it meets another, wherever that goes.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("inverse kinematics", "end effector"))]
pub struct Ik {
    /// What it is to meet. Within a definition, the way to it starts at that definition's root.
    pub target: Occurrence,
    /// The highest node that may move; by default, every joint above may. In a chain that has a
    /// `from` and no joints, such as a model's skeleton, each node turns freely.
    pub from: Option<NodeId>,
    /// What it is to match.
    #[cfg_attr(feature = "serde", serde(default))]
    pub matches: IkMatch,
}

impl Ik {
    /// Brings the node's origin to that of `target`.
    pub fn to(target: impl Into<Occurrence>) -> Self {
        Self { target: target.into(), from: None, matches: IkMatch::Position }
    }

    /// Moves nothing above `top`.
    #[must_use]
    pub fn up_to(self, top: NodeId) -> Self {
        Self { from: Some(top), ..self }
    }

    /// Sets what is matched.
    #[must_use]
    pub fn matching(self, matches: IkMatch) -> Self {
        Self { matches, ..self }
    }
}

/// A node that carries some of a skinned mesh's vertices with it.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(crate::serde_impls::check_bone))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("inverse bind matrix", "skeleton"))]
pub struct Bone {
    /// A node of the same tree. If it is removed, its vertices stay as the mesh has them.
    pub node: NodeId,
    /// The inverse bind matrix: from the mesh, as it is stored, to the bone's frame.
    pub bone_from_mesh: DAffine3,
}

impl Bone {
    /// A bone, with its inverse bind matrix.
    pub fn new(node: NodeId, bone_from_mesh: DAffine3) -> Self {
        Self { node, bone_from_mesh }
    }
}

/// How a node deforms its meshes: by morph targets first, and then by linear blend skinning.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate), serde(default))]
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[doc(alias("skinning", "blend shape", "morph target", "shape key"))]
pub struct Deformation {
    /// For each morph target. Those beyond the end are zero.
    pub weights: Vec<f64>,
    /// What the meshes' influences refer to. A vertex goes where its bones take it, wherever the
    /// node itself is.
    pub skin: Vec<Bone>,
}

impl Deformation {
    pub(crate) fn validate(&self) -> Result<(), InvalidValue> {
        self.weights.iter().try_for_each(|&weight| InvalidValue::finite("weights", weight))?;
        let finite = self.skin.iter().all(|bone| bone.bone_from_mesh.is_finite());
        InvalidValue::require(finite, "skin", "must have finite matrices")
    }
}
