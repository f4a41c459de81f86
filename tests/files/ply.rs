//! PLY, in its three encodings.

use hither::glam::{Vec2, Vec3, Vec4};
use hither::{Color, UvSet};

use crate::fixtures::{assert_mentions, error, load, load_all, only_warning, pieces, png, scene};

/// The first number starts with the byte of a line feed when it is little-endian.
const POSITIONS: [[f32; 3]; 3] =
    [[f32::from_bits(0x3f80_000a), 0., 0.], [2., 0.1, 0.], [0., 3., -7.]];

fn header(format: &str, rest: &str) -> String {
    let xyz = "property float x\nproperty float y\nproperty float z";
    format!("ply\nformat {format} 1.0\ncomment Tür\n{}\nend_header\n", rest.replace("XYZ", xyz))
}

pub(crate) fn text(elements: &str, rows: &str) -> String {
    header("ascii", elements) + rows
}

pub(crate) fn binary(order: &str, line_end: &str) -> Vec<u8> {
    let elements = "element vertex 3\nXYZ\nelement face 1\nproperty list uchar int vertex_index";
    let header = header(&format!("binary_{order}_endian"), elements).replace('\n', line_end);
    let bytes = if order == "big" { u32::to_be_bytes } else { u32::to_le_bytes };
    let positions = POSITIONS.as_flattened().iter().flat_map(|it| bytes(it.to_bits()));
    header
        .bytes()
        .chain(positions)
        .chain([3])
        .chain([0, 1, 2].into_iter().flat_map(bytes))
        .collect()
}

#[test]
fn binary_is_exact_after_any_line_end() {
    for order in ["little", "big"] {
        for line_end in ["\n", "\r\n", "\r"] {
            let scene = scene("a.ply", binary(order, line_end));
            let mesh = pieces(&scene)[0].mesh;
            assert_eq!(mesh.corners(mesh.triangles()[0]), POSITIONS.map(Vec3::from));
        }
    }
}

#[test]
fn a_cut_file_gives_both_counts() {
    let bytes = binary("little", "\r\n");
    let message = error("a.ply", &bytes[..bytes.len() - 20]);
    assert_mentions(&message, &["at byte", "expected 3 `vertex` elements, but found 2"]);
    let huge = text("element vertex 4000000000000\nXYZ", "0 0 0");
    assert_mentions(&error("a.ply", huge), &["expected 4000000000000", "found 1"]);
}

#[test]
fn polygons_strips_and_edges() {
    let elements = "element vertex 4\nXYZ\nproperty list uchar float unknown
element face 1\nproperty list uchar uint vertex_indices
element material 1\nproperty float shine\nelement nothing 99999999999
element tristrips 1\nproperty list int int vertex_indices
element edge 1\nproperty int vertex1\nproperty int vertex2";
    let rows = "0 0 0 0\n1 0 0 1 9\n1 1 0 0\n0 1 0 0\n4 0 1 2 3\n0.5\n8 0 1 3 2 -1 0 1 2\n0 2\n";
    let scene = scene("a.ply", text(elements, rows));
    let mesh = pieces(&scene)[0].mesh;
    assert_eq!(
        (mesh.faces().len(), mesh.triangles().len(), mesh.segments()),
        (4, 5, &[[0, 2]][..])
    );
    assert_eq!(mesh.normals().unwrap(), [Vec3::Z; 4], "every triangle is wound the same way");
}

#[test]
fn a_cloud_has_colours_on_any_scale() {
    let expected = Vec4::from(Color::srgb(1.0, 0.2, 0.0));
    for (kind, row) in [
        ("uchar", "255 51 0"),
        ("float", "1 0.2 0"),
        ("float", "255 51 0"),
        ("ushort", "65535 13107 0"),
    ] {
        let rgb = ["red", "green", "blue"].map(|name| format!("property {kind} {name}")).join("\n");
        let scene =
            scene("a.ply", text(&format!("element vertex 1\nXYZ\n{rgb}"), &format!("0 0 0 {row}")));
        let mesh = pieces(&scene)[0].mesh;
        assert_eq!((mesh.points(), mesh.colors().unwrap()), (&[0][..], &[expected][..]), "{row}");
    }
}

