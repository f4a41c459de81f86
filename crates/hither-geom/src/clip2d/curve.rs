//! Clipping a curve: by its extent, then by those of its parts, and only then by its equation.

use glam::{DVec2, DVec3};

use super::half_plane::HalfPlane;
use super::polynomial::roots;
use super::precision::RESOLUTION;
use super::side::Location;
use super::span::{self, Span};
use super::{ClipWindow, Ellipse, Region, Side, extent};
use crate::Rect;

/// How often a curve in doubt is halved. A circle becomes halves, quadrants and then octants.
const HALVINGS: u32 = 3;

/// The longest stretch on the boundary, as a fraction of the curve, that is only a touch. Rounding
/// spreads a point of tangency over about the square root of the resolution.
const GRAZE: f64 = 1e-6;

/// The fractions at which a stretch that does not cross the boundary is asked for its side. It may
/// touch the boundary at some of them.
const PROBES: [f64; 5] = [0.5, 0.29, 0.73, 0.11, 0.87];

/// How far past its ends an edge is searched for crossings, as a fraction of its size. A spare cut
/// does no harm, but one missed at a corner would.
const OVERSHOOT: f64 = 1e-3;

/// A rational curve whose parameter runs from 0 to 1.
pub(super) trait Curve: Sized {
    fn at(&self, t: f64) -> DVec2;

    /// A rectangle that holds the curve.
    fn hull(&self) -> Rect;

    fn part(&self, span: Span) -> Self;

    /// The homogeneous (x, y, w) as a polynomial on 0 to 1. Only asked of the smallest parts.
    fn polynomial(&self) -> Vec<DVec3>;

    /// The curve's own parameter at `root` of [`Self::polynomial`].
    fn parameter(&self, root: f64) -> f64;
}

/// A stretch of a curve that does not cross the boundary.
struct Stretch {
    span: Span,
    place: Location,
}

/// The stretches of `curve` that are on `side` of `window`, in order.
pub(super) fn kept(curve: &impl Curve, window: &ClipWindow, side: Side) -> Vec<Span> {
    let mut stretches = Vec::new();
    divide(curve, Span::WHOLE, HALVINGS, window, &mut stretches);

    // A touch goes with the stretch before it, or at the start with the one after.
    let counts = |s: &&Stretch| s.place != Location::Boundary || s.span.length() > GRAZE;
    let mut current = stretches.iter().find(counts).map_or(Side::Inside, |s| s.place.side());
    let mut inside = Vec::new();
    for stretch in &stretches {
        if counts(&stretch) {
            current = stretch.place.side();
        }
        if current == Side::Inside {
            inside.push(stretch.span);
        }
    }
    span::kept(inside, RESOLUTION, side)
}

fn divide(
    curve: &impl Curve,
    span: Span,
    halvings: u32,
    window: &ClipWindow,
    stretches: &mut Vec<Stretch>,
) {
    let part = curve.part(span);
    let place = window.place_extent(extent::loose(part.hull()));
    if place != Location::Boundary {
        stretches.push(Stretch { span, place });
    } else if halvings > 0 {
        for half in [Span { end: span.at(0.5), ..span }, Span { start: span.at(0.5), ..span }] {
            divide(curve, half, halvings - 1, window, stretches);
        }
    } else {
        let crossings = match window.as_ellipse() {
            Some(ellipse) => ellipse_crossings(&part, ellipse),
            None => edge_crossings(&part, window.outline()),
        };
        let mut cuts = vec![span.start, span.end];
        cuts.extend(crossings.into_iter().map(|t| span.at(t)));
        cuts.sort_by(f64::total_cmp);
        for &[start, end] in cuts.array_windows() {
            let span = Span { start, end };
            let mut places = PROBES.iter().map(|&probe| window.place(curve.at(span.at(probe))));
            let place =
                places.find(|&place| place != Location::Boundary).unwrap_or(Location::Boundary);
            stretches.push(Stretch { span, place });
        }
    }
}

fn edge_crossings(curve: &impl Curve, outline: &Region) -> Vec<f64> {
    let (hull, polynomial) = (curve.hull(), curve.polynomial());
    let mut crossings = Vec::new();
    for edge in outline.edges() {
        let near = extent::loose(extent::of(edge));
        let near = extent::grown(near, OVERSHOOT * near.size().max_element());
        if extent::overlap(near, hull)
            && let Some(HalfPlane { origin, inward }) = HalfPlane::left_of(edge)
        {
            let depth: Vec<f64> = polynomial
                .iter()
                .map(|term| inward.dot(term.truncate() - origin * term.z))
                .collect();
            let on_line = roots(&depth).into_iter().map(|root| curve.parameter(root));
            crossings.extend(on_line.filter(|&t| extent::contains(near, curve.at(t))));
        }
    }
    crossings
}

/// Solves x² + y² - w² = 0, in the space where the ellipse is the unit circle.
fn ellipse_crossings(curve: &impl Curve, ellipse: &Ellipse) -> Vec<f64> {
    let unstretch =
        |term: DVec3| ellipse.unstretch(term.truncate() - ellipse.center() * term.z).extend(term.z);
    let terms: Vec<DVec3> = curve.polynomial().into_iter().map(unstretch).collect();
    let mut excess = vec![0.0; 2 * terms.len() - 1];
    for (i, a) in terms.iter().enumerate() {
        for (j, b) in terms.iter().enumerate() {
            excess[i + j] += a.x * b.x + a.y * b.y - a.z * b.z;
        }
    }
    roots(&excess).into_iter().map(|root| curve.parameter(root)).collect()
}
