//! The threads of a frame, and the stages that each takes a tile through.

use fearless_simd::prelude::*;
use hither_mesh::internal::cluster::Lanes;
use hither_render::Stats;
use rayon::prelude::*;

use crate::deal::{Dealer, Deck};
use crate::lanes::{floats, ints, kernel};
use crate::output::{Bands, Output};
use crate::raster::{Job, Scratch, Target, rasterize};
use crate::resolve::{Resolver, Tray};
use crate::screen::Tile;
use crate::shade::{Batch, Lighting, Patches, Shader, Stage};
use crate::tile_pixels::{TileOf, TilePixels, scatter};
use crate::{PixelChannels, SimdLevel, occlusion};
use hither_render::internal::dispatch;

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
    deck: Deck,
}

/// How the tiles of a frame are to be finished.
pub(crate) struct Finish<'a> {
    pub lighting: &'a Lighting<'a>,
    pub openness: Option<&'a [u8]>,
    pub channels: PixelChannels,
}

impl Crew {
    /// Has each thread `work` on the tiles that it is dealt.
    fn share(&mut self, job: Job, work: impl Fn(&mut Worker, Dealer) + Sync) -> Stats {
        let threads = rayon::current_num_threads().min(job.screen.tile_count());
        self.workers.resize_with(threads, Worker::default);
        self.deck.cut(job.screen.tile_count(), threads);
        let (deck, workers) = (&self.deck, self.workers.par_iter_mut().with_max_len(1));
        workers.enumerate().for_each(|(seat, worker)| work(worker, deck.dealer(job, seat)));
        let mut total = Stats::default();
        self.workers.iter_mut().for_each(|worker| total += std::mem::take(&mut worker.stats));
        total
    }

    /// Fills `depths` with that of the opaque faces at each pixel of the viewport; infinite where
    /// there is none.
    pub(crate) fn find_depths(&mut self, job: Job, level: SimdLevel, depths: &mut Vec<f32>) {
        let _span = tracing::debug_span!("depth_pass").entered();
        let size = job.screen.projector.viewport().size;
        depths.resize(size.area(), 0.0);
        let bands = Bands::new(depths, size.width as usize, 1, size.into());
        self.share(job, |Worker { target, scratch, pixels, stats, .. }, dealer| {
            for tile in dealer {
                dispatch!(level, simd => {
                    rasterize(simd, job, tile, target, scratch, stats);
                    face_depths(simd, job, tile, target, &mut pixels.depth);
                });
                bands.each_row(tile, |y, row| row.copy_from_slice(&pixels.depth[y][..row.len()]));
            }
        });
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
        self.share(job, |worker, dealer| {
            dispatch!(level, simd => worker.draw(simd, dealer, finish, output));
        })
    }
}

impl Worker {
    /// Not inlined, so that the stack holds the vectors of one SIMD level and not of all.
    #[inline(never)]
    fn draw<S: Simd>(&mut self, simd: S, dealer: Dealer, finish: &Finish, output: &Output) {
        let Self { target, scratch, patches, openness, pixels, stats } = self;
        let (job, &Finish { lighting, channels, .. }) = (dealer.job, finish);
        let (mut batch, mut tray) = (Batch::new(simd), Tray::new(simd));
        let task = job.frame.task.divided(job.screen.tile_count());
        for tile in dealer {
            rasterize(simd, job, tile, target, scratch, stats);

            let _span = tracing::trace_span!("shade", tile = tile.index).entered();
            stats.shade.visited += tile.size.element_product() as u64;
            if target.is_blank() && channels == PixelChannels::NONE {
                let (rgba, pixel) = (&mut pixels.rgba, job.background);
                kernel!(simd, { rgba.as_flattened_mut().fill(pixel) });
            } else {
                let openness = finish.openness.map(|all| {
                    occlusion::by_block(all, job.screen.size, tile, openness);
                    &openness[..]
                });
                let sight = job.screen.sight_from(tile.pixel);
                let stage = Stage { job, tile, sight, target, lighting, openness };
                let shader = Shader::new(simd, stage, patches, &mut batch);
                let mut resolver = Resolver::new(simd, stage, shader, &mut tray);
                stats.shade.drawn += resolver.colors(&mut pixels.rgba, output);
                if channels != PixelChannels::NONE {
                    resolver.data(channels, pixels);
                }
            }
            output.write(tile, pixels);
            task.finish();
        }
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
