//! Three methods for a segment and a convex window.
//!
//! Each gives the part that is inside, in the same direction; that is a point if the segment only
//! touches the window. A segment with an end out of range, or NaN, gives nothing.

use glam::DVec2;

use super::ConvexPolygon;
use super::precision::{in_range, settle, tolerance_at};
use super::span::Span;
use crate::Rect;
use crate::clip::ClipVolume;

/// The part of a segment that is in a rectangle, by Cohen-Sutherland outcodes. It is the
/// method to use when most segments are wholly inside or far outside.
pub fn cohen_sutherland(ends: [DVec2; 2], window: Rect) -> Option<[DVec2; 2]> {
    if !is_clippable(ends, window) {
        return None;
    }
    let volume = ClipVolume::new(window.min.extend(-1.0), window.max.extend(1.0));
    let ends = volume.clip_segment(ends.map(|end| end.extend(0.0).extend(1.0).into()))?;
    Some(ends.map(|end| end.divided().truncate().clamp(window.min, window.max)))
}

/// The part of a segment that is in a rectangle, by the Liang-Barsky method, which narrows a
/// range of the parameter and so works out no point that it does not keep.
pub fn liang_barsky(ends: [DVec2; 2], window: Rect) -> Option<[DVec2; 2]> {
    let span = span_in_rectangle(ends, window).filter(|_| is_clippable(ends, window))?;
    Some(span.of_segment(ends).map(|end| end.clamp(window.min, window.max)))
}

/// The part of a segment that is in a convex polygon, by the Cyrus-Beck method.
pub fn cyrus_beck(ends: [DVec2; 2], window: &ConvexPolygon) -> Option<[DVec2; 2]> {
    let span = span_in_convex(ends, window).filter(|_| ends.into_iter().all(in_range))?;
    Some(span.of_segment(ends))
}

pub(super) fn span_in_rectangle(ends: [DVec2; 2], window: Rect) -> Option<Span> {
    let depths = |end: DVec2| {
        let (above, below) = (end - window.min, window.max - end);
        [above.x, below.x, above.y, below.y].map(|depth| settle(depth, tolerance_at(end)))
    };
    let [first, second] = ends.map(depths);
    first.into_iter().zip(second).try_fold(Span::WHOLE, |span, pair| span.narrowed(pair.into()))
}

pub(super) fn span_in_convex(ends: [DVec2; 2], window: &ConvexPolygon) -> Option<Span> {
    let mut sides = window.sides().iter();
    sides.try_fold(Span::WHOLE, |span, side| span.narrowed(ends.map(|end| side.depth(end))))
}

fn is_clippable(ends: [DVec2; 2], window: Rect) -> bool {
    ends.into_iter().all(in_range) && window.min.cmple(window.max).all()
}
