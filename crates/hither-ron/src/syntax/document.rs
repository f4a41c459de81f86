//! The text of one file, and places in it.

use std::cell::OnceCell;
use std::fmt::Display;
use std::ops::Index;
use std::path::PathBuf;

use hither_formats::internal::Bookmark;
use hither_formats::{Diagnostic, Place};

/// The bytes from one bookmark to the next.
const STRIDE: usize = 256;

/// A stretch of a document, in bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

pub(crate) struct Document {
    pub path: PathBuf,
    text: String,
    /// One for each [`STRIDE`] of the text, made when the first place is asked for.
    bookmarks: OnceCell<Vec<Bookmark>>,
}

impl Document {
    pub(crate) fn new(path: PathBuf, text: String) -> Self {
        // Only a line feed ends a comment, so a file with none would be one long comment.
        let text = if text.contains('\n') { text } else { text.replace('\r', "\n") };
        Self { path, text, bookmarks: OnceCell::new() }
    }

    pub(crate) fn whole(&self) -> Span {
        Span { start: 0, end: self.text.len() }
    }

    /// It is cheap, since a reader may try one meaning of a value after another, and drop the faults.
    pub(crate) fn place(&self, span: Span) -> Place {
        let bookmarks = self.bookmarks.get_or_init(|| {
            let advance = |last: &mut Bookmark, offset| {
                *last = last.moved_to(&self.text, offset);
                Some(*last)
            };
            (0..=self.text.len()).step_by(STRIDE).scan(Bookmark::TOP, advance).collect()
        });
        let nearest = bookmarks[span.start.min(self.text.len()) / STRIDE];
        nearest.place(&self.text, span.start..span.end)
    }

    pub(crate) fn fault(&self, span: Span, message: impl Display) -> Diagnostic {
        Diagnostic::new(&self.path, self.place(span), message)
    }
}

impl Index<Span> for Document {
    type Output = str;
    fn index(&self, span: Span) -> &str {
        &self.text[span.start..span.end]
    }
}
