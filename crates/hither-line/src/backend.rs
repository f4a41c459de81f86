//! The backend, and the order in which its stages run.

use hither_render::internal::EdgeFinder;
use hither_render::{
    Backend, Canvas, Draw, EdgeOptions, Frame, PrimitiveClipper, RenderError, SimdLevel, Stats,
};
use hither_scene::{Color, HiddenLines};
use rayon::prelude::*;

use crate::lines::Lines;
use crate::pens::PenSelector;
use crate::plot::{self, InkedSegment};
use crate::visibility::{Occluders, VisibilityTester, VisibleIntervals};
use crate::{Drawing, DrawingPanel};

/// Lines in one task for a thread.
const LINES_PER_TASK: usize = 256;

/// Finding, hiding and plotting each count as an equal share of the work.
const STAGES: usize = 3;

/// What a [`LineArt`] draws. The default is the visible parts of the usual edges.
#[cfg_attr(feature = "serde", apply(serde_form!), serde(default))]
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LineOptions {
    /// Which edges of faces.
    pub edges: EdgeOptions,
    /// What becomes of hidden lines, where no node says.
    pub hidden: HiddenLines,
    /// Which instructions to use. It changes the speed, and no stroke.
    pub simd: SimdLevel,
}

impl LineOptions {
    /// Sets which edges of faces are drawn.
    #[must_use]
    pub fn with_edges(self, edges: EdgeOptions) -> Self {
        Self { edges, ..self }
    }

    /// Sets what becomes of hidden lines.
    #[must_use]
    pub fn with_hidden(self, hidden: HiddenLines) -> Self {
        Self { hidden, ..self }
    }

    /// Sets the instructions to use.
    #[must_use]
    pub fn with_simd(self, simd: SimdLevel) -> Self {
        Self { simd, ..self }
    }
}

/// The backend that draws strokes, on the threads of the current rayon pool. It splits each edge
/// exactly where it passes behind a face, and samples no picture.
///
/// Keep one from frame to frame: it remembers how each mesh's triangles join, and where meshes that
/// have not moved against each other cross.
///
/// ```
/// # use glam::DVec3;
/// # use hither_geom::Framing;
/// # use hither_line::{LineArt, LineOptions, StrokeLayer};
/// # use hither_mesh::Shape;
/// # use hither_render::{RenderOptions, Renderer};
/// # use hither_scene::{HiddenLines, Node, Scene};
/// let mut scene = Scene::new();
/// let cube = scene.add_shape(Shape::Box { size: DVec3::ONE })?;
/// scene.insert(scene.root(), Node::mesh(cube))?;
///
/// let mut art = LineArt::new(LineOptions::default().with_hidden(HiddenLines::Dash));
/// let options = RenderOptions::default().with_camera(Framing::ISOMETRIC);
/// Renderer::new().render(&scene, &options, &mut art)?;
/// assert!(art.drawing().strokes().any(|stroke| stroke.layer == StrokeLayer::Hidden));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Default)]
#[doc(alias("hidden-line removal", "HLR", "vector renderer", "wireframe"))]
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

    /// What it draws.
    pub fn options(&self) -> &LineOptions {
        &self.options
    }

    /// Changes what it draws from the next frame on. What it remembers of the meshes is kept.
    pub fn options_mut(&mut self) -> &mut LineOptions {
        &mut self.options
    }

    /// The latest drawing. It is empty before the first, and unfinished after one that failed.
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
        self.drawing = Drawing { background, ..Drawing::new(canvas.size) };
        Ok(())
    }

    fn draw(&mut self, frame: &Frame, stats: &mut Stats) -> Result<(), RenderError> {
        let edges = self.edges.find(frame, &self.options.edges, |_| true)?;
        frame.task.divided(STAGES).finish();
        stats.edges += self.edges.counts();
        let lines = Lines::new(frame, &edges, &mut stats.clip);
        let segments = ink_segments(frame, &lines, &self.options, stats)?;
        let strokes = plot::strokes(segments, frame.task)?;
        frame.task.divided(STAGES).finish();

        self.drawing.paper = frame.scene.settings.paper;
        self.drawing.lay(DrawingPanel {
            strokes,
            ..DrawingPanel::new(frame.projector.viewport(), frame.background)
        });
        Ok(self.drawing.name_parts(frame.scene)?)
    }
}

/// Splits each line where its visibility changes, and inks the parts.
fn ink_segments(
    frame: &Frame,
    lines: &Lines,
    options: &LineOptions,
    stats: &mut Stats,
) -> Result<Vec<InkedSegment>, RenderError> {
    let _span = tracing::debug_span!("hide").entered();
    let (numbers, pens) = (lines.in_morton_order(), PenSelector::new(frame, options.hidden));
    let may_hide = |draw: &Draw| pens.hidden_in(draw) != HiddenLines::Show;
    let needs_faces = !numbers.is_empty() && frame.draws.iter().any(may_hide);
    let occluders = needs_faces.then(|| Occluders::new(frame, &options.edges));
    let progress = frame.task.divided(STAGES).divided(numbers.len().div_ceil(LINES_PER_TASK));
    let runs = numbers.par_chunks(LINES_PER_TASK).with_max_len(1).map(|numbers| {
        frame.task.check()?;
        let (mut segments, mut intervals) = (Vec::new(), VisibleIntervals::default());
        let mut clipper = PrimitiveClipper::new(frame.projector);
        let mut tester = occluders.as_ref().map(|it| VisibilityTester::new(it, options.simd));
        for &number in numbers {
            let Some(line) = &lines.get(number, &mut clipper) else { continue };
            match tester.as_mut().filter(|_| may_hide(&frame.draws[line.draw as usize])) {
                Some(tester) => tester.test(line, &mut intervals),
                None => intervals.reset(line.length()),
            }
            let first = segments.len();
            intervals.parts(|span, seen| pens.add_segments(line, span, seen, &mut segments));
            for segment in &mut segments[first..] {
                (segment.line, segment.is_grazed) = (number, intervals.is_grazed());
            }
        }
        progress.finish();
        Ok((segments, [clipper.counts(), tester.map(|it| it.counts).unwrap_or_default()]))
    });
    let runs: Vec<Result<_, RenderError>> = runs.collect();
    let mut segments = Vec::with_capacity(runs.len());
    for run in runs {
        let (of_run, [clip, occlude]) = run?;
        segments.push(of_run);
        stats.clip += clip;
        stats.occlude += occlude;
    }
    Ok(segments.concat())
}
