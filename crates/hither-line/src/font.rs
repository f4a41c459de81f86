//! The built-in font. Lengths are in ems, with y up from the baseline.

use std::sync::LazyLock;

use glam::{DVec2, Vec2};
use skrifa::instance::{LocationRef, Size};
use skrifa::metrics::Metrics;
use skrifa::outline::pen::PathElement;
use skrifa::{FontRef, GlyphId16, MetadataProvider};

pub(crate) const FILE: &[u8] = notosans::REGULAR_TTF;

/// How far accented capitals rise and tails hang, near enough to keep lines clear of them.
pub(crate) const ASCENT: f64 = 0.9;
pub(crate) const DESCENT: f64 = 0.25;

/// The height of a capital.
pub(crate) const CAP_HEIGHT: f64 = 0.714;

/// The room left for a character that the font lacks: enough for the ideograph or emoji that
/// another font may put there.
const LACKING_ADVANCE: f64 = 1.0;

/// The chords in each curve. They stray from it by about a thousandth of an em.
const CHORDS: u8 = 8;

static FACE: LazyLock<Option<FontRef>> = LazyLock::new(|| FontRef::new(FILE).ok());

/// The font's own measures, in thousandths of an em.
pub(crate) fn metrics() -> Metrics {
    let metrics = |face: &FontRef| face.metrics(Size::new(1000.0), LocationRef::default());
    FACE.as_ref().map(metrics).unwrap_or_default()
}

/// The glyph of a character: a space for any blank, a slashed O for the diameter sign, and an empty
/// box for anything else that the font lacks.
pub(crate) fn glyph(character: char) -> GlyphId16 {
    let character = if character == '⌀' { 'Ø' } else { character };
    let find = |character: char| FACE.as_ref()?.charmap().map(character)?.try_into().ok();
    let blank = || character.is_whitespace().then(|| find(' '))?;
    let own = (!character.is_control()).then(|| find(character)).flatten();
    own.or_else(blank).unwrap_or(GlyphId16::NOTDEF)
}

/// From the start of a character to that of the next. There is no kerning or shaping.
pub(crate) fn advance(character: char) -> f64 {
    let glyph = Some(glyph(character)).filter(|&glyph| glyph != GlyphId16::NOTDEF);
    let advance = FACE.as_ref().zip(glyph).and_then(|(face, glyph)| {
        face.glyph_metrics(Size::unscaled(), LocationRef::default()).advance_width(glyph.into())
    });
    advance.map_or(LACKING_ADVANCE, |advance| f64::from(advance) / em())
}

/// The rings of a character, to be filled by the non-zero rule.
pub(crate) fn rings(character: char) -> Vec<Vec<DVec2>> {
    let mut elements = Vec::new();
    let outline = FACE.as_ref().and_then(|it| it.outline_glyphs().get(glyph(character).into()));
    if outline.is_none_or(|outline| outline.draw(Size::unscaled(), &mut elements).is_err()) {
        return Vec::new();
    }
    let (mut rings, mut ring, em) = (Vec::new(), Vec::<DVec2>::new(), em());
    let point = |x, y| Vec2::new(x, y).as_dvec2() / em;
    for element in elements {
        match element {
            // TrueType has no cubic curves.
            PathElement::MoveTo { x, y }
            | PathElement::LineTo { x, y }
            | PathElement::CurveTo { x, y, .. } => ring.push(point(x, y)),
            PathElement::QuadTo { cx0, cy0, x, y } => {
                let (from, by, to) =
                    (ring.last().copied().unwrap_or_default(), point(cx0, cy0), point(x, y));
                let shares = (1..=CHORDS).map(|step| f64::from(step) / f64::from(CHORDS));
                ring.extend(shares.map(|t| from.lerp(by, t).lerp(by.lerp(to, t), t)));
            }
            PathElement::Close => rings.push(std::mem::take(&mut ring)),
        }
    }
    rings
}

/// The font's own units in an em.
fn em() -> f64 {
    static EM: LazyLock<f64> = LazyLock::new(|| metrics().units_per_em.max(1).into());
    *EM
}
