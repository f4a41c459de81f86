//! Sharing tiles among threads, and putting their pixels into the picture.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use fearless_simd::prelude::*;
use hither_geom::PixelRect;
use hither_mesh::cluster::Lanes;
use hither_render::Stats;
use hither_scene::Color;
use rayon::prelude::*;

use crate::lanes::{floats, ints, kernel};
use crate::level::dispatch;
use crate::raster::{Job, Scratch, Target, rasterize};
use crate::resolve::{Resolver, TileOf, TilePixels, scatter};
use crate::screen::{TILE, Tile};
use crate::shade::{Lighting, Patches, Shader, TilePatches};
use crate::{Channels, Picture, SimdLevel, occlusion};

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
    pub compositing: Compositing,
}

/// What becomes of the pixels that were in the viewport.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Compositing {
    #[default]
    Replace,
    Over,
}

impl Crew {
    /// Rasterises every tile, and hands it to `finish` on the same thread.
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
                if index >= bins.len() {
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
        let bands = Bands::new(&mut depths, size.width, size.into());
        self.each_tile(job, level, |tile, Worker { target, pixels, .. }| {
            dispatch!(level, simd => face_depths(simd, job, tile, target, &mut pixels.depth));
            bands.write(tile, &pixels.depth, |old, new, _| *old = new);
        });
        drop(bands);
        depths
    }

    /// Draws the frame into its viewport of `picture`.
    pub(crate) fn draw(
        &mut self,
        job: Job,
        level: SimdLevel,
        finish: &Finish,
        picture: &mut Picture,
    ) -> Stats {
        let _span = tracing::debug_span!("rasterize_and_shade").entered();
        let output = Output::new(picture, job.screen.projector.viewport(), finish.compositing);
        self.each_tile(job, level, |tile, worker| {
            dispatch!(level, simd => worker.resolve(simd, job, tile, finish));
            output.write(tile, &worker.pixels);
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

/// The channels of a picture, open to many threads.
struct Output<'a> {
    rgba: Bands<'a, [u8; 4]>,
    depth: Bands<'a, f32>,
    normals: Bands<'a, [f32; 3]>,
    ids: Bands<'a, u32>,
    compositing: Compositing,
}

impl<'a> Output<'a> {
    fn new(picture: &'a mut Picture, viewport: PixelRect, compositing: Compositing) -> Self {
        let width = picture.size.width;
        Self {
            rgba: Bands::new(&mut picture.rgba, width, viewport),
            depth: Bands::new(&mut picture.depth, width, viewport),
            normals: Bands::new(&mut picture.normals, width, viewport),
            ids: Bands::new(&mut picture.ids, width, viewport),
            compositing,
        }
    }

    fn write(&self, tile: Tile, pixels: &TilePixels) {
        if self.compositing == Compositing::Replace {
            self.rgba.write(tile, &pixels.rgba, |old, new, _| *old = new.to_le_bytes());
        } else {
            self.rgba.write(tile, &pixels.rgba, |old, new, _| *old = over(new.to_le_bytes(), *old));
        }
        self.write_data(&self.depth, tile, &pixels.depth, pixels);
        self.write_data(&self.normals, tile, &pixels.normals, pixels);
        self.write_data(&self.ids, tile, &pixels.ids, pixels);
    }

    /// Where an overlay has nothing, the data beneath it stays.
    fn write_data<T: Copy>(
        &self,
        bands: &Bands<T>,
        tile: Tile,
        values: &TileOf<T>,
        pixels: &TilePixels,
    ) {
        bands.write(tile, values, |old, new, [x, y]| {
            if self.compositing == Compositing::Replace || pixels.ids[y][x] != 0 {
                *old = new;
            }
        });
    }
}

fn over(top: [u8; 4], under: [u8; 4]) -> [u8; 4] {
    match top[3] {
        0 => under,
        u8::MAX => top,
        _ => Color::from_srgb8(top).over(Color::from_srgb8(under)).to_srgb8(),
    }
}

/// One channel of a viewport, cut into rows of tiles with a lock for each.
struct Bands<'a, T> {
    /// Empty if the picture does not have the channel.
    bands: Vec<Mutex<&'a mut [T]>>,
    stride: usize,
    left: usize,
}

impl<'a, T> Bands<'a, T> {
    fn new(channel: &'a mut [T], width: u32, viewport: PixelRect) -> Self {
        let stride = width as usize;
        let below = channel.get_mut(viewport.top as usize * stride..).unwrap_or_default();
        let bands = below.chunks_mut(TILE as usize * stride).map(Mutex::new).collect();
        Self { bands, stride, left: viewport.left as usize }
    }

    /// Calls `merge` with each pixel under a tile, the tile's value for it, and its place there.
    #[inline]
    fn write<U: Copy>(
        &self,
        tile: Tile,
        values: &TileOf<U>,
        merge: impl Fn(&mut T, U, [usize; 2]),
    ) {
        let Some(band) = self.bands.get((tile.pixel.y / TILE) as usize) else { return };
        let mut band = band.lock().unwrap_or_else(PoisonError::into_inner);
        let rows = band.chunks_exact_mut(self.stride).zip(values).take(tile.size.y as usize);
        for (y, (row, values)) in rows.enumerate() {
            let row = &mut row[self.left + tile.pixel.x as usize..][..tile.size.x as usize];
            row.iter_mut()
                .zip(values)
                .enumerate()
                .for_each(|(x, (old, &new))| merge(old, new, [x, y]));
        }
    }
}
