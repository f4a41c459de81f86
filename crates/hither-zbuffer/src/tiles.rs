//! Sharing tiles among threads.

use std::sync::atomic::{AtomicUsize, Ordering};

use fearless_simd::prelude::*;
use hither_mesh::cluster::Lanes;
use hither_render::Stats;
use rayon::prelude::*;

use crate::lanes::{floats, ints, kernel};
use crate::level::dispatch;
use crate::output::{Bands, Output};
use crate::raster::{Job, Scratch, Target, rasterize};
use crate::resolve::{Resolver, TileOf, TilePixels, scatter};
use crate::screen::Tile;
use crate::shade::{Lighting, Patches, Shader, TilePatches};
use crate::{Channels, SimdLevel, occlusion};

/// One thread's memory.
#[derive(Debug, Default)]
struct Worker {
    target: Target,
    scratch: Scratch,
    patches: Patches,
    openness: Vec<Lanes<f32>>,
    pixels: Box<TilePixels>,
    stats: Stats,
}

/// A worker for each thread of the current rayon pool.
#[derive(Debug, Default)]
pub(crate) struct Crew {
    workers: Vec<Worker>,
}

/// How the tiles of a frame are to be finished.
pub(crate) struct Finish<'a> {
    pub lighting: &'a Lighting<'a>,
    pub openness: Option<&'a [u8]>,
    pub channels: Channels,
}

impl Crew {
    /// Rasterises every tile, and hands it to `finish` on the same thread. It stops early if the
    /// frame is cancelled.
    fn each_tile(
        &mut self,
        job: Job,
        level: SimdLevel,
        finish: impl Fn(Tile, &mut Worker) + Sync,
    ) -> Stats {
        let bins = &job.prepared.bins.tiles;
        let threads = rayon::current_num_threads().min(bins.len());
        self.workers.resize_with(threads, Worker::default);
        // Successive tickets are far apart in the picture, so that threads seldom want one band.
        let (tickets, stretch) = (AtomicUsize::new(0), bins.len().div_ceil(threads));
        self.workers.par_iter_mut().with_max_len(1).for_each(|worker| {
            let taken = std::iter::repeat_with(|| tickets.fetch_add(1, Ordering::Relaxed));
            for ticket in taken.take_while(|&ticket| ticket < stretch * threads) {
                let index = ticket % threads * stretch + ticket / threads;
                if index >= bins.len() || job.frame.task.check().is_err() {
                    continue;
                }
                let (tile, Worker { target, scratch, stats, .. }) =
                    (job.screen.tile(index), &mut *worker);
                dispatch!(level, simd => rasterize(simd, job, tile, target, scratch, stats));
                finish(tile, worker);
            }
        });
        let mut total = Stats::default();
        self.workers.iter_mut().for_each(|worker| total += std::mem::take(&mut worker.stats));
        total
    }

    /// The depth of the opaque faces at each pixel of the viewport; infinite where there is none.
    pub(crate) fn depths(&mut self, job: Job, level: SimdLevel) -> Vec<f32> {
        let _span = tracing::debug_span!("depth_pass").entered();
        let size = job.screen.projector.viewport().size;
        let mut depths = vec![0.0; size.area()];
        let bands = Bands::new(&mut depths, size.width as usize, 1, size.into());
        self.each_tile(job, level, |tile, Worker { target, pixels, .. }| {
            dispatch!(level, simd => face_depths(simd, job, tile, target, &mut pixels.depth));
            bands.each_row(tile, |y, row| row.copy_from_slice(&pixels.depth[y][..row.len()]));
        });
        drop(bands);
        depths
    }

    /// Draws the frame into its viewport.
    pub(crate) fn draw(
        &mut self,
        job: Job,
        level: SimdLevel,
        finish: &Finish,
        output: &Output,
    ) -> Stats {
        let _span = tracing::debug_span!("rasterize_and_shade").entered();
        let task = job.frame.task.divided(job.prepared.bins.tiles.len());
        self.each_tile(job, level, |tile, worker| {
            dispatch!(level, simd => worker.resolve(simd, job, tile, finish));
            output.write(tile, &worker.pixels);
            task.finish();
        })
    }
}

impl Worker {
    fn resolve<S: Simd>(&mut self, simd: S, job: Job, tile: Tile, finish: &Finish) {
        let _span = tracing::trace_span!("shade", tile = tile.index).entered();
        kernel!(simd, {
            let openness = finish.openness.map(|all| {
                occlusion::by_block(all, job.screen.size, tile, &mut self.openness);
                &self.openness[..]
            });
            let patches = TilePatches::new(job, tile, &self.target.patches, &mut self.patches);
            let mut resolver = Resolver::new(
                simd,
                job,
                tile,
                &self.target,
                Shader::new(simd, patches, finish.lighting),
            );
            self.stats.shade.visited += tile.size.element_product() as u64;
            self.stats.shade.drawn += resolver.colors(openness, &mut self.pixels.rgba);
            if finish.channels != Channels::NONE {
                resolver.data(finish.channels, &mut self.pixels);
            }
        })
    }
}

fn face_depths<S: Simd>(simd: S, job: Job, tile: Tile, target: &Target, depths: &mut TileOf<f32>) {
    kernel!(simd, {
        let sight = job.screen.sight_from(tile.pixel);
        for block in tile.block_rows().flatten() {
            let sheet = &target.opaque(block)[0];
            let is_face = ints(simd, sheet.ids).simd_gt(0);
            let depth = is_face
                .select(sight.depths(floats(simd, sheet.nearness)), floats(simd, f32::INFINITY));
            scatter(depths, block, &depth);
        }
    })
}
