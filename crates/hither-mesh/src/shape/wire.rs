//! Shapes with no faces: lines and points.

use glam::DVec3;

use super::{Tessellation, check};
use crate::{Mesh, MeshBuilder, MeshError};

/// Whether a path returns to its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ends {
    Open,
    Joined,
}

pub(super) fn polyline(
    points: &[DVec3],
    ends: Ends,
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    check::points("points", points.iter().copied(), 2)?;
    let segments = points.len() - usize::from(ends == Ends::Open);
    tessellation.admit(segments as f64)?;
    let count = points.len() as u32;
    MeshBuilder::new(points.iter().map(|point| point.as_vec3()).collect())
        .segments((0..segments as u32).map(|from| [from, (from + 1) % count]))
        .build()
}
