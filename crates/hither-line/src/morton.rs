//! Sorting points of the picture into Morton order (along a Z-order curve), by a counting sort.

use glam::{DVec2, UVec2};
use hither_geom::Rect;

/// The cells along the longer side of the picture.
const ACROSS: u32 = 128;

/// The numbers of the points, cell by cell along a Z-shaped curve, so that those which are together
/// in the list are together on the page. Within a cell they keep their order.
pub(crate) fn order(points: impl Iterator<Item = DVec2>, page: Rect) -> Vec<usize> {
    let scale = f64::from(ACROSS) / page.size().max_element();
    let cell = |point: DVec2| {
        let cell = ((point - page.min) * scale).as_uvec2().min(UVec2::splat(ACROSS - 1));
        spread(cell.x) | spread(cell.y) << 1
    };
    let cells: Vec<_> = points.map(cell).collect();

    let mut starts = vec![0; (ACROSS * ACROSS) as usize];
    cells.iter().for_each(|&cell| starts[cell as usize] += 1);
    let mut total = 0;
    starts.iter_mut().for_each(|start| total += std::mem::replace(start, total));
    let mut numbers = vec![0; cells.len()];
    for (number, &cell) in cells.iter().enumerate() {
        numbers[starts[cell as usize]] = number;
        starts[cell as usize] += 1;
    }
    numbers
}

/// Puts a zero between each bit of a byte and the next.
fn spread(byte: u32) -> u32 {
    let steps = [(4, 0x0f0f), (2, 0x3333), (1, 0x5555)];
    steps.into_iter().fold(byte, |bits, (shift, mask)| (bits | bits << shift) & mask)
}
