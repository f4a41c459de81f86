//! Aims, inverse kinematics and bones: what names other nodes. Finding those is left to the caller.

use std::iter::successors;

use glam::{DAffine3, DVec3};
use hither_formats::Diagnostic;
use hither_scene::{Aim, Ik, IkMatch, NodeId, NodeRef, Occurrence, Scene, SceneError};

use super::transform;
use crate::syntax::{Fields, Record, Shorthand, Term, Value, words};

words!(IkMatch: Position, Pose);

/// An aim whose target has not been found yet.
pub(crate) struct ParsedAim<'a> {
    pub target: Value<'a>,
    pub fields: Fields<'a>,
}

impl<'a> ParsedAim<'a> {
    pub(crate) fn read(value: Value<'a>) -> Result<Self, Diagnostic> {
        let Shorthand { main, rest } = value.text_or_fields("target", &["target", "axis", "up"])?;
        Ok(Self { target: main, fields: rest })
    }

    pub(crate) fn at(&self, target: Occurrence) -> Result<Aim, Diagnostic> {
        let mut aim = Aim::at(target);
        (aim.axis, aim.up) = (self.fields.or("axis", aim.axis)?, self.fields.or("up", aim.up)?);
        Ok(aim)
    }
}

pub(crate) fn format_aim(aim: &Aim, target: &String) -> String {
    let record = Record::default().unless("axis", aim.axis, DVec3::NEG_Z);
    record.unless("up", aim.up, DVec3::Y).led_by("target", target)
}

/// Refuses a camera or light that faces nowhere, which would otherwise show only when it is drawn.
pub(crate) fn check_facing(scene: &Scene, id: NodeId) -> Result<(), SceneError> {
    let node = scene.node(id)?;
    if node.camera().is_some() || node.light().is_some() {
        scene.placement(id).map(drop)
    } else {
        Ok(())
    }
}

/// A chain whose nodes have not been found yet.
pub(crate) struct ParsedIk<'a> {
    pub target: Value<'a>,
    pub tip: Option<Value<'a>>,
    pub from: Option<Value<'a>>,
    pub matches: IkMatch,
}

impl<'a> ParsedIk<'a> {
    /// One chain, or a list of them.
    pub(crate) fn read_all(value: Value<'a>) -> Result<Vec<Self>, Diagnostic> {
        value.one_or_more()?.into_iter().map(Self::read).collect()
    }

    fn read(value: Value<'a>) -> Result<Self, Diagnostic> {
        let Shorthand { main, rest } =
            value.text_or_fields("target", &["target", "tip", "from", "match"])?;
        let matches = rest.or("match", IkMatch::Position)?;
        Ok(Self { target: main, tip: rest.value("tip"), from: rest.value("from"), matches })
    }
}

pub(crate) fn format_ik(ik: &Ik, target: &String, from: Option<&String>) -> String {
    let record = Record::default().maybe("from", from.cloned());
    record.unless("match", ik.matches, IkMatch::Position).led_by("target", target)
}

/// A node, and then those above it.
pub(crate) fn lineage(scene: &Scene, id: NodeId) -> impl Iterator<Item = NodeId> {
    successors(Some(id), |&id| scene.parent(id).ok()?)
}

/// Whether a chain that has no `from` has anything to move.
pub(crate) fn has_free_joint(scene: &Scene, tip: NodeId) -> bool {
    let is_free = |node: NodeRef| node.joint().is_some_and(|joint| joint.follows.is_none());
    lineage(scene, tip).any(|id| scene.node(id).is_ok_and(is_free))
}

/// A bone whose node has not been found yet.
pub(crate) struct ParsedBone<'a> {
    pub node: Value<'a>,
    /// `None` if the mesh is bound as it stands.
    pub bone_from_mesh: Option<DAffine3>,
}

impl<'a> ParsedBone<'a> {
    pub(crate) fn read(value: Value<'a>) -> Result<Self, Diagnostic> {
        let Shorthand { main, rest } = value.text_or_fields("node", &["node", "bind"])?;
        let bind = rest.value("bind").map(|steps| transform::compose(steps.one_or_more()?));
        Ok(Self { node: main, bone_from_mesh: bind.transpose()?.map(|bind| bind.matrix()) })
    }
}

pub(crate) fn format_bone(node: &String, bone_from_mesh: DAffine3) -> String {
    let bind = transform::format_matrix(bone_from_mesh);
    Record::default().formatted("bind", Some(bind)).led_by("node", node)
}
