//! Choosing the colour, width and dashes of each visible or hidden part of a line.

use glam::Vec4;
use hither_render::{Draw, Frame};
use hither_scene::{Color, Dash, HiddenLines, Pen};

use crate::lines::{End, Line, LineKind};
use crate::plot::InkedSegment;
use crate::visibility::Visibility;
use crate::{StrokeInk, StrokeLayer};

/// A stroke has one colour, so a line whose colour changes is cut into pieces that differ by at
/// most this much in any linear channel.
const COLOR_STEP: f32 = 1.0 / 32.0;

/// The widths of hidden lines and of hatching, as shares of the line's own.
const HIDDEN_WIDTH: f32 = 0.5;
const HATCH_WIDTH: f32 = 0.5;

/// The dash and the gap of a hidden line, in its widths.
const HIDDEN_DASH: [f32; 2] = [5.0, 4.0];

/// The colour of highlighted lines: a vermilion that shows on white and on black.
const HIGHLIGHT: Color = Color::linear(0.8, 0.06, 0.02);

/// Chooses the ink for each part of a frame's lines.
pub(crate) struct PenSelector<'a> {
    frame: &'a Frame<'a>,
    /// The colour of lines that have none.
    plain: Color,
    /// For draws whose look does not say.
    hidden: HiddenLines,
}

impl<'a> PenSelector<'a> {
    pub(crate) fn new(frame: &'a Frame<'a>, hidden: HiddenLines) -> Self {
        Self { frame, plain: frame.ink(), hidden }
    }

    /// What becomes of a draw's hidden lines.
    pub(crate) fn hidden_in(&self, draw: &Draw) -> HiddenLines {
        draw.look.hidden().unwrap_or(self.hidden)
    }

    /// What becomes of a line where it is hidden.
    fn treatment(&self, line: &Line) -> HiddenLines {
        match (self.hidden_in(self.draw(line)), line.kind) {
            (HiddenLines::Show, _) => HiddenLines::Show,
            (_, LineKind::Hatch) | (HiddenLines::Dash, LineKind::Point) => HiddenLines::Remove,
            (treatment, _) => treatment,
        }
    }

    /// Adds the segments for the part of a line within an interval.
    pub(crate) fn add_segments(
        &self,
        line: &Line,
        span: [f64; 2],
        seen: Visibility,
        segments: &mut Vec<InkedSegment>,
    ) {
        let Some((ink, layer)) = self.ink(line, seen).filter(|(ink, _)| ink.width > 0.0) else {
            return;
        };
        let (draw, frame) = (self.draw(line), self.frame);
        let color = |tint: Vec4, depth: f64| {
            let tinted = (Vec4::from(ink.color) * tint).clamp(Vec4::ZERO, Vec4::ONE);
            draw.cued(tinted, depth, || frame.backdrop())
        };
        let piece = Line { ends: span.map(|share| line.at(share, frame)), ..*line };
        let [a, b] = piece.ends;
        let change = color(a.tint, a.depth) - color(b.tint, b.depth);
        let steps = f64::from((change.abs().max_element() / COLOR_STEP).ceil().max(1.0));
        // The steps are even in the scene, where the colour changes evenly.
        let in_picture = |share: f64| match frame.projector.is_perspective() {
            true => share * b.depth / (share * b.depth + (1.0 - share) * a.depth),
            false => share,
        };
        segments.extend((0..steps as u32).map(f64::from).map(|step| {
            let at = |offset: f64| piece.at(in_picture((step + offset) / steps), frame);
            let End { tint, depth, .. } = at(0.5);
            InkedSegment {
                ends: [at(0.0).position, at(1.0).position],
                ink: StrokeInk { color: color(tint, depth).into(), ..ink },
                layer,
                occurrence: draw.occurrence_index,
                depth,
                is_dot: line.kind == LineKind::Point,
                is_grazed: false,
                line: 0,
            }
        }));
    }

    fn draw(&self, line: &Line) -> &'a Draw<'a> {
        &self.frame.draws[line.draw as usize]
    }

    fn ink(&self, line: &Line, seen: Visibility) -> Option<(StrokeInk, StrokeLayer)> {
        let treatment = (seen == Visibility::Hidden).then(|| self.treatment(line));
        if treatment == Some(HiddenLines::Remove) {
            return None;
        }
        let draw @ Draw { look, .. } = self.draw(line);
        let edge = StrokeInk {
            color: draw.edge_color(self.plain),
            width: look.line_width(),
            dash: look.line_dash(),
        };
        let own = || StrokeInk { color: draw.stroke_color(self.plain), ..edge };
        let (usual, layer) = match line.kind {
            LineKind::Edge(_) => (edge, StrokeLayer::Edges),
            LineKind::Curve => (own(), StrokeLayer::Curves),
            LineKind::Point => (
                StrokeInk { width: look.point_size(), dash: Dash::SOLID, ..own() },
                StrokeLayer::Curves,
            ),
            LineKind::Hatch => (
                StrokeInk { width: edge.width * HATCH_WIDTH, dash: Dash::SOLID, ..edge },
                StrokeLayer::Hatching,
            ),
        };
        let with = |ink: StrokeInk, pen: Option<&Pen>| {
            let Some(Pen { color, width, dash, .. }) = pen else { return ink };
            let color = color.map_or(ink.color, |it| it.with_alpha(it.a * look.opacity()));
            StrokeInk { color, width: width.unwrap_or(ink.width), dash: dash.unwrap_or(ink.dash) }
        };
        let pen = look.pens().and_then(|pens| match line.kind {
            LineKind::Edge(kind) => Some(pens.of(kind)),
            LineKind::Curve => Some(&pens.curve),
            LineKind::Hatch => Some(&pens.hatch),
            LineKind::Point => None,
        });
        let ink = with(usual, pen);
        let Some(treatment) = treatment.filter(|_| ink.width > 0.0) else {
            return Some((ink, layer));
        };

        // All of a part's hidden lines are alike, whatever their kinds, so that they chain.
        let width = usual.width * HIDDEN_WIDTH;
        let hidden = match treatment {
            HiddenLines::Highlight => {
                StrokeInk { color: HIGHLIGHT.with_alpha(usual.color.a), width, ..usual }
            }
            _ => {
                let dash = Dash::new(&HIDDEN_DASH.map(|length| length * width.max(1.0)));
                let color = halfway(usual.color, self.frame.backdrop());
                StrokeInk { color, width, dash: dash.unwrap_or_default() }
            }
        };
        Some((with(hidden, look.pens().map(|pens| &pens.hidden)), StrokeLayer::Hidden))
    }
}

/// The colour that looks halfway between two, with the ink's alpha. An assembly has several times
/// more hidden lines than visible ones, and at full strength they would drown those.
fn halfway(ink: Color, paper: Color) -> Color {
    let mean = (ink.rgb().map(f32::sqrt) + paper.rgb().map(f32::sqrt)) * 0.5;
    (mean * mean).extend(ink.a).into()
}