#[test]
fn faces_may_have_colours_and_a_texture() {
    let elements = "comment TextureFile my tex.png\nelement vertex 4\nXYZ\nelement face 2
property list uchar int vertex_indices\nproperty list uchar float texcoord
property uchar red\nproperty uchar green\nproperty uchar blue";
    let rows =
        "0 0 0\n1 0 0\n1 1 0\n0 1 0\n3 0 1 2 6 0 0 0 0 0 0 255 0 0\n3 0 2 3 6 1 1 1 1 1 1 0 0 255";
    let file = text(elements, rows);
    let scene =
        load_all(&[("a.ply", file.as_bytes()), ("my tex.png", &png(&[[0; 3]]))]).unwrap().scene;
    let (piece, mesh) = (pieces(&scene)[0], pieces(&scene)[0].mesh);
    assert!(piece.look.material().maps.base_color.is_some());
    let look = |vertex: u32| {
        (
            mesh.colors().unwrap()[vertex as usize].x,
            mesh.uvs(UvSet::First).unwrap()[vertex as usize],
        )
    };
    assert_eq!(mesh.triangles()[0].map(look), [(1.0, Vec2::Y); 3]);
    assert_eq!(mesh.triangles()[1].map(look), [(0.0, Vec2::X); 3]);
}

#[test]
fn each_fault_has_its_place() {
    let elements = "element vertex 1\nXYZ\nelement face 1\nproperty list uchar int vertex_indices";
    for (rows, mentions) in [
        ("0 0 0\n3 0 0 1", &["a.ply:12:7", "face 0", "vertex 1"][..]),
        ("0 0,5 0\n3 0 0 0", &["a.ply:11:3", "decimal comma"]),
        ("0 inf 0\n3 0 0 0", &["a.ply:11:", "not finite"]),
        ("0 0 0\n-3 0 0 0", &["a.ply:12:1", "-3 entries"]),
        ("0 0 0\n3 0 0 0\n3 0 0 0", &["a.ply:13:1", "more data"]),
    ] {
        assert_mentions(&error("a.ply", text(elements, rows)), mentions);
    }
    assert_mentions(&error("a.ply", text("element vertex 1\nproperty real x", "")), &["`real`"]);
}

#[test]
fn a_cloud_does_without_the_points_that_its_camera_missed() {
    let elements = "element vertex 3\nXYZ\nproperty float nx\nproperty float ny\nproperty float nz";
    let rows = "nan nan nan 1 0 0\n1 2 3 0 1 0\n0 inf 0 0 0 1";
    let loaded = load("a.ply", text(elements, rows)).unwrap();
    assert_mentions(&only_warning(&loaded), &["not finite", "2 of them"]);
    let mesh = pieces(&loaded.scene)[0].mesh;
    assert_eq!(
        (mesh.positions(), mesh.normals()),
        (&[Vec3::new(1., 2., 3.)][..], Some(&[Vec3::Y][..]))
    );
}

#[test]
fn further_textures_and_the_colours_of_edges_are_warned_of() {
    let two = text(
        "comment TextureFile a.png\ncomment TextureFile b.png\nelement vertex 1\nXYZ",
        "0 0 0",
    );
    let loaded = load_all(&[("a.ply", two.as_bytes()), ("a.png", &png(&[[0; 3]]))]).unwrap();
    assert_mentions(&only_warning(&loaded), &["a.ply:5:21", "only the first texture"]);
    let edge =
        ["vertex1", "vertex2", "red", "green", "blue"].map(|it| format!("\nproperty int {it}"));
    let wire = text(
        &format!("element vertex 2\nXYZ\nelement edge 1{}", edge.concat()),
        "0 0 0 1 0 0 0 1 9 9 9",
    );
    assert_mentions(&only_warning(&load("a.ply", wire).unwrap()), &["colours of edges"]);
}

