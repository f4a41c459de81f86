//! Removing collinear overlaps, so that nothing is drawn twice.
//!
//! Segments are added to a uniform grid in order of priority, and each loses the parts that lie
//! along one already there. The segments in the grid never overlap, so a new one is compared with
//! few of them, however many coincide in the scene.

use std::cmp::Reverse;

use glam::{DVec2, IVec2};
use hither_render::{RenderError, Task};
use rayon::prelude::*;

use super::InkedSegment;
use crate::StrokeLayer;

/// Segments this close, in pixels, are the same line.
const SAME: f64 = 0.02;

/// A hidden line is under a visible one if it is within this share of that one's width.
const UNDER: f64 = 0.25;

/// But within no more than this many pixels, so that no pen is wide enough to be in every cell.
const WIDEST_UNDER: f64 = 16.0;

/// The side of a cell, in pixels. It is larger only if the grid would have too many.
const CELL: f64 = 8.0;
const MOST_CELLS_ACROSS: f64 = 1024.0;

/// A cell remembers this many segments. A cell with more is solid ink anyway, and comparing them
/// all would take quadratic time.
const CELL_CAPACITY: u32 = 256;

/// Lengths within this many pixels of each other rank alike.
const EQUAL_LENGTH: f64 = 1.0 / 64.0;

/// Segments between looks at whether it has been cancelled.
const BETWEEN_CHECKS: usize = 4096;

/// What is left of the segments, with those of one [key](InkedSegment::key) together.
pub(super) fn uncovered(
    segments: Vec<InkedSegment>,
    task: Task,
) -> Result<Vec<InkedSegment>, RenderError> {
    // Taking parts in order keeps each part's outline whole. Taking long segments first keeps them
    // unbroken.
    let priority = |segment: &InkedSegment| {
        let length = (segment.ends[0].distance(segment.ends[1]) / EQUAL_LENGTH).round() as u32;
        let is_dashed = !segment.ink.dash.lengths().is_empty();
        let kind =
            (segment.layer, segment.is_grazed, is_dashed, Reverse(segment.ink.width.to_bits()));
        (kind, segment.occurrence, Reverse(length))
    };
    let mut order: Vec<_> = segments
        .par_iter()
        .enumerate()
        .map(|(index, segment)| (priority(segment), index))
        .collect();
    order.par_sort_unstable_by(|(a, first), (b, second)| {
        let (one, other) = (&segments[*first], &segments[*second]);
        let nearer = || one.depth.total_cmp(&other.depth).then(one.line.cmp(&other.line));
        a.cmp(b).then_with(nearer).then(first.cmp(second))
    });

    let (mut grid, mut kept) = (SegmentGrid::around(&segments), Vec::with_capacity(segments.len()));
    let (mut covered, mut cells) = (Vec::new(), Vec::new());
    for run in order.chunks(BETWEEN_CHECKS) {
        task.check()?;
        for segment in run.iter().map(|&(_, index)| &segments[index]) {
            if segment.is_dot {
                kept.push(*segment);
                continue;
            }
            grid.cover(segment, &mut cells, &mut covered);
            let [from, to] = segment.ends;
            let (least, mut done) = (SAME / from.distance(to), 0.0);
            for &[start, end] in covered.iter().chain([&[1.0, 1.0]]) {
                if start - done >= least || covered.is_empty() {
                    let ends = [done, start].map(|share| from * (1.0 - share) + to * share);
                    kept.push(InkedSegment { ends, ..*segment });
                    grid.insert(&InkedSegment { ends, ..*segment }, &mut cells);
                }
                done = end.max(done);
            }
        }
    }
    if !kept.is_sorted_by_key(InkedSegment::key) {
        kept.par_sort_by(InkedSegment::cmp_keys);
    }
    Ok(kept)
}

/// A segment that is in the grid.
#[derive(Clone, Copy)]
struct DrawnSegment {
    from: DVec2,
    /// A unit vector.
    direction: DVec2,
    length: f64,
    /// How near a hidden line must be to be lost under it.
    hides_within: f64,
}

/// The segments so far, in a grid.
struct SegmentGrid {
    origin: DVec2,
    cell: f64,
    size: IVec2,
    cells: Vec<Cell>,
    links: Vec<Link>,
    drawn: Vec<DrawnSegment>,
}

/// The head of a linked list, so that a cell needs no allocation of its own.
#[derive(Clone, Copy, Default)]
struct Cell {
    latest: u32,
    count: u32,
}

/// One segment in one cell.
#[derive(Clone, Copy)]
struct Link {
    drawn: u32,
    earlier: u32,
}

