//! Making files, and asking a scene what came of them.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use base64::Engine;
use hither::glam::DVec3;
use hither::{Diagnostic, Export, Loaded, Loader, Measures, MemoryFiles, Piece, Scene};
use serde_json::{Value, json};
use tempfile::TempDir;

pub(crate) fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }
    folder
}

/// Writes the files to a new folder, and loads the first. The same files in memory must give the
/// same outcome, so that every test of several files is also one of the resolver.
pub(crate) fn load_all(files: &[(&str, &[u8])]) -> Result<Loaded, Diagnostic> {
    let folder = folder(files);
    let top = folder.path().canonicalize().unwrap();
    let from_disk = hither::load(top.join(files[0].0));
    drop(folder);
    let memory: MemoryFiles = files.iter().map(|&(name, bytes)| (top.join(name), bytes)).collect();
    let from_memory = Loader::default().with_resolver(memory).load(top.join(files[0].0));
    assert_eq!(summary(&from_memory), summary(&from_disk));
    from_disk
}

/// What two loads of the same files share, though the system words its errors in its own way.
fn summary(outcome: &Result<Loaded, Diagnostic>) -> String {
    let names = |path: &Path| path.iter().skip(path.has_root().into()).collect::<PathBuf>();
    let gist = |it: &Diagnostic| (names(it.file()), it.place().clone(), it.limit(), it.io_kind());
    let Ok(Loaded { scene, warnings, files, .. }) = outcome else {
        return format!("{:?}", outcome.as_ref().err().map(gist));
    };
    let warnings: Vec<_> = warnings.iter().map(gist).collect();
    let files: Vec<_> = files.iter().map(|file| names(file)).collect();
    format!("{:?} {warnings:?} {files:?}", scene.measure())
}

pub(crate) fn load(name: &str, bytes: impl AsRef<[u8]>) -> Result<Loaded, Diagnostic> {
    Loader::default().load_bytes(name, bytes.as_ref())
}

/// A file that must load without a warning.
#[track_caller]
pub(crate) fn scene(name: &str, bytes: impl AsRef<[u8]>) -> Scene {
    let loaded = load(name, bytes).unwrap();
    assert_eq!(loaded.warnings, []);
    loaded.scene
}

/// The error from a file that must not load.
#[track_caller]
pub(crate) fn error(name: &str, bytes: impl AsRef<[u8]>) -> String {
    load(name, bytes).map(drop).unwrap_err().to_string()
}

#[track_caller]
pub(crate) fn only_warning(loaded: &Loaded) -> String {
    assert_eq!(loaded.warnings.len(), 1, "{:?}", loaded.warnings);
    loaded.warnings[0].to_string()
}

#[track_caller]
pub(crate) fn assert_mentions(message: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| message.contains(part)), "{message:?} lacks one of {parts:?}");
}

pub(crate) fn export(scene: &Scene, name: &str) -> Export {
    hither::export(scene, Path::new(name)).unwrap()
}

/// Reads an export back.
#[track_caller]
pub(crate) fn reload(export: &Export) -> Scene {
    let files = export.files.iter().map(|file| (file.path.to_str().unwrap(), &file.bytes[..]));
    let loaded = load_all(&files.collect::<Vec<_>>()).unwrap();
    assert_eq!(loaded.warnings, []);
    loaded.scene
}

pub(crate) fn pieces(scene: &Scene) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    let walked = scene.walk((), |visit, ()| {
        pieces.extend(visit.pieces().map(Piece::shaded));
        Some(())
    });
    walked.map(|()| pieces).unwrap()
}

/// Whether two scenes measure the same, to `tolerance` times their size.
#[track_caller]
pub(crate) fn assert_alike(found: &Measures, expected: &Measures, tolerance: f64) {
    let reach = expected.bounds.min.abs().max(expected.bounds.max.abs()).max_element();
    let near = |a: DVec3, b: DVec3| a == b || a.abs_diff_eq(b, tolerance * reach);
    let alike = found.triangles == expected.triangles
        && (found.area - expected.area).abs() <= tolerance * expected.area
        && near(found.centroid.unwrap_or_default(), expected.centroid.unwrap_or_default())
        && near(found.bounds.min, expected.bounds.min)
        && near(found.bounds.max, expected.bounds.max);
    assert!(alike, "found {found:?}\nexpected {expected:?}");
}

