//! Finding, for each sample of a tile, what is seen there.

mod cluster;
mod descend;
mod stroke;
mod target;
mod triangle;

use fearless_simd::prelude::*;
use hither_render::{Culling, Frame, Stats};

pub(crate) use target::{Hit, Patch, Sheet, Target};

use crate::lanes::kernel;
use crate::prepare::{Bin, Prepared, Setup};
use crate::screen::{Pattern, Screen, Tile};
use target::Opacity;

/// All that the tiles of a frame read.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub frame: &'a Frame<'a>,
    pub screen: &'a Screen,
    pub pattern: &'a Pattern,
    pub prepared: &'a Prepared,
}

/// Draws one tile into a [`Target`].
struct Rasterizer<'a> {
    job: Job<'a>,
    tile: Tile,
    /// The size of a pixel in the scene; in perspective, at a depth of one.
    pixel_size: f32,
    target: &'a mut Target,
    stats: &'a mut Stats,
}

/// Fills `target` with what is seen in a tile. `order` is scratch memory.
pub(crate) fn rasterize<S: Simd>(
    simd: S,
    job: Job,
    tile: Tile,
    bin: &Bin,
    target: &mut Target,
    order: &mut Vec<u64>,
    stats: &mut Stats,
) {
    kernel!(simd, {
        target.clear(job.pattern.planes);
        order.clear();
        order.extend(
            bin.draws.iter().map(|&draw| near_to_far(&job.prepared.setups[draw as usize], draw)),
        );
        order.sort_unstable();

        let pixel_size = job.screen.sight_from(tile.pixel).pixel_size(1.0);
        let mut rasterizer = Rasterizer { job, tile, pixel_size, target, stats };
        rasterizer.draw_faces(simd, Opacity::Opaque, bin, order);
        // Strokes are tested against the finished opaque faces, and hide translucent ones.
        for &stroke in &bin.strokes {
            rasterizer.draw_stroke(simd, stroke);
        }
        if job.prepared.any_translucent {
            rasterizer.target.forget_horizon();
            rasterizer.draw_faces(simd, Opacity::Translucent, bin, order);
        }
    })
}

/// A key that sorts draws from near to far, and otherwise in the order of the graph.
fn near_to_far(setup: &Setup, draw: u32) -> u64 {
    let raw = setup.nearest.to_bits();
    let descending = if setup.nearest.is_sign_negative() { raw } else { !raw & !(1 << 31) };
    u64::from(descending) << 32 | u64::from(draw)
}

impl Rasterizer<'_> {
    fn draw_faces<S: Simd>(&mut self, simd: S, opacity: Opacity, bin: &Bin, order: &[u64]) {
        kernel!(simd, {
            let Job { frame, prepared, .. } = self.job;
            let wanted = |setup: &Setup| setup.translucent == (opacity == Opacity::Translucent);
            self.target.opacity = opacity;
            // Shards first: what crosses the near plane tends to hide much else.
            for &index in &bin.shards {
                let shard = &prepared.shards[index as usize];
                let setup = &prepared.setups[shard.draw as usize];
                if wanted(setup) {
                    let first_id = self.target.open_patch(shard.draw, shard.cluster);
                    let id = first_id + shard.lane as i32;
                    let drew = self.draw_triangle(simd, &shard.triangle, setup.culled_sign, id);
                    self.close_patch(1, drew.into());
                }
            }
            for &key in order {
                let (draw, setup) = (key as u32, &prepared.setups[key as u32 as usize]);
                let Some(span) = setup.span.filter(|_| wanted(setup)) else { continue };
                self.stats.occlude.visited += 1;
                if frame.culling == Culling::On
                    && self.target.hides(simd, span.within(&self.tile), setup.nearest)
                {
                    self.stats.occlude.culled += 1;
                } else {
                    self.draw_mesh(simd, draw, setup);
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
