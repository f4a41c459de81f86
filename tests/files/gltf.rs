//! What glTF can say.

use std::sync::Arc;

use hither::glam::{Vec2, Vec3, Vec4};
use hither::{
    AlphaMode, Camera, Color, DepthLimits, Faces, Filter, Geometry, LightKind, Shading, UvSet, Wrap,
};
use serde_json::json;

use crate::fixtures::{Gltf, assert_mentions, data_uri, floats, load, only_warning, pieces, png};

#[test]
fn every_mode_joins_its_indices() {
    let square = [0., 0., 0., 1., 0., 0., 0., 1., 0., 1., 1., 0.];
    for (mode, indices, expected) in [
        (0, &[0, 1, 2, 3][..], [0, 0, 4]),
        (1, &[0, 1, 2, 3], [0, 2, 0]),
        (2, &[0, 1, 3, 2], [0, 4, 0]),
        (3, &[0, 1, 3, 2], [0, 3, 0]),
        (4, &[0, 1, 2, 2, 1, 3], [2, 0, 0]),
        (5, &[0, 1, 2, 3], [2, 0, 0]),
        (6, &[0, 1, 3, 2], [2, 0, 0]),
    ] {
        let mut gltf = Gltf::triangle();
        let (positions, indices) = (gltf.floats("VEC3", &square), gltf.indices(indices));
        *gltf.primitive() =
            json!({ "attributes": { "POSITION": positions }, "indices": indices, "mode": mode });
        let scene = gltf.scene();
        let mesh = pieces(&scene)[0].mesh;
        assert_eq!([mesh.triangles().len(), mesh.segments().len(), mesh.points().len()], expected);
        for [a, b, c] in mesh.triangles().iter().map(|&triangle| mesh.corners(triangle)) {
            assert_eq!((b - a).cross(c - a), Vec3::Z, "mode {mode}");
        }
    }
}

#[test]
fn positions_may_be_quantised_and_interleaved() {
    let rows: [[i16; 4]; 3] = [[0, 0, 0, 7], [32767, 0, 0, 7], [0, -32768, 0, 7]];
    let bytes: Vec<_> = rows.as_flattened().iter().flat_map(|it| it.to_le_bytes()).collect();
    let mut gltf = Gltf::triangle();
    let positions = gltf.accessor("VEC3", 5122, 3, &bytes);
    gltf.0["bufferViews"][1]["byteStride"] = json!(8);
    gltf.0["extensionsRequired"] = json!(["KHR_mesh_quantization"]);
    gltf.primitive()["attributes"]["POSITION"] = json!(positions);
    let whole = [Vec3::ZERO, Vec3::X * 32767.0, Vec3::Y * -32768.0];
    assert_eq!(pieces(&gltf.scene())[0].mesh.positions(), whole);
    gltf.0["accessors"][positions]["normalized"] = json!(true);
    assert_eq!(pieces(&gltf.scene())[0].mesh.positions(), [Vec3::ZERO, Vec3::X, -Vec3::Y]);
}

#[test]
fn sparse_rows_replace_stored_ones_or_zeros() {
    let mut gltf = Gltf::triangle();
    let (indices, values) = (gltf.view(&[2]), gltf.view(&floats(&[0., 5., 0.])));
    gltf.0["accessors"][0]["sparse"] = json!({
        "count": 1,
        "indices": { "bufferView": indices, "componentType": 5121 },
        "values": { "bufferView": values },
    });
    assert_eq!(pieces(&gltf.scene())[0].mesh.positions(), [Vec3::ZERO, Vec3::X, Vec3::Y * 5.0]);
    gltf.0["accessors"][0]["bufferView"] = json!(null);
    assert_eq!(pieces(&gltf.scene())[0].mesh.positions(), [Vec3::ZERO, Vec3::ZERO, Vec3::Y * 5.0]);
}

#[test]
fn primitives_take_only_their_share_of_one_vertex_table() {
    let mut gltf = Gltf::triangle();
    let table: Vec<_> = (0..200).flat_map(|row| [row as f32, (row % 2) as f32, 0.0]).collect();
    let attributes = json!({ "POSITION": gltf.floats("VEC3", &table) });
    let primitives = [[0, 1, 2], [199, 150, 100]]
        .map(|indices| json!({ "attributes": attributes, "indices": gltf.indices(&indices) }));
    gltf.0["meshes"][0]["primitives"] = json!(primitives);
    let scene = gltf.scene();
    let node = scene.node(scene.find("#0").unwrap().node).unwrap().to_node();
    assert!(matches!(&node.geometry, Some(Geometry::Parts(parts)) if parts.len() == 2));
    let mesh = pieces(&scene)[1].mesh;
    assert_eq!(mesh.positions().len(), 3);
    assert_eq!(mesh.corners(mesh.triangles()[0]).map(|corner| corner.x), [199., 150., 100.]);
}

