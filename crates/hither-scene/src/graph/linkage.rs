//! Forward kinematics on the stored trees, including the constraints that have been solved so far.

use std::collections::HashMap;
use std::iter::successors;

use glam::{DAffine3, DQuat, DVec3};
use hither_geom::{Transform, Trs};
use smallvec::SmallVec;

use super::{SolvedPose, Trees};
use crate::joint::moved;
use crate::kinematics::{Chain, Link, LookAt, PerJoint, Variable};
use crate::{Aim, Coupling, Joint, JointKind, JointValue, NodeId, Occurrence};

pub(crate) type Drives = HashMap<NodeId, SolvedPose>;

/// Nodes, each above the one before. It has room for those of any usual rig without allocating.
pub(crate) type NodeChain = SmallVec<[NodeId; 64]>;

/// It reads only the nodes, so it can run before any cache is up to date. Each query walks up to
/// the root.
#[derive(Clone, Copy)]
pub(crate) struct Linkage<'a> {
    pub trees: &'a Trees,
    pub drives: &'a Drives,
}

/// A chain, and the node of each of its variables.
pub(crate) struct Limb {
    pub chain: Chain,
    pub nodes: NodeChain,
}

impl Linkage<'_> {
    /// The first leader in a chain of mimic joints, with the ratio and offset composed along it.
    pub(crate) fn coupling(self, id: NodeId) -> Coupling {
        let mut whole = Coupling { leader: id, ratio: 1.0, offset: 0.0 };
        let next = |id| self.trees.get(id).ok()?.node.joint()?.follows;
        // Edits refuse a cycle, but a handle from a clone can close one later, so the loop is bounded.
        for _ in 0..self.trees.len() {
            let Some(Coupling { leader, ratio, offset }) = next(whole.leader) else { break };
            let (ratio, offset) = (whole.ratio * ratio, whole.ratio * offset + whole.offset);
            whole = Coupling { leader, ratio, offset };
        }
        whole
    }

    /// What has been driven of a node, with the value of its joint if that follows another.
    pub(crate) fn drive(self, id: NodeId) -> SolvedPose {
        let own = |id| self.drives.get(&id).copied().unwrap_or_default();
        if self.trees[id].node.leader().is_none() {
            return own(id);
        }
        let Coupling { leader, ratio, offset } = self.coupling(id);
        let leading = self.trees.get(leader).ok().and_then(|slot| slot.joint_value(own(leader)));
        let amount = leading.map_or(0.0, JointValue::amount) * ratio + offset;
        SolvedPose { joint: Some(amount.into()), ..own(id) }
    }

    /// Into the frame of the node's tree. `None` stands for the top of it.
    fn world(self, id: Option<NodeId>) -> DAffine3 {
        let ancestors = successors(id, |&id| self.trees.links[id].parent);
        ancestors.fold(DAffine3::IDENTITY, |below, id| self.local(id) * below)
    }

    fn local(self, id: NodeId) -> DAffine3 {
        self.trees.local(id, self.drive(id)).matrix()
    }

    /// `None` if a node on the way to it has been removed.
    pub(crate) fn frame_of(self, Occurrence { via, node }: &Occurrence) -> Option<DAffine3> {
        via.iter().chain([node]).try_fold(DAffine3::IDENTITY, |outer, &id| {
            self.trees.contains(id).then(|| outer * self.world(Some(id)))
        })
    }

    /// The drive that aims a node. `None` if there is no way to tell which way it should face.
    pub(crate) fn aimed(self, id: NodeId, aim: &Aim) -> Option<SolvedPose> {
        let (slot, drive) = (&self.trees[id], self.drive(id));
        let turns = |joint: &&Joint| joint.kind != JointKind::Slide && joint.follows.is_none();
        let joint = slot.node.joint().filter(turns);
        let base = match joint {
            Some(_) => self.trees.base(id),
            None => self.trees.local(id, SolvedPose { turn: None, ..drive }),
        };
        let JointSplit { before, after } = JointSplit::of(base);
        let frame = self.world(self.trees.links[id].parent) * before;
        let offset = self.frame_of(&aim.target)?.translation - frame.translation;
        let look_at = LookAt {
            axis: (after * aim.axis).try_normalize()?,
            up: after * aim.up,
            target: (frame.matrix3.inverse() * offset).try_normalize()?,
        };
        Some(match joint {
            Some(joint) => SolvedPose {
                joint: Some(look_at.joint_value(joint, slot.joint_value(drive)?)?),
                ..drive
            },
            None => SolvedPose { turn: Some(look_at.turn(DQuat::IDENTITY)), ..drive },
        })
    }

    /// The nodes that may be moved to bring `tip` somewhere, from the bottom up.
    pub(crate) fn movers(self, tip: NodeId, from: Option<NodeId>) -> NodeChain {
        let mut span: NodeChain = self.trees.ancestors(tip).collect();
        span.truncate(span.iter().position(|&id| Some(id) == from).map_or(span.len(), |at| at + 1));
        let joint = |id: &NodeId| self.trees[*id].node.joint();
        if from != span.last().copied() || span.iter().any(|id| joint(id).is_some()) {
            span.retain(|id| joint(id).is_some_and(|joint| joint.follows.is_none()));
        }
        span
    }

    /// The chain from the top of the tree to `tip`, in which the [movers](Self::movers) are free.
    pub(crate) fn limb(self, tip: NodeId, from: Option<NodeId>) -> Limb {
        let nodes = self.movers(tip, from);
        let mut index: PerJoint<(NodeId, usize)> = nodes.iter().copied().zip(0..).collect();
        index.sort_unstable();
        let variable_of =
            |id| index.binary_search_by_key(&id, |it| it.0).ok().map(|at| index[at].1);
        let free = Joint::ball(DVec3::Y);
        let joint = |id: NodeId| self.trees[id].node.joint().copied().unwrap_or(free);
        let variable = |&id: &NodeId| {
            let start = self.trees[id].joint_value(self.drive(id));
            let turn = self.drive(id).turn.unwrap_or(DQuat::IDENTITY);
            Variable { joint: joint(id), start: start.unwrap_or(turn.into()) }
        };
        let mut chain =
            Chain { variables: nodes.iter().map(variable).collect(), ..Chain::default() };
        for id in self.trees.ancestors(tip).collect::<NodeChain>().into_iter().rev() {
            let Coupling { leader, ratio, offset } = self.coupling(id);
            let drives = |_: &usize| leader == id || joint(leader).kind != JointKind::Ball;
            let Some(variable) = variable_of(leader).filter(drives) else {
                chain.tip *= self.local(id);
                continue;
            };
            let JointSplit { before, after } = JointSplit::of(self.trees.base(id));
            let mount = chain.tip * before;
            chain.links.push(Link { mount, joint: joint(id), variable, ratio, offset });
            let turn = self.drive(id).turn.filter(|_| self.trees[id].node.joint().is_some());
            let turn = Trs { rotation: turn.unwrap_or(DQuat::IDENTITY), ..Trs::IDENTITY };
            chain.tip = moved(Transform::scaling(after), turn).matrix();
        }
        Limb { chain, nodes }
    }
}

/// A transform, split where a joint acts in it.
struct JointSplit {
    /// From the joint's frame to the parent's.
    before: DAffine3,
    /// The scale from the node's frame to the joint's.
    after: DVec3,
}

impl JointSplit {
    fn of(base: Transform) -> Self {
        match base {
            Transform::Trs(Trs { translation, rotation, scale }) => Self {
                before: DAffine3::from_rotation_translation(rotation, translation),
                after: scale,
            },
            Transform::Affine(before) => Self { before, after: DVec3::ONE },
        }
    }
}
