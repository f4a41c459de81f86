//! What the writers make of a drawing, and laying one thing over another.

use glam::{DVec2, DVec3};
use hither_geom::clip2d::{ClipWindow, TextClipping};
use hither_geom::{Framing, Paper, PixelRect, Rect, Size};
use hither_line::{
    Drawing, DrawingPanel, DrawingText, LineArt, LineOptions, Stroke, StrokeInk, StrokeLayer,
};
use hither_mesh::Shape;
use hither_render::{RenderOptions, Renderer};
use hither_scene::{Color, HiddenLines, Node, Scene, ViewportOutline};
use roxmltree::Document;

/// Isometric cubes in a row, one for each name.
fn cubes(names: &[&str], hidden: HiddenLines) -> Drawing {
    let mut scene = Scene::new();
    let cube = scene.add_shape(Shape::Box { size: DVec3::ONE }).unwrap();
    for (place, &name) in (0..).map(f64::from).zip(names) {
        let node = Node::mesh(cube).named(name).translated([2.0 * place, 0.0, -2.0 * place]);
        scene.insert(scene.root(), node).unwrap();
    }
    let mut art = LineArt::new(LineOptions::default().with_hidden(hidden));
    let options = RenderOptions::new(300, 200).with_camera(Framing::ISOMETRIC);
    Renderer::new().render(&scene, &options, &mut art).unwrap();
    art.take_drawing()
}

