//! Places in a file.

use std::ops::Range;

/// At most this many characters of a line are kept on each side of a fault.
const EXCERPT_REACH: usize = 80;

const BREAKS: [char; 2] = ['\n', '\r'];

/// Where in a file something is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// Nowhere in particular.
    Whole,
    /// In text.
    Text(Excerpt),
    /// At an offset in binary data.
    Byte(u64),
    /// At an element of a structure, such as `meshes[2].primitives[0]`.
    Element(String),
}

/// A stretch of text, and the line that it starts on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Excerpt {
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
    /// The line; only the part near the stretch if it is very long.
    pub text: String,
    /// The bytes of `text` that the stretch covers.
    pub span: Range<usize>,
}

impl Place {
    /// The given bytes of `source`, whose lines may end in LF, CRLF or CR. It counts from the top.
    pub(crate) fn in_text(source: &str, span: Range<usize>) -> Self {
        Bookmark::TOP.place(source, span)
    }
}

/// A point in a text whose line and column are known.
#[derive(Clone, Copy)]
pub struct Bookmark {
    offset: usize,
    line: usize,
    column: usize,
}

impl Bookmark {
    /// The start of any text.
    pub const TOP: Self = Self { offset: 0, line: 1, column: 1 };

    /// At the character that holds a later byte.
    pub fn moved_to(self, source: &str, offset: usize) -> Self {
        let offset = source.floor_char_boundary(offset);
        let passed = &source[self.offset..offset];
        let is_split = passed.starts_with('\n') && source[..self.offset].ends_with('\r');
        let pairs = passed.matches("\r\n").count() + usize::from(is_split);
        let column = match passed.rsplit_once(BREAKS) {
            Some((_, head)) => 1 + head.chars().count(),
            None => self.column + passed.chars().count(),
        };
        Self { offset, line: self.line + passed.matches(BREAKS).count() - pairs, column }
    }

    /// Some later bytes, at a cost that grows only with their distance.
    pub fn place(self, source: &str, span: Range<usize>) -> Place {
        let Self { offset, line, column } = self.moved_to(source, span.start);
        let in_line = |characters: &mut dyn Iterator<Item = char>| -> usize {
            let near = characters.take(EXCERPT_REACH).take_while(|it| !BREAKS.contains(it));
            near.map(char::len_utf8).sum()
        };
        let head = in_line(&mut source[..offset].chars().rev());
        let text = &source[offset - head..offset + in_line(&mut source[offset..].chars())];
        let span = head..text.floor_char_boundary(head + span.len());
        Place::Text(Excerpt { line, column, text: text.to_owned(), span })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_is_the_same_from_any_earlier_bookmark() {
        let source = "a\r\nbé\rc\n\ndé€f";
        let last = Place::in_text(source, source.len() - 1..source.len());
        assert!(matches!(last, Place::Text(at) if (at.line, at.column) == (5, 4)));
        for start in 0..=source.len() {
            for earlier in 0..=start {
                let bookmark = Bookmark::TOP.moved_to(source, earlier);
                let span = start..start + 2;
                assert_eq!(bookmark.place(source, span.clone()), Place::in_text(source, span));
            }
        }
    }
}
