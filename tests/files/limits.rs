//! Small files that ask for much. Each would take gigabytes or minutes if it were believed.

use std::sync::Arc;

use hither::{Diagnostic, Limit, Loaded, Loader};
use image::ImageFormat;
use serde_json::json;

use crate::fixtures::{
    Gltf, assert_mentions, binary_stl, data_uri, error, load, load_all, only_warning, picture,
    pieces, png, scene,
};
use crate::ply;

#[track_caller]
fn limit_hit(name: &str, text: &str) -> Option<Limit> {
    load(name, text).map(drop).unwrap_err().limit()
}

/// A picture of one texel, whose header says that it is `side` by `side`.
fn boastful(format: ImageFormat, side: u32) -> Vec<u8> {
    let mut file = picture(format, &[[0; 3]]);
    let after = |file: &[u8], mark: &[u8]| {
        file.windows(mark.len()).position(|it| it == mark).unwrap() + mark.len()
    };
    let (at, size) = match format {
        ImageFormat::Png => (16, side.to_be_bytes().repeat(2)),
        ImageFormat::Jpeg => (after(&file, b"\xff\xc0") + 3, (side as u16).to_be_bytes().repeat(2)),
        ImageFormat::Gif => (6, (side as u16).to_le_bytes().repeat(2)),
        ImageFormat::Bmp => (18, side.to_le_bytes().repeat(2)),
        _ => (after(&file, b"VP8L") + 5, ((side - 1) * (1 + (1 << 14))).to_le_bytes().into()),
    };
    file[at..at + size.len()].copy_from_slice(&size);
    if format == ImageFormat::Png {
        let step = |sum: u32, _| (sum >> 1) ^ ((sum & 1) * 0xedb8_8320);
        let sum =
            file[12..29].iter().fold(!0, |sum, &byte| (0..8).fold(sum ^ u32::from(byte), step));
        file[29..33].copy_from_slice(&(!sum).to_be_bytes());
    }
    file
}

/// Loads a model that has a material for each picture.
fn textured(pictures: &[Vec<u8>]) -> Result<Loaded, Diagnostic> {
    let (mut gltf, all) = (Gltf::triangle(), || 0..pictures.len());
    let primitive = |it| json!({ "attributes": { "POSITION": 0 }, "material": it });
    gltf.0["meshes"][0]["primitives"] = all().map(primitive).collect();
    gltf.0["materials"] = all().map(|it| json!({ "normalTexture": { "index": it } })).collect();
    gltf.0["textures"] = all().map(|it| json!({ "source": it })).collect();
    gltf.0["images"] = pictures.iter().map(|it| json!({ "uri": data_uri(it) })).collect();
    load("a.gltf", gltf.0.to_string())
}

#[test]
fn a_tiny_picture_that_claims_a_huge_size_is_not_decoded() {
    use ImageFormat::{Bmp, Gif, Jpeg, Png, WebP};
    let load = |format, side| textured(&[boastful(format, side)]);
    for (format, side) in
        [(Png, 2_000_000_000), (Png, 60_000), (Jpeg, 60_000), (Gif, 60_000), (Bmp, 20_000)]
    {
        let error = load(format, side).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::PictureSide), "{format:?}");
        assert_mentions(error.message(), &["16384", &side.to_string()]);
    }
    for format in [Bmp, Gif, Jpeg, Png, WebP] {
        assert_mentions(&only_warning(&load(format, 16_000).unwrap()), &["16000", "has only"]);
    }
}

#[test]
fn many_pictures_just_under_the_limit_are_refused_before_any_is_decoded() {
    let mut picture = boastful(ImageFormat::Png, 16_000);
    picture.resize(40_000, 0);
    let error = textured(&vec![picture; 40]).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::PictureSide));
    assert_mentions(&error.to_string(), &["images[1]", "the textures need at least 1954 MiB"]);
}

