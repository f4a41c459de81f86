//! The one traversal: every occurrence, with its transform and inherited attributes.

use std::ops::Range;

use glam::DAffine3;
use hither_geom::Bounds;
use hither_mesh::Mesh;
use smallvec::{SmallVec, smallvec};

use super::observer::Shown;
use super::route::{Among, InOrder, Route, Stop};
use crate::cache::{Bent, Summary};
use crate::graph::{Graph, Slot};
use crate::look::Inheritance;
use crate::{
    Attributes, Census, Layers, Light, Limit, MeshId, Node, NodeId, Observer, Occurrence, Scene,
    SceneError, Style,
};

/// One occurrence, as a walk meets it.
pub struct Visit<'a, 'w> {
    graph: &'a Graph,
    id: NodeId,
    pub(super) slot: &'a Slot,
    summary: &'a Summary,
    pub(crate) bent: Option<&'a Bent>,
    tree_from_local: &'a DAffine3,
    /// `None` outside every instance and turned billboard, where the tree is the world.
    world_from_tree: Option<&'w DAffine3>,
    via: &'w [NodeId],
    /// Its parent's.
    inheritance: &'w Inheritance<'a>,
    /// Whoever observes it.
    style: &'w Style<'a>,
    /// The layers that the observer selects.
    selected: Option<&'w Layers>,
    /// Whether a choice above it has fallen on another child.
    is_passed_over: bool,
    is_turned: bool,
    index: u64,
}

/// A mesh that an occurrence draws, and how it looks there.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Piece<'a> {
    /// The mesh's handle, which is the same from frame to frame.
    pub id: MeshId,
    /// The mesh, bent as the present pose has it.
    pub mesh: &'a Mesh,
    /// Its attributes.
    pub style: Style<'a>,
}

impl Piece<'_> {
    /// The same piece, with its mesh in the [form in which it is drawn](Mesh::shaded).
    #[inline]
    #[must_use]
    pub fn shaded(self) -> Self {
        Self { mesh: self.mesh.shaded(), ..self }
    }
}

