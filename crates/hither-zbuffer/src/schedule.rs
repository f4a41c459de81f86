//! Scheduling tiles on threads, with work stealing.
//!
//! Each thread starts on its own contiguous range of tiles, so that the clusters, texels and pixels
//! which one tile leaves in its cache serve the next. Then it steals from the other ranges.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::raster::RenderPass;
use crate::screen::Tile;

/// The tiles of a frame, in one range for each thread.
#[derive(Debug, Default)]
pub(crate) struct TileScheduler(Vec<TileRange>);

/// Aligned to avoid false sharing.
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

    /// The queue of the thread with the given number.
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
