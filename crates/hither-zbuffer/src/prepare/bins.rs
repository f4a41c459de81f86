//! For each tile, what touches it.

use crate::screen::{Screen, Span, TILE};

/// A list of indices for each tile, all in one piece of memory.
#[derive(Debug, Default)]
pub(crate) struct Bins {
    /// Where each tile's list starts, and then where the last ends. Empty if all the lists are.
    starts: Vec<usize>,
    indices: Vec<u32>,
}

impl Bins {
    /// Sorts each index into the tiles that its span touches, by counting first.
    pub(super) fn fill(
        &mut self,
        screen: &Screen,
        spans: impl DoubleEndedIterator<Item = (u32, Span)> + Clone,
    ) {
        let Self { starts, indices } = self;
        starts.clear();
        if spans.clone().next().is_none() {
            return;
        }
        let across = screen.tiles().x;
        starts.resize(screen.tile_count() + 1, 0);
        spans.clone().for_each(|(_, span)| each_tile(span, across, |tile| starts[tile] += 1));
        let mut total = 0;
        for end in starts.iter_mut() {
            total += *end;
            *end = total;
        }
        indices.resize(total, 0);
        // Filled from their ends, which leaves each entry at its list's start.
        for (index, span) in spans.rev() {
            each_tile(span, across, |tile| {
                starts[tile] -= 1;
                indices[starts[tile]] = index;
            });
        }
    }

    /// The indices in one tile, in the order in which they were given.
    #[inline]
    pub(crate) fn of(&self, tile: usize) -> &[u32] {
        match self.starts.get(tile..) {
            Some(&[start, end, ..]) => &self.indices[start..end],
            _ => &[],
        }
    }
}

#[inline]
fn each_tile(span: Span, across: i32, mut visit: impl FnMut(usize)) {
    let (first, last) = (span.first >> TILE.ilog2(), span.last >> TILE.ilog2());
    for row in first.y..last.y + 1 {
        for column in first.x..last.x + 1 {
            visit((row * across + column) as usize);
        }
    }
}
