//! Hither's side of the race.

use anyhow::Result;
use hither::{Picture, RenderOptions, Renderer, Size, Stats, ZBuffer, ZBufferOptions};

use crate::workload::{Progress, Workload};

/// What a program that draws many frames keeps between them.
#[derive(Debug)]
pub(super) struct Hither {
    options: RenderOptions,
    renderer: Renderer,
    backend: ZBuffer,
}

impl Hither {
    pub(super) fn new(size: Size, options: ZBufferOptions) -> Self {
        Self {
            options: RenderOptions::new(size.width, size.height),
            renderer: Renderer::new(),
            backend: ZBuffer::new(options),
        }
    }

    /// One frame, from posing the scene to finished RGBA.
    pub(super) fn draw(&mut self, workload: &mut Workload, progress: Progress) -> Result<Stats> {
        workload.pose(progress)?;
        Ok(self.renderer.render(&workload.scene, &self.options, &mut self.backend)?)
    }

    pub(super) fn picture(&self) -> &Picture {
        self.backend.picture()
    }
}
