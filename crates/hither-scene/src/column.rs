//! One column of a structure of arrays: a value for each node, indexed by row.

use std::ops::{Index, IndexMut};

use crate::NodeId;
use crate::ids::Id;

/// It holds no generations, so a handle must have been checked against the graph.
#[derive(Clone, Debug)]
pub(crate) struct Column<T>(Vec<T>);

impl<T: Default> Column<T> {
    pub(crate) fn insert(&mut self, id: NodeId, value: T) {
        self.0.resize_with(self.0.len().max(id.row()), T::default);
        match self.0.get_mut(id.row()) {
            Some(used) => *used = value,
            None => self.0.push(value),
        }
    }
}

impl<T> Column<T> {
    #[inline]
    pub(crate) fn rows(&self) -> &[T] {
        &self.0
    }

    pub(crate) fn rows_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T> Default for Column<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Index<NodeId> for Column<T> {
    type Output = T;
    #[inline]
    fn index(&self, id: NodeId) -> &T {
        &self.0[id.row()]
    }
}

impl<T> IndexMut<NodeId> for Column<T> {
    #[inline]
    fn index_mut(&mut self, id: NodeId) -> &mut T {
        &mut self.0[id.row()]
    }
}
