//! How the z-buffer draws.

use std::ops::BitOr;

use hither_render::EdgeOptions;

use crate::SimdLevel;

/// How the z-buffer draws.
#[cfg_attr(feature = "serde", apply(serde_form!), serde(default))]
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ZBufferOptions {
    /// How finely edges are anti-aliased.
    pub samples: Samples,
    /// What to keep besides colour.
    pub channels: PixelChannels,
    /// Whether to draw the edges of faces on nodes that do not say.
    pub show_edges: bool,
    /// Which edges those are.
    pub edges: EdgeOptions,
    /// Which instructions to use. It changes the speed and nothing else.
    pub simd: SimdLevel,
}

impl ZBufferOptions {
    /// Sets the number of samples.
    #[must_use]
    pub fn with_samples(self, samples: Samples) -> Self {
        Self { samples, ..self }
    }

    /// Sets what is kept besides colour.
    #[must_use]
    pub fn with_channels(self, channels: PixelChannels) -> Self {
        Self { channels, ..self }
    }

    /// Draws the given edges of faces, on every node that does not say otherwise.
    #[must_use]
    pub fn with_edges(self, edges: EdgeOptions) -> Self {
        Self { show_edges: true, edges, ..self }
    }

    /// Sets the instructions to use.
    #[must_use]
    pub fn with_simd(self, simd: SimdLevel) -> Self {
        Self { simd, ..self }
    }
}

/// The data to keep for each pixel. All of it is taken at the pixel's centre, whatever the number
/// of samples, and is never a mixture of two surfaces.
#[cfg_attr(feature = "serde", apply(serde_form!), serde(default))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("AOV", "G-buffer"))]
pub struct PixelChannels {
    /// See [`Picture::depth`](crate::Picture::depth).
    pub depth: bool,
    /// See [`Picture::normals`](crate::Picture::normals).
    pub normals: bool,
    /// See [`Picture::ids`](crate::Picture::ids).
    pub ids: bool,
}

impl PixelChannels {
    /// Colour alone.
    pub const NONE: Self = Self { depth: false, normals: false, ids: false };
    /// Depth as well.
    pub const DEPTH: Self = Self { depth: true, ..Self::NONE };
    /// Normals as well.
    pub const NORMALS: Self = Self { normals: true, ..Self::NONE };
    /// Ids as well.
    pub const IDS: Self = Self { ids: true, ..Self::NONE };
    /// Depth, normals and ids.
    pub const ALL: Self = Self { depth: true, normals: true, ids: true };
}

/// What either keeps, as in `PixelChannels::DEPTH | PixelChannels::IDS`.
impl BitOr for PixelChannels {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        let Self { depth, normals, ids } = self;
        Self { depth: depth | other.depth, normals: normals | other.normals, ids: ids | other.ids }
    }
}

/// The number of MSAA samples: the points in each pixel at which coverage and depth are tested.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is its number")]
#[doc(alias("MSAA", "multisampling", "antialiasing"))]
pub enum Samples {
    One = 1,
    Two = 2,
    #[default]
    Four = 4,
    Eight = 8,
    Sixteen = 16,
}

impl Samples {
    /// Every choice, from the fewest.
    pub const ALL: &[Self] = &[Self::One, Self::Two, Self::Four, Self::Eight, Self::Sixteen];

    /// The number.
    pub fn count(self) -> usize {
        self as usize
    }
}