#[test]
fn only_shared_vertices_are_smoothed() {
    let mut gltf = Gltf::triangle();
    assert_eq!(pieces(&gltf.scene())[0].mesh.normals(), None);
    gltf.primitive()["indices"] = json!(gltf.indices(&[0, 1, 2]));
    assert_eq!(pieces(&gltf.scene())[0].mesh.normals(), Some(&[Vec3::Z; 3][..]));
}

#[test]
fn a_material_has_its_factors_maps_and_samplers() {
    let mut gltf = Gltf::triangle();
    gltf.primitive()["material"] = json!(0);
    gltf.primitive()["attributes"]["TEXCOORD_1"] = json!(gltf.floats("VEC2", &[0.25; 6]));
    gltf.primitive()["attributes"]["COLOR_0"] = json!(gltf.floats("VEC3", &[0.5; 9]));
    gltf.0["images"] = json!([{ "uri": data_uri(&png(&[[1, 2, 3]])) }]);
    gltf.0["samplers"] =
        json!([{ "magFilter": 9728, "minFilter": 9985, "wrapS": 33071, "wrapT": 33648 }]);
    gltf.0["textures"] = json!([{ "source": 0, "sampler": 0 }]);
    let turned = json!({ "rotation": std::f64::consts::FRAC_PI_2, "scale": [2, 1], "texCoord": 1 });
    gltf.0["materials"] = json!([{
        "pbrMetallicRoughness": {
            "baseColorFactor": [1, 0.5, 0, 0.25],
            "roughnessFactor": 0.5,
            "baseColorTexture": { "index": 0, "extensions": { "KHR_texture_transform": turned } },
            "metallicRoughnessTexture": { "index": 0 },
        },
        "normalTexture": { "index": 0, "scale": 3 },
        "occlusionTexture": { "index": 0, "strength": 0.75 },
        "emissiveTexture": { "index": 0 },
        "emissiveFactor": [1, 0, 0],
        "alphaMode": "MASK",
        "extensions": { "KHR_materials_emissive_strength": { "emissiveStrength": 4 } },
    }]);
    let scene = gltf.scene();
    let (piece, material) = (pieces(&scene)[0], pieces(&scene)[0].look.material());
    assert_eq!(piece.look.color(), Some(Color::linear(1.0, 0.5, 0.0).with_alpha(0.25)));
    assert_eq!(piece.look.faces(), Faces::Front);
    assert_eq!(piece.mesh.colors(), Some(&[Vec4::new(0.5, 0.5, 0.5, 1.0); 3][..]));
    assert_eq!(piece.mesh.uvs(UvSet::Second), Some(&[Vec2::splat(0.25); 3][..]));
    assert_eq!(material.shading, Shading::MetallicRoughness { metallic: 1.0, roughness: 0.5 });
    assert_eq!(material.alpha, AlphaMode::Mask { cutoff: 0.5 });
    assert_eq!(material.emissive, Color::linear(4.0, 0.0, 0.0));
    assert_eq!((material.normal_scale, material.occlusion_strength), (3.0, 0.75));

    let maps = material.maps.slots().map(Option::unwrap);
    let (base, sampler) = (maps[0], maps[0].sampler);
    assert!(maps.iter().all(|map| Arc::ptr_eq(&map.texture, &base.texture)));
    assert_eq!((base.texture.texels(), base.uv_set), (&[[1, 2, 3, 255]][..], UvSet::Second));
    assert!(base.transform.transform_point2(Vec2::X).abs_diff_eq(Vec2::new(0.0, -2.0), 1e-6));
    assert_eq!((sampler.wrap_u, sampler.wrap_v), (Wrap::Clamp, Wrap::Mirror));
    let filters = (sampler.magnify, sampler.minify, sampler.mipmap);
    assert_eq!(filters, (Filter::Nearest, Filter::Linear, Some(Filter::Nearest)));
}

#[test]
fn a_child_with_no_material_does_not_take_its_parents() {
    let mut gltf = Gltf::triangle();
    gltf.push(
        "meshes",
        json!({ "primitives": [{ "attributes": { "POSITION": 0 }, "material": 0 }] }),
    );
    gltf.0["materials"] =
        json!([{ "doubleSided": true, "extensions": { "KHR_materials_unlit": {} } }]);
    gltf.0["nodes"] = json!([{ "mesh": 1, "children": [1] }, { "mesh": 0 }]);
    let mut scene = gltf.scene();
    scene.edit(scene.root(), |root| root.attributes.color = Some(Color::BLACK)).unwrap();
    let [parent, child] = pieces(&scene)[..] else { panic!("two pieces") };
    assert_eq!((parent.look.color(), child.look.color()), (Some(Color::WHITE), Some(Color::BLACK)));
    assert_eq!(
        (parent.look.material().shading, parent.look.faces()),
        (Shading::Unlit, Faces::Both)
    );
    assert_ne!(child.look.material().shading, Shading::Unlit);
    assert_eq!(parent.mesh_id, child.mesh_id, "the geometry is stored once");
}

