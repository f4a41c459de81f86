//! Bad input and bad usage.

use std::fs;

use crate::desk::{Desk, FLAP};

/// Asserts the exit code, that the message has each of `words`, and that `out.png` is untouched.
#[track_caller]
fn assert_refused(desk: &Desk, line: &str, code: i32, words: &[&str]) {
    fs::write(desk.path("out.png"), "earlier").unwrap();
    let before = fs::read_dir(desk.path("")).unwrap().count();
    let outcome = desk.run(line);
    assert_eq!((outcome.code, outcome.stdout.as_str()), (code, ""), "{}", outcome.stderr);
    assert!(words.iter().all(|word| outcome.stderr.contains(word)), "{}", outcome.stderr);
    assert_eq!(desk.read("out.png"), b"earlier");
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), before);
}

#[test]
fn a_misspelling_is_shown_in_its_line_with_the_nearest_name() {
    let desk = Desk::with(&format!(
        "Scene(nodes: [{}    (shape: Sphere(raduis: 1)),\n])",
        "\n".repeat(39)
    ));
    let words = ["scene.ron:40:20", "40 |     (shape: Sphere(raduis: 1)),", "^^^^^^", "`radius`"];
    assert_refused(&desk, "render scene.ron -o out.png", 1, &words);
    assert_refused(&desk, "check scene.ron", 1, &words);
}

#[test]
fn what_the_scene_lacks_is_bad_input() {
    let desk = Desk::with(FLAP);
    for (flags, words) in [
        ("--camera clsoe", &["scene.ron", "`close`"][..]),
        ("--animation swign", &["`swing`"]),
        ("--animation 1", &["`swing`"]),
        ("--joint hnige=3", &["`hinge`"]),
        ("--joint hinge=1,2,3", &["`hinge`", "one number"]),
        ("--size 20000x10", &["16384", "--max-side"]),
        ("--max-occurrences 2", &["occurrences", "--max-occurrences"]),
        ("--depth nowhere/d.npy", &["nowhere/d.npy"]),
        ("--depth out.png", &["two outputs"]),
    ] {
        assert_refused(&desk, &format!("render scene.ron -o out.png {flags}"), 1, words);
    }
    assert_refused(&desk, "render missing.glb -o out.png", 1, &["missing.glb"]);
}

#[test]
fn flags_that_make_no_sense_are_bad_usage() {
    let desk = Desk::with(FLAP);
    for (flags, word) in [
        ("-o out.png --size 0x5", "--size"),
        ("-o out.png --samples 3", "--samples"),
        ("-o out.png --simd mmx", "scalar"),
        ("-o out.png --time nan", "--time"),
        ("-o out.png --camera close --view top", "--view"),
        ("-o out.png --frames 0..3", "{frame}"),
        ("-o out.png --backend line --depth d.npy", "zbuffer"),
        ("-o out.svg --backend zbuffer", ".png"),
        ("-o out.svg --paper B9", "A0 to A5"),
        ("-o out.svg --scale 2", "1:2"),
        ("-o out.svg --sheet --view top", "--view"),
        ("-o out.png --explode 1 --explode-axis 0,0,0", "--explode-axis"),
        ("-o out.tiff", ".webp"),
        ("-o out.mp4", ".y4m"),
        ("-o out.png --turntable", "{frame}"),
        ("-o out.png --depth d{frame}.npy", "out.png"),
        ("-o out.gif --depth d.npy", "{frame}"),
        ("-o out{frame}.gif", "one file"),
        ("-o out.gif --turntable=0", "--turntable"),
        ("-o out.gif --turntable=1e9", "--frames"),
        ("-o out.png --joint hinge=1,2", "ROLL,PITCH,YAW"),
    ] {
        assert_refused(&desk, &format!("render scene.ron {flags}"), 2, &[word]);
    }
}

#[test]
fn no_flag_takes_a_number_that_is_not_one_or_is_huge() {
    let desk = Desk::with(FLAP);
    let flags = "--size=Nx9 --azimuth=N --elevation=N --samples=N --exposure=N --crease=N \
        --line-width=N --section=1,0,0,N --section=N,0,0,1 --explode=N --explode-axis=N,0,0 \
        --explode-depth=N --paper=Nx9mm --scale=N:1 --scale=1:N --time=N --joint=hinge=N \
        --frames=0..N --fps=N --turntable=N --threads=N --max-nesting=N --max-occurrences=N --max-copies=N \
        --max-triangles=N --max-side=N";
    for number in ["nan", "inf", "-inf", "1e300", "99999999999999999999"] {
        for flag in flags.split_whitespace() {
            let line = format!("render scene.ron -o out.png {}", flag.replace('N', number));
            let name = flag.split('=').next().unwrap();
            assert_refused(&desk, &line, 2, &["invalid value", name]);
        }
        assert_refused(&desk, &format!("pick scene.ron -- 1 {number}"), 2, &["<Y>"]);
    }
}

#[test]
fn a_conversion_to_an_unknown_format_is_bad_usage() {
    assert_refused(&Desk::with(FLAP), "convert scene.ron out.png", 2, &[".obj or .stl"]);
}
