//! The worker threads, and the stages that each takes a tile through.

use fearless_simd::prelude::*;
use hither_mesh::internal::cluster::Lanes;
use hither_render::Stats;
use hither_render::internal::dispatch;
use rayon::prelude::*;

use crate::lanes::{floats, ints, kernel};
use crate::output::{Bands, Output};
use crate::raster::{RenderPass, Scratch, VisibilityBuffer, rasterize};
use crate::resolve::{ShadeBuffers, TileResolve};
use crate::schedule::{TileQueue, TileScheduler};
use crate::screen::Tile;
use crate::shade::{Lighting, PlaneCache, ShadeContext, Shader, ShadingBatch};
use crate::tile_pixels::{TileOf, TilePixels, scatter};
use crate::{PixelChannels, SimdLevel, ssao};

/// One thread's memory.
#[derive(Debug, Default)]
struct Worker {
    target: VisibilityBuffer,
    scratch: Scratch,
    planes: PlaneCache,
    ambient_occlusion: Vec<Lanes<f32>>,
    pixels: Box<TilePixels>,
    stats: Stats,
}

/// A worker for each thread of the current rayon pool.
#[derive(Debug, Default)]
pub(crate) struct WorkerPool {
    workers: Vec<Worker>,
    scheduler: TileScheduler,
}

/// What the colour pass needs in order to shade its tiles.
pub(crate) struct ShadeInputs<'a> {
    pub lighting: &'a Lighting<'a>,
    pub ambient_occlusion: Option<&'a [u8]>,
    pub channels: PixelChannels,
}

impl WorkerPool {
    /// Runs `work` on each thread, with that thread's queue of tiles.
    fn run(&mut self, pass: RenderPass, work: &(dyn Fn(&mut Worker, TileQueue) + Sync)) -> Stats {
        let threads = rayon::current_num_threads().min(pass.screen.tile_count());
        self.workers.resize_with(threads, Worker::default);
        self.scheduler.split(pass.screen.tile_count(), threads);
        let (scheduler, workers) = (&self.scheduler, self.workers.par_iter_mut().with_max_len(1));
        workers
            .enumerate()
            .for_each(|(thread, worker)| work(worker, scheduler.queue(pass, thread)));
        let mut total = Stats::default();
        self.workers.iter_mut().for_each(|worker| total += std::mem::take(&mut worker.stats));
        total
    }

    /// The depth pre-pass. Fills `depths` with the depth of the opaque faces at each pixel of the
    /// viewport, or infinity where there is none.
    pub(crate) fn find_depths(
        &mut self,
        pass: RenderPass,
        level: SimdLevel,
        depths: &mut Vec<f32>,
    ) {
        let _span = tracing::debug_span!("depth_pass").entered();
        let size = pass.screen.projector.viewport().size;
        depths.resize(size.area(), 0.0);
        let bands = Bands::new(depths, size.width as usize, 1, size.into());
        self.run(pass, &|Worker { target, scratch, pixels, stats, .. }, queue| {
            for tile in queue {
                dispatch!(level, simd => {
                    rasterize(simd, pass, tile, target, scratch, stats);
                    face_depths(simd, pass, tile, target, &mut pixels.depth);
                });
                bands.each_row(tile, |y, row| row.copy_from_slice(&pixels.depth[y][..row.len()]));
            }
        });
    }

    /// Draws the frame into its viewport.
    pub(crate) fn draw(
        &mut self,
        pass: RenderPass,
        level: SimdLevel,
        inputs: &ShadeInputs,
        output: &Output,
    ) -> Stats {
        let _span = tracing::debug_span!("rasterize_and_shade").entered();
        self.run(pass, &|worker, queue| {
            dispatch!(level, simd => worker.draw(simd, queue, inputs, output));
        })
    }
}

impl Worker {
    /// Not inlined, so that the stack holds the vectors of one SIMD level and not of all.
    #[inline(never)]
    fn draw<S: Simd>(&mut self, simd: S, queue: TileQueue, inputs: &ShadeInputs, output: &Output) {
        let Self { target, scratch, planes, ambient_occlusion, pixels, stats } = self;
        let (pass, &ShadeInputs { lighting, channels, .. }) = (queue.pass, inputs);
        let (mut batch, mut buffers) = (ShadingBatch::new(simd), ShadeBuffers::new(simd));
        let task = pass.frame.task.divided(pass.screen.tile_count());
        for tile in queue {
            rasterize(simd, pass, tile, target, scratch, stats);

            let _span = tracing::trace_span!("shade", tile = tile.index).entered();
            stats.shade.visited += tile.size.element_product() as u64;
            if target.is_blank() && channels == PixelChannels::NONE {
                let (rgba, pixel) = (&mut pixels.rgba, pass.background);
                kernel!(simd, { rgba.as_flattened_mut().fill(pixel) });
            } else {
                let ambient_occlusion = inputs.ambient_occlusion.map(|all| {
                    ssao::by_block(all, pass.screen.size, tile, ambient_occlusion);
                    &ambient_occlusion[..]
                });
                let view = pass.screen.view_rays_from(tile.pixel);
                let context =
                    ShadeContext { pass, tile, view, target, lighting, ambient_occlusion };
                let shader = Shader::new(simd, context, planes, &mut batch);
                let mut resolver = TileResolve::new(simd, context, shader, &mut buffers);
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

fn face_depths<S: Simd>(
    simd: S,
    pass: RenderPass,
    tile: Tile,
    target: &VisibilityBuffer,
    depths: &mut TileOf<f32>,
) {
    kernel!(simd, {
        let view = pass.screen.view_rays_from(tile.pixel);
        for block in tile.block_rows().flatten() {
            let sample_block = &target.opaque(block)[0];
            let is_face = ints(simd, sample_block.ids).simd_gt(0);
            let depth = is_face.select(
                view.depths(floats(simd, sample_block.inverse_depth)),
                floats(simd, f32::INFINITY),
            );
            scatter(depths, block, &depth);
        }
    })
}
