//! Words and numbers in lines of text, as OBJ, MTL, STL and PLY have them.

use std::fmt::Display;
use std::ops::Range;

use glam::DVec3;

use crate::Place;
use crate::fault::Fault;
use crate::positions::FAR;

/// A message quotes at most this many characters of a word.
const QUOTED: usize = 40;

/// A position in text. Only [`Scanner::next_line`] and [`Scanner::skip_space`] leave a line, which
/// may end in LF, CRLF or CR, or go on after a backslash.
#[derive(Clone)]
pub(crate) struct Scanner<'a> {
    text: &'a str,
    at: usize,
    /// Where the last word or number began.
    start: usize,
}

/// Control characters count too, for the NULs and Ctrl-Z that old tools end a file with.
#[inline]
fn is_space(byte: u8) -> bool {
    byte <= b' '
}

#[inline]
fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, at: 0, start: 0 }
    }

    #[inline]
    fn ahead(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    #[inline]
    fn skip_while(&mut self, skipped: impl Fn(u8) -> bool) {
        let ahead = self.ahead();
        self.at += ahead.iter().position(|&byte| !skipped(byte)).unwrap_or(ahead.len());
    }

    #[inline]
    fn skip_blanks(&mut self) {
        loop {
            self.at += match *self.ahead() {
                [byte, ..] if byte.is_ascii_alphanumeric() || is_line_end(byte) => break,
                [byte, ..] if is_space(byte) => 1,
                [b'\\', b'\r', b'\n', ..] => 3,
                [b'\\', b'\r' | b'\n', ..] => 2,
                // A no-break space, in text that was copied from a web page.
                [0xc2, 0xa0, ..] => 2,
                _ => break,
            };
        }
        self.start = self.at;
    }

    /// Moves to the next word on any line. False if there is none.
    #[inline]
    pub(crate) fn skip_space(&mut self) -> bool {
        loop {
            self.skip_blanks();
            match self.ahead().first() {
                Some(&byte) if is_line_end(byte) => self.at += 1,
                next => return next.is_some(),
            }
        }
    }

    /// Leaves this line for the first word of a later one. False if there is none.
    #[inline]
    pub(crate) fn next_line(&mut self) -> bool {
        self.skip_while(|byte| !is_line_end(byte));
        self.skip_space()
    }

    /// Whether the line has more than blanks and a `#` comment left.
    #[inline]
    pub(crate) fn has_more(&mut self) -> bool {
        self.skip_blanks();
        self.ahead().first().is_some_and(|&byte| !is_line_end(byte) && byte != b'#')
    }

    /// Whether a word ends here.
    #[inline]
    pub(crate) fn is_at_break(&self) -> bool {
        match *self.ahead() {
            [] | [b'#', ..] | [b'\\', b'\r' | b'\n', ..] | [0xc2, 0xa0, ..] => true,
            [byte, ..] => is_space(byte),
        }
    }

    /// The next word, which is empty at the end of the line.
    #[inline]
    pub(crate) fn word(&mut self) -> &'a str {
        self.skip_blanks();
        while !self.is_at_break() || self.ahead().starts_with(b"#") {
            self.at += 1;
        }
        &self.text[self.start..self.at]
    }

    /// The rest of the line, trimmed: a name may hold spaces, and `#` too.
    pub(crate) fn rest(&mut self) -> &'a str {
        self.skip_blanks();
        self.skip_while(|byte| !is_line_end(byte));
        self.text[self.start..self.at].trim_end_matches(|c: char| c <= ' ' || c.is_whitespace())
    }

    /// Takes `byte` if it is the very next.
    #[inline]
    pub(crate) fn eat(&mut self, byte: u8) -> bool {
        let found = self.ahead().first() == Some(&byte);
        self.at += usize::from(found);
        found
    }

    /// The signed digits that start right here, if any do. Too many saturate.
    #[inline]
    pub(crate) fn digits(&mut self) -> Option<i64> {
        let ahead = self.ahead();
        let signed = usize::from(matches!(ahead.first(), Some(b'-' | b'+')));
        let (mut value, mut length) = (0_i64, signed);
        while let Some(digit @ b'0'..=b'9') = ahead.get(length) {
            value = value.saturating_mul(10).saturating_add(i64::from(digit - b'0'));
            length += 1;
        }
        (length > signed).then(|| {
            self.at += length;
            if ahead[0] == b'-' { -value } else { value }
        })
    }

    /// The next word if it is an integer; otherwise it stays unread.
    #[inline]
    pub(crate) fn try_integer(&mut self) -> Option<i64> {
        self.skip_blanks();
        let value = self.digits().filter(|_| self.is_at_break());
        value.or_else(|| self.rewind())
    }

    /// The next word if it is a number, finite or not; otherwise it stays unread.
    #[inline]
    pub(crate) fn try_number(&mut self) -> Option<f32> {
        self.skip_blanks();
        let (value, length) = fast_float2::parse_partial(self.ahead()).ok()?;
        self.at += length;
        // Windows prints NaN as `-nan(ind)` or `1.#QNAN`.
        if self.eat(b'(') || (self.text.as_bytes()[self.at - 1] == b'.' && self.eat(b'#')) {
            self.skip_while(|byte| !is_space(byte));
            return Some(f32::NAN);
        }
        if self.is_at_break() { Some(value) } else { self.rewind() }
    }

    fn rewind<T>(&mut self) -> Option<T> {
        self.at = self.start;
        None
    }

    /// The next word, which must be a finite number.
    #[inline]
    pub(crate) fn number(&mut self) -> Result<f32, Fault> {
        match self.try_number() {
            Some(value) if value.is_finite() => Ok(value),
            Some(_) => Err(self.expected("a finite number")),
            None => Err(self.expected("a number")),
        }
    }

    /// The next word, which must be a number. One that is not finite is zero: exporters write NaN
    /// for the normals and texture coordinates of faces that have no area.
    #[inline]
    pub(crate) fn number_or_zero(&mut self) -> Result<f32, Fault> {
        let value = self.try_number().ok_or_else(|| self.expected("a number"))?;
        Ok(if value.is_finite() { value } else { 0.0 })
    }

    #[inline]
    pub(crate) fn point(&mut self) -> Result<DVec3, Fault> {
        let mut coordinate = || self.number().map(|number| self.widen(number));
        Ok(DVec3::new(coordinate()?, coordinate()?, coordinate()?))
    }

    /// The `number` that was last read. A large one is read again, for the digits that it lost.
    #[inline]
    pub(crate) fn widen(&self, number: f32) -> f64 {
        let wide = (number.abs() >= FAR).then(|| fast_float2::parse(self.last()).ok());
        wide.flatten().unwrap_or(number.into())
    }

    /// The word that was last read.
    #[inline]
    pub(crate) fn last(&self) -> &'a str {
        &self.text[self.span()]
    }

    /// The bytes of the word that was last read.
    pub(crate) fn span(&self) -> Range<usize> {
        self.start..self.at
    }

    /// How many bytes are unread.
    pub(crate) fn remaining(&self) -> usize {
        self.text.len() - self.at
    }

    /// Where some bytes are. It counts lines, so it is not for a loop.
    pub(crate) fn place(&self, span: Range<usize>) -> Place {
        Place::in_text(self.text, span)
    }

    /// Locates a fault at the word that was last read or refused.
    #[cold]
    pub(crate) fn blame(&self, fault: impl Into<Fault>) -> Fault {
        let mut again = Self { at: self.start, ..*self };
        again.word();
        fault.into().at(self.place(again.span()))
    }

    /// Says what should have stood in place of the word that was last read or refused.
    #[cold]
    pub(crate) fn expected(&self, wanted: impl Display) -> Fault {
        let mut again = Self { at: self.start, ..*self };
        let word = again.word();
        let pointed = word.replacen(',', ".", 1);
        let shown: String = word.chars().take(QUOTED).flat_map(char::escape_debug).collect();
        self.blame(Fault::new(match word {
            "" if again.skip_space() => format!("expected {wanted}, but the line ends"),
            "" => format!("expected {wanted}, but the file ends: it is cut short"),
            _ if pointed != word && !word.ends_with(',') && pointed.parse::<f32>().is_ok() => {
                format!("`{shown}` has a decimal comma; export the file with decimal points")
            }
            _ => format!("expected {wanted}, but found `{shown}`"),
        }))
    }
}
