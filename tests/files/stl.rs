//! STL, in text and binary.

use hither::Up;
use hither::glam::Vec3;

use crate::fixtures::{assert_mentions, binary_stl, error, pieces, scene};

pub(crate) const TRIANGLES: [[f32; 9]; 2] =
    [[0., 0., 0., 1., 0., 0., 0., 1., 0.], [1., 0., 0., 1., 1., 0., 0., 1., -0.]];

pub(crate) const SOLID: &str = "solid Tür 1
  facet normal 0 0 0
    outer loop
      vertex 0 0 0
      vertex 1.0e+000 0 0
      vertex 0 1 0
    endloop
  endfacet
endsolid
";

#[test]
fn a_binary_header_may_start_with_solid() {
    for padding in [&b""[..], b"\n", &[0; 200]] {
        let scene = scene("a.STL", [&binary_stl("solid part\n", &TRIANGLES), padding].concat());
        let mesh = pieces(&scene)[0].mesh;
        assert_eq!((mesh.triangles().len(), scene.settings.up), (2, Up::Z));
        assert_eq!(mesh.normals().unwrap(), [Vec3::Z; 4], "shared corners are one vertex");
    }
}

#[test]
fn text_may_hold_several_solids_with_zero_normals() {
    let second = SOLID.replace("Tür 1", "b").replace("endloop", "end loop").to_uppercase();
    let scene = scene("a.stl", format!("{SOLID}{second}"));
    assert!(scene.find("Tür 1").is_ok() && scene.find("B").is_ok());
    let normals: Vec<_> = pieces(&scene).iter().map(|it| it.mesh.normals().unwrap()).collect();
    assert_eq!(normals, [[Vec3::Z; 3]; 2]);
}

#[test]
fn rounding_noise_about_zero_leaves_no_seam() {
    let mut triangles = TRIANGLES;
    (triangles[0][5], triangles[1][2], triangles[1][6]) = (1e-17, -3e-16, 6e-17);
    let scene = scene("a.stl", binary_stl("", &triangles));
    assert_eq!(pieces(&scene)[0].mesh.topology().edges().len(), 5);
}

#[test]
fn a_wrong_count_is_an_error() {
    let mut bytes = binary_stl("solid", &TRIANGLES);
    bytes[80] = 1;
    assert_mentions(&error("a.stl", &bytes), &["expected 1 triangles, but found 2"]);
    bytes[80..84].fill(0xff);
    assert_mentions(&error("a.stl", &bytes), &["cut short", "4294967295", "found 2"]);
}

#[test]
fn each_fault_has_its_place() {
    assert_mentions(&error("a.stl", SOLID.replace("1.0e", "1,0e")), &[":5:14", "decimal comma"]);
    assert_mentions(&error("a.stl", SOLID.replace("normal 0", "normal 0,0")), &["decimal comma"]);
    assert_mentions(&error("a.stl", SOLID.replace("vertex 0 1 0", "")), &[":7:5", "`vertex`"]);
    assert_mentions(&error("a.stl", binary_stl("", &[[f32::NAN; 9]])), &["byte 84", "finite"]);
}

#[test]
fn a_count_of_zero_stands_for_every_whole_record() {
    let mut bytes = binary_stl("", &TRIANGLES);
    bytes[80] = 0;
    assert_eq!(scene("a.stl", &bytes).measure().unwrap().area, 1.0);
    assert_mentions(&error("a.stl", &bytes[..bytes.len() - 1]), &["expected 0 triangles"]);
}
