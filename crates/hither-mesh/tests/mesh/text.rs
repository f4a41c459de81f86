//! Text.

use hither_mesh::{Shape, Tessellation, TextAlign};

use crate::measure::*;

fn text(text: &str, depth: f64, align: TextAlign) -> Shape {
    Shape::Text { text: text.into(), size: 2.0, depth, align }
}

#[test]
fn a_capital_is_centred_and_of_cap_height() {
    let h = mesh(&text("H", 0.0, TextAlign::Left));
    assert_eq!((h.faces().len(), marked(&h), h.bounds().min), (1, 12, -h.bounds().max));
    assert_near(h.bounds().size().y, 2.0 * 0.714, 0.002);
}

#[test]
fn every_ascii_glyph_extrudes_to_a_solid() {
    for character in ('!'..='~').chain("éßΩж".chars()) {
        let [face, solid] =
            [0.0, 0.5].map(|z| mesh(&text(&character.to_string(), z, TextAlign::Left)));
        assert!(is_watertight(&solid), "{character}");
        assert_near(volume(&solid), 0.5 * area(&face), 1e-5);
    }
}

#[test]
fn counters_are_holes() {
    for (letter, holes) in [("C", 0), ("O", 1), ("B", 2)] {
        let face = mesh(&text(letter, 0.0, TextAlign::Left));
        assert_eq!(face.triangles().len() + 2 - face.topology().edges().len(), 2 * holes);
    }
}

#[test]
fn a_short_line_goes_where_it_is_aligned() {
    let [left, center, right] =
        [TextAlign::Left, TextAlign::Center, TextAlign::Right].map(|align| {
            let lines = mesh(&text("HHHHH\r\nH", 0.0, align));
            let lower = lines.positions().iter().filter(|p| p.y < 0.0);
            lower.map(|p| p.x).sum::<f32>() / 12.0
        });
    assert!(left < -2.0 && center.abs() < 0.01 && right > 2.0);
}

#[test]
fn blank_text_and_missing_glyphs_are_errors() {
    for bad in ["", " \n", "a\u{10FFFF}"] {
        assert_eq!(
            blamed(text(bad, 0.0, TextAlign::Left).tessellate(&Tessellation::default())),
            "text"
        );
    }
}
