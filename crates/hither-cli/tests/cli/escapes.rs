//! Text from files and flags cannot steer a terminal.

use serde_json::Value;

use crate::desk::{Desk, Outcome};

/// One of each kind: C0, DEL, C1, and those that reorder text.
const NAME: &str = "a\x1b[2J\x07\x08\x7f\u{9b}\u{202e}\u{2066}z";
const SPELT: &str = r"a\u{1b}[2J\u{7}\u{8}\u{7f}\u{9b}\u{202e}\u{2066}z";

fn desk() -> Desk {
    Desk::with(&format!(
        r#"Scene(
            styles: {{ {NAME:?}: () }},
            nodes: [
                (name: {NAME:?}, shape: Box(size: (1, 1, 1)), joint: Hinge(axis: (0, 0, 1)), layers: {NAME:?}),
                (name: "eye{SPELT}", camera: Front),
            ],
            animations: {{ {NAME:?}: [(node: {NAME:?}, joint: [(0, 0), (1, 9)])] }},
        )"#
    ))
}

#[track_caller]
fn assert_spelt_out(Outcome { stdout, stderr, .. }: Outcome) {
    let all = stdout + &stderr;
    let is_plain = |it: char| matches!(it, '\n' | 'µ') || (' '..='~').contains(&it);
    assert!(all.chars().all(is_plain) && all.contains(SPELT), "{all:?}");
}

#[test]
fn names_in_results_and_suggestions_are_spelt_out() {
    let desk = desk();
    for line in [
        "info scene.ron",
        "pick scene.ron 4 4 --size 9x9",
        "info scene.ron --animation other",
        "info scene.ron --joint other=1",
        "render scene.ron -o a.png --camera other",
        "render scene.ron -o a.png --layers other",
    ] {
        assert_spelt_out(desk.run(line));
    }
}

#[test]
fn json_keeps_every_character_as_an_escape() {
    let desk = desk();
    for (line, pointer) in
        [("info scene.ron", "/animations/0/name"), ("pick scene.ron 4 4 --size 9x9", "/path")]
    {
        let text = desk.quietly(&format!("{line} --json"));
        assert!(text.chars().all(|it| it == '\n' || (' '..='~').contains(&it)), "{text:?}");
        assert_eq!(serde_json::from_str::<Value>(&text).unwrap().pointer(pointer).unwrap(), NAME);
    }
}

#[test]
fn quoted_lines_are_spelt_out() {
    for fault in [r#"color: "N""#, r#"file: "N.obj""#, r#"instance: "N""#, "/* N */ nmae: 1"] {
        let desk = Desk::with(&format!("Scene(nodes: [({})])", fault.replace('N', NAME)));
        assert_spelt_out(desk.run("check scene.ron"));
    }
}

#[test]
fn words_of_the_command_line_are_spelt_out() {
    let desk = desk();
    for (line, before) in [
        ("", ""),
        ("check", ""),
        ("check scene.ron", ""),
        ("check", "--"),
        ("render scene.ron", "--output="),
        ("pick scene.ron 1 1", "--view="),
        ("pick scene.ron 1 1", "--background="),
        ("pick scene.ron 1 1", "--paper="),
    ] {
        assert_spelt_out(desk.run_on(line, Some(format!("{before}{NAME}").as_ref())));
    }
}

#[test]
#[cfg(unix)]
fn the_names_of_files_are_spelt_out_in_traces_and_warnings() {
    let (desk, file) = (desk(), format!("{NAME}.ron"));
    for line in ["new", "check -v", "info --time 1 -vv", "convert -v scene.ron"] {
        assert_spelt_out(desk.run_on(line, Some(file.as_ref())));
    }
}
