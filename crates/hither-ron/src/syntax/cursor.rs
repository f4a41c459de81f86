//! Stepping over brackets, commas and whole values.

use std::fmt::Display;

use hither_formats::Diagnostic;
use ron::{Deserializer, Error, Options};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{Document, Span};

/// How deep `ron` may recurse within one value. Children are no part of their parent's values, so
/// this is twice what the format needs, and still fits a small stack.
const DEEPEST_VALUE: usize = 64;

/// The end of a message about what may be a number such as `1,5`.
pub(super) const DECIMAL_COMMA: &str = "; a decimal comma must be a point, as in `1.5`";

/// Where `ron` stopped, and why.
pub(super) struct Stop {
    /// In bytes from the start of the text.
    pub offset: usize,
    pub cause: Error,
}

/// Decodes the value that `text` starts with, and says how many bytes it took.
pub(super) fn decode<'a, T: Deserialize<'a>>(text: &'a str) -> Result<(T, usize), Stop> {
    let options = Options::default().with_recursion_limit(DEEPEST_VALUE);
    let mut parser = Deserializer::from_str_with_options(text, &options)
        .map_err(|error| Stop { offset: 0, cause: error.code })?;
    let decoded = T::deserialize(&mut parser);
    let offset = text.len() - parser.remainder().len();
    decoded.map(|value| (value, offset)).map_err(|cause| Stop { offset, cause })
}

