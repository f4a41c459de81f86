//! The part of a frame that has to be stored again.

use std::ops::Range;

use hither_geom::{PixelRect, Size};

/// What to store of a frame that has not changed, since no format has an empty one.
pub(super) const ONE_PIXEL: PixelRect = PixelRect { left: 0, top: 0, size: Size::new(1, 1) };

/// The smallest block that holds every pixel for whose two values `counts` is true.
pub(super) fn block_where<T: Copy>(
    size: Size,
    [before, after]: [&[T]; 2],
    counts: impl Fn(T, T) -> bool,
) -> Option<PixelRect> {
    let width = size.width as usize;
    let rows = (0..).zip(before.chunks(width).zip(after.chunks(width)));
    let spans = rows.filter_map(|(top, (before, after))| {
        let mut hits = (0..size.width).filter(|&x| counts(before[x as usize], after[x as usize]));
        let left = hits.next()?;
        let right = hits.next_back().unwrap_or(left);
        Some(PixelRect { left, top, size: Size::new(right - left + 1, 1) })
    });
    spans.reduce(union)
}

/// The smallest block that holds both.
pub(super) fn union(a: PixelRect, b: PixelRect) -> PixelRect {
    let (left, top) = (a.left.min(b.left), a.top.min(b.top));
    let right = (a.left + a.size.width).max(b.left + b.size.width);
    let bottom = (a.top + a.size.height).max(b.top + b.size.height);
    PixelRect { left, top, size: Size::new(right - left, bottom - top) }
}

/// Where each row of a block lies among the pixels of a picture.
pub(super) fn rows(block: PixelRect, size: Size) -> impl Iterator<Item = Range<usize>> {
    (block.top..block.top + block.size.height).map(move |y| {
        let start = y as usize * size.width as usize + block.left as usize;
        start..start + block.size.width as usize
    })
}
