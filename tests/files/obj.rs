//! OBJ and MTL.

use hither::glam::{Vec2, Vec3, Vec4};
use hither::{Color, Material, Shading, UvSet, Wrap};

use crate::fixtures::{assert_mentions, error, load, load_all, only_warning, pieces, png, scene};

const CORNERS: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";

/// Two faces that meet at a right angle, and two that meet at about 11 degrees.
const FOLD: &str = "v 0 0 0\nv 0 1 0\nv 1 0 0\nv 0 0 1\n";
const BEND: &str = "v 0 0 0\nv 0 1 0\nv 1 0 0\nv -1 0 0.2\n";

#[test]
fn a_concave_face_stays_one_face() {
    let text = "v 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nv 2 0 0\nf 1 2 3 4 5 6";
    let scene = scene("l.obj", text);
    assert_eq!(scene.measure().unwrap().area, 3.0);
    assert_eq!(pieces(&scene)[0].mesh.topology().edges().len(), 6);
}

#[test]
fn some_colours_and_a_missing_library() {
    let text = "mtllib gone.mtl\nv 0 0 0 1 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3";
    let loaded = load("a.obj", text).unwrap();
    assert_mentions(&only_warning(&loaded), &["a.obj:1:8", "`gone.mtl`"]);
    let piece = pieces(&loaded.scene)[0];
    assert_eq!(piece.mesh.colors().unwrap(), [Vec4::new(1.0, 0.0, 0.0, 1.0), Vec4::ONE, Vec4::ONE]);
    assert_eq!(piece.look.color(), None);
}

#[test]
fn names_with_spaces_backslashes_and_the_wrong_case() {
    let text = format!("mtllib my file.mtl\n{CORNERS}vt 0 0.25\nusemtl a b\nf 1/1 2/1 3/1");
    let loaded = load_all(&[
        ("a.obj", text.as_bytes()),
        ("my file.mtl", b"newmtl a b\nmap_Kd -s 1 10 1 -clamp on .\\Maps\\My Tex.PNG"),
        ("maps/my tex.png", &png(&[[9, 8, 7]])),
    ])
    .unwrap();
    assert_eq!(loaded.warnings, []);
    let piece = pieces(&loaded.scene)[0];
    let map = piece.look.material().maps.base_color.as_ref().unwrap();
    assert_eq!((map.texture.texels(), map.sampler.wrap_v), (&[[9, 8, 7, 255]][..], Wrap::Clamp));
    // A v of 0.25 is scaled to 2.5 textures up from the bottom, which is 1.5 above the top.
    let uv = piece.mesh.uvs(UvSet::First).unwrap()[0];
    assert_eq!(map.transform.transform_point2(uv), Vec2::new(0.0, -1.5));
}

#[test]
fn materials_have_colours_highlights_and_masks() {
    let text = format!(
        "mtllib a.mtl b.mtl\n{CORNERS}usemtl x\nf 1 2 3\nusemtl y\nf 1 2 3\nusemtl z\nf 1 2 3"
    );
    let loaded = load_all(&[
        ("a.obj", text.as_bytes()),
        ("a.mtl", b"newmtl x\nKd 1 0.5 0\nKs 1\nNs 80\nd 0.5\nnewmtl unused\nmap_Kd gone.png"),
        ("b.mtl", b"newmtl y\nKd 0 0 0\nPr 0.25\nmap_Kd c.png\nmap_d d.png\nbump d.png"),
        ("c.png", &png(&[[1, 2, 3], [4, 5, 6]])),
        ("d.png", &png(&[[70; 3]])),
    ])
    .unwrap();
    assert_mentions(&only_warning(&loaded), &["no library defines `z`"]);
    let [x, y, _] = pieces(&loaded.scene)[..] else { panic!("three pieces") };
    assert_eq!((x.look.color(), x.look.opacity()), (Some(Color::srgb(1.0, 0.5, 0.0)), 0.5));
    let highlight = Shading::BlinnPhong { specular: Color::WHITE, shininess: 80.0 };
    assert_eq!(x.look.material().shading, highlight);
    let material = y.look.material();
    assert_eq!(y.look.color(), None, "black under a texture would hide it");
    assert_eq!(material.shading, Shading::MetallicRoughness { metallic: 0.0, roughness: 0.25 });
    let texels = material.maps.slots().map(|map| map.map(|map| map.texture.texels()));
    assert_eq!(texels[0].unwrap(), [[1, 2, 3, 70], [4, 5, 6, 70]]);
    assert_eq!(texels[2].unwrap(), [[128, 128, 255, 255]], "level heights face straight out");
}

#[test]
fn objects_and_groups_are_nodes() {
    let text = format!(
        "{CORNERS}o car\ng left door\nf 1 2 3\ng roof\nl 1 2 3\ng left door\nf -1 -2 -3\no sign\np 1 2"
    );
    let scene = scene("a.obj", text);
    let sizes = ["car/left door", "car/roof", "sign"].map(|path| {
        let id = scene.find(path).unwrap().node;
        let Some(&hither::Geometry::Mesh(mesh)) = scene.node(id).unwrap().geometry() else {
            panic!("{path} has no mesh")
        };
        let mesh = scene.mesh(mesh).unwrap();
        [mesh.triangles().len(), mesh.segments().len(), mesh.points().len()]
    });
    assert_eq!(sizes, [[2, 0, 0], [0, 2, 0], [0, 0, 2]]);
}

