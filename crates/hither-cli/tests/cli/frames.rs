//! Numbered frames, and jobs that are divided or resumed.

use std::fs;

use crate::desk::{Desk, FLAP, SWING, documented};

fn desk_with_folders(folders: &[&str]) -> Desk {
    let desk = Desk::with(SWING);
    folders.iter().for_each(|name| fs::create_dir(desk.path(name)).unwrap());
    desk
}

#[test]
fn pieces_equal_one_run_byte_for_byte() {
    for motion in ["--fps 8", "--fps 2 --turntable", "--fps 8 --animation 0 --turntable --view iso"]
    {
        let desk = desk_with_folders(&["whole", "pieces"]);
        let render = |to: &str, flags: &str| {
            let outputs = format!("-o {to}/{{frame}}.png --labels {to}/{{frame}}.json");
            desk.quietly(&format!("render scene.ron --size 48x32 {motion} {outputs} {flags}"))
        };
        render("whole", "");
        for piece in ["--frames 5..8", "--frames 0..1 --threads 1", "--frames 1..5 --threads 3"] {
            render("pieces", piece);
        }
        let whole = desk.files("whole");
        assert!(whole.len() == 16 && whole == desk.files("pieces"), "{motion}");
        assert!(whole["0000.png"] != whole["0001.png"]);
    }
}

#[test]
fn a_frame_is_skipped_only_if_all_its_files_exist() {
    let desk = desk_with_folders(&["out"]);
    let line = "render scene.ron --size 16x16 --fps 3 -o out/{frame}.png --ids out/{frame}.npy";
    desk.quietly(line);
    let mut expected = desk.files("out");
    for name in ["out/0000.png", "out/0001.png"] {
        fs::write(desk.path(name), "kept").unwrap();
    }
    for name in ["out/0001.json", "out/0002.png"] {
        fs::remove_file(desk.path(name)).unwrap();
    }
    desk.quietly(&format!("{line} --skip-existing"));
    expected.insert("0000.png".into(), "kept".into());
    assert!(expected.len() == 9 && desk.files("out") == expected);
}

#[test]
fn labels_have_the_camera_that_the_turntable_has_turned() {
    let desk = Desk::with(FLAP);
    desk.quietly(
        "render scene.ron --size 16x16 --turntable --fps 1 -o {frame}.png --labels {frame}.json",
    );
    // The flap rests with its centre at (1, 0, 0), and the camera starts at (0, 0, 5).
    for (name, eye) in
        [("0000", [0.0, 0.0, 5.0]), ("0001", [6.0, 0.0, 1.0]), ("0002", [2.0, 0.0, -5.0])]
    {
        let labels = desk.json(&format!("{name}.json"));
        let found = |axis: usize| labels["cameras"][0]["world_from_camera"][axis][3].as_f64();
        assert!((0..3).all(|axis| (found(axis).unwrap() - eye[axis]).abs() < 1e-6), "{labels}");
    }
    assert!(desk.path("0003.png").exists() && !desk.path("0004.png").exists());
}

#[test]
fn repeat_says_what_follows_the_end() {
    let desk = Desk::with(FLAP);
    let picture = |flags: &str| {
        desk.quietly(&format!("render scene.ron --size 16x16 -o out.png {flags}"));
        desk.read("out.png")
    };
    for (repeat, time) in [("once", 1.0), ("loop", 0.25), ("ping-pong", 0.75)] {
        assert!(
            picture(&format!("--time 1.25 --repeat {repeat}"))
                == picture(&format!("--time {time}"))
        );
    }
}

#[test]
fn time_in_a_scene_without_animation_gets_one_warning() {
    let desk = Desk::with("Scene(nodes: [(shape: Box(size: (1, 1, 1)))])");
    for flags in ["-o a.png --time 1", "-o {frame}.png --frames 0..3 --time 1", "-o a.gif"] {
        let outcome = desk.run(&format!("render scene.ron --size 8x8 {flags}"));
        assert_eq!((outcome.code, outcome.stderr.matches("no animation").count()), (0, 1));
    }
    desk.quietly("render scene.ron --size 8x8 --turntable --time 1 -o a.png");
}

#[test]
#[ignore = "needs GNU parallel"]
fn the_manuals_parallel_job_equals_one_run() {
    let desk = desk_with_folders(&["whole", "frames"]);
    desk.shell(&documented("seq 0 30 239 | parallel '").replace(" -o ", " --size 32x24 -o "));
    desk.quietly("render scene.ron --turntable=8 --size 32x24 -o whole/{frame}.png");
    let whole = desk.files("whole");
    assert!(whole.len() == 240 && whole == desk.files("frames"));
}
