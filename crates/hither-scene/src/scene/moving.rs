//! Moving many nodes at once.

use hither_geom::Transform;
use rayon::prelude::*;

use crate::cache::{Order, TransformBatch};
use crate::changes::Aspect;
use crate::{NodeId, RefusedTransform, Scene, SceneError};

/// Fewer nodes than this are not worth waking threads for.
const FEWEST_SHARED: usize = 512;

/// As many handles as stay in the processor's nearest cache from one look to the next.
const SURVEYED_TOGETHER: usize = 2048;

impl Scene {
    /// Gives each node `ids[index]` the transform `place(index)`, as [`Scene::set_transform`] would
    /// one after another, and computes the world transforms at once. Much work is shared among the
    /// threads of the current rayon pool. It is quickest as one call a frame, with `ids` in the
    /// order in which the nodes were added.
    ///
    /// A stale handle refuses the whole edit. A transform that is not valid refuses only itself:
    /// the others are set, and [`SceneError::PartlyRefused`] lists those that were not. `place` is
    /// called once for each index, in no fixed order. If it panics, world transforms may be left
    /// out of date.
    ///
    /// ```
    /// # use {glam::DVec3, hither_geom::Transform, hither_scene::{Node, Scene}};
    /// # let mut scene = Scene::new();
    /// # let beads = [scene.insert(scene.root(), Node::group())?];
    /// scene.set_transforms(&beads, |index| Transform::translation(DVec3::X * index as f64))?;
    /// # Ok::<(), hither_scene::SceneError>(())
    /// ```
    pub fn set_transforms<T: Into<Transform>>(
        &mut self,
        ids: &[NodeId],
        place: impl Fn(usize) -> T + Sync,
    ) -> Result<(), SceneError> {
        let place = |index| place(index).into();
        let refusals = if ids.len() < FEWEST_SHARED {
            self.check_handles(ids)?;
            self.set_in_turn(ids, place)
        } else {
            self.set_together(ids, self.survey(ids)?, place)
        };
        if refusals.is_empty() { Ok(()) } else { Err(SceneError::PartlyRefused(refusals)) }
    }

    /// Checks many handles and finds their order, in one pass over memory.
    fn survey(&self, ids: &[NodeId]) -> Result<Order, SceneError> {
        // Each stretch ends where the next starts, so that every pair of neighbours is compared.
        let stretch = |start: usize| &ids[start..ids.len().min(start + SURVEYED_TOGETHER + 1)];
        let stretches = (0..ids.len()).into_par_iter().step_by(SURVEYED_TOGETHER).map(stretch);
        let orders = stretches.map(|ids| self.check_handles(ids).map(|()| Order::of(ids)));
        orders.try_reduce(|| Order::Rising, |a, b| Ok(a.max(b)))
    }

    fn check_handles(&self, ids: &[NodeId]) -> Result<(), SceneError> {
        let are_fresh = ids.iter().all(|&id| self.graph.trees.contains(id));
        if are_fresh { Ok(()) } else { Err(SceneError::StaleNode) }
    }

    fn set_in_turn(
        &mut self,
        ids: &[NodeId],
        place: impl Fn(usize) -> Transform,
    ) -> Vec<RefusedTransform> {
        let set = |(index, &id)| match self.set_transform(id, place(index)) {
            Err(SceneError::Invalid(cause)) => Some(RefusedTransform { index, cause }),
            _ => None,
        };
        let refusals = ids.iter().enumerate().filter_map(set).collect();
        self.caches.catch_up(&mut self.graph);
        refusals
    }

    fn set_together(
        &mut self,
        ids: &[NodeId],
        order: Order,
        place: impl Fn(usize) -> Transform + Sync,
    ) -> Vec<RefusedTransform> {
        let Some(reach) = self.caches.reach_of(ids) else { return self.set_in_turn(ids, place) };
        let root = self.root();
        let refusals = self.caches.place(
            &mut self.graph,
            root,
            &TransformBatch::new(ids, order, place),
            reach,
        );
        self.subscribers.notify(|changes| {
            let is_set =
                |index: &usize| refusals.binary_search_by_key(index, |it| it.index).is_err();
            (0..ids.len())
                .filter(is_set)
                .for_each(|index| changes.touch(ids[index], Aspect::Place));
        });
        refusals
    }
}
