//! The backend, and the order in which its stages run.

use hither_geom::InvalidValue;
use hither_render::{Backend, Canvas, Frame, RenderError, Stats};

use crate::prepare::Prepared;
use crate::raster::Job;
use crate::screen::{Center, LONGEST_SIDE, Pattern, Screen};
use crate::shade::Lighting;
use crate::shadow::Casters;
use crate::tiles::{Compositing, Crew, Finish};
use crate::{Channels, Picture, Samples, ZBufferOptions, occlusion};

/// Draws shaded pictures, on the threads of the current rayon pool.
///
/// Keep one from frame to frame: it holds on to its buffers, and to the mip levels of textures.
#[derive(Debug, Default)]
pub struct ZBuffer {
    options: ZBufferOptions,
    picture: Picture,
    /// Whether the picture has been filled with its background.
    is_primed: bool,
    prepared: Prepared,
    crew: Crew,
}

impl ZBuffer {
    /// A backend that has drawn nothing yet.
    pub fn new(options: ZBufferOptions) -> Self {
        Self { options, ..Self::default() }
    }

    /// The latest picture.
    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    /// Takes the latest picture, leaving an empty one.
    pub fn take_picture(&mut self) -> Picture {
        std::mem::take(&mut self.picture)
    }
}

impl Backend for ZBuffer {
    fn begin(&mut self, canvas: &Canvas) -> Result<(), RenderError> {
        InvalidValue::require(
            canvas.size.width.max(canvas.size.height) <= LONGEST_SIDE,
            "size",
            format_args!("must be at most {LONGEST_SIDE} pixels a side for the z-buffer"),
        )?;
        let picture = &mut self.picture;
        picture.reshape(canvas.size, self.options.channels)?;
        self.is_primed = canvas.background.is_some();
        if let Some(background) = canvas.background {
            picture.rgba.fill(background.to_srgb8());
            picture.depth.fill(0.0);
            picture.normals.fill([0.0; 3]);
            picture.ids.fill(0);
        }
        Ok(())
    }

    fn draw(&mut self, frame: &Frame, stats: &mut Stats) -> Result<(), RenderError> {
        let Self { options, picture, prepared, crew, .. } = self;
        let (settings, level, channels) = (&frame.scene.settings, options.simd, options.channels);
        let fits = frame.projector.viewport().rect().max.cmple(picture.size.as_dvec2()).all();
        InvalidValue::require(fits, "viewport", "must be within the canvas that was begun")?;

        let screen = &Screen::new(frame.projector);
        prepared.prepare(frame, screen, options, stats)?;
        let casters =
            settings.shadows.then(|| Casters::new(frame, &mut prepared.programs)).transpose()?;
        let background = i32::from_le_bytes(frame.background.to_srgb8());
        let openness = settings.ambient_occlusion.then(|| {
            let pattern = &Pattern::new(Samples::One, Center::Needed);
            let depths = crew.depths(Job { frame, screen, pattern, prepared, background }, level);
            occlusion::openness(screen, &depths, level)
        });

        let center = if channels == Channels::NONE { Center::Unneeded } else { Center::Needed };
        let pattern = &Pattern::new(options.samples, center);
        let shows_through = self.is_primed && frame.background.a < 1.0;
        let finish = Finish {
            lighting: &Lighting::new(frame, casters),
            openness: openness.as_deref(),
            channels,
            compositing: if shows_through { Compositing::Over } else { Compositing::Replace },
        };
        *stats += crew.draw(
            Job { frame, screen, pattern, prepared, background },
            level,
            &finish,
            picture,
        );
        Ok(())
    }
}
