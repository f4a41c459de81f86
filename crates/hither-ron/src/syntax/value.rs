//! A value that has been stepped over, and not yet given a meaning.

use std::collections::HashSet;
use std::fmt::Display;

use hither_formats::Diagnostic;
use hither_scene::{SceneError, Suggestion};
use serde::Deserialize;

use super::cursor::{DECIMAL_COMMA, decode};
use super::{Cursor, Document, Span};

/// Completes "must be", for a string.
pub(super) const TEXT: &str = "text in double quotes";

/// Well-formed text, with the field that it belongs to.
#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    pub document: &'a Document,
    pub span: Span,
    /// The innermost field that it is, or is part of.
    pub field: &'a str,
}

/// A value such as `Sphere(radius: 1)`, `X(90)` or `Ambient`.
pub(crate) struct Variant<'a> {
    pub name: &'a str,
    /// The brackets and what is in them. It is empty if there are none.
    pub arguments: Value<'a>,
    pub(super) word: Value<'a>,
}

impl Variant<'_> {
    /// Refuses the name, and offers the nearest of `known`.
    pub(crate) fn unknown<'k>(&self, known: impl IntoIterator<Item = &'k str>) -> Diagnostic {
        let (name, suggestion) = (self.name, Suggestion::new(self.name, known));
        self.word.fault(format_args!("cannot be `{name}`{suggestion}"))
    }

    /// Refuses the name, and offers one that means the same.
    pub(crate) fn mistaken_for(&self, meant: &str) -> Diagnostic {
        self.word.fault(format_args!("cannot be `{}`; did you mean `{meant}`?", self.name))
    }
}

impl<'a> Value<'a> {
    pub(crate) fn text(self) -> &'a str {
        &self.document[self.span]
    }

    /// Has `ron` decode it. `kind` completes "must be".
    pub(crate) fn decode<T: Deserialize<'a>>(self, kind: &str) -> Result<T, Diagnostic> {
        match decode(self.text()) {
            Ok((value, length)) if self.cursor_after(length)?.finish().is_ok() => Ok(value),
            _ => Err(self.must_be(kind)),
        }
    }

    /// Text, or else the digits of a whole number. `kind` completes "must be".
    pub(crate) fn name_or_number(self, kind: &str) -> Result<String, Diagnostic> {
        if self.is_text() { self.decode(TEXT) } else { Ok(self.decode::<usize>(kind)?.to_string()) }
    }

    pub(crate) fn is_text(self) -> bool {
        ["\"", "r\"", "r#"].iter().any(|quote| self.text().starts_with(quote))
    }

    /// `example` shows what is wanted, should it be no name at all.
    pub(crate) fn variant(self, example: &str) -> Result<Variant<'a>, Diagnostic> {
        let mut cursor = self.cursor_after(0)?;
        let word = cursor.word()?.filter(|_| !self.is_text());
        let word = word.ok_or_else(|| self.must_be(format_args!("written like `{example}`")))?;
        let (word, arguments) = (self.part(word), self.part(cursor.rest()));
        Ok(Variant { name: word.text(), arguments, word })
    }

    /// The elements of `[...]`.
    pub(crate) fn items(self) -> Result<Vec<Self>, Diagnostic> {
        self.elements('[', ']')?.ok_or_else(|| self.must_be("a list in square brackets"))
    }

    /// The elements of `[...]`, or else the value itself.
    pub(crate) fn one_or_more(self) -> Result<Vec<Self>, Diagnostic> {
        Ok(self.elements('[', ']')?.unwrap_or_else(|| vec![self]))
    }

    /// The elements of `(...)`. `kind` completes "must be".
    pub(crate) fn tuple(self, kind: &str) -> Result<Vec<Self>, Diagnostic> {
        self.elements('(', ')').ok().flatten().ok_or_else(|| self.must_be(kind))
    }

    /// The one element of `(...)`.
    pub(crate) fn single(self, kind: &str) -> Result<Self, Diagnostic> {
        match self.tuple(kind)?[..] {
            [only] => Ok(only),
            _ => Err(self.must_be(kind)),
        }
    }

    fn elements(self, opening: char, closing: char) -> Result<Option<Vec<Self>>, Diagnostic> {
        if !self.text().starts_with(opening) {
            return Ok(None);
        }
        let (mut cursor, mut elements) = (self.cursor_after(0)?, Vec::new());
        cursor.open(opening)?;
        while cursor.more(closing)? {
            elements.push(self.part(cursor.value()?));
        }
        Ok(Some(elements))
    }

    /// The entries of `{...}`, in order. No key may come twice.
    pub(crate) fn entries(self) -> Result<Vec<Entry<'a>>, Diagnostic> {
        let mut cursor = self.cursor_after(0)?;
        cursor.open('{').map_err(|_| self.must_be(r#"written like `{"name": ...}`"#))?;
        let (mut entries, mut seen) = (Vec::new(), HashSet::new());
        while cursor.more('}')? {
            let key = self.part(cursor.value()?);
            cursor.expect(':')?;
            if key.is_text() && !seen.insert(key.decode::<String>(TEXT)?) {
                return Err(key.fault(format_args!("has {} twice", key.text())));
            }
            entries.push(Entry { key, value: self.part(cursor.value()?) });
        }
        Ok(entries)
    }

    /// An error that reads "`field` problem".
    pub(crate) fn fault(self, problem: impl Display) -> Diagnostic {
        self.document.fault(self.span, format_args!("`{}` {problem}", self.field))
    }

    pub(crate) fn must_be(self, kind: impl Display) -> Diagnostic {
        match self.text().lines().next() {
            Some(line) => {
                let cut =
                    if line == self.text() && line.chars().nth(40).is_none() { "" } else { "..." };
                // Commas that part values are told from the others by the space after them.
                let is_inner =
                    |&[a, b, c]: &[u8; 3]| a.is_ascii_digit() && b == b',' && c.is_ascii_digit();
                let is_decimal = !line.contains(':')
                    && line.contains(", ")
                    && line.as_bytes().array_windows().any(is_inner);
                let advice = if is_decimal { DECIMAL_COMMA } else { "" };
                self.fault(format_args!("must be {kind}, but is `{line:.40}{cut}`{advice}"))
            }
            None => self.fault(format_args!("needs {kind} here")),
        }
    }

    /// Reports here what the scene said of the value.
    pub(crate) fn refused(self, refusal: impl Into<SceneError>) -> Diagnostic {
        let refusal = refusal.into();
        let is_named =
            matches!(&refusal, SceneError::Invalid(invalid) if invalid.field == self.field);
        let place = self.document.place(self.span);
        let diagnostic = Diagnostic::refused(&self.document.path, place, refusal);
        if is_named { diagnostic } else { diagnostic.about(format_args!("`{}`", self.field)) }
    }

    pub(super) fn part(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub(super) fn cursor_after(self, length: usize) -> Result<Cursor<'a>, Diagnostic> {
        Cursor::new(self.document, Span { start: self.span.start + length, end: self.span.end })
    }
}

/// One `key: value` of a map.
pub(crate) struct Entry<'a> {
    pub key: Value<'a>,
    pub value: Value<'a>,
}
