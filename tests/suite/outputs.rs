//! Files: pictures, data and labels.

use std::fs;

use hither::glam::{DVec3, DVec4};
use hither::*;
use serde_json::{Value, json};

use crate::stage::*;

fn two_squares() -> Scene {
    let mut scene = Scene::new();
    let node = unlit(square(&mut scene, 2.0), RED);
    let tile = scene.define("tile", node).unwrap();
    let row = add(&mut scene, Node::group().named("row"));
    for (name, x) in [("left", -2.0), ("a \"right\"/one", 2.0), ("unseen", 90.0)] {
        scene.insert(row, Node::instance(tile).named(name).translated([x, 0.0, 0.0])).unwrap();
    }
    let intrinsics = Intrinsics::new(50.0, 100.0).with_principal_point(30.0, 25.0);
    add(
        &mut scene,
        Node::camera(Camera::Pinhole { intrinsics, depth: DepthLimits::FITTED })
            .named("eye")
            .translated([0.0, 0.0, 10.0]),
    );
    scene
}

#[test]
fn pictures_decode_to_their_pixels() {
    let (folder, mut scene) = (tempfile::tempdir().unwrap(), two_squares());
    scene.settings.background = Color::TRANSPARENT;
    let picture = render(&scene, &RenderOptions::new(64, 48)).unwrap();
    let reopened = |name: &str| {
        picture.save(folder.path().join(name)).unwrap();
        image::open(folder.path().join(name)).unwrap().to_rgba8()
    };
    for name in ["a.png", "b.WEBP"] {
        assert_eq!(reopened(name).as_raw(), picture.pixels().as_flattened());
    }
    let lossy = reopened("c.jpg");
    assert!(
        lossy.get_pixel(2, 2).0.iter().all(|&c| c > 250)
            && matches!(lossy.get_pixel(20, 25).0, [245..=255, 0..10, 0..10, _])
    );
    assert!(picture.save(folder.path().join("d.tiff")).unwrap_err().to_string().contains(".png"));
}

#[test]
fn data_is_saved_as_numpy_arrays_and_as_pictures() {
    let folder = tempfile::tempdir().unwrap();
    let picture = shoot_with(&two_squares(), &RenderOptions::new(64, 48), with_data(Samples::Four));
    let at = 25 * 64 + 20;
    for (data, header, offset, expected) in [
        (
            PixelData::Depth(&picture),
            "'<f4', 'fortran_order': False, 'shape': (48, 64)",
            at,
            10_f32.to_le_bytes(),
        ),
        (
            PixelData::Normals(&picture),
            "'<f4', 'fortran_order': False, 'shape': (48, 64, 3)",
            3 * at + 2,
            1_f32.to_le_bytes(),
        ),
        (
            PixelData::Ids(&picture),
            "'<u4', 'fortran_order': False, 'shape': (48, 64)",
            at,
            4_u32.to_le_bytes(),
        ),
    ] {
        let path = folder.path().join("data.npy");
        data.save(&path).unwrap();
        let bytes = fs::read(&path).unwrap();
        let (head, values) =
            bytes.split_at(10 + usize::from(u16::from_le_bytes([bytes[8], bytes[9]])));
        assert!(
            head.starts_with(b"\x93NUMPY\x01\x00") && head.ends_with(b"\n") && head.len() % 64 == 0
        );
        assert!(String::from_utf8_lossy(head).contains(header));
        assert_eq!((values.as_chunks().0[0], values.as_chunks().0[offset]), ([0; 4], expected));

        data.save(path.with_extension("png")).unwrap();
        let seen = image::open(path.with_extension("png")).unwrap().to_rgb8();
        assert!(seen.get_pixel(0, 0).0 == [0; 3] && seen.get_pixel(20, 25).0 != [0; 3]);
    }
}

#[test]
fn labels_give_paths_boxes_and_a_camera_that_reprojects() {
    let (folder, scene, options) =
        (tempfile::tempdir().unwrap(), two_squares(), RenderOptions::new(64, 48));
    let picture = shoot_with(&scene, &options, with_data(Samples::Four));
    let labels = Labels::new(&scene, &options, &picture).unwrap();
    assert!(labels.objects.iter().all(|label| scene.find(&label.path).is_ok()));
    labels.save(folder.path().join("labels.json")).unwrap();
    let saved: Value =
        serde_json::from_slice(&fs::read(folder.path().join("labels.json")).unwrap()).unwrap();

    let object = |id, path, x| json!({ "id": id, "path": path, "pixels": 200, "box": { "x": x, "y": 15, "width": 10, "height": 20 } });
    assert_eq!(
        saved["objects"],
        json!([object(4, "row/left", 15), object(6, "row/a \"right\"\\/one", 35)])
    );
    let row = json!({ "ids": [2, 8], "path": "row", "pixels": 400, "box": { "x": 15, "y": 15, "width": 30, "height": 20 } });
    assert_eq!(saved["groups"][0], row);
    let ids: Vec<_> = labels.groups.iter().map(|group| group.ids.clone()).collect();
    assert_eq!(ids, [2..=8, 3..=4, 5..=6]);
    let camera = &saved["cameras"][0];
    assert_eq!(
        (&camera["path"], &camera["world_from_camera"][2]),
        (&json!("eye"), &json!([0.0, 0.0, 1.0, 10.0]))
    );
    for (name, expected) in [("fx", 50.0), ("fy", 100.0), ("cx", 30.0), ("cy", 25.0)] {
        assert!((camera["intrinsics"][name].as_f64().unwrap() - expected).abs() < 1e-9);
    }
    let rows: [[f64; 4]; 3] = serde_json::from_value(camera["pixel_from_world"].clone()).unwrap();
    let corner = DVec3::from(rows.map(|row| DVec4::from(row).dot(DVec4::new(-3.0, 1.0, 0.0, 1.0))));
    assert!((corner / corner.z).abs_diff_eq(DVec3::new(15.0, 15.0, 1.0), 1e-9));
}