impl<'a> Visit<'a, '_> {
    /// The node's handle.
    #[inline]
    pub fn id(&self) -> NodeId {
        self.id
    }

    /// The node, at rest.
    #[inline]
    pub fn node(&self) -> &'a Node {
        &self.slot.node
    }

    /// Which of the node's occurrences this is.
    pub fn occurrence(&self) -> Occurrence {
        Occurrence { via: self.via.to_vec(), node: self.id }
    }

    /// The occurrence's number: its place in a walk that skips nothing, where the root is 0. It
    /// depends on the graph's structure alone.
    #[inline]
    pub fn index(&self) -> u64 {
        self.index
    }

    /// From the occurrence's frame to the world's.
    #[inline]
    pub fn world_transform(&self) -> DAffine3 {
        self.world_from_tree.map_or(*self.tree_from_local, |outer| *outer * *self.tree_from_local)
    }

    /// A box in the world round everything in and under it.
    #[inline]
    pub fn bounds(&self) -> Bounds {
        self.in_world(self.summary)
    }

    /// The box of its own summary, or of a child's.
    #[inline]
    pub(super) fn in_world(&self, summary: &Summary) -> Bounds {
        self.world_from_tree.map_or(summary.bounds, |outer| summary.bounds_in(outer))
    }

    /// Whether it is, or is under, a billboard that has turned to the observer. Its transform is
    /// then not what [`Scene::world_transform`] gives.
    pub fn is_turned(&self) -> bool {
        self.is_turned
    }

    /// What is in and under it.
    #[inline]
    pub fn census(&self) -> Census {
        self.summary.census
    }

    /// Its attributes. It is invisible if a choice passes it over, or it is on no selected layer.
    #[inline]
    pub fn style(&self) -> Style<'a> {
        self.as_observed(*self.style)
    }

    #[inline]
    fn as_observed(&self, mut style: Style<'a>) -> Style<'a> {
        if self.is_passed_over || !self.selects(style.layers()) {
            style.hide();
        }
        style
    }

    #[inline]
    fn selects(&self, layers: Option<&Layers>) -> bool {
        self.selected.is_none_or(|selected| selected.show(layers))
    }

    /// Whether it and everything under it is invisible.
    #[inline]
    pub fn is_wholly_hidden(&self) -> bool {
        let is_seen = self.style.is_visible() && self.selects(self.style.layers());
        self.is_passed_over || !is_seen && self.summary.census.revealing == 0
    }

    /// The visible meshes of the node itself.
    #[inline]
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'a>> {
        self.pieces_with(self.bent).map(|(_, piece)| piece)
    }

    /// Calls `take` with each of [`Visit::pieces`]. It lends them, which spares a walk over very
    /// many nodes much copying.
    #[inline]
    pub fn each_piece(&self, mut take: impl FnMut(&Piece<'a>)) {
        for (number, (id, part)) in self.slot.meshes().enumerate() {
            let piece = self.piece(number, id, part, self.bent);
            if piece.style.is_visible() {
                take(&piece);
            }
        }
    }

    /// Each with its number among the node's meshes.
    #[inline]
    pub(super) fn pieces_at_rest(&self) -> impl Iterator<Item = (usize, Piece<'a>)> {
        self.pieces_with(None)
    }

    #[inline]
    fn pieces_with(&self, bent: Option<&'a Bent>) -> impl Iterator<Item = (usize, Piece<'a>)> {
        let meshes = self.slot.meshes().enumerate();
        let pieces =
            meshes.map(move |(number, (id, part))| (number, self.piece(number, id, part, bent)));
        pieces.filter(|(_, piece)| piece.style.is_visible())
    }

    /// One that is invisible is not bent.
    #[inline(always)]
    fn piece(
        &self,
        number: usize,
        id: MeshId,
        part: Option<&'a Attributes>,
        bent: Option<&'a Bent>,
    ) -> Piece<'a> {
        let style = match part {
            Some(part) => &self.inheritance.style_of_part(self.slot.own_look(), part),
            None => self.style,
        };
        let mut piece = Piece { id, mesh: self.graph.mesh(id), style: *style };
        if self.is_passed_over || !self.selects(style.layers()) {
            piece.style.hide();
        }
        if let Some(bent) = bent.filter(|_| piece.style.is_visible()) {
            piece.mesh = bent.mesh(number, piece.mesh);
        }
        piece
    }

    /// The node's light, in the present pose.
    pub fn light(&self) -> Option<Light> {
        self.slot.light()
    }

    /// Whether a light here shines. One that is on no layer does so whichever are selected.
    pub fn shines(&self) -> bool {
        let is_selected = self.style.layers().is_none_or(|on| self.selects(Some(on)));
        !self.is_passed_over && self.style.is_visible() && is_selected
    }

    pub(super) fn is_body(&self) -> bool {
        self.slot.is_body
    }
}

/// A walk that goes no deeper than this allocates nothing.
type Stack<T> = SmallVec<[T; 64]>;

/// An occurrence whose children are being visited.
struct Level<'a, S, P> {
    state: S,
    inheritance: Inheritance<'a>,
    /// The root of its definition, if it is an instance and that is still to come.
    body: Option<Stop>,
    children: P,
    id: NodeId,
    /// How many instances it is within.
    nesting: usize,
    /// How many instances and turned billboards.
    frames: usize,
    /// Among its children.
    shown: Shown,
    is_passed_over: bool,
}

