//! Sheets: a page of viewports, each drawn by its own backend, and what is written on them.

#![cfg(feature = "zbuffer")]

#[cfg(feature = "serde")]
#[macro_use(apply, serde_form)]
extern crate hither_geom;

mod dimensions;
mod labels;
mod layout;
mod notes;
mod title_block;

use glam::DVec2;
use hither_geom::clip2d::{ClipWindow, Side};
use hither_geom::{InvalidValue, Projector};
use hither_line::{Drawing, DrawingPanel, LineArt, LineOptions};
use hither_render::{Backend, Canvas, Frame, RenderError, Stats};
use hither_scene::{BackendChoice, Color, ViewportOutline};
use hither_zbuffer::{ZBuffer, ZBufferOptions};
use image::RgbaImage;

pub use layout::{ProjectionAngle, lay_out_views};
use notes::Notes;

/// How a [`Sheet`] draws.
#[cfg_attr(feature = "serde", apply(serde_form!), serde(default))]
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SheetOptions {
    /// What draws the viewports that do not say. Lines by default.
    pub backend: BackendChoice,
    /// For strokes.
    pub lines: LineOptions,
    /// For shaded pictures.
    pub zbuffer: ZBufferOptions,
}

impl SheetOptions {
    /// Sets what draws the viewports that do not say.
    #[must_use]
    pub fn with_backend(self, backend: BackendChoice) -> Self {
        Self { backend, ..self }
    }

    /// Sets how strokes are drawn.
    #[must_use]
    pub fn with_lines(self, lines: LineOptions) -> Self {
        Self { lines, ..self }
    }

    /// Sets how shaded pictures are drawn.
    #[must_use]
    pub fn with_zbuffer(self, zbuffer: ZBufferOptions) -> Self {
        Self { zbuffer, ..self }
    }
}

/// The backend that draws everything a scene's viewports ask for: strokes, shaded pictures or both,
/// with borders, labels and dimensions. Keep one from frame to frame, as you would those it uses.
///
/// ```
/// # use {hither_mesh::Shape, hither_render::*, hither_scene::*, hither_sheet::*};
/// let mut scene = Scene::new();
/// let block = scene.add_shape(Shape::Box { size: [80.0, 40.0, 20.0].into() })?;
/// scene.insert(scene.root(), Node::mesh(block))?;
///
/// let options = RenderOptions::new(420, 297);
/// lay_out_views(&mut scene, options.size, ProjectionAngle::Third)?;
/// let mut sheet = Sheet::new(SheetOptions::default().with_backend(BackendChoice::Both));
/// Renderer::new().render(&scene, &options, &mut sheet)?;
/// let drawing = sheet.take_drawing();
/// # Ok::<(), RenderError>(())
/// ```
#[derive(Debug, Default)]
pub struct Sheet {
    options: SheetOptions,
    lines: LineArt,
    shading: ZBuffer,
    canvas: Option<Canvas>,
    drawing: Drawing,
    /// The space round the lettering so far, which later views keep out of.
    rooms: Vec<ClipWindow>,
    /// It goes on last.
    title_block: Option<DrawingPanel>,
}

impl Sheet {
    /// A backend that has drawn nothing yet.
    pub fn new(options: SheetOptions) -> Self {
        Self { options, ..Self::default() }
    }

    /// How it draws.
    pub fn options(&self) -> &SheetOptions {
        &self.options
    }

