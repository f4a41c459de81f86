//! Painting over a window's pixels.

use hither::glam::UVec2;
use hither::{Drawing, Size};

/// A colour that covers part of what is under it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tint {
    /// As `0xRRGGBB`.
    pub rgb: u32,
    pub alpha: u8,
}

impl Tint {
    /// Mixed in sRGB, as an SVG viewer mixes.
    pub(super) fn over(self, under: u32) -> u32 {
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

pub(super) struct Glass<'a> {
    /// `0xRRGGBB`, row by row.
    pub pixels: &'a mut [u32],
    /// In physical pixels; never empty.
    pub size: Size,
    /// The physical pixels in a logical one.
    pub scale: f64,
}

impl Glass<'_> {
    /// Lays a drawing on it, with its top left at `corner`. What falls outside is left out.
    pub(super) fn lay(&mut self, drawing: &Drawing, corner: UVec2) {
        let image = drawing.to_image();
        let rows = self.pixels.chunks_mut(self.size.width as usize).skip(corner.y as usize);
        for (row, source) in rows.zip(image.rows()) {
            for (pixel, source) in row.iter_mut().skip(corner.x as usize).zip(source) {
                let [r, g, b, alpha] = source.0;
                *pixel = Tint { rgb: u32::from_be_bytes([0, r, g, b]), alpha }.over(*pixel);
            }
        }
    }
}
