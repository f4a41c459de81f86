//! For each tile, what touches it.

use crate::prepare::{Setup, Shard, Stroke};
use crate::screen::{Screen, Span, TILE};

/// Indices into the frame's lists, in their order.
#[derive(Debug, Default)]
pub(crate) struct Bin {
    pub draws: Vec<u32>,
    pub shards: Vec<u32>,
    pub strokes: Vec<u32>,
}

#[derive(Debug, Default)]
pub(crate) struct Bins {
    pub tiles: Vec<Bin>,
    across: usize,
}

impl Bins {
    pub(super) fn fill(
        &mut self,
        screen: &Screen,
        setups: &[Setup],
        shards: &[Shard],
        strokes: &[Stroke],
    ) {
        let tiles = screen.tiles();
        self.across = tiles.x as usize;
        self.tiles.resize_with(self.across * tiles.y as usize, Bin::default);
        self.sort(setups.iter().map(|setup| setup.span), |bin| &mut bin.draws);
        self.sort(shards.iter().map(|shard| shard.triangle.span(screen)), |bin| &mut bin.shards);
        self.sort(strokes.iter().map(|stroke| stroke.span(screen.size)), |bin| &mut bin.strokes);
    }

    fn sort(
        &mut self,
        spans: impl Iterator<Item = Option<Span>>,
        list: impl Fn(&mut Bin) -> &mut Vec<u32>,
    ) {
        self.tiles.iter_mut().for_each(|bin| list(bin).clear());
        for (index, span) in (0..).zip(spans) {
            let Some(span) = span else { continue };
            let (first, last) = (span.first / TILE, span.last / TILE);
            for row in first.y..=last.y {
                let bins = &mut self.tiles[row as usize * self.across..];
                for bin in &mut bins[first.x as usize..=last.x as usize] {
                    list(bin).push(index);
                }
            }
        }
    }
}
