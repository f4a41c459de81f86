//! Models in a surveyor's coordinates.

use hither::Transform;
use hither::glam::DVec3;

use crate::fixtures::{assert_mentions, export, reload, scene};
use crate::ply;

/// A right triangle with sides of 0.3, where 32-bit numbers are half a unit apart.
const CORNERS: [&str; 3] =
    ["500000.1 -5400000.4 12.5", "500000.4 -5400000.4 12.5", "500000.1 -5400000.1 12.5"];

#[test]
fn a_small_model_far_away_keeps_its_shape_and_its_place() {
    let rows = |keyword: &str| CORNERS.map(|corner| format!("{keyword} {corner}\n")).concat();
    let elements = "element vertex 3\nXYZ\nelement face 1\nproperty list uchar int vertex_indices";
    let facet = format!("facet outer loop\n{}endloop endfacet", rows("vertex"));
    for (name, text) in [
        ("a.obj", rows("v") + "o outer\ng inner\nf 1 2 3"),
        ("a.ply", ply::text(elements, &(rows("") + "3 0 1 2"))),
        ("a.stl", format!("solid\n{facet}\nendsolid")),
    ] {
        let read = scene(name, text);
        let [obj, glb] = ["b.obj", "b.glb"].map(|name| reload(&export(&read, name)));
        for measures in [&read, &obj, &glb].map(|scene| scene.measure().unwrap()) {
            let least = DVec3::new(500_000.1, -5_400_000.4, 12.5);
            assert!((measures.area - 0.045).abs() < 1e-6, "{name}: {measures:?}");
            assert!(measures.bounds.min.abs_diff_eq(least, 1e-6), "{name}: {measures:?}");
        }
        assert_mentions(&format!("{:?}", export(&read, "b.stl").warnings), &["precision"]);
    }
}

#[test]
fn a_large_model_is_not_moved() {
    let scene = scene("a.obj", "o big\nv 90000 0 0\nv 80000 0 0\nv 90000 9 0\nf 1 2 3");
    assert_eq!(scene.local_transform(scene.find("big").unwrap().node), Ok(Transform::IDENTITY));
}
