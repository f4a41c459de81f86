//! Back-face culling of occluders, by normal cone and then by triangle.
//!
//! A side of a face that is not drawn hides nothing. The tests are conservative: in doubt, a face
//! is kept.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16};
use glam::{DVec3, DVec4};
use hither_mesh::internal::cluster::Branch;
use hither_render::internal::{shown_side, towards_viewer};

use super::lanes::{ERROR, Points, dot, load};
use super::sight_plane::Placement;

/// The viewer, as a homogeneous point in the frame of a mesh that shows only one side of its faces.
/// It is negated if that is the back.
#[derive(Clone, Copy)]
pub(super) struct BackfaceCuller([f32; 4]);

impl BackfaceCuller {
    /// For a mesh whose coordinates are no greater than `reach`. `None` if it shows both sides.
    pub(super) fn new(placement: &Placement, viewer: DVec4, reach: DVec3) -> Option<Self> {
        let side = f64::from(shown_side(placement.faces));
        if side == 0.0 {
            return None;
        }
        // Cofactors stand in for the inverse, which a singular transform lacks.
        let sight = towards_viewer(viewer, placement.eye_from_local.translation);
        let point = placement.normal_map.transpose_mul_vec3(sight);
        let weight = placement.eye_from_local.matrix3.determinant().abs() * viewer.w;
        let longest = point.abs().element_sum() + reach.element_sum() * weight;
        Some(Self((point.extend(weight) * side / longest).as_vec4().to_array()))
    }

    /// The children whose normal cones face away from the viewer, from anywhere in their boxes.
    #[inline(always)]
    pub(super) fn is_behind_cones<S: Simd>(self, simd: S, branch: &Branch) -> mask32x16<S> {
        let (sight, half) =
            (self.sights(load(simd, &branch.center)), load(simd, &branch.half_size));
        let radius = dot(half, half).sqrt().mul_add(self.0[3].abs(), ERROR);
        let sine = f32x16::load_array_ref(simd, &branch.cone_sine);
        let doubt = sine.mul_add(dot(sight, sight).sqrt() + radius, radius);
        (dot(load(simd, &branch.cone_axis), sight) + doubt).simd_lt(0.0)
    }

    /// The triangles that face away from the viewer.
    #[inline(always)]
    pub(super) fn is_behind<S: Simd>(self, [a, b, c]: [Points<S>; 3]) -> mask32x16<S> {
        let u = [b[0] - a[0], b[1] - a[1], b[2] - a[2]];
        let v = [c[0] - a[0], c[1] - a[1], c[2] - a[2]];
        let normal =
            [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
        let size = (u[0].abs() + u[1].abs() + u[2].abs()) * (v[0].abs() + v[1].abs() + v[2].abs());
        let height = dot(normal, self.sights(a));
        // The bound on the error does not hold for products that underflow or overflow.
        size.mul_add(ERROR, height).simd_lt(-f32::MIN_POSITIVE) & height.simd_ge(f32::MIN)
    }

    /// The vector from each point to the viewer. None is longer than one.
    #[inline(always)]
    fn sights<S: Simd>(self, [x, y, z]: Points<S>) -> Points<S> {
        let [a, b, c, w] = self.0;
        [x.mul_add(-w, a), y.mul_add(-w, b), z.mul_add(-w, c)]
    }
}
