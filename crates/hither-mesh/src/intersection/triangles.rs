//! Triangle-triangle intersection. Each triangle meets the other's plane in a segment, and the result
//! is the overlap of those segments along the line that the planes share.

use glam::{DAffine3, DMat3, DVec3, Vec4};
use hither_geom::internal::cofactor;

use super::MeshRelation;
use crate::Mesh;

/// Planes that meet at less than this sine have no line that rounding would leave in its place.
const PARALLEL: f64 = 1e-3;

/// Curved surfaces whose smooth normals are within this sine are one surface, such as a shaft and
/// its bore. Only their facets cross.
const TANGENT: f64 = 0.07;

/// A triangle in the frame of the first mesh.
pub(super) struct Triangle {
    pub vertices: [u32; 3],
    corners: [DVec3; 3],
    /// A unit vector out of its front.
    normal: DVec3,
}

impl Triangle {
    pub(super) fn plane(&self) -> Vec4 {
        self.normal.extend(-self.normal.dot(self.corners[0])).as_vec4()
    }
}

/// The segment that two triangles share.
pub(super) struct Intersection {
    pub ends: [DVec3; 2],
    /// Whether the smooth surfaces that they stand for only touch there.
    pub is_tangent: bool,
}

/// The segment in which a triangle meets the plane of another.
struct Trace {
    ends: [DVec3; 2],
    /// Whether it has corners on both sides of the plane, and not just an edge in it.
    pierces: bool,
}

/// Intersects the triangles of one mesh with those of another.
pub(super) struct TriangleIntersector<'a> {
    pub meshes: [&'a Mesh; 2],
    maps: [DAffine3; 2],
    normal_maps: [DMat3; 2],
    relation: MeshRelation,
    /// Anything within this distance of a plane is on it.
    tolerance: f64,
}

impl<'a> TriangleIntersector<'a> {
    pub(super) fn new(
        meshes: [&'a Mesh; 2],
        first_from_second: &DAffine3,
        relation: MeshRelation,
        tolerance: f64,
    ) -> Self {
        let maps = [DAffine3::IDENTITY, *first_from_second];
        let normal_maps = maps.map(|it| cofactor(&it.matrix3) * it.matrix3.determinant().signum());
        Self { meshes, maps, normal_maps, relation, tolerance }
    }

    /// `None` if it has no area.
    pub(super) fn triangle(&self, side: usize, cluster: u32, lane: usize) -> Option<Triangle> {
        let tree = self.meshes[side].clusters();
        let local @ [a, b, c] = tree.clusters()[cluster as usize].triangle(lane).map(DVec3::from);
        Some(Triangle {
            vertices: tree.sources()[cluster as usize].vertices.each_ref().map(|it| it[lane]),
            corners: local.map(|corner| self.maps[side].transform_point3(corner)),
            normal: (self.normal_maps[side] * (b - a).cross(c - a)).try_normalize()?,
        })
    }

    pub(super) fn intersection(&self, first: &Triangle, second: &Triangle) -> Option<Intersection> {
        let traces = [self.trace(first, second)?, self.trace(second, first)?];
        let way = first.normal.cross(second.normal);
        let only_abut =
            self.relation == MeshRelation::Parts && traces.iter().all(|trace| !trace.pierces);
        if only_abut || way.length() < PARALLEL {
            return None;
        }
        let (way, order) =
            (
                way.normalize(),
                |a: DVec3, b: DVec3| if a.dot(way) <= b.dot(way) { [a, b] } else { [b, a] },
            );
        let [a, b] = traces.map(|Trace { ends: [a, b], .. }| order(a, b));
        let [from, to] = [order(a[0], b[0])[1], order(a[1], b[1])[0]];
        let is_long = (to - from).dot(way) > self.tolerance;
        is_long.then(|| Intersection {
            ends: [from, to],
            is_tangent: self.are_tangent([first, second], from.midpoint(to)),
        })
    }

    /// Of the two triangles at a side that lies in the plane, only the one behind it has a trace.
    /// So a surface that passes through there is found once, and one that stands on it never.
    fn trace(&self, triangle: &Triangle, other: &Triangle) -> Option<Trace> {
        let heights = triangle.corners.map(|corner| {
            let height = (corner - other.corners[0]).dot(other.normal);
            if height.abs() <= self.tolerance { 0.0 } else { height }
        });
        heights.iter().find(|&&height| height < 0.0)?;
        let ends = crate::contact::chord(triangle.corners, heights)?;
        Some(Trace { ends, pierces: heights.iter().any(|&height| height > 0.0) })
    }

    fn are_tangent(&self, triangles: [&Triangle; 2], point: DVec3) -> bool {
        let smooth = [0, 1].map(|side| {
            let Triangle { vertices, corners, normal } = triangles[side];
            let normals = self.meshes[side].normals()?;
            let weighted = (0..3).map(|corner| {
                let [b, c] = [1, 2].map(|ahead| corners[(corner + ahead) % 3] - point);
                normals[vertices[corner] as usize].as_dvec3() * b.cross(c).dot(*normal).abs()
            });
            let smooth = (self.normal_maps[side] * weighted.sum::<DVec3>()).try_normalize()?;
            (smooth.cross(*normal).length() > PARALLEL).then_some(smooth)
        });
        let [a, b] = [0, 1].map(|side| smooth[side].unwrap_or(triangles[side].normal));
        smooth.iter().any(Option::is_some) && a.cross(b).length() < TANGENT
    }
}
