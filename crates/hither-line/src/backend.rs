//! From draws to strokes.

use glam::{DVec2, Vec4};
use hither_render::{
    Backend, Canvas, Draw, EdgeFinder, EdgeOptions, Frame, PrimitiveClipper, RenderError,
    ScreenVertex, Stats,
};
use hither_scene::Color;

use crate::{Drawing, Panel, Stroke};

/// A stroke has one colour, so a segment whose colour changes is cut into pieces that differ by at
/// most this much in any linear channel.
const COLOR_STEP: f32 = 1.0 / 32.0;

/// What the line backend draws.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LineOptions {
    /// Which edges of faces.
    pub edges: EdgeOptions,
}

/// Draws line drawings.
#[derive(Debug, Default)]
pub struct LineArt {
    options: LineOptions,
    drawing: Drawing,
}

impl LineArt {
    /// A backend that has drawn nothing yet.
    pub fn new(options: LineOptions) -> Self {
        Self { options, drawing: Drawing::default() }
    }

    /// The latest drawing.
    pub fn drawing(&self) -> &Drawing {
        &self.drawing
    }

    /// Takes the latest drawing, leaving an empty one.
    pub fn take_drawing(&mut self) -> Drawing {
        std::mem::take(&mut self.drawing)
    }
}

impl Backend for LineArt {
    fn begin(&mut self, canvas: &Canvas) -> Result<(), RenderError> {
        let background = canvas.background.unwrap_or(Color::TRANSPARENT);
        self.drawing = Drawing { size: canvas.size, background, panels: Vec::new() };
        Ok(())
    }

    fn draw(&mut self, frame: &Frame, stats: &mut Stats) -> Result<(), RenderError> {
        let _span = tracing::debug_span!("find_edges_and_clip").entered();
        let mut edges = EdgeFinder::new(&self.options.edges, frame.projector)?;
        let mut clipper = PrimitiveClipper::new(frame.projector);
        let (mut strokes, ink) = (Vec::new(), frame.ink());
        for draw in frame.draws {
            let found = tracing::trace_span!("edges").in_scope(|| edges.find(draw));
            let _span = tracing::trace_span!("clip").entered();
            let (color, width) = (draw.edge_color(ink), draw.style.line_width());
            let mut pen = Pen {
                frame,
                draw,
                strokes: &mut strokes,
                color,
                width,
                takes_vertex_colors: false,
            };
            clipper.segments(draw, found.iter().copied(), |ends| pen.line(ends));

            pen = Pen { color: draw.stroke_color(ink), takes_vertex_colors: true, ..pen };
            clipper.segments(draw, draw.mesh.segments().iter().copied(), |ends| pen.line(ends));
            pen.width = draw.style.point_size();
            clipper.points(draw, |point| {
                pen.stroke(&[point.position], pen.color_at(point.color, point.depth))
            });
        }
        stats.edges += edges.counts();
        stats.clip += clipper.counts();
        let viewport = frame.projector.viewport();
        self.drawing.panels.push(Panel { viewport, background: frame.background, strokes });
        Ok(())
    }
}

struct Pen<'a> {
    frame: &'a Frame<'a>,
    draw: &'a Draw<'a>,
    strokes: &'a mut Vec<Stroke>,
    color: Color,
    width: f32,
    takes_vertex_colors: bool,
}

impl Pen<'_> {
    fn color_at(&self, vertex_color: Vec4, depth: f64) -> Vec4 {
        let tint = if self.takes_vertex_colors { vertex_color } else { Vec4::ONE };
        let color = (Vec4::from(self.color) * tint).clamp(Vec4::ZERO, Vec4::ONE);
        self.draw.cued(color, depth, || self.frame.backdrop())
    }

    fn line(&mut self, [a, b]: &[ScreenVertex; 2]) {
        let change = self.color_at(a.color, a.depth) - self.color_at(b.color, b.depth);
        let steps = (change.abs().max_element() / COLOR_STEP).ceil().max(1.0);
        let projector = self.frame.projector;
        // The position in the picture of the point a fraction of the way along in the scene.
        let at = |t: f32| {
            let (near, far) = (1.0 - f64::from(t), f64::from(t));
            let (near, far) = if projector.is_perspective() {
                (near * a.depth, far * b.depth)
            } else {
                (near, far)
            };
            a.position * (near / (near + far)) + b.position * (far / (near + far))
        };
        for step in (0..steps as u32).map(|step| step as f32) {
            let middle = (step + 0.5) / steps;
            let depth = a.depth + (b.depth - a.depth) * f64::from(middle);
            let color = self.color_at(a.color + (b.color - a.color) * middle, depth);
            self.stroke(&[at(step / steps), at((step + 1.0) / steps)], color);
        }
    }

    /// Adds a dot or a segment. A segment that starts where the last stroke ended extends it.
    fn stroke(&mut self, points: &[DVec2], color: Vec4) {
        let is_edge_on = matches!(points, [a, b] if a == b);
        if is_edge_on || self.width == 0.0 || !points.iter().all(|point| point.is_finite()) {
            return;
        }
        let (width, color, occurrence) = (self.width, Color::from(color), self.draw.occurrence);
        let is_alike = |last: &&mut Stroke| {
            (last.width, last.color, last.occurrence) == (width, color, occurrence)
        };
        match (self.strokes.last_mut().filter(is_alike), points) {
            (Some(last), &[from, to]) if last.points.last() == Some(&from) => last.points.push(to),
            _ => self.strokes.push(Stroke { points: points.to_vec(), width, color, occurrence }),
        }
    }
}
