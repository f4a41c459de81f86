//! Random geometry, the same on every run.

use std::f64::consts::PI;

use glam::{DAffine3, DMat3, DQuat, DVec2, DVec3};
use hither_geom::{Rect, Up};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub(crate) fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

pub(crate) fn angle() -> impl Strategy<Value = f64> {
    -PI..PI
}

/// A point with no coordinate beyond `reach`.
pub(crate) fn point(reach: f64) -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-reach..reach).prop_map(DVec3::from)
}

pub(crate) fn point2(reach: f64) -> impl Strategy<Value = DVec2> {
    point(reach).prop_map(DVec3::truncate)
}

pub(crate) fn cloud() -> impl Strategy<Value = Vec<DVec3>> {
    prop::collection::vec(point(5.0), 4..20)
}

pub(crate) fn direction() -> impl Strategy<Value = DVec3> {
    rotation().prop_map(|rotation| rotation * DVec3::Z)
}

pub(crate) fn rotation() -> impl Strategy<Value = DQuat> {
    point(PI).prop_map(DQuat::from_scaled_axis)
}

pub(crate) fn rigid() -> impl Strategy<Value = DAffine3> {
    (rotation(), point(10.0))
        .prop_map(|(turn, shift)| DAffine3::from_rotation_translation(turn, shift))
}

/// A map far from singular. It shears, and half the time it mirrors.
pub(crate) fn affine() -> impl Strategy<Value = DAffine3> {
    (point(2.0), point(2.0), point(2.0), point(10.0))
        .prop_filter("too flat", |&(x, y, z, _)| {
            DMat3::from_cols(x, y, z).determinant().abs() > 0.3
        })
        .prop_map(|(x, y, z, shift)| DAffine3::from_cols(x, y, z, shift))
}

/// A rectangle that need not hold the origin.
pub(crate) fn rect() -> impl Strategy<Value = Rect> {
    (point2(3.0), 0.5..4.0, 0.5..4.0)
        .prop_map(|(min, width, height)| Rect::new(min, min + DVec2::new(width, height)))
}

pub(crate) fn up() -> impl Strategy<Value = Up> {
    prop::sample::select(&[Up::Y, Up::Z][..])
}
