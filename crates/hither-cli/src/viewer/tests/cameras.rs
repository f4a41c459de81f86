//! Taking a camera over, steering it and printing it.

use super::*;

#[test]
fn any_camera_is_taken_over_and_printed_as_it_is() {
    for camera in CAMERAS {
        let folder = Folder::new(&text(camera), "");
        let mut viewer = folder.open();
        let before = viewer.pixels();
        viewer.handle(Event::Wheeled(0.0));
        assert!(viewer.pixels() == before, "{camera}");
        for point in [ON_FRONT, DVec3::new(1.5, -0.5, -0.5)] {
            assert_near(
                viewer.place(point),
                projector(camera).project(point).unwrap().position,
                camera,
            );
        }
    }
}

#[test]
fn the_point_under_the_pointer_stays_in_an_orbit_or_a_zoom_and_follows_a_pan() {
    for camera in CAMERAS {
        let folder = Folder::new(&text(camera), "");
        let mut viewer = folder.open();
        let point = if camera.contains("Orthographic") { ON_TOP } else { ON_FRONT };
        let (at, by) = (viewer.place(point), DVec2::new(9.0, -5.0));
        let beside = point + DVec3::new(0.01, 0.0, 0.0);
        let gap = viewer.place(beside).distance(at);

        viewer.handle(Event::Moved(at));
        viewer.handle(Event::Wheeled(4.0));
        assert_near(viewer.place(point), at, camera);
        assert!((viewer.place(beside).distance(at) / gap - 2.0).abs() < 0.02, "{camera}");

        assert_eq!(viewer.drag(DragMode::Pan, at, by), Reply::Nothing);
        assert_near(viewer.place(point), at + by, camera);

        let centre = viewer.place(DVec3::NEG_X);
        assert_eq!(viewer.drag(DragMode::Orbit, at + by, by), Reply::Nothing);
        assert_near(viewer.place(point), at + by, camera);
        assert!(viewer.place(DVec3::NEG_X).distance(centre) > 1.0, "{camera}");

        viewer.key(Action::SwitchProjection);
        assert_near(viewer.place(point), at + by, camera);
    }
}

#[test]
fn a_vast_floor_does_not_draw_the_focus_from_what_the_camera_is_aimed_at() {
    let nodes = "(camera: Perspective(fov: 40), translate: (-1, 0, 5)),
        (shape: Plane(size: (2000, 2000)), translate: (0, -1, -500)),";
    let folder = Folder::new(&text(nodes), "");
    let mut viewer = folder.open();
    let at = viewer.place(ON_FRONT);
    viewer.key(Action::SwitchProjection);
    assert_near(viewer.place(ON_FRONT), at, nodes);
}

#[test]
fn an_orbit_keeps_the_up_axis_upright_and_stops_at_the_pole() {
    for (flags, up) in [("", DVec3::Y), ("--up z", DVec3::Z)] {
        let folder = Folder::new(&text(""), flags);
        let mut viewer = folder.open();
        viewer.key(Action::Look(Framing::FRONT));
        // To the right by half the height, which is a quarter turn, and far down.
        viewer.drag(DragMode::Orbit, DVec2::ZERO, DVec2::new(32.0, 500.0));
        let eye = projector(&viewer.printed_camera()).volume().world_from_eye;
        assert!(eye.z_axis.distance(up) < 1e-5 && eye.y_axis.distance(DVec3::X) < 1e-5, "{eye}");
    }
}

#[test]
fn no_amount_of_zooming_spoils_the_camera() {
    let folder = Folder::new(&text(""), "");
    let mut viewer = folder.open();
    let framed = viewer.place(ON_FRONT);
    for notches in [30.0, -30.0, f64::NAN, f64::INFINITY] {
        for _ in 0..30 {
            viewer.handle(Event::Wheeled(notches));
        }
        assert!(viewer.pixels().iter().all(|&pixel| pixel != BLANK), "{notches}");
        viewer.key(Action::FrameAll);
        assert_near(viewer.place(ON_FRONT), framed, "");
    }
}

#[test]
fn named_views_and_framing_are_those_of_render() {
    let folder = Folder::new(&text(CAMERAS[1]), "");
    let mut viewer = folder.open();
    for (key, name) in [
        ("1", "Front"),
        ("4", "Right"),
        ("5", "Top"),
        ("6", "Bottom"),
        ("8", "Cabinet"),
        ("9", "ThreePoint"),
    ] {
        let expected = projector(&format!("(camera: {name}),")).project(ON_FRONT).unwrap().position;
        viewer.key(Action::of(Key::Character(key)).unwrap());
        assert_near(viewer.place(ON_FRONT), expected, name);
        viewer.drag(DragMode::Pan, DVec2::ZERO, DVec2::splat(20.0));
        viewer.key(Action::FrameAll);
        assert_near(viewer.place(ON_FRONT), expected, name);
    }
    viewer.key(Action::OpeningView);
    assert_near(
        viewer.place(ON_FRONT),
        projector(CAMERAS[1]).project(ON_FRONT).unwrap().position,
        "",
    );
}

#[test]
fn a_sheet_gives_way_to_the_view_under_the_pointer_and_comes_back() {
    let folder = Folder::new(&text(""), "--sheet --paper A5 --scale 20:1");
    let mut viewer = folder.open();
    let size = Size::new(210, 148);
    viewer.handle(Event::Resized { size, scale: 1.0 });
    let mut after = |events: &[Event]| {
        events.iter().for_each(|&event| drop(viewer.handle(event)));
        let mut pixels = vec![BLANK; size.area()];
        viewer.paint(&mut pixels);
        pixels
    };
    let red = |pixels: Vec<u32>| pixels.into_iter().filter(|&it| it == 0xff_00_00).count() as f64;
    let sheet = after(&[]);
    let lines = red(after(&[Event::Moved(DVec2::new(50.0, 90.0)), Event::Wheeled(0.0)]));
    let near = red(after(&[Event::Key(Action::SwitchBackend)]));
    let far = red(after(&[Event::Wheeled(-4.0)]));
    assert!((near / far - 4.0).abs() < 0.5, "{near} and {far}");
    let back = [Action::SwitchBackend, Action::OpeningView].map(Event::Key);
    assert!(after(&back) == sheet && red(sheet) + lines == 0.0);
}

#[test]
fn a_printed_camera_sees_the_same_layers() {
    let nodes = r#"(camera: Front, sees: ["default", "a\"b"]), (shape: Sphere(radius: 1), layers: "a\"b"),"#;
    let folder = Folder::new(&text(nodes), "");
    let mut viewer = folder.open();
    viewer.key(Action::Look(Framing::CABINET));
    let pasted = parse(&text(&format!("{} {nodes}", viewer.printed_camera())));
    assert_eq!(shot(&pasted).layers, Some(["default", "a\"b"].into()));
}

#[test]
fn framing_from_beyond_the_depth_cue_lifts_it() {
    let cue = "root: (depth_cue: (near: 0.1, far: 0.2, near_intensity: 1, far_intensity: 0))";
    let folder = Folder::new(&format!("Scene({cue}, nodes: [{CUBES}])"), "");
    let mut viewer = folder.open();
    for (action, is_seen) in [(Action::FrameAll, true), (Action::OpeningView, false)] {
        viewer.key(action);
        viewer.key(Action::Dismiss);
        assert_eq!(viewer.pixels().contains(&0xff_00_00), is_seen, "{action:?}");
    }
}
