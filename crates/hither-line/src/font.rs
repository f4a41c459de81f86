//! The built-in font as drawings use it. Lengths are in ems, with y up from the baseline.

use glam::DVec2;
use hither_mesh::internal::font::{ContourPoint, GlyphId, METRICS};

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

/// The glyph of a character: a space for any blank, a slashed O for the diameter sign, and an empty
/// box for anything else that the font lacks.
pub(crate) fn glyph(character: char) -> GlyphId {
    let character = if character == '⌀' { 'Ø' } else { character };
    let blank = || character.is_whitespace().then(|| GlyphId::of(' '))?;
    let own = GlyphId::of(character).filter(|_| !character.is_control());
    own.or_else(blank).unwrap_or(GlyphId::NOTDEF)
}

/// From the start of a character to that of the next. There is no kerning or shaping.
pub(crate) fn advance(character: char) -> f64 {
    match glyph(character) {
        GlyphId::NOTDEF => LACKING_ADVANCE,
        glyph => glyph.advance() / METRICS.units_per_em,
    }
}

/// The contours of a character as polygons, to be filled by the non-zero rule.
pub(crate) fn rings(character: char) -> Vec<Vec<DVec2>> {
    glyph(character).contours().iter().map(|contour| flatten(contour)).collect()
}

fn flatten(contour: &[ContourPoint]) -> Vec<DVec2> {
    let (mut ring, em) = (Vec::<DVec2>::new(), METRICS.units_per_em);
    for &ContourPoint { control, position } in contour {
        let end = position / em;
        match (ring.last(), control.map(|it| it / em)) {
            (Some(&start), Some(control)) => {
                let steps = (1..=CHORDS).map(|step| f64::from(step) / f64::from(CHORDS));
                ring.extend(steps.map(|t| start.lerp(control, t).lerp(control.lerp(end, t), t)));
            }
            _ => ring.push(end),
        }
    }
    ring
}
