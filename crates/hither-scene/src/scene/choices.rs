//! Setting switches.

use hither_geom::InvalidValue;

use crate::changes::Aspect;
use crate::{ChildChoice, NodeId, Scene, SceneError, Switch};

impl Scene {
    /// The children that a node's [`ChildChoice`] is made among: all but a [body](Scene::is_body).
    #[doc(hidden)]
    pub fn alternatives(&self, id: NodeId) -> Result<impl Iterator<Item = NodeId>, SceneError> {
        self.graph.trees.check(id).map(|_| self.graph.trees.alternatives(id))
    }

    /// Sets a switch, in place of what the present pose gives it too. It refuses a node that is no
    /// switch, and a child that the node does not have.
    pub fn set_switch(&mut self, id: NodeId, switch: Switch) -> Result<(), SceneError> {
        self.check_switch(id, [switch])?;
        self.edit(id, |node| node.choice = Some(switch.into()))?;
        self.graph.trees[id].pose.iter_mut().for_each(|pose| pose.clear_switch());
        self.subscribers.notify(|changes| changes.touch(id, Aspect::Look));
        Ok(())
    }

    pub(super) fn check_switch(
        &self,
        id: NodeId,
        positions: impl IntoIterator<Item = Switch>,
    ) -> Result<(), SceneError> {
        let is_switch = matches!(self.node(id)?.choice(), Some(ChildChoice::Switch(_)));
        InvalidValue::require(is_switch, "switch", "is not set on this node")?;
        let children = self.alternatives(id)?.count();
        Ok(positions.into_iter().try_for_each(|position| position.check(children))?)
    }
}
