//! A value for each node, side by side in memory.

use std::ops::{Index, IndexMut};

use slotmap::Key;

use crate::NodeId;

/// Where a node is in every column. A removed node's row goes to a later one.
#[inline]
pub(super) fn row(id: NodeId) -> u32 {
    // The other half is the generation.
    id.data().as_ffi() as u32
}

/// It holds no generations, so a handle must have been checked against the graph.
#[derive(Clone, Debug)]
pub(super) struct Column<T>(Vec<T>);

impl<T: Clone + Default> Column<T> {
    pub(super) fn insert(&mut self, id: NodeId, value: T) {
        self.0.resize(self.0.len().max(row(id) as usize + 1), T::default());
        self[id] = value;
    }
}

impl<T> Column<T> {
    pub(super) fn rows(&mut self) -> &mut [T] {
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
        &self.0[row(id) as usize]
    }
}

impl<T> IndexMut<NodeId> for Column<T> {
    #[inline]
    fn index_mut(&mut self, id: NodeId) -> &mut T {
        &mut self.0[row(id) as usize]
    }
}
