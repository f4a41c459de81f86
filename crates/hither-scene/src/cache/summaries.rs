//! Incremental refitting of every subtree's summary: its bounding box and its counts.
//!
//! Changes travel upwards, deepest first, and from a definition to its instances. They stop where a
//! summary turns out the same, and a parent looks at its other children only if it must.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::sync::Arc;

use hither_geom::Bounds;
use hither_mesh::Mesh;

use super::child_bvh::{Child, ChildBvh, ChildBvhs, FEWEST_CHILDREN};
use super::deformed::DeformedMeshes;
use super::summary::{Summary, Tally, rotation_bounds};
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
struct QueueEntry {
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
    queue: BinaryHeap<QueueEntry>,
    rebuilt: Vec<NodeId>,
    /// For each node that may deform its meshes.
    deformed: HashMap<NodeId, DeformedMeshes>,
    child_bvhs: ChildBvhs,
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
    pub(crate) fn deformed(&self, id: NodeId) -> Option<&DeformedMeshes> {
        let may_deform = !self.deformed.is_empty() && self.tallies[id].census.deformed > 0;
        may_deform.then(|| self.deformed.get(&id)).flatten()
    }

    pub(crate) fn children(&self, id: NodeId, trees: &Trees) -> impl Iterator<Item = Child> {
        trees.children(id).scan(0, |before: &mut u64, id| {
            let after = before.saturating_add(self.occurrences[id]);
            Some(Child { id, offset: std::mem::replace(before, after) })
        })
    }

    /// To be asked at each search among a node's children. It is `None` unless they are many, and
    /// have stayed where they are for some searches.
    pub(crate) fn child_bvh(&self, id: NodeId, trees: &Trees) -> Option<Arc<ChildBvh>> {
        let may_be_many = self.occurrences[id] > FEWEST_CHILDREN;
        may_be_many
            .then(|| self.child_bvhs.search(id, self.children(id, trees), &self.bounds))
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
        self.child_bvhs = ChildBvhs::default();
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
        self.deformed.get_mut(&id).into_iter().for_each(DeformedMeshes::outdate);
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
        self.child_bvhs.forget(parent);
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
        while let Some(id) = self.next_in_queue(graph) {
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
        self.deformed.retain(|id, _| graph.deformed.contains(id));
        for &id in &graph.deformed {
            let mut bones = trees[id].node.deformation().into_iter().flat_map(|it| &it.skin);
            if bones.any(|it| !trees.contains(it.node) || transforms.has_changed(it.node, since)) {
                self.altered(id);
            }
        }
    }

    fn next_in_queue(&mut self, graph: &Graph) -> Option<NodeId> {
        self.queue.extend(self.noted.drain(..).filter_map(|id| {
            let links = graph.trees.links_of(id).ok()?;
            Some(QueueEntry {
                rank: Reverse(graph.definitions.rank(links.tree)),
                depth: links.depth,
                id,
            })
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
            self.child_bvhs.forget(id);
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
            _ if graph.deformed.contains(&id) => self.refresh_deformed(id, graph, transforms),
            Some(Geometry::Mesh(mesh)) => graph.mesh(mesh).bounds(),
            _ => around(node, graph, Mesh::bounds),
        }
        .transformed(tree_from_local);
        if let Some(body) = node.definition().map(DefId::root) {
            bounds = bounds.union(&self.tallies[body].carry(&self.bounds[body], tree_from_local));
        }
        bounds = graph.trees.children(id).fold(bounds, |all, child| all.union(&self.bounds[child]));
        if node.billboard().is_some() {
            bounds = rotation_bounds(&bounds, tree_from_local.translation);
        }
        self.bounds[id] = bounds;
    }

    /// Brings a node's deformation up to date, and returns the box of its meshes in its own frame.
    fn refresh_deformed(&mut self, id: NodeId, graph: &Graph, transforms: &Transforms) -> Bounds {
        let deformed = self.deformed.entry(id).or_default();
        deformed.refresh(id, graph, transforms);
        around(&graph.trees[id].node, graph, |mesh| mesh.deformed_bounds(&deformed.deformation))
    }
}

/// The union of a box for each of a node's meshes.
fn around(node: &StoredNode, graph: &Graph, box_of: impl Fn(&Mesh) -> Bounds) -> Bounds {
    node.meshes().fold(Bounds::EMPTY, |all, (mesh, _)| all.union(&box_of(graph.mesh(mesh))))
}
