//! What lasts through a save.

use super::*;

#[test]
fn a_reload_keeps_the_camera_unless_the_file_moves_it() {
    let folder = Folder::new("Scene(", "");
    let mut viewer = folder.open();
    let mut camera_after = |nodes: &str| {
        folder.save(&text(nodes));
        viewer.load();
        (viewer.place(ON_FRONT), viewer.key(Action::OpeningView)).0
    };
    let expected = |camera| projector(camera).project(ON_FRONT).unwrap().position;
    assert_near(camera_after(""), expected(""), "the first good save");
    assert_near(camera_after("(shape: Sphere(radius: 9)),"), expected(""), "a larger scene");
    for camera in &CAMERAS[1..3] {
        assert_near(camera_after(camera), expected(camera), camera);
    }
    viewer.drag(DragMode::Orbit, DVec2::ZERO, DVec2::splat(9.0));
    let moved = viewer.printed_camera();
    folder.save(&text(CAMERAS[3]));
    viewer.load();
    assert_eq!(viewer.printed_camera(), moved);
}

#[test]
fn a_viewport_that_is_taken_over_keeps_its_look_even_through_a_reload() {
    let other = "(camera: Top, area: (min: (0.6, 0.6), max: (0.61, 0.62)))";
    for (look, flags) in [
        ("backend: Line, attributes: (hidden: Dash)", "--backend line --hidden dash"),
        ("backend: Both, override: (line_width: 4)", "--backend both --line-width 4"),
    ] {
        let plain = Folder::new(&format!("Scene(camera: Isometric, nodes: [{CUBES}])"), flags);
        let mut plain = plain.open();
        plain.handle(Event::Wheeled(1.0));
        let expected = plain.pixels();
        let viewports = format!("viewports: [{other}, (camera: Isometric, {look})]");
        let folder = Folder::new(&format!("Scene({viewports}, nodes: [{CUBES}])"), "");
        let mut viewer = folder.open();
        viewer.handle(Event::Wheeled(1.0));
        assert!(viewer.pixels() == expected, "{look}");
        viewer.load();
        assert!(viewer.pixels() == expected, "{look}");
    }
}

#[test]
fn steering_before_there_is_a_scene_does_not_hide_the_first_good_save() {
    let folder = Folder::new("Scene(", "");
    let mut viewer = folder.open();
    viewer.handle(Event::Wheeled(1.0));
    viewer.drag(DragMode::Pan, DVec2::ZERO, DVec2::splat(20.0));
    viewer.key(Action::FrameAll);
    folder.save(&text(CAMERAS[1]));
    viewer.load();
    assert!(viewer.pixels() == folder.open().pixels());
}
