//! Writing a drawing as SVG.

use std::fmt;
use std::io::{self, Write};

use hither_geom::{PixelRect, Size};
use hither_scene::Color;

use crate::{Drawing, Stroke};

impl Drawing {
    /// Writes an SVG whose units are the drawing's pixels. Strokes are under `<g id="visible">`,
    /// and `<g id="hidden">` is empty.
    pub fn write_svg(&self, mut out: impl Write) -> io::Result<()> {
        let Size { width, height } = self.size;
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
        )?;
        write_fill(&mut out, self.size.into(), self.background)?;
        if let Some(bottom) = self.panels.first() {
            write_fill(&mut out, bottom.viewport, bottom.background)?;
        }
        writeln!(out, r#"<g id="hidden"/>"#)?;
        writeln!(
            out,
            r#"<g id="visible" fill="none" stroke-linecap="round" stroke-linejoin="round">"#
        )?;
        for (index, panel) in self.panels.iter().enumerate() {
            if index > 0 {
                write_fill(&mut out, panel.viewport, panel.background)?;
            }
            let alike = |a: &Stroke, b: &Stroke| a.ink == b.ink;
            panel.strokes.chunk_by(alike).try_for_each(|strokes| write_group(&mut out, strokes))?;
        }
        writeln!(out, "</g>\n</svg>")
    }
}

fn write_fill(out: &mut impl Write, area: PixelRect, color: Color) -> io::Result<()> {
    if color.a == 0.0 {
        return Ok(());
    }
    let (PixelRect { left, top, size: Size { width, height } }, fill) =
        (area, Paint("fill", color));
    writeln!(out, r#"<rect x="{left}" y="{top}" width="{width}" height="{height}" {fill}/>"#)
}

/// Writes strokes that have one colour and width.
fn write_group(out: &mut impl Write, strokes: &[Stroke]) -> io::Result<()> {
    let crate::Ink { color, width, .. } = strokes[0].ink;
    writeln!(out, r#"<g {} stroke-width="{width}">"#, Paint("stroke", color))?;
    for Stroke { points, .. } in strokes {
        write!(out, r#"<path d=""#)?;
        // A dot is a segment of no length, which its round ends make visible.
        for (index, point) in points.iter().cycle().take(points.len().max(2)).enumerate() {
            let command = if index == 0 { "M" } else { " L" };
            write!(out, "{command}{} {}", rounded(point.x), rounded(point.y))?;
        }
        writeln!(out, r#""/>"#)?;
    }
    writeln!(out, "</g>")
}

/// To a thousandth of a pixel, and never minus zero.
fn rounded(coordinate: f64) -> f64 {
    (coordinate * 1000.0).round() / 1000.0 + 0.0
}

/// A colour attribute, with a second one for its opacity if it needs that.
struct Paint(&'static str, Color);

impl fmt::Display for Paint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(name, color) = self;
        write!(f, r#"{name}="{}""#, color.with_alpha(1.0))?;
        if color.a < 1.0 {
            write!(f, r#" {name}-opacity="{}""#, rounded(color.a.into()))
        } else {
            Ok(())
        }
    }
}
