//! Polygons and extrusions, against counting crossings.

use glam::{DVec2, DVec3, dvec2};
use hither_mesh::{MeshError, Shape, Tessellation};
use proptest::prelude::*;

use crate::measure::*;

fn square(half: f64) -> Vec<DVec2> {
    flat(&[[-half, -half], [half, -half], [half, half], [-half, half]])
}

fn is_inside(ring: &[DVec2], p: DVec2) -> bool {
    let sides = ring.iter().zip(ring.iter().cycle().skip(1));
    let crossed = sides.filter(|(a, b)| {
        (a.y > p.y) != (b.y > p.y) && p.x < a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x)
    });
    crossed.count() % 2 == 1
}

#[test]
fn a_hole_in_a_hole_is_an_island() {
    let (outline, holes) = (square(3.0), vec![square(2.0), square(1.0)]);
    let target = mesh(&Shape::Polygon { outline: outline.clone(), holes: holes.clone() });
    assert_eq!((area(&target), target.faces().len(), marked(&target)), (24.0, 2, 12));
    let solid = mesh(&Shape::Extrusion { outline, holes, depth: 0.5 });
    assert!(is_watertight(&solid));
    assert_eq!((solid.faces().len(), marked(&solid), solid.bounds().max.z), (16, 36, 0.25));
    assert_near(volume(&solid), 12.0, 1e-12);
}

#[test]
fn a_finely_drawn_circle_extrudes_smooth() {
    let outline = (0..40).map(|i| DVec2::from_angle(f64::from(9 * i).to_radians())).collect();
    assert_eq!(marked(&mesh(&Shape::Extrusion { outline, holes: vec![], depth: 1.0 })), 80);
}

#[test]
fn a_scribble_is_refused_before_its_crossings_are_found() {
    let outline = (0..100_000).map(|i| DVec2::from_angle(2.4 * f64::from(i))).collect();
    let result = Shape::Polygon { outline, holes: vec![] }.tessellate(&Tessellation::default());
    assert!(matches!(result, Err(MeshError::TooManyTriangles { .. })));
}

fn points(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<DVec2>> {
    prop::collection::vec((-1.0..1.0, -1.0..1.0).prop_map(|(x, y)| dvec2(x, y)), count)
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn crossing_outlines_fill_by_even_odd(
        outline in points(3..12), hole in points(3..6), probes in points(50..51),
    ) {
        let polygon = mesh(&Shape::Polygon { outline: outline.clone(), holes: vec![hole.clone()] });
        for probe in probes {
            let covers = |corners: &[DVec3; 3]| is_inside(&corners.map(DVec3::truncate), probe);
            let expected = is_inside(&outline, probe) != is_inside(&hole, probe);
            prop_assert_eq!(triangles(&polygon).filter(covers).count(), usize::from(expected));
        }
        let solid = mesh(&Shape::Extrusion { outline, holes: vec![hole], depth: 2.0 });
        prop_assert!(solid.topology().check().open.is_empty());
        assert_near(volume(&solid), 2.0 * area(&polygon), 1e-6);
    }
}
