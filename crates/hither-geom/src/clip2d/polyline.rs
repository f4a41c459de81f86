//! Chains of segments.

use glam::DVec2;

use super::region::edges;
use super::span::Span;
use super::{extent, precision};
use crate::{InvalidValue, Rect};

/// A stroke through some points. With only one, it is a dot.
#[derive(Clone, Debug, PartialEq)]
pub struct Polyline {
    points: Vec<DVec2>,
    closed: bool,
}

impl Polyline {
    /// The stroke from the first point to the last.
    pub fn open(points: impl IntoIterator<Item = impl Into<DVec2>>) -> Result<Self, InvalidValue> {
        let points = precision::validated("points", points)?;
        InvalidValue::require(!points.is_empty(), "points", "must not be empty")?;
        Ok(Self { points, closed: false })
    }

    /// The stroke that goes on from the last point back to the first.
    pub fn closed(
        points: impl IntoIterator<Item = impl Into<DVec2>>,
    ) -> Result<Self, InvalidValue> {
        Ok(Self { closed: true, ..Self::open(points)? })
    }

    /// The points, in order.
    pub fn points(&self) -> &[DVec2] {
        &self.points
    }

    /// Whether a segment joins the last point to the first.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// The ends of each segment, in order.
    pub fn segments(&self) -> impl Iterator<Item = [DVec2; 2]> {
        edges(&self.points).take(self.points.len() - usize::from(!self.closed))
    }

    /// The bounding rectangle.
    pub fn extent(&self) -> Rect {
        extent::of(self.points.iter().copied())
    }

    /// Chains the stretches that `kept` picks from each segment that has some length.
    pub(super) fn chain(&self, kept: impl Fn([DVec2; 2]) -> Vec<Span>) -> Vec<Self> {
        let mut chains: Vec<Vec<DVec2>> = Vec::new();
        let mut untouched = true;
        let mut pen_is_down = false;
        let mut start_is_kept = None;
        for ends in self.segments().filter(|[from, to]| from != to) {
            let spans = kept(ends);
            untouched &= spans == [Span::WHOLE];
            start_is_kept.get_or_insert(spans.first().is_some_and(|span| span.start == 0.0));
            for span in &spans {
                let [from, to] = span.of_segment(ends);
                match chains.last_mut() {
                    Some(chain) if pen_is_down && span.start == 0.0 => chain.push(to),
                    _ => chains.push(vec![from, to]),
                }
            }
            pen_is_down = spans.last().is_some_and(|span| span.end == 1.0);
        }
        if untouched {
            return vec![self.clone()];
        }
        // Join the last piece to the first, so that a loop is not split at its starting point.
        if let [first, .., last] = &mut chains[..]
            && self.closed
            && pen_is_down
            && start_is_kept == Some(true)
        {
            last.extend(&first[1..]);
            chains.remove(0);
        }
        chains.into_iter().map(|points| Self { points, closed: false }).collect()
    }
}
