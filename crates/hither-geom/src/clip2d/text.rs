//! Text, as glyphs that the caller has laid out.

use super::side::Location;
use super::{ClipWindow, Polyline, Region, Side, extent, precision};
use crate::{InvalidValue, Rect};

/// The unit in which text is kept or dropped.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextClipping {
    /// All of the string if the rectangle round its glyphs is wholly kept, and otherwise none.
    String,
    /// Each character whose extent is wholly kept.
    Character,
    /// Whatever is kept of each glyph's fill and strokes.
    Component,
}

/// One character, in its place on the page.
#[derive(Clone, Debug, PartialEq)]
pub struct Glyph {
    extent: Rect,
    fill: Region,
    strokes: Vec<Polyline>,
}

impl Glyph {
    /// The glyph that takes up `extent`, and draws `fill` and `strokes`. Only clipping by component
    /// looks at those, and either may be empty.
    pub fn new(extent: Rect, fill: Region, strokes: Vec<Polyline>) -> Result<Self, InvalidValue> {
        let Rect { min, max } = extent;
        precision::validate("extent", &[min, max])?;
        InvalidValue::require(
            min.cmple(max).all(),
            "extent",
            format_args!("is inside out: its min {min} must not be above its max {max}"),
        )?;
        Ok(Self { extent, fill, strokes })
    }

    /// The room that it takes up.
    pub fn extent(&self) -> Rect {
        self.extent
    }

    /// What an outline font fills.
    pub fn fill(&self) -> &Region {
        &self.fill
    }

    /// What a stroke font draws.
    pub fn strokes(&self) -> &[Polyline] {
        &self.strokes
    }

    /// The extent, and any ink that overhangs it.
    fn reach(&self) -> Rect {
        let ink = self.fill.rings().iter().flatten();
        let ink = ink.chain(self.strokes.iter().flat_map(Polyline::points));
        extent::of(ink.copied().chain([self.extent.min, self.extent.max]))
    }
}

/// What became of a glyph.
#[derive(Clone, Debug, PartialEq)]
pub enum ClippedGlyph {
    /// It is all kept, and so can still be written as text.
    Whole,
    /// The boundary crosses its extent, and this much is kept.
    Cut(Glyph),
    /// None of it is kept.
    Dropped,
}

impl ClipWindow {
    /// What becomes of each glyph of a string, in order. An extent may touch the boundary from
    /// either side and still be whole.
    pub fn clip_text(&self, glyphs: &[Glyph], unit: TextClipping, side: Side) -> Vec<ClippedGlyph> {
        let all_or_none = |extent: Rect| {
            let is_kept = self.place_extent(extent::tight(extent)) == Location::Clear(side);
            if is_kept { ClippedGlyph::Whole } else { ClippedGlyph::Dropped }
        };
        match unit {
            TextClipping::String => {
                let corners = glyphs.iter().flat_map(|glyph| [glyph.extent.min, glyph.extent.max]);
                vec![all_or_none(extent::of(corners)); glyphs.len()]
            }
            TextClipping::Character => {
                glyphs.iter().map(|glyph| all_or_none(glyph.extent)).collect()
            }
            TextClipping::Component => glyphs.iter().map(|glyph| self.cut(glyph, side)).collect(),
        }
    }

    fn cut(&self, glyph: &Glyph, side: Side) -> ClippedGlyph {
        let reach = glyph.reach();
        // A stroke along the rim of the extent has a side of its own, but a fill's edge has none.
        let reach =
            if glyph.strokes.is_empty() { extent::tight(reach) } else { extent::loose(reach) };
        match self.place_extent(reach) {
            Location::Clear(found) if found == side => return ClippedGlyph::Whole,
            Location::Clear(_) => return ClippedGlyph::Dropped,
            Location::Boundary => {}
        }
        let fill: Region = self.clip_region(&glyph.fill, side).into_iter().collect();
        let strokes: Vec<Polyline> =
            glyph.strokes.iter().flat_map(|stroke| self.clip_polyline(stroke, side)).collect();
        if fill.rings().is_empty() && strokes.is_empty() {
            ClippedGlyph::Dropped
        } else {
            ClippedGlyph::Cut(Glyph { extent: glyph.extent, fill, strokes })
        }
    }
}
