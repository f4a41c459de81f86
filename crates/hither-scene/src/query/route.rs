//! The order in which a walk takes each node's children.

use std::ops::Range;

use crate::cache::Summaries;
use crate::graph::Trees;
use crate::{NodeId, Visit};

/// A node that is to be visited, and the number of that occurrence.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    pub id: NodeId,
    pub index: u64,
}

pub(super) trait Route {
    /// The children of one occurrence that are still to come. The default is none.
    type Pending: Default;

    /// `first` is the number of the first child.
    fn children(&mut self, of: &Visit, first: u64) -> Self::Pending;

    /// Asked only of the deepest occurrence that has not yet answered `None`.
    fn next(&mut self, pending: &mut Self::Pending) -> Option<Stop>;
}

/// Every child, in the order of the graph.
pub(super) struct InOrder<'a> {
    pub trees: &'a Trees,
    pub summaries: &'a Summaries,
}

impl Route for InOrder<'_> {
    type Pending = Option<Stop>;

    #[inline]
    fn children(&mut self, of: &Visit, first: u64) -> Option<Stop> {
        self.trees.links[of.id()].first_child.map(|id| Stop { id, index: first })
    }

    #[inline]
    fn next(&mut self, pending: &mut Option<Stop>) -> Option<Stop> {
        let stop = pending.take()?;
        let index = stop.index.saturating_add(self.summaries.occurrences(stop.id));
        *pending = self.trees.links[stop.id].next.map(|id| Stop { id, index });
        Some(stop)
    }
}

/// The same, but only those children whose subtrees hold numbers that are `wanted`.
pub(super) struct Among<'a, F> {
    pub all: InOrder<'a>,
    pub wanted: F,
}

impl<F: FnMut(Range<u64>) -> bool> Route for Among<'_, F> {
    type Pending = Option<Stop>;

    #[inline]
    fn children(&mut self, of: &Visit, first: u64) -> Option<Stop> {
        self.all.children(of, first)
    }

    #[inline]
    fn next(&mut self, pending: &mut Option<Stop>) -> Option<Stop> {
        let summaries = self.all.summaries;
        std::iter::from_fn(|| self.all.next(pending)).find(|&Stop { id, index }| {
            (self.wanted)(index..index.saturating_add(summaries.occurrences(id)))
        })
    }
}
