//! Movies, read back frame by frame.

use std::io::Cursor;

use hither::*;
use image::codecs::gif::GifDecoder;
use image::codecs::png::PngDecoder;
use image::{AnimationDecoder, Rgba, RgbaImage};

use crate::stage::{add, cube, front_on};

const CLEAR: [u8; 4] = [0; 4];

fn encode(format: MovieFormat, fps: f64, frames: &[RgbaImage]) -> Vec<u8> {
    let size = Size::new(frames[0].width(), frames[0].height());
    let mut options = MovieOptions::new(format, size, fps, frames.len() as u32);
    options.palette = Some(Palette::of(frames, [Color::hex(0x123457)]));
    let mut bytes = Vec::new();
    let mut movie = Movie::stream(&mut bytes, "memory", options).unwrap();
    frames.iter().for_each(|frame| movie.push(frame).unwrap());
    movie.finish().unwrap();
    bytes
}

fn decode(bytes: &[u8]) -> Vec<image::Frame> {
    let frames = match bytes.starts_with(b"GIF") {
        true => GifDecoder::new(Cursor::new(bytes)).unwrap().into_frames(),
        false => PngDecoder::new(Cursor::new(bytes)).unwrap().apng().unwrap().into_frames(),
    };
    frames.collect_frames().unwrap()
}

fn milliseconds(frame: &image::Frame) -> f64 {
    let (above, below) = frame.delay().numer_denom_ms();
    f64::from(above) / f64::from(below)
}

/// Each frame is the one before with a few blocks painted over, or none.
fn scribbles(seed: u64, colors: &[[u8; 4]], count: usize) -> Vec<RgbaImage> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut image = RgbaImage::from_pixel(13, 9, Rgba(colors[0]));
    let mut next = |_| {
        for _ in 0..random.u8(0..3) {
            let color = Rgba(*random.choice(colors).unwrap());
            let block = RgbaImage::from_pixel(random.u32(1..9), random.u32(1..9), color);
            image::imageops::replace(&mut image, &block, random.i64(-3..13), random.i64(-3..9));
        }
        image.clone()
    };
    (0..count).map(&mut next).collect()
}

#[test]
fn a_gif_of_few_colours_is_exact_as_pixels_turn_clear_and_back() {
    let colors = [CLEAR, [0x12, 0x34, 0x57, 255], [200, 17, 3, 255], [90, 91, 92, 255]];
    for seed in 0..12 {
        let frames = scribbles(seed, &colors[seed as usize % 2..], 20);
        let decoded = decode(&encode(MovieFormat::Gif, 10.0, &frames));
        assert_eq!(decoded.len(), 20);
        for (found, expected) in decoded.iter().zip(&frames) {
            let alike = |(a, b): (&Rgba<u8>, &Rgba<u8>)| a == b || (a[3], b[3]) == (0, 0);
            assert!(found.buffer().pixels().zip(expected.pixels()).all(alike), "seed {seed}");
        }
    }
}

#[test]
fn gif_delays_add_up_and_are_never_under_two_hundredths() {
    for fps in [0.5, 7.0, 24.0, 29.97, 30.0, 50.0, 60.0, 144.0, 1000.0] {
        let decoded = decode(&encode(MovieFormat::Gif, fps, &scribbles(1, &[CLEAR], 61)));
        let total: f64 = decoded.iter().map(milliseconds).sum();
        assert!((total - 61_000.0 / fps).abs() <= 5.0, "{total} at {fps}");
        assert!(decoded.iter().all(|frame| milliseconds(frame) >= 20.0));
        assert_eq!(decoded.len() == 61, fps <= 50.0);
    }
}

#[test]
fn what_stays_still_in_a_gif_does_not_flicker_and_is_stored_once() {
    let frame = |n: u32| {
        RgbaImage::from_fn(128, 128, |x, y| match (x / 4, y / 4) == (n, 3) {
            true => Rgba([0, 0, 255, 255]),
            false => Rgba([x as u8 + 60, y as u8 + 90, 70, 255]),
        })
    };
    let frames: Vec<_> = (0..12).map(frame).collect();
    let bytes = encode(MovieFormat::Gif, 25.0, &frames);
    let decoded = decode(&bytes);
    for (found, expected) in decoded.iter().zip(&frames) {
        assert!(
            found.buffer().rows().skip(16).flatten().eq(decoded[0]
                .buffer()
                .rows()
                .skip(16)
                .flatten())
        );
        let errors = found.buffer().iter().zip(expected.iter()).map(|(a, b)| a.abs_diff(*b));
        assert!(errors.map(u32::from).sum::<u32>() < 128 * 128 * 3 * 2);
    }
    assert!(bytes.len() < encode(MovieFormat::Gif, 25.0, &frames[..1]).len() + 12 * 150);
}