#[test]
fn materials_share_the_textures_that_are_made_for_them() {
    let model = b"mtllib a.mtl\nv 0 0 0\nusemtl a\np 1\nusemtl b\np 1\n";
    let library = b"newmtl a\nmap_d t.png\nbump t.png\nnewmtl b\nmap_d t.png\nbump t.png\n";
    let loaded = load_all(&[("a.obj", model), ("a.mtl", library), ("t.png", &png(&[[9; 3]]))]);
    let scene = loaded.unwrap().scene;
    let [a, b] = [0, 1].map(|at| pieces(&scene)[at].look.material().maps.slots());
    for slot in [0, 2] {
        assert!(Arc::ptr_eq(&a[slot].unwrap().texture, &b[slot].unwrap().texture));
    }
}

#[test]
fn a_header_that_claims_billions_is_held_to_the_file() {
    let mut stl = binary_stl("", &[[0.0; 9]]);
    stl[80..84].fill(0xff);
    assert_mentions(&error("a.stl", stl), &["expected 4294967295 triangles, but found 1"]);

    let faces = "element vertex 0\nXYZ\nelement face 1\nproperty list uint int vertex_indices";
    for (elements, claim) in
        [("element vertex 4000000000\nXYZ", "4000000000 `vertex`"), (faces, "1 `face`")]
    {
        let header = ply::text(elements, "").replace("ascii", "binary_little_endian");
        let file = [header.as_bytes(), &[0xff; 11]].concat();
        assert_mentions(&error("a.ply", file), &["cut short", claim, "found 0"]);
    }
}

#[test]
fn an_accessor_that_claims_billions_is_held_to_the_limit_or_its_data() {
    let mut gltf = Gltf::triangle();
    gltf.0["accessors"][0]["count"] = 4_000_000_000_u32.into();
    assert_eq!(limit_hit("a.gltf", &gltf.text()), Some(Limit::Triangles));
    gltf.0["accessors"][0]["count"] = 500_000_000.into();
    assert_mentions(&error("a.gltf", gltf.text()), &["its view has 36"]);

    let indices = json!({ "bufferView": 0, "componentType": 5121 });
    let sparse = json!({ "count": 4e9, "indices": indices, "values": { "bufferView": 0 } });
    gltf.0["accessors"][0]["count"] = 3.into();
    gltf.0["accessors"][0]["sparse"] = sparse;
    assert_mentions(&error("a.gltf", gltf.text()), &["4000000000 elements", "its view has 36"]);
}

#[test]
fn compressed_data_that_claims_billions_is_refused() {
    let mut gltf = Gltf::triangle();
    let packed = json!({ "buffer": 0, "byteLength": 36, "byteStride": 12, "count": 4e9, "mode": "ATTRIBUTES" });
    gltf.0["bufferViews"][0]["extensions"] = json!({ "EXT_meshopt_compression": packed });
    assert_mentions(&error("a.gltf", gltf.text()), &["cannot unpack to the 48000000000"]);

    let mut gltf = Gltf::triangle();
    let billion = [0x80, 0x80, 0x80, 0x80, 0x04];
    let view = gltf.view(&[&b"DRACO\x02\x02\x01\0\0\0"[..], &billion, &billion, &[0; 9]].concat());
    let packed = json!({ "bufferView": view, "attributes": { "POSITION": 0 } });
    gltf.primitive()["extensions"] = json!({ "KHR_draco_mesh_compression": packed });
    assert_mentions(&error("a.gltf", gltf.text()), &["Draco data cannot be decoded"]);
}

#[test]
fn instances_are_counted_before_any_is_made() {
    let mut gltf = Gltf::triangle();
    let scales =
        gltf.push("accessors", json!({ "componentType": 5126, "count": 100_000, "type": "VEC3" }));
    let instancing = json!({ "EXT_mesh_gpu_instancing": { "attributes": { "SCALE": scales } } });
    gltf.0["nodes"] = vec![json!({ "mesh": 0, "extensions": instancing }); 1000].into();
    gltf.0["scenes"] = json!([]);
    assert_eq!(limit_hit("a.gltf", &gltf.text()), Some(Limit::Occurrences));
}

#[test]
fn nodes_cannot_double_by_sharing_children() {
    let mut gltf = Gltf::triangle();
    let pair = |node: usize| json!({ "children": [node + 1, node + 1] });
    gltf.0["nodes"] = (0..70).map(pair).chain([json!({})]).collect();
    assert_mentions(&error("a.gltf", gltf.text()), &["must form a tree"]);
}

