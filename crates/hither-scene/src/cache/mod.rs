//! What is derived from the graph: each node's world transform, with the constraints that shape it,
//! and each subtree's bounding box and counts, with the meshes that are skinned or morphed.
//!
//! An edit only sets dirty flags here. Each cache is refreshed when it is next read, so a program
//! that never asks for bounds never pays for them.

mod batch;
mod child_bvh;
mod constraints;
mod deformed;
mod lazy;
mod summaries;
mod summary;
mod sweep;
mod transforms;
mod waves;

use std::sync::OnceLock;

use batch::Reach;
pub(crate) use batch::{Order, TransformBatch};
pub(crate) use child_bvh::Child;
pub(crate) use deformed::DeformedMeshes;
use hither_geom::Transform;
use lazy::Lazy;
pub(crate) use summaries::Summaries;
pub use summary::Census;
pub(crate) use summary::{Naming, Tally};
pub(crate) use transforms::Transforms;

use crate::graph::Graph;
use crate::{NodeId, Occurrence, RefusedTransform};

/// When one node in this many has moved, it is quicker to renew every box than to note each node.
const RENEWED_PER_NOTED: usize = 4;

#[derive(Debug, Default)]
pub(crate) struct Caches {
    transforms: Lazy<Transforms>,
    summaries: Lazy<Summaries>,
    /// No motion changes it.
    pub first_camera: OnceLock<Option<Occurrence>>,
}

impl Caches {
    #[inline]
    pub(crate) fn transforms(&self, graph: &Graph) -> &Transforms {
        self.transforms.read(|transforms| transforms.refresh(graph))
    }

    #[inline]
    pub(crate) fn summaries(&self, graph: &Graph) -> &Summaries {
        let transforms = self.transforms(graph);
        self.summaries.read(|summaries| summaries.refresh(graph, transforms))
    }

    /// A copy for a clone of `graph`. It is refreshed first, since another thread may be doing so.
    pub(crate) fn duplicate(&self, graph: &Graph) -> Self {
        Self {
            transforms: Lazy::fresh(self.transforms(graph).clone()),
            summaries: Lazy::fresh(self.summaries(graph).clone()),
            first_camera: self.first_camera.clone(),
        }
    }

    /// The subtree at `id` is new, or has a new parent.
    pub(crate) fn attached(&mut self, id: NodeId, parent: Option<NodeId>) {
        self.transforms.edit().attached(id, parent);
        self.summaries.edit().attached(id, parent);
        self.first_camera.take();
    }

    /// The subtree at `id` has left `parent`.
    pub(crate) fn detached(&mut self, id: NodeId, parent: NodeId) {
        // It may hold the target of a constraint.
        self.relinked();
        self.summaries.edit().detached(id, parent);
        self.first_camera.take();
    }

    /// A node's joint, aim or chain has been replaced.
    pub(crate) fn relinked(&mut self) {
        self.transforms.edit().relinked();
    }

    /// The node's pose or joint has changed, and perhaps its transform at rest.
    #[inline]
    pub(crate) fn moved(&mut self, id: NodeId) {
        let transforms = self.transforms.edit();
        transforms.moved(id);
        self.summaries.edit().posed(id, transforms.parent(id));
    }

    /// Its transform at rest has changed, and nothing else.
    #[inline]
    pub(crate) fn placed(&mut self, id: NodeId) {
        let transforms = self.transforms.edit();
        transforms.placed(id);
        self.summaries.edit().moved(id, transforms.parent(id));
    }

    /// Computes the world transforms now, and so is free to use other threads.
    pub(crate) fn catch_up(&mut self, graph: &mut Graph) {
        self.transforms.edit().catch_up(&mut graph.trees);
    }

    /// How far a batch that moves `ids` must look. `None` if it would save nothing.
    pub(crate) fn reach_of(&mut self, ids: &[NodeId]) -> Option<Reach> {
        self.transforms.edit().reach_of(ids)
    }

    /// Stores a batch in `graph`, whose scene is under `root`, and returns what was refused, in order.
    pub(crate) fn place(
        &mut self,
        graph: &mut Graph,
        root: NodeId,
        batch: &TransformBatch<impl Fn(usize) -> Transform + Sync>,
        reach: Reach,
    ) -> Vec<RefusedTransform> {
        let (transforms, summaries) = (self.transforms.edit(), self.summaries.edit());
        if batch.ids.len() > graph.trees.len() / RENEWED_PER_NOTED {
            let roots = graph.definitions.by_name().values().map(|definition| definition.root());
            roots.chain([root]).for_each(|root| summaries.moved(root, None));
        } else {
            batch.ids.iter().for_each(|&id| summaries.moved(id, transforms.parent(id)));
        }
        transforms.place(&mut graph.trees, batch, reach)
    }

    /// What the node itself holds has changed.
    pub(crate) fn altered(&mut self, id: NodeId) {
        self.summaries.edit().replaced(id);
        self.first_camera.take();
    }
}