/// Each number of a row, with the name of its type.
type Row = Vec<(&'static str, f64)>;

fn encode(&(kind, number): &(&str, f64)) -> Vec<u8> {
    match kind {
        "float" => (number as f32).to_le_bytes().into(),
        "double" => number.to_le_bytes().into(),
        "uchar" => vec![number as u8],
        "short" => (number as i16).to_le_bytes().into(),
        _ => (number as i32).to_le_bytes().into(),
    }
}

/// The same rows in each encoding.
fn encodings(elements: &str, rows: &[Row]) -> [Vec<u8>; 3] {
    let line = |row: &Row| row.iter().map(|(_, number)| format!("{number} ")).collect::<String>();
    let lines: Vec<_> = rows.iter().map(line).collect();
    let numbers = || rows.iter().flatten().map(encode);
    let reversed = numbers().flat_map(|bytes| bytes.into_iter().rev());
    [
        text(elements, &lines.join("\n")).into(),
        header("binary_little_endian", elements).bytes().chain(numbers().flatten()).collect(),
        header("binary_big_endian", elements).bytes().chain(reversed).collect(),
    ]
}

/// Enough rows for several batches, in runs of every length.
#[test]
fn rows_of_mixed_types_and_lengths_are_read_alike_in_every_encoding() {
    let elements = "element vertex 1300
property uchar red\nproperty uchar green\nproperty uchar blue\nproperty list short float unknown
property double x\nproperty short y\nproperty float z\nproperty float x
element face 1290\nproperty uchar flags\nproperty list int short vertex_indices";
    let position = |at: u32| Vec3::new((at / 2) as f32, -((at.div_ceil(2) % 2) as f32), 0.5);
    let vertex = |at: u32| {
        let (Vec3 { x, y, z }, extras) = (position(at), at / 700);
        let mut row = vec![("uchar", f64::from(at % 2 * 255)); 3];
        row.push(("short", extras.into()));
        row.extend(vec![("float", 7.0); extras as usize]);
        row.extend(
            [("double", x), ("short", y), ("float", z), ("float", 9.0)]
                .map(|(kind, it)| (kind, it.into())),
        );
        row
    };
    let corners = |at: u32| at..at + if at.isqrt().is_multiple_of(3) { 2 } else { 3 };
    let face = |at: u32| {
        let head = [("uchar", f64::from(at % 7)), ("int", corners(at).len() as f64)];
        head.into_iter().chain(corners(at).map(|it| ("short", it.into()))).collect()
    };
    let mut rows: Vec<Row> = (0..1300).map(vertex).chain((0..1290).map(face)).collect();
    let of_size =
        |size| Vec::from_iter((0..1290).map(corners).filter(|it| it.len() == size).flatten());
    for file in encodings(elements, &rows) {
        let scene = scene("a.ply", file);
        let mesh = scene.mesh(pieces(&scene)[0].mesh_id).unwrap();
        assert_eq!(mesh.positions(), Vec::from_iter((0..1300).map(position)));
        assert!(mesh.colors().unwrap().chunks(2).all(|pair| pair == [Vec4::W, Vec4::ONE]));
        assert_eq!(mesh.segments().as_flattened(), of_size(2));
        assert_eq!(mesh.triangles().as_flattened(), of_size(3));
    }

    rows[1300 + 1100][2].1 = -5.0;
    for file in encodings(elements, &rows) {
        assert_mentions(&error("a.ply", file), &["face 1100", "vertex -5"]);
    }
}

#[test]
fn a_face_keeps_its_colour_after_strips_that_have_none() {
    let corners = "property list uchar int vertex_indices";
    let rgb = "property uchar red\nproperty uchar green\nproperty uchar blue";
    let elements = format!(
        "element vertex 4\nXYZ\nelement tristrips 1\n{corners}\nelement face 1\n{corners}\n{rgb}"
    );
    let scene =
        scene("a.ply", text(&elements, "0 0 0\n1 0 0\n0 1 0\n1 1 0\n3 0 1 2\n3 2 1 3 255 0 0"));
    let mesh = pieces(&scene)[0].mesh;
    let colors = mesh.triangles().iter().map(|it| it.map(|at| mesh.colors().unwrap()[at as usize]));
    assert_eq!(Vec::from_iter(colors), [[Vec4::ONE; 3], [Vec4::new(1.0, 0.0, 0.0, 1.0); 3]]);
}
