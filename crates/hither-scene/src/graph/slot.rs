//! A stored node, and what it is like in the present pose.

use std::sync::Arc;

use glam::DQuat;
use hither_geom::{Camera, Transform, Trs};
use hither_mesh::Section;

use super::styles::ResolvedStyles;
use crate::animation::Pose;
use crate::joint::moved;
use crate::look::{Inheritance, NodeAttributes};
use crate::node::StoredNode;
use crate::{Attributes, Geometry, JointValue, Light, Look, MeshId};

/// A node at rest, with its pose and its resolved styles.
#[derive(Clone, Debug, Default)]
pub(crate) struct Slot {
    pub node: StoredNode,
    pub pose: Option<Box<Pose>>,
    /// In place of the node's own attributes, if it uses named styles.
    pub(super) resolved: Option<Box<ResolvedStyles>>,
}

/// The values that constraints have solved for a node.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct SolvedPose {
    /// In place of its joint's own value.
    pub joint: Option<JointValue>,
    /// A free turn, after its joint's motion.
    pub turn: Option<DQuat>,
}

impl Slot {
    /// The node's transform `at_rest`, posed and exploded, before any joint or constraint.
    #[inline]
    pub(crate) fn base(&self, at_rest: Transform) -> Transform {
        self.pose.as_ref().map_or(at_rest, |pose| pose.shifted(pose.over(at_rest)))
    }

    #[inline]
    pub(crate) fn joint_value(&self, drive: SolvedPose) -> Option<JointValue> {
        let joint = self.node.joint()?;
        let posed = || Some(joint.clamp(self.pose.as_ref()?.joint?));
        Some(drive.joint.or_else(posed).unwrap_or(joint.value))
    }

    /// From the node's frame to its parent's.
    #[inline]
    pub(crate) fn local(&self, at_rest: Transform, drive: SolvedPose) -> Transform {
        let mut local = self.base(at_rest);
        if let Some((joint, value)) = self.node.joint().zip(self.joint_value(drive)) {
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
    pub(crate) fn own_look(&self) -> NodeAttributes<'_> {
        let (attributes, overrides) = match self.resolved.as_deref() {
            None => (self.node.attributes(), self.node.overrides()),
            Some(resolved) => (&resolved.attributes, resolved.overrides.as_ref()),
        };
        let is_protected = self.node.is_protected();
        NodeAttributes { attributes, overrides, posed: self.posed_look(), is_protected }
    }

    /// Its look, given what its parent hands down.
    #[inline]
    pub(crate) fn look_under<'a>(&'a self, inheritance: &Inheritance<'a>) -> Look<'a> {
        if self.node.has_plain_look() && self.posed_look().is_none() {
            inheritance.look_colored(self.node.lone_color())
        } else {
            inheritance.look_of(self.own_look())
        }
    }

    /// The node's meshes, with named styles resolved in the attributes that they bring.
    #[inline]
    pub(crate) fn meshes(&self) -> impl Iterator<Item = (MeshId, Option<&Attributes>)> {
        Geometry::meshes(
            self.resolved.as_ref().map_or(&self.node.geometry, |resolved| &resolved.geometry),
        )
    }

    /// Those of its parts, its own and its overrides, with named styles resolved.
    #[inline]
    pub(crate) fn attribute_sets(&self) -> impl Iterator<Item = &Attributes> {
        let NodeAttributes { attributes, overrides, .. } = self.own_look();
        self.meshes().filter_map(|(_, part)| part).chain([attributes]).chain(overrides)
    }

    /// Those that it sets, in any way.
    #[inline]
    pub(crate) fn sections(&self) -> impl Iterator<Item = &Arc<Section>> {
        self.attribute_sets().filter_map(|attributes| attributes.section.as_ref())
    }

    pub(crate) fn weight(&self, target: usize) -> f64 {
        let at_rest = || self.node.deformation()?.weights.get(target).copied();
        self.pose.as_ref().and_then(|pose| pose.weight(target)).or_else(at_rest).unwrap_or(0.0)
    }

    pub(crate) fn camera(&self) -> Option<Camera> {
        let rest = *self.node.camera()?;
        self.pose.as_ref().map_or(Some(rest), |pose| pose.camera(&self.node))
    }

    pub(crate) fn light(&self) -> Option<Light> {
        let rest = self.node.light()?.clone();
        self.pose.as_ref().map_or(Some(rest), |pose| pose.light(&self.node))
    }
}
