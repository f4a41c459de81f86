//! The scene, and reading its stored nodes. Editing is in the modules below.

mod animations;
mod choices;
mod data;
mod edit;
mod explode;
pub(crate) mod joints;
mod layers;
mod meshes;
mod moving;
mod posing;
mod sharing;
#[cfg(feature = "serde")]
mod snapshot;
mod styles;
mod textures;
mod viewports;
mod watching;

use std::collections::HashMap;

use glam::{DAffine3, DMat3};
use hither_geom::{Bounds, Transform};

use animations::{Authored, TrackIndex};
use data::Columns;
pub use data::NodeData;
pub use edit::KeepTransform;
pub use explode::{Exploded, Explosion};
use posing::ClipSample;
pub use watching::Watcher;

use crate::cache::Caches;
use crate::changes::Subscribers;
use crate::graph::{Graph, SolvedPose};
use crate::{Animation, Census, Limit, NodeId, NodeRef, Occurrence, SceneError, Settings};

/// Axes that span less than this fraction of the volume of a box with their lengths lie in one
/// plane, but for rounding.
const FLAT_VOLUME: f64 = 1e-13;

/// A tree of nodes, with the meshes, definitions and animations that they use.
///
/// With the `serde` feature it can be saved and loaded whole, and its handles stay valid.
///
/// ```
/// # use glam::DVec3;
/// # use hither_scene::{Node, Scene};
/// let mut scene = Scene::new();
/// let arm = scene.insert(scene.root(), Node::group().named("arm").translated([0.0, 2.0, 0.0]))?;
/// scene.insert(arm, Node::group().named("hand").translated([1.0, 0.0, 0.0]))?;
///
/// let hand = scene.find("arm/hand")?;
/// assert_eq!(scene.world_transform(hand)?.translation, DVec3::new(1.0, 2.0, 0.0));
/// # Ok::<(), hither_scene::SceneError>(())
/// ```
#[derive(Debug)]
#[doc(alias = "scene graph")]
pub struct Scene {
    /// What belongs to the scene as a whole.
    pub settings: Settings,
    pub(crate) graph: Graph,
    pub(crate) caches: Caches,
    root: NodeId,
    /// Triangles, segments and points, over all stored meshes.
    stored_primitives: u64,
    animations: Vec<Animation>,
    /// Of each animation.
    authored: Vec<Authored>,
    tracks_of: HashMap<NodeId, Vec<TrackIndex>>,
    /// How many tracks have lost their nodes since those of copies were last dropped.
    idle_tracks: usize,
    /// The nodes that may have a pose.
    posed: Vec<NodeId>,
    /// Those that are in force, from the earliest.
    explosions: Vec<Exploded>,
    /// Empty between blends; only its allocation is kept.
    clip_samples: Vec<ClipSample>,
    data: Columns,
    subscribers: Subscribers,
}

impl Scene {
    /// A scene that holds only its root.
    pub fn new() -> Self {
        let (mut graph, mut caches) = (Graph::default(), Caches::default());
        let root = graph.trees.add_body();
        caches.attached(root, None);
        Self {
            settings: Settings::default(),
            graph,
            caches,
            root,
            stored_primitives: 0,
            animations: Vec::new(),
            tracks_of: HashMap::new(),
            posed: Vec::new(),
            explosions: Vec::new(),
            authored: Vec::new(),
            idle_tracks: 0,
            clip_samples: Vec::new(),
            data: Columns::default(),
            subscribers: Subscribers::default(),
        }
    }

    /// The node that everything drawn is under. Its attributes reach the whole scene.
    pub fn root(&self) -> NodeId {
        self.root
    }

    /// Whether the handle is to a node that is still in the scene.
    pub fn contains(&self, id: NodeId) -> bool {
        self.graph.trees.contains(id)
    }

    /// How many nodes are stored, in the scene and its definitions, besides the root.
    pub fn node_count(&self) -> usize {
        self.graph.trees.len() - 1
    }

