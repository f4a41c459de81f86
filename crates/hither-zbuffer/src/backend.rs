//! The backend, and the order in which its stages run.

use std::mem::take;

use hither_geom::{InvalidValue, Size};
use hither_render::{Backend, Canvas, Frame, RenderError, Stats};

use crate::output::{Compositing, Output, fill};
use crate::picture::{Colors, DataChannels};
use crate::prepare::Prepared;
use crate::raster::RenderPass;
use crate::screen::{Center, LONGEST_SIDE, SamplePattern, Screen};
use crate::shade::Lighting;
use crate::shadow::Casters;
use crate::ssao::Ssao;
use crate::workers::{ShadeInputs, WorkerPool};
use crate::{Framebuffer, Picture, PixelChannels, PixelFormat, Samples, ZBufferOptions};

/// Draws shaded pictures, on the threads of the current rayon pool.
///
/// Keep one from frame to frame: it reuses its buffers, and the mipmaps of textures.
///
/// ```
/// # use {hither_mesh::Shape, hither_render::*, hither_scene::*, hither_zbuffer::*};
/// let mut scene = Scene::new();
/// let ball = scene.add_shape(Shape::Sphere { radius: 1.0 })?;
/// scene.insert(scene.root(), Node::mesh(ball))?;
///
/// let mut backend = ZBuffer::new(ZBufferOptions::default().with_channels(PixelChannels::DEPTH));
/// Renderer::new().render(&scene, &RenderOptions::new(64, 64), &mut backend)?;
/// let depth = backend.picture().depth().unwrap();
/// assert!(depth[32 * 64 + 32] > 0.0 && depth[0] == 0.0);
/// # Ok::<(), RenderError>(())
/// ```
#[derive(Debug, Default)]
#[doc(alias("rasterizer", "visibility buffer"))]
pub struct ZBuffer {
    picture: Picture,
    pipeline: Pipeline,
}

/// A [`ZBuffer`] that draws into a [`Framebuffer`]. See [`ZBuffer::onto`].
#[derive(Debug)]
pub struct ZBufferOnto<'a> {
    backend: &'a mut ZBuffer,
    framebuffer: Framebuffer<'a>,
}

/// The backend's state, apart from the picture that it draws into.
#[derive(Debug, Default)]
struct Pipeline {
    options: ZBufferOptions,
    /// Whether the framebuffer holds pixels that may show through a frame.
    has_backdrop: bool,
    prepared: Prepared,
    workers: WorkerPool,
    /// Always empty between frames; only its memory is kept.
    spare_casters: Casters<'static>,
    ssao: Ssao,
}

impl ZBuffer {
    /// A backend that has drawn nothing yet.
    pub fn new(options: ZBufferOptions) -> Self {
        Self { pipeline: Pipeline { options, ..Pipeline::default() }, picture: Picture::default() }
    }

    /// How it draws.
    pub fn options(&self) -> &ZBufferOptions {
        &self.pipeline.options
    }

    /// The options, which may be changed between pictures.
    pub fn options_mut(&mut self) -> &mut ZBufferOptions {
        &mut self.pipeline.options
    }

    /// The latest picture.
    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    /// Takes the latest picture, leaving an empty one.
    pub fn take_picture(&mut self) -> Picture {
        take(&mut self.picture)
    }

    /// A backend that draws straight into the caller's memory, which must be of the picture's size.
    /// Any depth, normals and ids are still kept in [`ZBuffer::picture`].
    pub fn onto<'a>(&'a mut self, framebuffer: &'a mut Framebuffer) -> ZBufferOnto<'a> {
        ZBufferOnto { backend: self, framebuffer: framebuffer.reborrow() }
    }

    fn reshape(&mut self, size: Size, colors: Colors) -> Result<(), InvalidValue> {
        InvalidValue::require(
            size.width.max(size.height) <= LONGEST_SIDE,
            "size",
            format_args!("must be at most {LONGEST_SIDE} pixels a side for the z-buffer"),
        )?;
        self.picture.reshape(size, colors, self.pipeline.options.channels)
    }
}

impl Backend for ZBuffer {
    /// A wide edge can stick out from behind an occluder that hides its mesh.
    fn hides_what_is_behind(&self) -> bool {
        !self.pipeline.options.show_edges
    }

