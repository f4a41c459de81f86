//! Primitive assembly and clipping: from a draw to points, lines and polygons in pixels.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, Vec2, Vec3, Vec4};
use hither_geom::Projector;
use hither_geom::clip::{ClipVertex, ClipVolume, Interpolate, Planes, PolygonClipper};
use hither_geom::internal::cofactor;
use hither_mesh::UvSet;
use hither_scene::Normals;

use crate::facing::{is_culled, towards_viewer};
use crate::{Counts, Draw};

/// A vertex after clipping and the division by w.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScreenVertex {
    /// In pixels from the picture's top left corner. It is never outside the viewport.
    pub position: DVec2,
    /// The distance in front of the eye, along the view axis.
    pub depth: f64,
    /// For a polygon, the unit normal in eye space of the side that is seen; for a point, its
    /// own if it has one. Otherwise zero.
    pub normal: Vec3,
    /// The first texture coordinates, or zero.
    pub uv: Vec2,
    /// The linear vertex colour, or white.
    pub color: Vec4,
}

/// What is interpolated along a cut edge.
#[derive(Clone, Copy, Debug)]
struct Varying {
    normal: DVec3,
    uv: DVec2,
    color: DVec4,
}

impl Interpolate for Varying {
    fn interpolate(self, other: Self, t: f64) -> Self {
        Self {
            normal: self.normal.interpolate(other.normal, t),
            uv: self.uv.interpolate(other.uv, t),
            color: self.color.interpolate(other.color, t),
        }
    }
}

/// Projects and clips the primitives of draws. Each thread of a backend may have its own.
#[derive(Debug)]
pub struct PrimitiveClipper<'a> {
    projector: &'a Projector,
    volume: ClipVolume,
    polygons: PolygonClipper<Varying>,
    corners: Vec<ScreenVertex>,
    counts: Counts,
}

impl<'a> PrimitiveClipper<'a> {
    /// Clips to the projector's viewport and planes.
    pub fn new(projector: &'a Projector) -> Self {
        let (polygons, corners, counts) = Default::default();
        Self { projector, volume: projector.clip_volume(), polygons, corners, counts }
    }

    /// What has become of the primitives so far.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// Calls `emit` with each of the draw's points that is in view.
    pub fn points(&mut self, draw: &Draw, mut emit: impl FnMut(&ScreenVertex)) {
        let screen_from_local = self.screen_from(draw);
        let side = if draw.is_mirrored() { -1.0 } else { 1.0 };
        let (normals, normal_matrix) =
            (draw.mesh.normals(), cofactor(&draw.eye_from_local.matrix3) * side);
        for &index in draw.mesh.points() {
            let normal = normals.map(|all| normal_matrix * all[index as usize].as_dvec3());
            let point = vertex(draw, &screen_from_local, index, normal.unwrap_or_default());
            if let Some(point) =
                self.classify(draw, &[point]).and_then(|_| divide(self.projector, &point))
            {
                self.counts.drawn += 1;
                emit(&point);
            }
        }
    }

    /// Calls `emit` with the visible part of each segment between two of the draw's vertices.
    /// A pair that is out of range is skipped.
    pub fn segments(
        &mut self,
        draw: &Draw,
        segments: impl IntoIterator<Item = [u32; 2]>,
        mut emit: impl FnMut(&[ScreenVertex; 2]),
    ) {
        let screen_from_local = self.screen_from(draw);
        let in_range = |&[a, b]: &[u32; 2]| (a.max(b) as usize) < draw.mesh.positions().len();
        for segment in segments.into_iter().filter(in_range) {
            let ends = segment.map(|index| vertex(draw, &screen_from_local, index, DVec3::ZERO));
            self.segment(draw, ends).iter().for_each(&mut emit);
        }
    }

    /// The part that is in view of a segment of eye space, which must be within the draw's box.
    #[inline]
    pub fn edge(&mut self, draw: &Draw, ends: [DVec3; 2]) -> Option<[ScreenVertex; 2]> {
        let attributes = Varying { normal: DVec3::ZERO, uv: DVec2::ZERO, color: DVec4::ONE };
        let screen_from_eye = self.projector.screen_from_eye();
        let end =
            |end: DVec3| ClipVertex { position: *screen_from_eye * end.extend(1.0), attributes };
        self.segment(draw, [end(ends[0]), end(ends[1])])
    }

    #[inline]
    fn segment(
        &mut self,
        draw: &Draw,
        ends: [ClipVertex<Varying>; 2],
    ) -> Option<[ScreenVertex; 2]> {
        let crossed = self.classify(draw, &ends)?;
        let kept = if crossed.is_empty() { ends } else { self.volume.clip_segment(ends)? };
        let ends = [divide(self.projector, &kept[0])?, divide(self.projector, &kept[1])?];
        self.counts.drawn += 1;
        Some(ends)
    }

