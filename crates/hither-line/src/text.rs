//! A line of lettering, and where each of its characters falls.

use glam::{DAffine2, DVec2};
use hither_geom::clip2d::{FillRule, Glyph, Region, TextClipping};
use hither_geom::{InvalidValue, Rect};
use hither_mesh::TextAlign;
use hither_scene::Color;

use crate::font;

/// One line of text in Noto Sans. Files keep it as text.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrawingText {
    /// Any characters. Pixels and PDF show an empty box for those that the font lacks.
    pub string: String,
    /// A point of the baseline, in pixels.
    pub position: DVec2,
    /// Which point that is.
    pub align: TextAlign,
    /// The em, in pixels.
    pub size: f64,
    /// Radians counter-clockwise from the page's right.
    pub angle: f64,
    /// Its colour.
    pub color: Color,
    /// What is kept when something covers part of it.
    pub clipping: TextClipping,
}

impl DrawingText {
    /// The height of a capital, in ems.
    #[doc(hidden)]
    pub const CAP_HEIGHT: f64 = font::CAP_HEIGHT;

    /// Black and level, starting at `position`, with an em of `size` pixels.
    pub fn new(string: impl Into<String>, position: DVec2, size: f64) -> Self {
        let (string, clipping) = (string.into(), TextClipping::Character);
        Self {
            string,
            position,
            align: TextAlign::Left,
            size,
            angle: 0.0,
            color: Color::BLACK,
            clipping,
        }
    }

    /// Its length along the baseline, in pixels.
    pub fn width(&self) -> f64 {
        self.string.chars().map(font::advance).sum::<f64>() * self.size
    }

    /// The corners of the room that it takes up, in pixels, with `margin` ems more at each end. They
    /// go round from the bottom of its start to the bottom of its end.
    #[doc(hidden)]
    pub fn room(&self, margin: f64) -> [DVec2; 4] {
        corners(self.page_from_ems(), [-margin, self.width() / self.size + margin])
    }

    /// From the font's frame at the start of the baseline, where y is up, to pixels.
    pub(crate) fn page_from_ems(&self) -> DAffine2 {
        let along = DVec2::from_angle(-self.angle);
        let before = match self.align {
            TextAlign::Left => 0.0,
            TextAlign::Center => self.width() / 2.0,
            TextAlign::Right => self.width(),
        };
        let start = self.position - along * before;
        DAffine2::from_cols(along * self.size, -along.perp() * self.size, start)
    }

    /// Each character, with the frame in which it starts at the origin.
    pub(crate) fn characters(&self) -> impl Iterator<Item = (char, DAffine2)> {
        self.string.chars().scan(self.page_from_ems(), |frame, character| {
            let here = *frame;
            frame.translation += frame.x_axis * font::advance(character);
            Some((character, here))
        })
    }

    /// One for each character. It fails if the text is at no finite place.
    pub(crate) fn glyphs(&self) -> Result<Vec<Glyph>, InvalidValue> {
        let glyph = |(character, frame): (char, DAffine2)| {
            let [a, b, c, d] = corners(frame, [0.0, font::advance(character)]);
            let extent = Rect::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d));
            let placed = |ring: Vec<_>| ring.into_iter().map(move |it| frame.transform_point2(it));
            let fill = Region::new(font::rings(character).into_iter().map(placed))?;
            Glyph::new(extent, fill.with_rule(FillRule::NonZero), Vec::new())
        };
        self.characters().map(glyph).collect()
    }
}

fn corners(page_from_ems: DAffine2, [start, end]: [f64; 2]) -> [DVec2; 4] {
    let (low, high) = (-font::DESCENT, font::ASCENT);
    [(start, low), (end, low), (end, high), (start, high)]
        .map(|corner| page_from_ems.transform_point2(corner.into()))
}
