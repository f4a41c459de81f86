//! Loading from memory and from a caller's own store, with the disk as the oracle.

use std::collections::BTreeMap;
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use hither::{Limit, Limits, Loaded, Loader, MemoryFiles, Resolver, Sources};
use serde_json::json;

use crate::fixtures::{
    Gltf, assert_mentions, binary_stl, export, floats, folder, only_warning, pieces, png,
};

type Files = Vec<(&'static str, Vec<u8>)>;

const TRIANGLE: [f32; 9] = [0., 0., 0., 1., 0., 0., 0., 1., 0.];

/// The least that a caller can write. It takes paths literally, and logs each one.
struct Archive {
    files: BTreeMap<&'static str, Vec<u8>>,
    asked: Mutex<Vec<String>>,
}

impl Archive {
    fn new(files: &Files) -> Arc<Self> {
        Arc::new(Self { files: files.iter().cloned().collect(), asked: Mutex::default() })
    }

    fn asked(&self) -> Vec<String> {
        self.asked.lock().unwrap().clone()
    }
}

impl Resolver for Archive {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let name = path.to_str().unwrap();
        self.asked.lock().unwrap().push(name.to_owned());
        self.files.get(name).cloned().ok_or(io::ErrorKind::NotFound.into())
    }
}

fn in_memory(files: &Files) -> Loader {
    Loader::default().with_resolver(MemoryFiles::from_iter(files.clone()))
}

fn in_archive(files: &Files) -> Loader {
    Loader::default().with_resolver(Archive::new(files))
}

fn gltf(buffer: &str) -> Vec<u8> {
    let mut gltf = Gltf::triangle();
    gltf.0["buffers"][0]["uri"] = buffer.into();
    gltf.0["images"] = json!([{ "uri": "../maps/red.png" }]);
    gltf.0["textures"] = json!([{ "source": 0 }]);
    gltf.0["materials"] = json!([{ "emissiveTexture": { "index": 0 } }]);
    gltf.primitive()["material"] = 0.into();
    gltf.text().into_bytes()
}

/// A scene, a robot, an OBJ and a glTF, each with the files that it names.
fn world() -> Files {
    let scene = r#"(nodes: [
        (file: "parts/inner.ron"),
        (file: "ws/src/folder/urdf/arm.urdf", translate: (3, 0, 0)),
        (shape: Box(size: (1, 1, 1)), material: (texture: "maps/red.png")),
    ])"#;
    let robot = r#"<robot name="r"><link name="a">
        <visual><geometry><mesh filename="package://arm/meshes/a.stl"/></geometry>
            <material name="m"><texture filename="package://arm/skin.png"/></material></visual>
        <visual><geometry><mesh filename="package://hand/b.stl"/></geometry></visual>
        <collision><geometry><mesh filename="../meshes/unused.stl"/></geometry></collision>
    </link></robot>"#;
    let obj = "mtllib sail.mtl\nv 0 0 0\nv 2 0 0\nv 0 2 0\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1";
    let stl = binary_stl("", &[TRIANGLE]);
    vec![
        ("scene.ron", scene.into()),
        ("parts/inner.ron", r#"(nodes: [(file: "sail.obj"), (file: "..\\model\\a.gltf")])"#.into()),
        ("parts/sail.obj", obj.into()),
        ("parts/sail.mtl", "newmtl a\nmap_Kd C:\\Users\\me\\green.png".into()),
        ("parts/green.png", png(&[[0, 255, 0]])),
        ("model/a.gltf", gltf("data/a%20b.bin")),
        ("model/data/a b.bin", floats(&TRIANGLE)),
        ("maps/red.png", png(&[[255, 0, 0]])),
        ("ws/src/folder/package.xml", "<package><name>arm</name></package>".into()),
        ("ws/src/folder/urdf/arm.urdf", robot.into()),
        ("ws/src/folder/meshes/a.stl", stl.clone()),
        ("ws/src/folder/meshes/unused.stl", stl.clone()),
        ("ws/src/folder/skin.png", png(&[[0, 0, 255]])),
        ("ws/src/hand/b.stl", stl),
    ]
}

