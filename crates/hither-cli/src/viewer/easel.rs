//! The backends, and what they draw into: the window or a file.

use std::path::{Path, PathBuf};

use hither::glam::UVec2;
use hither::{
    BackendChoice, Batch, Drawing, Framebuffer, PixelFormat, RenderError, RenderOptions, Renderer,
    Samples, Save, Scene, Sheet, SheetOptions, ZBuffer, ZBufferOptions,
};

use super::glass::Glass;
use super::selection::{self, Selection};
use super::stage::Stage;
use crate::args::Job;
use crate::artist::backend_options;
use crate::interrupts::uninterrupted;

/// What a background that is not opaque is seen against.
const PAPER: u32 = 0xff_ff_ff;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Png,
    Svg,
}

pub(super) struct Easel {
    /// What keys have chosen.
    pub backend: Option<BackendChoice>,
    /// What the flags have. With neither, it suits the scene.
    flagged: Option<BackendChoice>,
    renderer: Renderer,
    shaded: ZBuffer,
    /// Draws all but a plain shaded picture. It is kept for as long as its options hold.
    sheet: Sheet,
    sheet_options: SheetOptions,
    /// Finds the pixels of the selection.
    stencil: ZBuffer,
}

impl Easel {
    pub(super) fn new(job: &Job) -> Self {
        let mut stencil = ZBufferOptions::default().with_samples(Samples::One);
        stencil.channels.ids = true;
        let options = backend_options(job);
        Self {
            backend: None,
            flagged: job.backend.map(Into::into),
            renderer: Renderer::new(),
            shaded: ZBuffer::new(options.zbuffer.clone()),
            sheet: Sheet::new(options.clone()),
            sheet_options: options,
            stencil: ZBuffer::new(stencil),
        }
    }

    pub(super) fn switch_backend(&mut self, stage: &Stage) {
        self.backend = Some(match self.backend_for(stage) {
            BackendChoice::Line => BackendChoice::ZBuffer,
            _ => BackendChoice::Line,
        });
    }

    pub(super) fn paint(
        &mut self,
        stage: &Stage,
        options: &RenderOptions,
        glass: &mut Glass,
    ) -> Result<(), RenderError> {
        let scene = &stage.scene;
        let is_sheer = scene.settings.background.a < 1.0;
        if is_sheer {
            glass.pixels.fill(PAPER);
        }
        if self.is_plain(stage) {
            let pixels = Framebuffer::from_words(glass.pixels, glass.size, PixelFormat::Xrgb)?;
            let mut pixels = if is_sheer { pixels.overlaid() } else { pixels };
            self.renderer.render(scene, options, &mut self.shaded.onto(&mut pixels))?;
        } else {
            glass.lay(&self.draw(self.backend_for(stage), scene, options)?, UVec2::ZERO);
        }
        Ok(())
    }

    pub(super) fn mark(
        &mut self,
        selection: &Selection,
        scene: &Scene,
        options: &RenderOptions,
        glass: &mut Glass,
    ) -> Result<(), RenderError> {
        self.renderer.render(scene, options, &mut selection.alone(&mut self.stencil))?;
        self.stencil.picture().ids().into_iter().for_each(|ids| selection::mark(glass, ids));
        Ok(())
    }

    /// Draws the scene afresh, with nothing over it, into a new file named for `scene_file`.
    pub(super) fn save(
        &mut self,
        stage: &Stage,
        options: &RenderOptions,
        format: Format,
        scene_file: &Path,
    ) -> Result<PathBuf, hither::Error> {
        let (scene, path) = (&stage.scene, unused_name(scene_file, format));
        let mut batch = Batch::new();
        if format == Format::Png && self.is_plain(stage) {
            self.renderer.render(scene, options, &mut self.shaded)?;
            self.shaded.picture().save_in(&path, &mut batch)?;
        } else {
            let backend =
                if self.is_plain(stage) { BackendChoice::Line } else { self.backend_for(stage) };
            self.draw(backend, scene, options)?.save_in(&path, &mut batch)?;
        }
        uninterrupted(|| batch.commit())?;
        Ok(path)
    }

    fn backend_for(&self, stage: &Stage) -> BackendChoice {
        let usual = if stage.is_sheet() { BackendChoice::Line } else { BackendChoice::ZBuffer };
        let copied = stage.copied_viewport().and_then(|viewport| viewport.backend);
        self.backend.or(copied).or(self.flagged).unwrap_or(usual)
    }

    /// Whether a shaded picture is all that there is to draw.
    fn is_plain(&self, stage: &Stage) -> bool {
        self.backend_for(stage) == BackendChoice::ZBuffer && !stage.scene.settings.needs_sheet()
    }

    fn draw(
        &mut self,
        backend: BackendChoice,
        scene: &Scene,
        options: &RenderOptions,
    ) -> Result<Drawing, RenderError> {
        if std::mem::replace(&mut self.sheet_options.backend, backend) != backend {
            self.sheet = Sheet::new(self.sheet_options.clone());
        }
        self.renderer.render(scene, options, &mut self.sheet)?;
        Ok(self.sheet.take_drawing())
    }
}

/// The first of `NAME-1.png`, `NAME-2.png` and so on that the working folder lacks.
fn unused_name(scene_file: &Path, format: Format) -> PathBuf {
    let stem = scene_file.file_stem().unwrap_or_default().display();
    let extension = if format == Format::Png { "png" } else { "svg" };
    let mut names =
        (1..u32::MAX).map(|number| PathBuf::from(format!("{stem}-{number}.{extension}")));
    names.find(|name| name.symlink_metadata().is_err()).unwrap_or_default()
}
