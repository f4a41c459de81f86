//! A window of any shape, and the choice of method for it.

use glam::DVec2;

use super::half_plane::length;
use super::precision::{self, in_range, tolerance_at};
use super::segment::{span_in_convex, span_in_rectangle};
use super::side::Location;
use super::span::{self, Span};
use super::{ConvexPolygon, Ellipse, Piece, Polyline, Region, Side, extent};
use super::{cohen_sutherland, sutherland_hodgman, weiler_atherton};
use crate::{InvalidValue, Rect};

/// The sides of the polygon that stands for a round window when a fill is clipped. They stray from
/// it by 2e-5 of its radius, which is 2 µm in a detail view 200 mm across.
const ROUND_SIDES: u32 = 512;

/// A segment that the resolution blurs by this fraction of its length is too short to divide.
const MAX_SLACK: f64 = 0.25;

/// A part of the plane, to the inside or the outside of which things are clipped.
///
/// ```
/// # use hither_geom::clip2d::{ClipWindow, Polyline, Side};
/// let detail = ClipWindow::circle((0.0, 0.0), 5.0)?;
/// let line = Polyline::open([(-9.0, 3.0), (9.0, 3.0)])?;
/// assert_eq!(detail.clip_polyline(&line, Side::Inside).len(), 1);
/// assert_eq!(detail.clip_polyline(&line, Side::Outside).len(), 2);
/// # Ok::<(), hither_geom::InvalidValue>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ClipWindow {
    shape: WindowShape,
    /// Each of its edges has the inside on one side and the outside on the other.
    outline: Region,
    extent: Rect,
}

#[derive(Clone, Debug, PartialEq)]
enum WindowShape {
    Rectangle(ConvexPolygon),
    Convex(ConvexPolygon),
    Polygon,
    Ellipse(Ellipse),
}

impl ClipWindow {
    /// A rectangle, which must have some area.
    pub fn rectangle(rect: Rect) -> Result<Self, InvalidValue> {
        precision::validate("window", &[rect.min, rect.max])?;
        rect.validate("window")?;
        let polygon = ConvexPolygon::rectangle(rect);
        let outline = Region::from_ring(polygon.corners().to_vec());
        Ok(Self { shape: WindowShape::Rectangle(polygon), outline, extent: rect })
    }

    /// A convex polygon.
    pub fn convex(polygon: ConvexPolygon) -> Self {
        let outline = Region::from_ring(polygon.corners().to_vec());
        Self { shape: WindowShape::Convex(polygon), extent: outline.extent(), outline }
    }

    /// Any region that has some area: concave, with holes, or in several parts.
    pub fn polygon(region: &Region) -> Result<Self, InvalidValue> {
        let outline: Region = region.pieces().into_iter().collect();
        InvalidValue::require(!outline.rings().is_empty(), "window", "must have some area")?;
        Ok(Self { shape: WindowShape::Polygon, extent: outline.extent(), outline })
    }

    /// A circle.
    pub fn circle(center: impl Into<DVec2>, radius: f64) -> Result<Self, InvalidValue> {
        Ellipse::circle(center, radius).map(Self::ellipse)
    }

    /// An ellipse.
    pub fn ellipse(ellipse: Ellipse) -> Self {
        let outline = ellipse.inscribed(ROUND_SIDES);
        Self { shape: WindowShape::Ellipse(ellipse), outline, extent: ellipse.extent() }
    }

    /// The bounding rectangle.
    pub fn extent(&self) -> Rect {
        self.extent
    }

    /// Point clipping: whether `point` is on `side`. NaN is on neither.
    pub fn keeps(&self, point: impl Into<DVec2>, side: Side) -> bool {
        let point = point.into();
        let place = if in_range(point) { self.place(point) } else { Location::OUTSIDE };
        !point.is_nan() && place.side() == side
    }

    /// The parts of a polyline that are on `side`, each as long as it can be and in the same
    /// direction. One that is not cut comes back as it was, closed or open.
    pub fn clip_polyline(&self, polyline: &Polyline, side: Side) -> Vec<Polyline> {
        let extent = polyline.extent();
        let is_dot = extent.min == extent.max;
        let place = if is_dot {
            Location::Clear(self.place(extent.min).side())
        } else {
            self.place_extent(extent::loose(extent))
        };
        match place {
            Location::Clear(found) if found == side => vec![polyline.clone()],
            Location::Clear(_) => Vec::new(),
            Location::Boundary => polyline.chain(|ends| self.kept_spans(ends, side)),
        }
    }

    /// The separate parts of a filled region that are on `side`.
    ///
    /// A round window cuts as an inscribed polygon, within 2e-5 of its greater radius. For another
    /// tolerance, make the window from [`Ellipse::to_region`].
    pub fn clip_region(&self, region: &Region, side: Side) -> Vec<Piece> {
        match self.place_extent(region.extent()) {
            Location::Clear(found) if found == side => return region.pieces(),
            Location::Clear(_) => return Vec::new(),
            Location::Boundary => {}
        }
        // Sutherland-Hodgman gives one ring, so it is used only where the result must be one piece:
        // the intersection of two convex polygons.
        if let (WindowShape::Rectangle(window) | WindowShape::Convex(window), Side::Inside) =
            (&self.shape, side)
            && let [ring] = region.rings()
            && let Ok(subject) = ConvexPolygon::new(ring.iter().copied())
        {
            let outline = sutherland_hodgman(subject.corners(), window);
            let piece = (!outline.is_empty()).then_some(Piece { outline, holes: Vec::new() });
            return piece.into_iter().collect();
        }
        weiler_atherton(region, &self.outline, side)
    }

    pub(super) fn outline(&self) -> &Region {
        &self.outline
    }

    pub(super) fn as_ellipse(&self) -> Option<&Ellipse> {
        if let WindowShape::Ellipse(ellipse) = &self.shape { Some(ellipse) } else { None }
    }

    pub(super) fn place(&self, point: DVec2) -> Location {
        self.as_ellipse().map_or_else(|| self.outline.place(point), |ellipse| ellipse.place(point))
    }

    /// Trivial accept or reject by bounding rectangle, which settles most of a drawing.
    pub(super) fn place_extent(&self, extent: Rect) -> Location {
        let enters = |edge| {
            extent::overlap(extent::of(edge), extent) && cohen_sutherland(edge, extent).is_some()
        };
        if !extent::overlap(extent, self.extent) {
            Location::OUTSIDE
        } else if let Some(ellipse) = self.as_ellipse() {
            ellipse.place_extent(extent)
        } else if self.outline.edges().any(enters) {
            Location::Boundary
        } else {
            self.outline.place(extent.center())
        }
    }

    fn kept_spans(&self, ends @ [from, to]: [DVec2; 2], side: Side) -> Vec<Span> {
        let slack = tolerance_at(from).max(tolerance_at(to)) / length(to - from);
        if slack >= MAX_SLACK {
            return Vec::from_iter(self.keeps(from.midpoint(to), side).then_some(Span::WHOLE));
        }
        let inside = match &self.shape {
            WindowShape::Rectangle(_) => Vec::from_iter(span_in_rectangle(ends, self.extent)),
            WindowShape::Convex(polygon) => Vec::from_iter(span_in_convex(ends, polygon)),
            WindowShape::Polygon => self.outline.spans_along(ends),
            WindowShape::Ellipse(ellipse) => Vec::from_iter(ellipse.chord(ends)),
        };
        span::kept(inside, slack, side)
    }
}