#[test]
fn every_format_gives_from_any_resolver_what_it_gives_from_the_disk() {
    let files = world();
    let folder = folder(&files.iter().map(|(name, it)| (*name, &it[..])).collect::<Vec<_>>());
    let top = folder.path().canonicalize().unwrap();
    for (name, count) in [
        ("scene.ron", files.len()),
        ("parts/sail.obj", 3),
        ("model/a.gltf", 3),
        ("ws/src/folder/urdf/arm.urdf", 6),
    ] {
        let expected = hither::load(top.join(name)).unwrap();
        let read: Vec<_> = expected.files.iter().map(|it| it.strip_prefix(&top).unwrap()).collect();
        assert_eq!((read.len(), &expected.warnings[..]), (count, &[][..]), "{name}");
        for loader in [in_memory(&files), in_archive(&files)] {
            let loaded = loader.load(name).unwrap();
            assert_eq!(loaded.warnings, []);
            assert_eq!(loaded.files, read);
            // RON holds the whole scene, textures included.
            assert_eq!(export(&loaded.scene, "a.ron"), export(&expected.scene, "a.ron"), "{name}");
        }
    }
}

#[test]
fn a_package_may_be_given_a_folder_of_the_resolver() {
    let mut files = world();
    files.last_mut().unwrap().0 = "elsewhere/b.stl";
    for loader in [in_memory(&files), in_archive(&files)] {
        let name = "ws/src/folder/urdf/arm.urdf";
        assert_mentions(&only_warning(&loader.load(name).unwrap()), &["--package hand=DIR"]);
        assert_eq!(loader.with_package("hand", "elsewhere").load(name).unwrap().warnings, []);
    }
}

#[test]
fn what_is_exported_loads_back_whatever_its_path() {
    let scene = in_memory(&world()).load("scene.ron").unwrap().scene;
    for path in ["a.ron", "/out/a.ron", "../out/a.obj", "./a.glb"] {
        let files = MemoryFiles::from(export(&scene, path));
        let Loaded { scene: back, warnings, .. } =
            Loader::default().with_resolver(files).load(path).unwrap();
        assert_eq!(warnings, [], "{path}");
        assert_eq!(back.measure().unwrap().triangles, 16, "{path}");
        let maps =
            pieces(&back).into_iter().filter_map(|it| it.look.material().maps.base_color.as_ref());
        assert!(maps.map(|map| map.texture.texels()).any(|it| it == [[0, 255, 0, 255]]), "{path}");
    }
}

#[test]
fn the_disk_is_never_a_fallback() {
    let folder = folder(&[("b.ron", b"()")]);
    let on_disk = folder.path().join("b.ron");
    // Tests run in their package's folder.
    for path in [&*on_disk, Path::new("references/edges.ron")] {
        hither::load(path).unwrap();
        let files = vec![("a.ron", format!("(nodes: [(file: {path:?})])").into_bytes())];
        for loader in [in_memory(&files), in_archive(&files)] {
            for first in [path, Path::new("a.ron")] {
                assert_eq!(
                    loader.load(first).unwrap_err().io_kind(),
                    Some(io::ErrorKind::NotFound)
                );
            }
        }
    }
}

#[test]
fn a_resolver_is_asked_for_each_file_once_and_only_by_plain_paths() {
    let mut files = world();
    files[3].1 = "newmtl a\nmap_Kd ../../../etc/./x.png\nmap_Ke /etc/y.png".into();
    let archive = Archive::new(&files);
    let loaded = Loader::default().with_resolver(Arc::clone(&archive)).load("./scene.ron").unwrap();
    assert_eq!(loaded.warnings.len(), 2);
    let mut asked = archive.asked();
    let is_plain = |path: &String| path.split('/').all(|name| !["", ".", ".."].contains(&name));
    assert!(asked.iter().all(is_plain), "{asked:?}");
    asked.retain(|path| archive.files.contains_key(&**path) && !path.ends_with(".xml"));
    asked.sort();
    assert!(asked.len() > 10 && asked.array_windows().all(|[a, b]| a != b), "{asked:?}");
}

#[test]
fn nothing_outside_the_root_is_read_or_even_asked_for() {
    for name in ["../secret.ron", "/secret.ron", "sub/../../secret.ron", "../inner/secret.ron"] {
        let files = vec![
            ("in/a.ron", format!("(nodes: [(file: {name:?})])").into_bytes()),
            ("secret.ron", "()".into()),
            ("inner/secret.ron", "()".into()),
        ];
        let archive = Archive::new(&files);
        for loader in [in_memory(&files), Loader::default().with_resolver(Arc::clone(&archive))] {
            let error = loader.with_root("in").load("in/a.ron").unwrap_err();
            assert_mentions(error.message(), &["outside the root"]);
        }
        assert!(archive.asked().iter().all(|path| Path::new(path).starts_with("in")), "{name}");
        in_archive(&files).load("in/a.ron").unwrap();
    }
}

