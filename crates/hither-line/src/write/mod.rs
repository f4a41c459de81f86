//! A drawing in each format, and the order of painting that they share.

mod dxf;
mod pdf;
mod pixels;
mod svg;

use glam::{DAffine2, DVec2};
use hither_geom::{Paper, PixelRect, Size};
use image::RgbaImage;

use crate::{Drawing, DrawingFill, DrawingPanel, DrawingText, Stroke, StrokeLayer};

/// The greatest coordinate or size that is written, in pixels. It is far off any page, and leaves
/// room for what each format multiplies it by.
const FARTHEST: f64 = 1e9;

/// Something that lies under all the strokes.
enum Underlay<'a> {
    Fill(DrawingFill),
    Picture(&'a RgbaImage, PixelRect),
}

/// Strokes that follow each other in one layer of one panel, and draw the same occurrence.
struct Part<'a> {
    /// Empty if it has none.
    path: &'a str,
    strokes: &'a [Stroke],
}

impl Drawing {
    /// From the bottom up.
    fn underlays(&self) -> impl Iterator<Item = Underlay<'_>> {
        let background = |panel: &DrawingPanel| {
            let region = panel.region().ok().filter(|_| panel.background.a > 0.0)?;
            Some(Underlay::Fill(DrawingFill::new(region, panel.background)))
        };
        let page = background(&DrawingPanel::new(self.size.into(), self.background));
        page.into_iter().chain(self.panels.iter().flat_map(move |panel| {
            let picture = panel.picture.as_ref().filter(|picture| !picture.is_empty());
            background(panel)
                .into_iter()
                .chain(picture.map(|it| Underlay::Picture(it, panel.viewport)))
        }))
    }

    /// In the order of the pen.
    fn parts_in(&self, layer: StrokeLayer) -> impl Iterator<Item = Part<'_>> {
        let alike =
            |a: &Stroke, b: &Stroke| (a.layer, a.occurrence_index) == (b.layer, b.occurrence_index);
        let runs = self.panels.iter().flat_map(move |panel| panel.strokes.chunk_by(alike));
        runs.filter(move |strokes| strokes[0].layer == layer).map(|strokes| {
            let path = strokes[0].occurrence_index.and_then(|index| self.parts.get(&index));
            Part { path: path.map_or("", String::as_str), strokes }
        })
    }

    fn fills(&self) -> impl Iterator<Item = &DrawingFill> {
        let fills = self.panels.iter().flat_map(|panel| &panel.fills);
        fills.filter(|fill| fill.region.rings().iter().all(|ring| are_in_range(ring)))
    }

    fn texts(&self) -> impl Iterator<Item = &DrawingText> {
        let texts = self.panels.iter().flat_map(|panel| &panel.texts);
        texts.filter(|it| {
            !it.string.is_empty()
                && it.size > 0.0
                && it.angle.abs() <= FARTHEST
                && are_in_range(&it.room(0.0))
        })
    }

    /// Its size, but never empty, so that it has a scale.
    fn page(&self) -> Size {
        Size::new(self.size.width.max(1), self.size.height.max(1))
    }

    fn sheet(&self) -> Paper {
        self.paper.unwrap_or_else(|| Paper::on_screen(self.page()))
    }

    /// From pixels to millimetres, with y up from the paper's bottom left corner.
    fn paper_from_page(&self) -> DAffine2 {
        let scale = DVec2::new(1.0, -1.0) * self.sheet().pixel_length(self.page());
        let origin = (self.sheet().millimeters() - self.size.as_dvec2() * scale) / 2.0;
        DAffine2::from_scale_angle_translation(scale, 0.0, origin)
    }
}

impl StrokeLayer {
    /// From the bottom up.
    const ALL: [Self; 5] =
        [Self::Hidden, Self::Hatching, Self::Edges, Self::Curves, Self::Annotations];

    /// What files call it.
    fn name(self) -> &'static str {
        match self {
            Self::Curves => "curves",
            Self::Edges => "visible",
            Self::Hatching => "hatching",
            Self::Hidden => "hidden",
            Self::Annotations => "annotations",
        }
    }
}

impl Stroke {
    /// Its points as files have them: a loop's first is not repeated, and a dot is a segment of no
    /// length, which round ends make visible.
    fn corners(&self) -> impl Iterator<Item = DVec2> {
        let count = self.points.len().max(2) - usize::from(self.is_closed());
        self.points.iter().copied().cycle().take(count)
    }
}

impl<'a> Part<'a> {
    /// Runs of strokes in one ink. Those that would leave no mark are passed over.
    fn by_ink(&self) -> impl Iterator<Item = &'a [Stroke]> + use<'a> {
        let marks = |stroke: &Stroke| {
            let has_width = stroke.ink.width > 0.0 && f64::from(stroke.ink.width) <= FARTHEST;
            has_width && !stroke.points.is_empty() && are_in_range(&stroke.points)
        };
        let runs = self.strokes.split(move |stroke| !marks(stroke));
        runs.flat_map(|strokes| strokes.chunk_by(|a, b| a.ink == b.ink))
    }
}

fn are_in_range(points: &[DVec2]) -> bool {
    points.iter().all(|point| point.abs().cmple(DVec2::splat(FARTHEST)).all())
}

/// To three decimals, and never minus zero.
fn rounded(number: impl Into<f64>) -> f64 {
    (number.into() * 1000.0).round() / 1000.0 + 0.0
}
