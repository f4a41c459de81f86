//! A cache that cannot be read stale.

use std::sync::{Mutex, OnceLock, PoisonError};

/// Holds a value in one of two places: `fresh`, where any number of threads may read it, or
/// `stale`, where nobody can. Editing moves it out of reach, and only refreshing moves it back.
#[derive(Debug, Default)]
pub(super) struct Lazy<T> {
    fresh: OnceLock<T>,
    stale: Mutex<T>,
}

impl<T: Default> Lazy<T> {
    pub(super) fn fresh(value: T) -> Self {
        Self { fresh: OnceLock::from(value), stale: Mutex::default() }
    }

    #[inline]
    pub(super) fn edit(&mut self) -> &mut T {
        let stale = self.stale.get_mut().unwrap_or_else(PoisonError::into_inner);
        if let Some(value) = self.fresh.take() {
            *stale = value;
        }
        stale
    }

    /// The value, after `refresh` if it has been edited since it was last read.
    ///
    /// `refresh` must not wait on rayon: its thread could pick up a job that reads the same cache,
    /// and would then wait for itself.
    #[inline]
    pub(super) fn read(&self, refresh: impl FnOnce(&mut T)) -> &T {
        self.fresh.get_or_init(|| {
            let mut value =
                std::mem::take(&mut *self.stale.lock().unwrap_or_else(PoisonError::into_inner));
            refresh(&mut value);
            value
        })
    }
}
