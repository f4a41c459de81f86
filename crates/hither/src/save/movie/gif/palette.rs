//! A GIF's colours, and which of them each pixel gets.

use glam::Vec3;
use hither_geom::Size;

/// The index of a pixel that is transparent, or unchanged. A colour's is one more than its place in
/// the palette.
pub(super) const CLEAR: u8 = 0;

/// A pixel with less alpha is clear, and any other is opaque.
pub(super) const LEAST_OPAQUE: u8 = 128;

/// Scales sRGB so that distances are roughly as they look: the eye minds green most.
const EMPHASIS: Vec3 = Vec3::new(1.5, 2.0, 1.25);

/// The order in which the pixels of each 4 by 4 block change to the second colour of a mix: Bayer's.
const THRESHOLDS: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
const PIXELS_IN_BLOCK: f32 = 16.0;

/// Two colours that are mixed show as a pattern. This share of the square of their distance counts
/// against the mix, beside the square of its error.
const PATTERN_COST: f32 = 0.03;

/// Mixes are remembered in a table with two to this power places.
const MEMORY_BITS: u32 = 18;

/// The colours of a whole GIF: from 1 to 255 of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Palette {
    pub(super) colors: Vec<[u8; 3]>,
}

impl Palette {
    /// In sRGB.
    pub fn colors(&self) -> &[[u8; 3]] {
        &self.colors
    }

    /// As the file has it. A viewer that knows no transparency shows the first colour in its place.
    pub(super) fn table(&self) -> Vec<u8> {
        self.colors.iter().take(1).chain(&self.colors).flatten().copied().collect()
    }
}

/// Where sRGB bytes lie in the space in which colours are compared.
pub(super) fn point(rgb: Vec3) -> Vec3 {
    rgb * EMPHASIS
}

/// The nearest sRGB bytes to a [`point`].
pub(super) fn bytes(point: Vec3) -> [u8; 3] {
    (point / EMPHASIS).to_array().map(|channel| channel.round() as u8)
}

pub(super) fn point_of_bytes(rgb: [u8; 3]) -> Vec3 {
    point(rgb.map(f32::from).into())
}

/// The place of the first of the nearest `points`.
pub(super) fn nearest(points: &[Vec3], to: Vec3) -> usize {
    let mut best = (0, f32::INFINITY);
    for (place, point) in points.iter().enumerate() {
        let distance = point.distance_squared(to);
        if distance < best.1 {
            best = (place, distance);
        }
    }
    best.0
}

/// How a colour is shown: as `near`, but for `share` pixels of each block, which are `far`.
#[derive(Clone, Copy)]
struct Mix {
    of: [u8; 3],
    near: u8,
    far: u8,
    share: u8,
}

/// Gives pixels their indices, by an ordered dither between two colours of a palette. A colour that
/// the palette has is not dithered at all.
pub(super) struct Indexer {
    points: Vec<Vec3>,
    /// By a hash of the colour. It saves time, and changes no answer.
    memory: Vec<Mix>,
}

impl Indexer {
    pub(super) fn new(palette: &Palette) -> Self {
        let points: Vec<_> = palette.colors.iter().copied().map(point_of_bytes).collect();
        Self { memory: vec![mix(&points, [0; 3]); 1 << MEMORY_BITS], points }
    }

    pub(super) fn index(&mut self, pixels: &[[u8; 4]], size: Size) -> Vec<u8> {
        let mut indices = Vec::with_capacity(pixels.len());
        for (y, row) in pixels.chunks(size.width as usize).enumerate() {
            indices.extend(row.iter().enumerate().map(|(x, &[r, g, b, alpha])| {
                let Mix { near, far, share, .. } = self.recall([r, g, b]);
                let index = if THRESHOLDS[y % 4][x % 4] < share { far } else { near };
                if alpha < LEAST_OPAQUE { CLEAR } else { index }
            }));
        }
        indices
    }

    fn recall(&mut self, rgb @ [r, g, b]: [u8; 3]) -> Mix {
        /// Two to the 32 over the golden ratio, which scatters neighbouring colours.
        const SCATTER: u32 = 0x9e37_79b9;
        let hash = u32::from_le_bytes([r, g, b, 0]).wrapping_mul(SCATTER) >> (32 - MEMORY_BITS);
        let remembered = &mut self.memory[hash as usize];
        if remembered.of != rgb {
            *remembered = mix(&self.points, rgb);
        }
        *remembered
    }
}

fn mix(points: &[Vec3], rgb: [u8; 3]) -> Mix {
    let wanted = point_of_bytes(rgb);
    let near = nearest(points, wanted);
    let miss = wanted - points[near];
    let index = |place: usize| place as u8 + 1;
    let mut best = Mix { of: rgb, near: index(near), far: index(near), share: 0 };
    let mut least_cost = miss.length_squared();
    for (far, &point) in points.iter().enumerate() {
        let step = point - points[near];
        let pattern = PATTERN_COST * step.length_squared();
        if pattern < least_cost && miss.dot(step) > 0.0 {
            let share = (miss.dot(step) / step.length_squared() * PIXELS_IN_BLOCK).round();
            let cost = miss.distance_squared(step * share / PIXELS_IN_BLOCK) + pattern;
            if cost < least_cost {
                (best.far, best.share, least_cost) = (index(far), share as u8, cost);
            }
        }
    }
    best
}
