//! Stitching unpaired half-edges together, across cracks and at T-junctions.

use std::ops::Range;

use glam::{DVec3, Vec3};
use hither_geom::Bounds;
use hither_geom::internal::Bvh;
use rayon::prelude::*;

use super::adjacency::WeldedHalfEdge;
use crate::{NOISE, ROUNDING, parallel};

/// A vertex is not moved by more than this share of its shortest unpaired half-edge, so that the
/// smallest real holes stay open.
const SHARE_OF_SIDE: f64 = 0.25;

/// Searches of the BVH in one task for a thread.
const SEARCHES_PER_TASK: usize = 256;

/// An end of an unpaired half-edge.
struct Corner {
    vertex: u32,
    point: DVec3,
    /// How near to something it must be to count as on it.
    reach: f64,
}

/// Merges the nearby ends of unpaired half-edges, and splits each wherever another's end lies on it.
/// The result is sorted, so those with the same ends are adjacent.
pub(super) fn stitch(positions: &[Vec3], unpaired: &[WeldedHalfEdge]) -> Vec<WeldedHalfEdge> {
    if unpaired.is_empty() {
        return Vec::new();
    }
    let corners = corners(positions, unpaired);
    let boxes =
        corners.iter().map(|it| Bounds { min: it.point - it.reach, max: it.point + it.reach });
    let tree = Bvh::new(&Vec::from_iter(boxes));

    let first_near = |own: &Corner| {
        let near = tree.search(|it| it.meets(&Bounds { min: own.point, max: own.point }));
        near.filter(|&other| corners[other].point.distance(own.point) <= own.reach).min()
    };
    let mut merged = vec![None; corners.len()];
    parallel::fill(&mut merged, SEARCHES_PER_TASK, |index| first_near(&corners[index]));
    (0..merged.len()).for_each(|index| merged[index] = merged[index].and_then(|it| merged[it]));
    let merge = |vertex: u32| {
        let index = corners.partition_point(|corner| corner.vertex < vertex);
        &corners[merged[index].unwrap_or(index)]
    };

    let pieces = |half_edge: &WeldedHalfEdge| {
        let [mut from, mut to] = half_edge.ends.map(merge);
        if !half_edge.face.forward {
            std::mem::swap(&mut from, &mut to);
        }
        let direction = to.point - from.point;
        let near = tree.search(|bounds| segment_meets_box(from.point, direction, bounds));
        let stop = |corner: &Corner| {
            let along = (corner.point - from.point).dot(direction) / direction.length_squared();
            let is_on = corner.point.distance(from.point + direction * along) <= corner.reach;
            (is_on && along > 0.0 && along < 1.0).then_some((along, corner.vertex))
        };
        let mut stops: Vec<_> =
            near.filter_map(|index| stop(merge(corners[index].vertex))).collect();
        stops.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let (mut last, corner) = (from.vertex, half_edge.face.corner);
        let vertices = stops.into_iter().map(|(_, vertex)| vertex).chain([to.vertex]);
        let pieces = vertices
            .map(move |next| WeldedHalfEdge::new(std::mem::replace(&mut last, next), next, corner));
        pieces.filter(|piece| piece.ends[0] != piece.ends[1])
    };
    let split = |range: Range<usize>| Vec::from_iter(unpaired[range].iter().flat_map(pieces));
    let mut stitched = parallel::map_ranges(unpaired.len(), SEARCHES_PER_TASK, split).concat();
    stitched.par_sort_unstable();
    stitched
}

/// In order of vertex.
fn corners(positions: &[Vec3], unpaired: &[WeldedHalfEdge]) -> Vec<Corner> {
    let point = |vertex: u32| positions[vertex as usize].as_dvec3();
    let noise =
        positions.iter().map(|it| it.as_dvec3()).collect::<Bounds>().size().length() * NOISE;
    let ends = unpaired.iter().flat_map(|&WeldedHalfEdge { ends, .. }| {
        let allowed = noise.min(point(ends[0]).distance(point(ends[1])) * SHARE_OF_SIDE);
        ends.map(|vertex| {
            let rounding = point(vertex).abs().max_element() * ROUNDING;
            Corner { vertex, point: point(vertex), reach: allowed.max(rounding) }
        })
    });
    let mut corners: Vec<_> = ends.collect();
    corners.par_sort_unstable_by(|a, b| a.vertex.cmp(&b.vertex).then(a.reach.total_cmp(&b.reach)));
    corners.dedup_by_key(|corner| corner.vertex);
    corners
}

/// Whether the segment from `origin` along `direction` meets a box, by the separating axis test.
fn segment_meets_box(origin: DVec3, direction: DVec3, bounds: &Bounds) -> bool {
    let (half, apart) = (bounds.size() * 0.5, origin + direction * 0.5 - bounds.center());
    let (run, turn) = (direction.abs(), |it: DVec3| DVec3::new(it.y, it.z, it.x));
    apart.abs().cmple(half + run * 0.5).all()
        && direction.cross(apart).abs().cmple(turn(half * turn(run) + run * turn(half))).all()
}
