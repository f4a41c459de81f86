//! What an animation lays over a node. The node's own values stay as they were, at rest.

use glam::{DQuat, DVec3};
use hither_geom::{Transform, Trs};

/// The values of one node that an animation has replaced.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pose {
    pub translation: Option<DVec3>,
    pub rotation: Option<DQuat>,
    pub scale: Option<DVec3>,
    pub joint: Option<f64>,
}

impl Pose {
    /// The rest transform with the posed parts in place of its own.
    pub(crate) fn over(&self, rest: Transform) -> Transform {
        if self.translation.is_none() && self.rotation.is_none() && self.scale.is_none() {
            return rest;
        }
        let mut parts = rest.decompose();
        parts.trs = Trs {
            translation: self.translation.unwrap_or(parts.trs.translation),
            rotation: self.rotation.unwrap_or(parts.trs.rotation),
            scale: self.scale.unwrap_or(parts.trs.scale),
        };
        // A matrix stays a matrix, or its joint would start to act in another place.
        match rest {
            Transform::Trs(_) => parts.into(),
            Transform::Affine(_) => Transform::from(parts).matrix().into(),
        }
    }
}
