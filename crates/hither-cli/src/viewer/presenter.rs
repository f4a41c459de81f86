//! The backends, and what they draw into: the window or a file.

use std::path::{Path, PathBuf};

use hither::glam::UVec2;
use hither::internal::{Backends, Chosen, Stencil, WindowBuffer};
use hither::{
    BackendChoice, Batch, Error, Framebuffer, PixelFormat, RenderError, RenderOptions, Renderer,
    Request, Samples, Scene, ZBuffer, ZBufferOptions,
};

use super::selection::Selection;
use super::stage::ShownScene;
use crate::interrupts::uninterrupted;

/// What a background that is not opaque is seen against.
const PAPER: u32 = 0xff_ff_ff;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Png,
    Svg,
}

pub(super) struct Presenter {
    /// What keys have chosen.
    pub backend: Option<BackendChoice>,
    request: Request,
    renderer: Renderer,
    backends: Backends,
    /// Finds the pixels of the selection.
    stencil: ZBuffer,
}

impl Presenter {
    pub(super) fn new(request: &Request) -> Self {
        let mut stencil = ZBufferOptions::default().with_samples(Samples::One);
        stencil.channels.ids = true;
        let (request, stencil) = (request.clone(), ZBuffer::new(stencil));
        let (renderer, backends) = Default::default();
        Self { backend: None, request, renderer, backends, stencil }
    }

    pub(super) fn switch_backend(&mut self, stage: &ShownScene) {
        self.backend = Some(match self.backend_for(stage) {
            BackendChoice::Line => BackendChoice::ZBuffer,
            _ => BackendChoice::Line,
        });
    }

    pub(super) fn paint(
        &mut self,
        stage: &ShownScene,
        options: &RenderOptions,
        framebuffer: &mut WindowBuffer,
    ) -> Result<(), Error> {
        let scene = &stage.scene;
        let is_translucent = scene.settings.background.a < 1.0;
        if is_translucent {
            framebuffer.clear(PAPER);
        }
        self.choose(self.backend_for(stage), scene)?;
        match self.backends.chosen() {
            Chosen::ZBuffer(backend) => {
                let WindowBuffer { pixels, size, .. } = framebuffer;
                let pixels = Framebuffer::from_words(pixels, *size, PixelFormat::Xrgb)?;
                let mut pixels = if is_translucent { pixels.overlaid() } else { pixels };
                self.renderer.render(scene, options, &mut backend.onto(&mut pixels))?;
            }
            Chosen::Sheet(backend) => {
                self.renderer.render(scene, options, backend)?;
                framebuffer.lay(backend.drawing(), UVec2::ZERO);
            }
        }
        Ok(())
    }

    pub(super) fn mark(
        &mut self,
        selection: &Selection,
        scene: &Scene,
        options: &RenderOptions,
        framebuffer: &mut WindowBuffer,
    ) -> Result<(), RenderError> {
        let (occurrences, zbuffer) = (selection.indices.clone(), &mut self.stencil);
        self.renderer.render(scene, options, &mut Stencil { occurrences, zbuffer })?;
        self.stencil.picture().ids().into_iter().for_each(|ids| framebuffer.highlight(ids));
        Ok(())
    }

    /// Draws the scene afresh, with nothing over it, into a new file named for `scene_file`.
    pub(super) fn save(
        &mut self,
        stage: &ShownScene,
        options: &RenderOptions,
        format: Format,
        scene_file: &Path,
    ) -> Result<PathBuf, Error> {
        let (scene, path) = (&stage.scene, unused_name(scene_file, format));
        self.choose(self.backend_for(stage), scene)?;
        if format == Format::Svg && self.backends.picture().is_some() {
            self.choose(BackendChoice::Line, scene)?;
        }
        self.renderer.render(scene, options, self.backends.backend())?;
        let mut batch = Batch::new();
        self.backends.artwork().save_in(&path, &mut batch)?;
        uninterrupted(|| batch.commit())?;
        Ok(path)
    }

    fn backend_for(&self, stage: &ShownScene) -> BackendChoice {
        let usual = if stage.is_sheet() { BackendChoice::Line } else { BackendChoice::ZBuffer };
        let copied = stage.copied_viewport().and_then(|viewport| viewport.backend);
        self.backend.or(copied).or(self.request.backend).unwrap_or(usual)
    }

    fn choose(&mut self, backend: BackendChoice, scene: &Scene) -> Result<(), Error> {
        let mut request = self.request.clone();
        request.backend = Some(backend);
        Ok(self.backends.choose(&request, &scene.settings)?)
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
