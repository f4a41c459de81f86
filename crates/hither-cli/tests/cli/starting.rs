//! What a new user runs first.

use std::fs;

use crate::desk::{Desk, FLAP};

#[test]
fn a_new_scene_is_clean_and_its_own_commands_work() {
    let desk = Desk::with(FLAP);
    assert!(desk.quietly("new mill.ron").contains("hither render mill.ron -o picture.png"));
    desk.quietly("check mill.ron");
    let text = fs::read_to_string(desk.path("mill.ron")).unwrap();
    for line in text.lines().filter_map(|line| line.split_once("hither render ")) {
        let words = Vec::from_iter(line.1.split_whitespace().take(3)).join(" ");
        desk.quietly(&format!("render {words} --size 32x18 --samples 1 --fps 1"));
    }
    assert!(desk.share_drawn("picture.png") > 0.1);
    assert!(desk.path("drawing.svg").exists() && desk.path("movie.gif").exists());
}

#[test]
fn new_overwrites_nothing() {
    let desk = Desk::with(FLAP);
    let before = desk.files("");
    for (line, code, words) in [("new", 1, "scene.ron: it exists"), ("new a.glb", 2, ".ron")] {
        let outcome = desk.run(line);
        assert!(outcome.code == code && outcome.stderr.contains(words), "{}", outcome.stderr);
    }
    assert!(desk.files("") == before);
}

#[test]
fn completions_know_the_commands_and_their_flags() {
    let desk = Desk::with(FLAP);
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = desk.quietly(&format!("completions {shell}"));
        assert!(script.contains("convert") && script.contains("max-triangles"), "{shell}");
    }
}

#[test]
#[cfg(feature = "viewer")]
fn the_manual_has_each_of_the_viewers_controls() {
    let page = fs::read_to_string(crate::desk::in_workspace("docs/viewer.md")).unwrap();
    let help = Desk::with(FLAP).quietly("view --help");
    let (_, controls) = help.split_once("Controls:\n").unwrap();
    for row in controls.split("\n\n").next().unwrap().split('\n') {
        let (keys, _) = row.trim().split_once("  ").unwrap();
        assert!(page.contains(&format!("| {keys} |")), "{keys}");
    }
}
