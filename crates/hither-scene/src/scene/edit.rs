//! Inserting, changing, moving and removing nodes.

use glam::{DQuat, DVec3};
use hither_geom::{Shear, Transform, Trs, Up};

use crate::changes::Aspect;
use crate::joint::moved;
use crate::node::StoredNode;
use crate::{Node, NodeId, NodeRef, Scene, SceneError};

/// Shear factors below this are rounding error from a product of rotations.
const NEGLIGIBLE_SHEAR: f64 = 1e-14;

/// What stays the same when a node gets a new parent.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum KeepTransform {
    /// Its local transform, which is then relative to the new parent.
    Local,
    /// Its place in the world. Its transform changes, and gains shear if it needs to.
    World,
}

impl Scene {
    /// Adds `node` as the last child of `parent`, in constant time.
    ///
    /// It refuses a node that is not [valid](Node::validate), a stale handle to the parent or to a
    /// mesh, style or definition, and an instance within its own definition.
    pub fn insert(&mut self, parent: NodeId, node: Node) -> Result<NodeId, SceneError> {
        node.validate()?;
        let tree = self.graph.trees.links_of(parent)?.tree;
        let (transform, node) = (node.transform, StoredNode::from(node));
        self.graph.check_span(parent, node.ik().and_then(|ik| ik.from))?;
        self.graph.admit(&node, tree)?;
        Ok(self.attach(node, transform, parent, None))
    }

    /// Stores a node that has been admitted.
    pub(super) fn attach(
        &mut self,
        node: StoredNode,
        transform: Transform,
        parent: NodeId,
        before: Option<NodeId>,
    ) -> NodeId {
        let id = self.graph.trees.add_root(node, transform);
        self.graph.trees.link(id, parent, before);
        self.graph.register(id);
        self.caches.attached(id, Some(parent));
        self.subscribers.notify(|changes| changes.nodes.add(id));
        id
    }

    /// Changes anything about a node. `change` is lent a copy, and if [`Scene::insert`] would refuse
    /// the result, the node stays as it was.
    ///
    /// ```
    /// # use hither_scene::{Node, Scene};
    /// # let mut scene = Scene::new();
    /// # let lid = scene.insert(scene.root(), Node::group())?;
    /// scene.edit(lid, |node| node.attributes.visible = Some(false))?;
    /// # Ok::<(), hither_scene::SceneError>(())
    /// ```
    pub fn edit(&mut self, id: NodeId, change: impl FnOnce(&mut Node)) -> Result<(), SceneError> {
        let mut node = self.node(id)?.to_node();
        change(&mut node);
        node.validate()?;
        let (transform, node) = (node.transform, StoredNode::from(node));
        let (old, tree) = (&self.graph.trees[id].node, self.graph.trees.links[id].tree);
        let relinked = (node.joint(), node.aim(), node.ik()) != (old.joint(), old.aim(), old.ik());
        let shares_look =
            |it: &StoredNode| it.styles().next().is_some() || it.textures().next().is_some();
        let reshaped = node.geometry != old.geometry || node.deformation() != old.deformation();
        let old = if relinked || reshaped || shares_look(&node) || shares_look(old) {
            if node.leader() != old.leader() {
                node.leader().map_or(Ok(()), |leader| self.graph.check_leader(id, leader))?;
            }
            if relinked || reshaped {
                self.graph.check_span(id, node.ik().and_then(|ik| ik.from))?;
            }
            self.graph.admit(&node, tree)?;
            self.graph.unregister(id);
            let old = std::mem::replace(&mut self.graph.trees[id].node, node);
            self.graph.register(id);
            old
        } else {
            std::mem::replace(&mut self.graph.trees[id].node, node)
        };
        let former = self.graph.trees.transforms.get(id);
        self.graph.trees.transforms.set(id, transform);
        let (old, new) = (NodeRef { stored: &old, at_rest: former }, self.graph.trees.node(id));
        self.subscribers.notify(|changes| changes.touch_differences(id, old, new));
        self.caches.altered(id);
        if relinked {
            self.caches.relinked();
        }
        if relinked || transform != former {
            self.caches.moved(id);
        }
        Ok(())
    }

    /// Sets a node's transform. It is quicker than [`Scene::edit`], and for thousands of nodes
    /// [`Scene::set_transforms`] is quicker still.
    #[inline]
    pub fn set_transform(
        &mut self,
        id: NodeId,
        transform: impl Into<Transform>,
    ) -> Result<(), SceneError> {
        let transform = transform.into();
        transform.validate()?;
        self.graph.trees.check(id)?;
        self.graph.trees.transforms.set(id, transform);
        self.caches.placed(id);
        self.subscribers.notify(|changes| changes.touch(id, Aspect::Place));
        Ok(())
    }

