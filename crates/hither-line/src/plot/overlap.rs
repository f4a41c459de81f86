//! Drawing nothing twice.
//!
//! Marks are laid down in order of rank, and each loses what lies along one that is already there.
//! As those never overlap, a mark meets few of them, however many coincide in the scene.

use std::cmp::Reverse;

use glam::{DVec2, IVec2};
use hither_render::{RenderError, Task};
use rayon::prelude::*;

use super::Mark;
use crate::StrokeLayer;

/// Marks this close, in pixels, are the same line.
const SAME: f64 = 0.02;

/// A hidden line is under a visible one if it is within this share of that one's width.
const UNDER: f64 = 0.25;

/// But within no more than this many pixels, so that no pen is wide enough to be in every cell.
const WIDEST_UNDER: f64 = 16.0;

/// The side of a cell, in pixels. It is larger only if the grid would have too many.
const CELL: f64 = 8.0;
const MOST_CELLS_ACROSS: f64 = 1024.0;

/// A cell remembers this many marks. With more it is solid ink, and comparing them all would take
/// quadratic time.
const CROWD: u32 = 256;

/// Lengths within this many pixels of each other rank alike.
const EQUAL_LENGTH: f64 = 1.0 / 64.0;

/// Marks between looks at whether it has been cancelled.
const BETWEEN_CHECKS: usize = 4096;

/// What is left of the marks, with those of one [key](Mark::key) together.
pub(super) fn uncovered(marks: Vec<Mark>, task: Task) -> Result<Vec<Mark>, RenderError> {
    // Keeping parts in order leaves each one's outline whole, and the long in one piece.
    let rank = |mark: &Mark| {
        let length = (mark.ends[0].distance(mark.ends[1]) / EQUAL_LENGTH).round() as u32;
        let is_dashed = !mark.ink.dash.lengths().is_empty();
        let kind = (mark.layer, mark.is_grazed, is_dashed, Reverse(mark.ink.width.to_bits()));
        (kind, mark.occurrence, Reverse(length))
    };
    let mut order: Vec<_> =
        marks.par_iter().enumerate().map(|(index, mark)| (rank(mark), index)).collect();
    order.par_sort_unstable_by(|(a, first), (b, second)| {
        let (one, other) = (&marks[*first], &marks[*second]);
        let nearer = || one.depth.total_cmp(&other.depth).then(one.line.cmp(&other.line));
        a.cmp(b).then_with(nearer).then(first.cmp(second))
    });

    let (mut page, mut kept) = (Page::around(&marks), Vec::with_capacity(marks.len()));
    let (mut covered, mut cells) = (Vec::new(), Vec::new());
    for run in order.chunks(BETWEEN_CHECKS) {
        task.check()?;
        for mark in run.iter().map(|&(_, index)| &marks[index]) {
            if mark.is_dot {
                kept.push(*mark);
                continue;
            }
            page.cover(mark, &mut cells, &mut covered);
            let [from, to] = mark.ends;
            let (least, mut done) = (SAME / from.distance(to), 0.0);
            for &[start, end] in covered.iter().chain([&[1.0, 1.0]]) {
                if start - done >= least || covered.is_empty() {
                    let ends = [done, start].map(|share| from * (1.0 - share) + to * share);
                    kept.push(Mark { ends, ..*mark });
                    page.lay(&Mark { ends, ..*mark }, &mut cells);
                }
                done = end.max(done);
            }
        }
    }
    if !kept.is_sorted_by_key(Mark::key) {
        kept.par_sort_by(Mark::cmp_keys);
    }
    Ok(kept)
}

/// A mark that has been laid down.
#[derive(Clone, Copy)]
struct Laid {
    from: DVec2,
    /// A unit vector.
    way: DVec2,
    length: f64,
    /// How near a hidden line must be to be lost under it.
    shadow: f64,
}

