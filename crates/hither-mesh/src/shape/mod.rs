//! Shapes, and tessellating them into meshes.

mod block;
mod check;
mod circle;
mod lathe;
mod round;
mod skin;
mod tessellation;
mod wire;

use glam::{DVec2, DVec3};

pub use self::tessellation::Tessellation;
use self::wire::Ends;
use crate::{Mesh, MeshError};

/// A shape, centred on the origin unless it gives its own coordinates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// A box.
    Box {
        /// Its sides.
        size: DVec3,
    },
    /// A rectangle facing +Y.
    Plane {
        /// Along x and z.
        size: DVec2,
    },
    /// A sphere.
    Sphere {
        /// Its radius.
        radius: f64,
    },
    /// A closed cylinder along Y.
    Cylinder {
        /// Its radius.
        radius: f64,
        /// Its height.
        height: f64,
    },
    /// Straight segments through two or more points.
    Polyline {
        /// Its corners, in order.
        points: Vec<DVec3>,
        /// Whether a last segment returns to the first point.
        closed: bool,
    },
}

impl Shape {
    /// Cuts the shape into a mesh.
    pub fn tessellate(&self, tessellation: &Tessellation) -> Result<Mesh, MeshError> {
        tessellation.check()?;
        match *self {
            Self::Box { size } => block::cuboid(size, tessellation),
            Self::Plane { size } => block::plane(size, tessellation),
            Self::Sphere { radius } => round::sphere(radius, tessellation),
            Self::Cylinder { radius, height } => round::cylinder(radius, height, tessellation),
            Self::Polyline { ref points, closed } => {
                wire::polyline(points, if closed { Ends::Joined } else { Ends::Open }, tessellation)
            }
        }
    }
}
