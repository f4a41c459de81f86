//! Reading and writing.

use std::io::ErrorKind;

use hither::{
    Batch, Error, Labels, Limit, Limits, Loader, PixelChannels, PixelData, Place, Playback,
    RenderOptions, Renderer, Save, Sequence, Turntable, ZBuffer, ZBufferOptions, image,
};

use super::cube_face_on;

#[test]
fn scenes_are_written_and_read() -> Result<(), Error> {
    let ((scene, _), folder) = (cube_face_on()?, tempfile::tempdir().unwrap());
    for name in ["cube.ron", "cube.glb", "cube.obj", "cube.stl"] {
        let (path, mut batch) = (folder.path().join(name), Batch::new());
        batch.write_export(&hither::export(&scene, &path)?)?;
        batch.commit()?;
        let measures = hither::load(&path)?.scene.measure()?;
        assert_eq!((measures.triangles, measures.area), (12, 24.0), "{name}");

        let loader = Loader::default().with_root(folder.path());
        let loader = loader.with_limits(Limits::default().with(Limit::Triangles, 11));
        assert_eq!(loader.load(&path).unwrap_err().limit(), Some(Limit::Triangles));
    }

    scene.save(folder.path().join("again.glb"))?;
    assert_eq!(hither::load(folder.path().join("again.glb"))?.scene.measure()?.triangles, 12);
    assert_eq!(scene.save("cube.xyz").unwrap_err().cause.kind(), ErrorKind::InvalidInput);
    let lacking =
        Loader::default().load_bytes(folder.path().join("a.ron"), br#"(nodes: [(file: "b.stl")])"#);
    for missing in [hither::load(folder.path().join("none.ron")), lacking] {
        assert_eq!(missing.unwrap_err().io_kind(), Some(ErrorKind::NotFound));
    }

    let fault = Loader::default().load_bytes("typo.ron", b"(\n  nodse: [])").unwrap_err();
    assert!(fault.file().ends_with("typo.ron") && fault.message().contains("nodse"));
    assert!(matches!(fault.place(), Place::Text(at) if (at.line, at.column) == (2, 3)));
    Ok(())
}

#[test]
fn results_are_saved() -> Result<(), Error> {
    let ((mut scene, _), folder) = (cube_face_on()?, tempfile::tempdir().unwrap());
    let path = |name: &str| folder.path().join(name);
    let starts = |name, with: &[u8]| std::fs::read(path(name)).unwrap().starts_with(with);
    let options = RenderOptions::new(16, 16);
    let mut backend = ZBuffer::new(ZBufferOptions::default().with_channels(PixelChannels::ALL));
    Renderer::new().render(&scene, &options, &mut backend)?;

    let (picture, mut batch) = (backend.take_picture(), Batch::new());
    picture.save_in(&path("cube.png"), &mut batch)?;
    PixelData::Depth(&picture).save_in(&path("depth.npy"), &mut batch)?;
    batch.commit()?;
    let labels = Labels::new(&scene, &options, &picture)?;
    assert_eq!((&*labels.objects[0].path, labels.objects[0].pixels), ("cube", 8 * 8));
    assert!(image::open(path("cube.png")).unwrap().into_rgba8() == picture.into_image());

    let (drawing, mut svg) = (hither::draw(&scene, &options)?, Vec::new());
    drawing.save(path("cube.pdf"))?;
    drawing.write_svg(&mut svg).unwrap();
    assert!(String::from_utf8(svg).unwrap().contains(r#"<g id="visible""#));

    let playback = Playback::default().with_fps(5.0).with_turntable(Turntable::in_seconds(0.4));
    let sequence = Sequence::new(&mut scene, playback, options)?;
    hither::film(&mut scene, &sequence, &mut backend, path("turn.gif"))?;
    assert!(
        starts("depth.npy", b"\x93NUMPY")
            && starts("cube.pdf", b"%PDF")
            && starts("turn.gif", b"GIF89a")
    );
    Ok(())
}