#[test]
fn a_buffer_is_read_once_under_any_spelling() {
    let mut gltf = Gltf::triangle();
    for uri in ["b.bin", "./b.bin", "%62.bin"] {
        let buffer = gltf.push("buffers", json!({ "byteLength": 1, "uri": uri }));
        gltf.push("bufferViews", json!({ "buffer": buffer, "byteLength": 1 }));
    }
    let loaded = load_all(&[("a.gltf", gltf.text().as_bytes()), ("b.bin", b"b")]).unwrap();
    assert_eq!(loaded.files.len(), 2);
}

#[test]
fn shapes_are_counted_before_any_is_made() {
    for shape in [
        "Sphere(radius: 1), tolerance: 1e-300",
        "Blobby(blobs: [(radius: 1)]), tolerance: 1e-9",
        "Bezier(points: [(0, 0, 0), (1, 1, 0), (2, 0, 0)]), tolerance: 1e-30",
        "Grid(size: (1, 1), cells: (4000000000, 4000000000))",
    ] {
        let text = format!("(nodes: [(shape: {shape})])");
        assert_eq!(limit_hit("a.ron", &text), Some(Limit::Triangles), "{shape}");
    }
    let ball = |size| format!("(shape: Sphere(radius: 1.{size:03}), tolerance: 1e-5),");
    let text = format!("(nodes: [{}])", (0..900).map(ball).collect::<String>());
    assert_eq!(limit_hit("a.ron", &text), Some(Limit::Triangles));

    // Equal shapes are one mesh, and count once.
    let text = |count| {
        format!("(nodes: [{}])", "(shape: Sphere(radius: 1), tolerance: 0.1),".repeat(count))
    };
    let mut loader = Loader::default();
    loader.limits.triangles = scene("a.ron", text(1)).stored_primitives();
    assert!(loader.load_bytes("a.ron", text(9).as_bytes()).is_ok());
}

#[test]
fn deep_json_and_xml_take_no_stack() {
    let nest = |open: &str, close: &str| open.repeat(50_000) + &close.repeat(50_000);
    let json = format!(r#"{{"asset": {{"version": "2.0"}}, "extras": {}}}"#, nest("[", "]"));
    let xml = format!("<robot><link name='a'/>{}</robot>", nest("<a>", "</a>"));
    let work = move || [scene("a.gltf", json), scene("a.urdf", xml)].map(|it| it.node_count());
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap();
    let [model, robot] = thread.join().unwrap();
    assert_eq!(robot, model + 1);
}

#[test]
fn xml_entities_are_not_expanded() {
    let entity = |level| format!("<!ENTITY a{} '&a{level};&a{level};'>", level + 1);
    let entities: String = (0..70).map(entity).collect();
    let text =
        format!("<!DOCTYPE r [<!ENTITY a0 'x'>{entities}]><robot><link name='&a70;'/></robot>");
    assert_mentions(&error("a.urdf", text), &["DOCTYPE"]);
}

#[test]
fn warnings_past_a_hundred_are_counted() {
    let libraries: String = (0..250).map(|number| format!("mtllib {number}.mtl\n")).collect();
    let warnings = load_all(&[("a.obj", (libraries + "v 0 0 0\n").as_bytes())]).unwrap().warnings;
    assert_eq!(warnings.len(), 100);
    assert_mentions(warnings[99].message(), &["150 more warnings", "`99.mtl`"]);
}

#[test]
fn a_newer_version_is_named_whatever_stands_before_it() {
    let deep =
        format!("(nodes: [{}{}], version: 2)", "(children: [".repeat(1500), "])".repeat(1500));
    for text in [
        "(version: 2, fog: 1)",
        "(nodes: [(glow: 1)], version: 99999999999)",
        "World(defs: [1], nodes: {\"a\": Group(@)}, version: 1.1)",
        r##"(a: ")\"", b: r#")""#, c: ')', /* ) */ d: (version: 1), version: 2)"##,
        &deep,
    ] {
        assert_mentions(&error("a.ron", text), &["needs a newer Hither"]);
    }
    let older = r#"(nodes: [(name: "), version: 2", version: 2)], /* version: 2 */ version: 1)"#;
    assert_mentions(&error("a.ron", older), &["no field `version`"]);
}
