//! Splines and closures against the conics and graphs that they are known to equal.

use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

use glam::{DVec3, dvec3};
use hither_mesh::shape::{Curve, Surface, curve_from_fn, surface_from_fn};
use hither_mesh::{Mesh, MeshError, Shape, Tessellation};
use proptest::prelude::*;

use crate::catalogue::nurbs_circle;
use crate::measure::*;

fn conic(points: [[f64; 2]; 3], weights: [f64; 3]) -> Curve {
    Curve::Nurbs { points: planar(&points), weights: weights.to_vec(), degree: 2, knots: None }
}

fn length(mesh: &Mesh) -> f64 {
    segments(mesh).map(|[a, b]| a.distance(b)).sum()
}

/// All of x² - y² = 1 but the part of the right branch with x < 1.25.
fn hyperbola(sign: f64) -> ([[f64; 2]; 3], [f64; 3]) {
    ([[1.25, 0.75], [0.8, 0.0], [1.25, -0.75]], [sign, -1.25 * sign, sign])
}

#[test]
fn a_nurbs_circle_is_round_and_closed_with_weights_of_either_sign() {
    let circle = mesh_within(&Shape::Curve(nurbs_circle(1.0)), 1e-4);
    assert!(stray(&circle, |p| p.length() - 1.0) <= 1e-4);
    assert_near(length(&circle), TAU, 1e-4);
    assert_eq!(circle.segments().len(), circle.positions().len());
    assert!(circle == mesh_within(&Shape::Curve(nurbs_circle(-3.0)), 1e-4));
}

#[test]
fn an_arc_has_exact_bounds() {
    let arc = Curve::Arc { center: DVec3::Z, radius: 2.0, start: -0.3, sweep: 2.0 };
    let arc = mesh(&Shape::Curve(arc));
    assert_eq!(arc.bounds().max, dvec3(2.0, 2.0, 1.0));
    assert_near(length(&arc), 4.0, 1e-3);
}

#[test]
fn a_negative_weight_that_stays_finite_gives_the_major_arc() {
    let arc = conic([[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]], [1.0, -FRAC_1_SQRT_2, 1.0]);
    let arc = mesh(&Shape::Curve(arc));
    assert_near(length(&arc), 1.5 * PI, 2e-3);
    assert!(stray(&arc, |p| p.length() - 1.0) < 0.01);
}

#[test]
fn a_hyperbola_is_followed_far_out_and_never_bridged() {
    let [curve, negated] = [1.0, -1.0].map(|sign| {
        let (points, weights) = hyperbola(sign);
        mesh_within(&Shape::Curve(conic(points, weights)), 1e-4)
    });
    assert!(curve == negated);
    assert_eq!(curve.positions().len() - curve.segments().len(), 3, "three branches");
    assert!(segments(&curve).all(|[a, b]| a.x * b.x > 0.0));
    assert!(curve.bounds().max.truncate().min(-curve.bounds().min.truncate()).min_element() > 1e3);
    let distance = implicit(|p| p.x * p.x - p.y * p.y - 1.0);
    let relaxed = |p: DVec3| distance(p) / (1.0 + (p - 1.025 * DVec3::X).length_squared() / 2.25);
    assert!(stray(&curve, relaxed) <= 1e-4);
}

#[test]
fn a_line_with_opposite_weights_is_all_that_is_not_between_its_points() {
    let points = planar(&[[-1.0, 0.0], [1.0, 0.0]]);
    let rays = Curve::Nurbs { points, weights: vec![1.0, -2.0], degree: 1, knots: None };
    let rays = mesh(&Shape::Curve(rays));
    assert!(probes(&rays).all(|p| p.x.abs() >= 1.0));
    assert!(rays.bounds().min.x < -1e3 && rays.bounds().max.x > 1e3);
}

#[test]
fn a_parabola_that_only_touches_infinity_is_cut_there() {
    let arms = conic([[-1.0, 1.0], [0.0, -1.0], [1.0, 1.0]], [1.0, -1.7, 1.7 * 1.7]);
    let arms = mesh(&Shape::Curve(arms));
    assert!(segments(&arms).all(|[a, b]| a.x * b.x > 0.0));
    assert!(arms.bounds().max.y > 1e3);
}

#[test]
fn lopsided_weights_do_not_hide_the_curve() {
    let parabola = conic([[-1.0, 1.0], [0.0, -1.0], [1.0, 1.0]], [1.0, 1e5, 1e10]);
    let parabola = mesh_within(&Shape::Curve(parabola), 1e-3);
    assert!(stray(&parabola, implicit(|p| p.y - p.x * p.x)) <= 1e-3);
}

#[test]
fn a_uniform_b_spline_starts_a_sixth_of_the_way_from_its_second_point() {
    let points = planar(&[[0.0, 0.0], [1.0, 6.0], [2.0, 0.0], [3.0, 0.0]]);
    let knots = Some((0..8).map(f64::from).collect());
    let span = mesh(&Shape::Curve(Curve::BSpline { points, degree: 3, knots }));
    assert_eq!(
        [span.bounds().min, span.bounds().max],
        [dvec3(1.0, 1.0, 0.0), dvec3(2.0, 4.0, 0.0)]
    );
}

