//! The draw list, and how threads share the making of it.
//!
//! Occurrences are numbered in the order of the graph. Each thread walks the whole graph once, and
//! claims a stretch of numbers at a time, passing over the subtrees that hold none of them.

use std::cell::Cell;
use std::ops::{Index, Range};
use std::sync::atomic::{AtomicU64, Ordering};

use foldhash::{HashSet, HashSetExt};
use hither_geom::InvalidValue;
use hither_geom::internal::Cost;
use hither_scene::SceneError;
use rayon::prelude::*;

use crate::{Counts, Draw};

/// The numbers in a stretch. A scene with fewer than two is not worth a second thread.
const STRETCH: u64 = 2048;

/// A draw, with the room that a growing list keeps spare and what a backend makes of it.
const DRAW: Cost = Cost { what: "meshes in view", bytes: size_of::<Draw>() as u64 * 5 / 2 };

/// Draws in the order of the graph, to be indexed and iterated as a slice is.
///
/// They stay where the threads that found them put them, since a large list takes as long to copy
/// as to make. To hand a backend some of them, or others, [collect](Iterator::collect) a new list.
#[derive(Debug, Default)]
pub struct DrawList<'a> {
    /// What each thread found.
    hauls: Vec<Haul<'a>>,
    /// In the order of the graph. None is empty.
    runs: Vec<Run>,
    /// The most draws that the system has said it has room for.
    granted: u64,
}

#[derive(Debug, Default)]
struct Haul<'a> {
    draws: Vec<Draw<'a>>,
    counts: Counts,
}

/// Draws that are next to each other in the list and in a haul.
#[derive(Debug)]
struct Run {
    stretch: u64,
    haul: usize,
    in_haul: Range<usize>,
    /// Where it ends in the whole list.
    end: usize,
}

/// One thread's part in a walk.
pub(crate) struct Share<'a, 's> {
    pub claim: Claim<'s>,
    pub draws: &'s mut Vec<Draw<'a>>,
    pub counts: &'s mut Counts,
}

/// The stretch that a thread is working on.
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
            self.start.set(self.unclaimed.fetch_add(STRETCH, Ordering::Relaxed));
            self.end.set(self.start.get() + STRETCH);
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
        self.hauls[run.haul].draws.get(run.in_haul.end - (run.end - index))
    }

    /// Each draw in turn.
    pub fn iter(&self) -> impl Iterator<Item = &Draw<'a>> + Clone {
        self.iter_from(0)
    }

    /// Each draw from the one at `first`, which is found without passing the others.
    pub fn iter_from(&self, first: usize) -> impl Iterator<Item = &Draw<'a>> + Clone {
        let runs = &self.runs[self.runs.partition_point(|run| run.end <= first)..];
        runs.iter().flat_map(move |run| {
            let wanted = run.in_haul.len().min(run.end - first);
            &self.hauls[run.haul].draws[run.in_haul.end - wanted..run.in_haul.end]
        })
    }

    /// The draws of each occurrence in turn.
    pub(crate) fn by_occurrence(&self) -> impl Iterator<Item = &[Draw<'a>]> {
        let runs = self.runs.iter().map(|run| &self.hauls[run.haul].draws[run.in_haul.clone()]);
        runs.flat_map(|draws| draws.chunk_by(|a, b| a.occurrence_index == b.occurrence_index))
    }

    /// For each draw, whether an earlier one has the same faces in the same place. Such a twin hides
    /// and cuts nothing more, and very many would cost the square of their number.
    #[doc(hidden)]
    pub fn twins(&self) -> Vec<bool> {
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
        let renewed = |haul: Haul| Haul { draws: emptied(haul.draws), counts: Counts::default() };
        self.runs.clear();
        DrawList {
            hauls: self.hauls.into_iter().map(renewed).collect(),
            runs: self.runs,
            granted: self.granted,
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
        walk: impl Fn(&mut Share<'a, '_>) -> Result<(), SceneError> + Sync,
    ) -> Result<Counts, SceneError> {
        let threads = rayon::current_num_threads().min((occurrences / STRETCH) as usize).max(1);
        self.runs.clear();
        self.hauls.resize_with(threads, Haul::default);
        let unclaimed = &AtomicU64::new(0);
        self.hauls.par_iter_mut().with_max_len(1).try_for_each(|haul| {
            // Moved to this thread's stack, since the hauls share lines of the cache.
            let (mut draws, mut counts) = (std::mem::take(&mut haul.draws), Counts::default());
            let claim = Claim { start: Cell::new(0), end: Cell::new(0), unclaimed };
            draws.clear();
            let outcome = walk(&mut Share { claim, draws: &mut draws, counts: &mut counts });
            *haul = Haul { draws, counts };
            outcome
        })?;
        self.find_runs();

        // Next time any thread may get all the work. Memory costs nothing until it is written.
        let (count, mut total) = (self.len(), Counts::default());
        for Haul { draws, counts } in &mut self.hauls {
            draws.try_reserve(count - draws.len()).ok();
            total += *counts;
        }
        Ok(total)
    }

    /// One for each stretch that has any draws.
    fn find_runs(&mut self) {
        let Self { hauls, runs, .. } = self;
        for (haul, Haul { draws, .. }) in hauls.iter().enumerate() {
            let mut first = 0;
            while let Some(stretch) = draws.get(first).map(|draw| draw.occurrence_index / STRETCH) {
                let last = draws.partition_point(|draw| draw.occurrence_index / STRETCH <= stretch);
                runs.push(Run { stretch, haul, in_haul: first..last, end: 0 });
                first = last;
            }
        }
        runs.sort_unstable_by_key(|run| run.stretch);
        let mut count = 0;
        for run in runs {
            count += run.in_haul.len();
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
        &self.hauls[run.haul].draws[run.in_haul.end - (run.end - index)]
    }
}

impl<'a> FromIterator<Draw<'a>> for DrawList<'a> {
    fn from_iter<I: IntoIterator<Item = Draw<'a>>>(draws: I) -> Self {
        let haul = Haul { draws: Vec::from_iter(draws), counts: Counts::default() };
        let (mut runs, mut end) = (Vec::new(), 0);
        for draws in
            haul.draws.chunk_by(|a, b| a.occurrence_index / STRETCH == b.occurrence_index / STRETCH)
        {
            let (stretch, in_haul) = (draws[0].occurrence_index / STRETCH, end..end + draws.len());
            end = in_haul.end;
            runs.push(Run { stretch, haul: 0, in_haul, end });
        }
        Self { hauls: vec![haul], runs, granted: 0 }
    }
}
