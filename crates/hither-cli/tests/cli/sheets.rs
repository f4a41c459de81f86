//! Sheets, true scales and exploded views, from scenes and from flags.

use hither::glam::DVec2;
use hither::{
    Drawing, DrawingPanel, DrawingText, Loader, Paper, ProjectionAngle, Rect, RenderOptions, Scene,
    Stroke, StrokeLayer,
};

use crate::desk::Desk;

/// 80 wide, 40 high and 20 deep, away from the origin.
pub(crate) const BRICK: &str =
    r#"(name: "brick", shape: Box(size: (80, 40, 20)), translate: (7, 8, 9), color: "red")"#;

fn scene(settings: &str, nodes: &str) -> Scene {
    let text = format!("Scene({settings}, nodes: [{nodes}])");
    Loader::default().load_bytes("sheet.ron", text.as_bytes()).unwrap().scene
}

fn draw(scene: &Scene) -> Drawing {
    hither::draw(scene, &RenderOptions::new(400, 300)).unwrap()
}

fn extent(panel: &DrawingPanel) -> Rect {
    let points = || panel.strokes.iter().flat_map(|stroke| stroke.points.iter().copied());
    Rect::new(points().reduce(DVec2::min).unwrap(), points().reduce(DVec2::max).unwrap())
}

fn texts(drawing: &Drawing) -> Vec<&DrawingText> {
    drawing.panels.iter().flat_map(|panel| &panel.texts).collect()
}

/// A point for every quarter of a pixel along the strokes.
fn ink<'a>(strokes: impl IntoIterator<Item = &'a Stroke>) -> Vec<DVec2> {
    let along = |&[a, b]: &[DVec2; 2]| {
        let steps = (a.distance(b) * 4.0).ceil().max(1.0);
        (0..=steps as u32).map(move |step| a.lerp(b, f64::from(step) / steps))
    };
    strokes.into_iter().flat_map(|stroke| stroke.points.array_windows().flat_map(along)).collect()
}

#[test]
fn the_standard_views_line_up_at_one_true_scale_in_either_angle() {
    for (angle, top_is_above, side) in
        [(ProjectionAngle::Third, true, "Right"), (ProjectionAngle::First, false, "Left")]
    {
        let (mut scene, size) = (scene(r#"paper: "A4""#, BRICK), Paper::A4.pixels());
        hither::lay_out_views(&mut scene, size, angle).unwrap();
        let drawing = hither::draw(&scene, &RenderOptions::new(size.width, size.height)).unwrap();
        let views = drawing
            .panels
            .iter()
            .filter(|it| it.strokes.iter().any(|it| it.layer == StrokeLayer::Edges));
        let [front, top, flank, _] = views.map(extent).collect::<Vec<_>>()[..] else { panic!() };

        let pixels = 4.0 * scene.settings.viewports[0].scale.unwrap().ratio();
        for (view, true_size) in [(front, (80.0, 40.0)), (top, (80.0, 20.0)), (flank, (20.0, 40.0))]
        {
            assert!(view.size().abs_diff_eq(DVec2::from(true_size) * pixels, 1e-6), "{view:?}");
        }
        assert!((front.min.x - top.min.x).abs() + (front.min.y - flank.min.y).abs() < 1e-6);
        assert_eq!((top.max.y < front.min.y, flank.min.x > front.max.x), (top_is_above, true));
        let strings: Vec<_> = texts(&drawing).iter().map(|text| text.string.as_str()).collect();
        assert!(["80", "40", "20", side].iter().all(|it| strings.contains(it)), "{strings:?}");
    }
}

#[test]
fn a_detail_is_round_and_magnified_and_clears_the_view_under_it() {
    let viewports = r#"camera: Front, viewports: [(), (
        area: (min: (0.5, 0.5), max: (0.8, 0.9)), outline: Round, caption: "{scale}",
        focus: (node: "brick", point: (40, 20, 0), radius: 5),
    )]"#;
    let drawing = draw(&scene(viewports, BRICK));
    let (center, radius) = (DVec2::new(260.0, 90.0), 60.0);
    let [whole, detail, ..] = &drawing.panels[..] else { panic!() };
    let nearest = ink(&whole.strokes).iter().map(|it| it.distance(center)).reduce(f64::min);
    assert!((nearest.unwrap() - radius).abs() < 1e-6);
    // The brick's corner is in the middle, and two edges run from it to the rim.
    let Rect { min, max } = extent(detail);
    assert!(min.abs_diff_eq(center - DVec2::X * radius, 1e-6), "{min}");
    assert!(max.abs_diff_eq(center + DVec2::Y * radius, 1e-6), "{max}");
    // 12 pixels a millimetre, at 96 an inch.
    assert_eq!(texts(&drawing)[0].string, "3.175:1");
}

