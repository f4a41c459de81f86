//! Compositing into a window's pixels: drawings, and the highlight of a selection.
//!
//! These loops visit every pixel or draw, so they belong here and not in a front end, which is
//! built without optimisation.

use std::ops::Range;

use glam::UVec2;
use hither_geom::Size;
use hither_line::Drawing;
use hither_render::{Backend, Canvas, Frame, RenderError, Stats};
use hither_zbuffer::ZBuffer;

const WASH: Tint = Tint { rgb: 0xff_8c_00, alpha: 56 };
const RIM: Tint = Tint { alpha: 255, ..WASH };

/// In logical pixels.
const RIM_WIDTH: f64 = 2.0;

/// A colour that covers part of what is under it.
#[derive(Clone, Copy, Debug)]
struct Tint {
    /// As `0xRRGGBB`.
    rgb: u32,
    alpha: u8,
}

impl Tint {
    /// Mixed in sRGB, as an SVG viewer mixes.
    fn over(self, under: u32) -> u32 {
        if self.alpha == u8::MAX {
            return self.rgb;
        }
        let ([_, ours @ ..], [_, theirs @ ..]) = (self.rgb.to_be_bytes(), under.to_be_bytes());
        let alpha = u32::from(self.alpha);
        ours.into_iter().zip(theirs).fold(0, |mixed, (ours, theirs)| {
            mixed << 8 | ((u32::from(ours) * alpha + u32::from(theirs) * (255 - alpha) + 127) / 255)
        })
    }
}

/// The framebuffer of a window.
#[derive(Debug)]
pub struct WindowBuffer<'a> {
    /// `0xRRGGBB`, row by row.
    pub pixels: &'a mut [u32],
    /// In physical pixels; never empty.
    pub size: Size,
    /// The physical pixels in a logical one.
    pub scale: f64,
}

impl WindowBuffer<'_> {
    /// Sets every pixel.
    #[inline(never)]
    pub fn clear(&mut self, rgb: u32) {
        self.pixels.fill(rgb);
    }

    /// Lays a drawing on it, with its top left at `corner`. What falls outside is left out.
    pub fn lay(&mut self, drawing: &Drawing, corner: UVec2) {
        let image = drawing.to_image();
        let rows = self.pixels.chunks_mut(self.size.width as usize).skip(corner.y as usize);
        for (row, source) in rows.zip(image.rows()) {
            for (pixel, source) in row.iter_mut().skip(corner.x as usize).zip(source) {
                let [r, g, b, alpha] = source.0;
                *pixel = Tint { rgb: u32::from_be_bytes([0, r, g, b]), alpha }.over(*pixel);
            }
        }
    }

    /// Washes the pixels that have an id, and draws a rim just inside them.
    pub fn highlight(&mut self, ids: &[u32]) {
        let (width, rim) = (self.size.width as usize, (RIM_WIDTH * self.scale).round() as usize);
        let is_clear = |index: Option<usize>| index.and_then(|it| ids.get(it)) == Some(&0);
        let pixels = self.pixels.iter_mut().enumerate();
        for (index, pixel) in pixels.filter(|&(index, _)| !is_clear(Some(index))) {
            let column = index % width;
            let around = [
                (column >= rim).then(|| index - rim),
                (column + rim < width).then_some(index + rim),
                index.checked_sub(rim * width),
                Some(index + rim * width),
            ];
            *pixel = if around.into_iter().any(is_clear) { RIM } else { WASH }.over(*pixel);
        }
    }
}

/// A backend that passes some occurrences alone to a z-buffer, so that nothing hides them.
#[derive(Debug)]
pub struct Stencil<'a> {
    /// Their [indices](crate::Visit::index).
    pub occurrences: Range<u64>,
    /// It is given no lights.
    pub zbuffer: &'a mut ZBuffer,
}

impl Backend for Stencil<'_> {
    fn begin(&mut self, canvas: &Canvas) -> Result<(), RenderError> {
        self.zbuffer.begin(canvas)
    }

    fn draw(&mut self, frame: &Frame, stats: &mut Stats) -> Result<(), RenderError> {
        let chosen =
            frame.draws.iter().filter(|it| self.occurrences.contains(&it.occurrence_index));
        let (draws, mut frame) = (chosen.copied().collect(), *frame);
        (frame.draws, frame.lights) = (&draws, &[]);
        self.zbuffer.draw(&frame, stats)
    }
}
