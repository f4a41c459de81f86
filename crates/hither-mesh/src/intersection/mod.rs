//! Mesh-mesh intersection curves, found by descending the two meshes' BVHs together.

mod shells;
mod triangles;

use glam::{Affine3A, DAffine3, DVec3, Vec3A};
use hither_geom::Bounds;

use crate::Mesh;
use crate::cluster::{Branch, Cluster, LANES, Subtree, lanes_in};
use crate::contact::contact_tolerance;
use shells::Shells;
use triangles::{Intersection, TriangleIntersector};

/// Two surfaces fit each other, as a shaft does its bore, if their tangent segments are longer than
/// this share of the others. With less, the curve only passes through a point of contact, as where
/// two equal pipes cross.
const LEAST_FIT: f64 = 0.1;

/// Depths below a plane, in tolerances. The exact test puts a corner behind the plane at a depth of
/// one. The `f32` test treats any depth between these two as undecided.
const DEEP: f32 = 0.25;
const SHALLOW: f32 = 2.0;

/// Whether two meshes belong to one object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MeshRelation {
    /// They are different objects.
    Separate,
    /// They are parts of one surface, so an edge that they share is no intersection.
    Parts,
}

impl Mesh {
    /// The segments, in this mesh's frame, along which `other` passes through it. Surfaces that only
    /// touch have none, and nor have the facets of two curved ones that fit each other.
    #[doc(hidden)]
    pub fn intersections(
        &self,
        other: &Self,
        self_from_other: &DAffine3,
        relation: MeshRelation,
    ) -> Vec<[DVec3; 2]> {
        DualTraversal::run([self, other], self_from_other, relation, None)
    }

    /// The segments along which its separate pieces pass through each other. A connected piece is
    /// taken not to pass through itself.
    #[doc(hidden)]
    pub fn self_intersections(&self) -> Vec<[DVec3; 2]> {
        let search =
            |it| DualTraversal::run([self; 2], &DAffine3::IDENTITY, MeshRelation::Parts, Some(&it));
        Shells::new(self).map(search).unwrap_or_default()
    }
}

/// A subtree of a BVH, and its box in its mesh's frame.
#[derive(Clone, Copy)]
struct BvhNode {
    subtree: Subtree,
    center: Vec3A,
    half: Vec3A,
}

impl BvhNode {
    fn child(self, branch: &Branch, lane: usize) -> Self {
        let [center, half] = [&branch.center, &branch.half_size]
            .map(|[x, y, z]| Vec3A::new(x[lane], y[lane], z[lane]));
        Self { subtree: self.subtree.child(lane as u32), center, half }
    }

    fn mapped(self, map: &Affine3A, margin: f32) -> Self {
        let half = map.matrix3.abs() * self.half + margin;
        Self { center: map.transform_point3a(self.center), half, ..self }
    }
}

/// Descends the BVHs of two meshes together. Everything comes out in the frame of the first.
struct DualTraversal<'a> {
    intersector: TriangleIntersector<'a>,
    /// Into each mesh's frame from the other's, and the tolerance there.
    into: [(Affine3A, f32); 2],
    /// Those of a mesh that is searched against itself.
    shells: Option<&'a Shells>,
    found: Vec<Intersection>,
}

