//! The operators that paint a page, and the resources that they name.

use std::collections::BTreeSet;

use glam::{DAffine2, DVec2};
use hither_geom::PixelRect;
use hither_geom::clip2d::FillRule;
use hither_scene::Color;
use image::RgbaImage;
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Name, Str, TextStr};

use super::POINTS;
use super::typeface::Typeface;
use crate::write::{Part, Underlay, rounded};
use crate::{Drawing, DrawingFill, DrawingText, StrokeInk, StrokeLayer};

pub(super) const FONT: Name = Name(b"F");

pub(super) fn opacity_name(opacity: u8) -> String {
    format!("A{opacity}")
}

pub(super) fn picture_name(index: usize) -> String {
    format!("P{index}")
}

pub(super) struct Page<'a> {
    /// In the drawing's pixels.
    pub content: Content,
    pub layers: Vec<StrokeLayer>,
    pub opacities: BTreeSet<u8>,
    pub pictures: Vec<&'a RgbaImage>,
    pub typeface: Typeface,
}

impl<'a> Page<'a> {
    pub(super) fn of(drawing: &'a Drawing) -> Self {
        let (layers, opacities, pictures, typeface) = Default::default();
        let mut page = Self { content: Content::new(), layers, opacities, pictures, typeface };
        let to_points = DAffine2::from_scale(DVec2::splat(POINTS)) * drawing.paper_from_page();
        page.content.transform(matrix(to_points));
        page.content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
        for underlay in drawing.underlays() {
            match underlay {
                Underlay::Fill(fill) => page.fill(&fill),
                Underlay::Picture(picture, place) => page.picture(picture, place),
            }
        }
        StrokeLayer::ALL.into_iter().for_each(|layer| page.layer(drawing, layer));
        page
    }

    fn layer(&mut self, drawing: &Drawing, layer: StrokeLayer) {
        let has_lettering = layer == StrokeLayer::Annotations
            && drawing.fills().count() + drawing.texts().count() > 0;
        if drawing.parts_in(layer).next().is_none() && !has_lettering {
            return;
        }
        self.layers.push(layer);
        let name = Name(layer.name().as_bytes());
        self.content.begin_marked_content_with_properties(Name(b"OC")).properties_named(name);
        drawing.parts_in(layer).for_each(|part| self.part(&part));
        if has_lettering {
            drawing.fills().for_each(|fill| self.fill(fill));
            drawing.texts().for_each(|text| self.text(text));
        }
        self.content.end_marked_content();
    }

    fn part(&mut self, part: &Part) {
        (self.content.begin_marked_content_with_properties(Name(b"Part")).properties())
            .pair(Name(b"Path"), TextStr(part.path));
        for strokes in part.by_ink() {
            let StrokeInk { color, width, dash } = strokes[0].ink;
            let [r, g, b] = self.tint(color);
            self.content.set_stroke_rgb(r, g, b).set_line_width(short(width));
            self.content.set_dash_pattern(dash.lengths().iter().map(|&it| short(it)), 0.0);
            for stroke in strokes {
                self.trace(stroke.corners());
                match stroke.is_closed() {
                    true => self.content.close_and_stroke(),
                    false => self.content.stroke(),
                };
            }
        }
        self.content.end_marked_content();
    }

    fn fill(&mut self, DrawingFill { region, color }: &DrawingFill) {
        let [r, g, b] = self.tint(*color);
        self.content.set_fill_rgb(r, g, b);
        region.rings().iter().for_each(|ring| self.trace(ring.iter().copied()));
        match region.rule() == FillRule::NonZero {
            true => self.content.fill_nonzero(),
            false => self.content.fill_even_odd(),
        };
    }

    fn picture(&mut self, picture: &'a RgbaImage, place: PixelRect) {
        let (name, rect) = (picture_name(self.pictures.len()), place.rect());
        self.pictures.push(picture);
        // A picture is the unit square, with its first row at the top.
        let (size, bottom_left) = (rect.size(), rect.min.with_y(rect.max.y));
        let stretch = DAffine2::from_cols(DVec2::X * size.x, DVec2::NEG_Y * size.y, bottom_left);
        self.tint(Color::BLACK);
        self.content.save_state().transform(matrix(stretch));
        self.content.x_object(Name(name.as_bytes())).restore_state();
    }

    fn text(&mut self, text: &DrawingText) {
        let ([r, g, b], codes) = (self.tint(text.color), self.typeface.encode(&text.string));
        let unscaled = text.page_from_ems() * DAffine2::from_scale(DVec2::splat(text.size.recip()));
        self.content.set_fill_rgb(r, g, b).begin_text().set_font(FONT, short(text.size));
        self.content.set_text_matrix(matrix(unscaled)).show(Str(&codes)).end_text();
    }

    /// Sets a colour's opacity, and gives its channels.
    fn tint(&mut self, color: Color) -> [f32; 3] {
        let [r, g, b, opacity] = color.to_srgb8();
        // Until something is translucent, there is nothing to set or to undo.
        if opacity < u8::MAX || !self.opacities.is_empty() {
            self.opacities.insert(opacity);
            self.content.set_parameters(Name(opacity_name(opacity).as_bytes()));
        }
        [r, g, b].map(|channel| short(f64::from(channel) / 255.0))
    }

    fn trace(&mut self, points: impl Iterator<Item = DVec2>) {
        for (index, [x, y]) in points.map(|point| point.to_array().map(short)).enumerate() {
            match index {
                0 => self.content.move_to(x, y),
                _ => self.content.line_to(x, y),
            };
        }
    }
}

fn short(number: impl Into<f64>) -> f32 {
    rounded(number) as f32
}

fn matrix(map: DAffine2) -> [f32; 6] {
    map.to_cols_array().map(|number| number as f32)
}
