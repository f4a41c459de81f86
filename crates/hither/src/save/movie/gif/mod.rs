//! GIF, without flicker: one palette serves every frame, and a pixel's index depends only on its
//! colour and its place. What has not changed is therefore the same, and is not stored again.

mod histogram;
mod palette;

use std::io::{self, Write};

use ::gif::{DisposalMethod, EncodingError, Frame, Repeat};
use hither_geom::Size;

pub(super) use histogram::Histogram;
pub use palette::Palette;
use palette::{CLEAR, Indexer};

use super::change::{ONE_PIXEL, block_where, rows, union};
use super::encoder::Encoder;
use crate::save::error::refusal;

/// Times are in ticks.
const TICKS_PER_SECOND: f64 = 100.0;

/// Browsers stretch a shorter delay to 10 ticks.
const LEAST_DELAY: u64 = 2;

pub(super) const MOST_FPS: f64 = TICKS_PER_SECOND / LEAST_DELAY as f64;

pub(super) struct Gif<W: Write> {
    encoder: ::gif::Encoder<W>,
    indexer: Indexer,
    size: Size,
    fps: f64,
    frames: u32,
    pushed: u32,
    /// What a viewer shows under the next frame to be written.
    canvas: Vec<u8>,
    /// The first frame, which also follows the last.
    first: Vec<u8>,
    pending: Option<PendingFrame>,
}

/// A frame cannot be written until the next is known, which decides its delay and whether it has to
/// be wiped away.
struct PendingFrame {
    indices: Vec<u8>,
    tick: u64,
}

impl<W: Write> Gif<W> {
    pub(super) fn new(
        out: W,
        size: Size,
        fps: f64,
        frames: u32,
        palette: &Palette,
    ) -> io::Result<Self> {
        let (Ok(width), Ok(height)) = (size.width.try_into(), size.height.try_into()) else {
            return Err(refusal("a GIF is at most 65535 pixels a side"));
        };
        if TICKS_PER_SECOND / fps >= u16::MAX.into() {
            return Err(refusal("a GIF cannot show a frame for over 655 seconds"));
        }
        let mut encoder =
            ::gif::Encoder::new(out, width, height, &palette.table()).map_err(cause)?;
        encoder.set_repeat(Repeat::Infinite).map_err(cause)?;
        let (indexer, canvas, first) = (Indexer::new(palette), vec![CLEAR; size.area()], vec![]);
        Ok(Self { encoder, indexer, size, fps, frames, pushed: 0, canvas, first, pending: None })
    }

    /// When a frame starts. Each is rounded by itself, so that errors do not add up.
    fn tick(&self, frame: u32) -> u64 {
        (f64::from(frame) * TICKS_PER_SECOND / self.fps).round() as u64
    }

    fn write(&mut self, frame: PendingFrame, next: &PendingFrame) -> io::Result<()> {
        let (size, indices) = (self.size, &frame.indices[..]);
        let changed = match frame.tick {
            0 => Some(size.into()),
            _ => block_where(size, [&self.canvas, indices], |shown, wanted| shown != wanted),
        };
        // A clear pixel lets the one before it show, so only a wipe makes a pixel clear again.
        let vacated = |now, then| now != CLEAR && then == CLEAR;
        let vacated = block_where(size, [indices, &next.indices], vacated);
        let block = changed.into_iter().chain(vacated).reduce(union).unwrap_or(ONE_PIXEL);

        let mut buffer = Vec::with_capacity(block.size.area());
        for row in rows(block, size) {
            let (shown, wanted) = (&mut self.canvas[row.clone()], &indices[row]);
            buffer.extend(shown.iter().zip(wanted).map(|(a, b)| if a == b { CLEAR } else { *b }));
            if vacated.is_some() { shown.fill(CLEAR) } else { shown.copy_from_slice(wanted) }
        }
        let stored = Frame {
            delay: next.tick.saturating_sub(frame.tick).max(LEAST_DELAY) as u16,
            dispose: vacated.map_or(DisposalMethod::Keep, |_| DisposalMethod::Background),
            transparent: Some(CLEAR),
            left: block.left as u16,
            top: block.top as u16,
            width: block.size.width as u16,
            height: block.size.height as u16,
            buffer: buffer.into(),
            ..Frame::default()
        };
        self.encoder.write_frame(&stored).map_err(cause)
    }
}

impl<W: Write + Send> Encoder for Gif<W> {
    fn push(&mut self, pixels: &[[u8; 4]]) -> io::Result<()> {
        let (tick, end) = (self.tick(self.pushed), self.tick(self.frames));
        self.pushed += 1;
        let is_crowded = |last: &PendingFrame| (tick - last.tick).min(end - tick) < LEAST_DELAY;
        if self.pending.as_ref().is_some_and(is_crowded) {
            return Ok(());
        }
        let next = PendingFrame { indices: self.indexer.index(pixels, self.size), tick };
        match self.pending.take() {
            Some(frame) => self.write(frame, &next)?,
            None => self.first.clone_from(&next.indices),
        }
        self.pending = Some(next);
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        let again =
            PendingFrame { indices: std::mem::take(&mut self.first), tick: self.tick(self.frames) };
        if let Some(last) = self.pending.take() {
            self.write(last, &again)?;
        }
        self.encoder.into_inner().map_err(cause)?.flush()
    }
}

fn cause(error: EncodingError) -> io::Error {
    match error {
        EncodingError::Io(cause) => cause,
        other => io::Error::other(other),
    }
}
