//! Glyph outlines and metrics of the built-in TrueType font, for 3D text and for drawings alike.
//!
//! Lengths are in the font's own units, with y up from the baseline.

use std::sync::LazyLock;

use glam::{DVec2, Vec2};
use hither_geom::Rect;
use ttf_parser::{Face, OutlineBuilder};

/// The font file: Noto Sans.
pub const FILE: &[u8] = notosans::REGULAR_TTF;

static FACE: LazyLock<Option<Face>> = LazyLock::new(|| Face::parse(FILE, 0).ok());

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
    let face = FACE.as_ref();
    let bounds = face.map(Face::global_bounding_box);
    let [left, bottom, right, top] =
        bounds.map_or([0.0; 4], |it| [it.x_min, it.y_min, it.x_max, it.y_max].map(f64::from));
    FontMetrics {
        units_per_em: face.map_or(1, Face::units_per_em).into(),
        ascent: face.map_or(0, Face::ascender).into(),
        descent: face.map_or(0, Face::descender).into(),
        bounds: Rect::new([left, bottom], [right, top]),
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
        Some(Self(FACE.as_ref()?.glyph_index(character)?.0)).filter(|&it| it != Self::NOTDEF)
    }

    /// From its origin to that of the next glyph.
    pub fn advance(self) -> f64 {
        let advance = |face: &Face| face.glyph_hor_advance(ttf_parser::GlyphId(self.0));
        FACE.as_ref().and_then(advance).unwrap_or(0).into()
    }

    /// Its outline, to be filled by the non-zero rule. A straight side closes each contour.
    pub fn contours(self) -> Vec<Vec<ContourPoint>> {
        let mut outline = Outline::default();
        if let Some(face) = FACE.as_ref() {
            face.outline_glyph(ttf_parser::GlyphId(self.0), &mut outline);
        }
        outline.closed
    }
}

#[derive(Default)]
struct Outline {
    closed: Vec<Vec<ContourPoint>>,
    open: Vec<ContourPoint>,
}

impl OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.line_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.open.push(ContourPoint { control: None, position: point(x, y) });
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        let control = Some(point(control_x, control_y));
        self.open.push(ContourPoint { control, position: point(x, y) });
    }

    /// TrueType has no cubic curves.
    fn curve_to(&mut self, _: f32, _: f32, _: f32, _: f32, x: f32, y: f32) {
        self.line_to(x, y);
    }

    fn close(&mut self) {
        // The parser always returns to the start. If it does so by a straight side, that is implied.
        self.open.pop_if(|last| last.control.is_none());
        self.closed.push(std::mem::take(&mut self.open));
    }
}

fn point(x: f32, y: f32) -> DVec2 {
    Vec2::new(x, y).as_dvec2()
}
