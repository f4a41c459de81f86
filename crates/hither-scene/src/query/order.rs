//! The order in which a walk takes each node's children.

use std::ops::Range;

use crate::cache::Summaries;
use crate::graph::Trees;
use crate::{NodeId, Visit};

/// A node that is to be visited, and the number of that occurrence.
#[derive(Clone, Copy, Debug)]
pub(super) struct NextNode {
    pub id: NodeId,
    pub index: u64,
}

pub(super) trait ChildOrder {
    /// The children of one occurrence that are still to come. The default is none.
    type Pending: Default;

    /// `first` is the number of the first child.
    fn children(&mut self, of: &Visit, first: u64) -> Self::Pending;

    /// Asked only of the deepest occurrence that has not yet answered `None`.
    fn next(&mut self, pending: &mut Self::Pending) -> Option<NextNode>;
}

/// Every child, in the order of the graph.
pub(super) struct InOrder<'a> {
    pub trees: &'a Trees,
    pub summaries: &'a Summaries,
}

impl ChildOrder for InOrder<'_> {
    type Pending = Option<NextNode>;

    #[inline]
    fn children(&mut self, of: &Visit, first: u64) -> Option<NextNode> {
        self.trees.links[of.id()].first_child.map(|id| NextNode { id, index: first })
    }

    #[inline]
    fn next(&mut self, pending: &mut Option<NextNode>) -> Option<NextNode> {
        let next_node = pending.take()?;
        let index = next_node.index.saturating_add(self.summaries.occurrences(next_node.id));
        *pending = self.trees.links[next_node.id].next.map(|id| NextNode { id, index });
        Some(next_node)
    }
}

/// The same, but only those children whose subtrees hold numbers that are `wanted`.
pub(super) struct Among<'a, F> {
    pub all: InOrder<'a>,
    pub wanted: F,
}

impl<F: FnMut(Range<u64>) -> bool> ChildOrder for Among<'_, F> {
    type Pending = Option<NextNode>;

    #[inline]
    fn children(&mut self, of: &Visit, first: u64) -> Option<NextNode> {
        self.all.children(of, first)
    }

    #[inline]
    fn next(&mut self, pending: &mut Option<NextNode>) -> Option<NextNode> {
        let summaries = self.all.summaries;
        std::iter::from_fn(|| self.all.next(pending)).find(|&NextNode { id, index }| {
            (self.wanted)(index..index.saturating_add(summaries.occurrences(id)))
        })
    }
}
