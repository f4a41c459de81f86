//! Bounding rectangles. Unlike a window, an extent may have no area.

use glam::{DVec2, dvec2};

use super::precision::tolerance_at;
use crate::Rect;

/// The extent of some points. With no points, its `min` exceeds its `max` and it overlaps nothing.
pub(super) fn of(points: impl IntoIterator<Item = DVec2>) -> Rect {
    let empty = Rect { min: DVec2::MAX, max: DVec2::MIN };
    points
        .into_iter()
        .fold(empty, |rect, point| Rect::new(rect.min.min(point), rect.max.max(point)))
}

/// Whether two extents have a point in common.
pub(super) fn overlap(a: Rect, b: Rect) -> bool {
    a.min.max(b.min).cmple(a.max.min(b.max)).all()
}

pub(super) fn contains(extent: Rect, point: DVec2) -> bool {
    extent.min.cmple(point).all() && point.cmple(extent.max).all()
}

/// Counter-clockwise from the least.
pub(super) fn corners(Rect { min, max }: Rect) -> [DVec2; 4] {
    [min, dvec2(max.x, min.y), max, dvec2(min.x, max.y)]
}

pub(super) fn grown(extent: Rect, margin: f64) -> Rect {
    Rect::new(extent.min - margin, extent.max + margin)
}

/// Grown by the tolerance, so that it holds whatever touches it.
pub(super) fn loose(extent: Rect) -> Rect {
    grown(extent, tolerance(extent))
}

/// Shrunk by the tolerance, so that what only touches the extent misses this.
pub(super) fn tight(extent: Rect) -> Rect {
    let Rect { min, max } = grown(extent, -tolerance(extent));
    Rect::new(min.min(extent.center()), max.max(extent.center()))
}

fn tolerance(extent: Rect) -> f64 {
    tolerance_at(extent.min).max(tolerance_at(extent.max))
}
