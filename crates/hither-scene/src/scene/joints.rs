//! Reading and setting joints, one by one or by inverse kinematics.

use hither_geom::{InvalidValue, Trs};

use crate::graph::Linkage;
use crate::joint::moved;
use crate::kinematics::solve;
use crate::{IkGoal, Joint, JointValue, NodeId, Scene, SceneError, Shortfall};

/// All that [`Scene::set_joint`] changes.
#[derive(Clone, Copy, Debug)]
pub struct JointState {
    node: NodeId,
    at_rest: JointValue,
    posed: Option<JointValue>,
}

impl Scene {
    #[doc(hidden)]
    pub fn joint_state(&self, node: NodeId) -> Result<JointState, SceneError> {
        let at_rest = self.joint(node)?.value;
        let posed = self.graph.trees[node].pose.as_ref().and_then(|pose| pose.joint);
        Ok(JointState { node, at_rest, posed })
    }

    /// Undoes [`Scene::set_joint`]. A value at rest may be outside the limits, so it is not clamped.
    #[doc(hidden)]
    pub fn restore_joint(&mut self, state: JointState) -> Result<(), SceneError> {
        self.joint(state.node)?;
        let slot = &mut self.graph.trees[state.node];
        slot.node.joint_mut().into_iter().for_each(|joint| joint.value = state.at_rest);
        slot.pose.iter_mut().for_each(|pose| pose.joint = state.posed);
        self.moved(state.node);
        Ok(())
    }

    /// Sets the value of a node's joint, in place of what the present pose gives it too. Returns
    /// the value that was set, which differs from the one asked for if that is past a limit.
    pub fn set_joint(
        &mut self,
        id: NodeId,
        value: impl Into<JointValue>,
    ) -> Result<JointValue, SceneError> {
        let joint = self.joint(id)?.at(value);
        joint.validate()?;
        let value = joint.clamp(joint.value);
        let slot = &mut self.graph.trees[id];
        slot.node.joint_mut().into_iter().for_each(|joint| joint.value = value);
        slot.pose.iter_mut().for_each(|pose| pose.joint = None);
        self.moved(id);
        Ok(value)
    }

    /// The value of a node's joint in the present pose, with every constraint worked out.
    pub fn joint_value(&self, id: NodeId) -> Result<JointValue, SceneError> {
        let rest = self.joint(id)?.value;
        Ok(self.graph.trees[id].joint_value(self.drive(id)).unwrap_or(rest))
    }

    /// What a node's joint, aim and inverse kinematics add to its transform in the present pose. It
    /// acts where a [`Joint`] does.
    pub fn motion(&self, id: NodeId) -> Result<Trs, SceneError> {
        let (slot, drive) = (self.graph.trees.get(id)?, self.drive(id));
        let joint = slot.node.joint().zip(slot.joint_value(drive));
        let motion = joint.map_or(Trs::IDENTITY, |(joint, value)| joint.motion(value));
        Ok(drive.turn.map_or(motion, |turn| Trs { rotation: motion.rotation * turn, ..motion }))
    }

    fn joint(&self, id: NodeId) -> Result<&Joint, SceneError> {
        let missing = || InvalidValue::new("joint", "is not set on this node").into();
        self.node(id)?.joint().ok_or_else(missing)
    }

    /// Sets the joints at and above `tip`, so that it comes as near to `goal` as their limits allow.
    /// It starts from the present pose. If the goal [names a top](IkGoal::up_to) and the chain has no
    /// joints, the rest transforms of its nodes are turned.
    ///
    /// For a chain that follows a node by itself, see [`Ik`](crate::Ik).
    ///
    /// ```
    /// # use glam::DVec3;
    /// # use hither_scene::*;
    /// # let mut scene = Scene::new();
    /// let arm = scene.insert(scene.root(), Node::group().jointed(Joint::hinge(DVec3::Z)))?;
    /// let hand = scene.insert(arm, Node::group().translated([2.0, 0.0, 0.0]))?;
    /// assert!(scene.reach(hand, IkGoal::position([0.0, 2.0, 0.0]))?.is_met);
    /// # Ok::<(), SceneError>(())
    /// ```
    #[doc(alias("IK", "inverse kinematics"))]
    pub fn reach(&mut self, tip: NodeId, goal: IkGoal) -> Result<Shortfall, SceneError> {
        goal.validate()?;
        self.graph.trees.check(tip)?;
        self.graph.check_span(tip, goal.from)?;

        let drives = self.caches.transforms(&self.graph).drives();
        let limb = Linkage { trees: &self.graph.trees, drives }.limb(tip, goal.from);
        let solution = solve(&limb.chain, &goal);
        for (id, value) in limb.nodes.into_iter().zip(solution.values) {
            let slot = &self.graph.trees[id];
            match (slot.node.joint(), value) {
                (None, JointValue::Rotation(rotation)) => {
                    let at_rest = self.graph.trees.transforms.get(id);
                    let posed = slot.pose.as_ref().map_or(at_rest, |pose| pose.over(at_rest));
                    self.set_transform(id, moved(posed, Trs { rotation, ..Trs::IDENTITY }))?;
                    self.graph.trees[id].pose.iter_mut().for_each(|pose| pose.clear_transform());
                }
                _ => _ = self.set_joint(id, value)?,
            }
        }
        Ok(solution.shortfall)
    }

    /// How far a node that has an [`Ik`](crate::Ik) is from its target, in the present pose.
    /// `None` if it has none, or the target has been removed.
    pub fn shortfall(&self, tip: NodeId) -> Result<Option<Shortfall>, SceneError> {
        self.graph.trees.check(tip).map(|_| self.caches.transforms(&self.graph).shortfall(tip))
    }
}
