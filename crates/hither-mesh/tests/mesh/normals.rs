//! Normals by crease angle.

use glam::{DVec3, Vec3};
use hither_mesh::{Mesh, MeshBuilder, Shape, Smoothing, Tessellation};

const CREASE: f64 = 40_f64.to_radians();

/// A shape's triangles, scaled, with no normals and no vertex shared.
fn loose(shape: &Shape, scale: f32) -> Mesh {
    let mesh = shape.tessellate(&Tessellation::default()).unwrap();
    let corners = mesh.triangles().iter().flat_map(|&triangle| mesh.corners(triangle));
    let triangles = (0..mesh.triangles().len() as u32).map(|it| [0, 1, 2].map(|c| it * 3 + c));
    let mut builder = MeshBuilder::new(corners.map(|corner| corner * scale).collect());
    builder.triangles(triangles.collect()).build().unwrap()
}

/// Checks each corner's normal against `expected(position, the triangle's own normal)`.
#[track_caller]
fn assert_normals(mesh: &Mesh, tolerance: f32, expected: impl Fn(DVec3, DVec3) -> DVec3) {
    for &triangle in mesh.triangles() {
        let [a, b, c] = mesh.corners(triangle).map(DVec3::from);
        for (vertex, position) in triangle.into_iter().zip([a, b, c]) {
            let wanted = expected(position, (b - a).cross(c - a).normalize()).normalize().as_vec3();
            let found = mesh.normals().unwrap()[vertex as usize];
            assert!(found.abs_diff_eq(wanted, tolerance), "{found} at {position}, not {wanted}");
        }
    }
}

#[test]
fn a_cylinder_is_round_with_flat_ends_at_any_scale() {
    for scale in [1e-20, 1.0, 1e20] {
        let mesh = loose(&Shape::Cylinder { radius: 1.0, height: 5.0 }, scale);
        let expected = |at: DVec3, own: DVec3| if own.y.abs() > 0.5 { own } else { at.with_y(0.0) };
        assert_normals(&mesh.with_crease_normals(CREASE), 1e-4, expected);
    }
}

#[test]
fn a_sphere_is_smooth() {
    let mesh = loose(&Shape::Sphere { radius: 1.0 }, 1.0).with_crease_normals(CREASE);
    assert_normals(&mesh, 0.05, |position, _| position);
}

fn cube() -> Mesh {
    let corner =
        |bits: u32| Vec3::from([1, 2, 4].map(|bit| if bits & bit > 0 { 1.0 } else { -1.0 }));
    let mut builder = MeshBuilder::new((0..8).map(corner).collect());
    for face in [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]]
    {
        builder.face(&face);
    }
    builder.build().unwrap()
}

#[test]
fn a_cube_is_split_along_its_edges_and_stays_closed() {
    let mesh = cube().with_crease_normals(CREASE);
    assert_normals(&mesh, 0.0, |_, own| own);
    assert_eq!((mesh.positions().len(), mesh.faces().len()), (24, 6));
    assert!(mesh.topology().check().is_watertight());
}

#[test]
fn a_group_is_smooth_at_any_angle() {
    let mesh = cube().with_smoothing(CREASE, &[Smoothing::Group(7); 6]);
    assert_normals(&mesh, 1e-6, |position, _| position);
    assert_eq!(mesh.positions().len(), 8);
}

#[test]
fn the_tip_of_a_cone_keeps_its_slope() {
    let cone = Shape::Cone { radius: 1.0, top_radius: 0.0, height: 4.0 };
    assert_normals(&loose(&cone, 1.0).with_crease_normals(CREASE), 0.2, |_, own| own);
}

#[test]
fn many_faces_on_one_edge_take_no_quadratic_time() {
    const LEAVES: u32 = 100_000;
    let tips = (0..LEAVES).map(|leaf| glam::Vec2::from_angle(leaf as f32).extend(0.0));
    let mut builder = MeshBuilder::new([Vec3::ZERO, Vec3::Z].into_iter().chain(tips).collect());
    builder.triangles((0..LEAVES).map(|leaf| [0, 1, leaf + 2]).collect());
    assert_normals(&builder.build().unwrap().with_crease_normals(CREASE), 0.7, |_, own| own);
}

#[test]
fn a_crease_angle_gives_the_same_normals_on_demand_and_follows_edits() {
    let plain = loose(&Shape::Cylinder { radius: 1.0, height: 5.0 }, 1.0);
    let mut lazy = plain.clone().with_crease_angle(CREASE);
    assert_eq!((lazy.normals(), lazy.positions()), (None, plain.positions()));
    assert_eq!(*lazy.shaded(), plain.with_crease_normals(CREASE));

    lazy.move_vertices(|_, p| Vec3::new(p.y, p.z, p.x)).unwrap();
    let expected = |at: DVec3, own: DVec3| if own.x.abs() > 0.5 { own } else { at.with_x(0.0) };
    assert_normals(lazy.shaded(), 1e-4, expected);
}
