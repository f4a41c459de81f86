//! Per-frame setup, before any tile is drawn: binning, programs, clipping and strokes.

mod bins;
mod bounds;
mod chunks;
mod clip;
mod programs;
mod strokes;

use hither_render::internal::{EdgeFinder, dispatch};
use hither_render::{Counts, Frame, RenderError, Stats};
use rayon::prelude::*;

pub(crate) use bounds::ScreenBounds;
pub(crate) use chunks::InstanceGroup;
pub(crate) use clip::ClippedTriangle;
pub(crate) use programs::{Alpha, Layout, MetallicRoughness, PLANE, Program, Programs};
pub(crate) use strokes::Stroke;

use crate::screen::Screen;
use crate::{SimdLevel, ZBufferOptions};
use bins::Bins;
use chunks::Chunk;
use clip::Clipper;

/// The fewest draws in a chunk. Handing fewer to another thread costs more than it saves.
const MIN_CHUNK: usize = 512;

/// Enough to balance the threads. More would slow the tiles, each of which looks at every chunk.
const CHUNKS_PER_THREAD: usize = 8;

/// A frame, ready for its tiles. The memory is kept from one frame to the next.
#[derive(Debug, Default)]
pub(crate) struct Prepared {
    /// One for each draw.
    pub bounds: Vec<ScreenBounds>,
    pub programs: Programs,
    pub clipped: Vec<ClippedTriangle>,
    pub clipped_bins: Bins,
    pub strokes: Vec<Stroke>,
    pub stroke_bins: Bins,
    /// Only the first `chunks_in_use` are this frame's.
    chunks: Vec<Chunk>,
    chunks_in_use: usize,
    /// A chunk holds two to this power draws.
    chunk_bits: u32,
    /// One draw of each mesh.
    examples: Vec<u32>,
    clipper: Clipper,
    edges: EdgeFinder,
}

impl Prepared {
    pub(crate) fn prepare(
        &mut self,
        frame: &Frame,
        screen: &Screen,
        options: &ZBufferOptions,
        stats: &mut Stats,
    ) -> Result<(), RenderError> {
        tracing::debug_span!("bin", draws = frame.draws.len())
            .in_scope(|| self.bin(frame, screen, options.simd));
        tracing::debug_span!("setup").in_scope(|| self.set_up_groups(frame));

        let _span = tracing::debug_span!("clip").entered();
        stats.clip += self.clip_triangles(frame, screen, options);
        let clipped = self.clipped.iter().map(|piece| piece.triangle.pixel_box(screen)).enumerate();
        self.clipped_bins
            .fill(screen, clipped.filter_map(|(at, pixel_box)| Some((at as u32, pixel_box?))));

        self.strokes.clear();
        let mut groups = self.chunks[..self.chunks_in_use].iter().flat_map(|chunk| &chunk.groups);
        if groups.any(|group| strokes::has_strokes(&frame.draws[group.example as usize], options)) {
            strokes::collect(frame, options, &mut self.edges, &mut self.strokes, stats)?;
        }
        let strokes = self.strokes.iter().map(|stroke| stroke.pixel_box(screen.size)).enumerate();
        self.stroke_bins
            .fill(screen, strokes.filter_map(|(at, pixel_box)| Some((at as u32, pixel_box?))));
        Ok(())
    }

    /// Calls `visit` with each draw whose box touches a tile.
    #[inline]
    pub(crate) fn each_draw_in(
        &self,
        tile: usize,
        mut visit: impl FnMut(u32, &ScreenBounds, &InstanceGroup),
    ) {
        for chunk in &self.chunks[..self.chunks_in_use] {
            for &draw in chunk.bins.of(tile) {
                let bounds = &self.bounds[draw as usize];
                visit(draw, bounds, &chunk.groups[bounds.group as usize]);
            }
        }
    }

    #[inline]
    pub(crate) fn group_of(&self, draw: u32) -> &InstanceGroup {
        let group = self.bounds[draw as usize].group;
        &self.chunks[(draw >> self.chunk_bits) as usize].groups[group as usize]
    }

    fn bin(&mut self, frame: &Frame, screen: &Screen, level: SimdLevel) {
        let count = frame.draws.len();
        let even = count.div_ceil(CHUNKS_PER_THREAD * rayon::current_num_threads());
        let size = even.max(MIN_CHUNK).next_power_of_two();
        (self.chunk_bits, self.chunks_in_use) = (size.ilog2(), count.div_ceil(size));
        self.chunks.resize_with(self.chunks_in_use.max(self.chunks.len()), Chunk::default);
        self.bounds.resize(count, ScreenBounds::default());
        let chunks = self.bounds.par_chunks_mut(size).zip(&mut self.chunks).enumerate();
        chunks.with_max_len(1).for_each(|(index, (bounds, chunk))| {
            dispatch!(level, simd => chunk.fill(simd, frame, screen, (index * size) as u32, bounds));
        });
    }

    /// Finds each instance group's program, and builds the BVHs that meshes lack.
    fn set_up_groups(&mut self, frame: &Frame) {
        self.programs.begin(frame);
        self.examples.clear();
        for group in
            self.chunks[..self.chunks_in_use].iter_mut().flat_map(|chunk| &mut chunk.groups)
        {
            let draw = &frame.draws[group.example as usize];
            group.program = self.programs.find(draw);
            group.is_translucent = self.programs[group.program].is_translucent(draw);
            self.examples.extend((!draw.mesh.has_clusters()).then_some(group.example));
        }
        // They are built here, once each, or every tile would build its own copy.
        let mesh = |draw: &u32| frame.draws[*draw as usize].mesh;
        self.examples.sort_unstable_by_key(|draw| std::ptr::from_ref(mesh(draw)));
        self.examples.dedup_by_key(|draw| std::ptr::from_ref(mesh(draw)));
        self.examples.par_iter().with_max_len(1).for_each(|draw| _ = mesh(draw).clusters());
    }

    fn clip_triangles(
        &mut self,
        frame: &Frame,
        screen: &Screen,
        options: &ZBufferOptions,
    ) -> Counts {
        self.clipped.clear();
        let mut clipping = self.clipper.start(screen, &mut self.clipped);
        for &index in self.chunks[..self.chunks_in_use].iter().flat_map(|chunk| &chunk.crossing) {
            let draw = &frame.draws[index as usize];
            dispatch!(options.simd, simd => clipping.clip_draw(simd, index, draw));
        }
        clipping.counts
    }
}
