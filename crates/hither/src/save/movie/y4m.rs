//! YUV4MPEG2: a line of text, and then the planes of each frame as they are.
//!
//! The format has no tag for its matrix. This is BT.601's, in the limited range, since that is what
//! ffmpeg takes untagged video to have.

use std::io::{self, Write};

use glam::IVec3;
use hither_geom::Size;

use super::encoder::Encoder;
use super::ratio::Rate;
use crate::save::images::on_white;

/// The matrix is in fixed point, with this many bits after the point.
const FRACTION_BITS: u32 = 16;

/// From 8-bit R'G'B' to each component, less its value for black. They are 219/255 of
/// (0.299, 0.587, 0.114), and 112/255 of (B' - Y') / 0.886 and of (R' - Y') / 0.701. The last two
/// add up to zero, so that grey has no tint.
const LUMA: IVec3 = IVec3::new(16829, 33039, 6416);
const BLUE_DIFFERENCE: IVec3 = IVec3::new(-9714, -19070, 28784);
const RED_DIFFERENCE: IVec3 = IVec3::new(28784, -24103, -4681);

const BLACK_LUMA: i32 = 16;
const NO_DIFFERENCE: i32 = 128;

pub(super) struct Y4m<W> {
    out: W,
    size: Size,
}

impl<W: Write> Y4m<W> {
    pub(super) fn new(mut out: W, size: Size, fps: f64) -> io::Result<Self> {
        let Size { width, height } = size;
        let Rate { frames, seconds } = Rate::near(fps, i32::MAX as u32)?;
        // Progressive, square pixels, and each chroma sample in the middle of its four.
        let tags = "Ip A1:1 C420jpeg XCOLORRANGE=LIMITED";
        writeln!(out, "YUV4MPEG2 W{width} H{height} F{frames}:{seconds} {tags}")?;
        Ok(Self { out, size })
    }
}

impl<W: Write + Send> Encoder for Y4m<W> {
    fn push(&mut self, pixels: &[[u8; 4]]) -> io::Result<()> {
        let width = self.size.width as usize;
        let (mut blue, mut red) = (Vec::new(), Vec::new());
        let (mut colors, mut luma) = (Vec::new(), Vec::new());
        self.out.write_all(b"FRAME\n")?;
        for two_rows in pixels.chunks(2 * width) {
            colors.clear();
            colors.extend(two_rows.iter().map(|&it| IVec3::from(on_white(it).map(i32::from))));
            luma.clear();
            luma.extend(colors.iter().map(|&it| rounded(LUMA.dot(it), 0, BLACK_LUMA)));
            self.out.write_all(&luma)?;
            // An odd last row or column counts twice.
            let (upper, lower) = (&colors[..width], &colors[colors.len() - width..]);
            for (upper, lower) in upper.chunks(2).zip(lower.chunks(2)) {
                let last = upper.len() - 1;
                let four = upper[0] + upper[last] + lower[0] + lower[last];
                blue.push(rounded(BLUE_DIFFERENCE.dot(four), 2, NO_DIFFERENCE));
                red.push(rounded(RED_DIFFERENCE.dot(four), 2, NO_DIFFERENCE));
            }
        }
        self.out.write_all(&blue)?;
        self.out.write_all(&red)
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        self.out.flush()
    }
}

/// The nearest byte to `offset` plus a fixed-point `value` that is halved `halvings` times.
fn rounded(value: i32, halvings: u32, offset: i32) -> u8 {
    let shift = FRACTION_BITS + halvings;
    (offset + ((value + (1 << (shift - 1))) >> shift)) as u8
}
