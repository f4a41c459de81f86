//! How text reaches standard output and standard error.
//!
//! Names, paths and quoted lines come from files that anyone may have written. Here their control
//! characters are spelt out, so that they can neither steer a terminal nor pass for other text.

use std::fmt::Display;
use std::io::{self, BufWriter, Stdout, Write};

/// Whether a terminal would obey it, or reorder or break a line for it.
fn steers(character: char) -> bool {
    let is_direction_mark = matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}');
    let is_override = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let is_separator = matches!(character, '\u{2028}' | '\u{2029}');
    character.is_control() || is_direction_mark || is_override || is_separator
}

/// Text on one line, with each character that [`steers`] as its Rust escape. A second pass changes
/// nothing.
pub(crate) fn printable(text: impl Display) -> String {
    escaped(&text.to_string(), |character| character.escape_default().to_string())
}

fn escaped(text: &str, spell: impl Fn(char) -> String) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if steers(character) { safe += &spell(character) } else { safe.push(character) }
    }
    safe
}

/// Standard output, a line at a time.
#[must_use = "a failed write may go unnoticed until it is finished"]
pub(crate) struct Results(BufWriter<Stdout>);

impl Results {
    pub(crate) fn new() -> Self {
        Self(BufWriter::new(io::stdout()))
    }

    /// Prints all of a command's results.
    pub(crate) fn print(lines: impl IntoIterator<Item = impl Display>) -> io::Result<()> {
        let mut results = Self::new();
        lines.into_iter().try_for_each(|line| results.line(line))?;
        results.finish()
    }

    /// Prints JSON so that it parses back with every character as it was.
    pub(crate) fn print_json(json: &str) -> io::Result<()> {
        // Those that JSON lets pass can only be in strings, and each fits in four digits.
        let spell = |character| format!("\\u{:04x}", u32::from(character));
        Self::print(json.lines().map(|line| escaped(line, spell)))
    }

    pub(crate) fn line(&mut self, line: impl Display) -> io::Result<()> {
        writeln!(self.0, "{}", printable(line))
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Prints a line on standard error.
pub(crate) fn remark(line: impl Display) {
    remark_styled(&printable(line));
}

/// The same, for lines that were laid out and coloured from [`printable`] text.
pub(crate) fn remark_styled(lines: &str) {
    // If standard error is closed, there is nobody left to tell.
    writeln!(io::stderr(), "{lines}").ok();
}

/// Makes a [`remark`] of each write, which for `tracing` is one event.
pub(crate) struct Trace;

impl Write for Trace {
    fn write(&mut self, event: &[u8]) -> io::Result<usize> {
        remark(String::from_utf8_lossy(event.strip_suffix(b"\n").unwrap_or(event)));
        Ok(event.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