/// The marks so far, in a grid.
struct Page {
    origin: DVec2,
    cell: f64,
    size: IVec2,
    cells: Vec<Cell>,
    links: Vec<Link>,
    laid: Vec<Laid>,
}

/// The head of a linked list, so that a cell needs no allocation of its own.
#[derive(Clone, Copy, Default)]
struct Cell {
    latest: u32,
    count: u32,
}

/// One mark in one cell.
#[derive(Clone, Copy)]
struct Link {
    laid: u32,
    earlier: u32,
}

impl Page {
    fn around(marks: &[Mark]) -> Self {
        let ends = marks.iter().flat_map(|mark| mark.ends);
        let origin = ends.clone().reduce(DVec2::min).unwrap_or_default();
        let extent = ends.reduce(DVec2::max).unwrap_or_default() - origin;
        let across = MOST_CELLS_ACROSS.min(4.0 * (marks.len() as f64).sqrt() + 1.0);
        let cell = CELL.max(extent.max_element() / across);
        let size = (extent / cell).as_ivec2() + 1;
        let cells = vec![Cell::default(); size.element_product() as usize];
        Self { origin, cell, size, cells, links: Vec::new(), laid: Vec::with_capacity(marks.len()) }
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

    fn lay(&mut self, mark: &Mark, cells: &mut Vec<usize>) {
        let [from, to] = mark.ends;
        let (way, length) = (to - from).normalize_and_length();
        let is_solid = mark.layer != StrokeLayer::Hidden && mark.ink.dash.lengths().is_empty();
        let shadow = if is_solid {
            (f64::from(mark.ink.width) * UNDER).clamp(SAME, WIDEST_UNDER)
        } else {
            SAME
        };
        self.cells_along(mark.ends, shadow, cells);
        for &cell in cells.iter() {
            let cell = &mut self.cells[cell];
            if cell.count < CROWD {
                self.links.push(Link { laid: self.laid.len() as u32, earlier: cell.latest });
                *cell = Cell { latest: self.links.len() as u32 - 1, count: cell.count + 1 };
            }
        }
        self.laid.push(Laid { from, way, length, shadow });
    }

    /// Lists, in order, the shares of the way along a mark between which it is already drawn.
    fn cover(&self, mark: &Mark, cells: &mut Vec<usize>, covered: &mut Vec<[f64; 2]>) {
        self.cells_along(mark.ends, 0.0, cells);
        covered.clear();
        for &cell in cells.iter() {
            let Cell { mut latest, count } = self.cells[cell];
            for _ in 0..count {
                let Link { laid, earlier } = self.links[latest as usize];
                covered.extend(self.laid[laid as usize].cover(mark));
                latest = earlier;
            }
        }
        covered.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
    }
}

impl Laid {
    /// The part of `mark` that is beside this one, if all of that part is on it. Lines that only
    /// cross or touch leave each other whole.
    #[inline]
    fn cover(&self, mark: &Mark) -> Option<[f64; 2]> {
        let reach = if mark.layer == StrokeLayer::Hidden { self.shadow } else { SAME };
        let offsets = mark.ends.map(|end| end - self.from);
        let [aside, last_aside] = offsets.map(|offset| self.way.perp_dot(offset));
        if aside.min(last_aside) > reach || aside.max(last_aside) < -reach {
            return None;
        }
        let [along, last_along] = offsets.map(|offset| self.way.dot(offset));
        let (run, rise) = (last_along - along, last_aside - aside);
        let [a, b] = [0.0, self.length].map(|stop| ((stop - along) / run).clamp(0.0, 1.0));
        let is_on = [a, b].iter().all(|share| (aside + rise * share).abs() <= reach);
        // It must be more than a touch, unless it is all that there is of the mark.
        let is_more = ((b - a) * run).abs() > SAME || (b - a).abs() == 1.0;
        (is_on && is_more && rise.abs() < run.abs()).then(|| [a.min(b), a.max(b)])
    }
}
