//! The backend, and the order in which its stages run.

use hither_render::{Backend, Canvas, Counts, EdgeFinder, EdgeOptions, Frame, RenderError, Stats};
use hither_scene::{Color, HiddenLines};
use rayon::prelude::*;

use crate::hide::{Occluders, Search};
use crate::lines::{self, Line};
use crate::pens::Scribe;
use crate::plot::{self, Mark};
use crate::{Drawing, Panel};

/// Lines in one job for a thread.
const JOB: usize = 256;

/// Finding, hiding and plotting each count as an equal share of the work.
const STAGES: usize = 3;

/// What the line backend draws.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LineOptions {
    /// Which edges of faces.
    pub edges: EdgeOptions,
    /// What becomes of hidden lines, where no node says.
    pub hidden: HiddenLines,
}

impl LineOptions {
    /// Sets what becomes of hidden lines.
    #[must_use]
    pub fn with_hidden(self, hidden: HiddenLines) -> Self {
        Self { hidden, ..self }
    }
}

/// Draws line drawings, on the threads of the current rayon pool.
///
/// Keep one from frame to frame: it remembers how each mesh's triangles join.
#[derive(Debug, Default)]
pub struct LineArt {
    options: LineOptions,
    drawing: Drawing,
    edges: EdgeFinder,
}

impl LineArt {
    /// A backend that has drawn nothing yet.
    pub fn new(options: LineOptions) -> Self {
        Self { options, ..Self::default() }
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
        self.drawing = Drawing { size: canvas.size, background, ..Drawing::default() };
        Ok(())
    }

    fn draw(&mut self, frame: &Frame, stats: &mut Stats) -> Result<(), RenderError> {
        let edges = self.edges.find(frame, &self.options.edges, |_| true)?;
        frame.task.divided(STAGES).finish();
        stats.edges += self.edges.counts();
        let lines = lines::collect(frame, &edges, stats);
        let marks = mark(frame, &lines, &self.options, &mut stats.occlude)?;
        let strokes = plot::strokes(marks, frame.task)?;
        frame.task.divided(STAGES).finish();

        self.drawing.paper = frame.scene.settings.paper;
        self.drawing
            .lay(Panel { strokes, ..Panel::new(frame.projector.viewport(), frame.background) });
        Ok(self.drawing.name_parts(frame.scene)?)
    }
}

/// Splits each line where its visibility changes, and inks the parts.
fn mark(
    frame: &Frame,
    lines: &[Line],
    options: &LineOptions,
    counts: &mut Counts,
) -> Result<Vec<Mark>, RenderError> {
    let _span = tracing::debug_span!("hide", lines = lines.len()).entered();
    let scribe = Scribe::new(frame, options.hidden);
    let may_hide = |line: &Line| scribe.treatment(line) != HiddenLines::Show;
    let occluders = lines.iter().any(may_hide).then(|| Occluders::new(frame, &options.edges));
    let job = frame.task.divided(STAGES).divided(lines.len().div_ceil(JOB));
    let runs = lines.par_chunks(JOB).map(|lines| {
        frame.task.check()?;
        let (mut marks, mut search) = (Vec::new(), Search::default());
        for line in lines {
            match occluders.as_ref().filter(|_| may_hide(line)) {
                Some(occluders) => occluders.test(line, &mut search),
                None => search.reset(line.length()),
            }
            let first = marks.len();
            search.spans.parts(|span, seen| scribe.mark(line, span, seen, &mut marks));
            marks[first..].iter_mut().for_each(|mark| mark.is_grazed = search.is_grazed);
        }
        job.finish();
        Ok((marks, search.counts))
    });
    let (marks, tested): (Vec<_>, Vec<_>) = runs.collect::<Result<_, RenderError>>()?;
    tested.into_iter().for_each(|tested| *counts += tested);
    Ok(marks.concat())
}
