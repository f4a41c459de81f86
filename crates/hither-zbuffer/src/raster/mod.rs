//! Rasterising one tile into its visibility buffer.

mod backface;

mod small;
mod snapped;
mod stroke;
mod traverse;
mod triangle;
mod visibility;

use fearless_simd::prelude::*;
use glam::IVec2;
use hither_render::{Culling, Frame, Stats};

pub(crate) use visibility::{Layer, PrimitiveId, VisibilityBuffer, VisibleCluster};

use crate::lanes::kernel;
use crate::prefetch::prefetch;
use crate::prepare::Prepared;
use crate::screen::{PixelBox, SamplePattern, Screen, Tile};
use backface::BackfaceCuller;
use small::Queues;
use visibility::Opacity;

/// What every tile reads in one pass over a frame: the depth pre-pass or the colour pass.
#[derive(Clone, Copy)]
pub(crate) struct RenderPass<'a> {
    pub frame: &'a Frame<'a>,
    pub screen: &'a Screen,
    pub pattern: &'a SamplePattern,
    pub prepared: &'a Prepared,
    /// The frame's background as a pixel, with red in the lowest byte.
    pub background: i32,
}

/// Draws one tile into a [`VisibilityBuffer`].
struct Rasterizer<'a> {
    pass: RenderPass<'a>,
    tile: Tile,
    /// The size of a pixel in the scene; in perspective, at a depth of one.
    pixel_size: f32,
    /// See [`SamplePattern::spread`].
    spread: [IVec2; 2],
    target: &'a mut VisibilityBuffer,
    queues: &'a mut Queues,
    stats: &'a mut Stats,
}

/// Memory that is reused from tile to tile.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    order: Vec<SortKey>,
    queues: Box<Queues>,
}

/// The order of drawing: opaque before translucent, then front to back, then as in the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct SortKey(u64);

impl SortKey {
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
    pass: RenderPass,
    tile: Tile,
    target: &mut VisibilityBuffer,
    Scratch { order, queues }: &mut Scratch,
    stats: &mut Stats,
) {
    let _span = tracing::trace_span!("rasterize", tile = tile.index).entered();
    let RenderPass { screen, pattern, prepared, .. } = pass;
    target.clear(simd, pattern.planes);
    order.clear();
    prepared.each_draw_in(tile.index, |draw, bounds, group| {
        order.push(SortKey::new(draw, bounds.nearest, group.is_translucent));
    });
    order.sort_unstable();
    let (opaque, translucent) = order.split_at(order.partition_point(|it| !it.is_translucent()));

    let (pixel_size, spread) =
        (screen.view_rays_from(tile.pixel).pixel_size(), pattern.spread(screen));
    let mut rasterizer = Rasterizer { pass, tile, pixel_size, spread, target, queues, stats };
    rasterizer.draw_faces(simd, Opacity::Opaque, opaque);
    rasterizer.flush_small(simd);
    // Strokes are tested against the finished opaque faces, and hide translucent ones.
    for &stroke in prepared.stroke_bins.of(tile.index) {
        rasterizer.draw_stroke(simd, stroke);
    }
    rasterizer.target.reset_hi_z();
    rasterizer.draw_faces(simd, Opacity::Translucent, translucent);
}

impl Rasterizer<'_> {
    fn draw_faces<S: Simd>(&mut self, simd: S, opacity: Opacity, order: &[SortKey]) {
        kernel!(simd, {
            let RenderPass { frame, prepared, .. } = self.pass;
            self.target.opacity = opacity;
            // Clipped triangles go first: what crosses the near plane tends to hide much else.
            for &index in prepared.clipped_bins.of(self.tile.index) {
                let piece = &prepared.clipped[index as usize];
                let group = prepared.group_of(piece.draw);
                if group.is_translucent == (opacity == Opacity::Translucent) {
                    let sign = BackfaceCuller::culled_sign(&frame.draws[piece.draw as usize]);
                    let visible = self.target.begin_draw(piece.draw, group.program);
                    let first_id = self
                        .target
                        .push_cluster(VisibleCluster { cluster: piece.cluster, ..visible });
                    let id = first_id + piece.lane as i32;
                    let snapped = piece.snapped.map(|corner| corner - self.tile.corner);
                    let drew = self.draw_triangle(simd, &piece.triangle, snapped, sign, id);
                    self.finish_cluster(1, drew.into());
                }
            }
            // Each visible draw is prefetched, and drawn one turn later.
            let mut waiting = None;
            for draw in order.iter().map(|key| key.draw()) {
                let bounds = &prepared.bounds[draw as usize];
                let pixel_box = bounds.pixel_box().unwrap_or_default().within(&self.tile);
                self.stats.occlude.visited += 1;
                if self.hides(simd, pixel_box, bounds.nearest) {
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
    fn hides<S: Simd>(&mut self, simd: S, pixel_box: PixelBox, nearest: f32) -> bool {
        self.pass.frame.culling == Culling::On && self.target.hides(simd, pixel_box, nearest)
    }

    #[cfg_attr(optimized, inline(always))]
    fn finish_cluster(&mut self, visited: u32, drawn: u32) {
        self.stats.raster.visited += u64::from(visited);
        self.stats.raster.culled += u64::from(visited - drawn);
        self.stats.raster.drawn += u64::from(drawn);
        if drawn == 0 {
            self.target.visible_clusters.pop();
        }
    }
}
