//! Which files a model may read, and pictures in files.

use std::sync::Arc;

use hither::{Limit, Loader, Sources};
use image::ImageFormat;

use crate::fixtures::{
    Gltf, assert_mentions, floats, folder, load_all, only_warning, picture, pieces, png,
};

const MODEL: &[u8] =
    b"mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3\nusemtl b\nf 1 2 3";

fn library(first: &str, second: &str) -> Vec<u8> {
    format!("newmtl a\nmap_Kd {first}\nnewmtl b\nmap_Kd {second}").into_bytes()
}

fn gltf_with_buffer(uri: &str) -> Vec<u8> {
    let mut gltf = Gltf::triangle();
    gltf.0["buffers"][0]["uri"] = uri.into();
    gltf.text().into_bytes()
}

#[test]
fn a_uri_may_be_percent_encoded_or_not() {
    for (uri, name) in
        [("T%C3%BCr%201.bin", "Tür 1.bin"), ("100%25.bin", "100%25.bin"), ("A\\B.bin", "a/b.bin")]
    {
        let loaded = load_all(&[("a.gltf", &gltf_with_buffer(uri)), (name, &floats(&[0.0; 9]))]);
        assert_eq!(loaded.unwrap().files.len(), 2, "{uri}");
    }
}

#[test]
fn a_buffer_is_held_to_the_models_folder_or_to_the_root() {
    let folder =
        folder(&[("in/a.gltf", &gltf_with_buffer("../b.bin")), ("b.bin", &floats(&[0.0; 9]))]);
    let (model, mut loader) = (folder.path().join("in/a.gltf"), Loader::default());
    assert_mentions(loader.load(&model).unwrap_err().message(), &["outside the model's folder"]);
    loader.root = Some(folder.path().join("in"));
    assert_mentions(loader.load(&model).unwrap_err().message(), &["outside the root"]);
    loader.root = Some(folder.path().to_owned());
    assert_eq!(loader.load(&model).unwrap().files.len(), 2);
}

#[test]
#[cfg(unix)]
fn a_link_does_not_lead_out() {
    let folder =
        folder(&[("in/a.gltf", &gltf_with_buffer("link.bin")), ("b.bin", &floats(&[0.0; 9]))]);
    std::os::unix::fs::symlink("../b.bin", folder.path().join("in/link.bin")).unwrap();
    let error = hither::load(folder.path().join("in/a.gltf")).unwrap_err();
    assert_mentions(error.message(), &["outside the model's folder"]);
}

#[test]
fn only_regular_files_are_read() {
    let error = |uri| load_all(&[("a.gltf", &gltf_with_buffer(uri)), ("in/b", b"")]).unwrap_err();
    assert_mentions(error("file:///b.bin").message(), &["a URL"]);
    assert_mentions(error("in").message(), &["not a regular file"]);
}

#[test]
fn a_texture_may_be_outside_the_folder_but_not_the_root() {
    let (library, png) = (library("../t.png", "../t.png"), png(&[[0; 3]]));
    let folder = folder(&[("in/a.obj", MODEL), ("in/a.mtl", &library), ("t.png", &png)]);
    let (model, mut loader) = (folder.path().join("in/a.obj"), Loader::default());
    assert_eq!(loader.load(&model).unwrap().warnings, []);
    loader.root = Some(folder.path().join("in"));
    assert_mentions(&only_warning(&loader.load(&model).unwrap()), &["t.png", "outside the root"]);
}

#[test]
fn a_picture_is_read_once_under_any_spelling() {
    let library = library("./T.PNG", "C:\\Users\\me\\t.png");
    let loaded =
        load_all(&[("a.obj", MODEL), ("a.mtl", &library), ("t.png", &png(&[[0; 3]]))]).unwrap();
    let maps: Vec<_> = pieces(&loaded.scene)
        .iter()
        .map(|it| it.look.material().maps.slots()[0].unwrap())
        .collect();
    assert!(Arc::ptr_eq(&maps[0].texture, &maps[1].texture));
    assert_eq!(loaded.files.len(), 3);
}

