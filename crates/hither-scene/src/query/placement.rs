//! Where cameras and lights stand, and which way they face.

use glam::DAffine3;
use hither_geom::{InvalidValue, rigid_part};

use crate::{Occurrence, Scene, SceneError};

impl Scene {
    /// The rigid frame, in the world, of an occurrence's camera or light: its world transform
    /// without scale or shear, turned towards its [`aim`](crate::Node::aim) if it has one.
    pub fn placement(&self, of: impl Into<Occurrence>) -> Result<DAffine3, SceneError> {
        let of = of.into();
        let world_from_local = self.world_transform(&of)?;
        let Some(aim) = &self.node(of.node)?.aim else {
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

    /// The first camera that a walk meets, visible or not.
    pub fn first_camera(&self) -> Result<Option<Occurrence>, SceneError> {
        let mut first = None;
        self.walk((), |visit, ()| {
            if first.is_none() && visit.node().camera.is_some() {
                first = Some(visit.occurrence());
            }
            (first.is_none() && visit.census().cameras > 0).then_some(())
        })?;
        Ok(first)
    }
}
