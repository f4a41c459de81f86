//! Where cameras and lights stand, and which way they face.

use glam::{DAffine3, DVec3};
use hither_geom::internal::rigid_part;
use hither_geom::{Camera, InvalidValue};

use crate::{Aim, JointKind, NodeId, Occurrence, Scene, SceneError};

impl Scene {
    /// The rigid frame, in the world, of an occurrence's camera or light: its world transform
    /// without scale or shear. One that [aims](crate::Aim) its -Z, and has no joint to do it
    /// with, is also kept upright.
    pub fn placement(&self, of: impl Into<Occurrence>) -> Result<DAffine3, SceneError> {
        let of = of.into();
        let world_from_local = self.world_transform(&of)?;
        let node = self.node(of.node)?;
        let turns = node.joint().is_some_and(|joint| joint.kind != JointKind::Slide);
        let is_free = |aim: &&Aim| !turns && (aim.axis, aim.up) == (DVec3::NEG_Z, DVec3::Y);
        let Some(Aim { target: aim, .. }) = node.aim().filter(is_free) else {
            let flattened =
                || InvalidValue::new("scale", "flattens the node, so that it faces nowhere");
            return Ok(rigid_part(&world_from_local).ok_or_else(flattened)?);
        };
        let target = Occurrence { via: [&of.via[..], &aim.via[..]].concat(), node: aim.node };
        let target = self
            .world_transform(target)
            .map_err(|_| InvalidValue::new("aim", "is a node that has been removed"))?;
        let position = world_from_local.translation;
        let rotation = self.settings.up.look_at(position, target.translation);
        let rotation =
            rotation.map_err(|_| InvalidValue::new("aim", "is at the node's own position"))?;
        Ok(DAffine3::from_rotation_translation(rotation, position))
    }

    /// A node's camera, in the present pose.
    pub fn camera(&self, id: NodeId) -> Result<Option<Camera>, SceneError> {
        Ok(self.graph.trees.get(id)?.camera())
    }

    /// The first camera that a walk meets, visible or not.
    pub fn first_camera(&self) -> Result<Option<Occurrence>, SceneError> {
        if let Some(known) = self.caches.first_camera.get() {
            return Ok(known.clone());
        }
        let mut first = None;
        self.walk((), |visit, ()| {
            if first.is_none() && visit.node().camera().is_some() {
                first = Some(visit.occurrence());
            }
            (first.is_none() && visit.census().cameras > 0).then_some(())
        })?;
        Ok(self.caches.first_camera.get_or_init(|| first).clone())
    }
}
