//! Building a mip chain.
//!
//! A texel is three channels of ten bits. Colours are stored as the square root of linear light:
//! that tells all 256 sRGB values apart, and one multiplication decodes it, with no table to
//! gather from. Each level has a border of one texel, filled as the wrap mode says, so that the
//! four texels of a bilinear lookup are always two adjacent pairs.

use glam::{Vec2, Vec3A};
use hither_scene::{Color, Texture, Wrap};
use rayon::prelude::*;

/// The greatest value of a channel. Being four times 255, it holds every byte exactly.
pub(super) const FULL: f32 = 1020.0;

/// Rows are handed to threads in runs of at least this many texels.
const LEAST_PARALLEL: usize = 1 << 14;

/// What a texture's bytes mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Content {
    /// sRGB red, green and blue.
    Color,
    /// Red, green and blue as plain fractions.
    Data,
    /// Alpha, in every channel.
    Alpha,
}

#[derive(Debug)]
pub(super) struct Level {
    pub width: usize,
    pub height: usize,
    /// The same two numbers, ready for arithmetic.
    pub size: Vec2,
    /// Row by row, with the border.
    pub texels: Vec<u32>,
}

#[derive(Debug)]
pub(super) struct MipChain {
    pub content: Content,
    /// From full size down to one texel.
    pub levels: Vec<Level>,
}

impl MipChain {
    pub(super) fn new(texture: &Texture, content: Content, wrap: [Wrap; 2]) -> Self {
        let codes: [u32; 256] = std::array::from_fn(|byte| match content {
            Content::Color => (Color::from_srgb8([byte as u8; 4]).r.sqrt() * FULL).round() as u32,
            Content::Data | Content::Alpha => byte as u32 * 4,
        });
        let (width, height) = (texture.size().width as usize, texture.size().height as usize);
        let mut levels = vec![Level::new(width, height, wrap, |x, y| {
            let [r, g, b, a] = texture.texels()[y * width + x];
            pack(
                if content == Content::Alpha { [a; 3] } else { [r, g, b] }
                    .map(|c| codes[c as usize]),
            )
        })];
        while let Some(above) = levels.last().filter(|level| level.width.max(level.height) > 1) {
            levels.push(above.halved(content, wrap));
        }
        Self { content, levels }
    }
}

impl Level {
    fn new(
        width: usize,
        height: usize,
        wrap: [Wrap; 2],
        texel: impl Fn(usize, usize) -> u32 + Sync,
    ) -> Self {
        let stride = width + 2;
        let mut texels = vec![0; stride * (height + 2)];
        // The row or column that each of the two borders repeats, counting the first border.
        let copied =
            |length: usize, wrap| if wrap == Wrap::Repeat { [length, 1] } else { [1, length] };
        let rows = texels[stride..].par_chunks_mut(stride).take(height);
        rows.enumerate().with_min_len(LEAST_PARALLEL.div_ceil(stride)).for_each(|(y, row)| {
            row[1..=width].iter_mut().enumerate().for_each(|(x, slot)| *slot = texel(x, y));
            [row[0], row[width + 1]] = copied(width, wrap[0]).map(|column| row[column]);
        });
        for (from, to) in copied(height, wrap[1]).into_iter().zip([0, height + 1]) {
            texels.copy_within(from * stride..(from + 1) * stride, to * stride);
        }
        Self { width, height, size: Vec2::new(width as f32, height as f32), texels }
    }

    /// The next level: each texel is the mean, in linear light, of the area that it covers.
    fn halved(&self, content: Content, wrap: [Wrap; 2]) -> Self {
        let (width, height) = ((self.width / 2).max(1), (self.height / 2).max(1));
        let linear = |x: usize, y: usize| {
            let texel = self.texels[(y + 1) * (self.width + 2) + x + 1];
            let value = Vec3A::from([0, 10, 20].map(|shift| (texel >> shift & 1023) as f32));
            if content == Content::Color { value * value } else { value }
        };
        Self::new(width, height, wrap, |x, y| {
            let mut mean = Vec3A::ZERO;
            for (row, row_share) in shares(y, self.height) {
                for (column, column_share) in shares(x, self.width) {
                    mean += linear(column, row) * (row_share * column_share);
                }
            }
            let value = if content == Content::Color { mean.sqrt() } else { mean };
            pack((value + 0.5).to_array().map(|channel| channel as u32))
        })
    }
}

/// The texels, along a side of `length`, that one of the next level covers, and the share of each.
#[inline]
fn shares(index: usize, length: usize) -> impl Iterator<Item = (usize, f32)> {
    let (half, whole) = ((length / 2) as f32, length as f32);
    let (count, shares) = match length {
        1 => (1, [1.0; 3]),
        _ if length.is_multiple_of(2) => (2, [0.5; 3]),
        _ => (3, [half - index as f32, half, index as f32 + 1.0].map(|part| part / whole)),
    };
    (2 * index..).zip(shares).take(count)
}

fn pack([r, g, b]: [u32; 3]) -> u32 {
    r | g << 10 | b << 20
}
