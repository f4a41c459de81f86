//! The draw list, and how threads build it in parallel.
//!
//! Occurrences are numbered in the order of the graph. Each thread walks the whole graph once, and
//! claims a chunk of numbers at a time, skipping the subtrees that hold none of them.

use std::cell::Cell;
use std::ops::{Index, Range};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use foldhash::{HashSet, HashSetExt};
use hither_geom::InvalidValue;
use hither_geom::internal::Cost;
use hither_scene::SceneError;
use rayon::prelude::*;

use crate::{Counts, Draw};

/// The occurrences in a chunk. A scene with fewer than two chunks is not worth a second thread.
const CHUNK: u64 = 2048;

/// The memory that a draw costs, counting a growing list's spare capacity and a backend's own data.
const DRAW: Cost = Cost { what: "meshes in view", bytes: size_of::<Draw>() as u64 * 5 / 2 };

/// Draws in the order of the graph, to be indexed and iterated as a slice is.
///
/// They stay where the threads that found them put them, since a large list takes as long to copy
/// as to make. To hand a backend some of them, or others, [collect](Iterator::collect) a new list.
#[derive(Debug, Default)]
#[doc(alias = "render queue")]
pub struct DrawList<'a> {
    /// What each thread found.
    by_thread: Vec<ThreadDraws<'a>>,
    /// In the order of the graph. None is empty.
    runs: Vec<Run>,
    /// The most draws that the system has said it has room for.
    granted: u64,
    /// Found on first use.
    duplicates: OnceLock<Vec<bool>>,
}

#[derive(Debug, Default)]
struct ThreadDraws<'a> {
    draws: Vec<Draw<'a>>,
    counts: Counts,
}

/// Draws that are contiguous both in the list and in one thread's vector.
#[derive(Debug)]
struct Run {
    chunk: u64,
    thread: usize,
    in_thread: Range<usize>,
    /// Where it ends in the whole list.
    end: usize,
}

/// One thread's part in a walk.
pub(crate) struct ThreadWalk<'a, 's> {
    pub claim: Claim<'s>,
    pub draws: &'s mut Vec<Draw<'a>>,
    pub counts: &'s mut Counts,
}

/// The chunk that a thread is working on.
pub(crate) struct Claim<'s> {
    start: Cell<u64>,
    end: Cell<u64>,
    /// The first number that nobody has claimed.
    unclaimed: &'s AtomicU64,
}

impl Claim<'_> {
    /// Whether any of the numbers is this thread's. They must be asked for in order of their first.
    #[inline]
    pub(crate) fn meets(&self, numbers: Range<u64>) -> bool {
        while numbers.start >= self.end.get() {
            self.start.set(self.unclaimed.fetch_add(CHUNK, Ordering::Relaxed));
            self.end.set(self.start.get() + CHUNK);
        }
        numbers.end > self.start.get()
    }
}

impl<'a> DrawList<'a> {
    /// The number of draws.
    #[inline]
    pub fn len(&self) -> usize {
        self.runs.last().map_or(0, |run| run.end)
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// The draw at a place in the list, unless that is past its end.
    #[inline]
    pub fn get(&self, index: usize) -> Option<&Draw<'a>> {
        let run = self.runs.get(self.runs.partition_point(|run| run.end <= index))?;
        self.by_thread[run.thread].draws.get(run.in_thread.end - (run.end - index))
    }

