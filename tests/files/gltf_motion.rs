//! Skins, morph targets and animations in glTF.

use hither::glam::{DMat4, DVec3, Vec3};
use hither::{Camera, Color, Scene};
use serde_json::{Value, json};

use crate::fixtures::{Gltf, assert_mentions, error, floats, load, only_warning, pieces};

/// The triangle, wholly pulled by node 1, which is 7 up. Its own node is 50 along.
fn skinned() -> Gltf {
    let mut gltf = Gltf::triangle();
    pull(&mut gltf, 0, [0, 200, 0, 0], [1., 0., -1., f32::NAN]);
    gltf.0["skins"] = json!([{ "joints": [1] }]);
    gltf.0["nodes"] =
        json!([{ "mesh": 0, "skin": 0, "translation": [50, 0, 0] }, { "translation": [0, 7, 0] }]);
    gltf.0["scenes"][0]["nodes"] = json!([0, 1]);
    gltf
}

fn pull(gltf: &mut Gltf, set: usize, joints: [u8; 4], weights: [f32; 4]) {
    gltf.primitive()["attributes"][format!("JOINTS_{set}")] =
        json!(gltf.accessor("VEC4", 5121, 3, &joints.repeat(3)));
    gltf.primitive()["attributes"][format!("WEIGHTS_{set}")] =
        json!(gltf.floats("VEC4", &weights.repeat(3)));
}

/// The triangle, with targets that move it by 1 along X and by 100 along Z.
fn morphing() -> Gltf {
    let mut gltf = Gltf::triangle();
    let targets = [[1., 0., 0.], [0., 0., 100.]]
        .map(|offset| json!({ "POSITION": gltf.floats("VEC3", &offset.repeat(3)) }));
    gltf.primitive()["targets"] = json!(targets);
    gltf
}

fn carry(gltf: &mut Gltf, node: usize) {
    let output = gltf.floats("VEC3", &[0., 0., 0., 0., 0., 100.]);
    gltf.animate(json!({ "node": node, "path": "translation" }), "LINEAR", &[0., 2.], output);
}

/// The least corner of the mesh at `time`, having checked that the scene's box holds it.
#[track_caller]
fn corner(scene: &mut Scene, time: f64) -> DVec3 {
    scene.pose(0, time).unwrap();
    let (exact, quick) = (scene.measure().unwrap().bounds, scene.bounds(scene.root()).unwrap());
    assert_eq!(quick.union(&exact), quick);
    exact.min
}

#[test]
fn a_joint_carries_its_mesh_and_bounds_far_away() {
    let mut gltf = skinned();
    carry(&mut gltf, 1);
    let mut scene = gltf.scene();
    assert_eq!(scene.measure().unwrap().bounds.min, DVec3::Y * 7.0);
    assert_eq!(corner(&mut scene, 2.0), DVec3::Z * 100.0);
}

#[test]
fn every_set_of_joints_pulls_through_its_inverse_bind_matrix() {
    let mut gltf = skinned();
    pull(&mut gltf, 1, [0, 0, 0, 1], [0., 0., 0., 3.]);
    let matrices = [DVec3::ZERO, DVec3::Z * 4.0].map(|it| DMat4::from_translation(it).as_mat4());
    let bytes = floats(matrices.map(|matrix| matrix.to_cols_array()).as_flattened());
    let matrices = gltf.accessor("MAT4", 5126, 2, &bytes);
    gltf.0["skins"] = json!([{ "joints": [1, 1], "inverseBindMatrices": matrices }]);
    assert_eq!(gltf.scene().measure().unwrap().bounds.min, DVec3::new(0.0, 7.0, 3.0));

    gltf.0["skins"][0]["joints"] = json!([1]);
    assert_mentions(&error("model.gltf", gltf.text()), &["nodes[0]", "skin", "pulled by 2"]);
}

#[test]
fn skins_share_a_mesh_and_may_have_joints_outside_the_scene() {
    let mut gltf = skinned();
    gltf.push("nodes", json!({ "mesh": 0, "skin": 1 }));
    gltf.push("nodes", json!({ "mesh": 0, "children": [4] }));
    gltf.push("nodes", json!({ "translation": [0, -3, 0] }));
    gltf.push("skins", json!({ "joints": [4] }));
    gltf.0["scenes"][0]["nodes"] = json!([0, 1, 2]);
    carry(&mut gltf, 3);
    let mut scene = gltf.scene();
    scene.pose(0, 1.0).unwrap();
    let measures = scene.measure().unwrap();
    assert_eq!((measures.triangles, scene.stored_primitives()), (2, 1));
    assert_eq!((measures.bounds.min.y, measures.bounds.max.z), (-3.0, 50.0));
}

