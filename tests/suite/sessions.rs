//! The front door: requests, and sessions that outlive them.

use std::ops::ControlFlow;
use std::sync::Mutex;

use hither::glam::DVec2;
use hither::image::RgbaImage;
use hither::*;

const CRANE: &str = r#"Scene(
    defs: {"boom": (name: "pivot", joint: Hinge(axis: (0, 0, 1), limits: (-45, 45)), children: [
        (name: "bar", shape: Box(size: (2, 0.4, 0.4)), translate: (1, 0, 0), color: "teal"),
        (name: "eye", camera: Perspective(fov: 60), translate: (1, 1, 5)),
    ])},
    nodes: [
        (name: "left", instance: "boom", translate: (-2, 1, 0)),
        (name: "right", instance: "boom", translate: (1, 1, 0)),
        (name: "base", shape: Cylinder(radius: 1, height: 1), color: "tomato"),
    ],
    animations: {"sink": [(node: "base", translate: [(0, (0, 0, 0)), (1, (0, -1, 0))])]},
)"#;

fn scene(text: &str) -> Scene {
    Loader::default().load_bytes("crane.ron", text.as_bytes()).unwrap().scene
}

fn request(options: &str) -> Request {
    let mut pairs = options.split_whitespace().map(|it| it.split_once('=').unwrap_or((it, "true")));
    let small = Request::new().with("size", "320x240").unwrap();
    pairs.try_fold(small, |request, (name, value)| request.with(name, value)).unwrap()
}

fn image(session: &mut Session) -> RgbaImage {
    session.draw(Moment::Still).unwrap().into_image()
}

#[test]
fn a_request_means_what_the_same_edits_by_hand_do() {
    let mut by_hand = scene(CRANE);
    by_hand.settings.background = Color::BLACK;
    by_hand.pose(0, 0.5).unwrap();
    let pivot = by_hand.unshare(by_hand.find_joint("left/pivot").unwrap()).unwrap();
    by_hand.set_joint(pivot, 30_f64.to_radians()).unwrap();
    let options = RenderOptions::new(320, 240).with_camera(Framing::ISOMETRIC);

    let asked = request("background=black time=0.5 joint=left/pivot=30 view=iso");
    let drawn = image(&mut Session::new(scene(CRANE), asked));
    assert!(drawn == render(&by_hand, &options).unwrap().into_image());
}

#[test]
fn a_request_leaves_no_trace_on_the_next() {
    let all = [
        "",
        "view=iso background=gold up=z exposure=1 shadows flat",
        "section=1,0,0,0 cap_color=red hidden=dash line_width=3 backend=both",
        "explode=1 joint=left/pivot=30 joint=left/pivot=-20",
        "time=0.7 camera=right/pivot/eye",
        "sheet units=cm",
    ];
    let with_viewports = CRANE.replace(
        "animations:",
        r#"explode: 0.3, title_block: ["Crane"], viewports: [(camera: "left/pivot/eye")], animations:"#,
    );
    for text in [CRANE, &with_viewports] {
        let fresh = all.map(|options| image(&mut Session::new(scene(text), request(options))));
        assert!((1..all.len()).all(|at| !fresh[..at].contains(&fresh[at])));
        for earlier in all {
            let mut session = Session::new(scene(text), request(earlier));
            image(&mut session);
            for (later, expected) in all.iter().zip(&fresh) {
                // One that fails half way comes between them.
                *session.request_mut() = request("flat explode=2 joint=right/pivot=9 camera=none");
                assert!(session.draw(Moment::Still).is_err());
                *session.request_mut() = request(later);
                assert!(image(&mut session) == *expected, "`{later}` after `{earlier}`");
            }
        }
    }
}

