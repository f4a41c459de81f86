//! Triangulating a polygon in space: as a fan if it is convex, and otherwise by ear clipping.

use std::fmt;

use earcut::Earcut;
use glam::{DVec2, DVec3, Vec3};

use crate::projection::PlaneProjection;

/// Triangulates polygons, reusing its memory.
pub(crate) struct Triangulator {
    earcut: Earcut<f64>,
    /// The mesh's index for each corner, ring after ring.
    corners: Vec<u32>,
    /// Each corner in the polygon's plane, where the outline runs counter-clockwise.
    flat: Vec<DVec2>,
    hole_starts: Vec<u32>,
    /// Triangles, as indices into `corners`.
    ears: Vec<u32>,
}

impl Default for Triangulator {
    fn default() -> Self {
        let (corners, flat, hole_starts, ears) = Default::default();
        Self { earcut: Earcut::new(), corners, flat, hole_starts, ears }
    }
}

/// It keeps nothing between polygons but memory.
impl Clone for Triangulator {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl fmt::Debug for Triangulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Triangulator").finish_non_exhaustive()
    }
}

impl Triangulator {
    /// Appends triangles that wind as `outline` does and use every corner, so that a neighbour
    /// that shares a corner on a straight side meets no T-junction.
    ///
    /// Each ring must have three or more indices, all in range.
    pub(crate) fn triangulate(
        &mut self,
        positions: &[Vec3],
        outline: &[u32],
        holes: &[&[u32]],
        triangles: &mut Vec<[u32; 3]>,
    ) {
        if outline.len() == 3 && holes.is_empty() {
            return triangles.extend(fan(outline));
        }
        let is_flat = self.flatten(positions, outline, holes);
        if !is_flat || (holes.is_empty() && is_convex(&self.flat)) {
            return triangles.extend(fan(outline));
        }
        self.ears.clear();
        self.earcut.earcut(
            self.flat.iter().map(DVec2::to_array),
            &self.hole_starts,
            &mut self.ears,
        );
        let ears = self.ears.as_chunks::<3>().0;
        let area = |ear: &[u32; 3]| turn(ear.map(|corner| self.flat[corner as usize]));
        let reversed = ears.iter().map(area).sum::<f64>() < 0.0;
        triangles.extend(ears.iter().map(|&[a, b, c]| {
            if reversed { [a, c, b] } else { [a, b, c] }.map(|corner| self.corners[corner as usize])
        }));
        self.restore_dropped_corners(triangles);
    }

    /// Lays the rings in the outline's plane. False if the outline has no area, and so no plane.
    fn flatten(&mut self, positions: &[Vec3], outline: &[u32], holes: &[&[u32]]) -> bool {
        let origin = positions[outline[0] as usize].as_dvec3();
        let offset = |vertex: u32| positions[vertex as usize].as_dvec3() - origin;
        let normal: DVec3 = fan(outline).map(|[_, b, c]| offset(b).cross(offset(c))).sum();
        if normal == DVec3::ZERO || !normal.is_finite() {
            return false;
        }
        let projection = PlaneProjection::facing(normal);

        self.corners.clear();
        self.hole_starts.clear();
        self.corners.extend_from_slice(outline);
        for hole in holes {
            self.hole_starts.push(self.corners.len() as u32);
            self.corners.extend_from_slice(hole);
        }
        self.flat.clear();
        self.flat.extend(self.corners.iter().map(|&corner| projection.flatten(offset(corner))));
        self.flat.iter().all(|corner| corner.is_finite())
    }

    /// Earcut leaves out corners on a straight side. Triangles of no area put them back.
    fn restore_dropped_corners(&self, triangles: &mut Vec<[u32; 3]>) {
        let mut used = vec![false; self.corners.len()];
        self.ears.iter().for_each(|&corner| used[corner as usize] = true);
        let mut start = 0;
        for end in self.hole_starts.iter().map(|&end| end as usize).chain([self.corners.len()]) {
            let mut ring: Vec<_> = (start..end).collect();
            let clockwise =
                fan(&ring).map(|ear| turn(ear.map(|c| self.flat[c]))).sum::<f64>() < 0.0;
            // The face is on the left of an outline that runs counter-clockwise, or a hole that
            // runs clockwise.
            if clockwise != (start > 0) {
                ring.reverse();
            }
            let first_used = ring.iter().position(|&corner| used[corner]).unwrap_or(0);
            ring.rotate_left(first_used);
            let mut anchor = ring[0];
            for (&corner, &next) in ring[1..].iter().zip(ring.iter().cycle().skip(2)) {
                if used[corner] {
                    anchor = corner;
                } else if next != anchor {
                    triangles.push([anchor, corner, next].map(|corner| self.corners[corner]));
                }
            }
            start = end;
        }
    }
}

fn fan<T: Copy>(ring: &[T]) -> impl Iterator<Item = [T; 3]> {
    ring[1..].windows(2).map(|side| [ring[0], side[0], side[1]])
}

/// Twice the area of a triangle, positive if it is counter-clockwise.
fn turn([a, b, c]: [DVec2; 3]) -> f64 {
    (b - a).perp_dot(c - a)
}

/// Whether every corner turns left. A straight corner does not count: a fan from its neighbour
/// would lay a diagonal along the outline.
fn is_convex(ring: &[DVec2]) -> bool {
    let n = ring.len();
    (0..n).all(|i| turn([ring[i], ring[(i + 1) % n], ring[(i + 2) % n]]) > 0.0)
}
