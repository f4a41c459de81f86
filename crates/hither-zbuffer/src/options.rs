//! How the z-buffer draws.

use std::fmt;

use fearless_simd::{Level, Simd};
use hither_render::EdgeOptions;

/// How the z-buffer draws.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ZBufferOptions {
    /// How finely edges are anti-aliased.
    pub samples: Samples,
    /// What to keep besides colour.
    pub channels: Channels,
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
    pub fn with_channels(self, channels: Channels) -> Self {
        Self { channels, ..self }
    }

    /// Sets the instructions to use.
    #[must_use]
    pub fn with_simd(self, simd: SimdLevel) -> Self {
        Self { simd, ..self }
    }
}

/// The data to keep for each pixel. All of it is taken at the pixel's centre, whatever the number
/// of samples, and is never a mixture of two surfaces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Channels {
    /// See [`Picture::depth`](crate::Picture::depth).
    pub depth: bool,
    /// See [`Picture::normals`](crate::Picture::normals).
    pub normals: bool,
    /// See [`Picture::ids`](crate::Picture::ids).
    pub ids: bool,
}

impl Channels {
    /// Colour alone.
    pub const NONE: Self = Self { depth: false, normals: false, ids: false };
    /// Depth as well.
    pub const DEPTH: Self = Self { depth: true, ..Self::NONE };
    /// Depth, normals and ids.
    pub const ALL: Self = Self { depth: true, normals: true, ids: true };
}

/// The number of points in each pixel at which coverage and depth are tested.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[expect(missing_docs, reason = "each is its number")]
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
    pub const ALL: [Self; 5] = [Self::One, Self::Two, Self::Four, Self::Eight, Self::Sixteen];

    /// The number.
    pub fn count(self) -> usize {
        self as usize
    }
}

/// A set of vector instructions that this processor has. The default is its best.
#[derive(Clone, Copy)]
pub struct SimdLevel {
    name: &'static str,
    pub(crate) level: Level,
}

impl SimdLevel {
    /// Every level that this processor has, from `scalar` to the best.
    pub fn available() -> Vec<Self> {
        let best = Level::new();
        let levels = [
            ("scalar", Some(Level::fallback())),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            ("sse2", best.as_sse2().map(Simd::level)),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            ("sse4.2", best.as_sse4_2().map(Simd::level)),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            ("avx2", best.as_avx2().map(Simd::level)),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            ("avx512", best.as_avx512().map(Simd::level)),
            #[cfg(target_arch = "aarch64")]
            ("neon", best.as_neon().map(Simd::level)),
        ];
        levels.into_iter().filter_map(|(name, level)| Some(Self { name, level: level? })).collect()
    }

    /// Its name, such as `avx2`.
    pub fn name(self) -> &'static str {
        self.name
    }
}

impl Default for SimdLevel {
    fn default() -> Self {
        Self::available().pop().unwrap_or(Self { name: "scalar", level: Level::fallback() })
    }
}

impl PartialEq for SimdLevel {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl fmt::Debug for SimdLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
