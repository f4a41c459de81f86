//! Ray casting against one mesh, by descending its BVH from near to far.
//!
//! Triangles are carried into a frame where the ray is the Z axis, and tested there with 2D edge
//! functions, which makes the test watertight.

use glam::{DAffine3, DMat3, DVec3, Vec3Swizzles};
use hither_geom::internal::cofactor;
use hither_mesh::internal::cluster::{Branch, Clusters, LANES, Subtree, lanes_in};
use hither_scene::Normals;

use super::alpha;
use super::ray::{CLEARANCE, RayQuery};
use crate::Draw;
use crate::facing::is_culled;

/// Where a ray meets a triangle.
#[derive(Clone, Copy, Debug)]
pub(super) struct TriangleHit {
    pub distance: f64,
    pub triangle: usize,
    /// The barycentric coordinates of the point.
    pub weights: DVec3,
    /// In the world, of unit length, and against the ray.
    pub normal: DVec3,
}

impl TriangleHit {
    /// The normal that the point is shaded with, but for any normal map.
    pub(super) fn smooth_normal(&self, draw: &Draw) -> DVec3 {
        let normals = draw.mesh.normals().filter(|_| draw.look.normals() == Normals::Smooth);
        let Some(normals) = normals else { return self.normal };
        let (triangle, turn) =
            (draw.mesh.triangles()[self.triangle], cofactor(&draw.eye_from_local.matrix3));
        let [a, b, c] = triangle.map(|vertex| normals[vertex as usize].as_dvec3());
        let smooth = turn * (DMat3::from_cols(a, b, c) * self.weights);
        let side = face_normal(draw, self.triangle).dot(self.normal).signum();
        (smooth * side).try_normalize().unwrap_or(self.normal)
    }
}

/// The first triangle that shows, nearer than `limit` or as near.
pub(super) fn first_triangle_hit(draw: &Draw, query: &RayQuery, limit: f64) -> Option<TriangleHit> {
    let tree = draw.mesh.clusters();
    let ray_from_local = query.ray_from(&draw.eye_from_local);
    let mut traversal = BvhTraversal { draw, query, tree, ray_from_local, limit, best: None };
    traversal.enter(tree.root()?);
    traversal.best
}

struct BvhTraversal<'a> {
    draw: &'a Draw<'a>,
    query: &'a RayQuery<'a>,
    tree: &'a Clusters,
    ray_from_local: DAffine3,
    limit: f64,
    best: Option<TriangleHit>,
}

impl BvhTraversal<'_> {
    fn enter(&mut self, subtree: Subtree) {
        let Some(branch) = self.tree.branch(subtree) else {
            return self.test_cluster(subtree.index);
        };
        let (mut met, mut count) = ([(0.0, 0); LANES], 0);
        for lane in lanes_in(self.tree.occupied(subtree)) {
            if let Some(entry) = self.entry(branch, lane) {
                met[count] = (entry, lane as u32);
                count += 1;
            }
        }
        met[..count].sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for &(entry, lane) in &met[..count] {
            if entry <= self.limit {
                self.enter(subtree.child(lane));
            }
        }
    }

    /// A distance that nothing in a child's box is nearer than, unless the ray misses the box.
    #[inline]
    fn entry(&self, branch: &Branch, lane: usize) -> Option<f64> {
        let seen = branch.bounds(lane).transformed(&self.ray_from_local);
        let margin = seen.max.max(-seen.min).element_sum() * CLEARANCE;
        let (low, high) = (seen.min - margin, seen.max + margin);
        let is_met = low.x.max(low.y) <= 0.0 && high.x.min(high.y) >= 0.0;
        (is_met && high.z >= self.query.start).then_some(low.z)
    }

    fn test_cluster(&mut self, index: u32) {
        let cluster = &self.tree.clusters()[index as usize];
        for (lane, &triangle) in self.tree.members(index).iter().enumerate() {
            let corners =
                cluster.triangle(lane).map(|it| self.ray_from_local.transform_point3(it.into()));
            if let Some(triangle_hit) = self.test_triangle(corners, triangle as usize) {
                (self.limit, self.best) = (triangle_hit.distance, Some(triangle_hit));
            }
        }
    }

    /// Two triangles get exactly opposite areas from an edge that they share, so no ray slips
    /// between them.
    #[inline]
    fn test_triangle(&self, [a, b, c]: [DVec3; 3], triangle: usize) -> Option<TriangleHit> {
        let areas = DVec3::from([[b, c], [c, a], [a, b]].map(|[p, q]| p.xy().perp_dot(q.xy())));
        if areas.min_element() < 0.0 && areas.max_element() > 0.0 {
            return None;
        }
        let area = areas.element_sum();
        let weights = areas / area;
        // NaN for a triangle that is seen edge on.
        let distance = weights.dot(DVec3::new(a.z, b.z, c.z));
        let sees_front = (area < 0.0) != self.draw.is_mirrored();
        let is_in_range = (self.query.start..=self.limit).contains(&distance);
        if !is_in_range || is_culled(self.draw.look.faces(), sees_front) {
            return None;
        }
        let normal = (face_normal(self.draw, triangle) * -area.signum()).try_normalize()?;
        let triangle_hit = TriangleHit { distance, triangle, weights, normal };
        alpha::shows(self.draw, triangle, weights, self.query.cursor).then_some(triangle_hit)
    }
}

/// Towards the side from which a triangle runs counter-clockwise in the world, at any length.
fn face_normal(draw: &Draw, triangle: usize) -> DVec3 {
    let [a, b, c] = draw.mesh.corners(draw.mesh.triangles()[triangle]).map(DVec3::from);
    cofactor(&draw.eye_from_local.matrix3) * (b - a).cross(c - a)
}
