//! The draw list, and how threads share the making of it.
//!
//! Occurrences are numbered in the order of the graph. Each thread walks the whole graph once, and
//! claims a stretch of numbers at a time, passing over the subtrees that hold none of them.

use std::cell::Cell;
use std::ops::{Deref, Range};
use std::sync::atomic::{AtomicU64, Ordering};

use hither_scene::SceneError;
use rayon::prelude::*;

use crate::{Counts, Draw};

/// The numbers in a stretch. A scene with fewer than two is not worth a second thread.
const STRETCH: u64 = 2048;

/// Draws in the order of the graph. It is a slice of them, with the memory that making it takes.
#[derive(Debug, Default)]
pub struct DrawList<'a> {
    draws: Vec<Draw<'a>>,
    /// What each thread found.
    hauls: Vec<Haul<'a>>,
    runs: Vec<Run>,
}

#[derive(Debug, Default)]
struct Haul<'a> {
    draws: Vec<Draw<'a>>,
    counts: Counts,
}

/// The draws of one stretch.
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
    /// An empty list that has this one's memory, and is free of its borrow.
    #[must_use]
    pub fn emptied<'b>(self) -> DrawList<'b> {
        // Collecting in place keeps the allocation.
        let emptied = |draws: Vec<Draw>| draws.into_iter().map_while(|_| None).collect();
        let renewed = |haul: Haul| Haul { draws: emptied(haul.draws), counts: Counts::default() };
        let hauls = self.hauls.into_iter().map(renewed).collect();
        DrawList { draws: emptied(self.draws), hauls, runs: self.runs }
    }

    /// Has the threads of the current pool `walk` a scene of so many occurrences.
    pub(crate) fn fill(
        &mut self,
        occurrences: u64,
        walk: impl Fn(&mut Share<'a, '_>) -> Result<(), SceneError> + Sync,
    ) -> Result<Counts, SceneError> {
        let (unclaimed, mut total) = (&AtomicU64::new(0), Counts::default());
        let work = |draws: &mut Vec<Draw<'a>>, counts: &mut Counts| {
            let claim = Claim { start: Cell::new(0), end: Cell::new(0), unclaimed };
            *counts = Counts::default();
            draws.clear();
            walk(&mut Share { claim, draws, counts })
        };
        let threads = rayon::current_num_threads().min((occurrences / STRETCH) as usize);
        if threads < 2 {
            return work(&mut self.draws, &mut total).map(|()| total);
        }
        self.hauls.resize_with(threads, Haul::default);
        // Any thread may get all the work, and reserved memory costs nothing until it is written.
        let room = self.draws.capacity();
        self.hauls.par_iter_mut().with_max_len(1).try_for_each(|haul| {
            // Moved to this thread's stack, since the hauls share lines of the cache.
            let Haul { mut draws, mut counts } = std::mem::take(haul);
            draws.reserve(room.saturating_sub(draws.len()));
            let outcome = work(&mut draws, &mut counts);
            *haul = Haul { draws, counts };
            outcome
        })?;
        self.hauls.iter().for_each(|haul| total += haul.counts);
        self.merge();
        Ok(total)
    }

    fn merge(&mut self) {
        let Self { draws, hauls, runs } = self;
        runs.clear();
        for (haul, Haul { draws, .. }) in hauls.iter().enumerate() {
            let mut first = 0;
            while let Some(stretch) = draws.get(first).map(|draw| draw.occurrence / STRETCH) {
                let last = draws.partition_point(|draw| draw.occurrence / STRETCH <= stretch);
                runs.push(Run { stretch, haul, in_haul: first..last, end: 0 });
                first = last;
            }
        }
        runs.sort_unstable_by_key(|run| run.stretch);
        let mut count = 0;
        for run in runs.iter_mut() {
            count += run.in_haul.len();
            run.end = count;
        }
        let find = |index: usize| {
            let run = &runs[runs.partition_point(|run| run.end <= index)];
            &hauls[run.haul].draws[run.in_haul.end - (run.end - index)]
        };
        (0..count)
            .into_par_iter()
            .with_min_len(STRETCH as usize)
            .map(find)
            .copied()
            .collect_into_vec(draws);
    }
}

impl<'a> Deref for DrawList<'a> {
    type Target = [Draw<'a>];

    fn deref(&self) -> &[Draw<'a>] {
        &self.draws
    }
}
