//! Following long work from another thread, and stopping it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use crate::RenderError;

/// A whole picture, in the units that work is counted in.
const WHOLE: u64 = 1 << 48;

/// How far a picture has got, and the way to cancel it. Clones share their state, so give one to
/// [`RenderOptions::with_progress`](crate::RenderOptions::with_progress) and keep another.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<State>);

#[derive(Debug, Default)]
struct State {
    is_cancelled: AtomicBool,
    done: AtomicU64,
}

impl Progress {
    /// One that is at zero, and not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// An estimate of how much of the latest picture has been drawn. It rises from 0, and is 1 once
    /// the picture is finished.
    pub fn fraction(&self) -> f64 {
        (self.0.done.load(Ordering::Relaxed) as f64 / WHOLE as f64).min(1.0)
    }

    /// Makes this picture and all later ones end soon, with [`RenderError::Cancelled`].
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether it, or any clone, has been cancelled.
    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled.load(Ordering::Relaxed)
    }
}

/// Two are equal if they share their state.
impl PartialEq for Progress {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// A share of a picture's work: a backend's side of a [`Progress`].
#[derive(Clone, Copy, Debug)]
pub struct Task<'a> {
    /// `None` if nobody is following.
    state: Option<&'a State>,
    share: u64,
}

impl<'a> Task<'a> {
    /// Starts a picture.
    pub(crate) fn start(progress: Option<&'a Progress>) -> Self {
        let state = progress.map(|progress| &*progress.0);
        state.inspect(|state| state.done.store(0, Ordering::Relaxed));
        Self { state, share: WHOLE }
    }

    /// One of `count` equal parts.
    #[must_use]
    pub fn divided(self, count: usize) -> Self {
        Self { share: self.share / count.max(1) as u64, ..self }
    }

    /// Fails if the picture has been cancelled.
    #[inline]
    pub fn check(&self) -> Result<(), RenderError> {
        match self.state {
            Some(state) if state.is_cancelled.load(Ordering::Relaxed) => {
                Err(RenderError::Cancelled)
            }
            _ => Ok(()),
        }
    }

    /// Counts this share as done. A backend that never does still reaches 1 at the end.
    #[inline]
    pub fn finish(self) {
        self.state.inspect(|state| _ = state.done.fetch_add(self.share, Ordering::Relaxed));
    }
}
