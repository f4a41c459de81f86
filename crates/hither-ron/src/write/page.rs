//! Laying records out in lines.

use crate::syntax::Record;

/// Lines are broken to fit this many bytes, where they can be.
const WIDTH: usize = 100;

/// Deeper levels are indented no further, or a long chain would be mostly blanks.
const MOST_INDENTS: usize = 12;

#[derive(Default)]
pub(super) struct Page {
    text: String,
    /// How many brackets are open across lines.
    level: usize,
    line_start: usize,
}

impl Page {
    pub(super) fn line(&mut self, text: &str) {
        self.break_line(self.level);
        self.text.push_str(text);
    }

    /// Starts a line that opens a bracket.
    pub(super) fn open(&mut self, text: &str) {
        self.line(text);
        self.level += 1;
    }

    /// Starts a line that closes one.
    pub(super) fn close(&mut self, text: &str) {
        self.level -= 1;
        self.line(text);
    }

    /// Writes `label(fields),`.
    pub(super) fn record(&mut self, label: &str, record: &Record) {
        self.fields(label, record);
        self.text.push_str("),");
    }

    /// Writes `label(fields, children: [`, which [`Page::close`] must end.
    pub(super) fn parent(&mut self, label: &str, record: Record) {
        self.fields(label, &record.formatted("children", Some('[')));
        self.level += 1;
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        self.text.push('\n');
        self.text.into_bytes()
    }

    fn fields(&mut self, label: &str, record: &Record) {
        self.line(&format!("{label}("));
        for (index, field) in record.fields().iter().enumerate() {
            if index > 0 {
                self.text.push(',');
                self.space_for(field, 2);
            }
            for (index, piece) in pieces(field).enumerate() {
                if index > 0 {
                    self.space_for(piece, 3);
                }
                self.text.push_str(piece);
            }
        }
    }

    /// Writes a blank if `text` will fit after it, or else starts a line that hangs by `indents`.
    fn space_for(&mut self, text: &str, indents: usize) {
        if self.text.len() - self.line_start + text.len() + "), ".len() <= WIDTH {
            self.text.push(' ');
        } else {
            self.break_line(self.level.min(MOST_INDENTS - indents) + indents);
        }
    }

    fn break_line(&mut self, indents: usize) {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.line_start = self.text.len();
        self.text.push_str(&"    ".repeat(indents.min(MOST_INDENTS)));
    }
}

/// Splits at the blanks where a line may break: after a bracket or a quote and its comma.
fn pieces(field: &str) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut is_escaped, mut before) = (false, false, [' '; 2]);
    let mut rest = Some(field);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        for (at, character) in text.char_indices() {
            is_quoted ^= character == '"' && !is_escaped;
            is_escaped = character == '\\' && !is_escaped;
            let may_break = character == ' ' && matches!(before, [')' | ']' | '"', ',']);
            before = [before[1], character];
            if may_break && !is_quoted {
                rest = Some(&text[at + 1..]);
                return Some(&text[..at]);
            }
        }
        Some(text)
    })
}
