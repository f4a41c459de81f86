//! What is made of a glTF file that cannot be taken just as it stands.

use std::f32::consts::PI;

use hither::{Color, Loader, Scene, Shading};
use serde_json::json;

use crate::fixtures::{Gltf, assert_mentions, load, load_all, only_warning, pieces};

/// A triangle, and a light that is `distance` from the middle of its box.
fn lit(kind: &str, intensity: f64, distance: f64) -> Gltf {
    let mut gltf = Gltf::triangle();
    let lights = json!({ "lights": [{ "type": kind, "intensity": intensity }] });
    gltf.0["extensions"] = json!({ "KHR_lights_punctual": lights });
    let light = json!({ "KHR_lights_punctual": { "light": 0 } });
    gltf.push(
        "nodes",
        json!({ "name": "lamp", "translation": [0.5, 0.5, distance], "extensions": light }),
    );
    gltf.0["scenes"][0]["nodes"] = json!([0, 1]);
    gltf
}

/// In the present pose.
fn intensity(scene: &Scene) -> f32 {
    let mut last = 0.0;
    scene.walk_paths(|visit, _| last = visit.light().map_or(last, |it| it.intensity)).unwrap();
    last
}

#[test]
fn lights_that_glare_are_dimmed_and_others_are_not() {
    for (kind, stated, expected) in [("point", 54351.0, 36.0 * PI), ("directional", 683.0, PI)] {
        let loaded = load("a.gltf", lit(kind, stated, 6.0).text()).unwrap();
        assert_mentions(&only_warning(&loaded), &["physical units"]);
        assert!((intensity(&loaded.scene) / expected - 1.0).abs() < 1e-5, "{kind}");
    }
    for (kind, stated, distance) in
        [("point", 5e4, 99.0), ("spot", 99.0, 0.1), ("directional", 20.0, 1.0)]
    {
        assert_eq!(intensity(&lit(kind, stated, distance).scene()), stated as f32);
    }
}

#[test]
fn a_dimmed_light_stays_dimmed_when_it_is_animated() {
    let mut gltf = lit("directional", 683.0, 1.0);
    gltf.0["extensionsUsed"] = json!(["KHR_animation_pointer"]);
    let pointer = json!({ "pointer": "/extensions/KHR_lights_punctual/lights/0/intensity" });
    let target = json!({ "path": "pointer", "extensions": { "KHR_animation_pointer": pointer } });
    let twice = gltf.floats("SCALAR", &[1366.0]);
    gltf.animate(target, "STEP", &[0.0], twice);
    let mut scene = load("a.gltf", gltf.text()).unwrap().scene;
    scene.pose(0, 0.0).unwrap();
    assert!((intensity(&scene) - 2.0 * PI).abs() < 1e-5);
}

#[test]
fn a_scene_is_chosen_and_lights_are_left_out_for_each_use_of_a_file() {
    let mut gltf = lit("point", 5.0, 2.0);
    let far = gltf.push("nodes", json!({ "mesh": 0, "translation": [7, 0, 0] }));
    gltf.push("scenes", json!({ "name": "far", "nodes": [far] }));
    let (text, mut loader) = (gltf.text(), Loader::default());
    let facts = |scene: &Scene| {
        (scene.measure().unwrap().bounds.max.x, scene.census(scene.root()).unwrap().lights)
    };
    for (scene, lights, expected) in
        [("far", true, (8.0, 0)), ("0", true, (1.0, 1)), ("0", false, (1.0, 0))]
    {
        (loader.gltf.scene, loader.gltf.lights) = (Some(scene.into()), lights);
        let loaded = loader.load_bytes("a.gltf", text.as_bytes()).unwrap();
        assert_eq!((facts(&loaded.scene), loaded.warnings), (expected, vec![]));
    }
    let including = |files: &[&str]| {
        let nodes: String = files.iter().map(|file| format!("(file: {file}),")).collect();
        load_all(&[
            ("a.ron", format!("(nodes: [{nodes}])").as_bytes()),
            ("a.gltf", text.as_bytes()),
        ])
    };
    let uses =
        [r#""a.gltf""#, r#"(path: "a.gltf", lights: false)"#, r#"(path: "a.gltf", scene: 1)"#];
    assert_eq!(facts(&including(&uses).unwrap().scene), (8.0, 1));
    for (file, words) in [
        (r#"(path: "a.gltf", scene: "fr")"#, "no scene named `fr`; did you mean `far`?"),
        (r#"(path: "a.ron", lights: false)"#, "is not glTF"),
    ] {
        assert_mentions(&including(&[file]).unwrap_err().to_string(), &[words]);
    }
}

#[test]
fn specular_and_glossiness_become_metalness_and_roughness() {
    let name = "KHR_materials_pbrSpecularGlossiness";
    for (diffuse, specular, metallic) in
        [([1., 0.5, 0., 1.], [0.04; 3], 0.0), ([0., 0., 0., 1.], [1., 0.5, 0.], 1.0)]
    {
        let mut gltf = Gltf::triangle();
        let old = json!({ "diffuseFactor": diffuse, "specularFactor": specular, "glossinessFactor": 0.75 });
        gltf.0["materials"] = json!([{ "extensions": { name: old } }]);
        gltf.0["extensionsRequired"] = json!([name]);
        gltf.primitive()["material"] = json!(0);
        let scene = gltf.scene();
        let style = pieces(&scene)[0].look;
        assert_eq!(style.color(), Some(Color::linear(1.0, 0.5, 0.0)));
        assert_eq!(
            style.material().shading,
            Shading::MetallicRoughness { metallic, roughness: 0.25 }
        );
    }
}
