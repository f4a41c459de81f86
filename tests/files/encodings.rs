//! A text file gives the same scene however it was saved.

use crate::fixtures::{Gltf, pieces, scene};

/// A small file of each text format, with one node that may be named `Tür 1`.
pub(crate) fn text_files() -> [(&'static str, String); 5] {
    let mut gltf = Gltf::triangle();
    gltf.0["nodes"][0]["name"] = "Tür 1".into();
    let elements = "element vertex 3\nXYZ\nelement face 1\nproperty list uchar int vertex_indices";
    let link = "<link name='Tür 1'>\n<visual><geometry>\n<box size='1 0.5 2'/></geometry></visual>";
    let robot = format!("<?xml version='1.0' encoding='utf-8'?>\n<robot>\n{link}</link></robot>\n");
    [
        ("a.gltf", gltf.text()),
        ("a.obj", "o Tür 1\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n".to_owned()),
        ("a.urdf", robot),
        ("a.stl", crate::stl::SOLID.to_owned()),
        ("a.ply", crate::ply::text(elements, "0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n")),
    ]
}

fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    vec![
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        text.chars().map(|latin| latin as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \t\n\n\t").replace(" 0", "\t0").into(),
        format!("\n\n  {}", text.trim_end()).into(),
    ]
}

#[test]
fn every_way_of_saving_gives_the_same_scene() {
    for (name, text) in text_files() {
        let clean = scene(name, &text);
        for (way, bytes) in savings(&text).into_iter().enumerate() {
            let saved = scene(&name.to_uppercase(), bytes);
            assert_eq!(pieces(&saved)[0].mesh, pieces(&clean)[0].mesh, "{name}, way {way}");
            assert_eq!(saved.measure().unwrap(), clean.measure().unwrap(), "{name}, way {way}");
            assert_eq!(saved.find("Tür 1").is_ok(), name != "a.ply", "{name}, way {way}");
        }
    }
}
