//! Noticing where poses are not what was asked for, and saying so once for all of them.

use std::collections::BTreeMap;
use std::path::Path;

use hither::{NodeId, Scene, SceneError, Shortfall};

use crate::failure::Failure;
use crate::joints::gap;
use crate::posing::HeldJoint;
use crate::report;

pub(crate) struct PoseCheck {
    /// Those that have stayed where `--joint` put them.
    held: Vec<HeldJoint>,
    overruled: Vec<HeldJoint>,
    /// The nodes that have inverse kinematics.
    tips: Vec<NodeId>,
    worst: BTreeMap<NodeId, Miss>,
}

struct Miss {
    shortfall: Shortfall,
    /// `None` for a single pose.
    frame: Option<u32>,
}

impl PoseCheck {
    pub(crate) fn new(scene: &Scene, held: Vec<HeldJoint>) -> Result<Self, SceneError> {
        let mut tips = Vec::new();
        for top in scene.definitions().map(|(_, id)| id.root()).chain([scene.root()]) {
            let is_tip = |&id: &NodeId| scene.node(id).is_ok_and(|node| node.ik().is_some());
            tips.extend(scene.subtree(top)?.filter(is_tip));
        }
        Ok(Self { held, overruled: Vec::new(), tips, worst: BTreeMap::new() })
    }

    /// Warns of the present pose alone.
    pub(crate) fn once(scene: &Scene, held: Vec<HeldJoint>, file: &Path) -> Result<(), Failure> {
        let checked = Self::new(scene, held).and_then(|mut check| {
            check.look(scene, None)?;
            check.report(scene, file)
        });
        checked.map_err(Failure::in_scene(file))
    }

    /// Takes note of the present pose.
    pub(crate) fn look(&mut self, scene: &Scene, frame: Option<u32>) -> Result<(), SceneError> {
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

    pub(crate) fn report(mut self, scene: &Scene, file: &Path) -> Result<(), SceneError> {
        for HeldJoint { name, setting } in &self.overruled {
            let problem = if follows(scene, setting.node) {
                "follows another, so --joint does not move it"
            } else {
                "is driven by an aim or by inverse kinematics, which moves it from its --joint value"
            };
            report::warning(file, format_args!("joint `{name}` {problem}"));
        }
        if self.worst.is_empty() {
            return Ok(());
        }
        scene.walk_paths(|visit, path| {
            let Some(Miss { shortfall, frame }) = self.worst.remove(&visit.id()) else { return };
            let when =
                frame.map(|frame| format!(" at worst, in frame {frame}")).unwrap_or_default();
            let gap = gap(&shortfall);
            report::warning(file, format_args!("`{path}` stops {gap} short of its target{when}"));
        })
    }
}

fn follows(scene: &Scene, id: NodeId) -> bool {
    scene.node(id).is_ok_and(|node| node.joint().is_some_and(|it| it.follows.is_some()))
}
