//! Keeping every subtree's summary up to date.
//!
//! Changes travel upwards, deepest first, and from a definition to its instances. They stop where
//! a summary turns out the same, and a parent looks at its other children only if it must.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::sync::Arc;

use hither_geom::Bounds;
use hither_mesh::Mesh;

use super::bent::Bent;
use super::broods::{Brood, Broods, Child, FEWEST_CHILDREN};
use super::summary::{Summary, Tally, swung};
use super::sweep::Epoch;
use super::transforms::Transforms;
use crate::column::Column;
use crate::graph::{Graph, Trees};
use crate::node::StoredNode;
use crate::{DefId, Geometry, NodeId};

/// What a node's summary needs, from least to most.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Work {
    #[default]
    None,
    /// Its new value is known, and waits in `patches`.
    Patch,
    /// Adding up again, from the node and its children.
    Renew,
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
    /// Always as the node's parent last counted it. It is in two columns, since a motion changes
    /// only the box, and a walk seldom reads the tally.
    bounds: Column<Bounds>,
    tallies: Column<Tally>,
    /// A copy of the one count that a walk needs of every node.
    occurrences: Column<u64>,
    work: Column<Work>,
    /// Whether the work may leave the tally as it is.
    is_counted: Column<bool>,
    patches: HashMap<NodeId, Summary>,
    /// The nodes that have work, except those whose parent's rebuild will reach them.
    noted: Vec<NodeId>,
    queue: BinaryHeap<Turn>,
    rebuilt: Vec<NodeId>,
    /// For each node that may bend its meshes.
    bent: HashMap<NodeId, Bent>,
    broods: Broods,
    /// That of the transforms at the last refresh.
    seen: Epoch,
}

impl Summaries {
    #[inline]
    pub(crate) fn bounds(&self, id: NodeId) -> &Bounds {
        &self.bounds[id]
    }

    #[inline]
    pub(crate) fn tally(&self, id: NodeId) -> &Tally {
        &self.tallies[id]
    }

    #[inline]
    pub(crate) fn occurrences(&self, id: NodeId) -> u64 {
        self.occurrences[id]
    }

    #[inline]
    pub(crate) fn bent(&self, id: NodeId) -> Option<&Bent> {
        let may_bend = !self.bent.is_empty() && self.tallies[id].census.deformed > 0;
        may_bend.then(|| self.bent.get(&id)).flatten()
    }

    pub(crate) fn children(&self, id: NodeId, trees: &Trees) -> impl Iterator<Item = Child> {
        trees.children(id).scan(0, |before: &mut u64, id| {
            let after = before.saturating_add(self.occurrences[id]);
            Some(Child { id, offset: std::mem::replace(before, after) })
        })
    }

    /// To be asked at each search among a node's children. It is `None` unless they are many, and
    /// have stayed where they are for some searches.
    pub(crate) fn brood(&self, id: NodeId, trees: &Trees) -> Option<Arc<Brood>> {
        let may_be_many = self.occurrences[id] > FEWEST_CHILDREN;
        may_be_many
            .then(|| self.broods.search(id, self.children(id, trees), &self.bounds))
            .flatten()
    }

    fn summary(&self, id: NodeId) -> Summary {
        Summary { bounds: self.bounds[id], tally: self.tallies[id] }
    }

    fn store(&mut self, id: NodeId, Summary { bounds, tally }: Summary) {
        self.bounds.insert(id, bounds);
        self.tallies.insert(id, tally);
        self.occurrences.insert(id, tally.census.occurrences);
    }

    pub(super) fn attached(&mut self, id: NodeId, parent: Option<NodeId>) {
        self.store(id, Summary::default());
        self.work.insert(id, Work::None);
        self.is_counted.insert(id, false);
        self.moved(id, parent);
    }

    pub(super) fn detached(&mut self, id: NodeId, parent: NodeId) {
        // Any node below it may have had one, and may be about to be removed.
        self.broods = Broods::default();
        self.tell_parent(parent, &self.summary(id), &Summary::default());
    }

    /// A pose may do more than move a node: it may make it visible.
    #[inline]
    pub(super) fn posed(&mut self, id: NodeId, parent: Option<NodeId>) {
        self.is_counted[id] = false;
        self.moved(id, parent);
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
        self.bent.get_mut(&id).into_iter().for_each(Bent::outdate);
        self.altered(id);
    }

    fn altered(&mut self, id: NodeId) {
        self.is_counted[id] = false;
        self.request(id, Work::Renew);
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
        self.is_counted[parent] &= old.tally == new.tally;
        let so_far = match self.work[parent] {
            Work::None => self.summary(parent),
            Work::Patch => self.patches[&parent],
            _ => return,
        };
        let Some(patched) = so_far.patched(old, new) else {
            return self.request(parent, Work::Renew);
        };
        self.patches.insert(parent, patched);
        self.request(parent, Work::Patch);
    }