    fn begin(&mut self, canvas: &Canvas) -> Result<(), RenderError> {
        self.reshape(canvas.size, Colors::Own)?;
        let Picture { size, rgba, data } = &mut self.picture;
        let own = Framebuffer::new(rgba.as_flattened_mut(), *size, PixelFormat::Rgba)?;
        self.pipeline.clear(canvas, own, data);
        Ok(())
    }

    fn draw(&mut self, frame: &Frame, stats: &mut Stats) -> Result<(), RenderError> {
        let Picture { size, rgba, data } = &mut self.picture;
        let own = Framebuffer::new(rgba.as_flattened_mut(), *size, PixelFormat::Rgba)?;
        self.pipeline.render(frame, own, data, stats)
    }
}

impl Backend for ZBufferOnto<'_> {
    fn hides_what_is_behind(&self) -> bool {
        self.backend.hides_what_is_behind()
    }

    fn begin(&mut self, canvas: &Canvas) -> Result<(), RenderError> {
        let (wanted, size) = (canvas.size, self.framebuffer.size);
        let differs = format_args!("is {wanted}, but the framebuffer is {size}");
        InvalidValue::require(wanted == size, "size", differs)?;
        self.backend.reshape(size, Colors::InFramebuffer)?;
        let ZBuffer { picture, pipeline } = self.backend;
        pipeline.clear(canvas, self.framebuffer.reborrow(), &mut picture.data);
        Ok(())
    }

    fn draw(&mut self, frame: &Frame, stats: &mut Stats) -> Result<(), RenderError> {
        let ZBuffer { picture, pipeline } = self.backend;
        let is_begun = picture.size == self.framebuffer.size;
        InvalidValue::require(is_begun, "framebuffer", "must be the canvas that was begun")?;
        pipeline.render(frame, self.framebuffer.reborrow(), &mut picture.data, stats)
    }
}

impl Pipeline {
    /// Fills the framebuffer with the canvas's background, if it has one.
    fn clear(&mut self, canvas: &Canvas, mut framebuffer: Framebuffer, data: &mut DataChannels) {
        self.has_backdrop = canvas.background.is_some() || framebuffer.is_overlay;
        if self.has_backdrop {
            data.clear();
        }
        if let Some(background) = canvas.background {
            let how = if framebuffer.is_overlay { Compositing::Over } else { Compositing::Replace };
            fill(&mut framebuffer, background, how);
        }
    }

    fn render(
        &mut self,
        frame: &Frame,
        framebuffer: Framebuffer,
        data: &mut DataChannels,
        stats: &mut Stats,
    ) -> Result<(), RenderError> {
        let Self { options, prepared, workers, spare_casters, ssao, .. } = self;
        let (settings, level, channels) = (&frame.scene.settings, options.simd, options.channels);
        let viewport = frame.projector.viewport();
        let fits = viewport.rect().max.cmple(framebuffer.size.as_dvec2()).all();
        InvalidValue::require(fits, "viewport", "must be within the canvas that was begun")?;

        let screen = &Screen::new(frame.projector);
        prepared.prepare(frame, screen, options, stats)?;
        let casters = settings
            .shadows
            .then(|| take(spare_casters).emptied().filled(frame, &mut prepared.programs));
        let casters = casters.transpose()?;
        let background = i32::from_le_bytes(frame.background.to_srgb8());
        let ambient_occlusion = settings.ambient_occlusion.then(|| {
            let pattern = &SamplePattern::new(Samples::One, Center::Needed);
            let pass = RenderPass { frame, screen, pattern, prepared, background };
            workers.find_depths(pass, level, &mut ssao.depths);
            ssao.compute(screen, level)
        });

        let center =
            if channels == PixelChannels::NONE { Center::Unneeded } else { Center::Needed };
        let pattern = &SamplePattern::new(options.samples, center);
        let lighting = &Lighting::new(frame, casters.as_ref());
        let inputs = ShadeInputs { lighting, ambient_occlusion, channels };
        let shows_through = self.has_backdrop && frame.background.a < 1.0;
        let compositing = if shows_through { Compositing::Over } else { Compositing::Replace };
        let output = Output::new(framebuffer, data, viewport, compositing);
        let pass = RenderPass { frame, screen, pattern, prepared, background };
        *stats += workers.draw(pass, level, &inputs, &output);
        if let Some(casters) = casters {
            *spare_casters = casters.emptied();
        }
        frame.task.check()
    }
}
