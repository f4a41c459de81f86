//! A stored node, and what it is like in the present pose.

use glam::DQuat;
use hither_geom::{Camera, Transform, Trs};

use crate::animation::Pose;
use crate::joint::moved;
use crate::look::Own;
use crate::{Attributes, JointValue, Light, Node, NodeId};

/// A node and its place.
#[derive(Clone, Debug)]
pub(crate) struct Slot {
    pub node: Node,
    pub pose: Option<Box<Pose>>,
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
        let Node { attributes, overrides, .. } = &self.node;
        Own { attributes, overrides: overrides.as_deref(), posed: self.posed_look() }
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
