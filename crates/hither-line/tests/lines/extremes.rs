//! Numbers that make no sense, thrown at the whole of the API.

use fastrand::Rng;
use glam::DVec2;
use hither_geom::clip2d::{ClipWindow, Region, Side, TextClipping};
use hither_geom::{Framing, Paper, PixelRect, Rect, Size};
use hither_line::{
    Drawing, DrawingFill, DrawingPanel, DrawingText, LineOptions, Stroke, StrokeInk, StrokeLayer,
};
use hither_render::EdgeOptions;
use hither_scene::{Attributes, Color, Dash, HiddenLines, ViewportOutline};
use image::RgbaImage;

use crate::board::{Board, unit_cube};

fn number(dice: &mut Rng) -> f64 {
    let wild = [0.0, 1e-300, 1e-9, 1e5, 9e8, 1e19, 1e38, 1e300, f64::MAX, f64::INFINITY, f64::NAN];
    match dice.u8(..8) {
        0 => -dice.choice(wild).unwrap(),
        1 => dice.choice(wild).unwrap(),
        _ => dice.f64() * 40.0,
    }
}

fn point(dice: &mut Rng) -> DVec2 {
    DVec2::new(number(dice), number(dice))
}

fn points(dice: &mut Rng) -> Vec<DVec2> {
    (0..dice.usize(..5)).map(|_| point(dice)).collect()
}

fn color(dice: &mut Rng) -> Color {
    let [r, g, b, a] = [(); 4].map(|()| (number(dice) / 30.0) as f32);
    Color::linear(r, g, b).with_alpha(a)
}

fn panel(dice: &mut Rng) -> DrawingPanel {
    let [left, top, width, height] = [(); 4].map(|()| number(dice) as u32);
    let viewport = PixelRect { left, top, size: Size::new(width, height) };
    let mut panel = DrawingPanel::new(viewport, color(dice));
    panel.outline = if dice.bool() { ViewportOutline::Round } else { ViewportOutline::default() };
    panel.picture = dice.bool().then(|| RgbaImage::new(dice.u32(..3), dice.u32(..3)));
    for _ in 0..3 {
        let dash = Dash::new(&[number(dice) as f32, number(dice) as f32]).unwrap_or_default();
        let ink = StrokeInk::new(color(dice), number(dice) as f32).with_dash(dash);
        panel.strokes.push(Stroke::new(points(dice), ink, StrokeLayer::Edges));
    }
    panel.fills.extend(Region::new([points(dice)]).map(|it| DrawingFill::new(it, color(dice))));
    let string = dice.choice(["", "L", "\0\u{202e}"]).unwrap();
    let mut text = DrawingText::new(string, point(dice), number(dice));
    (text.angle, text.color, text.clipping) = (number(dice), color(dice), TextClipping::Component);
    panel.texts.push(text);
    panel
}

#[test]
fn any_drawing_can_be_clipped_and_written_with_only_finite_numbers() {
    for seed in 0..300 {
        let dice = &mut Rng::with_seed(seed);
        let mut drawing = Drawing::new(Size::new(dice.u32(..24), dice.u32(..24)));
        (drawing.background, drawing.paper) = (color(dice), dice.bool().then_some(Paper::A4));
        (0..2).for_each(|_| drawing.lay(panel(dice)));
        if let Ok(window) = ClipWindow::rectangle(Rect::new(point(dice), point(dice))) {
            drawing.panels[0].clip(&window, Side::Inside);
            drawing.erase(&window);
        }

        let mut files = Vec::new();
        drawing.write_svg(&mut files).and_then(|()| drawing.write_dxf(&mut files)).unwrap();
        let files = String::from_utf8(files).unwrap();
        let mut words = files.split(|it: char| !it.is_ascii_alphanumeric());
        assert!(!words.any(|word| word == "NaN" || word == "inf"), "seed {seed}");
        drawing.write_pdf(std::io::sink()).unwrap();
        let area = drawing.size.width * drawing.size.height;
        assert_eq!(drawing.to_image().len(), 4 * area as usize, "seed {seed}");
    }
}

#[test]
fn a_page_too_large_for_any_memory_has_no_pixels() {
    assert!(Drawing::new(Size::new(u32::MAX, u32::MAX)).to_image().is_empty());
}

#[test]
fn any_crease_angle_or_pen_is_drawn_or_refused() {
    let dice = &mut Rng::with_seed(0);
    for _ in 0..100 {
        let (mut scene, crease) = (unit_cube(), number(dice) / 20.0);
        let pen = Attributes::default().with_line_width(number(dice) as f32);
        scene.edit(scene.root(), |root| root.attributes = pen).ok();
        let edges = EdgeOptions::default().with_crease(crease);
        let options = LineOptions::default().with_edges(edges).with_hidden(HiddenLines::Dash);
        let is_drawn = Board::new(options).redraw(&scene, Framing::ISOMETRIC).is_ok();
        assert_eq!(is_drawn, (0.0..=std::f64::consts::PI).contains(&crease));
    }
}
