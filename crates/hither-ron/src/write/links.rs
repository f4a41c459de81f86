//! The fields by which a node names others. Those others may be gone.

use std::collections::{BTreeSet, HashMap};

use glam::DAffine3;
use hither_scene::{Aim, Bone, Ik, Joint, NodeId, Occurrence, Scene, SceneError};

use crate::syntax::{Record, list};
use crate::terms::joint::{self, Pairing};
use crate::terms::links;

/// Formats the links of one node.
pub(super) struct Links<'a> {
    pub scene: &'a Scene,
    pub id: NodeId,
    /// From the top of its tree.
    pub paths: &'a HashMap<Occurrence, String>,
    pub losses: &'a mut BTreeSet<String>,
}

impl<'a> Links<'a> {
    /// Every occurrence whose path may be needed for a node.
    pub(super) fn needs(scene: &Scene, id: NodeId) -> Result<Vec<Occurrence>, SceneError> {
        let node = scene.node(id)?;
        let targets = node
            .aim()
            .into_iter()
            .map(|it| &it.target)
            .chain(node.ik().into_iter().map(|it| &it.target));
        let from = node.ik().into_iter().filter_map(|ik| ik.from);
        let leader = node.joint().into_iter().filter_map(|joint| Some(joint.follows?.leader));
        let bones =
            node.deformation().into_iter().flat_map(|it| &it.skin).flat_map(|it| [it.node, id]);
        Ok(targets.cloned().chain(from.chain(leader).chain(bones).map(Occurrence::from)).collect())
    }

    pub(super) fn format(mut self) -> Result<Record, SceneError> {
        let node = self.scene.node(self.id)?;
        let bent = node.deformation().cloned().unwrap_or_default();
        let morphs = self.scene.morph_weights(self.id)?.count();
        let skin: Vec<_> = bent.skin.iter().filter_map(|bone| self.bone(bone)).collect();
        Ok(Record::default()
            .formatted("joint", node.joint().map(|joint| self.joint(joint)).transpose()?)
            .formatted("aim", node.aim().and_then(|aim| self.aim(aim)))
            .formatted("ik", node.ik().and_then(|ik| self.ik(ik)))
            .unless("weights", bent.weights.into_iter().take(morphs).collect(), Vec::new())
            .formatted("skin", (!skin.is_empty()).then(|| list(skin))))
    }

    fn path(&self, of: impl Into<Occurrence>) -> Option<&'a String> {
        self.paths.get(&of.into())
    }

    fn or_lose<T>(&mut self, kept: Option<T>, loss: &str) -> Option<T> {
        self.losses.extend(kept.is_none().then(|| loss.to_owned()));
        kept
    }

    fn joint(&mut self, joint: &Joint) -> Result<Record, SceneError> {
        let Some(coupling) = joint.follows else { return Ok(joint::format(joint, None)) };
        let leader = self.scene.node(coupling.leader).ok().and_then(|it| it.joint());
        let found = self.path(coupling.leader).zip(Pairing::of(joint, leader));
        let loss = "a joint whose leader is gone, or is no hinge or slide, is locked where it is";
        let Some((path, pairing)) = self.or_lose(found, loss) else {
            let amount = self.scene.joint_value(self.id)?.amount();
            return Ok(joint::format(&joint.at(amount).limited(amount, amount), None));
        };
        // Its own value has no effect, and may not be given.
        Ok(joint::format(&joint.at(0.0), Some(joint::format_coupling(coupling, path, pairing))))
    }

    fn aim(&mut self, aim: &Aim) -> Option<String> {
        let target =
            self.path(&aim.target).filter(|_| links::check_facing(self.scene, self.id).is_ok());
        let loss = "an aim is left out, as its target is gone or is at the node's own position";
        Some(links::format_aim(aim, self.or_lose(target, loss)?))
    }

    fn ik(&mut self, ik: &Ik) -> Option<String> {
        // A `from` that is not above the tip has no effect.
        let from = links::lineage(self.scene, self.id).find(|&above| Some(above) == ik.from);
        let from = from.and_then(|from| self.path(from));
        let can_move = from.is_some() || links::has_free_joint(self.scene, self.id);
        let target = self.path(&ik.target).filter(|_| can_move);
        let loss = "an `ik` is left out, as its target is gone or it has no joint to move";
        Some(links::format_ik(ik, self.or_lose(target, loss)?, from))
    }

    fn bone(&mut self, bone: &Bone) -> Option<String> {
        let loss = "a bone is gone, and the skinned node itself stands in for it";
        Some(match self.or_lose(self.path(bone.node), loss) {
            Some(path) => links::format_bone(path, bone.bone_from_mesh),
            None => links::format_bone(self.path(self.id)?, DAffine3::IDENTITY),
        })
    }
}