    /// To be called when a node's pose or joint has moved it.
    #[inline]
    pub(super) fn moved(&mut self, id: NodeId) {
        self.caches.moved(id);
        self.subscribers.notify(|changes| changes.touch(id, Aspect::Place));
    }

    /// Turns the root so that what was up lies along `up`, and makes that the scene's up axis. The
    /// front stays the front.
    pub fn stand_up(&mut self, up: Up) -> Result<(), SceneError> {
        if up == self.settings.up {
            return Ok(());
        }
        let turn = DQuat::from_mat3(&(up.front_view() * self.settings.up.front_view().transpose()));
        let turned = match self.node(self.root())?.transform() {
            Transform::Trs(Trs { translation, rotation, scale }) => {
                Trs { translation: turn * translation, rotation: turn * rotation, scale }.into()
            }
            matrix => matrix.then(Transform::rotation(turn)),
        };
        self.set_transform(self.root(), turned).map(|()| self.settings.up = up)
    }

    /// Turns a node's -Z towards `target`, a point in its parent's frame, keeping it upright.
    pub fn look_at(&mut self, id: NodeId, target: impl Into<DVec3>) -> Result<(), SceneError> {
        let mut parts = self.node(id)?.transform().decompose();
        parts.trs.rotation = self.settings.up.look_at(parts.trs.translation, target)?;
        self.set_transform(id, parts)
    }

    /// Makes a node, with all below it, the last child of `parent`. It costs as much as the
    /// subtree has nodes, so build a deep tree from the top down.
    ///
    /// It refuses a root, and a parent at or below the node. To keep the place in the world, the parent
    /// must not be flattened, and the node's present pose becomes part of its transform.
    pub fn reparent(
        &mut self,
        id: NodeId,
        parent: NodeId,
        keep: KeepTransform,
    ) -> Result<(), SceneError> {
        let trees = &self.graph.trees;
        let (links, tree) = (trees.links_of(id)?, trees.links_of(parent)?.tree);
        let old_parent = links.parent.ok_or(SceneError::Root)?;
        if trees.subtree(id).any(|below| below == parent) {
            return Err(SceneError::OwnAncestor);
        }
        let transform = match keep {
            KeepTransform::Local => None,
            KeepTransform::World => Some(self.transform_under(id, parent)?),
        };
        if links.tree != tree {
            self.graph.admit_subtree(id, tree)?;
        }

        self.caches.detached(id, old_parent);
        self.graph.trees.unlink(id);
        self.graph.trees.link(id, parent, None);
        self.caches.attached(id, Some(parent));
        self.subscribers.notify(|changes| changes.touch(id, Aspect::Place));
        self.graph.trees.links[id].is_body = false;
        if let Some(transform) = transform {
            self.graph.trees.transforms.set(id, transform);
            let pose = self.graph.trees[id].pose.take();
            self.subscribers.notify(|changes| changes.touch_pose(id, pose.as_deref()));
        }
        Ok(())
    }

    /// The rest transform that would leave a node where it is now, were it under `parent`.
    fn transform_under(&self, id: NodeId, parent: NodeId) -> Result<Transform, SceneError> {
        let local = self.transform_between(id, parent)?.ok_or(SceneError::FlatParent)?;
        let local = Transform::from(local);
        let parts = local.decompose();
        let Shear { xy, xz, yz, .. } = parts.shear;
        let is_square = DVec3::new(xy, xz, yz).abs().max_element() < NEGLIGIBLE_SHEAR;
        let local = if is_square { parts.trs.into() } else { local };
        let Some(joint) = self.node(id)?.joint() else { return Ok(local) };
        let Trs { translation, rotation, .. } =
            joint.motion(self.drive(id).joint.unwrap_or(joint.value));
        let undo = Trs { translation: -translation, rotation: rotation.inverse(), ..Trs::IDENTITY };
        Ok(moved(local, undo))
    }

    /// Removes a node and all below it. Their handles are refused from then on.
    pub fn remove(&mut self, id: NodeId) -> Result<(), SceneError> {
        let parent = self.graph.trees.links_of(id)?.parent.ok_or(SceneError::Root)?;
        self.caches.detached(id, parent);
        self.remove_subtree(id);
        Ok(())
    }

    /// Forgets a subtree, and what is kept with its nodes.
    pub(super) fn remove_subtree(&mut self, top: NodeId) {
        let subtree = || self.graph.trees.subtree(top);
        self.subscribers.notify(|changes| subtree().for_each(|id| changes.remove_node(id)));
        self.data.forget(subtree());
        self.forget_tracks(top);
        self.graph.remove_subtree(top);
    }
}