    /// A node, at rest. To change it, use [`Scene::edit`].
    #[inline]
    pub fn node(&self, id: NodeId) -> Result<NodeRef<'_>, SceneError> {
        self.graph.trees.check(id).map(|id| self.graph.trees.node(id))
    }

    /// A node's parent. `None` for the root of the scene or of a definition.
    pub fn parent(&self, id: NodeId) -> Result<Option<NodeId>, SceneError> {
        Ok(self.graph.trees.links_of(id)?.parent)
    }

    /// A node's children, in the order in which they were added.
    pub fn children(&self, id: NodeId) -> Result<impl Iterator<Item = NodeId>, SceneError> {
        self.graph.trees.check(id).map(|_| self.graph.trees.children(id))
    }

    /// A node and those stored below it, parents before children. To enter instances too, use
    /// [`Scene::walk`].
    pub fn subtree(&self, id: NodeId) -> Result<impl Iterator<Item = NodeId>, SceneError> {
        self.graph.trees.check(id).map(|_| self.graph.trees.subtree(id))
    }

    /// From a node's frame to its parent's, with its joint, constraints and present pose.
    pub fn local_transform(&self, id: NodeId) -> Result<Transform, SceneError> {
        self.graph.trees.check(id).map(|id| self.graph.trees.local(id, self.drive(id)))
    }

    /// The weight of each morph target of a node's meshes, in the present pose.
    pub fn morph_weights(&self, id: NodeId) -> Result<impl Iterator<Item = f64>, SceneError> {
        let slot = self.graph.trees.get(id)?;
        Ok((0..self.graph.morph_count(&slot.node)).map(|target| slot.weight(target)))
    }

    /// A scene without constraints is not brought up to date for this.
    fn drive(&self, id: NodeId) -> SolvedPose {
        let transforms = || self.caches.transforms(&self.graph).drive(id);
        if self.graph.constrained.is_empty() { SolvedPose::default() } else { transforms() }
    }

    /// From an occurrence's frame to the world's, in the present pose. For a bare node of a
    /// definition, the world is the frame of an instance of it.
    pub fn world_transform(&self, of: impl Into<Occurrence>) -> Result<DAffine3, SceneError> {
        let of = of.into();
        let tree_from_local = self.tree_from_local(of.node)?;
        Ok(self.world_from_tree(&of.via)?.map_or(tree_from_local, |outer| outer * tree_from_local))
    }

    /// The conversion from the coordinates of `from` to those of `to`. `None` if `to` is
    /// flattened.
    pub fn transform_between(
        &self,
        from: impl Into<Occurrence>,
        to: impl Into<Occurrence>,
    ) -> Result<Option<DAffine3>, SceneError> {
        let (from, to) = (self.world_transform(from)?, self.world_transform(to)?);
        let DMat3 { x_axis, y_axis, z_axis } = to.matrix3;
        let box_volume = x_axis.length() * y_axis.length() * z_axis.length();
        if to.matrix3.determinant().abs() <= box_volume * FLAT_VOLUME {
            return Ok(None);
        }
        let undo = to.matrix3.inverse();
        let offset = undo * (from.translation - to.translation);
        Ok(Some(DAffine3::from_mat3_translation(undo * from.matrix3, offset))
            .filter(DAffine3::is_finite))
    }

    /// A box in the world round everything in and under an occurrence, visible or not. It is made
    /// of the boxes of meshes, so it is quick but not tight; [`Scene::measure`] is exact. It holds the
    /// billboards in it whichever way they face.
    #[doc(alias = "AABB")]
    pub fn bounds(&self, of: impl Into<Occurrence>) -> Result<Bounds, SceneError> {
        let of = of.into();
        self.graph.trees.check(of.node)?;
        let summaries = self.caches.summaries(&self.graph);
        let (bounds, tally) = (summaries.bounds(of.node), summaries.tally(of.node));
        Ok(self.world_from_tree(&of.via)?.map_or(*bounds, |outer| tally.carry(bounds, &outer)))
    }

    /// How many occurrences, cameras and lights are in and under a node.
    pub fn census(&self, id: NodeId) -> Result<Census, SceneError> {
        self.graph.trees.check(id).map(|_| self.caches.summaries(&self.graph).tally(id).census)
    }

    /// Refuses a subtree that is over the limit on occurrences.
    #[doc(hidden)]
    pub fn check_occurrences(&self, top: NodeId) -> Result<(), SceneError> {
        Ok(self.settings.limits.check(Limit::Occurrences, self.census(top)?.size())?)
    }

    fn tree_from_local(&self, id: NodeId) -> Result<DAffine3, SceneError> {
        self.graph.trees.check(id).map(|_| *self.caches.transforms(&self.graph).get(id))
    }

    /// The product of the instances' transforms, in the order that a walk multiplies them.
    fn world_from_tree(&self, via: &[NodeId]) -> Result<Option<DAffine3>, SceneError> {
        via.iter().try_fold(None, |outer: Option<DAffine3>, &instance| {
            let inner = self.tree_from_local(instance)?;
            Ok(Some(outer.map_or(inner, |outer| outer * inner)))
        })
    }
}

impl Default for Scene {
    fn default() -> Self {
        Self::new()
    }
}

impl Clone for Scene {
    /// The clone shares meshes and textures, and honours the same handles. It has no watchers.
    fn clone(&self) -> Self {
        Self {
            settings: self.settings.clone(),
            graph: self.graph.clone(),
            caches: self.caches.duplicate(&self.graph),
            animations: self.animations.clone(),
            tracks_of: self.tracks_of.clone(),
            posed: self.posed.clone(),
            explosions: self.explosions.clone(),
            authored: self.authored.clone(),
            clip_samples: Vec::new(),
            data: self.data.clone(),
            subscribers: Subscribers::default(),
            ..*self
        }
    }
}
