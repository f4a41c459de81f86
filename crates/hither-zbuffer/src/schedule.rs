//! Handing out tiles to threads.
//!
//! Each thread starts on a stretch of the picture that is its own, so that the clusters, texels and
//! pixels which one tile leaves in its cache serve the next. Then it helps with the others.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::raster::RenderPass;
use crate::screen::Tile;

/// The tiles of a frame, in a pile for each thread.
#[derive(Debug, Default)]
pub(crate) struct TileScheduler(Vec<TileRange>);

/// In a line of the cache to itself.
#[derive(Debug)]
#[repr(align(128))]
struct TileRange {
    next: AtomicUsize,
    end: usize,
}

impl TileScheduler {
    pub(crate) fn split(&mut self, tiles: usize, threads: usize) {
        let start = |range: usize| tiles * range / threads;
        self.0.clear();
        self.0.extend(
            (0..threads).map(|at| TileRange { next: start(at).into(), end: start(at + 1) }),
        );
    }

    /// For the thread whose own pile has the given number.
    pub(crate) fn queue<'a>(&'a self, pass: RenderPass<'a>, thread: usize) -> TileQueue<'a> {
        TileQueue { pass, ranges: &self.0, thread, emptied: 0 }
    }
}

/// Gives one thread tiles that no other gets, until they run out or the frame is cancelled.
pub(crate) struct TileQueue<'a> {
    pub pass: RenderPass<'a>,
    ranges: &'a [TileRange],
    thread: usize,
    emptied: usize,
}

impl Iterator for TileQueue<'_> {
    type Item = Tile;

    fn next(&mut self) -> Option<Tile> {
        self.pass.frame.task.check().ok()?;
        while self.emptied < self.ranges.len() {
            let range = &self.ranges[(self.thread + self.emptied) % self.ranges.len()];
            let index = range.next.fetch_add(1, Ordering::Relaxed);
            if index < range.end {
                return Some(self.pass.screen.tile(index));
            }
            self.emptied += 1;
        }
        None
    }
}
