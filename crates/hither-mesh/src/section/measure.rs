//! The bounds, signed volume and areas of the meshes to be cut.

use glam::DVec3;
use hither_geom::Bounds;

use crate::Mesh;

pub(super) fn bounds(parts: &[&Mesh]) -> Bounds {
    parts.iter().fold(Bounds::EMPTY, |bounds, part| bounds.union(&part.bounds()))
}

/// What meshes enclose together. It is negative if they are inside out.
pub(super) fn volume(parts: &[&Mesh]) -> f64 {
    let center = bounds(parts).center();
    let cones = parts.iter().copied().flat_map(corners).map(|corners| {
        let [a, b, c] = corners.map(|corner| corner - center);
        a.dot(b.cross(c))
    });
    cones.sum::<f64>() / 6.0
}

pub(super) fn corners(mesh: &Mesh) -> impl Iterator<Item = [DVec3; 3]> {
    mesh.triangles().iter().map(|&triangle| mesh.corners(triangle).map(DVec3::from))
}

/// Twice a triangle's area, along its normal.
pub(super) fn area_normal([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a)
}
