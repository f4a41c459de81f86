//! Each degenerate shape names its field.

use glam::{DVec2, DVec3, UVec2, UVec3, dvec2, dvec3};
use hither_mesh::shape::{Blob, Curve, Surface, Voxel};
use hither_mesh::{Shape, Tessellation};

use crate::measure::{blamed, flat, planar};

#[track_caller]
fn assert_blames(field: &str, shape: Shape) {
    assert_eq!(blamed(shape.tessellate(&Tessellation::default())), field);
}

fn zigzag() -> Vec<DVec3> {
    planar(&[[1.0, 0.0], [2.0, 1.0], [3.0, 0.0], [4.0, 1.0]])
}

#[test]
fn dimensions() {
    assert_blames("size", Shape::Box { size: dvec3(1.0, 0.0, 1.0) });
    assert_blames("size", Shape::Plane { size: dvec2(1.0, -1.0) });
    assert_blames("radius", Shape::Sphere { radius: -1.0 });
    assert_blames("radius", Shape::Sphere { radius: 1e-60 });
    assert_blames("height", Shape::Cylinder { radius: 1.0, height: 0.0 });
    assert_blames("inner_radius", Shape::Disc { radius: 1.0, inner_radius: 1.0 });
    assert_blames("top_radius", Shape::Cone { radius: 1.0, top_radius: -1.0, height: 1.0 });
    assert_blames("height", Shape::Capsule { radius: 1.0, height: 1.9 });
    assert_blames("minor_radius", Shape::Torus { major_radius: 1.0, minor_radius: 1.0 });
    assert_blames("radii", Shape::Ellipsoid { radii: DVec3::X });
    assert_blames("height", Shape::Paraboloid { radius: 1.0, height: -1.0 });
    assert_blames("waist", Shape::HyperboloidOneSheet { radius: 1.0, waist: 2.0, height: 1.0 });
    assert_blames("gap", Shape::HyperboloidTwoSheets { radius: 1.0, gap: 1.0, height: 1.0 });
    assert_blames("length", Shape::Axes { length: 0.0 });
    assert_blames("cells", Shape::Grid { size: DVec2::ONE, cells: UVec2::X });
    for tolerance in [0.0, -1.0, f64::NAN] {
        let tessellation = Tessellation::default().with_tolerance(tolerance);
        assert_eq!(blamed(Shape::Sphere { radius: 1.0 }.tessellate(&tessellation)), "tolerance");
    }
}

#[test]
fn outlines_and_points() {
    let line = flat(&[[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]]);
    let wedge = flat(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]);
    assert_blames("outline", Shape::Polygon { outline: line, holes: vec![] });
    assert_blames("outline", Shape::Polygon { outline: vec![DVec2::ONE; 3], holes: vec![] });
    assert_blames("holes", Shape::Polygon { outline: wedge.clone(), holes: vec![vec![]] });
    assert_blames("depth", Shape::Extrusion { outline: wedge, holes: vec![], depth: 0.0 });
    assert_blames("points", Shape::Polyline { points: vec![DVec3::X], closed: false });
    assert_blames("points", Shape::Points { points: vec![] });
}

#[test]
fn curves() {
    let spline = |degree, knots: &[f64]| {
        Shape::Curve(Curve::BSpline { points: zigzag(), degree, knots: Some(knots.to_vec()) })
    };
    assert_blames("degree", spline(0, &[]));
    assert_blames("degree", spline(4, &[]));
    assert_blames("knots", spline(1, &[0.0, 1.0]));
    assert_blames("knots", spline(1, &[0.0, 1.0, 3.0, 2.0, 4.0, 5.0]));
    assert_blames("knots", spline(1, &[0.0, 0.0, 1.0, 1.0, 2.0, 2.0]));
    assert_blames("knots", spline(1, &[0.0, 0.0, 1.0, f64::NAN, 2.0, 2.0]));
    assert_blames("knots", spline(1, &[1.0; 6]));
    for weights in [vec![1.0; 3], vec![0.0; 4], vec![1.0, 0.0, 1.0, 1.0]] {
        let curve = Curve::Nurbs { points: zigzag(), weights, degree: 2, knots: None };
        assert_blames("weights", Shape::Curve(curve));
    }
    assert_blames("points", Shape::Curve(Curve::Bezier { points: vec![DVec3::X; 3] }));
    assert_blames("points", Shape::Curve(Curve::Bezier { points: zigzag().repeat(9) }));
    let arc =
        |start, sweep| Shape::Curve(Curve::Arc { center: DVec3::X, radius: 1.0, start, sweep });
    assert_blames("sweep", arc(0.0, 7.0));
    assert_blames("start", arc(f64::NAN, 1.0));
}

#[test]
fn surfaces() {
    assert_blames("points", Shape::Surface(Surface::Bezier { points: vec![] }));
    assert_blames("points", Shape::Surface(Surface::Bezier { points: vec![zigzag()] }));
    assert_blames("points", Shape::Surface(Surface::Bezier { points: vec![zigzag(), vec![]] }));
    let nurbs = |weights, degree_v, knots_u| {
        let points = vec![zigzag(); 2];
        Shape::Surface(Surface::Nurbs {
            points,
            weights,
            degree_u: 2,
            degree_v,
            knots_u,
            knots_v: None,
        })
    };
    assert_blames("weights", nurbs(vec![vec![1.0; 2]; 4], 1, None));
    assert_blames("degree_v", nurbs(vec![vec![1.0; 4]; 2], 2, None));
    assert_blames("knots_u", nurbs(vec![vec![1.0; 4]; 2], 1, Some(vec![])));
}

#[test]
fn sweeps() {
    let line = |points: &[[f64; 2]]| Curve::Polyline { points: planar(points), closed: false };
    let turned = |profile, sweep| Shape::Revolution { profile, sweep };
    assert_blames("profile", turned(line(&[[-1.0, 0.0], [1.0, 1.0]]), 1.0));
    assert_blames("profile", turned(line(&[[0.0, 0.0], [0.0, 1.0]]), 1.0));
    assert_blames("sweep", turned(line(&[[1.0, 0.0], [1.0, 1.0]]), 0.0));
    assert_blames("points", Shape::Tube { path: line(&[[1.0, 1.0]; 2]), radius: 1.0 });
    assert_blames("radius", Shape::Tube { path: line(&[[0.0; 2], [1.0; 2]]), radius: 0.0 });
    let weights = vec![1.0, 1.0, -1.0, -1.0];
    let path = Curve::Nurbs { points: zigzag(), weights, degree: 1, knots: None };
    assert_blames("weights", Shape::Tube { path, radius: 1.0 });
}

#[test]
fn blobs_and_voxels() {
    let blob = Blob::new(DVec3::ZERO, 1.0);
    let blobby = |blobs: &[Blob], threshold| Shape::Blobby { blobs: blobs.to_vec(), threshold };
    assert_blames("blobs", blobby(&[], 0.5));
    assert_blames("blobs", blobby(&[blob, Blob::new(1e9 * DVec3::X, 1.0)], 0.5));
    assert_blames("strength", blobby(&[blob.with_strength(f64::NAN)], 0.5));
    assert_blames("threshold", blobby(&[blob], 0.0));
    assert_blames("threshold", blobby(&[blob], 2.0));
    let octree = |depth, index| Shape::Octree { size: 1.0, voxels: vec![Voxel { depth, index }] };
    assert_blames("depth", octree(99, UVec3::ZERO));
    assert_blames("index", octree(1, 2 * UVec3::Y));
    assert_blames("voxels", Shape::Octree { size: 1.0, voxels: vec![] });
}
