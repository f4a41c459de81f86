//! Why a mesh could not be made.

use hither_geom::InvalidValue;

/// Why a mesh could not be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MeshError {
    /// A parameter, a vertex or an index makes no sense.
    #[error(transparent)]
    Invalid(#[from] InvalidValue),
    /// The mesh would be larger than allowed.
    #[error("it needs at least {needed} triangles, over the limit of {limit} stored triangles")]
    #[non_exhaustive]
    TooManyTriangles {
        /// How many it would take; segments and points count as one each.
        needed: u64,
        /// How many were allowed.
        limit: u64,
    },
}
