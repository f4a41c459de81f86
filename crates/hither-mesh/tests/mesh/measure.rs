//! Measuring meshes.

use glam::{DVec2, DVec3, Vec3};
use hither_mesh::{Mesh, MeshError, Shape, Tessellation};
use proptest::test_runner::{Config, RngSeed};

pub(crate) fn mesh(shape: &Shape) -> Mesh {
    shape.tessellate(&Tessellation::default()).unwrap()
}

pub(crate) fn mesh_within(shape: &Shape, tolerance: f64) -> Mesh {
    shape.tessellate(&Tessellation::default().with_tolerance(tolerance)).unwrap()
}

/// The field that an error names.
#[track_caller]
pub(crate) fn blamed(result: Result<Mesh, MeshError>) -> &'static str {
    match result {
        Err(MeshError::Invalid(invalid)) => invalid.field,
        other => panic!("expected an invalid value, got {:?}", other.map(|mesh| mesh.bounds())),
    }
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() }
}

pub(crate) fn flat(points: &[[f64; 2]]) -> Vec<DVec2> {
    points.iter().copied().map(DVec2::from).collect()
}

/// Points in the XY plane.
pub(crate) fn planar(points: &[[f64; 2]]) -> Vec<DVec3> {
    points.iter().map(|&[x, y]| DVec3::new(x, y, 0.0)).collect()
}

pub(crate) fn triangles(mesh: &Mesh) -> impl Iterator<Item = [DVec3; 3]> {
    mesh.triangles().iter().map(|&triangle| mesh.corners(triangle).map(Vec3::as_dvec3))
}

pub(crate) fn segments(mesh: &Mesh) -> impl Iterator<Item = [DVec3; 2]> {
    mesh.segments().iter().map(|ends| ends.map(|end| mesh.positions()[end as usize].as_dvec3()))
}

/// Points all over every triangle and segment.
pub(crate) fn probes(mesh: &Mesh) -> impl Iterator<Item = DVec3> {
    let faces = triangles(mesh)
        .flat_map(|[a, b, c]| [a, (a + b + c) / 3.0, a.midpoint(b), b.midpoint(c), c.midpoint(a)]);
    faces.chain(segments(mesh).flat_map(|[a, b]| [0.0, 0.3, 0.5, 0.7, 1.0].map(|t| a.lerp(b, t))))
}

/// The greatest distance from a mesh to the true shape.
pub(crate) fn stray(mesh: &Mesh, distance: impl Fn(DVec3) -> f64) -> f64 {
    probes(mesh).map(|point| distance(point).abs()).reduce(f64::max).unwrap()
}

/// The distance to where a function is zero, to first order.
pub(crate) fn implicit(function: impl Fn(DVec3) -> f64) -> impl Fn(DVec3) -> f64 {
    move |point| {
        let slope = |axis| (function(point + 1e-6 * axis) - function(point - 1e-6 * axis)) / 2e-6;
        function(point) / DVec3::from(DVec3::AXES.map(slope)).length()
    }
}

/// Twice the area, along the normal.
pub(crate) fn facing([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a)
}

pub(crate) fn area(mesh: &Mesh) -> f64 {
    triangles(mesh).map(|triangle| facing(triangle).length() / 2.0).sum()
}

/// Negative if the mesh is inside out.
pub(crate) fn volume(mesh: &Mesh) -> f64 {
    triangles(mesh).map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

pub(crate) fn is_watertight(mesh: &Mesh) -> bool {
    !mesh.triangles().is_empty() && mesh.topology().check().is_watertight()
}

pub(crate) fn marked(mesh: &Mesh) -> usize {
    mesh.topology().edges().filter(|edge| edge.marked).count()
}

/// The sharpest fold along an edge that is not marked, in degrees.
pub(crate) fn sharpest_unmarked_fold(mesh: &Mesh) -> f64 {
    let normals: Vec<_> = triangles(mesh).map(facing).collect();
    let edges = mesh.topology().edges().filter(|edge| !edge.marked && edge.sides.len() == 2);
    let folds = edges.map(|edge| {
        let [a, b] = [0, 1].map(|side| normals[edge.sides[side].triangle as usize]);
        a.angle_between(b).to_degrees()
    });
    folds.fold(0.0, f64::max)
}

#[track_caller]
pub(crate) fn assert_near(found: f64, expected: f64, fraction: f64) {
    assert!((found / expected - 1.0).abs() <= fraction, "{found} is not near {expected}");
}