#[test]
fn a_held_joint_gets_back_its_pose_and_a_rest_outside_its_limits() {
    let text = r#"(
        nodes: [(name: "arm", joint: Hinge(limits: (0, 90)), shape: Box(size: (1, 1, 1)))],
        animations: {"lift": [(node: "arm", joint: [(0, 0), (1, 80)])]},
    )"#;
    let mut posed = scene(text);
    let (arm, degrees) =
        (posed.find("arm").unwrap().node, |it: f64| JointValue::from(it.to_radians()));
    posed.edit(arm, |arm| arm.joint.as_mut().unwrap().value = degrees(-20.0)).unwrap();
    posed.pose(0, 0.5).unwrap();
    let mut session = Session::new(posed, request("joint=arm=10"));
    image(&mut session);
    assert_eq!(session.scene().joint_value(arm), Ok(degrees(10.0)));
    let scene = session.into_scene();
    assert_eq!(scene.joint_value(arm), Ok(degrees(40.0)));
    assert_eq!(scene.node(arm).unwrap().joint().unwrap().value, degrees(-20.0));
}

#[test]
fn instances_still_follow_their_definition_after_a_request() {
    let recolored = |options: &str| {
        let mut session = Session::new(scene(CRANE), request(options));
        let bar = session.scene().find("right/bar").unwrap().node;
        image(&mut session);
        *session.request_mut() = request("");
        session.scene_mut().edit(bar, |bar| bar.attributes.color = Some(Color::BLACK)).unwrap();
        image(&mut session)
    };
    assert!(recolored("joint=left/pivot=30") == recolored(""));
    assert!(recolored("explode=1") == recolored(""));
}

