//! Filled polygons.

use glam::DVec2;

use super::half_plane::{HalfPlane, length};
use super::side::Location;
use super::span::Span;
use super::{extent, precision};
use crate::{InvalidValue, Rect};

/// Which points a set of rings fills.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(alias = "winding rule")]
pub enum FillRule {
    /// Those inside an odd number of rings, so that a hole may have either winding.
    #[default]
    EvenOdd,
    /// Those whose winding number is not zero. Fonts use this rule.
    NonZero,
}

impl FillRule {
    pub(super) fn fills(self, winding: i64) -> bool {
        match self {
            Self::EvenOdd => winding % 2 != 0,
            Self::NonZero => winding != 0,
        }
    }
}

/// The area that some rings fill. They may be concave, nest, touch and cross.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Region {
    pub(super) rings: Vec<Vec<DVec2>>,
    pub(super) rule: FillRule,
}

impl Region {
    /// The area inside an odd number of `rings`, each of which closes itself.
    pub fn new(
        rings: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<DVec2>>>,
    ) -> Result<Self, InvalidValue> {
        let rings = rings.into_iter().map(|ring| precision::validated("rings", ring));
        Ok(Self { rings: rings.collect::<Result<_, _>>()?, rule: FillRule::EvenOdd })
    }

    /// The same rings, filled by another rule.
    #[must_use]
    pub fn with_rule(self, rule: FillRule) -> Self {
        Self { rule, ..self }
    }

    /// The rings, as they were given.
    pub fn rings(&self) -> &[Vec<DVec2>] {
        &self.rings
    }

    /// Which points the rings fill.
    pub fn rule(&self) -> FillRule {
        self.rule
    }

    /// The bounding rectangle, whose `min` exceeds its `max` if there are no corners.
    pub fn extent(&self) -> Rect {
        extent::of(self.rings.iter().flatten().copied())
    }

    pub(super) fn from_ring(ring: Vec<DVec2>) -> Self {
        Self { rings: vec![ring], rule: FillRule::EvenOdd }
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = [DVec2; 2]> {
        self.rings.iter().flat_map(|ring| edges(ring))
    }

    /// Where a point lies. Every edge counts as boundary.
    pub(super) fn place(&self, point: DVec2) -> Location {
        let near = extent::loose(Rect::new(point, point));
        let mut winding = 0;
        for edge @ [from, to] in self.edges() {
            let rise = i64::from(to.y > point.y) - i64::from(from.y > point.y);
            let is_near = extent::overlap(extent::of(edge), near);
            if (is_near || rise != 0)
                && let Some(left) = HalfPlane::left_of(edge)
            {
                let depth = left.depth(point);
                if depth == 0.0 {
                    return Location::Boundary;
                }
                winding += if (depth > 0.0) == (rise > 0) { rise } else { 0 };
            }
        }
        if self.rule.fills(winding) { Location::INSIDE } else { Location::OUTSIDE }
    }

    /// The stretches of a segment's line that are filled or run along an edge, in no order.
    pub(super) fn spans_along(&self, ends @ [from, to]: [DVec2; 2]) -> Vec<Span> {
        let Some(left) = HalfPlane::left_of(ends) else { return Vec::new() };
        let (forward, reach) = (-left.inward.perp(), length(to - from));
        let parameter = |point: DVec2| forward.dot(point - from) / reach;
        let near = extent::loose(extent::of(ends));

        let mut spans = Vec::new();
        let mut crossings = Vec::new();
        for edge @ [a, b] in self.edges() {
            // A corner on the line counts as right of it for both of its edges, so however
            // degenerate the meeting, the crossings pair up.
            let depths = edge.map(|corner| left.depth(corner));
            match depths.map(|depth| depth > 0.0) {
                [true, false] => crossings.push((parameter(left.crossing(a, b)), 1)),
                [false, true] => crossings.push((parameter(left.crossing(b, a)), -1)),
                _ => {}
            }
            // Only the longer of the two gives a line that is true enough to judge the other by.
            let carries = |line: HalfPlane| ends.map(|end| line.depth(end)) == [0.0; 2];
            if extent::overlap(extent::of(edge), near)
                && (depths == [0.0; 2] || HalfPlane::left_of(edge).is_some_and(carries))
            {
                spans.push(Span::between(parameter(a), parameter(b)));
            }
        }

        crossings.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        let mut winding = 0;
        for &[(start, step), (end, _)] in crossings.array_windows() {
            winding += step;
            if self.rule.fills(winding) {
                spans.push(Span { start, end });
            }
        }
        spans
    }
}

/// One connected part of a clipped region. No ring comes to a corner twice, and none crosses
/// itself or another by more than the [`RESOLUTION`](super::RESOLUTION).
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    pub(super) outline: Vec<DVec2>,
    pub(super) holes: Vec<Vec<DVec2>>,
}

impl Piece {
    /// The outer ring, counter-clockwise when y is up.
    pub fn outline(&self) -> &[DVec2] {
        &self.outline
    }

    /// The inner rings, clockwise when y is up.
    pub fn holes(&self) -> &[Vec<DVec2>] {
        &self.holes
    }

    /// The area within the outline, less the holes.
    pub fn area(&self) -> f64 {
        signed_area(&self.outline) + self.holes.iter().map(|hole| signed_area(hole)).sum::<f64>()
    }
}

/// Gathers the pieces of one result, to be clipped again or to serve as a window.
impl FromIterator<Piece> for Region {
    fn from_iter<I: IntoIterator<Item = Piece>>(pieces: I) -> Self {
        let rings = pieces.into_iter().flat_map(|p| [p.outline].into_iter().chain(p.holes));
        Self { rings: rings.collect(), rule: FillRule::NonZero }
    }
}

/// Each item of a ring with the next, and the last with the first.
pub(super) fn edges<T: Copy>(ring: &[T]) -> impl Iterator<Item = [T; 2]> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// Positive for a counter-clockwise ring.
pub(super) fn signed_area(ring: &[DVec2]) -> f64 {
    edges(ring).map(|[from, to]| (from - ring[0]).perp_dot(to - ring[0])).sum::<f64>() / 2.0
}
