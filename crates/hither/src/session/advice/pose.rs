//! Noticing poses that are not what was asked for.

use std::collections::BTreeMap;

use hither_render::JointSetting;
use hither_scene::{NodeId, Scene, SceneError, Shortfall};

use super::Warnings;
use crate::report::gap;

/// A joint that a request sets, by the name that it was given.
#[derive(Debug)]
pub(in crate::session) struct HeldJoint {
    pub name: String,
    /// Within its limits.
    pub setting: JointSetting,
}

#[derive(Debug)]
pub(in crate::session) struct PoseCheck {
    /// Those that have stayed where the request put them.
    held: Vec<HeldJoint>,
    overruled: Vec<HeldJoint>,
    /// The nodes that have inverse kinematics.
    tips: Vec<NodeId>,
    worst: BTreeMap<NodeId, Miss>,
}

#[derive(Debug)]
struct Miss {
    shortfall: Shortfall,
    /// `None` for a single pose.
    frame: Option<u32>,
}

impl PoseCheck {
    pub(in crate::session) fn new(scene: &Scene, held: Vec<HeldJoint>) -> Result<Self, SceneError> {
        let mut tips = Vec::new();
        for top in scene.definitions().map(|(_, id)| id.root()).chain([scene.root()]) {
            let is_tip = |&id: &NodeId| scene.node(id).is_ok_and(|node| node.ik().is_some());
            tips.extend(scene.subtree(top)?.filter(is_tip));
        }
        Ok(Self { held, overruled: Vec::new(), tips, worst: BTreeMap::new() })
    }

    /// Takes note of the present pose.
    pub(in crate::session) fn note(
        &mut self,
        scene: &Scene,
        frame: Option<u32>,
    ) -> Result<(), SceneError> {
        self.overruled.extend(self.held.extract_if(.., |HeldJoint { setting, .. }| {
            follows(scene, setting.node) || scene.joint_value(setting.node) != Ok(setting.value)
        }));
        for &tip in &self.tips {
            let Some(shortfall) = scene.shortfall(tip)?.filter(|it| !it.is_met) else { continue };
            let worst = self.worst.entry(tip).or_insert(Miss { shortfall, frame });
            if shortfall.distance > worst.shortfall.distance {
                *worst = Miss { shortfall, frame };
            }
        }
        Ok(())
    }

    /// Warns of the poses since the last report.
    pub(in crate::session) fn report(
        &mut self,
        scene: &Scene,
        warnings: &mut Warnings,
    ) -> Result<(), SceneError> {
        for HeldJoint { name, setting } in self.overruled.drain(..) {
            let problem = if follows(scene, setting.node) {
                "follows another, so --joint does not move it"
            } else {
                "is driven by an aim or by inverse kinematics, which moves it from its --joint value"
            };
            warnings.of_scene(format_args!("joint `{name}` {problem}"));
        }
        let mut worst = std::mem::take(&mut self.worst);
        if worst.is_empty() {
            return Ok(());
        }
        scene.walk_paths(|visit, path| {
            let Some(Miss { shortfall, frame }) = worst.remove(&visit.id()) else { return };
            let when =
                frame.map(|frame| format!(" at worst, in frame {frame}")).unwrap_or_default();
            let gap = gap(shortfall.distance, shortfall.angle.to_degrees());
            warnings.of_scene(format_args!("`{path}` stops {gap} short of its target{when}"));
        })
    }
}

fn follows(scene: &Scene, id: NodeId) -> bool {
    scene.node(id).is_ok_and(|node| node.joint().is_some_and(|it| it.follows.is_some()))
}
