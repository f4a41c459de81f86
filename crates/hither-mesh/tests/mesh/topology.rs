//! Edge tables and adjacency.

use glam::{DVec3, Vec3};
use hither_mesh::{Mesh, MeshBuilder, Shape};

use crate::measure::mesh;

/// A cube as an STL file has it, with three vertices of its own for each triangle.
fn loose_cube(edit: impl FnOnce(&mut Vec<[Vec3; 3]>)) -> Mesh {
    let cube = mesh(&Shape::Box { size: DVec3::ONE });
    let mut soup: Vec<_> =
        cube.triangles().iter().map(|&triangle| cube.corners(triangle)).collect();
    edit(&mut soup);
    let triangles = (0..soup.len() as u32).map(|i| [3 * i, 3 * i + 1, 3 * i + 2]).collect();
    MeshBuilder::new(soup.into_flattened()).triangles(triangles).build().unwrap()
}

/// How many edges are open, non-manifold and misoriented.
fn faults(mesh: &Mesh) -> [usize; 3] {
    let check = mesh.topology().check();
    [check.open.len(), check.non_manifold.len(), check.misoriented.len()]
}

#[test]
fn thirty_six_loose_vertices_weld_into_a_cube() {
    let cube = loose_cube(|_| {});
    let topology = cube.topology();
    let distinct = (0..).zip(topology.welded()).filter(|&(vertex, &first)| vertex == first);
    assert_eq!((cube.positions().len(), distinct.count(), topology.edges().len()), (36, 8, 18));
    assert!(topology.check().is_watertight());
}

#[test]
fn faults_are_told_apart() {
    assert_eq!(faults(&loose_cube(|soup| soup.truncate(11))), [3, 0, 0]);
    assert_eq!(faults(&loose_cube(|soup| soup[0].reverse())), [0, 0, 3]);
    assert_eq!(
        faults(&loose_cube(|soup| soup.push([soup[0][0], soup[0][1], Vec3::ZERO]))),
        [2, 1, 0]
    );
    assert_eq!(faults(&loose_cube(|soup| soup.push([soup[0][0], soup[0][1], soup[0][0]]))), [0; 3]);
}

#[test]
fn a_box_has_four_neighbours_a_face_and_three_edges_a_vertex() {
    let cube = mesh(&Shape::Box { size: DVec3::ONE });
    let topology = cube.topology();
    assert!((0..6).all(|face| topology.neighbors(face).count() == 4));
    assert!((0..24).all(|vertex| topology.vertex_edges(vertex).len() == 3));
    assert!(topology.edge_between(0, 1).is_some());
    assert_eq!(topology.edge_between(0, 2), None, "a diagonal is not an edge");
    assert!(topology.edge(12).is_none() && topology.face_edges(6).is_empty());
}
