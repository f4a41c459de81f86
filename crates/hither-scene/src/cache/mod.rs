//! What is derived from the graph: each node's world transform, and each subtree's summary.
//!
//! Edits only leave notes here. Each cache acts on its notes when it is next read, so a program
//! that never asks for bounds never pays for them.

mod lazy;
mod summaries;
mod summary;
mod transforms;

use lazy::Lazy;
pub(crate) use summaries::Summaries;
pub use summary::Census;
pub(crate) use summary::Summary;
pub(crate) use transforms::Transforms;

use crate::NodeId;
use crate::graph::Graph;

#[derive(Debug, Default)]
pub(crate) struct Caches {
    transforms: Lazy<Transforms>,
    summaries: Lazy<Summaries>,
}

impl Caches {
    #[inline]
    pub(crate) fn transforms(&self, graph: &Graph) -> &Transforms {
        self.transforms.read(|transforms| transforms.refresh(&graph.trees))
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
        }
    }

    /// The subtree at `id` is new, or has a new parent.
    pub(crate) fn attached(&mut self, id: NodeId, parent: Option<NodeId>) {
        self.transforms.edit().attached(id, parent);
        self.summaries.edit().attached(id, parent);
    }

    /// The subtree at `id` has left `parent`.
    pub(crate) fn detached(&mut self, id: NodeId, parent: NodeId) {
        self.summaries.edit().detached(id, parent);
    }

    /// The node's local transform has changed.
    #[inline]
    pub(crate) fn moved(&mut self, id: NodeId, parent: Option<NodeId>) {
        self.transforms.edit().moved(id, parent);
        self.summaries.edit().moved(id, parent);
    }

    /// What the node itself holds has changed.
    pub(crate) fn altered(&mut self, id: NodeId) {
        self.summaries.edit().altered(id);
    }
}
