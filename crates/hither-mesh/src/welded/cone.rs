//! Normal cones over runs of edges, for skipping those that cannot be on the silhouette.
//!
//! Edges are listed by vertex, and files list neighbouring vertices together. So a short run of
//! edges is nearly always a small patch of surface with similar normals. Where it is not, the cone
//! is loose, which costs time and nothing else.

use glam::{Vec3, Vec3A, Vec4};
use hither_geom::internal::height_above;

use super::AdjacentEdge;
use super::geometry::FaceGeometry;

/// Covers the rounding of a height in `f32`, as a share of the lengths that go into it, and the
/// band in which a face counts as edge on.
const SLACK: f32 = 1e-5;

/// A normal cone and a bound on the dihedral angles, for a run of edges.
#[derive(Clone, Copy, Debug)]
pub struct EdgeCone {
    /// Every normal is within `spread` of this.
    axis: Vec3,
    spread: f32,
    /// Every plane is within `thickness` of this point.
    anchor: Vec3,
    thickness: f32,
    /// The greatest [chord](FaceGeometry::chords). It is infinite unless every edge is
    /// [plain](super::WeldedMesh::is_plain).
    pub sharpest: f32,
}

impl EdgeCone {
    /// The edges in every cone but a mesh's last.
    pub const EDGES: usize = 16;

    /// There must be at least one edge.
    pub(super) fn new(geometry: &FaceGeometry, edges: &[AdjacentEdge], sharpest: f32) -> Self {
        let sides = edges.iter().flat_map(|edge| edge.sides);
        let planes = sides.map(|side| geometry.planes()[side as usize]);
        let (min, max) = planes
            .clone()
            .fold((Vec4::MAX, Vec4::MIN), |(min, max), it| (min.min(it), max.max(it)));
        let axis = Vec3A::from_vec4(min + max) * 0.5;
        let anchor = geometry.positions()[edges[0].ends[0] as usize];
        let (mut square, mut thickness) = (0.0_f32, 0.0_f32);
        for plane in planes {
            square = square.max(axis.distance_squared(Vec3A::from_vec4(plane)));
            thickness = thickness.max(height_above(plane, anchor.extend(1.0)).abs());
        }
        thickness += SLACK * anchor.abs().element_sum();
        Self { axis: axis.into(), spread: square.sqrt(), anchor, thickness, sharpest }
    }

    /// Whether its triangles surely all face a viewer, or all face away. The viewer is a homogeneous
    /// point whose x, y and z are no longer than one.
    #[inline]
    pub fn faces_one_way(&self, viewer: Vec4) -> bool {
        let sight = viewer.truncate() - self.anchor * viewer.w;
        let doubt = self.spread * sight.length() + self.thickness * viewer.w.abs() + SLACK;
        self.axis.dot(sight).abs() > doubt
    }
}