    pub(super) fn refresh(&mut self, graph: &Graph, transforms: &Transforms) {
        let _span = tracing::debug_span!("update_bounds", noted = self.noted.len()).entered();
        self.note_side_effects(graph, transforms);
        while let Some(id) = self.next_turn(graph) {
            let old = self.summary(id);
            match std::mem::replace(&mut self.work[id], Work::None) {
                Work::Patch => self.store(id, self.patches[&id]),
                Work::Renew => self.renew(id, graph, transforms),
                Work::Rebuild => self.rebuild(id, graph, transforms),
                done @ (Work::None | Work::Rebuilt) => self.work[id] = done,
            }
            let new = self.summary(id);
            if new == old {
                continue;
            }
            if let Some(parent) = graph.trees.links[id].parent {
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
            self.moved(id, trees.links[id].parent);
        }
        self.bent.retain(|id, _| graph.deformed.contains(id));
        for &id in &graph.deformed {
            let mut bones = trees[id].node.deformation().into_iter().flat_map(|it| &it.skin);
            if bones.any(|it| !trees.contains(it.node) || transforms.has_changed(it.node, since)) {
                self.altered(id);
            }
        }
    }

    fn next_turn(&mut self, graph: &Graph) -> Option<NodeId> {
        self.queue.extend(self.noted.drain(..).filter_map(|id| {
            let links = graph.trees.links_of(id).ok()?;
            Some(Turn { rank: Reverse(graph.definitions.rank(links.tree)), depth: links.depth, id })
        }));
        self.queue.pop().map(|turn| turn.id)
    }

    /// Renews every node of a subtree, children before parents.
    fn rebuild(&mut self, top: NodeId, graph: &Graph, transforms: &Transforms) {
        let links = &graph.trees.links;
        let mut id = top;
        'descend: loop {
            while let Some(child) = links[id].first_child.filter(|_| self.work[id] != Work::Rebuilt)
            {
                id = child;
            }
            loop {
                if std::mem::replace(&mut self.work[id], Work::None) != Work::Rebuilt {
                    self.renew(id, graph, transforms);
                }
                match (id == top, links[id].next, links[id].parent) {
                    (false, Some(sibling), _) => break id = sibling,
                    (false, None, Some(parent)) => id = parent,
                    _ => break 'descend,
                }
            }
        }
        self.work[top] = Work::Rebuilt;
        self.rebuilt.push(top);
    }

    /// Adds a node's summary up again, from the node and its children.
    #[inline]
    fn renew(&mut self, id: NodeId, graph: &Graph, transforms: &Transforms) {
        if !std::mem::replace(&mut self.is_counted[id], true) {
            self.count(id, graph);
        }
        self.fit(id, graph, transforms);
        if self.occurrences[id] > FEWEST_CHILDREN {
            self.broods.forget(id);
        }
    }

    fn count(&mut self, id: NodeId, graph: &Graph) {
        let (slot, links) = (&graph.trees[id], &graph.trees.links[id]);
        let mut tally = Tally::of(slot, links);
        tally.census.deformed = graph.deformed.contains(&id).into();
        let stroked = slot.node.meshes().filter(|&(mesh, _)| graph.mesh(mesh).has_loose());
        tally.census.stroked = stroked.count() as u64;
        let below =
            slot.node.definition().map(DefId::root).into_iter().chain(graph.trees.children(id));
        below.for_each(|below| tally.add(&self.tallies[below]));
        if let Some(parent) = links.parent.filter(|_| tally != self.tallies[id]) {
            self.is_counted[parent] = false;
        }
        (self.tallies[id], self.occurrences[id]) = (tally, tally.census.occurrences);
    }

    #[inline]
    fn fit(&mut self, id: NodeId, graph: &Graph, transforms: &Transforms) {
        let (node, tree_from_local) = (&graph.trees[id].node, transforms.get(id));
        let mut bounds = match node.geometry {
            _ if graph.deformed.contains(&id) => self.bend(id, graph, transforms),
            Some(Geometry::Mesh(mesh)) => graph.mesh(mesh).bounds(),
            _ => around(node, graph, Mesh::bounds),
        }
        .transformed(tree_from_local);
        if let Some(body) = node.definition().map(DefId::root) {
            bounds = bounds.union(&self.tallies[body].carry(&self.bounds[body], tree_from_local));
        }
        bounds = graph.trees.children(id).fold(bounds, |all, child| all.union(&self.bounds[child]));
        if node.billboard().is_some() {
            bounds = swung(&bounds, tree_from_local.translation);
        }
        self.bounds[id] = bounds;
    }

    /// Brings a node's bend up to date, and returns the box of its meshes in its own frame.
    fn bend(&mut self, id: NodeId, graph: &Graph, transforms: &Transforms) -> Bounds {
        let bent = self.bent.entry(id).or_default();
        bent.refresh(id, graph, transforms);
        around(&graph.trees[id].node, graph, |mesh| mesh.bounds_when(&bent.bend))
    }
}

/// The union of a box for each of a node's meshes.
fn around(node: &StoredNode, graph: &Graph, box_of: impl Fn(&Mesh) -> Bounds) -> Bounds {
    node.meshes().fold(Bounds::EMPTY, |all, (mesh, _)| all.union(&box_of(graph.mesh(mesh))))
}
