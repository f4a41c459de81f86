//! The analytic shapes against their areas, volumes and equations.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3, Vec2, Vec3, Vec3Swizzles, dvec2, dvec3, uvec2};
use hither_mesh::{Shape, UvSet};

use crate::measure::*;

struct Solid {
    shape: Shape,
    area: f64,
    volume: f64,
    /// The greatest corner of its box.
    reach: DVec3,
    distance: Box<dyn Fn(DVec3) -> f64>,
}

/// The area of the surface made by turning `profile(t)`, for t from 0 to 1.
fn swept_area(profile: impl Fn(f64) -> DVec2) -> f64 {
    let points: Vec<_> = (0..=10_000).map(|i| profile(f64::from(i) / 1e4)).collect();
    points.windows(2).map(|p| PI * (p[0].x + p[1].x) * p[0].distance(p[1])).sum()
}

/// The distance to a wall, or to flat ends at y = ±1.
fn capped(wall: impl Fn(DVec3) -> f64 + 'static) -> Box<dyn Fn(DVec3) -> f64> {
    let wall = implicit(wall);
    Box::new(move |p| wall(p).abs().min(1.0 - p.y.abs()))
}

fn solids() -> Vec<Solid> {
    let across = |p: DVec3| p.xz().length();
    let e = 0.75f64.sqrt();
    vec![
        Solid {
            shape: Shape::Sphere { radius: 2.0 },
            area: 16.0 * PI,
            volume: 32.0 / 3.0 * PI,
            reach: DVec3::splat(2.0),
            distance: Box::new(|p| p.length() - 2.0),
        },
        Solid {
            shape: Shape::Cylinder { radius: 0.5, height: 2.0 },
            area: 2.5 * PI,
            volume: 0.5 * PI,
            reach: dvec3(0.5, 1.0, 0.5),
            distance: capped(move |p| across(p) - 0.5),
        },
        Solid {
            shape: Shape::Cone { radius: 1.5, top_radius: 0.0, height: 2.0 },
            area: 6.0 * PI,
            volume: 1.5 * PI,
            reach: dvec3(1.5, 1.0, 1.5),
            distance: capped(move |p| across(p) - 0.75 * (1.0 - p.y)),
        },
        Solid {
            shape: Shape::Cone { radius: 0.5, top_radius: 2.0, height: 2.0 },
            area: 10.5 * PI,
            volume: 3.5 * PI,
            reach: dvec3(2.0, 1.0, 2.0),
            distance: capped(move |p| across(p) - 1.25 - 0.75 * p.y),
        },
        Solid {
            shape: Shape::Capsule { radius: 1.0, height: 4.0 },
            area: 8.0 * PI,
            volume: 10.0 / 3.0 * PI,
            reach: dvec3(1.0, 2.0, 1.0),
            distance: Box::new(|p| p.distance(p.y.clamp(-1.0, 1.0) * DVec3::Y) - 1.0),
        },
        Solid {
            shape: Shape::Torus { major_radius: 2.0, minor_radius: 0.5 },
            area: 4.0 * PI * PI,
            volume: PI * PI,
            reach: dvec3(2.5, 0.5, 2.5),
            distance: Box::new(move |p| dvec2(across(p) - 2.0, p.y).length() - 0.5),
        },
        Solid {
            shape: Shape::Ellipsoid { radii: dvec3(2.0, 1.0, 1.0) },
            area: TAU * (1.0 + 2.0 * libm::asin(e) / e),
            volume: 8.0 / 3.0 * PI,
            reach: dvec3(2.0, 1.0, 1.0),
            distance: Box::new(implicit(|p| (p / dvec3(2.0, 1.0, 1.0)).length() - 1.0)),
        },
        Solid {
            shape: Shape::Paraboloid { radius: 1.0, height: 2.0 },
            area: PI + PI / 24.0 * (17.0 * 17f64.sqrt() - 1.0),
            volume: PI,
            reach: DVec3::ONE,
            distance: capped(|p| p.y - 1.0 + 2.0 * p.xz().length_squared()),
        },
        Solid {
            shape: Shape::HyperboloidOneSheet { radius: 2.0, waist: 1.0, height: 2.0 },
            area: 8.0 * PI + 2.0 * swept_area(|y| dvec2((1.0 + 3.0 * y * y).sqrt(), y)),
            volume: 4.0 * PI,
            reach: dvec3(2.0, 1.0, 2.0),
            distance: capped(|p| p.xz().length_squared() - 3.0 * p.y * p.y - 1.0),
        },
        Solid {
            shape: Shape::HyperboloidTwoSheets { radius: 1.0, gap: 1.0, height: 2.0 },
            area: TAU + 2.0 * swept_area(|x| dvec2(x, (1.0 + 3.0 * x * x).sqrt() / 2.0)),
            volume: 4.0 / 9.0 * PI,
            reach: DVec3::ONE,
            distance: capped(|p| 4.0 * p.y * p.y - 3.0 * p.xz().length_squared() - 1.0),
        },
    ]
}

