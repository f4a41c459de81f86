//! What must be known of a movie before its first frame.

use std::path::Path;

use hither_geom::{InvalidValue, Size};

use super::gif::{MOST_FPS as MOST_GIF_FPS, Palette};
use crate::save::images::extension;

/// The kinds of movie that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MovieFormat {
    /// 255 colours, and pixels that are either opaque or clear. It loops for ever.
    Gif,
    /// Every pixel exactly, with its alpha. It loops for ever.
    Apng,
    /// Uncompressed 4:2:0 video, for an encoder such as ffmpeg. Transparency shows white.
    Y4m,
}

impl MovieFormat {
    /// The format that a name ending in `.gif`, `.apng` or `.y4m` asks for.
    pub fn of(path: impl AsRef<Path>) -> Option<Self> {
        match extension(path.as_ref()).as_str() {
            "gif" => Some(Self::Gif),
            "apng" => Some(Self::Apng),
            "y4m" => Some(Self::Y4m),
            _ => None,
        }
    }

    /// The most frames in a second that it can show. Of a faster movie, some frames are left out,
    /// so that it keeps its speed.
    pub fn max_fps(self) -> f64 {
        if self == Self::Gif { MOST_GIF_FPS } else { f64::INFINITY }
    }
}

/// What must be known of a movie before its first frame.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MovieOptions {
    /// The kind of file.
    pub format: MovieFormat,
    /// Of every frame.
    pub size: Size,
    /// Frames in a second.
    pub fps: f64,
    /// How many frames there will be.
    pub frames: u32,
    /// A GIF must have one, and no other format looks at it.
    pub palette: Option<Palette>,
}

impl MovieOptions {
    /// Options without a palette. A movie refuses an empty size, no frames, and a rate that is not
    /// above 0 or that its format cannot hold.
    pub fn new(format: MovieFormat, size: Size, fps: f64, frames: u32) -> Self {
        Self { format, size, fps, frames, palette: None }
    }

    /// Sets the palette, which a GIF needs.
    #[must_use]
    pub fn with_palette(self, palette: Palette) -> Self {
        Self { palette: Some(palette), ..self }
    }

    pub(super) fn validate(&self) -> Result<(), InvalidValue> {
        InvalidValue::positive("fps", self.fps)?;
        InvalidValue::require(
            self.size.width.min(self.size.height) > 0,
            "size",
            "must not be empty",
        )?;
        InvalidValue::require(self.frames > 0, "frames", "must be at least 1")
    }
}
