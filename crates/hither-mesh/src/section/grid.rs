//! A spatial hash grid, for finding the points near a point.

use foldhash::HashMap;
use glam::DVec3;

/// A cell's side, in reaches. Most searches then look in one cell or two.
const CELL: f64 = 8.0;

pub(super) struct HashGrid {
    reach: f64,
    cells: HashMap<[i64; 3], Vec<(u32, DVec3)>>,
}

impl HashGrid {
    /// Points are near if they differ by at most `reach` along each axis.
    pub(super) fn within(reach: f64) -> Self {
        Self { reach, cells: HashMap::default() }
    }

    pub(super) fn insert(&mut self, item: u32, point: DVec3) {
        self.cells.entry(self.cell(point)).or_default().push((item, point));
    }

    /// The items near a point, in an order that depends only on the order of insertion.
    pub(super) fn around(&self, point: DVec3) -> impl Iterator<Item = u32> {
        let (low, high) = (self.cell(point - self.reach), self.cell(point + self.reach));
        let span = move |axis: usize| low[axis]..=high[axis];
        let cells =
            span(0).flat_map(move |x| span(1).flat_map(move |y| span(2).map(move |z| [x, y, z])));
        let items = cells.filter_map(|cell| self.cells.get(&cell)).flatten();
        items.filter(move |(_, at)| at.abs_diff_eq(point, self.reach)).map(|&(item, _)| item)
    }

    fn cell(&self, point: DVec3) -> [i64; 3] {
        (point / (self.reach * CELL)).to_array().map(|along| along.floor() as i64)
    }
}
