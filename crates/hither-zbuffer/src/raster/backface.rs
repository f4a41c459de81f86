//! Back-face culling: of whole subtrees by their normal cones, and of single triangles.

use fearless_simd::prelude::*;
use glam::Vec4;
use hither_mesh::internal::cluster::{Branch, Cluster, SLIVER_SINE_SQUARED};
use hither_render::Draw;
use hither_render::internal::{shown_side, towards_viewer};

use crate::lanes::{Floats, Vectors, bits, floats};
use crate::project::Corners;
use crate::screen::Screen;

/// Which of a draw's faces to drop.
#[derive(Clone, Copy, Debug)]
pub(super) struct BackfaceCuller {
    /// The viewer in the mesh's frame, homogeneous, and negated if it is front faces that are
    /// culled. `None` if no face may be culled by its normal.
    viewer: Option<Vec4>,
    /// The sign of the area, in raster space, of the triangles to drop; zero to keep them all.
    pub culled_sign: i32,
}

/// What a cluster's normal cone says of its triangles.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ConeResult {
    /// None of its triangles is culled by its normal.
    Shown,
    Mixed,
}

/// The cone tests of a branch, with a bit for each child. One with neither bit is mixed.
#[derive(Clone, Copy, Default)]
pub(super) struct ConeResults {
    /// Every triangle faces away, wherever in the box it is.
    pub culled: u16,
    shown: u16,
}

impl ConeResults {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn of(self, lane: usize) -> ConeResult {
        if self.shown >> lane & 1 == 1 { ConeResult::Shown } else { ConeResult::Mixed }
    }
}

impl BackfaceCuller {
    pub(super) fn new(draw: &Draw, screen: &Screen) -> Self {
        let (shown, culled_sign) = (shown_side(draw.look.faces()), Self::culled_sign(draw));
        if shown == 0 {
            return Self { viewer: None, culled_sign };
        }
        let (viewer, model) = (screen.projector.viewer(), &draw.eye_from_local);
        let local = model.matrix3.inverse() * towards_viewer(viewer, model.translation);
        let local = (local.extend(viewer.w) * f64::from(shown)).as_vec4();
        Self { viewer: local.is_finite().then_some(local), culled_sign }
    }

    /// Raster space has y downwards, so a back face has a positive area unless it is mirrored.
    #[inline]
    pub(super) fn culled_sign(draw: &Draw) -> i32 {
        let shown = shown_side(draw.look.faces());
        if draw.is_mirrored() { -shown } else { shown }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn of_children<S: Simd>(&self, simd: S, branch: &Branch) -> ConeResults {
        let Some(viewer) = self.viewer else { return ConeResults::default() };
        let center = Vectors::load(simd, &branch.center);
        let half_size = Vectors::load(simd, &branch.half_size);
        let from_viewer = center * floats(simd, viewer.w) - Vectors::splat(simd, viewer.truncate());
        let radius = half_size.dot(half_size).sqrt() * viewer.w.abs();
        let needed = floats(simd, branch.cone_sine) * from_viewer.dot(from_viewer).sqrt() + radius;
        let away = Vectors::load(simd, &branch.cone_axis).dot(from_viewer);
        ConeResults { culled: bits(away.simd_gt(needed)), shown: bits(away.simd_lt(-needed)) }
    }

    /// The triangles whose [`reliable_normal`](hither_mesh::internal::cluster::reliable_normal) faces away.
    /// Snapping can turn such a triangle over, and it must be dropped here just as it would have
    /// been by its cluster's cone.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn culled_triangles<S: Simd>(&self, simd: S, cluster: &Cluster) -> u16 {
        let Some(viewer) = self.viewer else { return 0 };
        let [a, b, c] = Corners::local(simd, cluster).0;
        let (u, v) = (b - a, c - a);
        let normal = u.cross(v);
        let is_reliable = square(normal).simd_gt(square(u) * square(v) * SLIVER_SINE_SQUARED);
        let from_viewer =
            a.mul_add(floats(simd, viewer.w), Vectors::splat(simd, -viewer.truncate()));
        bits(is_reliable & normal.dot(from_viewer).simd_gt(0.0))
    }
}

/// Unfused, so that it is rounded as it was for the cones.
#[cfg_attr(optimized, inline(always))]
fn square<S: Simd>(Vectors { x, y, z }: Vectors<S>) -> Floats<S> {
    x * x + y * y + z * z
}