impl Scene {
    /// Visits every occurrence, parents before children, without recursion.
    ///
    /// `visit` is given the state that it returned for the parent, or `state` for the root. It
    /// returns the state for the children, or `None` to skip them.
    ///
    /// It sees the scene as [nobody](Observer::NOBODY) does. It fails only if the scene has more occurrences than its limits allow.
    ///
    /// ```
    /// # use hither_scene::{Node, Scene};
    /// # let mut scene = Scene::new();
    /// # scene.insert(scene.root(), Node::group().named("arm"))?;
    /// scene.walk(0, |visit, indent| {
    ///     println!("{:indent$}{}", "", visit.node().name.as_deref().unwrap_or("-"));
    ///     Some(indent + 2)
    /// })?;
    /// # Ok::<(), hither_scene::SceneError>(())
    /// ```
    pub fn walk<'a, S: Copy>(
        &'a self,
        state: S,
        visit: impl FnMut(&Visit<'a, '_>, S) -> Option<S>,
    ) -> Result<(), SceneError> {
        self.walk_as(Observer::NOBODY, state, visit)
    }

    /// [`Scene::walk`] with the levels of detail, the turn of billboards and the layers that an
    /// observer sees. What that does not see is still visited, as invisible, and keeps its number.
    pub fn walk_as<'a, S: Copy>(
        &'a self,
        observer: Observer,
        state: S,
        visit: impl FnMut(&Visit<'a, '_>, S) -> Option<S>,
    ) -> Result<(), SceneError> {
        self.descend(self.root(), observer, self.in_order(), state, visit)
    }

    /// [`Scene::walk_as`], passing quickly over each child for whose subtree's range of
    /// [numbers](Visit::index) `wanted` is false. Threads can share a walk by it.
    pub fn walk_among<'a, S: Copy>(
        &'a self,
        observer: Observer,
        wanted: impl FnMut(Range<u64>) -> bool,
        state: S,
        visit: impl FnMut(&Visit<'a, '_>, S) -> Option<S>,
    ) -> Result<(), SceneError> {
        self.descend(self.root(), observer, Among { all: self.in_order(), wanted }, state, visit)
    }

    /// [`Scene::walk`] as if `top` were the root: numbers start there, and no attribute
    /// is inherited from above it.
    pub fn walk_from<'a, S: Copy>(
        &'a self,
        top: NodeId,
        state: S,
        visit: impl FnMut(&Visit<'a, '_>, S) -> Option<S>,
    ) -> Result<(), SceneError> {
        self.descend(top, Observer::NOBODY, self.in_order(), state, visit)
    }

    fn in_order(&self) -> InOrder<'_> {
        InOrder { trees: &self.graph.trees, summaries: self.caches.summaries(&self.graph) }
    }

    pub(super) fn descend<'a, S: Copy>(
        &'a self,
        top: NodeId,
        observer: Observer,
        mut route: impl Route,
        state: S,
        mut visit: impl FnMut(&Visit<'a, '_>, S) -> Option<S>,
    ) -> Result<(), SceneError> {
        self.settings.limits.check(Limit::Occurrences, self.census(top)?.occurrences - 1)?;
        let graph = &self.graph;
        let (transforms, summaries) = (self.caches.transforms(graph), self.caches.summaries(graph));

        let inheritance = Inheritance::default();
        let mut levels: Stack<_> = smallvec![Level {
            state,
            inheritance,
            body: None,
            children: Default::default(),
            id: top,
            nesting: 0,
            frames: 0,
            shown: Shown::All,
            is_passed_over: false,
        }];
        // For each instance that the walk is within: its node, and its world transform. A billboard
        // adds a frame too: the one before it, turned.
        let (mut via, mut frames) = (Stack::new(), Stack::<DAffine3>::new());
        let mut start = Some(Stop { id: top, index: 0 });
        while let Some(level) = levels.last_mut() {
            via.truncate(level.nesting);
            frames.truncate(level.frames);
            let Stop { id, index } = if let Some(body) = level.body.take() {
                let instance = *transforms.get(level.id);
                frames.push(frames.last().map_or(instance, |outer| *outer * instance));
                via.push(level.id);
                body
            } else if let Some(child) = route.next(&mut level.children).or_else(|| start.take()) {
                child
            } else {
                levels.pop();
                continue;
            };

            let (slot, summary) = (&graph.trees[id], summaries.get(id));
            if summary.turns {
                frames.extend(observer.turn(&slot.node, transforms.get(id), frames.last()));
            }
            let is_passed_over = level.is_passed_over
                || matches!(level.shown, Shown::Only(it) if it != Some(id) && !slot.is_body);
            let here = Visit {
                graph,
                id,
                slot,
                summary,
                bent: (summary.census.deformed > 0).then(|| summaries.bent(id)).flatten(),
                tree_from_local: transforms.get(id),
                world_from_tree: frames.last(),
                via: &via,
                inheritance: &level.inheritance,
                style: &level.inheritance.style_of(slot.own_look()),
                selected: observer.layers,
                is_passed_over,
                is_turned: frames.len() > via.len(),
                index,
            };
            let Some(state) = visit(&here, level.state).filter(|_| summary.census.occurrences > 1)
            else {
                continue;
            };
            let next = index.saturating_add(1);
            let body = slot.node.definition().map(|it| Stop { id: it.root(), index: next });
            let in_body = body.map_or(0, |body| summaries.get(body.id).census.occurrences);
            let below = Level {
                state,
                inheritance: level.inheritance.passed_to(slot.own_look(), None),
                body,
                children: route.children(&here, next.saturating_add(in_body)),
                id,
                nesting: via.len(),
                frames: frames.len(),
                shown: observer.choose(&here, &graph.trees),
                is_passed_over,
            };
            levels.push(below);
        }
        Ok(())
    }
}
