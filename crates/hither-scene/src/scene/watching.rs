//! Asking what has changed.

use std::sync::Arc;

use crate::changes::{Aspect, ChangeLog};
use crate::graph::Drives;
use crate::{Changes, Scene, SceneError};

/// Collects a scene's changes until it is polled. It holds at most one handle for each thing that
/// exists now or existed at the last poll. Drop it to stop recording.
///
/// ```
/// # use hither_scene::{Node, Scene};
/// let mut scene = Scene::new();
/// let mut watcher = scene.watch();
/// let lid = scene.insert(scene.root(), Node::group())?;
/// assert!(watcher.changes(&scene)?.nodes.added.contains(&lid));
/// assert!(watcher.changes(&scene)?.is_empty());
/// # Ok::<(), hither_scene::SceneError>(())
/// ```
#[derive(Debug)]
#[doc(alias("change tracking", "dirty flags"))]
pub struct Watcher {
    log: Arc<ChangeLog>,
    /// As they were at the last poll. Constraints move nodes without an edit, so these are compared.
    drives: Drives,
}

impl Watcher {
    /// What has changed since the last call, or else since it was made. It refuses any scene but
    /// the one that made it, even a clone.
    pub fn changes(&mut self, scene: &Scene) -> Result<Changes, SceneError> {
        if !scene.subscribers.includes(&self.log) {
            return Err(SceneError::Unwatched);
        }
        let mut changes = self.log.with(std::mem::take);
        let (old, new) = (std::mem::replace(&mut self.drives, scene.drives()), &self.drives);
        let driven = old.keys().chain(new.keys()).filter(|id| old.get(id) != new.get(id)).copied();
        driven.filter(|&id| scene.contains(id)).for_each(|id| changes.touch(id, Aspect::Place));
        Ok(changes)
    }
}

impl Scene {
    /// Starts to gather changes. There may be any number of watchers, each asking at its own pace,
    /// and a scene with none records nothing. A clone of the scene has none.
    pub fn watch(&mut self) -> Watcher {
        Watcher { log: self.subscribers.subscribe(), drives: self.drives() }
    }

    /// A scene without constraints is not brought up to date for this.
    fn drives(&self) -> Drives {
        let drives = || self.caches.transforms(&self.graph).drives().clone();
        if self.graph.constrained.is_empty() { Drives::new() } else { drives() }
    }
}
