//! A bound on the memory that a file can ask for by naming the same data many times.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::fault::Fault;

/// Bytes that any file may ask for.
const FLOOR: usize = 1 << 29;

/// More for each byte of the file. Sparse morph targets are expanded, and a facial one may move only a
/// few percent of a character's vertices.
const EXPANSION: usize = 64;

/// The bytes left for keys, bones, morph targets, names and marked edges.
pub(super) struct MemoryBudget(AtomicUsize);

impl MemoryBudget {
    /// For a file of `size` bytes.
    pub(super) fn new(size: usize) -> Self {
        Self(size.saturating_mul(EXPANSION).saturating_add(FLOOR).into())
    }

    /// Charges for `count` values of `T`. An error calls them `what`.
    pub(super) fn spend<T>(&self, count: usize, what: &str) -> Result<(), Fault> {
        let take = |left: usize| left.checked_sub(count.checked_mul(size_of::<T>())?);
        let taken = self.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, take);
        Fault::require(taken.is_ok(), format_args!("there are far more {what} than data"))
    }
}
