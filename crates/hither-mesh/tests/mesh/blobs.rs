//! Blobby objects.

use std::f64::consts::PI;

use glam::DVec3;
use hither_mesh::shape::Blob;
use hither_mesh::{MeshError, Shape, Tessellation};
use proptest::prelude::*;

use crate::measure::*;

/// Alone, it is a ball of radius 1 at [`THRESHOLD`].
fn ball(x: f64) -> Blob {
    Blob::new(x * DVec3::X, 2.0)
}

const THRESHOLD: f64 = 27.0 / 64.0;

#[test]
fn distant_blobs_are_separate_spheres() {
    let shape = Shape::Blobby { blobs: vec![ball(-300.0), ball(300.0)], threshold: THRESHOLD };
    let pair = mesh_within(&shape, 0.004);
    assert!(is_watertight(&pair));
    assert!(stray(&pair, |p| p.abs().distance(300.0 * DVec3::X) - 1.0) <= 0.004);
    assert_near(volume(&pair), 8.0 / 3.0 * PI, 0.01);
}

#[test]
fn near_blobs_melt_into_one_within_the_tolerance() {
    let centers = [-1.2, 1.2];
    let shape = Shape::Blobby { blobs: centers.map(ball).to_vec(), threshold: THRESHOLD };
    let peanut = mesh_within(&shape, 0.01);
    let (vertices, edges) = (peanut.positions().len(), peanut.topology().edges().len());
    assert_eq!(vertices + peanut.faces().len() - edges, 2, "one surface, with no handle");
    let part = |p: DVec3, x: f64| (1.0 - p.distance_squared(x * DVec3::X) / 4.0).max(0.0).powi(3);
    assert!(stray(&peanut, implicit(|p| part(p, -1.2) + part(p, 1.2) - THRESHOLD)) <= 0.01);
}

#[test]
fn many_blobs_that_each_fit_the_limit_are_refused_together() {
    let blobs = (0..20).map(|i| ball(f64::from(5 * i))).collect();
    let fine = Tessellation::default().with_tolerance(1e-6);
    let result = Shape::Blobby { blobs, threshold: THRESHOLD }.tessellate(&fine);
    assert!(matches!(result, Err(MeshError::TooManyTriangles { .. })));
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn any_blobs_are_watertight(
        others in prop::collection::vec(([-2.0..2.0, -2.0..2.0, -2.0..2.0], -0.5..2.0), 1..5),
    ) {
        let others = others.iter().map(|&(center, strength)| Blob::new(center, 2.0).with_strength(strength));
        let blobs = others.chain([ball(0.0)]).collect();
        let lump = mesh_within(&Shape::Blobby { blobs, threshold: THRESHOLD }, 0.1);
        prop_assert!(is_watertight(&lump) && volume(&lump) > 0.0);
    }
}
