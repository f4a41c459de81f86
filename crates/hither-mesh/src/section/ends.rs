//! Pairing the loose ends of a cut line, across narrow gaps first.

use glam::DVec3;

use super::grid::HashGrid;
use super::pool::{Edge, VertexPool};

/// Ends within this many times the rounding noise are one seam. Where a plane grazes a T-junction,
/// it crosses the two sides much farther apart than they are.
const SEAM: f64 = 25.0;

/// The widths of crack that are sought in turn, as fractions of the mesh's diagonal. CAD programs
/// tessellate each face alone, and along a curved edge the chords of two faces may part.
const CRACKS: [f64; 3] = [1e-3, 5e-3, 2.5e-2];

/// A crack is at most this share of the length of the two lines that it parts.
const CRACK_SHARE: f64 = 0.1;

/// A gap is taken for a hole in a solid if it is under this share of all the open lines' length.
const HOLE_SHARE: f64 = 0.25;

/// Holes are sought among at most this many loose ends, since each is compared with each.
const MOST_ENDS: usize = 1024;

/// The ends of open lines. Line `n` starts at end `2 n` and stops at end `2 n + 1`.
pub(super) struct LooseEnds<'a> {
    pool: &'a VertexPool,
    /// The vertex at each end.
    pub at: Vec<u32>,
    pub partners: Vec<Option<usize>>,
    /// Of each line.
    lengths: Vec<f64>,
}

impl<'a> LooseEnds<'a> {
    pub(super) fn of(lines: &[Vec<u32>], pool: &'a VertexPool) -> Self {
        let at: Vec<_> = lines.iter().flat_map(|line| [line[0], line[line.len() - 1]]).collect();
        let length = |&[a, b]: &Edge| pool.point(a).distance(pool.point(b));
        let lengths = lines.iter().map(|line| line.array_windows().map(length).sum()).collect();
        Self { pool, partners: vec![None; at.len()], at, lengths }
    }

    /// A stop is paired with a start where it can be, and otherwise with another stop.
    pub(super) fn pair_at_seams(&mut self) {
        let (pool, mut grid) = (self.pool, HashGrid::within(SEAM));
        (0..).zip(&self.at).for_each(|(end, &vertex)| grid.insert(end, pool.scaled(vertex)));
        for parity in [1, 0] {
            for end in self.loose() {
                let others = grid.around(pool.scaled(self.at[end])).map(|it| it as usize);
                self.pair(end, others.filter(|other| (end ^ other) & 1 == parity), |_, _| true);
            }
        }
    }

    pub(super) fn pair_across_cracks(&mut self) {
        let lengths = self.lengths.clone();
        for width in CRACKS.map(|share| share * self.pool.bounds.size().length()) {
            let ((starts, stops), mut grid) = (self.starts_and_stops(), HashGrid::within(width));
            starts.into_iter().for_each(|start| grid.insert(start as u32, self.point(start)));
            for stop in stops {
                let starts = grid.around(self.point(stop)).map(|it| it as usize);
                self.pair(stop, starts, |start, gap| {
                    gap <= width.min((lengths[start / 2] + lengths[stop / 2]) * CRACK_SHARE)
                });
            }
        }
    }

    pub(super) fn pair_across_holes(&mut self) {
        let (starts, stops) = self.starts_and_stops();
        let widest = self.lengths.iter().sum::<f64>() * HOLE_SHARE;
        if starts.len() + stops.len() <= MOST_ENDS {
            for stop in stops {
                self.pair(stop, starts.iter().copied(), |_, gap| gap <= widest);
            }
        }
    }

    fn point(&self, end: usize) -> DVec3 {
        self.pool.point(self.at[end])
    }

    fn loose(&self) -> Vec<usize> {
        (0..self.at.len()).filter(|&end| self.partners[end].is_none()).collect()
    }

    fn starts_and_stops(&self) -> (Vec<usize>, Vec<usize>) {
        self.loose().into_iter().partition(|end| end % 2 == 0)
    }

    /// Pairs an end, if it is loose, with the nearest loose one that `fits` at its distance.
    fn pair(
        &mut self,
        end: usize,
        others: impl Iterator<Item = usize>,
        fits: impl Fn(usize, f64) -> bool,
    ) {
        if self.partners[end].is_some() {
            return;
        }
        let loose = others.filter(|&other| other != end && self.partners[other].is_none());
        let gaps = loose.map(|other| (other, self.point(end).distance(self.point(other))));
        let fitting = gaps.filter(|&(other, gap)| fits(other, gap));
        if let Some((other, _)) = fitting.min_by(|a, b| a.1.total_cmp(&b.1)) {
            (self.partners[end], self.partners[other]) = (Some(other), Some(end));
        }
    }
}