#[test]
fn a_label_has_clear_space_and_its_leader_follows_its_node() {
    let viewports = r#"camera: "eye", viewports: [(labels: [
        (node: "brick", point: (10, 0, 0), at: (0.5, 0.6867)),
        (text: "out of view", point: (900, 0, 0)),
    ])]"#;
    let eye = r#"(name: "eye", camera: Orthographic(height: 150), translate: (0, 0, 99))"#;
    let mut scene = scene(viewports, &format!("{BRICK}, {eye}"));
    let drawing = draw(&scene);
    let [label] = texts(&drawing)[..] else { panic!() };
    let [low, _, high, _] = label.room(0.0);
    assert!(label.string == "brick" && (high.y..low.y).contains(&94.0), "{label:?}");
    let is_behind =
        |point: &DVec2| (low.x..high.x).contains(&point.x) && (high.y..low.y).contains(&point.y);
    assert!(!ink(drawing.strokes()).iter().any(is_behind));

    let tip = |drawing: Drawing| *drawing.strokes().last().unwrap().points.last().unwrap();
    assert!(tip(drawing).abs_diff_eq(DVec2::new(234.0, 134.0), 1e-6));
    let brick = scene.find("brick").unwrap().node;
    scene.edit(brick, |node| *node = node.clone().translated([0.0; 3])).unwrap();
    assert!(tip(draw(&scene)).abs_diff_eq(DVec2::new(220.0, 150.0), 1e-6));
}

fn room(text: &DrawingText) -> Rect {
    let [a, b, c, d] = text.room(0.0);
    Rect::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
}

fn meet(a: Rect, b: Rect) -> bool {
    a.min.cmplt(b.max).all() && b.min.cmplt(a.max).all()
}

#[test]
fn labels_keep_off_the_model_and_within_the_border_at_any_scale() {
    let labels =
        r#"(text: "left end", point: (-30, 8, 9)), (text: "right end", point: (40, 8, 9))"#;
    for scale in ["", r#"scale: "1:1","#] {
        let page = format!(
            r#"{scale} title_block: ["a"], camera: Front, viewports: [(labels: [{labels}])]"#
        );
        let drawing = draw(&scene(&page, BRICK));
        let model = extent(&drawing.panels[0]);
        assert_eq!(drawing.panels[1].texts.len(), 2);
        for room in drawing.panels[1].texts.iter().map(room) {
            assert!(!meet(room, model) && room.min.x > 12.0 && room.max.x < 388.0, "{room:?}");
            // Only a true scale leaves no room at the sides.
            assert_eq!(room.max.x < model.min.x || room.min.x > model.max.x, scale.is_empty());
        }
    }
}

#[test]
fn a_figure_outlasts_the_labels_of_the_next_view() {
    for at in ["", "at: (0.1, 0.5)"] {
        let viewports = format!(
            r#"camera: Front, viewports: [(area: (max: (0.5, 1)), dimensions: [Right]),
            (area: (min: (0.5, 0)), labels: [(text: "WW\nWW", point: (-30, -5, 9), {at})])]"#
        );
        let drawing = draw(&scene(&viewports, BRICK));
        let [figure, first, second] = texts(&drawing)[..] else { panic!("{:?}", texts(&drawing)) };
        assert_eq!(figure.string, "40");
        assert_eq!([first, second].iter().any(|it| meet(room(it), room(figure))), !at.is_empty());
    }
}

