//! One of every shape, and what must hold for them all.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use glam::{DVec3, UVec3, dvec2, dvec3, uvec2};
use hither_mesh::shape::{Blob, Curve, Surface, Voxel};
use hither_mesh::{MeshError, Shape, Tessellation, UvSet};

use crate::measure::{facing, flat, mesh, planar, sharpest_unmarked_fold, triangles};

/// The unit circle, exactly.
pub(crate) fn nurbs_circle(sign: f64) -> Curve {
    let x = [1.0, 1.0, 0.0, -1.0, -1.0, -1.0, 0.0, 1.0, 1.0];
    Curve::Nurbs {
        points: (0..9).map(|i| dvec3(x[i], x[(i + 6) % 8], 0.0)).collect(),
        weights: (0..9).map(|i| sign * [1.0, FRAC_1_SQRT_2][i % 2]).collect(),
        degree: 2,
        knots: Some([0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4].map(f64::from).to_vec()),
    }
}

/// Every shape, with `k` in place of one of its lengths. All are ordinary when `k` is 1.
pub(crate) fn every_shape(k: f64) -> Vec<Shape> {
    let outline = flat(&[[0.0, 0.0], [2.0 * k, 0.0], [2.0, 2.0], [1.0, 1.0], [0.0, 2.0]]);
    let holes = vec![flat(&[[0.2, 0.2], [0.8, 0.2], [0.5, 0.7]])];
    let wave = vec![DVec3::ZERO, dvec3(1.0, 2.0 * k, 0.0), dvec3(2.0, -2.0, 1.0), 3.0 * DVec3::X];
    let row = |z: f64| wave.iter().map(|p| dvec3(p.x, p.y * z / 4.0, z)).collect();
    let net: Vec<Vec<_>> = [0.0, 1.0, 2.0].map(row).to_vec();
    let vase = planar(&[[0.0, 0.0], [2.0 * k, 0.0], [0.2, 1.5], [0.6, 2.0]]);
    let arc = Curve::Arc { center: 2.0 * DVec3::X, radius: k, start: 0.3, sweep: TAU };
    let blob = |x, radius| Blob::new(x * DVec3::X, radius);
    let voxel = |depth, x| Voxel { depth, index: UVec3::new(x, 0, 0) };
    vec![
        Shape::Box { size: dvec3(k, 2.0, 3.0) },
        Shape::Plane { size: dvec2(k, 2.0) },
        Shape::Disc { radius: k, inner_radius: 0.0 },
        Shape::Disc { radius: 2.0, inner_radius: k },
        Shape::Sphere { radius: k },
        Shape::Cylinder { radius: k, height: 50.0 },
        Shape::Cone { radius: k, top_radius: 0.0, height: 0.1 },
        Shape::Cone { radius: 2.0, top_radius: k, height: 1.0 },
        Shape::Capsule { radius: 0.2, height: k },
        Shape::Torus { major_radius: k, minor_radius: 0.3 },
        Shape::Ellipsoid { radii: dvec3(k, 0.1, 0.5) },
        Shape::Ellipsoid { radii: dvec3(0.1, k, 0.5) },
        Shape::Paraboloid { radius: k, height: 8.0 },
        Shape::HyperboloidOneSheet { radius: k, waist: 0.2, height: 1.0 },
        Shape::HyperboloidTwoSheets { radius: 1.0, gap: 0.3, height: k },
        Shape::Polygon { outline: outline.clone(), holes: holes.clone() },
        Shape::Extrusion { outline, holes, depth: 0.5 },
        Shape::Revolution { profile: Curve::Bezier { points: vase }, sweep: TAU },
        Shape::Revolution { profile: arc.clone(), sweep: 2.0 },
        Shape::Tube { path: Curve::Bezier { points: wave.clone() }, radius: 0.1 },
        Shape::Tube { path: Curve::Polyline { points: wave.clone(), closed: true }, radius: 0.1 },
        Shape::Tube { path: nurbs_circle(1.0), radius: 0.2 * k },
        Shape::Polyline { points: wave.clone(), closed: true },
        Shape::Points { points: wave.clone() },
        Shape::Curve(arc),
        Shape::Curve(Curve::BSpline { points: wave.clone(), degree: 2, knots: None }),
        Shape::Curve(Curve::Nurbs {
            points: planar(&[[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]]),
            weights: vec![1.0, 2.0 * k, 1.0],
            degree: 2,
            knots: None,
        }),
        Shape::Surface(Surface::Bezier { points: net.clone() }),
        Shape::Surface(Surface::BSpline {
            points: net,
            degree_u: 1,
            degree_v: 2,
            knots_u: None,
            knots_v: None,
        }),
        Shape::Blobby { blobs: vec![blob(0.0, k), blob(1.0, 1.0)], threshold: 0.3 },
        Shape::Octree { size: k, voxels: vec![voxel(1, 0), voxel(3, 4)] },
        #[cfg(feature = "text")]
        Shape::Text { text: "Hog 8".into(), size: k, depth: 0.2, align: Default::default() },
        Shape::Axes { length: k },
        Shape::Grid { size: dvec2(k, 2.0), cells: uvec2(2, 3) },
    ]
}

