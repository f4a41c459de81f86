//! Writing a drawing as SVG.

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write};

use base64::Engine;
use glam::DVec2;
use hither_geom::clip2d::FillRule;
use hither_geom::{PixelRect, Rect, Size};
use hither_mesh::TextAlign;
use hither_scene::Color;
use image::RgbaImage;
use image::codecs::png::PngEncoder;

use super::{Part, Underlay, rounded};
use crate::{Drawing, DrawingFill, DrawingText, StrokeInk, StrokeLayer};

const PEN: &str = r#"fill="none" stroke-linecap="round" stroke-linejoin="round""#;

impl Drawing {
    /// Writes an SVG whose units are the drawing's pixels.
    ///
    /// The scene's strokes are under `<g id="hidden">` and `<g id="visible">`, which are always
    /// there, in a group for each part. Anything else is under `<g id="annotations">`.
    pub fn write_svg(&self, mut out: impl Write) -> io::Result<()> {
        let (out, Size { width, height }) = (&mut out, self.size);
        let [across, down] = match self.paper {
            Some(paper) => paper.millimeters().to_array().map(|it| format!("{}mm", rounded(it))),
            None => [width, height].map(|pixels| pixels.to_string()),
        };
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" "#)?;
        if self.panels.iter().any(|panel| panel.picture.is_some()) {
            write!(out, r#"xmlns:xlink="http://www.w3.org/1999/xlink" "#)?;
        }
        writeln!(out, r#"width="{across}" height="{down}" viewBox="0 0 {width} {height}">"#)?;
        self.underlays().try_for_each(|underlay| match underlay {
            Underlay::Fill(fill) => write_fill(out, &fill),
            Underlay::Picture(picture, place) => write_picture(out, picture, place),
        })?;

        writeln!(out, r#"<g id="hidden" {PEN}>"#)?;
        self.write_layers(out, &[StrokeLayer::Hidden])?;
        writeln!(out, "</g>\n<g id=\"visible\" {PEN}>")?;
        self.write_layers(out, &[StrokeLayer::Hatching, StrokeLayer::Edges, StrokeLayer::Curves])?;
        writeln!(out, "</g>")?;

        let is_drawn_on =
            self.parts_in(StrokeLayer::Annotations).count() + self.fills().count() > 0;
        if is_drawn_on || self.texts().count() > 0 {
            let font = r#"font-family="'Noto Sans', sans-serif""#;
            writeln!(out, r#"<g id="annotations" {PEN} {font}>"#)?;
            self.write_layers(out, &[StrokeLayer::Annotations])?;
            self.fills().try_for_each(|fill| write_fill(out, fill))?;
            self.texts().try_for_each(|text| write_text(out, text))?;
            writeln!(out, "</g>")?;
        }
        writeln!(out, "</svg>")
    }

    fn write_layers(&self, out: &mut impl Write, layers: &[StrokeLayer]) -> io::Result<()> {
        let mut parts = layers.iter().flat_map(|&layer| self.parts_in(layer));
        parts.try_for_each(|part| write_part(out, &part))
    }
}

fn write_part(out: &mut impl Write, part: &Part) -> io::Result<()> {
    write!(out, r#"<g class="{}""#, part.strokes[0].layer.name())?;
    match Escaped(part.path) {
        Escaped("") => writeln!(out, ">")?,
        path => writeln!(out, r#" data-part="{path}"><title>{path}</title>"#)?,
    }
    for strokes in part.by_ink() {
        let StrokeInk { color, width, dash } = strokes[0].ink;
        write!(out, r#"<g {} stroke-width="{}""#, Paint("stroke", color), rounded(width))?;
        if !dash.lengths().is_empty() {
            let lengths: Vec<_> =
                dash.lengths().iter().map(|&it| rounded(it).to_string()).collect();
            write!(out, r#" stroke-dasharray="{}""#, lengths.join(" "))?;
        }
        writeln!(out, ">")?;
        for stroke in strokes {
            write!(out, r#"<path d=""#)?;
            write_points(out, stroke.corners())?;
            writeln!(out, r#"{}"/>"#, if stroke.is_closed() { "Z" } else { "" })?;
        }
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</g>")
}

fn write_points(out: &mut impl Write, points: impl Iterator<Item = DVec2>) -> io::Result<()> {
    points.enumerate().try_for_each(|(index, DVec2 { x, y })| {
        write!(out, "{}{} {}", if index == 0 { 'M' } else { 'L' }, rounded(x), rounded(y))
    })
}

fn write_fill(out: &mut impl Write, DrawingFill { region, color }: &DrawingFill) -> io::Result<()> {
    let (paint, extent @ Rect { min, max }) = (Paint("fill", *color), region.extent());
    if region.rings() == [[min, max.with_y(min.y), max, min.with_y(max.y)]] {
        return writeln!(out, "<rect {} {paint}/>", RectAttributes(extent));
    }
    write!(out, r#"<path d=""#)?;
    for ring in region.rings().iter().filter(|ring| !ring.is_empty()) {
        write_points(out, ring.iter().copied())?;
        write!(out, "Z")?;
    }
    let rule = if region.rule() == FillRule::NonZero { "" } else { r#" fill-rule="evenodd""# };
    writeln!(out, r#"" {paint}{rule}/>"#)
}

fn write_picture(out: &mut impl Write, picture: &RgbaImage, place: PixelRect) -> io::Result<()> {
    let mut png = Vec::new();
    picture.write_with_encoder(PngEncoder::new(&mut png)).map_err(io::Error::other)?;
    let data = base64::engine::general_purpose::STANDARD.encode(png);
    write!(out, r#"<image {} preserveAspectRatio="none" "#, RectAttributes(place.rect()))?;
    writeln!(out, r#"xlink:href="data:image/png;base64,{data}"/>"#)
}

fn write_text(out: &mut impl Write, text: &DrawingText) -> io::Result<()> {
    let ([x, y], size) = (text.position.to_array().map(rounded), rounded(text.size));
    write!(out, r#"<text x="{x}" y="{y}" font-size="{size}" {}"#, Paint("fill", text.color))?;
    match text.align {
        TextAlign::Left => {}
        TextAlign::Center => write!(out, r#" text-anchor="middle""#)?,
        TextAlign::Right => write!(out, r#" text-anchor="end""#)?,
    }
    if text.angle != 0.0 {
        write!(out, r#" transform="rotate({} {x} {y})""#, rounded(-text.angle.to_degrees()))?;
    }
    // The length holds it to the space that was cleared for it, in a viewer that has another font.
    write!(out, r#" textLength="{}" lengthAdjust="spacingAndGlyphs""#, rounded(text.width()))?;
    writeln!(out, r#" xml:space="preserve">{}</text>"#, Escaped(&text.string))
}

/// The attributes that place a rectangle.
struct RectAttributes(Rect);

impl Display for RectAttributes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [[x, y], [width, height]] =
            [self.0.min, self.0.size()].map(|pair| pair.to_array().map(rounded));
        write!(f, r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
    }
}

/// A colour attribute, with a second one for its opacity if it needs that.
struct Paint(&'static str, Color);

impl Display for Paint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(name, color) = self;
        write!(f, r#"{name}="{}""#, color.with_alpha(1.0))?;
        if color.a < 1.0 {
            write!(f, r#" {name}-opacity="{}""#, rounded(color.a.max(0.0)))
        } else {
            Ok(())
        }
    }
}

/// Text for an attribute or an element. XML has no way at all to hold most control characters, so
/// each of those becomes Unicode's picture of it.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const PICTURE_OF_NULL: u32 = 0x2400;
        self.0.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\t' | '\n' | '\r' | '\u{7f}'..='\u{9f}' => write!(f, "&#{};", u32::from(character)),
            '\0'..' ' => write!(f, "&#{};", PICTURE_OF_NULL + u32::from(character)),
            '\u{fffe}' | '\u{ffff}' => f.write_char(char::REPLACEMENT_CHARACTER),
            _ => f.write_char(character),
        })
    }
}
