//! Octrees, against a plain array of cells.

use std::collections::HashSet;

use glam::{IVec3, UVec3};
use hither_mesh::Shape;
use hither_mesh::shape::Voxel;
use proptest::prelude::*;

use crate::measure::*;

#[test]
fn a_tiny_cell_on_a_large_one_costs_little_and_leaves_no_crack() {
    let tiny = Voxel { depth: 20, index: UVec3::new(1 << 19, 1234, 0) };
    let voxels = vec![Voxel { depth: 1, index: UVec3::ZERO }, tiny];
    let boundary = mesh(&Shape::Octree { size: 2.0, voxels });
    assert!(is_watertight(&boundary));
    assert!(boundary.triangles().len() < 500);
}

#[test]
fn edges_within_a_flat_wall_are_not_marked() {
    let voxels = [UVec3::ZERO, UVec3::X].map(|index| Voxel { depth: 1, index }).to_vec();
    let bar = mesh(&Shape::Octree { size: 2.0, voxels });
    assert_eq!((bar.faces().len(), marked(&bar)), (10, 16));
}

fn voxel() -> impl Strategy<Value = Voxel> {
    (1..4u32, [0..8u32, 0..8, 0..8])
        .prop_map(|(depth, index)| Voxel { depth, index: UVec3::from(index) >> (3 - depth) })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_boundary_is_that_of_the_cells(voxels in prop::collection::vec(voxel(), 1..25)) {
        let all = (0..512).map(|i| UVec3::new(i, i >> 3, i >> 6) & 7);
        let full = all.filter(|&cell| voxels.iter().any(|v| cell >> (3 - v.depth) == v.index));
        let full: HashSet<_> = full.map(|cell| cell.as_ivec3()).collect();
        let beside = full.iter().flat_map(|&cell| IVec3::AXES.map(|axis| [cell + axis, cell - axis]));
        let exposed = beside.flatten().filter(|cell| !full.contains(cell)).count();

        let boundary = mesh(&Shape::Octree { size: 8.0, voxels });
        assert_near(area(&boundary), exposed as f64, 1e-12);
        assert_near(volume(&boundary), full.len() as f64, 1e-12);
        let check = boundary.topology().check();
        prop_assert!(check.open.is_empty() && check.misoriented.is_empty());
    }
}
