//! Painting a drawing as anti-aliased pixels.

use glam::DVec2;
use hither_geom::clip2d::{self, Region};
use hither_geom::{PixelRect, Size};
use hither_scene::Color;
use image::RgbaImage;
use tiny_skia::{
    ColorU8, FillRule, IntSize, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, PixmapPaint,
    StrokeDash, Transform,
};

use super::Underlay;
use crate::{Drawing, Stroke, StrokeLayer};

/// The painter works in `f32` and fixed point, and fails on what is much farther out than this many
/// pixels.
const PAINTABLE: f32 = 1e6;

impl Drawing {
    /// The drawing as pixels, much as an SVG viewer would paint it, with straight alpha. The image
    /// is empty if the page is, or if there is not the memory for it. Anything that reaches
    /// beyond a million pixels is left out.
    pub fn to_image(&self) -> RgbaImage {
        let Some(mut pixmap) = blank(self.size) else {
            return RgbaImage::default();
        };
        for underlay in self.underlays() {
            match underlay {
                Underlay::Fill(it) => fill(&mut pixmap, &it.region, it.color),
                Underlay::Picture(picture, place) => paste(&mut pixmap, picture, place),
            }
        }
        let parts = StrokeLayer::ALL.into_iter().flat_map(|layer| self.parts_in(layer));
        parts.flat_map(|part| part.by_ink()).flatten().for_each(|it| stroke(&mut pixmap, it));
        self.fills().for_each(|it| fill(&mut pixmap, &it.region, it.color));
        for text in self.texts() {
            let glyphs = text.glyphs().unwrap_or_default();
            glyphs.iter().for_each(|glyph| fill(&mut pixmap, glyph.fill(), text.color));
        }
        let rgba = pixmap.take_demultiplied();
        RgbaImage::from_raw(self.size.width, self.size.height, rgba).unwrap_or_default()
    }
}

fn blank(Size { width, height }: Size) -> Option<Pixmap> {
    let length = (width as usize).checked_mul(height as usize)?.checked_mul(4)?;
    let (size, mut bytes) = (IntSize::from_wh(width, height)?, Vec::new());
    bytes.try_reserve_exact(length).ok()?;
    bytes.resize(length, 0);
    Pixmap::from_vec(bytes, size)
}

fn is_paintable(path: &Path) -> bool {
    let bounds = path.bounds();
    (-bounds.left()).max(-bounds.top()).max(bounds.right()).max(bounds.bottom()) <= PAINTABLE
}

fn paint(color: Color) -> Paint<'static> {
    let (mut paint, [r, g, b, a]) = (Paint::default(), color.to_srgb8());
    paint.set_color_rgba8(r, g, b, a);
    paint
}

fn trace(path: &mut PathBuilder, points: impl Iterator<Item = DVec2>) {
    for (index, point) in points.map(|point| point.as_vec2()).enumerate() {
        if index == 0 { path.move_to(point.x, point.y) } else { path.line_to(point.x, point.y) }
    }
}

fn fill(pixmap: &mut Pixmap, region: &Region, color: Color) {
    let mut path = PathBuilder::new();
    region.rings().iter().for_each(|ring| trace(&mut path, ring.iter().copied()));
    let is_non_zero = region.rule() == clip2d::FillRule::NonZero;
    let rule = if is_non_zero { FillRule::Winding } else { FillRule::EvenOdd };
    if let Some(path) = path.finish().filter(is_paintable) {
        pixmap.fill_path(&path, &paint(color), rule, Transform::identity(), None);
    }
}

fn paste(pixmap: &mut Pixmap, picture: &RgbaImage, place: PixelRect) {
    if place.rect().max.max_element() > PAINTABLE.into() {
        return;
    }
    let Some(mut source) = Pixmap::new(picture.width(), picture.height()) else { return };
    for (to, &image::Rgba([r, g, b, a])) in source.pixels_mut().iter_mut().zip(picture.pixels()) {
        *to = ColorU8::from_rgba(r, g, b, a).premultiply();
    }
    let own_size = DVec2::new(picture.width().into(), picture.height().into());
    let (scale, min) = ((place.size.as_dvec2() / own_size).as_vec2(), place.rect().min.as_vec2());
    let stretch = Transform::from_row(scale.x, 0.0, 0.0, scale.y, min.x, min.y);
    pixmap.draw_pixmap(0, 0, source.as_ref(), &PixmapPaint::default(), stretch, None);
}

fn stroke(pixmap: &mut Pixmap, stroke: &Stroke) {
    let mut path = PathBuilder::new();
    trace(&mut path, stroke.corners());
    if stroke.is_closed() {
        path.close();
    }
    let pen = tiny_skia::Stroke {
        width: stroke.ink.width,
        dash: StrokeDash::new(stroke.ink.dash.lengths().to_vec(), 0.0),
        line_cap: LineCap::Round,
        line_join: LineJoin::Round,
        ..Default::default()
    };
    if let Some(path) = path.finish().filter(|it| is_paintable(it) && pen.width <= PAINTABLE) {
        pixmap.stroke_path(&path, &paint(stroke.ink.color), &pen, Transform::identity(), None);
    }
}
