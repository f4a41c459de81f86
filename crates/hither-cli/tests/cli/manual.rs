//! Whatever the README and the pages under `docs/` show loads, runs or leads somewhere.

#[path = "../../../../examples/gallery/page.rs"]
mod page;

use std::collections::BTreeSet;
use std::fs;

use page::{Invocation, Page};

use crate::desk::{Desk, in_workspace};

/// What listings include as `crate.ron`.
const CRATE: &str = r#"(
    nodes: [(name: "lid", shape: Box(size: (1, 1, 1)), joint: Hinge)],
    animations: {"open": [(node: "lid", joint: [(0, 0), (1, 90)])]},
)"#;

/// The paths, from the root of the workspace, of the files in and under a folder.
fn files(folder: &str) -> BTreeSet<String> {
    let entries = fs::read_dir(in_workspace(folder)).unwrap();
    let paths = entries.map(|it| format!("{folder}/{}", it.unwrap().file_name().display()));
    paths.flat_map(|it| if in_workspace(&it).is_dir() { files(&it) } else { [it].into() }).collect()
}

fn page(path: &str) -> Page {
    Page::read(&in_workspace(path)).unwrap()
}

fn pages() -> impl Iterator<Item = (String, Page)> {
    let paths = files("docs").into_iter().filter(|path| path.ends_with(".md"));
    paths.chain(["README.md".to_owned()]).map(|path| (path.clone(), page(&path)))
}

#[test]
fn every_listing_is_in_a_language_that_is_checked() {
    let doctests = fs::read_to_string(in_workspace("tests/manual.rs")).unwrap();
    for (path, page) in pages() {
        for listing in page.listings() {
            match listing.language {
                "rust" | "rust,no_run" => assert!(
                    doctests.contains(&format!("\n#[doc = include_str!(\"../{path}\")]")),
                    "add {path} to tests/manual.rs, which compiles its Rust"
                ),
                "ron" | "sh" | "text" | "toml" => {}
                other => panic!("{path} has a listing in `{other}`"),
            }
        }
    }
}

#[test]
fn every_scene_loads_and_every_command_runs() {
    let (mut scenes, mut commands) = (0, 0);
    for (path, page) in pages() {
        let desk = Desk::with(CRATE);
        desk.replace("crate.ron", CRATE);
        image::RgbaImage::new(1, 1).save(desk.path("oak.png")).unwrap();
        for folder in ["scenes", "frames"] {
            fs::create_dir(desk.path(folder)).unwrap();
        }
        for scene in files("scenes") {
            fs::copy(in_workspace(&scene), desk.path(&scene)).unwrap();
        }
        for listing in page.listings() {
            if listing.language == "ron" {
                let (name, text) = (listing.file_name().unwrap_or("listing.ron"), listing.text);
                let is_whole = text.lines().any(|line| line.starts_with("Scene("));
                let whole = if is_whole { text.to_owned() } else { format!("(nodes: [{text}])") };
                desk.replace(name, &whole);
                let outcome = desk.run(&format!("check {name}"));
                assert_eq!((outcome.code, &*outcome.stderr), (0, ""), "{path}:\n{text}");
                scenes += 1;
            }
            for invocation in listing.invocations() {
                try_out(&desk, &invocation, &path);
                commands += 1;
            }
        }
    }
    assert!(scenes > 25 && commands > 30, "{scenes} scenes and {commands} commands");
}

/// Runs a command, briefly. If its model is not ours, it must get as far as looking for that.
fn try_out(desk: &Desk, invocation: &Invocation, page: &str) {
    let mut words = invocation.0.clone();
    if let Some(size) = invocation.value("--size") {
        words.retain(|&word| word != "--size" && word != size);
    }
    // These two would never end, and the second needs a display.
    if words.contains(&"--watch") || words[0] == "view" {
        words.push("--help");
    } else if words[0] == "render" {
        words.extend(["--size", "96x64"]);
        if invocation.value("-o").is_some_and(|it| it.ends_with(".gif") || it.contains("{frame}")) {
            words.extend(["--frames", "0..2"]);
        }
    }
    let line = words.join(" ");
    let output = desk.command(&line).output().unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    let is_foreign = |model: &&str| !model.ends_with(".ron") && complaint.contains(model);
    let lacks_model = words.get(1).is_some_and(is_foreign) && complaint.contains("cannot be read");
    assert!(output.status.success() || lacks_model, "{page}: hither {line}\n{complaint}");
}

/// The names by which links lead to a page's headings.
fn anchors(page: &Page) -> Vec<String> {
    let headings = page.prose().flat_map(str::lines).filter(|line| line.starts_with('#'));
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
    };
    headings.map(anchor).collect()
}

#[test]
fn every_link_leads_somewhere() {
    for (path, from) in pages() {
        let folder = path.rsplit_once('/').map_or(".", |(folder, _)| folder);
        for target in from.targets().filter(|target| !target.starts_with("https://")) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { path.clone() } else { format!("{folder}/{file}") };
            assert!(in_workspace(&file).exists(), "{path} links to {target}");
            let is_found = anchor.is_empty() || anchors(&page(&file)).iter().any(|it| it == anchor);
            assert!(is_found, "{path} links to {target}");
        }
    }
}

#[test]
fn the_readme_lists_every_page() {
    let readme = page("README.md");
    for (path, _) in pages().filter(|(path, _)| path != "README.md") {
        assert!(readme.targets().any(|target| target == path), "{path} is not in the README");
    }
}

#[test]
fn every_picture_is_drawn_by_a_command_beside_it() {
    let mut drawn = BTreeSet::new();
    for page in ["docs/tutorial.md", "docs/gallery.md"].map(page) {
        let invocations = page.listings().flat_map(|listing| listing.invocations());
        let outputs = invocations.filter_map(|it| Some(format!("images/{}", it.value("-o")?)));
        let shown = outputs.filter(|output| page.targets().any(|target| target == output));
        drawn.extend(shown.map(|picture| format!("docs/{picture}")));
    }
    assert_eq!(drawn, files("docs/images"));
    let bytes: u64 = drawn.iter().map(|it| fs::metadata(in_workspace(it)).unwrap().len()).sum();
    assert!(bytes < 600_000, "the pictures take {bytes} bytes");
}
