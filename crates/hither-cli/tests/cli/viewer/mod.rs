//! `hither view`, in a real window. `render` is the judge of what it shows.

mod screen;

use std::fs;
use std::thread::sleep;
use std::time::Duration;

use image::{Pixel, RgbImage};

use crate::desk::Desk;
use crate::running::eventually;
use screen::Screen;

const ALARM: [u8; 3] = [0xb0, 0x1c, 0x1c];
const RIM: [u8; 3] = [0xff, 0x8c, 0x00];

/// The rows at the bottom of a window, where words may lie.
const STATUS: u32 = 84;

fn cart(camera: &str) -> String {
    format!(
        r##"Scene(background: "#dde5f1", nodes: [{camera}
            (name: "cart", children: [
                (name: "body", shape: Box(size: (2, 1, 1)), color: "teal"),
                (name: "cargo", file: "cargo.ron", translate: (0.5, 0.8, 0)),
            ]),
        ], animations: {{ "hop": [(node: "cart/cargo", translate: [(0, (0.5, 0.8, 0)), (1, (-0.5, 0.8, 0))])] }})"##
    )
}

fn cargo(color: &str) -> String {
    format!(
        r#"Scene(nodes: [(name: "crate", shape: Box(size: (0.6, 0.6, 0.6)), color: "{color}")])"#
    )
}

fn desk() -> Desk {
    let desk = Desk::with(&cart(""));
    desk.replace("cargo.ron", &cargo("gold"));
    desk
}

/// What `render` makes of the cart, with a camera that the viewer printed.
fn rendered(desk: &Desk, camera: &str, flags: &str) -> RgbImage {
    desk.replace("judge.ron", &cart(camera));
    desk.quietly(&format!("render judge.ron -o judge.png {flags}"));
    image::open(desk.path("judge.png")).unwrap().to_rgb8()
}

/// Whether they agree, in `rows`, but for the odd sample that a rounded camera moves.
fn agree(shot: &RgbImage, expected: &RgbImage, rows: std::ops::Range<u32>) -> bool {
    let pixels = expected.enumerate_pixels().filter(|(_, y, _)| rows.contains(y));
    let differ = |a: &[u8], b: &[u8]| a.iter().zip(b).any(|(a, b)| a.abs_diff(*b) > 8);
    pixels.filter(|&(x, y, it)| differ(it.channels(), shot.get_pixel(x, y).channels())).count() < 20
}

fn like(expected: RgbImage) -> impl Fn(&RgbImage) -> bool {
    move |shot| agree(shot, &expected, 0..expected.height() - STATUS)
}

fn count(shot: &RgbImage, color: [u8; 3]) -> usize {
    shot.pixels().filter(|pixel| pixel.0 == color).count()
}

/// Waits for a whole second in which no thread of the viewer runs.
fn assert_idles(screen: &Screen) {
    let activity = || {
        let threads = fs::read_dir(format!("/proc/{}/task", screen.hither.id())).unwrap();
        let of_thread = |thread: fs::DirEntry| {
            let read = |name| fs::read_to_string(thread.path().join(name)).unwrap_or_default();
            let (stat, status) = (read("stat"), read("status"));
            let ticks = stat.rsplit(')').next().unwrap().split_whitespace().skip(11).take(2);
            let switches = status.lines().filter(|line| line.contains("ctxt_switches"));
            Vec::from_iter(ticks.chain(switches)).join(" ")
        };
        Vec::from_iter(threads.flatten().map(of_thread))
    };
    eventually(|| {
        let before = activity();
        sleep(Duration::from_secs(1));
        if activity() == before { Ok(()) } else { Err("it keeps running") }
    });
}

