//! For each tile, what touches it.

use glam::IVec2;

use super::clip::Shard;
use super::setup::Setup;
use super::strokes::Stroke;
use crate::screen::{Screen, Span, TILE};

/// A draw in one tile, with all that it takes to find it hidden there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placed {
    /// Sorts opaque before translucent, then near before far, then in the order of the graph.
    pub order: u64,
    pub nearest: f32,
    /// The first and last pixel of its span in the tile.
    corners: [[u8; 2]; 2],
}

impl Placed {
    fn new(draw: u32, setup: &Setup, span: Span) -> Self {
        let raw = setup.nearest.to_bits();
        let descending = if setup.nearest.is_sign_negative() { raw } else { !raw & !(1 << 31) };
        let rank = u32::from(setup.translucent) << 31 | descending >> 1;
        let corners = [span.first, span.last].map(|pixel| [pixel.x as u8, pixel.y as u8]);
        Self { order: u64::from(rank) << 32 | u64::from(draw), nearest: setup.nearest, corners }
    }

    #[inline]
    pub(crate) fn draw(&self) -> u32 {
        self.order as u32
    }

    #[inline]
    pub(crate) fn is_translucent(&self) -> bool {
        self.order >> 63 == 1
    }

    #[inline]
    pub(crate) fn span(&self) -> Span {
        let [first, last] = self.corners.map(|[x, y]| IVec2::new(x.into(), y.into()));
        Span { first, last }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Bin {
    pub draws: Vec<Placed>,
    // Indices into the frame's lists, in their order.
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
        for Bin { draws, shards, strokes } in &mut self.tiles {
            draws.clear();
            shards.clear();
            strokes.clear();
        }
        for (index, setup) in (0..).zip(setups) {
            self.each(setup.span, |bin, part| bin.draws.push(Placed::new(index, setup, part)));
        }
        for (index, shard) in (0..).zip(shards) {
            self.each(shard.triangle.span(screen), |bin, _| bin.shards.push(index));
        }
        for (index, stroke) in (0..).zip(strokes) {
            self.each(stroke.span(screen.size), |bin, _| bin.strokes.push(index));
        }
    }

    /// Calls `add` for each tile that `span` touches, with the part of the span that is in it.
    #[inline]
    fn each(&mut self, span: Option<Span>, mut add: impl FnMut(&mut Bin, Span)) {
        let Some(span) = span else { return };
        let (first, last) = (span.first / TILE, span.last / TILE);
        for row in first.y..last.y + 1 {
            for column in first.x..last.x + 1 {
                let origin = IVec2::new(column, row) * TILE;
                let part = Span {
                    first: (span.first - origin).max(IVec2::ZERO),
                    last: (span.last - origin).min(IVec2::splat(TILE - 1)),
                };
                add(&mut self.tiles[row as usize * self.across + column as usize], part);
            }
        }
    }
}