#[test]
fn the_usual_kinds_of_picture_are_read() {
    use ImageFormat::{Bmp, Gif, Jpeg, Png, Tga, WebP};
    for format in [Bmp, Gif, Jpeg, Png, Tga, WebP] {
        let (library, picture) = (library("t.tga", "t.tga"), picture(format, &[[200; 3]; 2]));
        let loaded =
            load_all(&[("a.obj", MODEL), ("a.mtl", &library), ("t.tga", &picture)]).unwrap();
        let map = pieces(&loaded.scene)[0].look.material().maps.slots()[0];
        assert_eq!(map.unwrap().texture.texels(), [[200, 200, 200, 255]; 2], "{format:?}");
    }
}

#[test]
fn an_unreadable_picture_is_one_warning() {
    for name in ["cut.png", "gone.png"] {
        let (library, png) = (library(name, name), png(&[[0; 3]]));
        let loaded =
            load_all(&[("a.obj", MODEL), ("a.mtl", &library), ("cut.png", &png[..40])]).unwrap();
        assert_mentions(&only_warning(&loaded), &["a.mtl:2:8", name]);
        assert_eq!(loaded.scene.measure().unwrap().triangles, 2);
    }
}

#[test]
fn a_picture_over_the_limit_is_refused() {
    let (library, png) = (library("t.png", "t.png"), png(&[[0; 3]; 16_385]));
    let error = load_all(&[("a.obj", MODEL), ("a.mtl", &library), ("t.png", &png)]).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::PictureSide));
    assert_mentions(error.message(), &["t.png", "16384"]);
}

/// Whether writing `name` after a load of `a.ron` counts as a change to its sources.
fn depends_on(files: &[(&str, &[u8])], name: &str) -> bool {
    let (folder, mut sources) = (folder(files), Sources::default());
    Loader::default().load_noting(folder.path().join("a.ron"), &mut sources).ok();
    assert!(!sources.poll());
    let path = folder.path().join(name);
    let nearest = path.ancestors().find(|it| it.is_dir()).unwrap().canonicalize().unwrap();
    let is_in_sight = sources.folders().contains(&nearest);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(path, "changed").unwrap();
    let has_changed = sources.poll();
    assert!(!sources.poll());
    has_changed && is_in_sight
}

#[test]
fn sources_hold_what_was_read_or_missed_even_by_a_load_that_fails() {
    let scene = ("a.ron", &br#"Scene(nodes: [(file: "in\\A.obj")])"#[..]);
    let library = library("maps/there.png", "gone/missing.png");
    let whole = [scene, ("in/a.obj", MODEL), ("in/a.mtl", &library), ("in/maps/there.png", b"?")];
    for name in
        whole.map(|file| file.0).into_iter().chain(["in/gone/missing.png", "in/missing.png"])
    {
        assert!(depends_on(&whole, name), "{name}");
    }
    assert!(!depends_on(&whole, "in/other.png"));
    assert!(depends_on(&[scene, ("in/a.obj", b"f 1 2 3")], "in/a.obj"));
    assert!(depends_on(&[scene], "in/A.obj"));
    assert!(depends_on(&[], "a.ron"));
}

#[test]
#[cfg(unix)]
fn sources_follow_a_link_and_notice_when_it_is_turned() {
    let folder = folder(&[("one/a.ron", b"Scene()"), ("two/a.ron", b"Scene()")]);
    let (top, mut sources) = (folder.path().canonicalize().unwrap(), Sources::default());
    std::os::unix::fs::symlink("one", top.join("link")).unwrap();
    Loader::default().load_noting(top.join("link/a.ron"), &mut sources).unwrap();
    assert_eq!(sources.folders(), [top.clone(), top.join("one")].into());
    std::fs::remove_file(top.join("link")).unwrap();
    std::os::unix::fs::symlink("two", top.join("link")).unwrap();
    assert!(sources.poll());
}

#[test]
fn a_git_lfs_pointer_is_called_that() {
    let pointer = b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n";
    assert_mentions(&load_all(&[("a.glb", pointer)]).unwrap_err().to_string(), &["git lfs pull"]);
}