/// A place in a document, always at the start of a token.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    document: &'a Document,
    rest: Span,
    /// Whether a bracket has just opened, so that no comma is due.
    at_first: bool,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(document: &'a Document, span: Span) -> Result<Self, Diagnostic> {
        let mut cursor = Self { document, rest: span, at_first: false };
        cursor.advance(0).map(|_| cursor)
    }

    pub(crate) fn rest(&self) -> Span {
        self.rest
    }

    fn text(&self) -> &'a str {
        &self.document[self.rest]
    }

    /// Takes `length` bytes, and then any blanks, comments and `#![enable(...)]` lines.
    fn advance(&mut self, length: usize) -> Result<Span, Diagnostic> {
        let taken = Span { start: self.rest.start, end: self.rest.start + length };
        self.rest.start = taken.end;
        self.rest.start = self.rest.end - self.text().trim_start().len();
        if self.text().starts_with('/') || (taken.end == 0 && self.text().starts_with('#')) {
            let parser = Deserializer::from_str(self.text());
            let parser = parser.map_err(|error| self.explain(&error.code))?;
            self.rest.start = self.rest.end - parser.remainder().len();
        }
        Ok(taken)
    }

    pub(super) fn eat(&mut self, mark: char) -> Result<bool, Diagnostic> {
        let is_next = self.text().starts_with(mark);
        if is_next {
            self.advance(mark.len_utf8())?;
        }
        Ok(is_next)
    }

    pub(crate) fn expect(&mut self, mark: char) -> Result<(), Diagnostic> {
        self.eat(mark)?.then_some(()).ok_or_else(|| self.expected(format_args!("`{mark}`")))
    }

    /// Takes a name, if one is next.
    pub(crate) fn word(&mut self) -> Result<Option<Span>, Diagnostic> {
        let text = self.text();
        if !text.starts_with(|first: char| first.is_alphabetic() || first == '_') {
            return Ok(None);
        }
        let length = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
        self.advance(length).map(Some)
    }

    /// Takes a field's name and its colon.
    pub(crate) fn key(&mut self) -> Result<Span, Diagnostic> {
        let key = self.word()?.ok_or_else(|| self.expected("a field's name"))?;
        self.expect(':').map(|()| key)
    }

    /// Takes an opening bracket. Follow it with [`Cursor::more`].
    pub(crate) fn open(&mut self, bracket: char) -> Result<(), Diagnostic> {
        self.at_first = true;
        self.expect(bracket)
    }

    /// Takes `(`, or `name(`.
    pub(crate) fn open_record(&mut self, name: &str) -> Result<(), Diagnostic> {
        let mut ahead = *self;
        if ahead.word()?.is_some_and(|word| &self.document[word] == name) {
            *self = ahead;
        }
        self.open('(')
    }

    /// Steps to the next element within brackets, or else past the closing one.
    pub(crate) fn more(&mut self, closing: char) -> Result<bool, Diagnostic> {
        let is_separated = std::mem::take(&mut self.at_first) || self.eat(',')?;
        match self.eat(closing)? {
            true => Ok(false),
            false if is_separated => Ok(true),
            false => Err(self.expected(format_args!("`,` or `{closing}`"))),
        }
    }

    /// Takes one whole value, of any kind.
    pub(crate) fn value(&mut self) -> Result<Span, Diagnostic> {
        match decode::<IgnoredAny>(self.text()) {
            Ok((_, length)) => self.advance(self.text()[..length].trim_end().len()),
            Err(Stop { offset, cause }) => {
                self.rest.start += offset;
                Err(self.explain(&cause))
            }
        }
    }

    /// The value of a field of the record that is next. It counts brackets and understands nothing
    /// else, so it finds the field even among syntax that is unknown here.
    pub(crate) fn seek_field(mut self, name: &str) -> Option<Span> {
        let mut depth = 0_usize;
        loop {
            let text = self.text();
            if ["\"", "'", "r\"", "r#\"", "r##"].iter().any(|quote| text.starts_with(quote)) {
                self.value().ok()?;
            } else if let Some(word) = self.word().ok()? {
                if depth == 1 && &self.document[word] == name && self.eat(':').ok()? {
                    return self.value().ok();
                }
            } else {
                let mark = text.chars().next()?;
                match mark {
                    '(' | '[' | '{' => depth += 1,
                    ')' | ']' | '}' => depth = depth.checked_sub(1)?,
                    _ => {}
                }
                self.advance(mark.len_utf8()).ok()?;
            }
        }
    }

    /// Refuses anything further.
    pub(crate) fn finish(&self) -> Result<(), Diagnostic> {
        self.text().is_empty().then_some(()).ok_or_else(|| self.expected("nothing more"))
    }

    /// The word, number or single character that is next.
    pub(crate) fn token(&self) -> Span {
        let text = self.text();
        let is_inner = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | '-');
        let length = text.find(|c| !is_inner(c)).unwrap_or(text.len());
        let length = length.max(text.chars().next().map_or(0, char::len_utf8));
        Span { start: self.rest.start, end: self.rest.start + length }
    }

    /// An error at the next token, which is not `what`.
    pub(crate) fn expected(&self, what: impl Display) -> Diagnostic {
        let token = self.token();
        let (before, found) =
            (&self.document[Span { start: 0, end: token.start }], &self.document[token]);
        let is_digit = |c: char| c.is_ascii_digit();
        let follows_number = before.strip_suffix(',').is_some_and(|it| it.ends_with(is_digit));
        match found {
            _ if follows_number && found.starts_with(is_digit) => self.document.fault(
                token,
                format_args!("expected {what}, but found `{found:.40}`{DECIMAL_COMMA}"),
            ),
            "" => self.document.fault(token, format_args!("expected {what}, but the file ends")),
            found => {
                self.document.fault(token, format_args!("expected {what}, but found `{found:.40}`"))
            }
        }
    }

    fn explain(&self, cause: &Error) -> Diagnostic {
        let fault = |message: &str| self.document.fault(self.token(), message);
        match cause {
            Error::ExpectedComma => self.expected("`,` or a closing bracket"),
            Error::ExpectedMapColon => self.expected("`:`"),
            Error::ExpectedIdentifier | Error::SuggestRawIdentifier(_) => {
                self.expected("a field's name")
            }
            Error::ExpectedStructLikeEnd | Error::ExpectedOptionEnd => self.expected("`)`"),
            Error::ExpectedArrayEnd => self.expected("`]`"),
            Error::ExpectedMapEnd => self.expected("`}`"),
            Error::ExpectedChar => fault("text goes in double quotes"),
            Error::ExpectedStringEnd => fault("this text has no closing quote"),
            Error::InvalidEscape(_) => fault(r"a backslash within quotes is written `\\`"),
            Error::UnclosedBlockComment => fault("a comment is opened and never closed"),
            Error::ExceededRecursionLimit => fault("its brackets are nested too deeply"),
            Error::NoSuchExtension(name) => fault(&format!("RON has no extension `{name}`")),
            _ => self.expected("a value"),
        }
    }
}
