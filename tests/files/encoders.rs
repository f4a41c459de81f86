//! What is written to a `Write` is what is saved in a file.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use hither::*;

fn scene() -> Scene {
    let text = r#"(nodes: [(name: "die", shape: Box(size: (1, 2, 3)))], camera: Isometric)"#;
    crate::fixtures::scene("a.ron", text)
}

fn options() -> RenderOptions {
    RenderOptions::new(48, 32)
}

fn picture() -> Picture {
    let settings = ZBufferOptions::default().with_channels(PixelChannels::ALL);
    let mut backend = ZBuffer::new(settings);
    Renderer::new().render(&scene(), &options(), &mut backend).unwrap();
    backend.take_picture()
}

fn saved<E: std::fmt::Debug>(
    extension: &str,
    save: impl FnOnce(&Path) -> Result<(), E>,
) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out").with_extension(extension);
    save(&path).unwrap();
    std::fs::read(path).unwrap()
}

/// A stream that takes nothing.
struct Closed;

impl Write for Closed {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Each format is an extension, and what its files have near their start.
#[track_caller]
fn assert_encodes(value: &(impl Encode + Save), formats: &[(&str, &str)]) {
    for &(extension, mark) in formats {
        let mut bytes = Vec::new();
        value.encode(&extension.to_uppercase(), &mut bytes).unwrap();
        assert!(bytes == saved(extension, |path| value.save(path)), "{extension}");
        assert!(
            String::from_utf8_lossy(&bytes[..bytes.len().min(99)]).contains(mark),
            "{extension}"
        );
        let error = value.encode(extension, &mut Closed).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::BrokenPipe, "{extension}");
        let mut one_byte_short = &mut bytes[1..];
        assert!(value.encode(extension, &mut one_byte_short).is_err(), "{extension}");
    }
    assert_eq!(value.encode("qqq", &mut Closed).unwrap_err().kind(), ErrorKind::InvalidInput);
}

const RASTER: [(&str, &str); 4] =
    [("png", "PNG"), ("jpg", "JFIF"), ("jpeg", "JFIF"), ("webp", "WEBP")];

#[test]
fn pictures_and_drawings() {
    assert_encodes(&picture(), &RASTER);
    let drawing = draw(&scene(), &options()).unwrap();
    assert_encodes(&drawing, &RASTER);
    assert_encodes(&drawing, &[("svg", "<svg"), ("pdf", "%PDF"), ("dxf", "SECTION")]);
}

#[test]
fn depth_normals_ids_and_labels() {
    let picture = picture();
    for channel in [PixelData::Depth, PixelData::Normals, PixelData::Ids] {
        assert_encodes(&channel(&picture), &[("npy", "NUMPY"), ("png", "PNG")]);
    }
    let labels = Labels::new(&scene(), &options(), &picture).unwrap();
    assert_encodes(&labels, &[("json", "{")]);

    let (mut paths, mut batch) = (Vec::new(), Batch::new());
    labels.encode_paths(&mut paths).unwrap();
    let save = |path: &Path| labels.save_paths_in(path, &mut batch).and_then(|()| batch.commit());
    assert_eq!(paths, saved("json", save));
    assert!(str::from_utf8(&paths).unwrap().contains("die"));
}

#[test]
fn scenes_that_are_one_file() {
    let mut scene = scene();
    assert_encodes(&scene, &[("ron", "Scene("), ("glb", "glTF"), ("obj", "o die"), ("stl", "")]);

    // A colour needs an MTL file.
    scene.edit(scene.root(), |root| root.attributes.color = Some(Color::BLACK)).unwrap();
    let error = scene.encode("obj", &mut Closed).unwrap_err();
    assert!(error.to_string().contains("2 files"), "{error}");
}

#[test]
fn movies() {
    let (scene, backend) = (&mut scene(), &mut ZBuffer::default());
    let turn = Playback::default().with_turntable(Turntable::in_seconds(0.2));
    let sequence = Sequence::new(scene, turn, options()).unwrap();
    for (format, extension) in
        [(MovieFormat::Gif, "gif"), (MovieFormat::Apng, "apng"), (MovieFormat::Y4m, "y4m")]
    {
        let mut bytes = Vec::new();
        film_to(scene, &sequence, backend, format, &mut bytes).unwrap();
        assert!(
            bytes == saved(extension, |path| film(scene, &sequence, backend, path)),
            "{format:?}"
        );
        let error = film_to(scene, &sequence, backend, format, Closed).unwrap_err();
        assert!(matches!(error, Error::Save(it) if it.cause.kind() == ErrorKind::BrokenPipe));
    }
}
