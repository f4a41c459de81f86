//! The words that lie over the picture.

use hither::glam::DVec2;
use hither::internal::WindowBuffer;
use hither::{Color, Drawing, DrawingPanel, DrawingText, Size};

use crate::controls::HELP;
use crate::terminal::printable;

// sRGB and alpha.
const SLATE: [u8; 4] = [0x1c, 0x20, 0x28, 0xe0];
const ALARM: [u8; 4] = [0xb0, 0x1c, 0x1c, 0xff];
const AMBER: [u8; 4] = [0xff, 0xc4, 0x66, 0xff];

// Lengths are in logical pixels.
const EM: f64 = 14.0;
const LINE_HEIGHT: f64 = 20.0;
/// From the top of a line.
const BASELINE: f64 = 15.0;
/// Round a card.
const MARGIN: f64 = 8.0;
/// Within a card.
const PADDING: DVec2 = DVec2::new(10.0, 6.0);
/// Between the columns of the help.
const GUTTER: f64 = 16.0;

/// What a paragraph has beyond these is left out. The terminal has it all.
const MOST_LINES: usize = 6;

/// The help shrinks to fit the window, down to this share of its size.
const LEAST_ZOOM: f64 = 0.35;

pub(super) struct Overlay<'a> {
    /// Paragraphs in red, at the top.
    pub problem: &'a [String],
    /// Paragraphs at the bottom.
    pub status: &'a [String],
    pub has_help: bool,
}

impl Overlay<'_> {
    pub(super) fn paint(&self, framebuffer: &mut WindowBuffer) {
        let room = framebuffer.size.as_dvec2() / framebuffer.scale - 2.0 * MARGIN;
        let [problem, status] = [self.problem, self.status].map(|it| Card::wrapped(it, room.x));
        status.paint(framebuffer, MARGIN + room.y - status.size().y, 1.0, SLATE);
        problem.paint(framebuffer, MARGIN, 1.0, ALARM);
        if self.has_help {
            let above = if self.problem.is_empty() { 0.0 } else { MARGIN + problem.size().y };
            let help = Card::help();
            let fit = ((room - DVec2::Y * above) / help.size()).min_element();
            help.paint(framebuffer, above + MARGIN, fit.clamp(LEAST_ZOOM, 1.0), SLATE);
        }
    }
}

/// Text on a ground that fits it.
struct Card(Vec<DrawingText>);

impl Card {
    fn wrapped(paragraphs: &[String], width: f64) -> Self {
        let paragraphs = Vec::from_iter(paragraphs.iter().map(printable));
        let lines =
            paragraphs.iter().flat_map(|it| wrap(it, width - 2.0 * PADDING.x).take(MOST_LINES));
        Self(lines.enumerate().map(|(row, line)| set(line, row, 0.0, Color::WHITE)).collect())
    }

    fn help() -> Self {
        let indent = HELP.iter().map(|hint| width_of(hint.keys)).fold(0.0, f64::max) + GUTTER;
        let rows = HELP.iter().enumerate().flat_map(|(row, hint)| {
            [
                set(hint.keys, row, 0.0, Color::from_srgb8(AMBER)),
                set(hint.meaning, row, indent, Color::WHITE),
            ]
        });
        Self(rows.collect())
    }

    /// Zero if it has no text.
    fn size(&self) -> DVec2 {
        let end =
            |text: &DrawingText| text.position + DVec2::new(text.width(), LINE_HEIGHT - BASELINE);
        self.0.iter().map(|text| end(text) + PADDING).fold(DVec2::ZERO, DVec2::max)
    }

    fn paint(&self, framebuffer: &mut WindowBuffer, top: f64, zoom: f64, ground: [u8; 4]) {
        let scale = framebuffer.scale * zoom;
        let [corner, size] = [DVec2::new(MARGIN, top), self.size() * zoom]
            .map(|it| (it * framebuffer.scale).round().as_uvec2());
        if self.0.is_empty() {
            return;
        }
        let mut drawing = Drawing::default();
        (drawing.size, drawing.background) = (Size::new(size.x, size.y), Color::from_srgb8(ground));
        let mut panel = DrawingPanel::new(drawing.size.into(), Color::TRANSPARENT);
        panel.texts.clone_from(&self.0);
        for text in &mut panel.texts {
            (text.position, text.size) = ((text.position * scale).round(), EM * scale);
        }
        drawing.panels.push(panel);
        framebuffer.lay(&drawing, corner);
    }
}

fn set(line: &str, row: usize, indent: f64, color: Color) -> DrawingText {
    let start = PADDING + DVec2::new(indent, BASELINE + LINE_HEIGHT * row as f64);
    let mut text = DrawingText::new(line, start, EM);
    text.color = color;
    text
}

fn width_of(line: impl Into<String>) -> f64 {
    DrawingText::new(line, DVec2::ZERO, EM).width()
}

/// Breaks text into lines that fit `width`: at a space, or within a word that is too long.
fn wrap(mut text: &str, width: f64) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut used = 0.0;
        let overflow = text.char_indices().find(|&(byte, character)| {
            used += width_of(character);
            used > width && byte > 0
        });
        let after_space = |byte| text[..byte].rfind(' ').map_or(byte, |space| space + 1);
        let (line, rest) =
            text.split_at(overflow.map_or(text.len(), |(byte, _)| after_space(byte)));
        text = rest;
        (!line.is_empty()).then(|| line.trim_end())
    })
}
