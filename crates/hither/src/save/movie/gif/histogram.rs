//! Choosing a palette: colours are counted, cut into groups where that gains most, and the groups
//! are then improved by Lloyd's method.

use std::borrow::Borrow;

use glam::Vec3;
use hither_scene::Color;
use image::RgbaImage;

use super::Palette;
use super::palette::{LEAST_OPAQUE, bytes, nearest, point, point_of_bytes};

/// One of a GIF's 256 indices stands for no colour.
const MOST_COLORS: usize = 255;

/// Exact colours take no more of them than this.
const MOST_EXACT: usize = 32;

/// Colours that agree in this many high bits of each channel are counted together.
const CELL_BITS: u32 = 6;

/// Each mix of these levels is in every palette, so that something which shows only between the
/// frames that were counted still gets about its hue.
const FALLBACK_LEVELS: [u8; 3] = [0, 128, 255];

/// Further rounds of Lloyd's method change little.
const ROUNDS: usize = 6;

/// How often each colour has been seen. Its size does not depend on the number of images.
pub(crate) struct Histogram {
    cells: Vec<Cell>,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    pixels: u64,
    sum: [u64; 3],
}

/// A colour and how much it matters, or the mean of several and their total.
#[derive(Clone, Copy, Default)]
struct Swatch {
    point: Vec3,
    weight: f32,
}

impl Swatch {
    fn merged(self, other: Self) -> Self {
        let weight = self.weight + other.weight;
        Self { point: self.point + (other.point - self.point) * (other.weight / weight), weight }
    }

    /// How much the weighted sum of squared errors grows if one colour stands for both.
    fn cost_of_merging(self, other: Self) -> f32 {
        let weight = self.weight * other.weight / (self.weight + other.weight);
        weight * self.point.distance_squared(other.point)
    }
}

impl Palette {
    /// The colours that best stand for those of `images`, which are looked at one by one. Those in
    /// `exact`, such as a background, are among them as they are.
    pub fn of(
        images: impl IntoIterator<Item = impl Borrow<RgbaImage>>,
        exact: impl IntoIterator<Item = Color>,
    ) -> Self {
        let mut histogram = Histogram::new();
        images.into_iter().for_each(|image| histogram.add(image.borrow()));
        histogram.palette(exact)
    }
}

impl Histogram {
    pub(crate) fn new() -> Self {
        Self { cells: vec![Cell::default(); 1 << (3 * CELL_BITS)] }
    }

    pub(crate) fn add(&mut self, image: &RgbaImage) {
        for run in image.as_chunks::<4>().0.chunk_by(|a, b| a == b) {
            let ([r, g, b, alpha], pixels) = (run[0], run.len() as u64);
            if alpha >= LEAST_OPAQUE {
                let [x, y, z] = [r, g, b].map(|channel| usize::from(channel >> (8 - CELL_BITS)));
                let cell = &mut self.cells[(x << CELL_BITS | y) << CELL_BITS | z];
                cell.pixels += pixels;
                for (sum, channel) in cell.sum.iter_mut().zip([r, g, b]) {
                    *sum += u64::from(channel) * pixels;
                }
            }
        }
    }

    /// The `exact` colours come first in it.
    pub(crate) fn palette(&self, exact: impl IntoIterator<Item = Color>) -> Palette {
        let exact = exact.into_iter().map(Color::to_srgb8).map(|[r, g, b, _]| [r, g, b]);
        let fallback = (0..27).map(|n| [n / 9, n / 3 % 3, n % 3].map(|it| FALLBACK_LEVELS[it]));
        let mut fixed = distinct(exact);
        fixed.truncate(MOST_EXACT);
        let fixed = distinct(fixed.into_iter().chain(fallback));

        let mut swatches = self.swatches();
        let mut points: Vec<_> = fixed.iter().copied().map(point_of_bytes).collect();
        points.extend(divide(&mut swatches, MOST_COLORS - fixed.len()));
        for _ in 0..ROUNDS {
            let mut means = vec![Swatch::default(); points.len()];
            for &swatch in &swatches {
                let mean = &mut means[nearest(&points, swatch.point)];
                *mean = mean.merged(swatch);
            }
            let free = points.iter_mut().zip(means).skip(fixed.len());
            free.filter(|(_, mean)| mean.weight > 0.0).for_each(|(it, mean)| *it = mean.point);
        }
        Palette { colors: distinct(points.into_iter().map(bytes)) }
    }

    /// A colour counts as the root of its area, or a floor would starve the small things on it.
    fn swatches(&self) -> Vec<Swatch> {
        let swatch = |&Cell { pixels, sum }: &Cell| Swatch {
            point: point(sum.map(|sum| (sum as f64 / pixels as f64) as f32).into()),
            weight: (pixels as f32).sqrt(),
        };
        self.cells.iter().filter(|cell| cell.pixels > 0).map(swatch).collect()
    }
}

/// The first [`MOST_COLORS`] that differ, in their order.
fn distinct(colors: impl Iterator<Item = [u8; 3]>) -> Vec<[u8; 3]> {
    let mut kept = Vec::new();
    for color in colors {
        if kept.len() < MOST_COLORS && !kept.contains(&color) {
            kept.push(color);
        }
    }
    kept
}

/// The means of at most `most` groups, made by always taking the cut that gains most.
fn divide(swatches: &mut [Swatch], most: usize) -> Vec<Vec3> {
    let mut groups = Vec::from_iter((!swatches.is_empty()).then(|| Group::new(swatches)));
    while groups.len() < most {
        let cuttable = (0..groups.len()).filter(|&it| groups[it].cut.gain > 0.0);
        let best = cuttable.max_by(|&a, &b| groups[a].cut.gain.total_cmp(&groups[b].cut.gain));
        let Some(Group { swatches, cut }) = best.map(|it| groups.swap_remove(it)) else { break };
        sort_along(swatches, cut.axis);
        let (low, high) = swatches.split_at_mut(cut.place);
        groups.extend([low, high].map(Group::new));
    }
    let mean = |group: &Group| group.swatches.iter().copied().reduce(Swatch::merged);
    groups.iter().filter_map(mean).map(|mean| mean.point).collect()
}

/// Some swatches, and their best cut.
struct Group<'a> {
    swatches: &'a mut [Swatch],
    cut: Cut,
}

#[derive(Clone, Copy, Default)]
struct Cut {
    axis: usize,
    /// How many swatches are below it, in their order along the axis.
    place: usize,
    /// How much squared error it saves.
    gain: f32,
}

impl<'a> Group<'a> {
    fn new(swatches: &'a mut [Swatch]) -> Self {
        let mut cut = Cut::default();
        for axis in 0..3 {
            sort_along(swatches, axis);
            let (below, above) =
                (running_means(swatches.iter()), running_means(swatches.iter().rev()));
            for place in 1..swatches.len() {
                let gain = below[place - 1].cost_of_merging(above[swatches.len() - place - 1]);
                if gain > cut.gain {
                    cut = Cut { axis, place, gain };
                }
            }
        }
        Self { swatches, cut }
    }
}

/// Ties go by the other axes, so that the order does not depend on the one before.
fn sort_along(swatches: &mut [Swatch], axis: usize) {
    swatches.sort_unstable_by_key(|it| [0, 1, 2].map(|next| it.point[(axis + next) % 3].to_bits()));
}

fn running_means<'a>(swatches: impl Iterator<Item = &'a Swatch>) -> Vec<Swatch> {
    let step = |mean: &mut Swatch, &next: &Swatch| {
        *mean = mean.merged(next);
        Some(*mean)
    };
    swatches.scan(Swatch::default(), step).collect()
}
