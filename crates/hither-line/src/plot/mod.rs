//! From separate segments to pen strokes: overlaps removed, chained into polylines, and ordered.

mod chain;
mod overlap;
mod straighten;
mod tour;

use std::cmp::Ordering;

use glam::DVec2;
use hither_render::{RenderError, Task};
use rayon::prelude::*;

use crate::{Stroke, StrokeInk, StrokeLayer};

/// A straight piece of a stroke, or a dot.
#[derive(Clone, Copy, Debug)]
pub(crate) struct InkedSegment {
    /// In pixels.
    pub ends: [DVec2; 2],
    pub ink: StrokeInk,
    pub layer: StrokeLayer,
    pub occurrence: u64,
    /// Of two that coincide, the nearer is kept.
    pub depth: f64,
    /// The number of the line that it is part of, which settles ties.
    pub line: usize,
    pub is_dot: bool,
    /// Whether it runs behind another part's outline, which is then the one to keep.
    pub is_grazed: bool,
}

impl InkedSegment {
    /// Segments with equal keys may be joined.
    fn key(&self) -> impl Ord + use<> {
        (self.layer, self.occurrence, self.ink.key(), self.is_dot)
    }

    /// Out of line, or a sort would hold dozens of copies of it.
    #[inline(never)]
    fn cmp_keys(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}

pub(crate) fn strokes(segments: Vec<InkedSegment>, task: Task) -> Result<Vec<Stroke>, RenderError> {
    let segments =
        tracing::debug_span!("overlap").in_scope(|| overlap::uncovered(segments, task))?;
    let strokes = tracing::debug_span!("chain").in_scope(|| {
        let alike = segments.par_chunk_by(|a, b| a.key() == b.key());
        alike
            .flat_map_iter(|segments| {
                let InkedSegment { ink, layer, occurrence, is_dot, .. } = segments[0];
                let paths = match is_dot {
                    true => segments.iter().map(|dot| vec![dot.ends[0]]).collect(),
                    false => chain::paths(segments.iter().map(|segment| segment.ends)),
                };
                paths.into_iter().map(move |path| Stroke {
                    points: straighten::corners(path),
                    ink,
                    layer,
                    occurrence_index: Some(occurrence),
                })
            })
            .collect()
    });
    task.check()?;
    Ok(tracing::debug_span!("order").in_scope(|| tour::order(strokes)))
}