#[test]
fn the_root_holds_against_a_resolvers_own_links() {
    /// `in/link.ron` leads out of its folder.
    struct Linked(MemoryFiles);
    impl Resolver for Linked {
        fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
            self.0.read(path)
        }
        fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
            let path = self.0.canonicalize(path)?;
            Ok(if path == Path::new("in/link.ron") { "secret.ron".into() } else { path })
        }
    }
    let loader =
        Loader::default().with_resolver(Linked([("secret.ron", "()")].into_iter().collect()));
    assert_eq!(loader.load("in/link.ron").unwrap().files, [Path::new("secret.ron")]);
    let error = loader.with_root("in").load("in/link.ron").unwrap_err();
    assert_mentions(error.message(), &["outside the root"]);
}

#[test]
fn the_other_guards_hold_for_every_resolver() {
    let including = |name: &str| format!("(nodes: [(file: {name:?})])").into_bytes();
    let pointer = b"version https://git-lfs.github.com/spec/v1\n".to_vec();
    for (first, second, message) in [
        (
            ("in/a.gltf", gltf("../b.bin")),
            ("b.bin", floats(&TRIANGLE)),
            "outside the model's folder",
        ),
        (("a.ron", including("file://b.ron")), ("file:/b.ron", "()".into()), "a URL"),
        (("a.ron", including("//in/b.ron")), ("in/b.ron", "()".into()), "a network path"),
        (("a.ron", including("in/b.ron")), ("in/b.ron", including("../a.ron")), "include itself"),
        (("a.ron", including("b.glb")), ("b.glb", pointer), "git lfs pull"),
    ] {
        let files = vec![first, second];
        for loader in [in_memory(&files), in_archive(&files)] {
            assert_mentions(loader.load(files[0].0).unwrap_err().message(), &[message]);
        }
    }
    for loader in [in_memory(&world()), in_archive(&world())] {
        let loader = loader.with_limits(Limits::default().with(Limit::Triangles, 15));
        assert_eq!(loader.load("scene.ron").unwrap_err().limit(), Some(Limit::Triangles));
    }
}

#[test]
fn a_resolver_that_lists_has_case_forgiven_and_names_suggested() {
    let load = |name: &str| {
        let scene = format!("(nodes: [(file: {name:?})])").into_bytes();
        in_memory(&vec![("a.ron", scene), ("parts/wheel.ron", "()".into()), ("parts.x", vec![])])
            .load("a.ron")
    };
    assert_eq!(load("Parts\\WHEEL.ron").unwrap().files[1], Path::new("parts/wheel.ron"));
    assert_mentions(load("parts/weel.ron").unwrap_err().message(), &["mean `parts/wheel.ron`"]);
    assert_mentions(load("parts").unwrap_err().message(), &["not a regular file"]);
}

#[test]
fn a_resolvers_own_error_is_reported() {
    struct Damaged;
    impl Resolver for Damaged {
        fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
            Err(io::Error::new(io::ErrorKind::InvalidData, "bad checksum"))
        }
    }
    let loader = Loader::default().with_resolver(Damaged);
    let error = loader.load_bytes("a.ron", br#"(nodes: [(file: "b.ron")])"#).unwrap_err();
    assert_mentions(error.message(), &["b.ron", "bad checksum"]);
    assert_eq!(error.io_kind(), Some(io::ErrorKind::InvalidData));
}

#[test]
fn sources_name_a_resolvers_files_and_ignore_the_disk() {
    let (folder, mut sources) = (folder(&[("a.ron", b"()")]), Sources::default());
    let path = folder.path().join("a.ron");
    let files = MemoryFiles::from_iter([(&path, r#"(nodes: [(file: "gone.obj")])"#)]);
    Loader::default().with_resolver(files).load_noting(&path, &mut sources).unwrap_err();
    for name in ["a.ron", "gone.obj"] {
        assert!(sources.paths().any(|it| it.is_relative() && it.ends_with(name)), "{sources:?}");
    }
    std::fs::write(&path, "changed").unwrap();
    assert!(!sources.poll() && sources.folders().is_empty());
}

#[test]
fn a_loader_equals_its_clones_and_may_cross_threads_and_panics() {
    fn is_plain(_: &(impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe)) {}
    let loader = in_archive(&world());
    is_plain(&loader);
    assert_eq!(loader, loader.clone());
    assert_ne!(loader, in_archive(&world()));
    assert_ne!(loader, Loader::default());
}