#[test]
fn normals_are_unit_and_agree_with_the_winding() {
    for shape in every_shape(1.0) {
        let mesh = mesh(&shape);
        for (triangle, corners) in mesh.triangles().iter().zip(triangles(&mesh)) {
            for &vertex in triangle {
                let normal = mesh.normals().unwrap()[vertex as usize].as_dvec3();
                assert!((normal.length() - 1.0).abs() < 1e-6, "{shape:?}");
                let angle = normal.angle_between(facing(corners)).to_degrees();
                assert!(angle < 25.0, "{angle} degrees off at {corners:?} in {shape:?}");
            }
        }
    }
}

#[test]
fn only_marked_edges_come_near_the_crease_angle() {
    for shape in every_shape(1.0) {
        let mesh = mesh(&shape);
        // Text is shaded smooth across corners of up to 25 degrees.
        let limit = if matches!(shape, Shape::Text { .. }) { 25.1 } else { 20.0 };
        let fold = sharpest_unmarked_fold(&mesh);
        assert!(fold < limit, "{fold} degrees in {shape:?}");
        assert!(
            mesh.topology().edges().all(|edge| edge.sides.len() == 2 || edge.marked),
            "{shape:?}"
        );
    }
}

#[test]
fn faces_are_flat() {
    for shape in every_shape(1.0) {
        let mesh = mesh(&shape);
        let corners: Vec<_> = triangles(&mesh).collect();
        for face in mesh.faces().map(|run| &corners[run]) {
            let normal = face.iter().copied().map(facing).sum::<DVec3>().normalize();
            let height = |corner: &DVec3| (corner - face[0][0]).dot(normal).abs();
            assert!(face.as_flattened().iter().all(|corner| height(corner) < 1e-5), "{shape:?}");
        }
    }
}

#[test]
fn textures_fit_and_are_not_mirrored() {
    for shape in every_shape(1.0) {
        // Blobs take one picture from the front, and a cut face shows the profile from either side.
        let is_projected = matches!(shape, Shape::Blobby { .. })
            || matches!(shape, Shape::Revolution { sweep, .. } if sweep < TAU);
        let mesh = mesh(&shape);
        for triangle in mesh.triangles() {
            let uvs = triangle.map(|vertex| mesh.uvs(UvSet::First).unwrap()[vertex as usize]);
            assert!(uvs.iter().all(|uv| (uv - 0.5).abs().max_element() < 0.500_001), "{shape:?}");
            // With v downwards, counter-clockwise has a negative area.
            assert!(
                is_projected || (uvs[1] - uvs[0]).perp_dot(uvs[2] - uvs[0]) <= 0.0,
                "{shape:?}"
            );
        }
    }
}

#[test]
fn the_limit_is_exact() {
    for shape in every_shape(1.0) {
        let full = mesh(&shape);
        let count = (full.triangles().len() + full.segments().len() + full.points().len()) as u64;
        let limited = |limit| shape.tessellate(&Tessellation::default().with_max_triangles(limit));
        assert!(limited(count).is_ok_and(|again| again == full), "{shape:?}");
        assert!(matches!(limited(count - 1), Err(MeshError::TooManyTriangles { .. })), "{shape:?}");
    }
}

#[test]
fn a_hopeless_tolerance_is_refused_or_changes_nothing() {
    for shape in every_shape(1.0) {
        for tolerance in [1e-20, 1e-300, f64::from_bits(1)] {
            match shape.tessellate(&Tessellation::default().with_tolerance(tolerance)) {
                Ok(exact) => assert!(exact == mesh(&shape), "{shape:?}"),
                Err(MeshError::Invalid(invalid)) => assert_eq!(invalid.field, "tolerance"),
                Err(error) => assert!(error.to_string().contains("200000000"), "{error}"),
            }
        }
    }
}

#[test]
fn a_huge_tolerance_still_gives_the_shape() {
    for shape in every_shape(1.0) {
        let coarse = shape.tessellate(&Tessellation::default().with_tolerance(1e300)).unwrap();
        let ratio = coarse.bounds().size().length() / mesh(&shape).bounds().size().length();
        assert!((0.8..1.1).contains(&ratio), "{shape:?}");
    }
}

#[test]
fn lengths_out_of_range_are_errors() {
    for k in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 1e300] {
        for shape in every_shape(k) {
            let result = shape.tessellate(&Tessellation::default());
            assert!(matches!(result, Err(MeshError::Invalid(_))), "{shape:?}");
        }
    }
}

#[test]
fn extreme_lengths_give_a_mesh_or_an_error() {
    let limit = Tessellation::default().with_max_triangles(200_000);
    for k in [0.0, -1.0, 1e-300, 1e-29, 1e-9, 1e9, 1e29] {
        for shape in every_shape(k) {
            if let Ok(mesh) = shape.tessellate(&limit) {
                assert!(!mesh.bounds().is_empty(), "{shape:?}");
            }
        }
    }
}
