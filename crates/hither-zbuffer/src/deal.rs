//! Handing out tiles to threads.
//!
//! Each thread starts on a stretch of the picture that is its own, so that the clusters, texels and
//! pixels which one tile leaves in its cache serve the next. Then it helps with the others.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::raster::Job;
use crate::screen::Tile;

/// The tiles of a frame, in a pile for each thread.
#[derive(Debug, Default)]
pub(crate) struct Deck(Vec<Pile>);

/// In a line of the cache to itself.
#[derive(Debug)]
#[repr(align(128))]
struct Pile {
    next: AtomicUsize,
    end: usize,
}

impl Deck {
    pub(crate) fn cut(&mut self, tiles: usize, threads: usize) {
        let start = |pile: usize| tiles * pile / threads;
        self.0.clear();
        self.0.extend((0..threads).map(|at| Pile { next: start(at).into(), end: start(at + 1) }));
    }

    /// For the thread whose own pile has the given number.
    pub(crate) fn dealer<'a>(&'a self, job: Job<'a>, seat: usize) -> Dealer<'a> {
        Dealer { job, piles: &self.0, seat, emptied: 0 }
    }
}

/// Gives one thread tiles that no other gets, until they run out or the frame is cancelled.
pub(crate) struct Dealer<'a> {
    pub job: Job<'a>,
    piles: &'a [Pile],
    seat: usize,
    emptied: usize,
}

impl Iterator for Dealer<'_> {
    type Item = Tile;

    fn next(&mut self) -> Option<Tile> {
        self.job.frame.task.check().ok()?;
        while self.emptied < self.piles.len() {
            let pile = &self.piles[(self.seat + self.emptied) % self.piles.len()];
            let index = pile.next.fetch_add(1, Ordering::Relaxed);
            if index < pile.end {
                return Some(self.job.screen.tile(index));
            }
            self.emptied += 1;
        }
        None
    }
}
