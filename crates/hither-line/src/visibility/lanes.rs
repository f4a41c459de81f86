//! Sixteen points at a time, in `f32`.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use hither_mesh::internal::cluster::Lanes;

/// A bound on the error of a sum of products, as a fraction of its largest value over the mesh.
pub(super) const ERROR: f32 = 8.0 * f32::EPSILON;

/// Sixteen points, axis by axis.
pub(super) type Points<S> = [f32x16<S>; 3];

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, [x, y, z]: &[Lanes<f32>; 3]) -> Points<S> {
    [
        f32x16::load_array_ref(simd, x),
        f32x16::load_array_ref(simd, y),
        f32x16::load_array_ref(simd, z),
    ]
}

#[inline(always)]
pub(super) fn dot<S: Simd>(a: Points<S>, b: Points<S>) -> f32x16<S> {
    a[0].mul_add(b[0], a[1].mul_add(b[1], a[2] * b[2]))
}
