//! glTF that is wrong, or asks for too much.

use hither::{Limit, Loader};
use serde_json::{Value, json};

use crate::fixtures::{Gltf, assert_mentions, error, load, only_warning};

/// The error from the triangle with one value replaced.
#[track_caller]
fn error_with(pointer: &str, value: Value) -> String {
    let mut gltf = Gltf::triangle();
    let (owner, key) = pointer.rsplit_once('/').unwrap();
    gltf.0.pointer_mut(owner).unwrap()[key] = value;
    error("model.gltf", gltf.text())
}

#[test]
fn an_unknown_extension_is_an_error_only_if_required() {
    assert_mentions(&error_with("/extensionsRequired", json!(["ACME_fur"])), &["`ACME_fur`"]);
    let mut gltf = Gltf::triangle();
    gltf.0["extensionsUsed"] = json!(["ACME_fur", "KHR_materials_unlit"]);
    let warning = only_warning(&load("model.gltf", gltf.text()).unwrap());
    assert!(warning.ends_with("support for `ACME_fur`"), "{warning}");
}

#[test]
fn a_cycle_is_named() {
    let ring = json!([{ "children": [1] }, { "children": [2] }, { "children": [0] }]);
    assert_mentions(&error_with("/nodes", ring), &["cycle: 0 -> 1 -> 2 -> 0"]);
    assert_mentions(&error_with("/nodes/0/children", json!([0])), &["cycle: 0 -> 0"]);
    let lasso = json!([{ "children": [1] }, { "children": [2] }, { "children": [1] }]);
    assert_mentions(&error_with("/nodes", lasso), &["nodes[2]", "already a child of nodes[0]"]);
}

#[test]
fn each_fault_has_its_place() {
    let primitive = "meshes[0].primitives[0]";
    for (pointer, value, mentions) in [
        ("/asset/version", json!("1.0"), &["version 1.0"][..]),
        ("/nodes/0/mesh", json!(3), &["nodes[0]", "meshes[3]"]),
        ("/nodes/0/mesh", json!(-1), &["model.gltf:", "whole number"]),
        ("/meshes/0/primitives/0/mode", json!(9), &[primitive, "`mode`"]),
        ("/meshes/0/primitives/0/material", json!(0), &[primitive, "materials[0]"]),
        ("/meshes/0/primitives/0/indices", json!(0), &[primitive, "scalars"]),
        ("/accessors/0/count", json!(4), &["accessors[0]", "48 bytes", "has 36"]),
        ("/accessors/0/type", json!("VEC2"), &[primitive, "`POSITION`"]),
        ("/bufferViews/0/byteOffset", json!(4), &["bufferViews[0]", "byte 40"]),
        ("/bufferViews/0/byteStride", json!(4), &["accessors[0]", "stride"]),
        ("/buffers/0/byteLength", json!(40), &["buffers[0]", "expected 40", "found 36"]),
        ("/buffers/0/uri", json!("absent.bin"), &["buffers[0]", "`absent.bin`"]),
    ] {
        assert_mentions(&error_with(pointer, value), mentions);
    }
}

#[test]
fn a_count_that_no_data_backs_is_refused() {
    let unbacked = json!([{ "componentType": 5126, "count": 300_000_000, "type": "VEC3" }]);
    assert_mentions(&error_with("/accessors", unbacked), &["no data for its 300000000"]);
}

#[test]
fn limits_are_named() {
    let mut gltf = Gltf::triangle();
    let attributes = json!({ "TRANSLATION": 0 });
    gltf.0["nodes"][0]["extensions"] =
        json!({ "EXT_mesh_gpu_instancing": { "attributes": attributes } });
    let limit_hit =
        |loader: &Loader| loader.load_bytes("a.gltf", gltf.text().as_bytes()).unwrap_err().limit();
    let mut loader = Loader::default();
    loader.limits.occurrences = 2;
    assert_eq!(limit_hit(&loader), Some(Limit::Occurrences));
    loader.limits.triangles = 0;
    assert_eq!(limit_hit(&loader), Some(Limit::Triangles));
}

#[test]
fn a_senseless_camera_is_only_a_warning() {
    let mut gltf = Gltf::triangle();
    gltf.0["cameras"] = json!([{ "perspective": { "yfov": 45, "znear": 1 } }]);
    gltf.0["nodes"][0]["camera"] = json!(0);
    let loaded = load("model.gltf", gltf.text()).unwrap();
    assert_mentions(&only_warning(&loaded), &["nodes[0]", "camera is left out", "`fov`"]);
    assert_eq!(loaded.scene.measure().unwrap().triangles, 1);
}