#[test]
fn a_file_in_memory_protects_no_namesake_on_the_disk() {
    let folder = tempfile::tempdir_in(".").unwrap();
    let name = format!("{}/a.png", folder.path().file_name().unwrap().display());
    std::fs::write(&name, "earlier").unwrap();
    let text =
        format!(r#"(nodes: [(shape: Box(size: (1, 1, 1)), material: (texture: "{name}"))])"#);
    let loader = Loader::default().with_resolver(MemoryFiles::from_iter([("a.ron", text)]));
    let mut sources = Sources::default();
    let mut session = Session::load(&loader, "a.ron", request(""), &mut sources).unwrap();
    assert!(sources.paths().any(|path| path == &name));
    session.save(&name).unwrap();
}

#[test]
fn edits_go_under_the_request_and_are_kept() {
    let mut session = Session::new(scene(CRANE), request("background=black"));
    assert_eq!(image(&mut session).get_pixel(0, 0).0, [0, 0, 0, 255]);
    assert_eq!(session.scene_mut().settings.background, Color::WHITE);
    session.scene_mut().settings.background = Color::hex(0x0000ff);
    assert_eq!(image(&mut session).get_pixel(0, 0).0, [0, 0, 0, 255]);
    session.request_mut().background = None;
    assert_eq!(image(&mut session).get_pixel(0, 0).0, [0, 0, 255, 255]);
}

#[test]
fn a_warning_is_returned_once_however_many_frames_earn_it() {
    let mut session = Session::new(scene(CRANE), request("joint=left/pivot=60")).named("crane.ron");
    for _ in 0..3 {
        session.scene_mut();
        image(&mut session);
    }
    let warnings = Vec::from_iter(session.take_warnings().iter().map(Diagnostic::to_string));
    assert_eq!(warnings, ["crane.ron: joint `left/pivot` cannot go to 60: it is clamped to 45"]);
    assert_eq!(session.take_warnings(), []);
}

#[test]
fn fields_are_held_to_the_rules_of_text() {
    let refusal = |change: fn(&mut Request)| {
        let mut session = Session::new(Scene::new(), Request::new());
        change(session.request_mut());
        let Err(Error::Request(error)) = session.draw(Moment::Still) else {
            panic!("it was drawn")
        };
        error.to_string()
    };
    assert_eq!(
        refusal(|it| it.crease = Some(f64::NAN)),
        "`crease` is invalid: expected a number from 0 to 180"
    );
    assert_eq!(refusal(|it| it.cut_away = true), "`cut_away` needs `section`");
    assert_eq!(
        refusal(|it| (it.camera, it.azimuth) = (Some("eye".into()), Some(1.0))),
        "`camera` cannot be used with `azimuth`"
    );
    assert!(refusal(|it| it.size = Some(Size::new(0, 1))).starts_with("`size` is invalid"));

    let mut request = Request::new();
    let mut refusal = |name, value| request.set(name, value).unwrap_err().to_string();
    assert_eq!(refusal("veiw", "iso"), "there is no option `veiw`; did you mean `view`?");
    assert_eq!(refusal("up", "x"), "`up` cannot be `x`: expected one of y, z");
    assert!(refusal("edges", "crease,none").contains("silhouette"));
    assert_eq!(request, Request::new());
}

#[test]
fn reports_agree_with_the_geometry_and_the_picture() {
    let mut session = Session::new(scene(CRANE), request("view=front joint=right/pivot=30"));
    let info = session.info().unwrap();
    let values = Vec::from_iter(info.joints.iter().map(|it| (&*it.path, it.value, it.limits.max)));
    let expected = [("left", 0.0), ("right", 30.0)];
    assert_eq!(values, expected.map(|(path, degrees)| (path, degrees.into(), Some(45.0))));
    // The top corner of the raised bar.
    let top = 1.0 + 2.0 * 0.5 + 0.2 * 0.75_f64.sqrt();
    assert!((info.bounds.unwrap().max.y - top).abs() < 1e-6);

    session.request_mut().channels = PixelChannels::IDS;
    let labels = session.draw(Moment::Still).unwrap().labels().unwrap().unwrap();
    let base = labels.objects.iter().find(|label| label.path == "base").unwrap();
    let pick = session.pick(Moment::Still, base.bounds.rect().center()).unwrap().unwrap();
    assert_eq!((&*pick.path, pick.id, pick.kind), ("base", base.id.into(), PickKind::Face));
    assert_eq!(session.pick(Moment::Still, DVec2::ZERO).unwrap(), None);
    assert!(matches!(session.pick(Moment::Still, DVec2::NAN), Err(Error::Request(_))));
}

/// Notes each frame and whether it was drawn, and breaks off at the third.
#[derive(Default)]
struct Impatient(Mutex<Vec<(u32, bool)>>);

impl Monitor for Impatient {
    fn passed(&self, frame: u32, stats: Option<&Stats>) -> ControlFlow<()> {
        self.0.lock().unwrap().push((frame, stats.is_some()));
        if frame < 2 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

#[test]
fn a_monitor_follows_the_frames_and_may_stop_them() {
    let (folder, monitor) = (tempfile::tempdir().unwrap(), Impatient::default());
    std::fs::write(folder.path().join("0000.png"), "earlier").unwrap();
    let outputs = Outputs::new(folder.path().join("{frame}.png")).skipping_existing();
    let saved = Session::new(scene(CRANE), request("")).save(outputs.with_monitor(&monitor));
    assert!(matches!(saved, Err(Error::Render(RenderError::Cancelled))));
    assert_eq!(*monitor.0.lock().unwrap(), [(0, false), (1, true), (2, true)]);
    assert_eq!(std::fs::read(folder.path().join("0000.png")).unwrap(), b"earlier");
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

#[test]
fn a_movie_streams_as_it_saves_and_the_session_goes_on() {
    let (folder, mut streamed) = (tempfile::tempdir().unwrap(), Vec::new());
    let mut session = Session::new(scene(CRANE), request("fps=3"));
    let before = image(&mut session);
    session.save(Outputs::stream(&mut streamed, "memory", MovieFormat::Apng)).unwrap();
    session.save(folder.path().join("a.apng")).unwrap();
    session.save(folder.path().join("a.svg")).unwrap();
    assert!(streamed == std::fs::read(folder.path().join("a.apng")).unwrap());
    assert!(image(&mut session) == before);
    let mut svg = Vec::new();
    session.request_mut().vector = true;
    session.draw(Moment::Still).unwrap().encode("svg", &mut svg).unwrap();
    assert!(svg == std::fs::read(folder.path().join("a.svg")).unwrap());
    assert_eq!(session.frame_count().unwrap(), 3);
}
