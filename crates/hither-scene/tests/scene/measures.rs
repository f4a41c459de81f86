//! Stored meshes, and exact measurements of them.

use glam::{DVec3, Vec3};
use hither_geom::{Bounds, Framable};
use hither_mesh::{MeshBuilder, Shape};
use hither_scene::{Node, Scene, SceneError};
use proptest::prelude::*;

use crate::arbitrary::{point, seeded, transform};
use crate::fixtures::{Cart, add, assert_near, cube};

#[test]
fn a_flattened_cube_keeps_its_triangles_and_the_area_of_two_faces() {
    let mut scene = Scene::new();
    let flat = Node::mesh(cube(&mut scene)).scaled([1.0, -3.0, 0.0]).translated(DVec3::Z);
    add(&mut scene, flat);
    let measures = scene.measure().unwrap();
    assert_eq!((measures.triangles, measures.area), (12, 24.0));
    assert_near(measures.centroid.unwrap(), DVec3::Z);
}

#[test]
fn segments_and_points_are_measured_and_unused_vertices_are_not() {
    let mut scene = Scene::new();
    let positions = vec![Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::splat(100.0)];
    let mesh = MeshBuilder::new(positions).segments([[0, 1]]).points([2]).build().unwrap();
    let mesh = scene.add_mesh(mesh).unwrap();
    add(&mut scene, Node::mesh(mesh));
    let measures = scene.measure().unwrap();
    assert_eq!((measures.segments, measures.points, measures.centroid), (1, 1, None));
    assert_eq!(measures.bounds, Bounds { min: DVec3::ZERO, max: DVec3::new(1.0, 1.0, 0.0) });
    assert_eq!(scene.farthest(&[DVec3::Y; 6]), [1.0; 6]);
}

#[test]
fn a_mesh_can_be_removed_once_nothing_draws_it_and_is_then_refused() {
    let mut scene = Scene::new();
    let mesh = cube(&mut scene);
    let node = add(&mut scene, Node::mesh(mesh));
    assert_eq!(scene.remove_mesh(mesh), Err(SceneError::InUse(1)));
    scene.remove(node).unwrap();
    scene.remove_mesh(mesh).unwrap();
    assert_eq!(scene.stored_primitives(), 0);
    cube(&mut scene);
    assert_eq!(scene.insert(scene.root(), Node::mesh(mesh)), Err(SceneError::StaleMesh));
}

#[test]
fn the_limit_on_triangles_counts_stored_meshes_and_not_their_instances() {
    let Cart { mut scene, .. } = Cart::new();
    scene.settings.limits.triangles = 24;
    cube(&mut scene);
    let message = scene.add_shape(Shape::Box { size: DVec3::ONE }).unwrap_err().to_string();
    assert_eq!(message, "over the limit of 24 stored triangles: it needs 36 or more");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 32, ..seeded() })]

    #[test]
    fn the_reach_of_large_meshes_is_that_of_their_farthest_vertex(
        placements in prop::collection::vec(transform(), 1..6),
        directions in prop::array::uniform6(point(2.0)),
    ) {
        let mut scene = Scene::new();
        let ball = scene.add_shape_within(Shape::Sphere { radius: 2.0 }, 0.005).unwrap();
        let mut vertices = Vec::new();
        for placement in placements {
            add(&mut scene, Node::mesh(ball).transformed(placement));
            let positions = scene.mesh(ball).unwrap().positions().iter();
            vertices.extend(positions.map(|&p| placement.matrix().transform_point3(p.into())));
        }
        for (found, direction) in scene.farthest(&directions).into_iter().zip(directions) {
            let farthest = vertices.iter().map(|p| p.dot(direction)).reduce(f64::max).unwrap();
            assert_near(DVec3::X * found, DVec3::X * farthest);
        }
    }
}
