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
            Data::Depth(&picture),
            "'<f4', 'fortran_order': False, 'shape': (48, 64)",
            at,
            10_f32.to_le_bytes(),
        ),
        (
            Data::Normals(&picture),
            "'<f4', 'fortran_order': False, 'shape': (48, 64, 3)",
            3 * at + 2,
            1_f32.to_le_bytes(),
        ),
        (
            Data::Ids(&picture),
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
            .write(&folder.path().join("new.png"), halfway)
            .unwrap_err()
            .to_string()
            .contains("new.png: disk full")
    );
    drop(batch);

    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    assert!([old, input].iter().all(|path| fs::read(path).unwrap() == b"before"));
}
