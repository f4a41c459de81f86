//! Animated PNG: each frame replaces the block in which it differs from the one before.

use std::io::{self, Write};

use hither_geom::Size;
use png::{BitDepth, ColorType, DeflateCompression, EncodingError};

use super::change::{ONE_PIXEL, block_where, rows};
use super::encoder::Encoder;
use super::ratio::Rate;

/// Higher levels take several times as long as drawing does, and gain little.
const DEFLATE_LEVEL: u8 = 2;

/// As a number of plays, it means without end.
const FOR_EVER: u32 = 0;

pub(super) struct Apng<W: Write> {
    writer: png::Writer<W>,
    size: Size,
    /// Empty before the first frame.
    shown: Vec<[u8; 4]>,
}

impl<W: Write> Apng<W> {
    pub(super) fn new(out: W, size: Size, fps: f64, frames: u32) -> io::Result<Self> {
        let rate = Rate::near(fps, u16::MAX.into())?;
        let mut encoder = png::Encoder::new(out, size.width, size.height);
        encoder.set_color(ColorType::Rgba);
        encoder.set_depth(BitDepth::Eight);
        encoder.set_deflate_compression(DeflateCompression::Level(DEFLATE_LEVEL));
        encoder.set_animated(frames, FOR_EVER).map_err(cause)?;
        encoder.set_frame_delay(rate.seconds as u16, rate.frames as u16).map_err(cause)?;
        Ok(Self { writer: encoder.write_header().map_err(cause)?, size, shown: Vec::new() })
    }

    fn write(&mut self, pixels: &[[u8; 4]]) -> Result<(), EncodingError> {
        let block = if self.shown.is_empty() {
            self.size.into()
        } else {
            block_where(self.size, [&self.shown, pixels], |a, b| a != b).unwrap_or(ONE_PIXEL)
        };
        // The writer checks each of these against the others as they stand.
        self.writer.reset_frame_position()?;
        self.writer.set_frame_dimension(block.size.width, block.size.height)?;
        self.writer.set_frame_position(block.left, block.top)?;
        let changed: Vec<_> = rows(block, self.size).map(|row| &pixels[row]).collect();
        self.writer.write_image_data(changed.concat().as_flattened())?;
        pixels.clone_into(&mut self.shown);
        Ok(())
    }
}

impl<W: Write + Send> Encoder for Apng<W> {
    fn push(&mut self, pixels: &[[u8; 4]]) -> io::Result<()> {
        self.write(pixels).map_err(cause)
    }

    fn finish(self: Box<Self>) -> io::Result<()> {
        self.writer.finish().map_err(cause)
    }
}

fn cause(error: EncodingError) -> io::Error {
    match error {
        EncodingError::IoError(cause) => cause,
        other => io::Error::other(other),
    }
}
