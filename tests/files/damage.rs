//! Files that are cut short or corrupt never panic, and never pass for whole.

use hither::Measures;

use crate::fixtures::{binary_stl, export, load, scene};
use crate::{encodings, ply, stl};

fn small_files() -> Vec<(&'static str, Vec<u8>)> {
    let texts = encodings::text_files().map(|(name, text)| (name, text.into_bytes()));
    let glb = export(&scene(texts[0].0, &texts[0].1), "a.glb").files.remove(0).bytes;
    let binaries = [
        ("a.glb", glb),
        ("a.stl", binary_stl("solid a\n", &stl::TRIANGLES)),
        ("a.ply", ply::binary("big", "\r\n")),
        ("a.glb", include_bytes!("data/octahedron-draco.glb").to_vec()),
        ("a.glb", include_bytes!("data/octahedron-meshopt.glb").to_vec()),
    ];
    texts.into_iter().chain(binaries).collect()
}

fn measure(name: &str, bytes: &[u8]) -> Option<Measures> {
    load(name, bytes).ok().map(|loaded| loaded.scene.measure().unwrap())
}

#[test]
fn every_truncation_is_an_error_or_the_whole_model() {
    for (name, bytes) in small_files() {
        let whole = measure(name, &bytes).unwrap();
        for length in 0..bytes.len() {
            let Some(found) = measure(name, &bytes[..length]) else { continue };
            // OBJ has no counts and no end mark, so whole lines of vertices are a valid cloud.
            let is_cloud = name == "a.obj" && found.triangles == 0 && found.points > 0;
            assert!(found == whole || is_cloud, "{name} cut to {length} bytes gave {found:?}");
        }
    }
}

#[test]
fn a_changed_byte_is_an_error_or_a_small_model() {
    for (name, bytes) in small_files() {
        for at in 0..bytes.len() {
            for byte in [0, 0xff, b'9', b'-', b'\n', bytes[at] ^ 1] {
                let mut changed = bytes.clone();
                changed[at] = byte;
                let triangles = measure(name, &changed).map_or(0, |found| found.triangles);
                assert!(triangles <= 100, "{name} with {byte} at {at} gave {triangles} triangles");
            }
        }
    }
}
