//! Framebuffer objects. OSMesa's own picture would cost a copy every frame.

use anyhow::{Error, Result, ensure};
use bytemuck::{Pod, cast_slice_mut};
use glow::{COLOR_BUFFER_BIT, DEPTH_BUFFER_BIT, FRAMEBUFFER, HasContext, RENDERBUFFER};
use hither::{Samples, Size};

use super::Gl;

/// What turns linear light into sRGB bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// The target, which has an sRGB format.
    Framebuffer,
    /// The fragment shader. Samples are then mixed in sRGB, which is not quite right but is quick.
    Shader,
}

/// Colour and depth to draw into.
pub(crate) struct Target {
    size: Size,
    drawn: glow::Framebuffer,
    /// With one sample a pixel, this is `drawn` itself.
    resolved: glow::Framebuffer,
}

impl Gl {
    pub(crate) fn target(
        &self,
        size: Size,
        samples: Samples,
        encoding: Encoding,
    ) -> Result<Target> {
        let (gl, width, height) = (&self.gl, size.width as i32, size.height as i32);
        let color = match encoding {
            Encoding::Framebuffer => glow::SRGB8_ALPHA8,
            Encoding::Shader => glow::RGBA8,
        };
        let attachments =
            [(glow::COLOR_ATTACHMENT0, color), (glow::DEPTH_ATTACHMENT, glow::DEPTH_COMPONENT32F)];
        // SAFETY: No memory is passed.
        let framebuffer = |samples: i32| unsafe {
            let framebuffer = gl.create_framebuffer().map_err(Error::msg)?;
            gl.bind_framebuffer(FRAMEBUFFER, Some(framebuffer));
            for (attachment, format) in attachments {
                let storage = Some(gl.create_renderbuffer().map_err(Error::msg)?);
                gl.bind_renderbuffer(RENDERBUFFER, storage);
                gl.renderbuffer_storage_multisample(RENDERBUFFER, samples, format, width, height);
                gl.framebuffer_renderbuffer(FRAMEBUFFER, attachment, RENDERBUFFER, storage);
            }
            let status = gl.check_framebuffer_status(FRAMEBUFFER);
            ensure!(status == glow::FRAMEBUFFER_COMPLETE, "the framebuffer has status {status:#x}");
            Ok(framebuffer)
        };
        // To OpenGL, no samples means no multisampling.
        let resolved = framebuffer(0)?;
        let drawn = if samples == Samples::One { resolved } else { framebuffer(samples as i32)? };
        Ok(Target { size, drawn, resolved })
    }

    /// Clears `target`, and sends the draws that follow to it.
    pub(crate) fn begin(&self, target: &Target) {
        // SAFETY: No memory is passed.
        unsafe {
            self.gl.bind_framebuffer(FRAMEBUFFER, Some(target.drawn));
            self.gl.viewport(0, 0, target.size.width as i32, target.size.height as i32);
            self.gl.clear(COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT);
        }
    }

    /// Returns when the pixels are finished.
    pub(crate) fn finish(&self, target: &Target) {
        self.resolve(target, COLOR_BUFFER_BIT);
        // SAFETY: No memory is passed.
        unsafe { self.gl.finish() }
    }

    /// sRGB bytes, row by row from the top.
    pub(crate) fn colors(&self, target: &Target) -> Vec<[u8; 4]> {
        self.read(target, glow::RGBA, glow::UNSIGNED_BYTE)
    }

    /// The window depth of each pixel's first sample, row by row from the top.
    pub(crate) fn depths(&self, target: &Target) -> Vec<f32> {
        self.resolve(target, DEPTH_BUFFER_BIT);
        self.read(target, glow::DEPTH_COMPONENT, glow::FLOAT)
    }

    fn resolve(&self, target: &Target, buffers: u32) {
        let (gl, w, h) = (&self.gl, target.size.width as i32, target.size.height as i32);
        if target.drawn != target.resolved {
            // SAFETY: No memory is passed.
            unsafe {
                gl.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(target.drawn));
                gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, Some(target.resolved));
                gl.blit_framebuffer(0, 0, w, h, 0, 0, w, h, buffers, glow::NEAREST);
            }
        }
    }

    fn read<T: Pod>(&self, target: &Target, format: u32, component: u32) -> Vec<T> {
        let Size { width, height } = target.size;
        let mut pixels = vec![T::zeroed(); target.size.area()];
        let room = glow::PixelPackData::Slice(Some(cast_slice_mut(&mut pixels)));
        // SAFETY: Both callers ask for four bytes a pixel, which is the size of their `T`.
        unsafe {
            self.gl.bind_framebuffer(FRAMEBUFFER, Some(target.resolved));
            self.gl.read_pixels(0, 0, width as i32, height as i32, format, component, room);
        }
        pixels
    }
}