#[test]
fn cameras_and_lights_are_nodes() {
    let mut gltf = Gltf::triangle();
    let spot =
        json!({ "type": "spot", "intensity": 7, "range": 9, "spot": { "outerConeAngle": 0.5 } });
    gltf.0["extensions"] = json!({ "KHR_lights_punctual": { "lights": [spot] } });
    gltf.0["cameras"] =
        json!([{ "orthographic": { "xmag": 1, "ymag": 2, "znear": 0, "zfar": 5 } }]);
    gltf.0["nodes"][0] = json!({ "name": "a", "camera": 0, "extensions": { "KHR_lights_punctual": { "light": 0 } } });
    let scene = gltf.scene();
    let node = scene.node(scene.find("a").unwrap().node).unwrap().to_node();
    let depth = DepthLimits::between(0.0, 5.0);
    assert_eq!(node.camera.as_ref(), Some(&Camera::Orthographic { height: 4.0, depth }));
    let light = node.light.as_ref().unwrap();
    let kind = LightKind::Spot { inner: 0.0, outer: 0.5, range: Some(9.0) };
    assert_eq!((light.kind, light.intensity), (kind, 7.0));
}

#[test]
fn instances_are_placed_within_their_node() {
    let mut gltf = Gltf::triangle();
    let attributes = json!({ "TRANSLATION": gltf.floats("VEC3", &[0., 0., 1., 0., 0., 3.]) });
    gltf.0["nodes"][0]["scale"] = json!([2, 2, 2]);
    gltf.0["nodes"][0]["extensions"] =
        json!({ "EXT_mesh_gpu_instancing": { "attributes": attributes } });
    let measures = gltf.scene().measure().unwrap();
    assert_eq!((measures.triangles, measures.bounds.min.z, measures.bounds.max.z), (2, 2.0, 6.0));
}

/// All three of glTF's kinds of interpolation.
#[test]
fn curves_step_run_straight_or_bend() {
    let cubic = [0., 0., 1., 0., 1., 0.].map(|x| [x, 0., 0.]).concat();
    let plain = [0., 0., 0., 1., 0., 0.];
    for (kind, values, x) in
        [("STEP", &plain[..], 0.0), ("LINEAR", &plain, 0.5), ("CUBICSPLINE", &cubic, 0.75)]
    {
        let mut gltf = Gltf::triangle();
        let output = gltf.floats("VEC3", values);
        gltf.animate(json!({ "node": 0, "path": "translation" }), kind, &[0., 2.], output);
        let mut scene = gltf.scene();
        scene.pose(0, 1.0).unwrap();
        assert_eq!(scene.measure().unwrap().bounds.min.x, x, "{kind}");
    }
}

#[test]
fn the_default_scene_is_the_one_read() {
    let mut gltf = Gltf::triangle();
    gltf.push("nodes", json!({ "mesh": 0, "translation": [4, 0, 0] }));
    gltf.push("scenes", json!({ "nodes": [1] }));
    gltf.0["scene"] = json!(1.0);
    let loaded = load("model.gltf", gltf.text()).unwrap();
    assert_eq!(loaded.scene.measure().unwrap().bounds.min.x, 4.0);
    assert_mentions(&only_warning(&loaded), &["2 scenes", "scenes[1]"]);
}

#[test]
fn a_deep_chain_is_read_and_written_on_a_small_stack() {
    const DEPTH: usize = 100_000;
    let mut gltf = Gltf::triangle();
    let links = (1..=DEPTH).map(|next| json!({ "children": [next], "translation": [1, 0, 0] }));
    gltf.0["nodes"] = links.chain([json!({ "mesh": 0 })]).collect();
    let round_trip = move || {
        let scene = crate::fixtures::reload(&crate::fixtures::export(&gltf.scene(), "deep.glb"));
        scene.measure().unwrap().bounds.min.x
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(round_trip);
    assert_eq!(thread.unwrap().join().unwrap(), DEPTH as f64);
}

/// The files hold the octahedron with corners at 1 on each axis, each coloured and facing along
/// its axis, as packed by gltfpack and by gltf-pipeline.
#[test]
fn compressed_meshes_unpack() {
    for file in [
        &include_bytes!("data/octahedron-draco.glb")[..],
        include_bytes!("data/octahedron-meshopt.glb"),
        include_bytes!("data/octahedron-meshopt-khr.glb"),
    ] {
        let scene = crate::fixtures::scene("packed.glb", file);
        let (measures, mesh) = (scene.measure().unwrap(), pieces(&scene)[0].mesh);
        assert_eq!(measures.triangles, 8);
        assert!((measures.area - 48.0_f64.sqrt()).abs() < 0.01, "{measures:?}");
        let (center, radius) = (
            (mesh.bounds().min + mesh.bounds().max) / 2.0,
            mesh.bounds().max.x - mesh.bounds().min.x,
        );
        for (vertex, position) in mesh.positions().iter().enumerate() {
            let axis = ((position.as_dvec3() - center) / radius * 2.0).as_vec3();
            assert!(mesh.normals().unwrap()[vertex].abs_diff_eq(axis, 0.02));
            assert!(mesh.colors().unwrap()[vertex].abs_diff_eq(axis.abs().extend(1.0), 0.02));
        }
    }
}