    /// Calls `emit` with the visible part of each triangle whose side the draw's look shows.
    pub fn triangles(&mut self, draw: &Draw, mut emit: impl FnMut(&[ScreenVertex])) {
        let screen_from_local = self.screen_from(draw);
        let normal_matrix = cofactor(&draw.eye_from_local.matrix3);
        for &triangle in draw.mesh.triangles() {
            let Some(normals) = self.seen_normals(draw, &normal_matrix, triangle) else {
                self.counts += Counts { visited: 1, culled: 1, ..Counts::default() };
                continue;
            };
            let corners =
                [0, 1, 2].map(|i| vertex(draw, &screen_from_local, triangle[i], normals[i]));
            let Some(crossed) = self.classify(draw, &corners) else { continue };
            let kept = if crossed.is_empty() {
                &corners
            } else {
                self.polygons.clip(&self.volume, &corners)
            };
            self.corners.clear();
            self.corners.extend(kept.iter().map_while(|corner| divide(self.projector, corner)));
            if !kept.is_empty() && self.corners.len() == kept.len() {
                self.counts.drawn += 1;
                emit(&self.corners);
            }
        }
    }

    /// The normals at a triangle's corners on the viewer's side, unless that side is not shown.
    fn seen_normals(
        &self,
        draw: &Draw,
        normal_matrix: &DMat3,
        triangle: [u32; 3],
    ) -> Option<[DVec3; 3]> {
        let [a, b, c] = draw.mesh.corners(triangle).map(DVec3::from);
        let geometric = *normal_matrix * (b - a).cross(c - a);
        let corner = draw.eye_from_local.transform_point3(a);
        let side = geometric.dot(towards_viewer(self.projector.viewer(), corner)).signum();
        let sees_front = (side > 0.0) != draw.is_mirrored();
        let smooth = draw.mesh.normals().filter(|_| draw.look.normals() == Normals::Smooth);
        let at = |index: u32| {
            smooth.map_or(geometric, |all| *normal_matrix * all[index as usize].as_dvec3())
        };
        (!is_culled(draw.look.faces(), sees_front)).then(|| triangle.map(|index| at(index) * side))
    }

    /// Counts a primitive, and returns the planes that it crosses; `None` if it is outside one.
    #[inline]
    fn classify(&mut self, draw: &Draw, vertices: &[ClipVertex<Varying>]) -> Option<Planes> {
        self.counts.visited += 1;
        if draw.in_doubt.is_empty() {
            return Some(Planes::NONE);
        }
        let codes = vertices.iter().map(|vertex| self.volume.outcode(vertex.position));
        let (all, any) =
            codes.fold((Planes::ALL, Planes::NONE), |(all, any), code| (all & code, any | code));
        self.counts.culled += u64::from(!all.is_empty());
        self.counts.clipped += u64::from(all.is_empty() && !any.is_empty());
        all.is_empty().then_some(any)
    }

    fn screen_from(&self, draw: &Draw) -> DMat4 {
        *self.projector.screen_from_eye() * draw.eye_from_local
    }
}

fn vertex(
    draw: &Draw,
    screen_from_local: &DMat4,
    index: u32,
    normal: DVec3,
) -> ClipVertex<Varying> {
    let index = index as usize;
    let uv = draw.mesh.uvs(UvSet::First).map_or(DVec2::ZERO, |uvs| uvs[index].into());
    let color = draw.vertex_colors().map_or(DVec4::ONE, |colors| colors[index].into());
    let position = *screen_from_local * draw.mesh.positions()[index].as_dvec3().extend(1.0);
    ClipVertex { position, attributes: Varying { normal, uv, color } }
}

/// The perspective divide; `None` if it overflows. The cut of an enormous edge can be rounded to
/// outside the plane that made it, so the position is clamped to the viewport.
#[inline]
fn divide(projector: &Projector, vertex: &ClipVertex<Varying>) -> Option<ScreenVertex> {
    let (screen, Varying { normal, uv, color }) = (vertex.divided(), vertex.attributes);
    let (viewport, depth) = (projector.viewport().rect(), projector.nearness(screen.z));
    (screen.is_finite() && depth.is_finite()).then(|| ScreenVertex {
        position: screen.truncate().clamp(viewport.min, viewport.max),
        depth,
        normal: normal.normalize_or_zero().as_vec3(),
        uv: uv.as_vec2(),
        color: color.as_vec4(),
    })
}
