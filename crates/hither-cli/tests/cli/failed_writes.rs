//! Full disks, closed pipes and signals.

use std::io::{self, Read};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::{fs, thread};

use crate::desk::{Desk, FLAP, SWING};

const PRINTING: [&str; 8] = [
    "--help",
    "info scene.ron",
    "info scene.ron --json",
    "pick scene.ron 1 1",
    "pick scene.ron 1 1 --json",
    "bench scene.ron --size 4x4 --frames 0..1 --stats --json",
    "completions zsh",
    "render scene.ron --size 4x4 --frames 0..1 -o -",
];

/// A pipe that nobody reads.
fn closed() -> Stdio {
    io::pipe().unwrap().1.into()
}

/// A limit on the size of a file fails a write just as a full disk does.
#[test]
fn a_full_disk_leaves_every_kind_of_earlier_output_and_nothing_else() {
    let desk = Desk::with(SWING);
    let render = "render scene.ron --size 24x24 --samples 1";
    let kinds = ["png", "jpg", "webp", "svg", "pdf", "dxf", "gif", "apng", "y4m"];
    let mut runs = Vec::from(kinds.map(|kind| (0, format!("{render} --fps 2 -o a.{kind}"))));
    runs.extend(
        ["ron", "glb", "obj", "stl"].map(|kind| (0, format!("convert scene.ron a.{kind}"))),
    );
    runs.push((0, format!("{render} --fps 2 -o {{frame}}.png")));
    runs.push((0, "new b.ron".into()));
    // There is room for the first of their files, and not for all.
    runs.push((2, format!("{render} -o a.png --ids a.npy")));
    for name in kinds.iter().chain(&["ron", "glb", "obj", "mtl", "stl", "npy", "json"]) {
        fs::write(desk.path(&format!("a.{name}")), "earlier").unwrap();
    }
    let before = desk.files("");
    for (kibibytes, line) in runs {
        let said = desk.shell(&format!("ulimit -f {kibibytes}; hither {line} 2>&1 || echo $?"));
        let said = String::from_utf8(said).unwrap();
        assert!(said.contains("cannot write") && said.ends_with("\n1\n"), "{line}: {said}");
        assert!(desk.files("") == before, "{line}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn results_that_cannot_be_written_are_a_failure() {
    let desk = Desk::with(FLAP);
    for line in PRINTING {
        let full = fs::File::options().write(true).open("/dev/full").unwrap();
        let output = desk.command(line).stdout(full).output().unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(1) && said.contains("standard output"), "{line}");
    }
}

#[test]
fn a_reader_that_has_gone_changes_no_exit_code_and_no_file() {
    let desk = Desk::with(FLAP);
    let others = [
        ("new b.ron", 0),
        ("convert scene.ron a.stl", 0),
        ("render scene.ron --size 4x4 --stats --frames 0..3 -o {frame}.png", 0),
        ("check missing.ron", 1),
        ("check --nonsense", 2),
        // Its files are cut short.
        ("render scene.ron --size 256x256 --samples 1 -o - --depth {frame}.npy", 1),
    ];
    for (line, code) in PRINTING.map(|line| (line, 0)).into_iter().chain(others) {
        let status = desk.command(line).arg("-v").stdout(closed()).stderr(closed()).status();
        assert_eq!(status.unwrap().code(), Some(code), "{line}");
    }
    assert!(["b.ron", "a.stl", "0002.png"].iter().all(|name| desk.path(name).exists()));
}

#[test]
fn an_interrupt_leaves_only_whole_frames_each_with_all_its_files() {
    let desk = Desk::with("Scene()");
    let flags = "--size 2x2 --frames 0..2000 --stats -o {frame}.png --ids {frame}.npy";
    // Later runs replace the frames of earlier ones.
    for (name, number) in [("INT", 2), ("TERM", 15)].repeat(4) {
        let mut command = desk.command(&format!("render scene.ron {flags}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut stats = child.stdout.take().unwrap();
        // The tables of several frames.
        stats.read_exact(&mut [0; 2000]).unwrap();
        let kill = format!("kill -s {name} {}", child.id());
        thread::scope(|scope| {
            scope.spawn(|| io::copy(&mut stats, &mut io::sink()));
            Command::new("sh").args(["-c", &kill]).status().unwrap();
        });
        let status = child.wait().unwrap();
        assert!(status.signal() == Some(number) || status.success(), "{status}");

        let files = desk.files("");
        assert!(files.len() > 3 && files.len() % 3 == 1, "{:?}", files.keys());
        for (name, bytes) in files.iter().filter(|(name, _)| *name != "scene.ron") {
            assert_eq!(Some(bytes), files.get(&format!("0000{}", &name[4..])), "{name}");
        }
    }
}

/// The run is held up at a pipe, with its picture written and waiting.
#[test]
fn a_signal_between_two_files_of_a_picture_leaves_neither() {
    let desk = Desk::with(FLAP);
    fs::write(desk.path("a.png"), "earlier").unwrap();
    desk.shell("mkfifo pipe.npy");
    for (name, number) in [("INT", 2), ("TERM", 15), ("KILL", 9)] {
        let line = "render scene.ron --size 300x300 --samples 1 -o a.png --normals pipe.npy";
        let mut child = desk.command(line).spawn().unwrap();
        let _unread = fs::File::open(desk.path("pipe.npy")).unwrap();
        desk.shell(&format!("kill -s {name} {}", child.id()));
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(desk.read("a.png"), b"earlier");
        assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 3);
    }
}
