//! GIF, APNG and Y4M from the command.

use std::fs;
use std::io::{Cursor, Read};
use std::process::Stdio;

use image::AnimationDecoder;
use image::codecs::gif::GifDecoder;

use crate::desk::{Desk, SWING, documented};

#[test]
fn a_movie_has_the_same_bytes_on_any_number_of_threads() {
    let desk = Desk::with(SWING);
    for name in ["out.gif", "out.apng", "out.y4m"] {
        let [one, four] = [1, 4].map(|threads| {
            desk.quietly(&format!(
                "render scene.ron --size 33x21 --fps 6 -o {name} --threads {threads}"
            ));
            desk.read(name)
        });
        assert!(one == four, "{name}");
    }
    let piped =
        desk.command("render scene.ron --size 33x21 --fps 6 -o - --stats").output().unwrap();
    assert!(piped.stdout == desk.read("out.y4m") && piped.stderr.starts_with(b"stage"));
}

#[test]
fn a_gif_plays_the_whole_animation_on_its_exact_background_beside_numbered_data() {
    let desk = Desk::with(SWING);
    desk.quietly("render scene.ron --size 48x32 --fps 10 -o out.gif --depth {frame}.npy");
    let frames = GifDecoder::new(Cursor::new(desk.read("out.gif"))).unwrap().into_frames();
    let corners: Vec<_> = frames.map(|frame| frame.unwrap().buffer().get_pixel(0, 0).0).collect();
    assert_eq!(corners, [[0xdd, 0xe5, 0xf1, 255]; 10]);
    assert!(desk.path("0009.npy").exists() && !desk.path("0010.npy").exists());
}

#[test]
fn a_turntable_turns_once_in_a_movies_own_frames() {
    let desk = Desk::with(SWING);
    desk.quietly("render scene.ron --size 24x24 --turntable --frames 0..6 -o a.apng");
    desk.quietly("render scene.ron --size 24x24 --turntable=0.2 -o b.apng");
    assert!(desk.read("a.apng") == desk.read("b.apng"));
}

#[test]
fn a_run_that_fails_or_is_skipped_leaves_the_earlier_movie() {
    let desk = Desk::with(SWING);
    fs::write(desk.path("out.gif"), "earlier").unwrap();
    fs::create_dir(desk.path("0000")).unwrap();
    let outcome = desk.run("render scene.ron --size 8x8 -o out.gif --depth {frame}/d.npy");
    assert!(outcome.code == 1 && outcome.stderr.contains("0001/d.npy"), "{}", outcome.stderr);
    desk.quietly("render scene.ron --size 8x8 -o out.gif --skip-existing");
    assert_eq!(desk.read("out.gif"), b"earlier");
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 3);
}

#[test]
fn a_killed_run_leaves_the_earlier_movie_and_nothing_else() {
    let desk = Desk::with(SWING);
    fs::write(desk.path("out.y4m"), "earlier").unwrap();
    let before = desk.files("");
    let mut command =
        desk.command("render scene.ron --size 8x8 --frames 0..99999 --stats -o out.y4m");
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    // The tables of several frames.
    child.stdout.as_mut().unwrap().read_exact(&mut [0; 2000]).unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(desk.files("") == before);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let desk = Desk::with(SWING);
    let mut command = desk.command("render scene.ron --size 64x64 --frames 0..99999 -o -");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 9]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
#[ignore = "needs ffmpeg"]
fn ffmpeg_sees_the_numbered_frames_in_each_movie() {
    let desk = Desk::with(SWING);
    for (name, flags, most_error) in [
        ("out.apng", "--background #ff000040", 0.0),
        ("out.gif", "--background transparent --samples 1", 0.5),
        ("out.gif", "", 0.5),
        ("out.gif", "--backend line", 0.5),
        ("out.y4m", "", 2.0),
    ] {
        for output in [name, "{frame}.png"] {
            desk.quietly(&format!("render scene.ron --size 161x99 --fps 8 {flags} -o {output}"));
        }
        let raw = "-fps_mode passthrough -f rawvideo -pix_fmt rgba -";
        let theirs = desk.shell(&format!("ffmpeg -v error -i {name} {raw}"));
        let ours: Vec<_> =
            (0..8).flat_map(|n| desk.image(&format!("000{n}.png")).into_raw()).collect();
        assert_eq!(theirs.len(), ours.len());
        let pixels = theirs.chunks(4).zip(ours.chunks(4));
        assert!(pixels.clone().all(|(a, b)| a[3] == b[3]), "{name} {flags}");
        let seen = pixels.filter(|(a, _)| a[3] > 0).flat_map(|(a, b)| a.iter().zip(b));
        let error = seen.map(|(a, b)| f64::from(a.abs_diff(*b))).sum::<f64>() / ours.len() as f64;
        assert!(error <= most_error, "{name} {flags}: {error}");

        let delays = "-show_entries packet=duration_time -of csv=p=0";
        let delays = String::from_utf8(desk.shell(&format!("ffprobe -v error {delays} {name}")));
        let seconds: f64 = delays.unwrap().lines().map(|it| it.parse::<f64>().unwrap()).sum();
        assert!((seconds - 1.0).abs() < 1e-3, "{name}: {seconds}");
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn the_manuals_pipe_makes_a_video_in_the_scenes_colours() {
    let desk = Desk::with(&SWING.replace("#dde5f1", "#20c040"));
    desk.shell(&documented("hither render scene.ron -o - |").replace(" -o ", " --size 64x36 -o "));
    let pixels = desk.shell("ffmpeg -v error -i out.mp4 -f rawvideo -pix_fmt rgb24 -");
    assert_eq!(pixels.len(), 30 * 64 * 36 * 3);
    assert!(pixels.iter().zip([0x20, 0xc0, 0x40]).all(|(a, b)| a.abs_diff(b) < 5));
}