#[test]
fn without_a_display_it_points_to_render() {
    let desk = desk();
    for (line, code, words) in [
        ("view scene.ron", 1, &["no display", "hither render"][..]),
        ("view absent.ron", 1, &["absent.ron"]),
        ("view scene.ron --depth d.npy", 2, &["--depth", "hither render"]),
    ] {
        let outcome = desk.run(line);
        assert_eq!(outcome.code, code, "{}", outcome.stderr);
        assert!(words.iter().all(|word| outcome.stderr.contains(word)), "{}", outcome.stderr);
    }
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn the_mouse_orbits_pans_zooms_and_selects() {
    let (desk, size) = (desk(), "--size 400x300");
    let screen = Screen::open(&desk, size, 1);
    screen.shows("opened", like(rendered(&desk, "", size)));

    let mut before = screen.camera();
    for (name, gesture) in [
        ("orbited", "mousemove 200 180 mousedown 1 mousemove 240 185 mousemove 290 190 mouseup 1"),
        ("zoomed", "mousemove 200 180 click 5 click 5"),
        ("panned", "mousemove 200 180 mousedown 3 mousemove 230 150 mouseup 3"),
    ] {
        screen.act(gesture);
        let camera = screen.camera();
        assert_ne!(camera, before, "{name}");
        screen.shows(name, like(rendered(&desk, &camera, size)));
        before = camera;
    }

    screen.act("key 1 mousemove 290 60 click 1");
    assert_eq!(screen.hither.line(), "cart/cargo/crate");
    let rim = count(&screen.shows("selected", |shot| count(shot, RIM) > 500), RIM);
    screen.act("key f");
    screen.shows("selection-framed", |shot| count(shot, RIM) > rim * 3 / 2);
    screen.act("key Escape key a");
    screen.shows("all-framed", like(rendered(&desk, "", "--size 400x300 --view front")));
    assert_idles(&screen);
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn keys_choose_views_and_styles_play_save_and_quit() {
    let desk = desk();
    let mut screen = Screen::open(&desk, "--size 520x400 --fps 2", 1);
    let expected = |flags| rendered(&desk, "", &format!("--size 520x400 {flags}"));
    for (name, keys, flags) in [
        ("top", "5", "--view top"),
        ("perspective", "7 p a", "--view iso --projection perspective"),
        ("lines", "9 b", "--backend line"),
        ("highlighted", "l l", "--backend line --hidden highlight"),
        ("edges", "e", "--show-edges"),
        ("stepped", "e Right 9", "--time 0.5"),
    ] {
        screen.act(&format!("key {keys}"));
        screen.shows(name, like(expected(flags)));
    }

    screen.act("key s v");
    assert_eq!([screen.hither.line(), screen.hither.line()], ["scene-1.png", "scene-1.svg"]);
    let stepped = image::open(desk.path("scene-1.png")).unwrap().to_rgb8();
    assert!(agree(&stepped, &expected("--time 0.5"), 0..400));
    assert!(desk.read("scene-1.svg").windows(12).any(|it| it == b"id=\"visible\""));

    screen.act("key space");
    let playing = screen.shows("playing", |shot| !agree(shot, &stepped, 0..300));
    screen.shows("playing-on", |shot| !agree(shot, &playing, 0..300));
    screen.act("key space Home h");
    screen.shows("help", |shot| {
        shot.get_pixel(12, 12)[2] < 100 && count(shot, [0xff, 0xc4, 0x66]) > 20
    });
    assert_idles(&screen);
    screen.act("key q");
    assert_eq!(screen.hither.exit_code(), Some(0));
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn each_good_save_is_shown_and_a_bad_one_keeps_the_scene_and_the_camera() {
    let (desk, size) = (desk(), "--size 400x300");
    desk.replace("scene.ron", "Scene(nodse: [])");
    let screen = Screen::open(&desk, size, 1);
    screen.hither.until_it_says("nodse");
    screen.shows("broken-at-first", |shot| count(shot, ALARM) > 2000);
    desk.replace("scene.ron", &cart(""));
    screen.shows("mended", like(rendered(&desk, "", size)));

    screen.act("mousemove 200 180 mousedown 1 mousemove 150 200 mouseup 1");
    let camera = screen.camera();
    fs::write(desk.path("cargo.ron"), cargo("tomato")).unwrap();
    let good = rendered(&desk, &camera, size);
    screen.shows("include-written", like(good.clone()));

    desk.replace("cargo.ron", &cargo("tomatoe"));
    screen.hither.until_it_says("tomatoe");
    screen
        .shows("include-broken", |shot| count(shot, ALARM) > 2000 && agree(shot, &good, 130..216));
    desk.replace("cargo.ron", &cargo("navy"));
    screen.shows("include-replaced", like(rendered(&desk, &camera, size)));
    assert_eq!(screen.camera(), camera);
    assert_idles(&screen);
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_dense_screen_gets_every_pixel_at_any_size() {
    let desk = desk();
    let screen = Screen::open(&desk, "--size 300x200 --view front --backend line", 2);
    let expected = |size| {
        rendered(&desk, "", &format!("--size {size} --view front --backend line --line-width 3"))
    };
    screen.shows("dense", like(expected("600x400")));
    screen.act("mousemove 300 300 click 1");
    assert_eq!(screen.hither.line(), "cart/body");
    screen.act("key Escape");
    for size in ["720x480", "330x220"] {
        screen.act(&format!("windowsize WINDOW {}", size.replace('x', " ")));
        screen.shows(&format!("resized-{size}"), like(expected(size)));
    }
}
