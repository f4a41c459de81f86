//! A stored node, and what it is like in the present pose.

use std::sync::Arc;

use glam::DQuat;
use hither_geom::{Camera, Transform, Trs};
use hither_mesh::Section;

use super::styles::Dress;
use crate::animation::Pose;
use crate::joint::moved;
use crate::look::Own;
use crate::{Attributes, Geometry, JointValue, Light, MeshId, Node, NodeId};

/// A node and its place.
///
/// All that goes into its local transform is in its first two cache lines. Moving many nodes is
/// bound by memory, and takes nearly twice as long if slots straddle lines.
#[derive(Clone, Debug, Default)]
#[repr(C, align(64))]
pub(crate) struct Slot {
    pub pose: Option<Box<Pose>>,
    pub node: Node,
    /// In place of the node's own attributes, if it uses named styles.
    pub(super) dress: Option<Box<Dress>>,
    /// The root of its tree: the scene's, or a definition's.
    pub tree: NodeId,
    pub depth: u32,
    /// Whether it is the root of a definition, or a copy of one, and so shares the path of the
    /// node that it stands under.
    pub is_body: bool,
    pub parent: Option<NodeId>,
    pub first_child: Option<NodeId>,
    pub next: Option<NodeId>,
    pub(super) last_child: Option<NodeId>,
    pub(super) previous: Option<NodeId>,
}

const _: () = assert!(std::mem::offset_of!(Slot, node.name) <= 128);

/// What constraints have made of a node.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Drive {
    /// In place of its joint's own value.
    pub joint: Option<JointValue>,
    /// A free turn, after its joint's motion.
    pub turn: Option<DQuat>,
}

impl Slot {
    /// The posed and exploded transform, before any joint or constraint.
    #[inline]
    pub(crate) fn base(&self) -> Transform {
        self.pose.as_ref().map_or(self.node.transform, |pose| pose.shifted(self.assembled()))
    }

    /// The same, were nothing exploded.
    #[inline]
    pub(crate) fn assembled(&self) -> Transform {
        self.pose.as_ref().map_or(self.node.transform, |pose| pose.over(self.node.transform))
    }

    #[inline]
    pub(crate) fn joint_value(&self, drive: Drive) -> Option<JointValue> {
        let joint = self.node.joint.as_deref()?;
        let posed = || Some(joint.clamp(self.pose.as_ref()?.joint?));
        Some(drive.joint.or_else(posed).unwrap_or(joint.value))
    }

    /// From the node's frame to its parent's.
    #[inline]
    pub(crate) fn local(&self, drive: Drive) -> Transform {
        let mut local = self.base();
        if let Some((joint, value)) = self.node.joint.as_deref().zip(self.joint_value(drive)) {
            local = moved(local, joint.motion(value));
        }
        drive.turn.map_or(local, |rotation| moved(local, Trs { rotation, ..Trs::IDENTITY }))
    }

    /// The attributes that tracks have set.
    #[inline]
    pub(crate) fn posed_look(&self) -> Option<&Attributes> {
        self.pose.as_ref()?.look()
    }

    #[inline]
    pub(crate) fn own_look(&self) -> Own<'_> {
        let (attributes, overrides) = match self.dress.as_deref() {
            None => (&self.node.attributes, &self.node.overrides),
            Some(dress) => (&dress.attributes, &dress.overrides),
        };
        Own {
            attributes,
            overrides: overrides.as_deref(),
            posed: self.posed_look(),
            is_protected: self.node.protect,
        }
    }

    /// The node's meshes, with named styles worked into the attributes that they bring.
    #[inline]
    pub(crate) fn meshes(&self) -> impl Iterator<Item = (MeshId, Option<&Attributes>)> {
        Geometry::meshes(self.dress.as_ref().map_or(&self.node.geometry, |dress| &dress.geometry))
    }

    /// Those of its parts, its own and its overrides, with named styles worked in.
    #[inline]
    pub(crate) fn attribute_sets(&self) -> impl Iterator<Item = &Attributes> {
        let Own { attributes, overrides, .. } = self.own_look();
        self.meshes().filter_map(|(_, part)| part).chain([attributes]).chain(overrides)
    }

    /// Whether it, or one of its parts, could be seen under an ancestor that is not.
    pub(crate) fn may_reveal(&self) -> bool {
        let reveals = |set: &Attributes| set.visible == Some(true) || set.layers.is_some();
        self.node.protect || self.attribute_sets().chain(self.posed_look()).any(reveals)
    }

    /// Those that it sets, in any way.
    #[inline]
    pub(crate) fn sections(&self) -> impl Iterator<Item = &Arc<Section>> {
        self.attribute_sets().filter_map(|attributes| attributes.section.as_ref())
    }

    pub(crate) fn weight(&self, target: usize) -> f64 {
        let at_rest = || self.node.deformation.as_ref()?.weights.get(target).copied();
        self.pose.as_ref().and_then(|pose| pose.weight(target)).or_else(at_rest).unwrap_or(0.0)
    }

    pub(crate) fn camera(&self) -> Option<Camera> {
        let rest = *self.node.camera.as_deref()?;
        self.pose.as_ref().map_or(Some(rest), |pose| pose.camera(&self.node))
    }

    pub(crate) fn light(&self) -> Option<Light> {
        let rest = *self.node.light.as_deref()?;
        self.pose.as_ref().map_or(Some(rest), |pose| pose.light(&self.node))
    }
}
