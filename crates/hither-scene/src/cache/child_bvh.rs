//! BVHs over the children of nodes that have very many, so that a search need not test them all.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use hither_geom::Bounds;
use hither_geom::internal::Bvh;

use crate::NodeId;
use crate::column::Column;

/// With fewer children than this, a BVH saves nothing.
pub(super) const FEWEST_CHILDREN: u64 = 48;

/// A BVH costs about as much to build as this many scans of every child. So it is built only after
/// this many searches during which no child has moved.
const SEARCHES_BEFORE_BUILDING: u32 = 8;

/// A child, and how many occurrences its earlier siblings hold.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Child {
    pub id: NodeId,
    pub offset: u64,
}

/// The children of one node, under a BVH of their boxes.
#[derive(Debug)]
pub(crate) struct ChildBvh {
    pub children: Vec<Child>,
    pub tree: Bvh,
}

#[derive(Clone, Debug)]
enum Entry {
    Searched(u32),
    Built(Arc<ChildBvh>),
}

/// Readers add to it, and an edit takes out what it outdates.
#[derive(Debug, Default)]
pub(super) struct ChildBvhs(Mutex<HashMap<NodeId, Entry>>);

impl ChildBvhs {
    /// The node's children, their boxes or their counts have changed.
    #[inline]
    pub(super) fn forget(&mut self, parent: NodeId) {
        let entries = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        if !entries.is_empty() {
            entries.remove(&parent);
        }
    }

    /// Counts a search among a node's children, and returns their BVH if one is worth having.
    pub(super) fn search(
        &self,
        parent: NodeId,
        mut children: impl Iterator<Item = Child>,
        bounds: &Column<Bounds>,
    ) -> Option<Arc<ChildBvh>> {
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match entries.get_mut(&parent) {
            Some(Entry::Built(child_bvh)) => return Some(Arc::clone(child_bvh)),
            Some(Entry::Searched(count)) if *count < SEARCHES_BEFORE_BUILDING => *count += 1,
            Some(entry) => {
                let children: Vec<_> = children.collect();
                let tree = Bvh::new(&Vec::from_iter(children.iter().map(|it| bounds[it.id])));
                *entry = Entry::Built(Arc::new(ChildBvh { children, tree }));
            }
            None => {
                let are_many = children.nth(FEWEST_CHILDREN as usize - 1).is_some();
                entries.extend(are_many.then_some((parent, Entry::Searched(1))));
            }
        }
        None
    }
}

impl Clone for ChildBvhs {
    /// The clone builds its own.
    fn clone(&self) -> Self {
        Self::default()
    }
}
