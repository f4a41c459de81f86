//! The transforms that aims, inverse kinematics and coupled joints give to nodes.

use std::iter::successors;

use foldhash::HashSet;
use hither_geom::{Transform, Trs};
use hither_scene::{NodeId, Occurrence, Scene, SceneError};

/// A transform that can be found only by posing the scene.
pub(super) enum Driven {
    /// That of [`Scene::motion`].
    Motion(NodeId),
    /// From an aimed node's camera or light, which is kept upright, to the node.
    Upright(Occurrence),
}

impl Driven {
    pub(super) fn transform(&self, scene: &Scene) -> Result<Transform, SceneError> {
        Ok(match self {
            Self::Motion(id) => scene.motion(*id)?.into(),
            Self::Upright(of) => {
                (scene.world_transform(of)?.inverse() * scene.placement(of)?).into()
            }
        })
    }

    /// `None` if it cannot be determined in this pose.
    pub(super) fn link(&self, scene: &Scene) -> Option<Trs> {
        let transform = self.transform(scene).ok().filter(|it| it.validate().is_ok())?;
        Some(transform.decompose().trs)
    }
}

/// The nodes that a constraint may move while an animation plays.
pub(super) fn nodes(scene: &Scene) -> Result<HashSet<NodeId>, SceneError> {
    let mut driven = HashSet::default();
    let roots = scene.definitions().map(|(_, definition)| definition.root()).chain([scene.root()]);
    for root in roots.filter(|_| !scene.animations().is_empty()) {
        for id in scene.subtree(root)? {
            let node = scene.node(id)?;
            let follows = node.joint().is_some_and(|joint| joint.follows.is_some());
            driven.extend((follows || node.aim().is_some()).then_some(id));
            let Some(ik) = node.ik() else { continue };
            let above = |&id: &NodeId| scene.parent(id).ok()?.filter(|_| Some(id) != ik.from);
            for link in successors(Some(id), above) {
                let may_move = ik.from.is_some() || scene.node(link)?.joint().is_some();
                driven.extend(may_move.then_some(link));
            }
        }
    }
    Ok(driven)
}
