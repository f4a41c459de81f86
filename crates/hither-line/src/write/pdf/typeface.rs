//! The part of the built-in font that a page uses.

use std::collections::BTreeMap;
use std::io;

use hither_mesh::internal::font::{FILE, METRICS};
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Finish, Name, Rect, Ref, Str};
use subsetter::GlyphRemapper;

use super::{File, deflated};
use crate::font;

const SYSTEM: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// The thickness of an upright stroke, in thousandths of an em. Only a stand-in font would use it.
const STEM: f32 = 90.0;

/// Each character has a code of its own, so that those which share the empty box are still told
/// apart when they are copied.
#[derive(Default)]
pub(super) struct Typeface {
    /// They count from 1.
    codes: BTreeMap<char, u16>,
}

impl Typeface {
    /// Two bytes for each character. Once all 65,535 codes are taken, a new character gets 0.
    pub(super) fn encode(&mut self, string: &str) -> Vec<u8> {
        let code = |character| match u16::try_from(self.codes.len() + 1) {
            Ok(next) => *self.codes.entry(character).or_insert(next),
            Err(_) => self.codes.get(&character).copied().unwrap_or(0),
        };
        string.chars().map(code).flat_map(u16::to_be_bytes).collect()
    }

    /// Adds the font, if any text is set in it.
    pub(super) fn embed(&self, file: &mut File) -> io::Result<Option<Ref>> {
        if self.codes.is_empty() {
            return Ok(None);
        }
        let (mut kept, mut unicode) =
            (GlyphRemapper::new(), UnicodeCmap::new(Name(b"Hither"), SYSTEM));
        let mut glyphs = vec![[0; 2]; self.codes.len() + 1];
        let mut widths = vec![0.0; glyphs.len()];
        for (&character, &code) in &self.codes {
            glyphs[usize::from(code)] = kept.remap(font::glyph(character).0).to_be_bytes();
            widths[usize::from(code)] = (font::advance(character) * 1000.0) as f32;
            unicode.pair(code, character);
        }
        let program = subsetter::subset(FILE, 0, &kept).map_err(io::Error::other)?;
        let name = self.name();
        let name = Name(name.as_bytes());
        let descriptor = describe(file, name, &program);
        let (glyphs, unicode) =
            (file.stream(glyphs.as_flattened()), file.stream(&unicode.finish()));

        let [outer, inner] = [(); 2].map(|()| file.reserve());
        let mut font = file.pdf.cid_font(inner);
        font.subtype(CidFontType::Type2).base_font(name).system_info(SYSTEM);
        font.font_descriptor(descriptor).cid_to_gid_map_stream(glyphs);
        font.widths().consecutive(0, widths);
        font.finish();
        let mut font = file.pdf.type0_font(outer);
        font.base_font(name).encoding_predefined(Name(b"Identity-H"));
        font.descendant_font(inner).to_unicode(unicode);
        Ok(Some(outer))
    }

    /// It starts with six capitals that tell this subset from others, should files be merged.
    fn name(&self) -> String {
        let mix = |hash: u64, &it: &char| hash.wrapping_mul(1_000_003).wrapping_add(it.into());
        let hash = self.codes.keys().fold(0, mix);
        let tag = (0..6).map(|place| char::from(b'A' + (hash / 26_u64.pow(place) % 26) as u8));
        tag.chain("+NotoSans-Regular".chars()).collect()
    }
}

fn describe(file: &mut File, name: Name, program: &[u8]) -> Ref {
    let [descriptor, stream] = [(); 2].map(|()| file.reserve());
    let length = i32::try_from(program.len()).unwrap_or(i32::MAX);
    (file.pdf.stream(stream, &deflated(program)).filter(Filter::FlateDecode))
        .pair(Name(b"Length1"), length);
    // A PDF measures fonts in thousandths of an em.
    let scaled = |length: f64| (length * 1000.0 / METRICS.units_per_em) as f32;
    let (min, max) = (METRICS.bounds.min, METRICS.bounds.max);
    let mut font = file.pdf.font_descriptor(descriptor);
    font.name(name).flags(FontFlags::SYMBOLIC).italic_angle(0.0).stem_v(STEM);
    font.bbox(Rect::new(scaled(min.x), scaled(min.y), scaled(max.x), scaled(max.y)));
    font.ascent(scaled(METRICS.ascent)).descent(scaled(METRICS.descent));
    font.cap_height((font::CAP_HEIGHT * 1000.0) as f32).font_file2(stream);
    descriptor
}