#[test]
fn smoothing_groups_overrule_the_crease_angle() {
    let is_smooth = |vertices: &str, first: &str, second: &str| {
        let scene = scene("a.obj", format!("{vertices}{first}\nf 1 3 2\n{second}\nf 1 2 4"));
        let normals = pieces(&scene)[0].mesh.normals();
        normals.is_some_and(|normals| normals[0] != Vec3::Z)
    };
    assert!(!is_smooth(FOLD, "", "") && is_smooth(BEND, "", ""));
    assert!(is_smooth(FOLD, "s 1", ""));
    assert!(!is_smooth(BEND, "s 1", "s 2") && !is_smooth(BEND, "s off", ""));
    assert!(is_smooth(BEND, "g a", "g b"), "a group's border is no crease");
}

#[test]
fn given_normals_are_kept_beside_computed_ones() {
    let scene = scene("a.obj", format!("{FOLD}vn 0 2 0\nf 1//1 3//1 2//1\nf 1 2 4"));
    let mesh = pieces(&scene)[0].mesh;
    let normals = mesh.triangles().iter().map(|it| it.map(|v| mesh.normals().unwrap()[v as usize]));
    assert_eq!(normals.collect::<Vec<_>>(), [[Vec3::Y; 3], [Vec3::X; 3]]);
}

#[test]
fn continuations_comments_and_forward_references() {
    let text =
        "f 1/ 2// \\\n 3 # done\nv 0 0 0 1\nV 1e0 +0 0.\nv 0 \\\r\n 1 0#\nvn -nan(ind) 1.#QNAN nan";
    assert_eq!(scene("a.obj", text).measure().unwrap().area, 0.5);
}

#[test]
fn vertices_alone_are_a_cloud() {
    let scene = scene("a.obj", "v 0 0 0 255 0 0\nv 1 1 1 0 0 255");
    let mesh = pieces(&scene)[0].mesh;
    assert_eq!(
        (mesh.points(), mesh.colors().unwrap()[1]),
        (&[0, 1][..], Vec4::new(0., 0., 1., 1.))
    );
}

#[test]
fn each_fault_has_its_place() {
    for (last_line, mentions) in [
        ("v 0,5 1 2", &["a.obj:4:3", "decimal comma"][..]),
        ("v 1 2", &["a.obj:4:6", "cut short"]),
        ("v 1 nan 2", &["a.obj:4:5", "finite"]),
        ("f 1 2 4", &["a.obj:4:7", "no vertex 4", "there are 3"]),
        ("f 1 2 -4", &["a.obj:4:7", "no vertex -4"]),
        ("f 0 1 2", &["a.obj:4:3", "numbered from 1"]),
        ("f 1/1 2/1 3/1", &["a.obj:4:3", "no texture coordinate 1"]),
        ("vt 0 0\nf 1/1 2/1 3/", &["a.obj:5:13", "cut short"]),
        ("vt 0 0\nvn 0 0 1\nf 1/1/1 2/1/1 3/1", &["a.obj:6:18", "cut short"]),
        ("f 1 2 x", &["a.obj:4:7", "`x`"]),
        ("f 1 2\n#", &["a.obj:4:6", "at least 3"]),
    ] {
        assert_mentions(&error("a.obj", format!("{CORNERS}{last_line}")), mentions);
    }
    assert_mentions(&error("a.obj", "<html>Not found</html>"), &["no vertices"]);
}

#[test]
fn what_is_not_drawn_is_warned_of_once() {
    let loaded =
        load("a.obj", format!("{CORNERS}f 1 2 3\ncstype bezier\ncurv 0 1 1 2\ncurv 0 1 2 3"));
    assert_mentions(&only_warning(&loaded.unwrap()), &["a.obj:6:1", "free-form"]);
}

/// Loads a triangle whose material has the given statements, beside a picture called `file`.
#[track_caller]
fn material(statements: &str, file: &str) -> Material {
    let text = format!("mtllib a.mtl\n{CORNERS}usemtl m\nf 1 2 3");
    let (library, picture) = (format!("newmtl m\n{statements}"), png(&[[1, 2, 200]]));
    let files = [("a.obj", text.as_bytes()), ("a.mtl", library.as_bytes()), (file, &picture)];
    let loaded = load_all(&files).unwrap();
    assert_eq!(loaded.warnings, []);
    pieces(&loaded.scene)[0].look.material().clone()
}

#[test]
fn a_highlight_with_no_exponent_is_none() {
    let matt = Shading::BlinnPhong { specular: Color::BLACK, shininess: 1.0 };
    assert_eq!(material("Ks 1 1 1\nillum 2\nNs 0.0", "a.png").shading, matt);
}

#[test]
fn a_texture_is_found_however_its_name_is_written() {
    for (written, stored) in [
        ("q.png # diffuse", "q.png"),
        ("\"my q.png\" -clamp on # diffuse", "my q.png"),
        ("Material #25 -s.png", "Material #25 -s.png"),
        ("q.png - copy.png ", "q.png - copy.png"),
        ("\u{e9}.png", "e\u{301}.png"),
        ("e\u{301}.png", "\u{e9}.png"),
        (r"C:\Users\bob\proj\maps\my tex.png", "maps/my tex.png"),
    ] {
        assert!(
            material(&format!("map_Kd {written}"), stored).maps.base_color.is_some(),
            "{written}"
        );
    }
    assert_eq!(material("bump b.png -s 2 2 -bm 0.25", "b.png").normal_scale, 0.25);
}

#[test]
fn a_material_with_no_library_is_a_warning() {
    let loaded = load("a.obj", format!("{CORNERS}usemtl oak\nf 1 2 3")).unwrap();
    assert_mentions(&only_warning(&loaded), &["a.obj:4:8", "`oak`", "`mtllib`"]);
}
