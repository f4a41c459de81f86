//! Building a mipmap chain, with a box filter in linear light.
//!
//! A texel is three channels of ten bits. Colours are stored as the square root of linear light:
//! that tells all 256 sRGB values apart, and one multiplication decodes it, with no table to
//! gather from. Each level has a border of one texel, filled as the wrap mode says, so that the
//! four texels of a bilinear lookup are always two adjacent pairs.

use glam::{Vec3, Vec3A};
use hither_mesh::internal::cluster::{LANES, Lanes};
use hither_render::internal::texture::border_sources;
use hither_scene::internal::ColorSpace;
use hither_scene::{Color, Texture, Wrap};
use rayon::prelude::*;

/// The greatest value of a channel. Being four times 255, it holds every byte exactly.
const FULL: f32 = 1020.0;

/// Rows are handed to threads in runs of at least this many texels.
const MIN_TASK_TEXELS: usize = 1 << 14;

/// What a texture's bytes mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Content {
    /// sRGB red, green and blue.
    Srgb,
    /// Red, green and blue as plain fractions.
    Linear,
    /// Alpha, in every channel.
    Alpha,
}

impl From<ColorSpace> for Content {
    fn from(space: ColorSpace) -> Self {
        match space {
            ColorSpace::Srgb => Self::Srgb,
            ColorSpace::Linear => Self::Linear,
        }
    }
}

/// The levels of a texture, from full size down. There are at most sixteen, so that each lane can
/// look up its own.
#[derive(Debug)]
#[repr(C, align(64))]
pub(super) struct MipChain {
    pub widths: Lanes<f32>,
    pub heights: Lanes<f32>,
    /// The bits of the index of each level's first texel, and of its stride.
    pub starts: Lanes<f32>,
    pub strides: Lanes<f32>,
    pub content: Content,
    /// What brings each channel, decoded where it lies among the texel's bits, to the range 0 to 1.
    pub unit: Vec3,
    /// The number of the coarsest level.
    pub last: usize,
    /// Level by level and row by row, with the borders.
    pub texels: Vec<u32>,
}

/// The shape of a level.
#[derive(Clone, Copy)]
struct Level {
    width: usize,
    height: usize,
}

impl MipChain {
    pub(super) fn new(texture: &Texture, content: Content, wrap: [Wrap; 2]) -> Self {
        let codes: [u32; 256] = std::array::from_fn(|byte| match content {
            Content::Srgb => (Color::from_srgb8([byte as u8; 4]).r.sqrt() * FULL).round() as u32,
            Content::Linear | Content::Alpha => byte as u32 * 4,
        });
        let (width, height) = (texture.size().width as usize, texture.size().height as usize);
        let levels =
            std::iter::successors(Some(Level { width, height }), Level::halved).take(LANES);
        let texels = vec![0; levels.clone().map(Level::length).sum()];
        let (widths, heights, starts, strides) = Default::default();
        let unit = 1.0 / (Vec3::new(1.0, 1024.0, 1024.0 * 1024.0) * FULL);
        let unit = if content == Content::Srgb { unit * unit } else { unit };
        let mut chain = Self { widths, heights, starts, strides, content, unit, last: 0, texels };

        let (mut start, mut above) = (0, None::<Level>);
        for (index, level) in levels.enumerate() {
            let (done, rest) = chain.texels.split_at_mut(start);
            match above {
                None => level.fill(rest, wrap, |x, y| {
                    let [r, g, b, a] = texture.texels()[y * width + x];
                    let bytes = if content == Content::Alpha { [a; 3] } else { [r, g, b] };
                    pack(bytes.map(|byte| codes[byte as usize]))
                }),
                Some(above) => {
                    let finer = &done[start - above.length()..];
                    level.fill(rest, wrap, |x, y| above.mean(finer, content, [x, y]));
                }
            }
            (chain.widths[index], chain.heights[index]) = (level.width as f32, level.height as f32);
            (chain.starts[index], chain.last) = (f32::from_bits(start as u32), index);
            chain.strides[index] = f32::from_bits(level.stride() as u32);
            (start, above) = (start + level.length(), Some(level));
        }
        chain
    }
}

impl Level {
    /// The texels from one row to the next. For long rows it is an odd number of cache lines, since
    /// rows of a power of two would all map to the same few cache sets.
    fn stride(self) -> usize {
        /// The texels in a cache line.
        const LINE: usize = 16;
        let least = self.width + 2;
        if least < 4 * LINE { least } else { least.next_multiple_of(LINE) | LINE }
    }

    /// In texels, with the border.
    fn length(self) -> usize {
        self.stride() * (self.height + 2)
    }

    fn halved(&self) -> Option<Self> {
        let Self { width, height } = *self;
        (width.max(height) > 1)
            .then(|| Self { width: (width / 2).max(1), height: (height / 2).max(1) })
    }

    /// Writes the level at the start of `texels`.
    fn fill(self, texels: &mut [u32], wrap: [Wrap; 2], texel: impl Fn(usize, usize) -> u32 + Sync) {
        let (Self { width, height }, stride) = (self, self.stride());
        let rows = texels[stride..].par_chunks_mut(stride).take(height);
        rows.enumerate().with_min_len(MIN_TASK_TEXELS.div_ceil(stride)).for_each(|(y, row)| {
            row[1..=width].iter_mut().enumerate().for_each(|(x, slot)| *slot = texel(x, y));
            [row[0], row[width + 1]] = border_sources(width, wrap[0]).map(|column| row[column]);
        });
        for (from, to) in border_sources(height, wrap[1]).into_iter().zip([0, height + 1]) {
            texels.copy_within(from * stride..(from + 1) * stride, to * stride);
        }
    }

    /// A texel of the next level: the mean, in linear light, of the area of this one that it covers.
    #[inline]
    fn mean(self, texels: &[u32], content: Content, [x, y]: [usize; 2]) -> u32 {
        let mut mean = Vec3A::ZERO;
        for (row, row_weight) in box_weights(y, self.height) {
            for (column, column_weight) in box_weights(x, self.width) {
                let texel = texels[(row + 1) * self.stride() + column + 1];
                let value = Vec3A::from([0, 10, 20].map(|shift| (texel >> shift & 1023) as f32));
                let linear = if content == Content::Srgb { value * value } else { value };
                mean += linear * (row_weight * column_weight);
            }
        }
        let value = if content == Content::Srgb { mean.sqrt() } else { mean };
        pack((value + 0.5).to_array().map(|channel| channel as u32))
    }
}

/// The texels, along a side of `length`, that one of the next level covers, and the weight of each.
#[inline]
fn box_weights(index: usize, length: usize) -> impl Iterator<Item = (usize, f32)> {
    let (half, whole) = ((length / 2) as f32, length as f32);
    let (count, box_weights) = match length {
        1 => (1, [1.0; 3]),
        _ if length.is_multiple_of(2) => (2, [0.5; 3]),
        _ => (3, [half - index as f32, half, index as f32 + 1.0].map(|part| part / whole)),
    };
    (2 * index..).zip(box_weights).take(count)
}

fn pack([r, g, b]: [u32; 3]) -> u32 {
    r | g << 10 | b << 20
}
