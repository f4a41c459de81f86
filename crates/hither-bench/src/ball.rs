//! A bumpy ball: one closed surface with as many triangles as a benchmark wants.

use std::f64::consts::{PI, TAU};

use hither::glam::{DVec3, Vec3};
use hither::{Mesh, MeshBuilder, MeshError};
use libm::{cos, sin};

/// A closed surface of radius about 1, with its vertices shared.
#[derive(Debug)]
pub(crate) struct Ball {
    pub positions: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
}

impl Ball {
    /// A ball of about that many triangles: exactly that many if it is twice a square.
    pub(crate) fn new(triangles: u32) -> Self {
        // Between the poles lie `side` rings of `side` vertices.
        let side = (triangles / 2).isqrt();
        let (north, south) = (side * side, side * side + 1);
        let on_rings = (0..side * side).map(|index| {
            let polar = PI * f64::from(index / side + 1) / f64::from(side + 1);
            let azimuth = TAU * f64::from(index % side) / f64::from(side);
            DVec3::new(sin(polar) * sin(azimuth), cos(polar), sin(polar) * cos(azimuth))
        });
        let directions = on_rings.chain([DVec3::Y, DVec3::NEG_Y]);
        let positions = directions.map(|towards| (towards * radius(towards)).as_vec3()).collect();

        let at = |ring: u32, step: u32| ring * side + step % side;
        let mut triangles: Vec<_> = (0..side).map(|i| [north, at(0, i), at(0, i + 1)]).collect();
        for ring in 1..side {
            triangles.extend((0..side).flat_map(|i| {
                let [a, b, c, d] =
                    [at(ring - 1, i), at(ring, i), at(ring, i + 1), at(ring - 1, i + 1)];
                [[a, b, c], [a, c, d]]
            }));
        }
        triangles.extend((0..side).map(|i| [south, at(side - 1, i + 1), at(side - 1, i)]));
        Self { positions, triangles }
    }

    /// The ball as a smooth-shaded mesh.
    pub(crate) fn into_mesh(self) -> Result<Mesh, MeshError> {
        let mut sums = vec![Vec3::ZERO; self.positions.len()];
        for triangle in &self.triangles {
            let [a, b, c] = triangle.map(|corner| self.positions[corner as usize]);
            triangle.iter().for_each(|&corner| sums[corner as usize] += (b - a).cross(c - a));
        }
        let normals = sums.into_iter().map(Vec3::normalize).collect();
        MeshBuilder::new(self.positions).normals(normals).triangles(self.triangles).build()
    }
}

/// Bumps of three sizes, steep enough to hide each other and to spread the normals of any patch,
/// as a scan's do. A smooth sphere would be the best case for culling by normal cones.
fn radius(direction: DVec3) -> f64 {
    let bumps = |frequency: f64| (direction * frequency + 1.0).map(sin).element_product();
    1.0 + 0.16 * bumps(5.0) + 0.05 * bumps(17.0) + 0.01 * bumps(61.0)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn it_is_closed_and_faces_outwards() {
        let Ball { positions, triangles } = Ball::new(5000);
        assert_eq!(triangles.len(), 5000);
        let edges: HashSet<_> =
            triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
        assert_eq!(edges.len(), 3 * triangles.len());
        assert!(edges.iter().all(|&[from, to]| edges.contains(&[to, from])));
        for triangle in triangles {
            let [a, b, c] = triangle.map(|corner| positions[corner as usize]);
            assert!(a.dot(b.cross(c)) > 0.0);
        }
    }
}
