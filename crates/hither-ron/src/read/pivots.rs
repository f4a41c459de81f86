//! A `pivot` is worked into its node's transform at rest. Joints and tracks know nothing of it, so
//! those that would lose it are refused.

use std::collections::HashSet;

use glam::DVec3;
use hither_formats::Diagnostic;
use hither_scene::{Joint, JointKind, NodeId};

use crate::syntax::{Fields, Value};

const ADVICE: &str =
    "`translate` the node to that point instead, and put its shape in a child that is moved back";

/// The nodes that have one.
#[derive(Default)]
pub(super) struct Pivots(HashSet<NodeId>);

impl Pivots {
    /// Notes the `pivot` among the `fields` that have been laid over a node, if it has any effect.
    pub(super) fn note(
        &mut self,
        id: NodeId,
        joint: Option<&Joint>,
        fields: &Fields,
    ) -> Result<(), Diagnostic> {
        let Some(value) = fields.value("pivot") else { return Ok(()) };
        let pivot: DVec3 = value.read()?;
        let is_carried_off = joint.is_some_and(|joint| match joint.kind {
            JointKind::Slide => false,
            JointKind::Hinge => pivot.cross(joint.axis) != DVec3::ZERO,
            _ => pivot != DVec3::ZERO,
        });
        if is_carried_off {
            let problem = "does not hold for a `joint`, which turns about the node's origin";
            return Err(value.fault(format_args!("{problem}; {ADVICE}")));
        }
        self.0.extend((pivot != DVec3::ZERO).then_some(id));
        Ok(())
    }

    /// Refuses `keys` that would replace part of the transform of a node that has one.
    pub(super) fn check_track(&self, id: NodeId, keys: Value) -> Result<(), Diagnostic> {
        if self.0.contains(&id) && matches!(keys.field, "translate" | "rotate" | "scale") {
            return Err(keys.fault(format_args!("would lose the node's `pivot`; {ADVICE}")));
        }
        Ok(())
    }
}
