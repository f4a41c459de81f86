//! The text of one file, and places in it.

use std::fmt::Display;
use std::ops::Index;
use std::path::PathBuf;

use crate::{Diagnostic, Place};

/// A stretch of a document, in bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

pub(crate) struct Document {
    pub path: PathBuf,
    text: String,
}

impl Document {
    pub(crate) fn new(path: PathBuf, text: String) -> Self {
        // Only a line feed ends a comment, so a file with none would be one long comment.
        let text = if text.contains('\n') { text } else { text.replace('\r', "\n") };
        Self { path, text }
    }

    pub(crate) fn whole(&self) -> Span {
        Span { start: 0, end: self.text.len() }
    }

    /// It counts lines from the top, so ask only once there is something to report.
    pub(crate) fn place(&self, span: Span) -> Place {
        Place::in_text(&self.text, span.start..span.end)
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