impl<'a> DualTraversal<'a> {
    fn run(
        meshes: [&'a Mesh; 2],
        first_from_second: &DAffine3,
        relation: MeshRelation,
        shells: Option<&'a Shells>,
    ) -> Vec<[DVec3; 2]> {
        let maps = [*first_from_second, first_from_second.inverse()];
        let tolerances = [0, 1].map(|side| {
            contact_tolerance(
                &meshes[side].bounds(),
                &meshes[1 - side].bounds().transformed(&maps[side]),
            )
        });
        let into = [0, 1].map(|side| (maps[side].as_affine3a(), tolerances[side] as f32));
        let intersector =
            TriangleIntersector::new(meshes, first_from_second, relation, tolerances[0]);
        let mut search = Self { intersector, into, shells, found: Vec::new() };
        let whole = |mesh: &Mesh| {
            let bounds: Bounds = mesh.bounds();
            let (center, half) = (bounds.center().as_vec3a(), (bounds.size() * 0.5).as_vec3a());
            Some(BvhNode { subtree: mesh.clusters().root()?, center, half })
        };
        if let [Some(first), Some(second)] = meshes.map(whole)
            && into.iter().all(|(map, _)| map.is_finite())
        {
            search.descend([first, second]);
        }
        let length = |is_tangent| {
            let alike = search.found.iter().filter(|it| it.is_tangent == is_tangent);
            alike.map(|Intersection { ends: [a, b], .. }| a.distance(*b)).sum::<f64>()
        };
        let fit = length(true) > LEAST_FIT * length(false);
        search.found.iter().filter(|it| !(fit && it.is_tangent)).map(|it| it.ends).collect()
    }

    fn descend(&mut self, pair: [BvhNode; 2]) {
        let subtrees = pair.map(|extent| extent.subtree);
        if self.shells.is_some_and(|shells| !shells.may_cross(subtrees)) {
            return;
        }
        let side = usize::from(subtrees[1].height > subtrees[0].height);
        let clusters = self.intersector.meshes[side].clusters();
        let Some(branch) = clusters.branch(subtrees[side]) else {
            return self.intersect_clusters(pair);
        };
        let (map, margin) = &self.into[side];
        let other = pair[1 - side].mapped(map, *margin);
        let overlaps = |lane: usize| {
            (0..3).fold(true, |all, axis| {
                let apart = (branch.center[axis][lane] - other.center[axis]).abs();
                all & (apart <= branch.half_size[axis][lane] + other.half[axis])
            })
        };
        for lane in lanes_in(mask(overlaps) & clusters.occupied(subtrees[side])) {
            let mut next = pair;
            next[side] = pair[side].child(branch, lane);
            self.descend(next);
        }
    }

    /// Tests the triangles of two clusters: sixteen at a time in `f32`, and what is left exactly.
    fn intersect_clusters(&mut self, pair: [BvhNode; 2]) {
        let trees = self.intersector.meshes.map(Mesh::clusters);
        let clusters =
            [0, 1].map(|side| &trees[side].clusters()[pair[side].subtree.index as usize]);
        let [near_first, near_second] = [0, 1].map(|side| {
            let (map, margin) = &self.into[side];
            let BvhNode { center, half, .. } = pair[1 - side].mapped(map, *margin);
            overlapping(clusters[side], center - half, center + half)
                & trees[side].occupied(pair[side].subtree)
        });
        let (map, margin) = &self.into[0];
        for second in lanes_in(if near_first == 0 { 0 } else { near_second }) {
            let [a, b, c] = clusters[1].triangle(second).map(|it| map.transform_point3a(it.into()));
            let near = near_first
                & overlapping(clusters[0], a.min(b).min(c) - margin, a.max(b).max(c) + margin);
            if near == 0 {
                continue;
            }
            let Some(other) = self.intersector.triangle(1, pair[1].subtree.index, second) else {
                continue;
            };
            for first in lanes_in(near & straddling(clusters[0], other.plane(), *margin)) {
                let Some(own) = self.intersector.triangle(0, pair[0].subtree.index, first) else {
                    continue;
                };
                if self.shells.is_none_or(|shells| shells.comes_first(own.vertices, other.vertices))
                {
                    self.found.extend(self.intersector.intersection(&own, &other));
                }
            }
        }
    }
}

#[inline]
fn mask(holds: impl Fn(usize) -> bool) -> u16 {
    (0..LANES).fold(0, |bits, lane| bits | u16::from(holds(lane)) << lane)
}

/// The triangles whose boxes meet the one from `min` to `max`.
#[inline]
fn overlapping(Cluster { corners: [a, b, c] }: &Cluster, min: Vec3A, max: Vec3A) -> u16 {
    mask(|lane| {
        (0..3).fold(true, |all, axis| {
            let [a, b, c] = [a[axis][lane], b[axis][lane], c[axis][lane]];
            let (low, high) = (min[axis], max[axis]);
            all & ((a >= low) | (b >= low) | (c >= low)) & ((a <= high) | (b <= high) | (c <= high))
        })
    })
}

/// The triangles that may have a corner behind a plane, and one that is not.
#[inline]
fn straddling(cluster: &Cluster, plane: glam::Vec4, tolerance: f32) -> u16 {
    mask(|lane| {
        let height = |[x, y, z]: &[[f32; LANES]; 3]| {
            x[lane] * plane.x + y[lane] * plane.y + z[lane] * plane.z + plane.w
        };
        let [a, b, c] = [0, 1, 2].map(|corner| height(&cluster.corners[corner]));
        let (deep, shallow) = (-DEEP * tolerance, -SHALLOW * tolerance);
        ((a < deep) | (b < deep) | (c < deep)) & ((a > shallow) | (b > shallow) | (c > shallow))
    })
}