    /// Changes how it draws from the next picture on.
    pub fn options_mut(&mut self) -> &mut SheetOptions {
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

    /// What the camera sees, cut to the viewport's outline.
    fn view(
        &mut self,
        frame: &Frame,
        canvas: Canvas,
        stats: &mut Stats,
    ) -> Result<DrawingPanel, RenderError> {
        let viewport = &frame.shot().viewport;
        let backend = viewport.backend.unwrap_or(self.options.backend);
        let background = if viewport.border { frame.backdrop() } else { frame.background };
        let mut panel = DrawingPanel::new(frame.projector.viewport(), background);
        if backend != BackendChoice::Line {
            // Where there are strokes, they draw the segments and points.
            let draws = frame.draws.iter().copied();
            let draws = draws
                .filter(|it| backend == BackendChoice::ZBuffer || !it.mesh.triangles().is_empty())
                .collect();
            let mut frame = *frame;
            // A translucent background would show twice: in the picture, and under it.
            frame.background = if background.a < 1.0 { Color::TRANSPARENT } else { background };
            frame.draws = &draws;
            panel.picture = Some(self.shade(frame, canvas, stats)?);
        }
        if backend != BackendChoice::ZBuffer {
            self.lines.begin(&canvas)?;
            self.lines.draw(frame, stats)?;
            self.lines.end()?;
            let Drawing { panels, parts, .. } = self.lines.take_drawing();
            panel.strokes = panels.into_iter().flat_map(|panel| panel.strokes).collect();
            self.drawing.parts.extend(parts);
        }
        panel.outline = viewport.outline;
        if panel.outline == ViewportOutline::Round {
            panel.clip(&panel.window()?, Side::Inside);
            panel.picture.iter_mut().for_each(round_off);
        }
        Ok(panel)
    }

    /// A picture of the viewport alone.
    fn shade(
        &mut self,
        frame: Frame,
        mut canvas: Canvas,
        stats: &mut Stats,
    ) -> Result<RgbaImage, RenderError> {
        (canvas.size, canvas.background) = (frame.projector.viewport().size, None);
        let bounds = frame.scene.bounds(frame.scene.root())?;
        let projector = Projector::new(*frame.projector.volume(), canvas.size.into(), &bounds);
        let mut frame = frame;
        frame.projector = &projector;
        self.shading.begin(&canvas)?;
        self.shading.draw(&frame, stats)?;
        self.shading.end()?;
        Ok(self.shading.take_picture().into_image())
    }
}

impl Backend for Sheet {
    fn begin(&mut self, canvas: &Canvas) -> Result<(), RenderError> {
        (self.canvas, self.drawing, self.title_block) = (Some(*canvas), Drawing::default(), None);
        self.rooms.clear();
        self.lines.options_mut().clone_from(&self.options.lines);
        self.shading.options_mut().clone_from(&self.options.zbuffer);
        self.drawing.size = canvas.size;
        self.drawing.background = canvas.background.unwrap_or(Color::TRANSPARENT);
        Ok(())
    }

    fn draw(&mut self, frame: &Frame, stats: &mut Stats) -> Result<(), RenderError> {
        let canvas = self.canvas.ok_or_else(|| InvalidValue::new("canvas", "was not begun"))?;
        let mut view = self.view(frame, canvas, stats)?;
        if view.background.a < 1.0 {
            self.rooms.iter().for_each(|room| view.clip(room, Side::Outside));
        }

        let mut notes = Notes::new(frame, &view, canvas.size);
        notes.border()?;
        notes.dimensions()?;
        notes.caption();
        notes.labels(&self.rooms)?;
        if self.title_block.is_none() {
            let settings = &frame.scene.settings;
            let scale = settings.scale.map_or_else(|| notes.scale(), |scale| scale.to_string());
            self.title_block = title_block::draw(settings, canvas.size, &scale);
        }
        let lettering = notes.finish();

        self.drawing.paper = frame.scene.settings.paper;
        self.drawing.lay(view);
        self.rooms.extend(notes::add(lettering, &mut self.drawing, frame.backdrop())?);
        Ok(())
    }

    fn end(&mut self) -> Result<(), RenderError> {
        self.title_block.take().into_iter().for_each(|block| self.drawing.lay(block));
        Ok(())
    }
}

/// Makes a picture transparent outside the largest circle in its middle.
fn round_off(picture: &mut RgbaImage) {
    let center = DVec2::new(picture.width().into(), picture.height().into()) / 2.0;
    for (x, y, pixel) in picture.enumerate_pixels_mut() {
        let distance = (DVec2::new(x.into(), y.into()) + 0.5).distance(center);
        let cover = (center.min_element() - distance + 0.5).clamp(0.0, 1.0);
        pixel[3] = (f64::from(pixel[3]) * cover).round() as u8;
    }
}
