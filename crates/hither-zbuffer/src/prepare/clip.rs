//! Guard-band clipping, for the few triangles that cross the near or far plane or leave the band.
//!
//! It is done once for the frame. Tiles find the same triangles by the same test, skip them, and
//! draw the pieces made here instead.

use fearless_simd::prelude::*;
use glam::{DVec3, IVec2, Vec3};
use hither_geom::clip::{ClipVertex, ClipVolume, PolygonClipper};
use hither_mesh::internal::cluster::{Clusters, Subtree};
use hither_render::{Counts, Draw};

use crate::lanes::{EachLane, bits, kernel};
use crate::project::{BoxProjector, Corners, RasterTransform, ScreenTriangle};
use crate::screen::{GUARD_BAND, Screen};

/// The clipper's near and far planes lie this fraction outside the tiles', so that a corner which a
/// tile finds to be inside is inside here too.
const WIDENING: f64 = 1e-12;

/// Part of a clipped triangle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ClippedTriangle {
    pub triangle: ScreenTriangle,
    /// Its corners on the grid of subpixels.
    pub snapped: [IVec2; 3],
    pub draw: u32,
    pub cluster: u32,
    pub lane: u32,
}

/// The memory that clipping keeps from frame to frame.
#[derive(Debug, Default)]
pub(super) struct Clipper(PolygonClipper);

pub(super) struct Clipping<'a> {
    screen: &'a Screen,
    volume: ClipVolume,
    polygons: &'a mut PolygonClipper,
    clipped: &'a mut Vec<ClippedTriangle>,
    pub counts: Counts,
}

/// The draw that is being clipped.
struct ClippedMesh<'a> {
    index: u32,
    transform: &'a RasterTransform,
    clusters: &'a Clusters,
    box_projector: BoxProjector,
}

impl Clipper {
    pub(super) fn start<'a>(
        &'a mut self,
        screen: &'a Screen,
        clipped: &'a mut Vec<ClippedTriangle>,
    ) -> Clipping<'a> {
        let [back, front] =
            [screen.far, screen.near].map(|depth| screen.projector.nearness(depth.into()));
        let guard = f64::from(GUARD_BAND);
        let volume = ClipVolume::new(
            DVec3::new(-guard, -guard, back - back.abs() * WIDENING),
            DVec3::new(guard, guard, front + front.abs() * WIDENING),
        );
        Clipping { screen, volume, polygons: &mut self.0, clipped, counts: Counts::default() }
    }
}

impl Clipping<'_> {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn clip_draw<S: Simd>(&mut self, simd: S, index: u32, draw: &Draw) {
        let (transform, clusters) =
            (&RasterTransform::new(draw, self.screen), draw.mesh.clusters());
        let box_projector = BoxProjector::new(
            self.screen,
            &transform.rows,
            transform.slack,
            IVec2::ZERO,
            self.screen.size,
        );
        if let Some(root) = clusters.root() {
            self.descend(simd, &ClippedMesh { index, transform, clusters, box_projector }, root);
        }
    }

    fn descend<S: Simd>(&mut self, simd: S, mesh: &ClippedMesh, subtree: Subtree) {
        kernel!(simd, {
            let occupied = mesh.clusters.occupied(subtree);
            if let Some(branch) = mesh.clusters.branch(subtree) {
                let boxes = mesh.box_projector.project(simd, self.screen, branch);
                for lane in EachLane(occupied & bits(boxes.in_view & boxes.may_cross(self.screen)))
                {
                    self.descend(simd, mesh, subtree.child(lane as u32));
                }
                return;
            }
            let cluster = &mesh.clusters.clusters()[subtree.index as usize];
            let corners = Corners::new(simd, &mesh.transform.rows, cluster);
            for lane in EachLane(occupied & !bits(corners.unclipped(self.screen))) {
                let source = ClippedTriangle {
                    triangle: ScreenTriangle::default(),
                    snapped: [IVec2::ZERO; 3],
                    draw: mesh.index,
                    cluster: subtree.index,
                    lane: lane as u32,
                };
                self.clip_triangle(corners.lane(lane), source);
            }
        })
    }

    /// Corners that survive keep their bits, so the pieces meet unclipped neighbours without a
    /// crack.
    fn clip_triangle(&mut self, corners: [Vec3; 3], source: ClippedTriangle) {
        let perspective = self.screen.perspective;
        let vertices = corners.map(|Vec3 { x, y, z: depth }| {
            let (z, w) = if perspective { (1.0, depth) } else { (-depth, 1.0) };
            ClipVertex::from(glam::Vec4::new(x, y, z, w).as_dvec4())
        });
        let polygon = self.polygons.clip(&self.volume, &vertices);
        self.counts.visited += 1;
        self.counts.culled += u64::from(polygon.is_empty());
        self.counts.clipped += u64::from(!polygon.is_empty());

        let narrow = |vertex: &ClipVertex| {
            let p = vertex.position.as_vec4();
            Vec3::new(p.x, p.y, if perspective { p.w.max(self.screen.near) } else { -p.z })
        };
        for side in polygon.get(1..).unwrap_or_default().windows(2) {
            let corners = [&polygon[0], &side[0], &side[1]].map(narrow);
            self.counts.drawn += 1;
            let triangle = ScreenTriangle::divided(self.screen, corners);
            let snapped =
                triangle.0.map(|p| IVec2::from([p.x, p.y].map(|c| c.round_ties_even() as i32)));
            self.clipped.push(ClippedTriangle { triangle, snapped, ..source });
        }
    }
}