#[test]
fn instances_bend_alike() {
    let (mut carried, mut morphed) = (skinned(), morphing());
    carry(&mut carried, 1);
    let output = morphed.floats("SCALAR", &[0., 0., 0., 1.]);
    morphed.animate(json!({ "node": 0, "path": "weights" }), "LINEAR", &[0., 2.], output);
    for mut gltf in [carried, morphed] {
        let attributes = json!({ "TRANSLATION": gltf.floats("VEC3", &[0., 0., 1., 0., 0., 3.]) });
        gltf.0["nodes"][0]["extensions"] =
            json!({ "EXT_mesh_gpu_instancing": { "attributes": attributes } });
        let mut scene = gltf.scene();
        assert_eq!(corner(&mut scene, 2.0), DVec3::Z * 101.0);
        assert_eq!(scene.measure().unwrap().bounds.max, DVec3::new(1.0, 1.0, 103.0));
    }
}

#[test]
fn a_nodes_weights_win_over_its_meshs() {
    let mut gltf = morphing();
    gltf.0["meshes"][0]["weights"] = json!([2, 0.5]);
    assert_eq!(gltf.scene().measure().unwrap().bounds.min, DVec3::new(2.0, 0.0, 50.0));
    gltf.0["nodes"][0]["weights"] = json!([0, -1]);
    gltf.primitive()["indices"] = json!(gltf.indices(&[0, 1, 2]));
    let scene = gltf.scene();
    assert_eq!(scene.measure().unwrap().bounds.min, DVec3::Z * -100.0);
    assert_eq!(pieces(&scene)[0].mesh.normals(), None, "it is shaded flat");
}

#[test]
fn a_morph_target_turns_normals() {
    let mut gltf = Gltf::triangle();
    gltf.primitive()["attributes"]["NORMAL"] = json!(gltf.floats("VEC3", &[0., 0., 1.].repeat(3)));
    let turn = gltf.floats("VEC3", &[1., 0., -1.].repeat(3));
    gltf.primitive()["targets"] = json!([{ "NORMAL": turn }]);
    gltf.0["meshes"][0]["weights"] = json!([1]);
    assert_eq!(pieces(&gltf.scene())[0].mesh.normals(), Some(&[Vec3::X; 3][..]));
}

/// Morph weights under step, linear and cubic-spline interpolation.
#[test]
fn weights_step_run_straight_or_bend() {
    // For each key: both arriving tangents, both values, and both leaving tangents.
    let cubic = [0., 0., 0., 0., 1., 0., 0., 0., 1., 1., 0., 0.];
    for (curve, times, values, expected) in [
        ("STEP", &[0., 2.][..], &[3., 0., 0., 1.][..], [3.0, 0.0]),
        ("LINEAR", &[0., 2.], &[3., 0., 0., 1.], [1.5, 50.0]),
        ("LINEAR", &[5.], &[3., 1.], [3.0, 100.0]),
        ("CUBICSPLINE", &[0., 2.], &cubic, [0.75, 50.0]),
    ] {
        let mut gltf = morphing();
        let output = gltf.floats("SCALAR", values);
        gltf.animate(json!({ "node": 0, "path": "weights" }), curve, times, output);
        let corner = corner(&mut gltf.scene(), 1.0);
        assert_eq!([corner.x, corner.z], expected, "{curve}");
    }
}

#[test]
fn quaternions_turn_the_short_way() {
    let (mut gltf, half) = (Gltf::triangle(), 0.5_f32.sqrt());
    let output = gltf.floats("VEC4", &[0., 0., half, -half, 0., 0., 0., 1.]);
    gltf.animate(json!({ "node": 0, "path": "rotation" }), "LINEAR", &[0., 2.], output);
    let mut scene = gltf.scene();
    scene.pose(0, 1.0).unwrap();
    let x = scene.world_transform(scene.find("#0").unwrap()).unwrap().transform_vector3(DVec3::X);
    assert!(x.as_vec3().abs_diff_eq(Vec3::new(half, -half, 0.0), 1e-6), "{x}");
}

