//! Each scene under `v1/` still gives its results.

use std::fs;
use std::path::{Path, PathBuf};

use hither::{Batch, EdgeKind, Measures, RenderOptions, Renderer, Scene, Sheet, SheetOptions};
use image::RgbaImage;
use serde_json::{Value, json};

/// How far a measure may stray: as a share of itself, or of 1 if it is smaller. Vertices are `f32`.
const MEASURE_TOLERANCE: f64 = 1e-5;

/// A channel of a pixel may be this far off by rounding alone.
const ROUNDING: u8 = 3;

/// This many pixels may be farther off, where an edge has crossed a sample.
const STRAY_PIXELS: usize = 4;

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("compatibility/v1")
}

/// The path of every scene, in order.
pub(crate) fn all() -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder()).unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "ron"));
    paths.sort();
    assert!(paths.len() >= 25, "scenes are never removed");
    paths
}

fn open(path: &Path) -> Scene {
    let loaded = hither::load(path).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(loaded.warnings, []);
    loaded.scene
}

#[test]
fn each_scene_gives_its_results() {
    let faults: Vec<_> = all().iter().flat_map(|path| faults(open(path), path, "opened")).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn each_scene_gives_them_after_saving_and_reopening() {
    let scratch = tempfile::tempdir().unwrap();
    let reopened = |path: &Path| {
        let (saved, mut batch) = (scratch.path().join(path.file_name().unwrap()), Batch::new());
        batch.write_export(&hither::export(&open(path), &saved).unwrap()).unwrap();
        batch.commit().unwrap();
        open(&saved)
    };
    let faults: Vec<_> = all().iter().flat_map(|it| faults(reopened(it), it, "reopened")).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// How `scene` differs from the results that are kept beside `path`. A picture that differs is
/// written out, with `state` in its name.
fn faults(mut scene: Scene, path: &Path, state: &str) -> Vec<String> {
    let results = fs::read(path.with_extension("json")).unwrap();
    let mut faults = Vec::new();
    for result in serde_json::from_slice::<Vec<Value>>(&results).unwrap() {
        scene.rest();
        if let Some(name) = result["animation"].as_str() {
            let animation = scene.find_animation(name).unwrap();
            scene.pose(animation, result["time"].as_f64().unwrap()).unwrap();
        }
        let (measures, expected) = (measures(&scene), &result["measures"]);
        if !is_near(&measures, expected) {
            faults
                .push(format!("{}, {state}, measures {measures}, not {expected}", path.display()));
        }

        let [width, height] = serde_json::from_value(result["size"].clone()).unwrap();
        let options = RenderOptions::new(width, height);
        if let Some(name) = result["picture"].as_str() {
            let picture = hither::render(&scene, &options).unwrap();
            faults.extend(difference(&picture.into_image(), name, state));
        }
        if let Some(name) = result["drawing"].as_str() {
            let mut how = SheetOptions::default();
            if result["edges"] == "all" {
                how.lines.edges.kinds = vec![EdgeKind::All];
            }
            let mut sheet = Sheet::new(how);
            Renderer::new().render(&scene, &options, &mut sheet).unwrap();
            faults.extend(difference(&sheet.take_drawing().to_image(), name, state));
        }
    }
    faults
}

fn measures(scene: &Scene) -> Value {
    let Measures { nodes, triangles, segments, points, area, centroid, bounds, .. } =
        scene.measure().unwrap();
    json!({
        "nodes": nodes,
        "triangles": triangles,
        "segments": segments,
        "points": points,
        "area": area,
        "centroid": centroid.map(|it| it.to_array()),
        "bounds": { "min": bounds.min.to_array(), "max": bounds.max.to_array() },
    })
}

fn is_near(actual: &Value, expected: &Value) -> bool {
    match (actual, expected.as_f64()) {
        (Value::Object(fields), _) => fields.iter().all(|(key, it)| is_near(it, &expected[key])),
        (Value::Array(items), _) => (0..items.len()).all(|it| is_near(&items[it], &expected[it])),
        (Value::Number(actual), Some(expected)) if actual.is_f64() => {
            let error = (actual.as_f64().unwrap() - expected).abs();
            error <= MEASURE_TOLERANCE * expected.abs().max(1.0)
        }
        _ => actual == expected,
    }
}

fn difference(actual: &RgbaImage, name: &str, state: &str) -> Option<String> {
    let expected = image::open(folder().join(name)).unwrap().to_rgba8();
    assert_eq!(actual.dimensions(), expected.dimensions(), "{name}");
    let pairs = actual.pixels().zip(expected.pixels());
    let strays = pairs.filter(|(a, b)| (0..4).any(|it| a[it].abs_diff(b[it]) > ROUNDING)).count();
    (strays > STRAY_PIXELS).then(|| {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{state}-{name}"));
        actual.save(&path).unwrap();
        format!("{strays} pixels of {} differ from {name}", path.display())
    })
}
