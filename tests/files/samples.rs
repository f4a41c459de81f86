//! Other people's models, against what other programs measure.

use std::path::{Path, PathBuf};

use hither::glam::DVec3;
use hither::{Attributes, Faces, Framing, Scene};
use serde_json::Value;

use crate::fixtures::{assert_alike, export, reload};
use crate::glb_motion::assert_plays_alike;

/// The expected values have six or seven digits, and come from `f32` arithmetic.
const TOLERANCE: f64 = 2e-5;

/// The keys of SimpleSkin have 0.707 for the root of a half. Its expected poses come from those as
/// they are, while Hither gives them unit length, which changes a matrix by 1 - 2 * 0.707^2.
const ROUGH_KEYS: f64 = 3.02e-4;

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/models")
}

fn rows() -> Vec<Value> {
    let read = |name| std::fs::read(folder().join(name)).expect("../shared/models is needed");
    let parse = |name| serde_json::from_slice::<Vec<Value>>(&read(name)).unwrap();
    ["expected-gltf.json", "expected-meshes.json", "expected-urdf.json"].map(parse).concat()
}

/// Every model, but not the meshes of robots.
pub(crate) fn models() -> Vec<PathBuf> {
    let (mut waiting, mut models) = (vec![folder()], Vec::new());
    while let Some(path) = waiting.pop() {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let is_mesh = ["gltf", "glb", "obj", "stl", "ply"].iter().any(|known| extension == *known);
        if extension == "urdf" || is_mesh && !path.starts_with(folder().join("urdf")) {
            models.push(path);
        } else if path.is_dir() {
            waiting.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        }
    }
    assert!(!models.is_empty(), "../shared/models is needed");
    models
}

fn check(scene: &Scene, row: &Value) {
    let point = |value: &Value| serde_json::from_value(value.clone()).ok().map(DVec3::from_array);
    let found = scene.measure().unwrap();
    let mut expected = found;
    expected.triangles = row["triangles"].as_u64().unwrap_or(found.triangles);
    expected.area = row["area"].as_f64().unwrap();
    expected.centroid = point(&row["centroid"]).or(found.centroid);
    expected.bounds.min = point(&row["bounds"]["min"]).unwrap();
    expected.bounds.max = point(&row["bounds"]["max"]).unwrap();
    let is_rough = row["file"] == "gltf/SimpleSkin/SimpleSkin.gltf" && row.get("time").is_some();
    assert_alike(&found, &expected, if is_rough { ROUGH_KEYS } else { TOLERANCE });
}

#[test]
#[ignore = "needs ../shared/models"]
fn every_model_loads_and_measures_as_expected() {
    let (rows, mut posed) = (rows(), 0);
    for path in models() {
        println!("{}", path.display());
        let mut loaded = hither::load(&path).unwrap();
        loaded.warnings.iter().for_each(|warning| println!("    {warning}"));
        let mut own =
            rows.iter().filter(|row| path.ends_with(row["file"].as_str().unwrap())).peekable();
        assert!(own.peek().is_some(), "there is no row for it");
        for row in own.filter(|row| row.get("area").is_some()) {
            for (name, degrees) in row["joints"].as_object().into_iter().flatten() {
                let joint = loaded.scene.find_joint(name).unwrap().node;
                loaded.scene.set_joint(joint, degrees.as_f64().unwrap().to_radians()).unwrap();
            }
            match row["time"].as_f64() {
                None => loaded.scene.rest(),
                Some(time) => {
                    loaded.scene.pose(row["animation"].as_u64().unwrap() as usize, time).unwrap();
                    posed += 1;
                }
            }
            check(&loaded.scene, row);
        }
    }
    assert_eq!(posed, rows.iter().filter(|row| row.get("time").is_some()).count());
}

#[test]
#[ignore = "needs ../shared/models"]
fn every_model_survives_conversion() {
    for path in models() {
        let mut scene = hither::load(&path).unwrap().scene;
        let expected = scene.measure().unwrap();
        let has_only_faces = expected.segments + expected.points == 0;
        for name in ["a.glb", "a.obj"].into_iter().chain(has_only_faces.then_some("a.stl")) {
            println!("{} as {name}", path.display());
            assert_alike(&reload(&export(&scene, name)).measure().unwrap(), &expected, TOLERANCE);
        }
        if !scene.animations().is_empty() {
            assert_plays_alike(&mut scene, TOLERANCE);
        }
    }
}

#[test]
#[ignore = "needs ../shared/models"]
fn rays_agree_with_the_hidden_lines_of_the_sample_models() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/models/");
    for file in [
        "mesh/fandisk.obj",
        "mesh/featuretype.STL",
        "mesh/idler_riser.STL",
        "mesh/spot.obj",
        "mesh/teapot.obj",
        "mesh/stanford-bunny.obj",
        "gltf/2CylinderEngine/2CylinderEngine.glb",
    ] {
        let mut scene = hither::load(format!("{folder}{file}")).unwrap().scene;
        let two_sided = Attributes::default().with_faces(Faces::Both);
        scene.edit(scene.root(), |root| root.overrides = Some(two_sided)).unwrap();
        let views = [Framing::FRONT, Framing::ISOMETRIC, Framing::THREE_POINT];
        let tallies = views.map(|view| crate::oracle::compare(&scene, view, 400));
        let (visible, hidden) =
            tallies.iter().fold((0, 0), |(a, b), it| (a + it.visible, b + it.hidden));
        assert!(visible.min(hidden) > 20, "{file}: {visible} visible and {hidden} hidden points");
    }
}
