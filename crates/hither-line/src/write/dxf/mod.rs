//! Writing a drawing as DXF, in the form of 2007: the first whose text is UTF-8.

mod tables;
mod tags;

use std::io::{self, Write};

use glam::{DAffine2, DVec2};
use hither_mesh::TextAlign;
use hither_scene::Color;

use crate::{Drawing, DrawingFill, DrawingText, Stroke, StrokeLayer};
use tables::{APPLICATION, LineTypes, TEXT_STYLE, layer_name};
use tags::{Escaped, Handle, Tags};

/// The only widths that a line can have, in hundredths of a millimetre.
const WEIGHTS: [u8; 23] = [
    5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211,
];

/// So many characters fit in the 255 bytes of a string of extended data, however they are escaped.
const CHUNK: usize = 255 / LONGEST_ESCAPE;

/// The bytes of one such as `\U+0025`.
const LONGEST_ESCAPE: usize = 7;

impl Drawing {
    /// Writes a DXF in millimetres of paper, with a layer for each [`StrokeLayer`] and a line type for
    /// each dash. A stroke has its part's path as extended data. Backgrounds, shaded pictures and
    /// opacity are left out.
    pub fn write_dxf(&self, mut out: impl Write) -> io::Result<()> {
        let (mut body, types) = (Tags::default(), LineTypes::of(self));
        body.section("CLASSES", |_| {});
        let owner = tables::declare(&mut body, self, &types);
        body.section("ENTITIES", |tags| {
            let mut entities = Entities { tags, owner, types, to_paper: self.paper_from_page() };
            for part in StrokeLayer::ALL.into_iter().flat_map(|layer| self.parts_in(layer)) {
                part.by_ink().flatten().for_each(|stroke| entities.stroke(stroke, part.path));
            }
            self.fills().for_each(|fill| entities.fill(fill));
            self.texts().for_each(|text| entities.text(text));
        });
        tables::conclude(&mut body);
        body.put(0, "EOF");

        let (mut head, sheet) = (Tags::default(), self.sheet().millimeters());
        head.section("HEADER", |tags| {
            const MILLIMETERS: u8 = 4;
            tags.put(9, "$ACADVER").put(1, "AC1021").put(9, "$HANDSEED").put(5, body.reserve());
            tags.put(9, "$INSUNITS").put(70, MILLIMETERS).put(9, "$MEASUREMENT").put(70, 1);
            tags.put(9, "$LIMMIN").point(10, DVec2::ZERO).put(9, "$LIMMAX").point(10, sheet);
            tags.put(9, "$LWDISPLAY").put(290, 1);
        });
        out.write_all(head.text.as_bytes())?;
        out.write_all(body.text.as_bytes())
    }
}

struct Entities<'a> {
    tags: &'a mut Tags,
    owner: Handle,
    types: LineTypes,
    to_paper: DAffine2,
}

impl Entities<'_> {
    /// Black is left to the layer, so that it shows on a dark screen.
    fn start(&mut self, kind: &str, layer: StrokeLayer, color: Color) -> &mut Tags {
        self.tags.object(kind, self.owner).put(100, "AcDbEntity").put(8, layer_name(layer));
        match color.to_srgb8() {
            [0, 0, 0, _] => self.tags,
            [r, g, b, _] => self.tags.put(420, u32::from_be_bytes([0, r, g, b])),
        }
    }

    fn millimeters(&self, pixels: f64) -> f64 {
        pixels * self.to_paper.matrix2.x_axis.x
    }

    fn points(&mut self, points: impl Iterator<Item = DVec2>) {
        for point in points {
            self.tags.point(10, self.to_paper.transform_point2(point));
        }
    }

    fn stroke(&mut self, stroke: &Stroke, path: &str) {
        let (ink, is_dot) = (stroke.ink, stroke.points.len() == 1);
        let off = |&it: &u8| (f64::from(it) - self.millimeters(ink.width.into()) * 100.0).abs();
        let weight = WEIGHTS.into_iter().min_by(|a, b| off(a).total_cmp(&off(b)));
        let line_type = self.types.name(ink.dash);
        let tags = self.start(if is_dot { "POINT" } else { "LWPOLYLINE" }, stroke.layer, ink.color);
        tags.put(6, line_type).put(370, weight.unwrap_or_default());
        if is_dot {
            tags.put(100, "AcDbPoint");
            self.points(stroke.corners().take(1));
        } else {
            /// Dashes run on round the corners, or a fine curve would look solid.
            const CONTINUOUS_PATTERN: u8 = 128;
            tags.put(100, "AcDbPolyline").put(90, stroke.corners().count());
            tags.put(70, CONTINUOUS_PATTERN | u8::from(stroke.is_closed()));
            self.points(stroke.corners());
        }
        if !path.is_empty() {
            self.tags.put(1001, APPLICATION);
            for chunk in path.chars().collect::<Vec<_>>().chunks(CHUNK) {
                self.tags.put(1000, Escaped(&String::from_iter(chunk)));
            }
        }
    }

    /// A solid hatch, with a closed polyline for each ring.
    fn fill(&mut self, fill: &DrawingFill) {
        let pieces = fill.region.pieces();
        let rings = pieces.iter().flat_map(|piece| {
            std::iter::once(piece.outline()).chain(piece.holes().iter().map(Vec::as_slice))
        });
        if pieces.is_empty() {
            return;
        }
        let tags = self.start("HATCH", StrokeLayer::Annotations, fill.color);
        tags.put(100, "AcDbHatch").point(10, DVec2::ZERO).put(30, 0);
        tags.point(210, DVec2::ZERO).put(230, 1);
        tags.put(2, "SOLID").put(70, 1).put(71, 0).put(91, rings.clone().count());
        for ring in rings {
            self.tags.put(92, 2).put(72, 0).put(73, 1).put(93, ring.len());
            self.points(ring.iter().copied());
            self.tags.put(97, 0);
        }
        self.tags.put(75, 0).put(76, 1).put(98, 0);
    }

    fn text(&mut self, text: &DrawingText) {
        let [start, anchor] = [text.page_from_ems().translation, text.position]
            .map(|point| self.to_paper.transform_point2(point));
        let height = self.millimeters(text.size * DrawingText::CAP_HEIGHT);
        let align = match text.align {
            TextAlign::Left => 0,
            TextAlign::Center => 1,
            TextAlign::Right => 2,
        };
        let tags = self.start("TEXT", StrokeLayer::Annotations, text.color);
        tags.put(100, "AcDbText").point(10, start).real(40, height).put(1, Escaped(&text.string));
        tags.real(50, text.angle.to_degrees()).put(7, TEXT_STYLE).put(72, align).point(11, anchor);
        tags.put(100, "AcDbText");
    }
}
