//! Building meshes, and cutting their faces into triangles.

use glam::{DVec3, Vec2, Vec3};
use hither_mesh::{Mesh, MeshBuilder, UvSet};
use proptest::prelude::*;

use crate::measure::*;

fn builder(points: &[[f64; 2]]) -> MeshBuilder {
    MeshBuilder::new(planar(points).into_iter().map(DVec3::as_vec3).collect())
}

fn polygon(points: &[[f64; 2]]) -> Mesh {
    builder(points).face(&(0..points.len() as u32).collect::<Vec<_>>()).build().unwrap()
}

#[test]
fn a_concave_face_is_not_fanned_whichever_way_it_winds() {
    let mut corners = [[2.0, 1.0], [1.0, 1.0], [1.0, 2.0], [0.0, 2.0], [0.0, 0.0], [2.0, 0.0]];
    for sign in [1.0, -1.0] {
        let ell = polygon(&corners);
        assert_eq!((area(&ell), ell.faces().len(), ell.topology().edges().len()), (3.0, 1, 6));
        assert!(triangles(&ell).all(|triangle| sign * facing(triangle).z >= 0.0));
        corners.reverse();
    }
}

#[test]
fn a_hole_may_wind_either_way() {
    let outer = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];
    let points = [outer, outer.map(|corner| corner.map(|x| 1.0 + x / 2.0))].concat();
    for hole in [[4, 5, 6, 7], [7, 6, 5, 4]] {
        let frame = builder(&points).face_with_holes(&[0, 1, 2, 3], &[&hole]).build().unwrap();
        assert_eq!((area(&frame), frame.topology().edges().len()), (12.0, 8));
    }
}

#[test]
fn faces_and_loose_triangles_share_one_table() {
    let mut mixed = builder(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [9.0, 9.0]]);
    mixed
        .triangles(vec![[0, 1, 2]])
        .face(&[0, 1, 2, 3])
        .triangles(vec![[0, 2, 3]])
        .face(&[1, 2, 3]);
    let mixed = mixed.build().unwrap();
    assert_eq!(mixed.faces().collect::<Vec<_>>(), [0..1, 1..3, 3..4, 4..5]);
    assert_eq!(mixed.bounds().max, DVec3::new(1.0, 1.0, 0.0), "unused vertices do not count");
}

#[test]
fn each_fault_names_its_table() {
    let three = || builder(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]);
    assert_eq!(blamed(three().face(&[0, 1, 3]).build()), "faces");
    assert_eq!(blamed(three().face(&[0, 1]).build()), "faces");
    assert_eq!(blamed(three().triangles(vec![[0, 1, 3]]).build()), "faces");
    assert_eq!(blamed(three().segments([[0, 3]]).build()), "segments");
    assert_eq!(blamed(three().points([3]).build()), "points");
    assert_eq!(blamed(three().mark_edges([[0, 3]]).build()), "marked_edges");
    assert_eq!(blamed(three().normals(vec![Vec3::Z]).build()), "normals");
    assert_eq!(blamed(three().uvs(UvSet::Second, vec![Vec2::NAN; 3]).build()), "uvs");
    assert_eq!(
        blamed(MeshBuilder::new(vec![Vec3::NAN; 4]).face(&[0, 1, 2, 3]).build()),
        "vertices"
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    /// A bar chart has corners in line all along its base, and wherever two bars are level.
    #[test]
    fn corners_in_line_are_kept(heights in prop::collection::vec(1..4u8, 1..9), turn in 0..40usize) {
        let bars = (0..heights.len() as u8).map(f64::from).zip(heights.iter().map(|&h| f64::from(h)));
        let base = (0..=heights.len()).map(|x| [x as f64, 0.0]);
        let tops = bars.rev().flat_map(|(x, y)| [[x + 1.0, y], [x, y]]);
        let mut corners: Vec<_> = base.chain(tops).collect();
        corners.dedup();
        let count = corners.len();
        corners.rotate_left(turn % count);

        let chart = polygon(&corners);
        prop_assert_eq!(area(&chart), f64::from(heights.iter().sum::<u8>()));
        prop_assert_eq!(chart.triangles().len(), count - 2);
        prop_assert_eq!(chart.topology().edges().len(), count);
    }
}
