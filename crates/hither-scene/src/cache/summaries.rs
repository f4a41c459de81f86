//! Keeping every subtree's summary up to date.
//!
//! Changes travel upwards, deepest first, and from a definition to its instances. They stop where
//! a summary turns out the same, and a parent looks at its other children only if it must.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use slotmap::SparseSecondaryMap;
use slotmap::sparse_secondary::Entry;

use super::bent::Bent;
use super::broods::{Brood, Broods, Child, FEWEST_CHILDREN};
use super::summary::Summary;
use super::sweep::Epoch;
use super::transforms::Transforms;
use crate::column::Column;
use crate::graph::{Graph, Slot, Trees};
use crate::{DefId, NodeId};

/// What a node's summary needs, from least to most.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Work {
    #[default]
    None,
    /// Its new value is known, and waits in `patches`.
    Patch,
    /// Adding up again, from the node and its children.
    Recount,
    /// The same for every node below it too.
    Rebuild,
    /// Nothing: it has been rebuilt in this refresh, and an ancestor's rebuild may skip it.
    Rebuilt,
}

/// Orders nodes so that each comes before those whose summaries depend on its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    rank: Reverse<i32>,
    depth: u32,
    id: NodeId,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Summaries {
    /// Always as the node's parent last counted it.
    summaries: Column<Summary>,
    work: Column<Work>,
    patches: SparseSecondaryMap<NodeId, Summary>,
    /// The nodes that have work, except those whose parent's rebuild will reach them.
    noted: Vec<NodeId>,
    queue: BinaryHeap<Turn>,
    rebuilt: Vec<NodeId>,
    /// For each node that may bend its meshes.
    bent: SparseSecondaryMap<NodeId, Bent>,
    broods: Broods,
    /// That of the transforms at the last refresh.
    seen: Epoch,
}

impl Summaries {
    #[inline]
    pub(crate) fn get(&self, id: NodeId) -> &Summary {
        &self.summaries[id]
    }

    #[inline]
    pub(crate) fn bent(&self, id: NodeId) -> Option<&Bent> {
        self.bent.get(id)
    }

    pub(crate) fn children(&self, id: NodeId, trees: &Trees) -> impl Iterator<Item = Child> {
        trees.children(id).scan(0, |before: &mut u64, id| {
            let after = before.saturating_add(self.get(id).census.occurrences);
            Some(Child { id, offset: std::mem::replace(before, after) })
        })
    }

    /// To be asked at each search among a node's children. It is `None` unless they are many, and
    /// have stayed where they are for some searches.
    pub(crate) fn brood(&self, id: NodeId, trees: &Trees) -> Option<Arc<Brood>> {
        let may_be_many = self.get(id).census.occurrences > FEWEST_CHILDREN;
        may_be_many.then(|| self.broods.search(id, trees, self)).flatten()
    }

    pub(super) fn attached(&mut self, id: NodeId, parent: Option<NodeId>) {
        self.summaries.insert(id, Summary::default());
        self.work.insert(id, Work::None);
        self.moved(id, parent);
    }

    pub(super) fn detached(&mut self, id: NodeId, parent: NodeId) {
        // Any node below it may have had one, and may be about to be removed.
        self.broods = Broods::default();
        let old = self.summaries[id];
        self.tell_parent(parent, &old, &Summary::default());
    }

    #[inline]
    pub(super) fn moved(&mut self, id: NodeId, parent: Option<NodeId>) {
        if parent.is_some_and(|parent| self.work[parent] == Work::Rebuild) {
            self.work[id] = Work::Rebuild;
        } else {
            self.request(id, Work::Rebuild);
        }
    }

    /// The node, or one of its meshes, has been edited.
    pub(super) fn replaced(&mut self, id: NodeId) {
        self.bent.get_mut(id).into_iter().for_each(Bent::outdate);
        self.altered(id);
    }

    fn altered(&mut self, id: NodeId) {
        self.request(id, Work::Recount);
    }

    #[inline]
    fn request(&mut self, id: NodeId, work: Work) {
        let had = self.work[id];
        self.work[id] = had.max(work);
        if had == Work::None {
            self.noted.push(id);
        }
    }

    fn tell_parent(&mut self, parent: NodeId, old: &Summary, new: &Summary) {
        self.broods.forget(parent);
        let so_far = match self.work[parent] {
            Work::None => &self.summaries[parent],
            Work::Patch => &self.patches[parent],
            _ => return,
        };
        let Some(patched) = so_far.patched(old, new) else { return self.altered(parent) };
        self.patches.insert(parent, patched);
        self.request(parent, Work::Patch);
    }

