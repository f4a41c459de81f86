//! Glyph outlines and metrics of the built-in TrueType font, for 3D text and for drawings alike.
//!
//! Lengths are in the font's own units, with y up from the baseline.

use std::sync::LazyLock;

use glam::{DVec2, Vec2};
use hither_geom::Rect;
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::pen::PathElement;
use skrifa::{FontRef, MetadataProvider};

/// The font file: Noto Sans.
pub const FILE: &[u8] = notosans::REGULAR_TTF;

static FACE: LazyLock<Option<FontRef>> = LazyLock::new(|| FontRef::new(FILE).ok());

/// What holds for the whole font.
#[derive(Debug)]
pub struct FontMetrics {
    /// Never zero.
    pub units_per_em: f64,
    /// Above the baseline.
    pub ascent: f64,
    /// Negative below the baseline.
    pub descent: f64,
    /// Round every glyph.
    pub bounds: Rect,
}

/// The metrics of the built-in font.
pub static METRICS: LazyLock<FontMetrics> = LazyLock::new(|| {
    let metrics = FACE.as_ref().map(|face| face.metrics(Size::unscaled(), LocationRef::default()));
    let metrics = metrics.unwrap_or_default();
    let bounds = metrics.bounds.unwrap_or_default();
    FontMetrics {
        units_per_em: metrics.units_per_em.max(1).into(),
        ascent: metrics.ascent.into(),
        descent: metrics.descent.into(),
        bounds: Rect::new(point(bounds.x_min, bounds.y_min), point(bounds.x_max, bounds.y_max)),
    }
});

/// A point of a contour, and how the contour reaches it from the point before.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ContourPoint {
    /// The control point of a quadratic Bézier curve. `None` for a straight line, and at the start.
    pub control: Option<DVec2>,
    /// It is on the contour.
    pub position: DVec2,
}

/// A glyph, by its index in the font.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GlyphId(pub u16);

impl GlyphId {
    /// The empty box that stands for a character that the font lacks.
    pub const NOTDEF: Self = Self(0);

    /// `None` if the font lacks the character.
    pub fn of(character: char) -> Option<Self> {
        FACE.as_ref()?.charmap().map(character)?.to_u32().try_into().ok().map(Self)
    }

    /// From its origin to that of the next glyph.
    pub fn advance(self) -> f64 {
        let metrics =
            FACE.as_ref().map(|it| it.glyph_metrics(Size::unscaled(), LocationRef::default()));
        metrics.and_then(|it| it.advance_width(self.0.into())).unwrap_or(0.0).into()
    }

    /// Its outline, to be filled by the non-zero rule. A straight side closes each contour.
    pub fn contours(self) -> Vec<Vec<ContourPoint>> {
        let mut elements = Vec::new();
        let outline = FACE.as_ref().and_then(|it| it.outline_glyphs().get(self.0.into()));
        if outline.is_none_or(|outline| outline.draw(Size::unscaled(), &mut elements).is_err()) {
            return Vec::new();
        }
        let point = |element: &PathElement| match *element {
            // TrueType has no cubic curves.
            PathElement::MoveTo { x, y }
            | PathElement::LineTo { x, y }
            | PathElement::CurveTo { x, y, .. } => {
                Some(ContourPoint { control: None, position: point(x, y) })
            }
            PathElement::QuadTo { cx0, cy0, x, y } => {
                Some(ContourPoint { control: Some(point(cx0, cy0)), position: point(x, y) })
            }
            PathElement::Close => None,
        };
        let contours = elements.split_inclusive(|element| *element == PathElement::Close);
        contours.map(|contour| contour.iter().filter_map(point).collect()).collect()
    }
}

fn point(x: f32, y: f32) -> DVec2 {
    Vec2::new(x, y).as_dvec2()
}