#[test]
fn a_small_file_cannot_ask_for_endless_weights() {
    let mut gltf = Gltf::triangle();
    gltf.primitive()["targets"] = json!(vec![json!({}); 10_000]);
    let zeros = json!({ "componentType": 5126, "count": 50_000_000, "type": "SCALAR" });
    let output = gltf.push("accessors", zeros);
    gltf.animate(json!({ "node": 0, "path": "weights" }), "STEP", &[0.; 5000], output);
    assert_mentions(&error("model.gltf", gltf.text()), &["channels[0]", "far more keys"]);
}

#[test]
fn a_small_file_cannot_ask_for_endless_morph_targets() {
    let mut gltf = Gltf::triangle();
    let zeros = json!({ "componentType": 5126, "count": 30_000, "type": "VEC3" });
    let zeros = gltf.push("accessors", zeros);
    gltf.primitive()["attributes"]["POSITION"] = json!(zeros);
    gltf.primitive()["targets"] = json!(vec![json!({ "POSITION": zeros }); 2000]);
    assert_mentions(&error("model.gltf", gltf.text()), &["meshes[0]", "far more morph targets"]);
}

/// A morphing triangle with a material, a camera and a light, of which `pointer` is animated.
fn pointing(pointer: &str, kind: &str, values: &[f32]) -> Gltf {
    let mut gltf = morphing();
    gltf.primitive()["material"] = json!(0);
    gltf.0["materials"] = json!([{}]);
    gltf.0["cameras"] = json!([{ "orthographic": { "ymag": 2 } }]);
    gltf.0["extensions"] = json!({ "KHR_lights_punctual": { "lights": [{ "type": "point" }] } });
    gltf.0["extensionsUsed"] = json!(["KHR_animation_pointer"]);
    gltf.0["nodes"][0]["camera"] = json!(0);
    gltf.0["nodes"][0]["extensions"] = json!({ "KHR_lights_punctual": { "light": 0 } });
    let extensions: Value = json!({ "KHR_animation_pointer": { "pointer": pointer } });
    let output = gltf.floats(kind, values);
    gltf.animate(json!({ "path": "pointer", "extensions": extensions }), "STEP", &[0.], output);
    gltf
}

#[test]
fn pointers_reach_nodes_cameras_lights_and_colours() {
    let posed = |pointer, kind, values: &[f32]| {
        let mut scene = pointing(pointer, kind, values).scene();
        scene.pose(0, 0.0).unwrap();
        scene
    };
    let least = |scene: Scene| scene.measure().unwrap().bounds.min;
    assert_eq!(least(posed("/nodes/0/translation", "VEC3", &[1., 1., 1.])), DVec3::ONE);
    assert_eq!(least(posed("/nodes/0/weights/1", "SCALAR", &[1.])), DVec3::Z * 100.0);
    let hidden = posed("/nodes/0/extensions/KHR_node_visibility/visible", "SCALAR", &[0.]);
    assert_eq!(hidden.measure().unwrap().triangles, 0);

    let red = posed("/materials/0/pbrMetallicRoughness/baseColorFactor", "VEC4", &[1., 0., 0., 1.]);
    assert_eq!(pieces(&red)[0].look.color(), Some(Color::linear(1.0, 0.0, 0.0)));
    let wide = posed("/cameras/0/orthographic/ymag", "SCALAR", &[4.]);
    let camera = wide.camera(wide.find("#0").unwrap().node).unwrap();
    assert!(matches!(camera, Some(Camera::Orthographic { height: 8.0, .. })), "{camera:?}");
    let bright = posed("/extensions/KHR_lights_punctual/lights/0/intensity", "SCALAR", &[9.]);
    let mut intensities = Vec::new();
    let walked = bright.walk((), |visit, ()| {
        intensities.extend(visit.light().map(|light| light.intensity));
        Some(())
    });
    assert_eq!(walked.map(|()| intensities).unwrap(), [9.0]);
}

#[test]
fn a_pointer_that_no_track_can_follow_is_a_warning() {
    for pointer in ["/materials/0/alphaCutoff", "/cameras/0/perspective/yfov", "nonsense"] {
        let loaded = load("model.gltf", pointing(pointer, "SCALAR", &[1.]).text()).unwrap();
        assert_mentions(&only_warning(&loaded), &["channels[0]", pointer, "not played"]);
    }
}
