//! The node that was clicked.

use std::ops::Range;

use hither::{Occurrence, Scene};

pub(super) struct Selection {
    /// It finds the node again after a reload.
    pub path: String,
    pub occurrence: Occurrence,
    /// The indices of the occurrence, and of those under it.
    pub indices: Range<u64>,
}

impl Selection {
    /// `None` if the path leads nowhere.
    pub(super) fn at(scene: &Scene, path: String) -> Option<Self> {
        let (occurrence, mut indices) = (scene.find(&path).ok()?, None);
        let walked = scene.walk((), |visit, ()| {
            if visit.id() == occurrence.node && visit.occurrence() == occurrence {
                indices = Some(visit.index()..visit.index() + visit.census().occurrences);
            }
            indices.is_none().then_some(())
        });
        Some(Self { path, occurrence, indices: walked.ok().and(indices)? })
    }
}