    /// Each draw in turn.
    pub fn iter(&self) -> impl Iterator<Item = &Draw<'a>> + Clone {
        self.iter_from(0)
    }

    /// Each draw from the one at `first`, which is found without passing the others.
    pub fn iter_from(&self, first: usize) -> impl Iterator<Item = &Draw<'a>> + Clone {
        let runs = &self.runs[self.runs.partition_point(|run| run.end <= first)..];
        runs.iter().flat_map(move |run| {
            let wanted = run.in_thread.len().min(run.end - first);
            &self.by_thread[run.thread].draws[run.in_thread.end - wanted..run.in_thread.end]
        })
    }

    /// The draws of each occurrence in turn.
    pub(crate) fn by_occurrence(&self) -> impl Iterator<Item = &[Draw<'a>]> {
        let runs =
            self.runs.iter().map(|run| &self.by_thread[run.thread].draws[run.in_thread.clone()]);
        runs.flat_map(|draws| draws.chunk_by(|a, b| a.occurrence_index == b.occurrence_index))
    }

    /// For each draw, whether an earlier one has the same faces in the same place. Such a duplicate
    /// hides and cuts nothing more, and many of them would take quadratic time.
    #[doc(hidden)]
    pub fn duplicates(&self) -> &[bool] {
        self.duplicates.get_or_init(|| self.find_duplicates())
    }

    fn find_duplicates(&self) -> Vec<bool> {
        let mut seen = HashSet::with_capacity(self.len());
        let key = |Draw { mesh, look, eye_from_local, .. }: &Draw| {
            let place = eye_from_local.to_cols_array().map(f64::to_bits);
            let traits = (look.faces() as u8, look.opacity() < 1.0, look.edges());
            (std::ptr::from_ref(*mesh), place, traits)
        };
        self.iter().map(|draw| !seen.insert(key(draw))).collect()
    }

    /// An empty list that has this one's memory, and is free of its borrow.
    #[must_use]
    #[doc(hidden)]
    pub fn emptied<'b>(mut self) -> DrawList<'b> {
        // Collecting in place keeps the allocation.
        let emptied = |draws: Vec<Draw>| draws.into_iter().map_while(|_| None).collect();
        let renewed = |thread: ThreadDraws| ThreadDraws {
            draws: emptied(thread.draws),
            counts: Counts::default(),
        };
        self.runs.clear();
        DrawList {
            by_thread: self.by_thread.into_iter().map(renewed).collect(),
            runs: self.runs,
            granted: self.granted,
            duplicates: OnceLock::new(),
        }
    }

    /// Refuses a number of draws that the memory would not hold.
    pub(crate) fn admit(&mut self, count: u64) -> Result<(), InvalidValue> {
        if count > self.granted {
            DRAW.admit("scene", count)?;
            self.granted = count;
        }
        Ok(())
    }

    /// Has the threads of the current pool `walk` a scene of so many occurrences.
    pub(crate) fn fill(
        &mut self,
        occurrences: u64,
        walk: impl Fn(&mut ThreadWalk<'a, '_>) -> Result<(), SceneError> + Sync,
    ) -> Result<Counts, SceneError> {
        let threads = rayon::current_num_threads().min((occurrences / CHUNK) as usize).max(1);
        self.runs.clear();
        self.duplicates.take();
        self.by_thread.resize_with(threads, ThreadDraws::default);
        let unclaimed = &AtomicU64::new(0);
        self.by_thread.par_iter_mut().with_max_len(1).try_for_each(|thread| {
            // Moved to this thread's stack, to avoid false sharing.
            let (mut draws, mut counts) = (std::mem::take(&mut thread.draws), Counts::default());
            let claim = Claim { start: Cell::new(0), end: Cell::new(0), unclaimed };
            draws.clear();
            let outcome = walk(&mut ThreadWalk { claim, draws: &mut draws, counts: &mut counts });
            *thread = ThreadDraws { draws, counts };
            outcome
        })?;
        self.find_runs();

        // Next time any thread may get all the work. Memory costs nothing until it is written.
        let (count, mut total) = (self.len(), Counts::default());
        for ThreadDraws { draws, counts } in &mut self.by_thread {
            draws.try_reserve(count - draws.len()).ok();
            total += *counts;
        }
        Ok(total)
    }

    /// Makes a run for each chunk that has any draws.
    fn find_runs(&mut self) {
        let Self { by_thread, runs, .. } = self;
        for (thread, ThreadDraws { draws, .. }) in by_thread.iter().enumerate() {
            let mut first = 0;
            while let Some(chunk) = draws.get(first).map(|draw| draw.occurrence_index / CHUNK) {
                let last = draws.partition_point(|draw| draw.occurrence_index / CHUNK <= chunk);
                runs.push(Run { chunk, thread, in_thread: first..last, end: 0 });
                first = last;
            }
        }
        runs.sort_unstable_by_key(|run| run.chunk);
        let mut count = 0;
        for run in runs {
            count += run.in_thread.len();
            run.end = count;
        }
    }
}

impl<'a> Index<usize> for DrawList<'a> {
    type Output = Draw<'a>;

    /// Panics past the end, as a slice does.
    #[inline]
    fn index(&self, index: usize) -> &Draw<'a> {
        let run = &self.runs[self.runs.partition_point(|run| run.end <= index)];
        &self.by_thread[run.thread].draws[run.in_thread.end - (run.end - index)]
    }
}

impl<'a> FromIterator<Draw<'a>> for DrawList<'a> {
    fn from_iter<I: IntoIterator<Item = Draw<'a>>>(draws: I) -> Self {
        let thread = ThreadDraws { draws: Vec::from_iter(draws), counts: Counts::default() };
        let (mut runs, mut end) = (Vec::new(), 0);
        for draws in
            thread.draws.chunk_by(|a, b| a.occurrence_index / CHUNK == b.occurrence_index / CHUNK)
        {
            let (chunk, in_thread) = (draws[0].occurrence_index / CHUNK, end..end + draws.len());
            end = in_thread.end;
            runs.push(Run { chunk, thread: 0, in_thread, end });
        }
        Self { by_thread: vec![thread], runs, ..Self::default() }
    }
}
