//! Small pictures, one idea each, that have been looked at; and sample models that mark themselves.

use std::path::{Path, PathBuf};

use hither::*;
use image::{Rgba, RgbaImage};

fn beside_manifest(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// To accept a change, look at the new picture and copy it over the old.
#[test]
fn each_reference_scene_draws_its_picture() {
    let mut changed = Vec::new();
    for name in ["edges", "glass", "horizon", "materials", "occlusion", "shadows"] {
        let scene = beside_manifest("references").join(name).with_extension("ron");
        let expected = image::open(scene.with_extension("png")).unwrap().to_rgba8();
        let options = RenderOptions::new(expected.width(), expected.height());
        let actual = render(&load(&scene).unwrap().scene, &options).unwrap().into_image();
        if actual != expected {
            let difference = RgbaImage::from_fn(expected.width(), expected.height(), |x, y| {
                Rgba([if actual[(x, y)] == expected[(x, y)] { 0 } else { 255 }, 0, 0, 255])
            });
            let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name).with_extension("png");
            actual.save(&path).unwrap();
            difference.save(path.with_extension("difference.png")).unwrap();
            changed.push(path);
        }
    }
    assert!(changed.is_empty(), "these differ from their references: {changed:#?}");
}

/// A sample model from the front, at 640 by 480, in light that shows its own colours.
fn sample(file: &str) -> RgbaImage {
    enlarged_sample(file, 1)
}

fn enlarged_sample(file: &str, zoom: u32) -> RgbaImage {
    let mut scene = load(beside_manifest("../../shared/models/gltf").join(file)).unwrap().scene;
    scene.insert(scene.root(), Node::light(Light::new(LightKind::Ambient, 1.0))).unwrap();
    render(&scene, &RenderOptions::new(640 * zoom, 480 * zoom).with_camera(Framing::FRONT))
        .unwrap()
        .into_image()
}

/// How many pixels within `reach` of a point are strong in just the given channels.
fn count(image: &RgbaImage, [x, y]: [u32; 2], reach: u32, strong: [bool; 3]) -> usize {
    let is_near =
        |&(column, row, _): &(u32, u32, _)| column.abs_diff(x).max(row.abs_diff(y)) <= reach;
    let has_hue =
        |pixel: &Rgba<u8>| (0..3).all(|c| if strong[c] { pixel[c] > 150 } else { pixel[c] < 110 });
    image.enumerate_pixels().filter(is_near).filter(|(_, _, pixel)| has_hue(pixel)).count()
}

const BLACK: [bool; 3] = [false; 3];
const RED: [bool; 3] = [true, false, false];
const GREEN: [bool; 3] = [false, true, false];
const BLUE: [bool; 3] = [false, false, true];

#[test]
#[ignore = "needs ../shared/models"]
fn the_khronos_tests_show_their_pass_marks() {
    // A failure shows as a red cross, in place of a green tick.
    let mirrored = sample("NegativeScaleTest/NegativeScaleTest.glb");
    for tick in [320, 412, 505].into_iter().flat_map(|x| [[x, 110], [x, 166]]) {
        assert!(count(&mirrored, tick, 22, GREEN) > 100 && count(&mirrored, tick, 22, RED) == 0);
    }
    // These ticks are under a pixel thick unless they are enlarged.
    let blended = enlarged_sample("AlphaBlendModeTest/AlphaBlendModeTest.glb", 4);
    for tick in [[583, 1253], [985, 1253]] {
        assert!(count(&blended, tick, 32, RED) == 0 && count(&blended, tick, 32, GREEN) > 50);
    }

    // Each tick matches the sample below it only if vertex colours mask out the crosses.
    let painted = sample("VertexColorTest/VertexColorTest.glb");
    // The count stays within each black panel, since the board behind them is blue.
    for (x, hue) in [(201, RED), (320, GREEN), (447, BLUE)] {
        let [tested, sample] = [166, 354].map(|y| count(&painted, [x, y], 47, hue));
        assert!(sample > 1000 && tested.abs_diff(sample) * 20 < sample);
    }

    // The corner of each square that holds its pattern is the outer one.
    let oriented = sample("TextureCoordinateTest/TextureCoordinateTest.glb");
    for corner in [[125, 45], [515, 45], [125, 435], [515, 435]] {
        assert!(count(&oriented, corner, 15, BLACK) > 150);
    }
    // The base colours (0.8, 0.8, 0) and (0, 0.16, 0.8), in sRGB.
    assert_eq!(oriented[(200, 150)].0, [231, 231, 0, 255]);
    assert_eq!(oriented[(200, 330)].0, [0, 111, 231, 255]);

    // Offsets pick the green and the blue quarter, and each arrow's head is beside a green mark.
    let moved = sample("TextureTransformTest/TextureTransformTest.gltf");
    assert!(count(&moved, [60, 70], 10, GREEN) > 400 && count(&moved, [260, 70], 10, BLUE) > 400);
    for head in [[95, 388], [302, 312], [494, 352]] {
        assert!(count(&moved, head, 4, BLACK) > 40, "{head:?}");
    }
}
