//! Binning: for each tile, the list of what touches it.

use crate::screen::{PixelBox, Screen, TILE};

/// A list of indices for each tile, all in one piece of memory.
#[derive(Debug, Default)]
pub(crate) struct Bins {
    /// Where each tile's list starts, and then where the last ends. Empty if all the lists are.
    starts: Vec<usize>,
    indices: Vec<u32>,
}

impl Bins {
    /// Puts each index in the tiles that its box touches, by a counting sort.
    pub(super) fn fill(
        &mut self,
        screen: &Screen,
        pixel_boxes: impl DoubleEndedIterator<Item = (u32, PixelBox)> + Clone,
    ) {
        let Self { starts, indices } = self;
        starts.clear();
        if pixel_boxes.clone().next().is_none() {
            return;
        }
        let across = screen.tiles().x;
        starts.resize(screen.tile_count() + 1, 0);
        pixel_boxes
            .clone()
            .for_each(|(_, pixel_box)| each_tile(pixel_box, across, |tile| starts[tile] += 1));
        let mut total = 0;
        for end in starts.iter_mut() {
            total += *end;
            *end = total;
        }
        indices.resize(total, 0);
        // Filled from their ends, which leaves each entry at its list's start.
        for (index, pixel_box) in pixel_boxes.rev() {
            each_tile(pixel_box, across, |tile| {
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
fn each_tile(pixel_box: PixelBox, across: i32, mut visit: impl FnMut(usize)) {
    let (first, last) = (pixel_box.first >> TILE.ilog2(), pixel_box.last >> TILE.ilog2());
    for row in first.y..last.y + 1 {
        for column in first.x..last.x + 1 {
            visit((row * across + column) as usize);
        }
    }
}
