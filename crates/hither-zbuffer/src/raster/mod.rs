//! Finding, for each sample of a tile, what is seen there.

mod cluster;
mod descend;
mod facing;
mod small;
mod snapped;
mod stroke;
mod target;
mod triangle;

use fearless_simd::prelude::*;
use glam::IVec2;
use hither_render::{Culling, Frame, Stats};

pub(crate) use target::{Hit, Patch, Stratum, Target};

use crate::lanes::kernel;
use crate::prefetch::prefetch;
use crate::prepare::Prepared;
use crate::screen::{Pattern, Screen, Span, Tile};
use facing::Facing;
use small::Queues;
use target::Opacity;

/// All that the tiles of a frame read.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub frame: &'a Frame<'a>,
    pub screen: &'a Screen,
    pub pattern: &'a Pattern,
    pub prepared: &'a Prepared,
    /// The frame's background as a pixel, with red in the lowest byte.
    pub background: i32,
}

/// Draws one tile into a [`Target`].
struct Rasterizer<'a> {
    job: Job<'a>,
    tile: Tile,
    /// The size of a pixel in the scene; in perspective, at a depth of one.
    pixel_size: f32,
    /// See [`Pattern::spread`].
    spread: [IVec2; 2],
    target: &'a mut Target,
    queues: &'a mut Queues,
    stats: &'a mut Stats,
}

/// Memory that is reused from tile to tile.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    turns: Vec<Turn>,
    queues: Box<Queues>,
}

/// A draw's place in the order: opaque before translucent, then near before far, then as in the
/// graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Turn(u64);

impl Turn {
    fn new(draw: u32, nearest: f32, is_translucent: bool) -> Self {
        let raw = nearest.to_bits();
        let descending = if nearest.is_sign_negative() { raw } else { !raw & !(1 << 31) };
        let rank = u32::from(is_translucent) << 31 | descending >> 1;
        Self(u64::from(rank) << 32 | u64::from(draw))
    }

    fn draw(self) -> u32 {
        self.0 as u32
    }

    fn is_translucent(self) -> bool {
        self.0 >> 63 == 1
    }
}

/// Fills `target` with what is seen in a tile.
pub(crate) fn rasterize<S: Simd>(
    simd: S,
    job: Job,
    tile: Tile,
    target: &mut Target,
    Scratch { turns, queues }: &mut Scratch,
    stats: &mut Stats,
) {
    let _span = tracing::trace_span!("rasterize", tile = tile.index).entered();
    let Job { screen, pattern, prepared, .. } = job;
    target.clear(simd, pattern.planes);
    turns.clear();
    prepared.each_draw_in(tile.index, |draw, footprint, kind| {
        turns.push(Turn::new(draw, footprint.nearest, kind.is_translucent));
    });
    turns.sort_unstable();
    let (opaque, translucent) = turns.split_at(turns.partition_point(|it| !it.is_translucent()));

    let (pixel_size, spread) = (screen.sight_from(tile.pixel).pixel_size(), pattern.spread(screen));
    let mut rasterizer = Rasterizer { job, tile, pixel_size, spread, target, queues, stats };
    rasterizer.draw_faces(simd, Opacity::Opaque, opaque);
    rasterizer.finish_small(simd);
    // Strokes are tested against the finished opaque faces, and hide translucent ones.
    for &stroke in prepared.stroke_bins.of(tile.index) {
        rasterizer.draw_stroke(simd, stroke);
    }
    rasterizer.target.forget_horizon();
    rasterizer.draw_faces(simd, Opacity::Translucent, translucent);
}

impl Rasterizer<'_> {
    fn draw_faces<S: Simd>(&mut self, simd: S, opacity: Opacity, turns: &[Turn]) {
        kernel!(simd, {
            let Job { frame, prepared, .. } = self.job;
            self.target.opacity = opacity;
            // Shards first: what crosses the near plane tends to hide much else.
            for &index in prepared.shard_bins.of(self.tile.index) {
                let shard = &prepared.shards[index as usize];
                let kind = prepared.kind_of(shard.draw);
                if kind.is_translucent == (opacity == Opacity::Translucent) {
                    let sign = Facing::culled_sign(&frame.draws[shard.draw as usize]);
                    let patch = self.target.open_draw(shard.draw, kind.program);
                    let first_id =
                        self.target.open_patch(Patch { cluster: shard.cluster, ..patch });
                    let id = first_id + shard.lane as i32;
                    let snapped = shard.snapped.map(|corner| corner - self.tile.corner);
                    let drew = self.draw_triangle(simd, &shard.triangle, snapped, sign, id);
                    self.close_patch(1, drew.into());
                }
            }
            // One that is not hidden waits for the next, while it is fetched from the long list.
            let mut waiting = None;
            for draw in turns.iter().map(|turn| turn.draw()) {
                let footprint = &prepared.footprints[draw as usize];
                let span = footprint.span().unwrap_or_default().within(&self.tile);
                self.stats.occlude.visited += 1;
                if self.hides(simd, span, footprint.nearest) {
                    self.stats.occlude.culled += 1;
                    continue;
                }
                prefetch(simd, &frame.draws[draw as usize]);
                if let Some(draw) = waiting.replace(draw) {
                    self.draw_mesh(simd, draw);
                }
            }
            if let Some(draw) = waiting {
                self.draw_mesh(simd, draw);
            }
        })
    }

    #[cfg_attr(optimized, inline(always))]
    fn hides<S: Simd>(&mut self, simd: S, span: Span, nearest: f32) -> bool {
        self.job.frame.culling == Culling::On && self.target.hides(simd, span, nearest)
    }

    #[cfg_attr(optimized, inline(always))]
    fn close_patch(&mut self, visited: u32, drawn: u32) {
        self.stats.raster.visited += u64::from(visited);
        self.stats.raster.culled += u64::from(visited - drawn);
        self.stats.raster.drawn += u64::from(drawn);
        if drawn == 0 {
            self.target.patches.pop();
        }
    }
}
