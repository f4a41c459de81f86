//! Telling that a mesh is the same as before, without looking at it.

use std::sync::atomic::{AtomicU64, Ordering};

/// One state of one mesh. Only clones share it: an edited or bent mesh has another.
///
/// It differs from run to run, so nothing that is drawn may depend on its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Revision(u64);

impl Default for Revision {
    /// One that no mesh has had.
    fn default() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}
