//! Shapes made of rectangles.

use glam::{DVec2, DVec3};

use super::surface_builder::{SurfaceBuilder, Vertex};
use super::{Tessellation, check};
use crate::{Mesh, MeshError};

/// A side of a box, as the directions of its texture when seen from outside.
#[derive(Clone, Copy, Debug)]
pub(super) struct Side {
    pub right: DVec3,
    pub up: DVec3,
}

impl Side {
    const TOP: Self = Self { right: DVec3::X, up: DVec3::NEG_Z };

    /// The four walls are upright. The top and bottom unfold from the wall that faces +Z.
    pub(super) const ALL: [Self; 6] = [
        Self { right: DVec3::NEG_Z, up: DVec3::Y },
        Self { right: DVec3::Z, up: DVec3::Y },
        Self::TOP,
        Self { right: DVec3::X, up: DVec3::Z },
        Self { right: DVec3::X, up: DVec3::Y },
        Self { right: DVec3::NEG_X, up: DVec3::Y },
    ];

    pub(super) fn normal(&self) -> DVec3 {
        self.right.cross(self.up)
    }

    /// The corners of this side of the cube from -1 to 1, counter-clockwise from the bottom left.
    pub(super) fn corners(&self) -> [DVec3; 4] {
        let Self { right, up } = *self;
        [-right - up, right - up, right + up, up - right].map(|corner| corner + self.normal())
    }

    /// The texture coordinates at a point of the cube from -1 to 1.
    pub(super) fn uv(&self, point: DVec3) -> DVec2 {
        0.5 + 0.5 * DVec2::new(point.dot(self.right), -point.dot(self.up))
    }
}

pub(super) fn cuboid(size: DVec3, tessellation: &Tessellation) -> Result<Mesh, MeshError> {
    size.to_array().into_iter().try_for_each(|side| check::length("size", side))?;
    sides(&Side::ALL, size, tessellation)
}

pub(super) fn plane(size: DVec2, tessellation: &Tessellation) -> Result<Mesh, MeshError> {
    size.to_array().into_iter().try_for_each(|side| check::length("size", side))?;
    sides(&[Side::TOP], DVec3::new(size.x, 0.0, size.y), tessellation)
}

fn sides(sides: &[Side], size: DVec3, tessellation: &Tessellation) -> Result<Mesh, MeshError> {
    tessellation.admit(2.0 * sides.len() as f64)?;
    let mut builder = SurfaceBuilder::default();
    for side in sides {
        let [a, b, c, d] = side.corners().map(|corner| {
            let position = corner * size / 2.0;
            builder.vertex(Vertex { position, normal: side.normal(), uv: side.uv(corner) })
        });
        builder.quad([a, b, c, d]);
        builder.border(&[a, b, c, d, a]);
    }
    builder.finish()
}
