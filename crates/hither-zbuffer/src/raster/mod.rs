//! Finding, for each sample of a tile, what is seen there.

mod cluster;
mod descend;
mod facing;
mod small;
mod stroke;
mod target;
mod triangle;

use fearless_simd::prelude::*;
use hither_render::{Culling, Frame, Stats};

pub(crate) use target::{Hit, Patch, Sheet, Target};

use crate::lanes::kernel;
use crate::prepare::{Placed, Prepared};
use crate::screen::{Pattern, Screen, Tile};
use facing::Facing;
use small::Queue;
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
    target: &'a mut Target,
    queue: &'a mut Queue,
    stats: &'a mut Stats,
}

/// Memory that is reused from tile to tile.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    order: Vec<Placed>,
    queue: Box<Queue>,
}

/// Fills `target` with what is seen in a tile.
pub(crate) fn rasterize<S: Simd>(
    simd: S,
    job: Job,
    tile: Tile,
    target: &mut Target,
    Scratch { order, queue }: &mut Scratch,
    stats: &mut Stats,
) {
    let _span = tracing::trace_span!("rasterize", tile = tile.index).entered();
    let bin = &job.prepared.bins.tiles[tile.index];
    target.clear(simd, job.pattern.planes);
    order.clone_from(&bin.draws);
    order.sort_unstable_by_key(|placed| placed.order);
    let (opaque, translucent) =
        order.split_at(order.partition_point(|placed| !placed.is_translucent()));

    let pixel_size = job.screen.sight_from(tile.pixel).pixel_size();
    let mut rasterizer = Rasterizer { job, tile, pixel_size, target, queue, stats };
    rasterizer.draw_faces(simd, Opacity::Opaque, &bin.shards, opaque);
    // Strokes are tested against the finished opaque faces, and hide translucent ones.
    bin.strokes.iter().for_each(|&stroke| rasterizer.draw_stroke(simd, stroke));
    rasterizer.target.forget_horizon();
    rasterizer.draw_faces(simd, Opacity::Translucent, &bin.shards, translucent);
}

impl Rasterizer<'_> {
    fn draw_faces<S: Simd>(&mut self, simd: S, opacity: Opacity, shards: &[u32], draws: &[Placed]) {
        kernel!(simd, {
            let Job { frame, screen, prepared, .. } = self.job;
            self.target.opacity = opacity;
            // Shards first: what crosses the near plane tends to hide much else.
            for shard in shards.iter().map(|&index| &prepared.shards[index as usize]) {
                if prepared.setups[shard.draw as usize].translucent
                    == (opacity == Opacity::Translucent)
                {
                    let facing = Facing::new(&frame.draws[shard.draw as usize], screen);
                    let id = self.target.open_patch(shard.draw, shard.cluster) + shard.lane as i32;
                    let snapped = shard.snapped.map(|corner| corner - self.tile.corner);
                    let drew =
                        self.draw_triangle(simd, &shard.triangle, snapped, facing.culled_sign, id);
                    self.close_patch(1, drew.into());
                }
            }
            for placed in draws {
                self.stats.occlude.visited += 1;
                if frame.culling == Culling::On
                    && self.target.hides(simd, placed.span(), placed.nearest)
                {
                    self.stats.occlude.culled += 1;
                } else {
                    self.draw_mesh(simd, placed.draw(), &prepared.setups[placed.draw() as usize]);
                }
            }
        })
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
