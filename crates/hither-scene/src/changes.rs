//! What has changed in a scene, recorded separately for each watcher.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use crate::animation::Pose;
use crate::{MeshId, NodeId, NodeRef, TextureId};

/// The handles of one kind that have changed. No handle is in two of the sets, and one that was
/// added and then removed is in none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChangedIds<Id> {
    /// They are new.
    pub added: BTreeSet<Id>,
    /// They are different.
    pub edited: BTreeSet<Id>,
    /// Their handles are stale.
    pub removed: BTreeSet<Id>,
}

impl<Id: Ord> ChangedIds<Id> {
    pub(crate) fn add(&mut self, id: Id) {
        self.added.insert(id);
    }

    pub(crate) fn edit(&mut self, id: Id) {
        if !self.added.contains(&id) {
            self.edited.insert(id);
        }
    }

    pub(crate) fn remove(&mut self, id: Id) {
        self.edited.remove(&id);
        if !self.added.remove(&id) {
            self.removed.insert(id);
        }
    }
}

/// What has changed since a [`Watcher`](crate::Watcher) was last polled.
///
/// It lists stored nodes, those of definitions too, and not the descendants and instances that a
/// change reaches. A value that was set to what it already was may count as changed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    /// Each node of a subtree that comes or goes is here. An edited node is one with another name,
    /// geometry, deformation, camera or light. One that is added or removed is in no other set.
    pub nodes: ChangedIds<NodeId>,
    /// Nodes whose parent, billboard or local transform changed, including by a pose or constraint.
    pub moved: BTreeSet<NodeId>,
    /// Nodes whose attributes, overrides or choice changed, including by a pose or a named style.
    pub restyled: BTreeSet<NodeId>,
    /// Stored meshes. Deforming or sectioning one does not edit it.
    pub meshes: ChangedIds<MeshId>,
    /// Textures that have handles.
    pub textures: ChangedIds<TextureId>,
}

impl Changes {
    /// Whether nothing has changed.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub(crate) fn touch(&mut self, id: NodeId, aspect: Aspect) {
        if !self.nodes.added.contains(&id) {
            match aspect {
                Aspect::Place => self.moved.insert(id),
                Aspect::Look => self.restyled.insert(id),
                Aspect::Content => self.nodes.edited.insert(id),
            };
        }
    }

    pub(crate) fn touch_differences(&mut self, id: NodeId, old: NodeRef, new: NodeRef) {
        macro_rules! compare {
            ($aspect:ident: $($field:ident),*) => {
                if $(old.$field() != new.$field())||* {
                    self.touch(id, Aspect::$aspect);
                }
            };
        }
        compare!(Place: transform, joint, aim, ik, billboard);
        compare!(Look: attributes, overrides, is_protected, choice);
        compare!(Content: name, geometry, deformation, camera, sees, light);
    }

    /// For a pose that is being put on or taken off.
    pub(crate) fn touch_pose(&mut self, id: NodeId, pose: Option<&Pose>) {
        let Some(pose) = pose else { return };
        let all = [
            (pose.sets_place(), Aspect::Place),
            (pose.sets_look(), Aspect::Look),
            (pose.sets_content(), Aspect::Content),
        ];
        all.into_iter().filter(|&(sets, _)| sets).for_each(|(_, aspect)| self.touch(id, aspect));
    }

    pub(crate) fn remove_node(&mut self, id: NodeId) {
        self.nodes.remove(id);
        self.moved.remove(&id);
        self.restyled.remove(&id);
    }
}

/// Which of the sets of [`Changes`] a change to a node belongs in.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Aspect {
    Place,
    Look,
    Content,
}

/// The changes that one watcher has yet to take.
#[derive(Debug, Default)]
pub(crate) struct ChangeLog(Mutex<Changes>);

impl ChangeLog {
    pub(crate) fn with<R>(&self, act: impl FnOnce(&mut Changes) -> R) -> R {
        act(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// The logs of a scene's watchers. It forgets those of watchers that have been dropped.
#[derive(Debug, Default)]
pub(crate) struct Subscribers(Vec<Weak<ChangeLog>>);

impl Subscribers {
    pub(crate) fn subscribe(&mut self) -> Arc<ChangeLog> {
        let log = Arc::default();
        self.0.retain(|other| other.strong_count() > 0);
        self.0.push(Arc::downgrade(&log));
        log
    }

    pub(crate) fn includes(&self, log: &Arc<ChangeLog>) -> bool {
        self.0.iter().any(|other| other.as_ptr() == Arc::as_ptr(log))
    }

    /// Runs `note` once for each watcher, and so with none costs one test.
    #[inline]
    pub(crate) fn notify(&mut self, note: impl Fn(&mut Changes)) {
        if !self.0.is_empty() {
            self.notify_each(&note);
        }
    }

    fn notify_each(&mut self, note: &dyn Fn(&mut Changes)) {
        self.0.retain(|log| log.upgrade().map(|log| log.with(note)).is_some());
    }
}
