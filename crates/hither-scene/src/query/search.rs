//! A best-first walk: it takes the nearest children first, and prunes those that are too far.

use std::cell::Cell;

use hither_geom::Bounds;

use super::order::{ChildOrder, NextNode};
use crate::cache::{Child, Summaries, Tally};
use crate::graph::Trees;
use crate::{Census, Observer, Scene, SceneError, Visit};

struct Candidate {
    distance: f64,
    next_node: NextNode,
}

struct NearestFirst<'a, D> {
    trees: &'a Trees,
    summaries: &'a Summaries,
    distance: &'a D,
    limit: &'a Cell<f64>,
    /// Those of each level of the walk in turn, with its nearest last.
    candidates: Vec<Candidate>,
}

impl<D: Fn(&Bounds, &Census) -> Option<f64>> ChildOrder for NearestFirst<'_, D> {
    /// How many of the candidates are the level's own.
    type Pending = usize;

    fn children(&mut self, of: &Visit, first: u64) -> usize {
        let Self { trees, summaries, distance, limit, ref mut candidates } = *self;
        let distance = |bounds: &Bounds, tally: &Tally| {
            distance(&of.in_world(bounds, tally), &tally.census).filter(|&it| it <= limit.get())
        };
        let candidate = |Child { id, offset }| {
            let next_node = NextNode { id, index: first.saturating_add(offset) };
            distance(summaries.bounds(id), summaries.tally(id))
                .map(|distance| Candidate { distance, next_node })
        };
        let start = candidates.len();
        match summaries.child_bvh(of.id(), trees) {
            None => candidates.extend(summaries.children(of.id(), trees).filter_map(candidate)),
            Some(child_bvh) => {
                let whole = summaries.tally(of.id());
                let met = child_bvh.tree.search(|bounds| distance(bounds, whole).is_some());
                candidates.extend(met.map(|place| child_bvh.children[place]).filter_map(candidate));
            }
        }
        candidates[start..].sort_unstable_by(|a, b| {
            b.distance.total_cmp(&a.distance).then(b.next_node.index.cmp(&a.next_node.index))
        });
        candidates.len() - start
    }

    fn next(&mut self, pending: &mut usize) -> Option<NextNode> {
        *pending = pending.checked_sub(1)?;
        let nearest = self.candidates.pop()?;
        if nearest.distance > self.limit.get() {
            self.candidates.truncate(self.candidates.len() - std::mem::take(pending));
            return None;
        }
        Some(nearest.next_node)
    }
}

impl Scene {
    /// A [walk](Scene::walk_as) for finding things by place. It visits the occurrences that may be
    /// visible and whose boxes have a `distance`, taking the nearest children of each first.
    ///
    /// `distance` is given a box in the world, and a count of at least what is in it. It must put
    /// no box farther than one that it holds. `visit` returns the distance beyond which nothing more
    /// is wanted.
    ///
    /// ```
    /// # use {glam::DVec3, hither_scene::{Observer, Scene}};
    /// # let (scene, mut nearby) = (Scene::new(), Vec::new());
    /// scene.search(
    ///     Observer::NOBODY,
    ///     |bounds, _| Some(DVec3::ZERO.clamp(bounds.min, bounds.max).length()),
    ///     |visit| {
    ///         nearby.push(visit.occurrence());
    ///         10.0
    ///     },
    /// )?;
    /// # Ok::<(), hither_scene::SceneError>(())
    /// ```
    #[doc(hidden)]
    pub fn search<'a>(
        &'a self,
        observer: Observer,
        distance: impl Fn(&Bounds, &Census) -> Option<f64>,
        mut visit: impl FnMut(&Visit<'a, '_>) -> f64,
    ) -> Result<(), SceneError> {
        let distance = &|bounds: &Bounds, census: &Census| {
            if bounds.is_empty() { None } else { distance(bounds, census) }
        };
        let (trees, summaries) = (&self.graph.trees, self.caches.summaries(&self.graph));
        let limit = &Cell::new(f64::INFINITY);
        let order = NearestFirst { trees, summaries, distance, limit, candidates: Vec::new() };
        self.descend(self.root(), observer, order, (), |here, ()| {
            // The ordering has not seen the box of a root, nor that of a billboard once it has
            // turned.
            let is_near =
                distance(&here.bounds(), &here.census()).is_some_and(|it| it <= limit.get());
            (is_near && !here.is_wholly_hidden()).then(|| limit.set(visit(here)))
        })
    }
}