    pub(super) fn refresh(&mut self, graph: &Graph, transforms: &Transforms) {
        let _span = tracing::debug_span!("update_bounds", noted = self.noted.len()).entered();
        self.note_side_effects(graph, transforms);
        while let Some(id) = self.next_turn(graph) {
            let old = self.summaries[id];
            match std::mem::replace(&mut self.work[id], Work::None) {
                Work::Patch => self.summaries[id] = self.patches[id],
                Work::Recount => self.recount(id, graph, transforms),
                Work::Rebuild => self.rebuild(id, graph, transforms),
                done @ (Work::None | Work::Rebuilt) => self.work[id] = done,
            }
            let new = self.summaries[id];
            if new == old {
                continue;
            }
            if let Some(parent) = graph.trees[id].parent {
                self.tell_parent(parent, &old, &new);
            } else if let Some(definition) = graph.definitions.get(DefId(id)) {
                definition.users.iter().for_each(|&user| self.altered(user));
            }
        }
        self.patches.clear();
        self.rebuilt.drain(..).for_each(|id| self.work[id] = Work::None);
    }

    /// Notes what no edit has: the nodes that constraints have moved, and the skins whose bones have.
    fn note_side_effects(&mut self, graph: &Graph, transforms: &Transforms) {
        let (trees, since) = (&graph.trees, std::mem::replace(&mut self.seen, transforms.now()));
        for id in transforms.driven(since).filter(|&id| trees.contains(id)) {
            self.moved(id, trees[id].parent);
        }
        self.bent.retain(|id, _| graph.deformed.contains(&id));
        for &id in &graph.deformed {
            let mut bones = trees[id].node.deformation.iter().flat_map(|it| &it.skin);
            if bones.any(|it| !trees.contains(it.node) || transforms.has_changed(it.node, since)) {
                self.altered(id);
            }
        }
    }

    fn next_turn(&mut self, graph: &Graph) -> Option<NodeId> {
        self.queue.extend(self.noted.drain(..).filter_map(|id| {
            let slot = graph.trees.get(id).ok()?;
            Some(Turn { rank: Reverse(graph.definitions.rank(slot.tree)), depth: slot.depth, id })
        }));
        self.queue.pop().map(|turn| turn.id)
    }

    /// Recounts every node of a subtree, children before parents.
    fn rebuild(&mut self, top: NodeId, graph: &Graph, transforms: &Transforms) {
        let trees = &graph.trees;
        let mut id = top;
        'descend: loop {
            while let Some(child) = trees[id].first_child.filter(|_| self.work[id] != Work::Rebuilt)
            {
                id = child;
            }
            loop {
                if std::mem::replace(&mut self.work[id], Work::None) != Work::Rebuilt {
                    self.recount(id, graph, transforms);
                }
                match (id == top, trees[id].next, trees[id].parent) {
                    (false, Some(sibling), _) => break id = sibling,
                    (false, None, Some(parent)) => id = parent,
                    _ => break 'descend,
                }
            }
        }
        self.work[top] = Work::Rebuilt;
        self.rebuilt.push(top);
    }

    fn recount(&mut self, id: NodeId, graph: &Graph, transforms: &Transforms) {
        let slot @ Slot { node, .. } = &graph.trees[id];
        let mut summary = Summary::of(slot);
        let mut bent = graph
            .deformed
            .contains(&id)
            .then(|| self.bent.entry(id))
            .flatten()
            .map(Entry::or_default);
        if let Some(bent) = &mut bent {
            bent.refresh(id, graph, transforms);
            summary.census.deformed = 1;
        }
        for mesh in node.meshes().map(|(mesh, _)| graph.mesh(mesh)) {
            let own = bent.as_ref().map_or(mesh.bounds(), |bent| mesh.bounds_when(&bent.bend));
            summary.bounds = summary.bounds.union(&own);
            summary.census.stroked += u64::from(mesh.has_loose());
        }
        summary.bounds = summary.bounds.transformed(transforms.get(id));
        if let Some(body) = node.definition().map(|it| &self.summaries[it.root()]) {
            summary.add(&Summary { bounds: body.bounds_in(transforms.get(id)), ..*body });
        }
        graph.trees.children(id).for_each(|child| summary.add(&self.summaries[child]));
        if node.billboard.is_some() {
            summary.swing_about(transforms.get(id).translation);
        }
        if summary.census.occurrences > FEWEST_CHILDREN {
            self.broods.forget(id);
        }
        self.summaries[id] = summary;
    }
}