#[test]
fn an_apng_keeps_every_byte_and_the_rate() {
    let frames = scribbles(3, &[CLEAR, [1, 2, 3, 255], [250, 9, 77, 255]], 30);
    let decoded = decode(&encode(MovieFormat::Apng, 29.97, &frames));
    assert!(decoded.iter().map(image::Frame::buffer).eq(&frames));
    assert!(decoded.iter().all(|frame| (milliseconds(frame) - 1000.0 / 29.97).abs() < 1e-9));
}

#[test]
fn y4m_has_the_values_of_bt_601_at_odd_sizes_and_over_white() {
    let column = |x: u32| [[255, 0, 0, 255], [255, 0, 0, 255], CLEAR][x as usize];
    let frame =
        RgbaImage::from_fn(3, 3, |x, y| Rgba(if y < 2 { column(x) } else { [0, 0, 255, 255] }));
    let header = b"YUV4MPEG2 W3 H3 F25:2 Ip A1:1 C420jpeg XCOLORRANGE=LIMITED\nFRAME\n";
    let luma = [81, 81, 235, 81, 81, 235, 41, 41, 41];
    let expected = [&header[..], &luma, &[90, 128, 240, 240], &[240, 128, 110, 110]].concat();
    assert_eq!(encode(MovieFormat::Y4m, 12.5, &[frame]), expected);
}

#[test]
fn a_movie_that_is_not_whole_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.apng");
    std::fs::write(&path, "earlier").unwrap();
    let options = MovieOptions::new(MovieFormat::Apng, Size::new(2, 2), 30.0, 2);
    let mut movie = Movie::create(&path, options.clone(), Batch::new()).unwrap();
    movie.push(&RgbaImage::new(2, 2)).unwrap();
    assert!(movie.push(&RgbaImage::new(2, 3)).unwrap_err().to_string().contains("2x3"));
    assert!(movie.finish().unwrap_err().to_string().contains("lacks 1"));
    let error = Movie::create(&path, options, Batch::sparing([&path])).unwrap_err();
    assert!(error.to_string().contains("inputs"));
    assert_eq!(std::fs::read(&path).unwrap(), b"earlier");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn options_that_a_format_cannot_hold_are_refused() {
    for format in [MovieFormat::Gif, MovieFormat::Apng, MovieFormat::Y4m] {
        for (side, fps, frames) in [(0, 30.0, 1), (2, 0.0, 1), (2, 1e-12, 1), (2, 30.0, 0)] {
            let mut options = MovieOptions::new(format, Size::new(side, 2), fps, frames);
            options.palette = Some(Palette::of([RgbaImage::new(1, 1)], []));
            assert!(Movie::stream(Vec::new(), "memory", options).is_err());
        }
    }
}

#[test]
fn film_takes_its_frames_from_either_backend() {
    let mut scene = Scene::new();
    let node = cube(&mut scene);
    add(&mut scene, node);
    front_on(&mut scene, 2.0);
    let playback = Playback::default().with_fps(2.0).with_turntable(Turntable::default());
    let sequence = Sequence::new(&mut scene, playback, RenderOptions::new(31, 24)).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.apng");
    for backend in [&mut ZBuffer::default() as &mut dyn PixelBackend, &mut LineArt::default()] {
        film(&mut scene, &sequence, backend, &path).unwrap();
        let decoded = decode(&std::fs::read(&path).unwrap());
        let options = sequence.frame(&mut scene, 3).unwrap();
        Renderer::new().render(&scene, &options, backend).unwrap();
        assert!(decoded.len() == 8 && *decoded[3].buffer() == backend.take_image());
        assert!(decoded[3].buffer() != decoded[2].buffer());
    }
}

#[test]
fn overlapping_keeps_the_order_and_stops_at_a_fault() {
    for threads in [1, 3] {
        let (mut drawn, mut written) = (0, Vec::new());
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let draw = |frame| {
            drawn += 1;
            Ok(frame)
        };
        let write = |frame| {
            written.push(frame);
            if frame == 5 { Err(frame) } else { Ok(()) }
        };
        assert_eq!(pool.install(|| overlap_frames(0..100, draw, write)), Err(5));
        assert_eq!((drawn, written), (7, vec![0, 1, 2, 3, 4, 5]));
    }
}
