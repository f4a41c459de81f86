//! Sizes past which work is refused, so that a small file cannot ask for unbounded time or memory.

use std::fmt;

/// How large a scene, and a picture of it, may be.
#[cfg_attr(feature = "serde", apply(serde_form!), serde(default))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Levels of nodes within nodes in a RON file. The graph itself may be of any depth.
    pub nesting: u64,
    /// Nodes, and likewise the meshes that they draw, counting each instance of a definition in full.
    pub occurrences: u64,
    /// Stored nodes, and likewise tracks, past which nothing is copied, expanded or exploded. The
    /// default comes to about 2 GiB.
    pub copies: u64,
    /// Triangles, segments and points in stored meshes, generated shapes included.
    pub triangles: u64,
    /// Pixels along a side of a picture or texture.
    pub picture_side: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            nesting: 1000,
            occurrences: 50_000_000,
            copies: 4_000_000,
            triangles: 200_000_000,
            picture_side: 16_384,
        }
    }
}

impl Limits {
    /// The value of one limit.
    pub fn get(&self, limit: Limit) -> u64 {
        match limit {
            Limit::Nesting => self.nesting,
            Limit::Occurrences => self.occurrences,
            Limit::Copies => self.copies,
            Limit::Triangles => self.triangles,
            Limit::PictureSide => self.picture_side,
        }
    }

    /// The same limits, but for one.
    #[must_use]
    pub fn with(self, limit: Limit, allowed: u64) -> Self {
        match limit {
            Limit::Nesting => Self { nesting: allowed, ..self },
            Limit::Occurrences => Self { occurrences: allowed, ..self },
            Limit::Copies => Self { copies: allowed, ..self },
            Limit::Triangles => Self { triangles: allowed, ..self },
            Limit::PictureSide => Self { picture_side: allowed, ..self },
        }
    }

    /// Refuses an amount that is over one of the limits.
    pub fn check(&self, limit: Limit, needed: u64) -> Result<(), LimitExceeded> {
        let allowed = self.get(limit);
        if needed <= allowed { Ok(()) } else { Err(LimitExceeded { limit, needed, allowed }) }
    }

    /// Refuses copying that would leave so many nodes or tracks `stored`.
    #[doc(hidden)]
    pub fn check_copying(&self, stored: u64) -> Result<(), LimitExceeded> {
        self.check(Limit::Occurrences, stored).and_then(|()| self.check(Limit::Copies, stored))
    }
}

/// One of the fields of [`Limits`].
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::nesting`].
    Nesting,
    /// [`Limits::occurrences`].
    Occurrences,
    /// [`Limits::copies`].
    Copies,
    /// [`Limits::triangles`].
    Triangles,
    /// [`Limits::picture_side`].
    PictureSide,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Nesting => "levels of nesting",
            Self::Occurrences => "occurrences after instancing",
            Self::Copies => "stored nodes or tracks after copying",
            Self::Triangles => "stored triangles",
            Self::PictureSide => "pixels a side",
        })
    }
}

/// Something is larger than the [`Limits`] allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("over the limit of {allowed} {limit}: it needs {needed} or more")]
#[non_exhaustive]
pub struct LimitExceeded {
    /// Which limit.
    pub limit: Limit,
    /// A lower bound on what was asked for.
    pub needed: u64,
    /// The limit's value.
    pub allowed: u64,
}
