//! Messages on standard error.

use std::fmt::Display;
use std::io::IsTerminal;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use clap::error::{ContextKind, ContextValue};
use hither::{Diagnostic, Limit, Place};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::terminal::{self, printable};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Severity {
    Error,
    Warning,
}

impl Severity {
    fn level(self) -> Level<'static> {
        match self {
            Self::Error => Level::ERROR,
            Self::Warning => Level::WARNING,
        }
    }
}

pub(crate) fn error(message: impl Display) {
    say(Level::ERROR, message);
}

pub(crate) fn warning(warning: &Diagnostic) {
    diagnostic(Severity::Warning, warning);
}

pub(crate) fn note(message: impl Display) {
    say(Level::NOTE, message);
}

/// Prints a fault in a file, with its source line if it has one.
pub(crate) fn diagnostic(severity: Severity, diagnostic: &Diagnostic) {
    let title = severity.level().primary_title(printable(diagnostic));
    let mut group = annotate_snippets::Group::with_title(title);
    if let Place::Text(excerpt) = diagnostic.place() {
        let spaced = excerpt.text.replace('\t', " ");
        let offset = |end: usize| printable(&spaced[..end]).len();
        let underline =
            AnnotationKind::Primary.span(offset(excerpt.span.start)..offset(excerpt.span.end));
        group = group.element(
            Snippet::source(printable(&spaced)).line_start(excerpt.line).annotation(underline),
        );
    }
    for includer in diagnostic.included_by() {
        group = group
            .element(Level::NOTE.message(format!("included by {}", printable(includer.display()))));
    }
    print(group);
    diagnostic.limit().into_iter().for_each(way_past);
}

/// Names the flag that raises a limit.
pub(crate) fn way_past(limit: Limit) {
    let flag = match limit {
        Limit::Nesting => "--max-nesting",
        Limit::Occurrences => "--max-occurrences",
        Limit::Copies => "--max-copies",
        Limit::Triangles => "--max-triangles",
        Limit::PictureSide => "--max-side",
        _ => return,
    };
    note(format_args!("{flag} raises the limit"));
}

/// The parser's refusal, with the words that it quotes made printable. A shell's wildcard may have
/// put any file's name among them.
pub(crate) fn defused(mut refusal: clap::Error) -> clap::Error {
    for kind in [ContextKind::InvalidArg, ContextKind::InvalidValue, ContextKind::InvalidSubcommand]
    {
        if let Some(ContextValue::String(word)) = refusal.get(kind)
            && printable(word) != *word
        {
            refusal.insert(kind, ContextValue::String(printable(word)));
            // Its tips quote the word again.
            refusal.remove(ContextKind::Suggested);
        }
    }
    refusal
}

/// A bar that shows on a terminal alone, for more than one frame, and wipes itself when dropped.
pub(crate) fn progress(frames: usize) -> ProgressBar {
    if frames < 2 {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}  {eta:>3} left");
    ProgressBar::new(frames as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}

/// Words that stay on a terminal until they are dropped.
pub(crate) fn waiting(words: &'static str) -> ProgressBar {
    let spinner = ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
    spinner.set_message(words);
    spinner
}

fn say(level: Level<'static>, message: impl Display) {
    print(annotate_snippets::Group::with_title(level.primary_title(printable(message))));
}

fn print(group: annotate_snippets::Group) {
    let in_color = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let renderer = if in_color { Renderer::styled() } else { Renderer::plain() };
    terminal::remark_styled(&renderer.render(&[group]));
}