#[test]
fn a_failed_batch_leaves_the_folder_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let (old, input) = (folder.path().join("old.png"), folder.path().join("input.png"));
    [&old, &input].iter().for_each(|path| fs::write(path, "before").unwrap());

    let mut batch = Batch::sparing([&input]);
    batch.write(&old, |out| out.write_all(b"after")).unwrap();
    assert!(batch.write(&input, |_| Ok(())).unwrap_err().to_string().contains("inputs"));
    let halfway = |out: &mut dyn std::io::Write| {
        out.write_all(b"half").and(Err(std::io::Error::other("disk full")))
    };
    assert!(
        batch
            .write(folder.path().join("new.png"), halfway)
            .unwrap_err()
            .to_string()
            .contains("new.png: disk full")
    );
    drop(batch);

    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    assert!([old, input].iter().all(|path| fs::read(path).unwrap() == b"before"));
}

#[test]
fn a_batch_of_more_files_than_may_be_open_shows_nothing_until_it_is_committed() {
    let (folder, mut batch) = (tempfile::tempdir().unwrap(), Batch::new());
    let path = |number: u32| folder.path().join(number.to_string());
    (0..1100).try_for_each(|n| batch.write(path(n), |out| write!(out, "{n}"))).unwrap();
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    assert!(batch.check([path(1100)]).is_ok() && batch.check([path(7)]).is_err());
    batch.commit().unwrap();
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1100);
    assert!((0..1100).all(|n| fs::read_to_string(path(n)).unwrap() == n.to_string()));
}

#[test]
fn a_movie_that_has_lost_a_frame_cannot_be_finished() {
    let (mut disk, frame) = ([0; 100], image::RgbaImage::new(300, 300));
    let options = MovieOptions::new(MovieFormat::Y4m, Size::new(300, 300), 30.0, 1);
    let mut movie = Movie::stream(&mut disk[..], "disk", options).unwrap();
    assert_eq!(movie.push(&frame).unwrap_err().cause.kind(), std::io::ErrorKind::WriteZero);
    assert!(movie.finish().unwrap_err().to_string().contains("earlier frame"));
}

#[test]
fn an_error_that_main_returns_cannot_steer_a_terminal() {
    let error = Error::from(load("no \"such\" \x1b[2J\u{202e}é.ron").unwrap_err());
    assert!(format!("{error:?}").starts_with(r#"no "such" \u{1b}[2J\u{202e}é.ron"#), "{error:?}");
}

#[test]
fn wild_sizes_and_rates_give_a_result_or_an_error() {
    let sizes = [(0, 0), (0, 9), (1, 1), (3, 2), (90, 60), (u32::MAX, u32::MAX)];
    let rates = [f64::NAN, f64::INFINITY, -1.0, 0.0, 5e-324, 0.002, 30.0, 1e9, f64::MAX];
    let palette = Palette::of([image::RgbaImage::new(0, 0)], [Color::WHITE]);
    for size in sizes.map(|(width, height)| Size::new(width, height)) {
        for format in [MovieFormat::Gif, MovieFormat::Apng, MovieFormat::Y4m] {
            for fps in rates {
                let options = MovieOptions::new(format, size, fps, 2).with_palette(palette.clone());
                let Ok(mut movie) = Movie::stream(std::io::sink(), "sink", options) else {
                    assert!(fps != 30.0 || !(1..=90).contains(&size.width), "{format:?} {size}");
                    continue;
                };
                let frame = image::RgbaImage::new(size.width, size.height);
                (0..2).try_for_each(|_| movie.push(&frame)).and_then(|()| movie.finish()).unwrap();
            }
        }
        for scale in [0.0, 1e-300, 1.0, 1e30, 1e300] {
            let mut scene = Scene::new();
            let node = unlit(square(&mut scene, 2.0), RED).scaled([scale; 3]);
            if scene.insert(scene.root(), node).is_err() {
                continue;
            }
            let is_laid_out = lay_out_views(&mut scene, size, ProjectionAngle::First).is_ok();
            assert_eq!(scene.settings.viewports.len(), if is_laid_out { 4 } else { 0 });
            let drawn = draw(&scene, &RenderOptions::new(size.width, size.height));
            assert!(drawn.is_err() || drawn.is_ok_and(|drawing| drawing.size == size));
        }
    }
}