impl SegmentGrid {
    fn around(segments: &[InkedSegment]) -> Self {
        let ends = segments.iter().flat_map(|segment| segment.ends);
        let origin = ends.clone().reduce(DVec2::min).unwrap_or_default();
        let extent = ends.reduce(DVec2::max).unwrap_or_default() - origin;
        let across = MOST_CELLS_ACROSS.min(4.0 * (segments.len() as f64).sqrt() + 1.0);
        let cell = CELL.max(extent.max_element() / across);
        let size = (extent / cell).as_ivec2() + 1;
        let cells = vec![Cell::default(); size.element_product() as usize];
        Self {
            origin,
            cell,
            size,
            cells,
            links: Vec::new(),
            drawn: Vec::with_capacity(segments.len()),
        }
    }

    /// Lists the cells within `margin` of a segment.
    fn cells_along(&self, ends: [DVec2; 2], margin: f64, cells: &mut Vec<usize>) {
        let ([a, b], margin) =
            (ends.map(|end| (end - self.origin) / self.cell), margin / self.cell);
        let range = |low: f64, high: f64, count: i32| {
            ((low - margin) as i32).max(0)..((high + margin) as i32 + 1).min(count)
        };
        cells.clear();
        for row in range(a.y.min(b.y), a.y.max(b.y), self.size.y) {
            let x_at = |y: f64| a.x + (b.x - a.x) * ((y - a.y) / (b.y - a.y)).clamp(0.0, 1.0);
            let sides = [f64::from(row) - margin, f64::from(row + 1) + margin];
            let [first, second] = if a.y == b.y { [a.x, b.x] } else { sides.map(x_at) };
            let columns = range(first.min(second), first.max(second), self.size.x);
            cells.extend(columns.map(|column| (row * self.size.x + column) as usize));
        }
    }

    fn insert(&mut self, segment: &InkedSegment, cells: &mut Vec<usize>) {
        let [from, to] = segment.ends;
        let (direction, length) = (to - from).normalize_and_length();
        let is_solid =
            segment.layer != StrokeLayer::Hidden && segment.ink.dash.lengths().is_empty();
        let hides_within = if is_solid {
            (f64::from(segment.ink.width) * UNDER).clamp(SAME, WIDEST_UNDER)
        } else {
            SAME
        };
        self.cells_along(segment.ends, hides_within, cells);
        for &cell in cells.iter() {
            let cell = &mut self.cells[cell];
            if cell.count < CELL_CAPACITY {
                self.links.push(Link { drawn: self.drawn.len() as u32, earlier: cell.latest });
                *cell = Cell { latest: self.links.len() as u32 - 1, count: cell.count + 1 };
            }
        }
        self.drawn.push(DrawnSegment { from, direction, length, hides_within });
    }

    /// Lists, in order, the shares of the way along a segment between which it is already drawn.
    fn cover(&self, segment: &InkedSegment, cells: &mut Vec<usize>, covered: &mut Vec<[f64; 2]>) {
        self.cells_along(segment.ends, 0.0, cells);
        covered.clear();
        for &cell in cells.iter() {
            let Cell { mut latest, count } = self.cells[cell];
            for _ in 0..count {
                let Link { drawn, earlier } = self.links[latest as usize];
                covered.extend(self.drawn[drawn as usize].cover(segment));
                latest = earlier;
            }
        }
        covered.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
    }
}

impl DrawnSegment {
    /// The part of `segment` that is beside this one, if all of that part is on it. Lines that only
    /// cross or touch leave each other whole.
    #[inline]
    fn cover(&self, segment: &InkedSegment) -> Option<[f64; 2]> {
        let reach = if segment.layer == StrokeLayer::Hidden { self.hides_within } else { SAME };
        let offsets = segment.ends.map(|end| end - self.from);
        let [aside, last_aside] = offsets.map(|offset| self.direction.perp_dot(offset));
        if aside.min(last_aside) > reach || aside.max(last_aside) < -reach {
            return None;
        }
        let [along, last_along] = offsets.map(|offset| self.direction.dot(offset));
        let (run, rise) = (last_along - along, last_aside - aside);
        let [a, b] = [0.0, self.length].map(|stop| ((stop - along) / run).clamp(0.0, 1.0));
        let is_on = [a, b].iter().all(|share| (aside + rise * share).abs() <= reach);
        // It must be more than a touch, unless it is all that there is of the segment.
        let is_more = ((b - a) * run).abs() > SAME || (b - a).abs() == 1.0;
        (is_on && is_more && rise.abs() < run.abs()).then(|| [a.min(b), a.max(b)])
    }
}
