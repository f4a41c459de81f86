//! Culling faces by the way that they point: in bulk by cones, and one by one.

use fearless_simd::prelude::*;
use glam::Vec4;
use hither_mesh::cluster::{Branch, Cluster, SLIVER_SINE_SQUARED};
use hither_render::Draw;
use hither_scene::Faces;

use crate::lanes::{Vectors, bits, floats};
use crate::project::Corners;
use crate::screen::Screen;

/// Which of a draw's faces to drop.
#[derive(Clone, Copy, Debug)]
pub(super) struct Facing {
    /// The viewer in the mesh's frame, homogeneous, and negated if it is front faces that are
    /// culled. `None` if no face may be culled by its normal.
    viewer: Option<Vec4>,
    /// The sign of the area, in raster space, of the triangles to drop; zero to keep them all.
    pub culled_sign: i32,
}

impl Facing {
    pub(super) fn new(draw: &Draw, screen: &Screen) -> Self {
        let shown = match draw.style.faces() {
            Faces::Both => return Self { viewer: None, culled_sign: 0 },
            Faces::Front => 1,
            Faces::Back => -1,
        };
        let (viewer, model) = (screen.projector.viewer(), &draw.eye_from_local);
        let local = model.matrix3.inverse() * (viewer.truncate() - model.translation * viewer.w);
        let local = (local.extend(viewer.w) * f64::from(shown)).as_vec4();
        // Raster space has y downwards, so a back face has a positive area unless it is mirrored.
        let culled_sign = if draw.is_mirrored() { -shown } else { shown };
        Self { viewer: local.is_finite().then_some(local), culled_sign }
    }

    /// The children in which every triangle faces away, wherever in the box it is.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn culled_children<S: Simd>(&self, simd: S, branch: &Branch) -> u16 {
        let Some(viewer) = self.viewer else { return 0 };
        let center = Vectors::load(simd, &branch.center);
        let half_size = Vectors::load(simd, &branch.half_size);
        let sight = center * floats(simd, viewer.w) - Vectors::splat(simd, viewer.truncate());
        let radius = half_size.dot(half_size).sqrt() * viewer.w.abs();
        let needed = floats(simd, branch.cone_sine) * sight.dot(sight).sqrt() + radius;
        bits(Vectors::load(simd, &branch.cone_axis).dot(sight).simd_gt(needed))
    }

    /// The triangles whose [`reliable_normal`](hither_mesh::cluster::reliable_normal) faces away.
    /// Snapping can turn such a triangle over, and it must be dropped here just as it would have
    /// been by its cluster's cone.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn culled_triangles<S: Simd>(&self, simd: S, cluster: &Cluster) -> u16 {
        let Some(viewer) = self.viewer else { return 0 };
        let [a, b, c] = Corners::local(simd, cluster).0;
        let (u, v) = (b - a, c - a);
        let normal = u.cross(v);
        let is_reliable = normal.dot(normal).simd_gt(u.dot(u) * v.dot(v) * SLIVER_SINE_SQUARED);
        let sight = a * floats(simd, viewer.w) - Vectors::splat(simd, viewer.truncate());
        bits(is_reliable & normal.dot(sight).simd_gt(0.0))
    }
}
