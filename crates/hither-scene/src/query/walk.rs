//! The one traversal: every occurrence, with its transform and inherited attributes.

use std::ops::Range;

use glam::DAffine3;
use smallvec::{SmallVec, smallvec};

use super::observer::{Observer, Shown};
use super::order::{Among, ChildOrder, InOrder, NextNode};
use super::restyle::RestyledRoot;
use super::visit::{Tables, Visit};
use crate::look::Inheritance;
use crate::{NodeId, Scene, SceneError};

/// A walk that goes no deeper than this allocates nothing.
type Stack<T> = SmallVec<[T; 64]>;

/// An occurrence whose children are being visited.
struct Level<'a, S, P> {
    state: S,
    inheritance: Inheritance<'a>,
    /// The root of its definition, if it is an instance and that is still to come.
    body: Option<NextNode>,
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
    /// It sees the scene as [nobody](Observer::NOBODY) does. It fails only if the scene has more
    /// occurrences than its limits allow.
    ///
    /// ```
    /// # use hither_scene::{Node, Scene};
    /// # let mut scene = Scene::new();
    /// # scene.insert(scene.root(), Node::group().named("arm"))?;
    /// scene.walk(0, |visit, indent| {
    ///     println!("{:indent$}{}", "", visit.node().name().unwrap_or("-"));
    ///     Some(indent + 2)
    /// })?;
    /// # Ok::<(), hither_scene::SceneError>(())
    /// ```
    #[doc(alias("traverse", "visitor"))]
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
    #[doc(hidden)]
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
    pub fn walk_under<'a, S: Copy>(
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
        mut order: impl ChildOrder,
        state: S,
        mut visit: impl FnMut(&Visit<'a, '_>, S) -> Option<S>,
    ) -> Result<(), SceneError> {
        self.check_occurrences(top)?;
        let graph = &self.graph;
        let (transforms, summaries) = (self.caches.transforms(graph), self.caches.summaries(graph));
        let tables = Tables { graph, transforms, summaries };
        let restyled_root = RestyledRoot::of(self, &observer)?;
        let mut restyled_root = restyled_root.as_ref();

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
        let mut start = Some(NextNode { id: top, index: 0 });
        while let Some(level) = levels.last_mut() {
            via.truncate(level.nesting);
            frames.truncate(level.frames);
            let NextNode { id, index } = if let Some(body) = level.body.take() {
                let instance = *transforms.get(level.id);
                frames.push(frames.last().map_or(instance, |outer| *outer * instance));
                via.push(level.id);
                body
            } else if let Some(child) = order.next(&mut level.children).or_else(|| start.take()) {
                child
            } else {
                levels.pop();
                continue;
            };

            let slot = &graph.trees[id];
            if let Some(billboard) = slot.node.billboard() {
                frames.extend(observer.turn(billboard, transforms.get(id), frames.last()));
            }
            let is_passed_over = level.is_passed_over
                || matches!(level.shown, Shown::Only(it) if it != Some(id) && !graph.trees.links[id].is_body);
            // The root is the first to be visited.
            let restyled = restyled_root.take();
            let here = Visit {
                tables: &tables,
                id,
                slot,
                world_from_tree: frames.last(),
                via: &via,
                inheritance: &level.inheritance,
                look: &match restyled {
                    None => slot.look_under(&level.inheritance),
                    Some(root) => root.inheritance(None).look(),
                },
                restyled,
                selected: observer.layers,
                is_passed_over,
                is_turned: frames.len() > via.len(),
                index,
            };
            let Some(state) = visit(&here, level.state).filter(|_| summaries.occurrences(id) > 1)
            else {
                continue;
            };
            let next = index.saturating_add(1);
            let body = slot.node.definition().map(|it| NextNode { id: it.root(), index: next });
            let in_body = body.map_or(0, |body| summaries.occurrences(body.id));
            let below = Level {
                state,
                inheritance: match restyled {
                    None => level.inheritance.passed_to(slot.own_look(), None),
                    Some(root) => root.inheritance(None),
                },
                body,
                children: order.children(&here, next.saturating_add(in_body)),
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
