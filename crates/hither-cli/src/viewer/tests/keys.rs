//! The selection, the clock and the help.

use super::*;

#[test]
fn a_click_selects_marks_and_frames_a_node_and_a_reload_finds_it_again() {
    let folder = Folder::new(&text(""), "--view front");
    let mut viewer = folder.open();
    let (plain, at) = (viewer.pixels(), viewer.place(ON_FRONT));
    assert_eq!(viewer.click(at), Reply::Print("red".into()));
    folder.save(&text("(name: \"earlier\"),"));
    viewer.load();
    // The path covers the bottom left.
    for (marked, plain) in viewer.pixels().into_iter().zip(&plain).take(96 * 24) {
        assert_eq!(marked != *plain, *plain == 0xff_00_00);
    }
    viewer.key(Action::FrameSelection);
    assert_near(viewer.place(DVec3::new(-1.0, 0.5, 0.0)), DVec2::new(48.0, 3.2), "");

    assert_eq!(viewer.click(DVec2::ZERO), Reply::Repaint);
    viewer.key(Action::OpeningView);
    assert!(viewer.pixels() == plain);
}

#[test]
fn a_selection_that_a_switch_hides_says_so_and_is_not_framed() {
    let switched =
        |to| format!(r#"Scene(nodes: [(name: "s", switch: "{to}", children: [{CUBES}])])"#);
    let folder = Folder::new(&switched("red"), "--view front");
    let mut viewer = folder.open();
    let at = viewer.place(ON_FRONT);
    viewer.click(at);
    assert_eq!(viewer.status().last().unwrap(), "s/red");
    folder.save(&switched("blue"));
    viewer.load();
    viewer.key(Action::Zoom(-2.0));
    let camera = viewer.printed_camera();
    viewer.key(Action::FrameSelection);
    assert_eq!(viewer.printed_camera(), camera);
    assert_eq!(viewer.status().last().unwrap(), "s/red (not shown)");
}

#[test]
fn the_help_shrinks_to_fit_a_small_window() {
    let (folder, size) = (Folder::new("Scene()", ""), Size::new(240, 160));
    let mut viewer = folder.open();
    viewer.handle(Event::Resized { size, scale: 1.0 });
    viewer.key(Action::SwitchHelp);
    let mut pixels = vec![0; size.area()];
    viewer.paint(&mut pixels);
    let is_clear = |row: usize| pixels[row * 240..][..240].iter().all(|&it| it == pixels[0]);
    assert!(!is_clear(150) && is_clear(153));
}

#[test]
fn the_clock_plays_steps_loops_and_survives_a_reload() {
    let folder = Folder::new(&text(CAMERAS[4]), "--fps 4");
    let mut viewer = folder.open();
    let places = [0.0, 1.0, 1.5].map(|y| viewer.place(DVec3::new(-1.0, y, 0.5)));
    let is_at = |viewer: &mut Viewer, place| viewer.click(place) == Reply::Print("red".into());
    assert!(!viewer.is_moving() && is_at(&mut viewer, places[0]));
    viewer.key(Action::Step(2));
    assert!(!viewer.is_moving() && is_at(&mut viewer, places[1]));

    viewer.key(Action::PlayOrPause);
    viewer.handle(Event::Elapsed(1.25));
    viewer.load();
    assert!(viewer.is_moving() && is_at(&mut viewer, places[2]) && !is_at(&mut viewer, places[0]));
    viewer.key(Action::PlayOrPause);
    viewer.key(Action::Rewind);
    assert!(!viewer.is_moving() && is_at(&mut viewer, places[0]));
}

#[test]
fn a_single_play_stops_at_the_end_and_starts_again() {
    let folder = Folder::new(&text(""), "--animation rise --repeat once");
    let mut viewer = folder.open();
    assert!(viewer.is_moving());
    viewer.handle(Event::Elapsed(5.0));
    assert!(!viewer.is_moving());
    viewer.key(Action::PlayOrPause);
    assert!(viewer.is_moving());
}

#[test]
fn every_key_is_safe_with_no_scene_and_in_a_window_of_one_pixel() {
    for text in ["Scene(".into(), "Scene()".into(), text("")] {
        let folder = Folder::new(&text, "");
        let mut viewer = folder.open();
        viewer.handle(Event::Resized { size: Size::new(1, 1), scale: 1.5 });
        let keys = "hh0123456789af+-pblenc".matches(|_| true).map(Key::Character);
        for action in keys.filter_map(Action::of).chain([Action::PlayOrPause, Action::Step(-1)]) {
            viewer.key(action);
            let mut pixel = [BLANK];
            viewer.paint(&mut pixel);
            assert_ne!(pixel, [BLANK], "{action:?}");
        }
    }
}