#[test]
fn a_node_that_is_not_shown_has_no_label() {
    let nodes = format!(
        r#"{BRICK}, (name: "gone", visible: false, children: [(name: "too")]),
        (switch: "on", children: [(name: "on", instance: "pin"), (name: "off", instance: "pin")])"#
    );
    let labels = ["gone", "too", "on/tip", "off/tip", "brick"]
        .map(|it| format!("(node: {it:?}, text: {it:?})"));
    let defs = r#"defs: { "pin": (children: [(name: "tip", shape: Box(size: (1, 1, 1)))]) }"#;
    let drawing =
        draw(&scene(&format!("{defs}, viewports: [(labels: [{}])]", labels.join(",")), &nodes));
    let mut strings = Vec::from_iter(texts(&drawing).into_iter().map(|text| &text.string));
    strings.sort();
    assert_eq!(strings, ["brick", "on/tip"]);
}

#[test]
fn a_title_block_states_the_scale_that_is_drawn() {
    for (settings, expected) in [
        (r#"camera: Front, scale: "1:2""#, "at 1:2"),
        (r#"viewports: [(camera: Front, scale: "1:4")]"#, "at 1:4"),
        ("camera: ThreePoint", "at not to scale"),
    ] {
        let drawing = draw(&scene(&format!(r#"{settings}, title_block: ["at {{scale}}"]"#), BRICK));
        assert_eq!(texts(&drawing)[0].string, expected);
    }
}

#[test]
fn the_diameter_sign_is_a_slashed_o_and_dxf_takes_no_text_for_one() {
    let titled = |title: &str| Desk::with(&format!("(title_block: [{title:?}])"));
    let [sign, letter, lacking] = ["⌀", "Ø", "齿"].map(|title| {
        let desk = titled(title);
        desk.quietly("render scene.ron --size 200x200 -o a.png");
        desk.image("a.png")
    });
    assert!(sign == letter && sign != lacking);
    let desk = titled("⌀ %%c 5%");
    desk.quietly("render scene.ron -o a.dxf");
    assert!(String::from_utf8(desk.read("a.dxf")).unwrap().contains("\n⌀ \\U+0025%c 5%\n"));
}

#[test]
fn each_viewport_has_its_own_backend_and_style() {
    let viewports = r#"camera: Isometric, viewports: [
        (area: (max: (0.25, 1)), attributes: (hidden: Dash)),
        (area: (min: (0.25, 0), max: (0.5, 1)), attributes: (section: Keep((normal: (0, 0, 1), offset: 9)))),
        (area: (min: (0.5, 0), max: (0.75, 1)), backend: ZBuffer, override: (color: "blue")),
        (area: (min: (0.75, 0)), backend: Both),
    ]"#;
    let drawing = draw(&scene(viewports, BRICK));
    let has = |panel: &DrawingPanel| {
        let layer = |layer| panel.strokes.iter().any(|stroke| stroke.layer == layer);
        [
            layer(StrokeLayer::Edges),
            layer(StrokeLayer::Hidden),
            layer(StrokeLayer::Hatching),
            panel.picture.is_some(),
        ]
        .map(u8::from)
    };
    let found: Vec<_> = drawing.panels.iter().map(has).collect();
    assert_eq!(found, [[1, 1, 0, 0], [1, 0, 1, 0], [0, 0, 0, 1], [1, 0, 0, 1]]);
    let image = drawing.to_image();
    let (blue, red) = (image.get_pixel(240, 155), image.get_pixel(340, 155));
    assert!(blue[2] > blue[0] + 60 && red[0] > red[2] + 60, "{blue:?} {red:?}");
}

#[test]
fn what_a_camera_cannot_do_is_refused_by_name() {
    for (viewport, field) in
        [(r#"scale: "1:2""#, "`scale`"), ("dimensions: [Below]", "`dimensions`")]
    {
        let scene = scene(&format!("viewports: [({viewport})]"), BRICK);
        let refusal = hither::draw(&scene, &RenderOptions::new(40, 30)).unwrap_err();
        assert!(refusal.to_string().contains(field), "{refusal}");
    }
}

#[test]
fn strokes_lie_over_the_very_picture_that_the_z_buffer_draws() {
    let desk = Desk::with(&format!("(nodes: [{BRICK}])"));
    let [shaded, lines, both] = ["zbuffer", "line", "both"].map(|backend| {
        desk.quietly(&format!("render scene.ron --size 90x60 --backend {backend} -o a.png"));
        desk.image("a.png")
    });
    for ((shaded, line), both) in shaded.pixels().zip(lines.pixels()).zip(both.pixels()) {
        assert!((line[0] < 255 || both == shaded) && (line[0] > 0 || both == line));
    }
    assert!(both != shaded && both != lines);
}

#[test]
fn any_scene_has_a_sheet_even_with_no_size_or_no_room() {
    for nodes in ["", "(shape: Points(points: [(1, 2, 3)]))", "(shape: Plane(size: (1e-9, 1e9)))"] {
        let desk = Desk::with(&format!("(nodes: [{nodes}])"));
        for size in ["640x480", "30x20"] {
            desk.quietly(&format!("render scene.ron --sheet --size {size} -o a.pdf"));
            assert!(desk.read("a.pdf").starts_with(b"%PDF"));
        }
    }
}

#[test]
fn a_saved_sheet_gives_the_same_bytes_in_every_format() {
    let desk = Desk::with(&format!(
        r#"Scene(paper: "50x40", units: "cm", scale: "1:40", title_block: ["a", "é"], camera: Front,
        explode: [0.5, (node: "pair", factor: 2, axis: (0, 1, 0), depth: 1)],
        viewports: [
            (dimensions: [Above, Right], attributes: (hidden: Dash), backend: Both, labels: [
                (node: "pair/b"), (text: "x\ny", point: (1, 2, 3), radius: 9, align: Right, size: 9,
                    color: "red", clipping: Component, at: (0.2, 0.3)),
            ]),
            (area: (max: (0.3, 0.3)), outline: Round, focus: "brick", caption: "c", scale: "1:90",
                override: (line_color: "blue")),
        ],
        defs: {{ "two": (children: [(name: "a", shape: Box(size: (5, 5, 5))),
            (name: "b", shape: Box(size: (5, 5, 5)), translate: (3, 9, 0))]) }},
        nodes: [{BRICK}, (name: "pair", instance: "two", translate: (0, 30, 0))])"#
    ));
    desk.quietly("convert scene.ron saved.ron");
    for format in ["svg", "pdf", "dxf", "png"] {
        assert_eq!(desk.run(&format!("render scene.ron -o a.{format}")).code, 0);
        assert_eq!(desk.run(&format!("render saved.ron --threads 1 -o b.{format}")).code, 0);
        assert!(desk.read(&format!("a.{format}")) == desk.read(&format!("b.{format}")), "{format}");
    }
}

#[test]
fn the_flag_explodes_as_the_scene_does_and_zero_assembles() {
    let nodes = format!("nodes: [{BRICK}, (shape: Box(size: (9, 9, 9)), translate: (30, 40, 0))]");
    let drawn = |settings: &str, flags: &str| {
        let desk = Desk::with(&format!("({settings} {nodes})"));
        desk.quietly(&format!("render scene.ron --view front -o a.svg {flags}"));
        desk.read("a.svg")
    };
    let apart = "explode: (factor: 2, axis: (0, 1, 0)),";
    assert!(drawn(apart, "") == drawn("", "--explode 2 --explode-axis 0,1,0"));
    assert!(drawn(apart, "--explode 0") == drawn("", "") && drawn(apart, "") != drawn("", ""));
}

#[test]
fn what_cannot_be_drawn_as_asked_gets_one_warning_in_a_run() {
    let desk = Desk::with(r#"(nodes: [(name: "cloth", shape: Plane(size: (900, 900)))])"#);
    for (flags, words) in [
        ("-o a{frame}.svg --section 1,0,0,0", "`cloth` is not closed"),
        ("-o a{frame}.png --view top --scale 1:1", "not all of it fits"),
        ("-o a{frame}.svg --scale 1:1", "a perspective has no true scale"),
        ("-o a{frame}.dxf --backend both", "no shaded picture"),
    ] {
        let outcome =
            desk.run(&format!("render scene.ron --size 40x30 --turntable --frames 0..3 {flags}"));
        assert_eq!((outcome.code, outcome.stderr.lines().count()), (0, 1), "{}", outcome.stderr);
        assert!(outcome.stderr.contains(words), "{}", outcome.stderr);
    }
}