#[test]
fn a_nurbs_sphere_is_watertight_and_smooth_across_its_double_knots() {
    let Curve::Nurbs { points, weights, knots, .. } = nurbs_circle(1.0) else { unreachable!() };
    let meridian = [6, 7, 0, 1, 2];
    let ring = |m: usize| points.iter().map(|p| (p * points[m].x).with_z(points[m].y)).collect();
    let sphere = Shape::Surface(Surface::Nurbs {
        points: meridian.map(ring).to_vec(),
        weights: meridian.map(|m| weights.iter().map(|w| w * weights[m]).collect()).to_vec(),
        degree_u: 2,
        degree_v: 2,
        knots_u: knots,
        knots_v: Some(vec![0.0, 0.0, 0.0, 1.0, 1.0, 2.0, 2.0, 2.0]),
    });
    let sphere = mesh_within(&sphere, 2e-3);
    assert!(is_watertight(&sphere));
    assert_eq!(marked(&sphere), 0);
    assert!(stray(&sphere, |p| p.length() - 1.0) <= 2e-3);
    assert_near(volume(&sphere), 4.0 / 3.0 * PI, 6e-3);
    let normals = sphere.normals().unwrap().iter();
    assert!(normals.zip(sphere.positions()).all(|(normal, &p)| normal.distance(p) < 2e-3));
}

#[test]
fn a_surface_through_infinity_is_never_bridged() {
    let (points, weights) = hyperbola(1.0);
    let row = |z| points.iter().map(|&[x, y]| dvec3(x, y, z)).collect();
    let sheets = mesh(&Shape::Surface(Surface::Nurbs {
        points: vec![row(0.0), row(1.0)],
        weights: vec![weights.to_vec(); 2],
        degree_u: 2,
        degree_v: 1,
        knots_u: None,
        knots_v: None,
    }));
    assert!(triangles(&sheets).all(|[a, b, c]| a.x * b.x > 0.0 && a.x * c.x > 0.0));
    assert!(sheets.bounds().min.x < -1e3 && sheets.bounds().max.x > 1e3);
    let distance = implicit(|p| p.x * p.x - p.y * p.y - 1.0);
    assert!(stray(&sheets, |p| distance(p) / (1.0 + p.length_squared())) < 0.005);
    for (triangle, corners) in sheets.triangles().iter().zip(triangles(&sheets)) {
        let normal = sheets.normals().unwrap()[triangle[0] as usize].as_dvec3();
        assert!(normal.dot(facing(corners).normalize()) > 0.9);
    }
}

#[test]
fn closures_keep_to_the_tolerance() {
    let fine = Tessellation::default().with_tolerance(1e-3);
    // This wave is zero at every seed, and at every half and quarter between.
    let height = |x: f64| 0.01 * libm::sin(32.0 * TAU * x);
    let wave = curve_from_fn(|t| dvec3(t, height(t), 0.0), &fine).unwrap();
    assert!(stray(&wave, implicit(|p| p.y - height(p.x))) <= 1e-3);
    let saddle = surface_from_fn(|u, v| dvec3(u, v, 9.0 * u * v), &fine).unwrap();
    assert!(stray(&saddle, implicit(|p| p.z - 9.0 * p.x * p.y)) <= 1e-3);
}

#[test]
fn a_closure_welds_at_its_seam_and_poles() {
    let globe = |u: f64, v: f64| {
        let across = libm::sin(PI * v);
        dvec3(across * libm::sin(TAU * u), -libm::cos(PI * v), across * libm::cos(TAU * u))
    };
    let globe = surface_from_fn(globe, &Tessellation::default()).unwrap();
    assert!(is_watertight(&globe));
    assert_near(volume(&globe), 4.0 / 3.0 * PI, 0.005);
}

#[test]
fn a_fold_across_the_grid_is_refined_only_to_the_tolerance() {
    let height = |u: f64, v: f64| (u - 0.7 * v).abs();
    let coarse = Tessellation::default().with_tolerance(0.01).with_max_triangles(200_000);
    let valley = surface_from_fn(|u, v| dvec3(u, v, height(u, v)), &coarse).unwrap();
    assert!(stray(&valley, |p| p.z - height(p.x, p.y)) <= 0.01);
}

#[test]
fn wild_closures_are_refused() {
    let default = Tessellation::default();
    assert_eq!(blamed(curve_from_fn(|t| DVec3::X * (0.5 - t).sqrt(), &default)), "function");
    assert_eq!(blamed(surface_from_fn(|_, _| DVec3::ONE, &default)), "function");
    assert_eq!(blamed(surface_from_fn(|u, v| dvec3(u, v, 1.0 / (u - 0.5)), &default)), "function");
    let cliff = |u: f64, v: f64| dvec3(u, v, f64::from(u > v));
    let cliff = surface_from_fn(cliff, &default.with_max_triangles(1_000_000));
    assert!(matches!(cliff, Err(MeshError::TooManyTriangles { .. })));
}

proptest! {
    #![proptest_config(seeded(40))]

    /// With evenly spaced x, a Bézier curve is the graph of a Bernstein polynomial.
    #[test]
    fn bezier_curves_keep_to_the_tolerance(heights in prop::collection::vec(-1.0..1.0, 3..9)) {
        let degree = (heights.len() - 1) as f64;
        let points = (0..).zip(&heights).map(|(i, &y)| dvec3(f64::from(i) / degree, y, 0.0));
        let curve = mesh_within(&Shape::Curve(Curve::Bezier { points: points.collect() }), 1e-4);
        let de_casteljau = |t: f64| {
            let mut level = heights.clone();
            while level.len() > 1 {
                level = level.windows(2).map(|y| y[0] + t * (y[1] - y[0])).collect();
            }
            level[0]
        };
        prop_assert!(stray(&curve, implicit(|p| p.y - de_casteljau(p.x))) <= 1e-4);
    }
}
