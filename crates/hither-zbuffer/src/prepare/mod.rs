//! What is done once for a frame, before any tile is drawn.

mod bins;
mod clip;
mod footprint;
mod lots;
mod programs;
mod setup;
mod strokes;

use hither_render::internal::EdgeFinder;
use hither_render::{Counts, Frame, RenderError, Stats};
use rayon::prelude::*;

pub(crate) use clip::Shard;
pub(crate) use footprint::Footprint;
pub(crate) use lots::Kind;
pub(crate) use programs::{AlphaRule, Finish, Layout, PLANE, Program, Programs};
pub(crate) use setup::Setup;
pub(crate) use strokes::Stroke;

use crate::screen::Screen;
use crate::{SimdLevel, ZBufferOptions};
use bins::Bins;
use clip::Clipper;
use hither_render::internal::dispatch;
use lots::Lot;

/// Below this many draws, a lot for another thread costs more than it saves.
const LEAST_LOT: usize = 512;

/// Enough to even out the threads' work. Each tile looks at every lot.
const LOTS_PER_THREAD: usize = 8;

/// A frame, ready for its tiles. The memory is kept from one frame to the next.
#[derive(Debug, Default)]
pub(crate) struct Prepared {
    /// One for each draw.
    pub footprints: Vec<Footprint>,
    pub programs: Programs,
    pub shards: Vec<Shard>,
    pub shard_bins: Bins,
    pub strokes: Vec<Stroke>,
    pub stroke_bins: Bins,
    /// Only the first `lots_in_use` are this frame's.
    lots: Vec<Lot>,
    lots_in_use: usize,
    /// A lot holds two to this power draws.
    lot_bits: u32,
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
        tracing::debug_span!("setup").in_scope(|| self.equip_kinds(frame));

        let _span = tracing::debug_span!("clip").entered();
        stats.clip += self.clip_triangles(frame, screen, options);
        let shards = self.shards.iter().map(|shard| shard.triangle.span(screen)).enumerate();
        self.shard_bins.fill(screen, shards.filter_map(|(at, span)| Some((at as u32, span?))));

        self.strokes.clear();
        let mut kinds = self.lots[..self.lots_in_use].iter().flat_map(|lot| &lot.kinds);
        if kinds.any(|kind| strokes::are_on(&frame.draws[kind.example as usize], options)) {
            strokes::collect(frame, options, &mut self.edges, &mut self.strokes, stats)?;
        }
        let strokes = self.strokes.iter().map(|stroke| stroke.span(screen.size)).enumerate();
        self.stroke_bins.fill(screen, strokes.filter_map(|(at, span)| Some((at as u32, span?))));
        Ok(())
    }

    /// Calls `visit` with each draw whose box touches a tile.
    #[inline]
    pub(crate) fn each_draw_in(&self, tile: usize, mut visit: impl FnMut(u32, &Footprint, &Kind)) {
        for lot in &self.lots[..self.lots_in_use] {
            for &draw in lot.bins.of(tile) {
                let footprint = &self.footprints[draw as usize];
                visit(draw, footprint, &lot.kinds[footprint.kind as usize]);
            }
        }
    }

    #[inline]
    pub(crate) fn kind_of(&self, draw: u32) -> &Kind {
        let kind = self.footprints[draw as usize].kind;
        &self.lots[(draw >> self.lot_bits) as usize].kinds[kind as usize]
    }

    fn bin(&mut self, frame: &Frame, screen: &Screen, level: SimdLevel) {
        let count = frame.draws.len();
        let even = count.div_ceil(LOTS_PER_THREAD * rayon::current_num_threads());
        let size = even.max(LEAST_LOT).next_power_of_two();
        (self.lot_bits, self.lots_in_use) = (size.ilog2(), count.div_ceil(size));
        self.lots.resize_with(self.lots_in_use.max(self.lots.len()), Lot::default);
        self.footprints.resize(count, Footprint::default());
        let lots = self.footprints.par_chunks_mut(size).zip(&mut self.lots).enumerate();
        lots.with_max_len(1).for_each(|(index, (footprints, lot))| {
            dispatch!(level, simd => lot.fill(simd, frame, screen, (index * size) as u32, footprints));
        });
    }

    /// Gives each kind its program, and its mesh's clusters.
    fn equip_kinds(&mut self, frame: &Frame) {
        self.programs.begin(frame);
        self.examples.clear();
        for kind in self.lots[..self.lots_in_use].iter_mut().flat_map(|lot| &mut lot.kinds) {
            let draw = &frame.draws[kind.example as usize];
            kind.program = self.programs.find(draw);
            kind.is_translucent = self.programs[kind.program].is_translucent(draw);
            self.examples.extend((!draw.mesh.has_clusters()).then_some(kind.example));
        }
        // Built now, once each, or every tile would build a copy of its own.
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
        self.shards.clear();
        let mut clipping = self.clipper.start(screen, &mut self.shards);
        for &index in self.lots[..self.lots_in_use].iter().flat_map(|lot| &lot.crossing) {
            let draw = &frame.draws[index as usize];
            dispatch!(options.simd, simd => clipping.clip_draw(simd, index, draw));
        }
        clipping.counts
    }
}