/// A picture of one row.
pub(crate) fn picture(format: image::ImageFormat, texels: &[[u8; 3]]) -> Vec<u8> {
    let row = image::RgbImage::from_raw(texels.len() as u32, 1, texels.concat()).unwrap();
    let mut file = Cursor::new(Vec::new());
    row.write_to(&mut file, format).unwrap();
    file.into_inner()
}

pub(crate) fn png(texels: &[[u8; 3]]) -> Vec<u8> {
    picture(image::ImageFormat::Png, texels)
}

pub(crate) fn floats(numbers: &[f32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

pub(crate) fn data_uri(bytes: &[u8]) -> String {
    format!("data:;base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes))
}

pub(crate) fn binary_stl(header: &str, triangles: &[[f32; 9]]) -> Vec<u8> {
    let mut bytes = format!("{header:80}").into_bytes();
    bytes.extend((triangles.len() as u32).to_le_bytes());
    bytes.extend(triangles.iter().flat_map(|it| [vec![0; 12], floats(it), vec![0; 2]].concat()));
    bytes
}

/// A glTF file, as JSON to be edited.
pub(crate) struct Gltf(pub Value);

impl Gltf {
    /// One node, with one mesh, with one triangle of area 0.5. Its positions are accessor 0.
    pub(crate) fn triangle() -> Self {
        let mut gltf = Self(json!({
            "asset": { "version": "2.0" },
            "scenes": [{ "nodes": [0] }],
            "nodes": [{ "mesh": 0 }],
            "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 } }] }],
            "accessors": [], "bufferViews": [], "buffers": [],
        }));
        gltf.floats("VEC3", &[0., 0., 0., 1., 0., 0., 0., 1., 0.]);
        gltf
    }

    pub(crate) fn primitive(&mut self) -> &mut Value {
        &mut self.0["meshes"][0]["primitives"][0]
    }

    pub(crate) fn push(&mut self, list: &str, item: Value) -> usize {
        let list = self.0[list].as_array_mut().unwrap();
        list.push(item);
        list.len() - 1
    }

    pub(crate) fn view(&mut self, bytes: &[u8]) -> usize {
        let buffer =
            self.push("buffers", json!({ "byteLength": bytes.len(), "uri": data_uri(bytes) }));
        self.push("bufferViews", json!({ "buffer": buffer, "byteLength": bytes.len() }))
    }

    pub(crate) fn accessor(
        &mut self,
        kind: &str,
        component: u32,
        count: usize,
        bytes: &[u8],
    ) -> usize {
        let view = self.view(bytes);
        let accessor =
            json!({ "bufferView": view, "componentType": component, "count": count, "type": kind });
        self.push("accessors", accessor)
    }

    pub(crate) fn floats(&mut self, kind: &str, numbers: &[f32]) -> usize {
        let width = kind.strip_prefix("VEC").map_or(1, |width| width.parse().unwrap());
        self.accessor(kind, 5126, numbers.len() / width, &floats(numbers))
    }

    pub(crate) fn indices(&mut self, indices: &[u8]) -> usize {
        self.accessor("SCALAR", 5121, indices.len(), indices)
    }

    /// Makes the only animation one channel.
    pub(crate) fn animate(&mut self, target: Value, curve: &str, times: &[f32], output: usize) {
        let input = self.floats("SCALAR", times);
        self.0["animations"] = json!([{
            "channels": [{ "sampler": 0, "target": target }],
            "samplers": [{ "input": input, "output": output, "interpolation": curve }],
        }]);
    }

    pub(crate) fn text(&self) -> String {
        format!("{:#}", self.0)
    }

    #[track_caller]
    pub(crate) fn scene(&self) -> Scene {
        scene("model.gltf", self.text())
    }
}
