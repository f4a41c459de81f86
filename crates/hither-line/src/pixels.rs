//! Painting a drawing as anti-aliased pixels.

use hither_geom::PixelRect;
use hither_scene::Color;
use image::RgbaImage;
use tiny_skia::{LineCap, LineJoin, Paint, PathBuilder, Pixmap, Rect, Transform};

use crate::{Drawing, Stroke};

impl Drawing {
    /// The drawing as pixels, much as an SVG viewer would paint it.
    pub fn to_image(&self) -> RgbaImage {
        let Some(mut pixmap) = Pixmap::new(self.size.width, self.size.height) else {
            return RgbaImage::default();
        };
        fill(&mut pixmap, self.size.into(), self.background);
        for panel in &self.panels {
            fill(&mut pixmap, panel.viewport, panel.background);
            panel.strokes.iter().for_each(|stroke| paint_stroke(&mut pixmap, stroke));
        }
        let rgba = pixmap.take_demultiplied();
        RgbaImage::from_raw(self.size.width, self.size.height, rgba).unwrap_or_default()
    }
}

fn paint(color: Color) -> Paint<'static> {
    let (mut paint, [r, g, b, a]) = (Paint::default(), color.to_srgb8());
    paint.set_color_rgba8(r, g, b, a);
    paint
}

fn fill(pixmap: &mut Pixmap, area: PixelRect, color: Color) {
    let (min, max) = (area.rect().min.as_vec2(), area.rect().max.as_vec2());
    if let Some(rect) = Rect::from_ltrb(min.x, min.y, max.x, max.y).filter(|_| color.a > 0.0) {
        pixmap.fill_rect(
            rect,
            &Paint { anti_alias: false, ..paint(color) },
            Transform::identity(),
            None,
        );
    }
}

fn paint_stroke(pixmap: &mut Pixmap, stroke: &Stroke) {
    let mut points = stroke.points.iter().map(|point| point.as_vec2());
    let (mut path, Some(first)) = (PathBuilder::new(), points.next()) else { return };
    path.move_to(first.x, first.y);
    // A dot is a segment of no length, which its round ends make visible.
    points
        .chain((stroke.points.len() == 1).then_some(first))
        .for_each(|to| path.line_to(to.x, to.y));
    let pen = tiny_skia::Stroke {
        width: stroke.ink.width,
        dash: tiny_skia::StrokeDash::new(stroke.ink.dash.lengths().to_vec(), 0.0),
        line_cap: LineCap::Round,
        line_join: LineJoin::Round,
        ..Default::default()
    };
    if let Some(path) = path.finish() {
        pixmap.stroke_path(&path, &paint(stroke.ink.color), &pen, Transform::identity(), None);
    }
}