fn svg(drawing: &Drawing) -> String {
    let mut bytes = Vec::new();
    drawing.write_svg(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn group<'a>(document: &'a Document, id: &str) -> roxmltree::Node<'a, 'a> {
    document.root_element().children().find(|node| node.attribute("id") == Some(id)).unwrap()
}

/// The points of each path under a node.
fn paths(node: roxmltree::Node) -> Vec<Vec<DVec2>> {
    let points = |data: &str| {
        let numbers = data.split(['M', 'L', 'Z', ' ']).filter(|it| !it.is_empty());
        let numbers: Vec<f64> = numbers.map(|number| number.parse().unwrap()).collect();
        let mut points: Vec<_> = numbers.chunks(2).map(DVec2::from_slice).collect();
        points.extend(data.ends_with('Z').then_some(points[0]));
        points
    };
    node.descendants().filter_map(|node| node.attribute("d")).map(points).collect()
}

/// A page with one level line through its middle.
fn ruled() -> Drawing {
    let mut drawing = Drawing::default();
    drawing.size = Size::new(200, 100);
    let mut panel = DrawingPanel::new(drawing.size.into(), Color::WHITE);
    let points = vec![DVec2::new(0.0, 50.0), DVec2::new(200.0, 50.0)];
    panel.strokes.push(Stroke::new(points, StrokeInk::new(Color::BLACK, 2.0), StrokeLayer::Edges));
    drawing.lay(panel);
    drawing
}

#[test]
fn the_two_groups_hold_every_stroke_in_the_order_of_the_pen() {
    for hidden in [HiddenLines::Remove, HiddenLines::Dash] {
        let drawing = cubes(&["a", "b", "c"], hidden);
        let text = svg(&drawing);
        let document = Document::parse(&text).unwrap();
        assert_eq!(document.root_element().attribute("viewBox"), Some("0 0 300 200"));
        for (id, layer) in [("visible", StrokeLayer::Edges), ("hidden", StrokeLayer::Hidden)] {
            let (group, is_hidden) = (group(&document, id), layer == StrokeLayer::Hidden);
            let strokes: Vec<_> = drawing.strokes().filter(|it| it.layer == layer).collect();
            assert_eq!(strokes.is_empty(), is_hidden && hidden == HiddenLines::Remove);
            let written = paths(group);
            assert_eq!(written.len(), strokes.len());
            for (points, stroke) in written.iter().zip(&strokes) {
                assert_eq!(points.len(), stroke.points.len());
                assert!(points.iter().zip(&stroke.points).all(|(a, b)| a.distance(*b) < 1e-3));
            }
            let count = |name| group.descendants().filter(|it| it.has_attribute(name)).count();
            let parts = if strokes.is_empty() { 0 } else { 3 };
            assert_eq!(count("data-part"), parts);
            assert_eq!(count("stroke-dasharray"), if is_hidden { parts } else { 0 });
        }
    }
}

#[test]
fn names_and_text_come_through_xml_whatever_they_hold() {
    let (name, shown) = (
        "<a> &amp; \"b' ]]> é齿😀\t\n\r\0\u{1b}\u{85}\u{ffff}",
        "<a> &amp; \"b' ]]> é齿😀\t\n\r␀␛\u{85}\u{fffd}",
    );
    let mut drawing = cubes(&[name], HiddenLines::Remove);
    drawing.panels[0].texts.push(DrawingText::new(name, DVec2::splat(20.0), 12.0));
    let text = svg(&drawing);
    let document = Document::parse(&text).unwrap();
    let part = group(&document, "visible").first_element_child().unwrap();
    assert_eq!(part.attribute("data-part"), Some(shown));
    assert_eq!(part.first_element_child().unwrap().text(), Some(shown));
    assert_eq!(group(&document, "annotations").last_element_child().unwrap().text(), Some(shown));
}

#[test]
fn pixels_show_dashes() {
    let ink = |hidden| {
        let image = cubes(&["a"], hidden).to_image();
        image.pixels().map(|pixel| f64::from(u8::MAX - pixel[1])).sum::<f64>()
    };
    let [none, dashed, solid] =
        [HiddenLines::Remove, HiddenLines::Dash, HiddenLines::Highlight].map(ink);
    // The green of the one ink is 137, and of the other 69.
    let inked = (dashed - none) / (255.0 - 137.0) / ((solid - none) / (255.0 - 69.0));
    assert!((0.5..0.95).contains(&inked), "{none} {dashed} {solid}");
}

#[test]
fn paper_gives_an_svg_its_true_size() {
    let mut drawing = ruled();
    drawing.paper = Some(Paper::LETTER.portrait());
    assert!(svg(&drawing).contains(r#"width="215.9mm" height="279.4mm" viewBox="0 0 200 100""#));
}

#[test]
fn an_opaque_inset_clips_what_is_under_it_and_a_clear_one_does_not() {
    let place = PixelRect { left: 60, top: 30, size: Size::new(80, 40) };
    for (outline, background, left) in [
        (ViewportOutline::Rectangle, Color::WHITE, 120.0),
        (ViewportOutline::Round, Color::WHITE, 160.0),
        (ViewportOutline::Rectangle, Color::TRANSPARENT, 200.0),
    ] {
        let (mut drawing, mut inset) = (ruled(), DrawingPanel::new(place, background));
        inset.outline = outline;
        drawing.lay(inset);
        assert!((drawing.strokes().map(Stroke::length).sum::<f64>() - left).abs() < 1e-9);
    }
}

#[test]
fn covered_text_is_kept_by_string_by_character_or_by_component() {
    for (clipping, strings, fills) in [
        (TextClipping::String, &[][..], 0),
        (TextClipping::Character, &["AB", "DE"], 0),
        (TextClipping::Component, &["AB", "DE"], 1),
    ] {
        let (mut drawing, mut text) =
            (ruled(), DrawingText::new("ABHDE", DVec2::new(10.0, 40.0), 30.0));
        let start_of = |before: &str| 10.0 + DrawingText::new(before, DVec2::ZERO, 30.0).width();
        text.clipping = clipping;
        drawing.panels[0].texts.push(text);
        let through_h = Rect::new([start_of("AB") + 8.0, 0.0], [start_of("AB") + 12.0, 45.0]);
        drawing.erase(&ClipWindow::rectangle(through_h).unwrap());

        let DrawingPanel { texts, fills: cut, .. } = &drawing.panels[0];
        assert_eq!(texts.iter().map(|text| &text.string).collect::<Vec<_>>(), strings);
        assert!(texts.last().is_none_or(|it| (it.position.x - start_of("ABH")).abs() < 1e-9));
        assert_eq!(cut.len(), fills);
        assert!(cut.iter().all(|half_an_h| half_an_h.region.pieces().len() == 2));
    }
}

#[test]
fn nonsense_in_a_drawing_is_passed_over() {
    let mut drawing = ruled();
    let panel = &mut drawing.panels[0];
    for (points, width) in [(vec![], 1.0), (vec![DVec2::NAN; 2], 1.0), (vec![DVec2::ONE], -1.0)] {
        panel.strokes.push(Stroke::new(
            points,
            StrokeInk::new(Color::BLACK, width),
            StrokeLayer::Edges,
        ));
    }
    panel.texts =
        [(DVec2::NAN, 9.0), (DVec2::ONE, 0.0)].map(|(at, em)| DrawingText::new("a", at, em)).into();
    let files = |drawing: &Drawing| {
        let (mut pdf, mut dxf) = (Vec::new(), Vec::new());
        drawing.write_pdf(&mut pdf).and_then(|()| drawing.write_dxf(&mut dxf)).unwrap();
        (svg(drawing), pdf, dxf, drawing.to_image())
    };
    assert!(files(&drawing) == files(&ruled()));
}