#[test]
fn solids_are_watertight_with_exact_bounds_and_close_measures() {
    for solid in solids() {
        let mesh = mesh(&solid.shape);
        assert!(is_watertight(&mesh), "{:?}", solid.shape);
        assert_eq!([-mesh.bounds().min, mesh.bounds().max], [solid.reach; 2]);
        assert_near(area(&mesh), solid.area, 0.003);
        assert_near(volume(&mesh), solid.volume, 0.006);
        assert!(stray(&mesh, &solid.distance) <= solid.reach.max_element() / 400.0);
    }
}

#[test]
fn solids_keep_to_the_tolerance_without_waste_and_converge() {
    for solid in solids() {
        for tolerance in [0.03, 0.003, 0.0003] {
            let mesh = mesh_within(&solid.shape, tolerance);
            let used = stray(&mesh, &solid.distance) / tolerance;
            assert!((0.3..=1.0).contains(&used), "{used} of {tolerance} in {:?}", solid.shape);
            assert_near(area(&mesh), solid.area, 3.0 * tolerance);
            assert_near(volume(&mesh), solid.volume, 4.0 * tolerance);
        }
    }
}

#[test]
fn a_sphere_is_64_by_32_flat_faces_with_true_normals() {
    let sphere = mesh(&Shape::Sphere { radius: 1.0 });
    assert_eq!((sphere.faces().len(), marked(&sphere)), (64 * 32, 0));
    assert_eq!(sphere.normals().unwrap(), sphere.positions());
    let front = sphere.positions().iter().position(|&p| p == Vec3::Z).unwrap();
    assert_eq!(sphere.uvs(UvSet::First).unwrap()[front], Vec2::splat(0.5));
}

#[test]
fn a_box_has_six_upright_faces_and_twelve_marked_edges() {
    let block = mesh(&Shape::Box { size: dvec3(1.0, 2.0, 3.0) });
    assert_eq!((block.faces().len(), block.topology().edges().len(), marked(&block)), (6, 12, 12));
    assert_eq!((area(&block), volume(&block)), (22.0, 6.0));
    for (vertex, uv) in block.uvs(UvSet::First).unwrap().iter().enumerate() {
        if block.normals().unwrap()[vertex].y == 0.0 {
            assert_eq!(uv.y == 0.0, block.positions()[vertex].y > 0.0);
        }
    }
}

#[test]
fn only_rims_are_marked_and_each_cap_is_one_face() {
    let cylinder = mesh(&Shape::Cylinder { radius: 1.0, height: 1.0 });
    assert_eq!((cylinder.faces().len(), marked(&cylinder)), (66, 128));
    assert_eq!(marked(&mesh(&Shape::Cone { radius: 1.0, top_radius: 0.9, height: 0.01 })), 128);
    assert_eq!(marked(&mesh(&Shape::Capsule { radius: 1.0, height: 2.0 })), 0);
    assert_eq!(marked(&mesh(&Shape::Torus { major_radius: 2.0, minor_radius: 1.0 })), 0);
    assert_eq!(marked(&mesh(&Shape::Ellipsoid { radii: dvec3(1.0, 2.0, 3.0) })), 0);
}

#[test]
fn planes_and_discs_are_one_face_towards_y() {
    let plane = mesh(&Shape::Plane { size: dvec2(2.0, 3.0) });
    let ring = mesh(&Shape::Disc { radius: 2.0, inner_radius: 1.0 });
    assert_eq!(plane.bounds().max, dvec3(1.0, 0.0, 1.5));
    assert_near(area(&ring), 3.0 * PI, 0.002);
    for (sheet, edges) in [(plane, 4), (ring, 128)] {
        assert_eq!((sheet.faces().len(), sheet.topology().edges().len()), (1, edges));
        assert!(triangles(&sheet).all(|triangle| facing(triangle).y > 0.0));
    }
}

#[test]
fn axes_are_red_green_and_blue_and_a_grid_has_its_lines() {
    let axes = mesh(&Shape::Axes { length: 2.0 });
    assert_eq!(axes.segments().len(), 3);
    for (&[_, tip], axis) in axes.segments().iter().zip(Vec3::AXES) {
        assert_eq!(axes.positions()[tip as usize], 2.0 * axis);
        assert_eq!(axes.colors().unwrap()[tip as usize], axis.extend(1.0));
    }
    let grid = mesh(&Shape::Grid { size: dvec2(4.0, 2.0), cells: uvec2(4, 1) });
    assert_eq!(segments(&grid).map(|[a, b]| a.distance(b)).sum::<f64>(), 5.0 * 2.0 + 2.0 * 4.0);
    assert_eq!(grid.bounds().max, dvec3(2.0, 0.0, 1.0));
}
