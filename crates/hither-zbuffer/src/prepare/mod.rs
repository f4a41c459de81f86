//! What is done once for a frame, before any tile is drawn.

mod bins;
mod clip;
mod programs;
mod setup;
mod strokes;

use hither_render::{Counts, EdgeFinder, Frame, RenderError, Stats};
use rayon::prelude::*;

pub(crate) use bins::{Bins, Placed};
pub(crate) use clip::Shard;
pub(crate) use programs::{AlphaRule, Program, Programs};
pub(crate) use setup::Setup;
pub(crate) use strokes::Stroke;

use crate::ZBufferOptions;
use crate::level::dispatch;
use crate::screen::Screen;

/// Below this many draws, setting them up in parallel costs more than it saves.
const LEAST_PARALLEL: usize = 1024;

/// A frame, ready for its tiles. The memory is kept from one frame to the next.
#[derive(Debug, Default)]
pub(crate) struct Prepared {
    /// One for each draw.
    pub setups: Vec<Setup>,
    pub programs: Programs,
    pub shards: Vec<Shard>,
    pub strokes: Vec<Stroke>,
    pub bins: Bins,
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
        tracing::debug_span!("setup", draws = frame.draws.len()).in_scope(|| {
            let draws = frame.draws.par_iter().with_min_len(LEAST_PARALLEL);
            draws
                .map(|draw| Setup::new(draw, screen, frame.culling))
                .collect_into_vec(&mut self.setups);
            self.programs.begin(frame);
            for (draw, setup) in frame.draws.iter().zip(&mut self.setups) {
                // Built now, by all threads together, or each tile would build a copy of its own.
                if setup.span.is_some() {
                    draw.mesh.clusters();
                }
                setup.program = self.programs.find(draw);
                setup.translucent = self.programs[setup.program].is_translucent(draw);
            }
        });
        tracing::debug_span!("clip").in_scope(|| {
            stats.clip += self.clip_triangles(frame, screen, options);
            strokes::collect(frame, options, &mut self.edges, &mut self.strokes, stats)
        })?;
        let _span = tracing::debug_span!("bin").entered();
        self.bins.fill(screen, &self.setups, &self.shards, &self.strokes);
        Ok(())
    }

    fn clip_triangles(
        &mut self,
        frame: &Frame,
        screen: &Screen,
        options: &ZBufferOptions,
    ) -> Counts {
        self.shards.clear();
        let mut clipper = clip::Clipper::new(screen, &mut self.shards);
        for (index, (draw, setup)) in (0..).zip(frame.draws.iter().zip(&self.setups)) {
            if setup.may_cross && setup.span.is_some() {
                let clusters = draw.mesh.clusters();
                dispatch!(options.simd, simd => clipper.clip_draw(simd, index, setup, clusters));
            }
        }
        clipper.counts
    }
}
