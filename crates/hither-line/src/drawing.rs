//! What the line backend produces.

use std::collections::BTreeMap;

use glam::DVec2;
use hither_geom::clip2d::Region;
use hither_geom::{Paper, PixelRect, Size};
use hither_scene::{Color, Dash, Scene, SceneError, ViewportOutline};
use image::RgbaImage;

use crate::DrawingText;

/// What a pen leaves. Its ends and corners are round.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("line style", "stroke style"))]
pub struct StrokeInk {
    /// Its colour.
    pub color: Color,
    /// In pixels. Unless it is above zero, nothing is drawn.
    pub width: f32,
    /// It starts afresh with each stroke.
    pub dash: Dash,
}

impl StrokeInk {
    /// Solid ink, `width` pixels wide.
    pub fn new(color: Color, width: f32) -> Self {
        Self { color, width, dash: Dash::SOLID }
    }

    /// Sets its dashes.
    #[must_use]
    pub fn with_dash(self, dash: Dash) -> Self {
        Self { dash, ..self }
    }

    /// Equal inks have equal keys.
    pub(crate) fn key(&self) -> impl Ord + use<> {
        let Self { color: Color { r, g, b, a }, width, dash } = *self;
        let dash: [_; Dash::MOST] =
            std::array::from_fn(|it| dash.lengths().get(it).map(|it| it.to_bits()));
        ([r, g, b, a, width].map(f32::to_bits), dash)
    }
}

/// What a stroke is part of. Where strokes coincide, the one of the earlier layer is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum StrokeLayer {
    /// The visible segments and points that belong to no face.
    Curves,
    /// The visible edges of faces.
    Edges,
    /// The hatching of caps.
    Hatching,
    /// The hidden parts of edges and curves.
    Hidden,
    /// What is no part of the scene: borders, leaders and dimensions.
    Annotations,
}

/// One movement of a pen.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("polyline"))]
pub struct Stroke {
    /// In pixels from the top left corner. A single point is a dot, and a loop ends with its first.
    pub points: Vec<DVec2>,
    /// What it is drawn in.
    pub ink: StrokeInk,
    /// What it is part of.
    pub layer: StrokeLayer,
    /// The [index](hither_scene::Visit::index) of the occurrence that it draws, if any.
    pub occurrence_index: Option<u64>,
}

impl Stroke {
    /// A stroke through the given points, that draws no occurrence.
    pub fn new(points: impl Into<Vec<DVec2>>, ink: StrokeInk, layer: StrokeLayer) -> Self {
        Self { points: points.into(), ink, layer, occurrence_index: None }
    }

    /// The distance that the pen travels, in pixels.
    pub fn length(&self) -> f64 {
        self.points.array_windows().map(|[a, b]| a.distance(*b)).sum()
    }

    /// Whether it comes back to its start.
    pub fn is_closed(&self) -> bool {
        self.points.len() > 2 && self.points.first() == self.points.last()
    }
}

/// An area of one colour, such as an arrowhead.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrawingFill {
    /// In pixels.
    pub region: Region,
    /// Its colour.
    pub color: Color,
}

impl DrawingFill {
    /// Paints `region` in `color`.
    pub fn new(region: Region, color: Color) -> Self {
        Self { region, color }
    }
}

/// A part of a [`Drawing`]: what one camera drew, or what is written over that.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrawingPanel {
    /// Its place in the drawing.
    pub viewport: PixelRect,
    /// The shape that it has there.
    pub outline: ViewportOutline,
    /// Fills that shape. It may be transparent.
    pub background: Color,
    /// A shaded picture that is stretched over the viewport.
    pub picture: Option<RgbaImage>,
    /// From the bottom up: layer by layer, and part by part, in an order that keeps the pen's
    /// travel short.
    pub strokes: Vec<Stroke>,
    /// Arrowheads and the like.
    pub fills: Vec<DrawingFill>,
    /// Labels and figures.
    pub texts: Vec<DrawingText>,
}

impl DrawingPanel {
    /// An empty rectangle.
    pub fn new(viewport: PixelRect, background: Color) -> Self {
        let (outline, picture, strokes, fills, texts) = Default::default();
        Self { viewport, outline, background, picture, strokes, fills, texts }
    }
}

/// Strokes on a page that is measured in pixels, and so lines up with a shaded picture.
///
/// Every format paints the background and picture of each panel, then all the strokes layer by
/// layer, then the fills, and last the texts. It passes over anything with a number that is not
/// finite, or that is beyond a thousand million pixels.
///
/// ```
/// # use glam::DVec2;
/// # use hither_geom::Size;
/// # use hither_line::*;
/// # use hither_scene::Color;
/// let mut drawing = Drawing::new(Size::new(200, 100));
/// let mut notes = DrawingPanel::new(drawing.size.into(), Color::TRANSPARENT);
/// let (start, end) = (DVec2::new(20.0, 60.0), DVec2::new(180.0, 60.0));
/// notes.strokes.push(Stroke::new([start, end], StrokeInk::new(Color::BLACK, 1.0), StrokeLayer::Annotations));
/// notes.texts.push(DrawingText::new("160 pixels", start - DVec2::Y * 4.0, 14.0));
/// drawing.lay(notes);
/// assert_eq!(drawing.strokes().map(Stroke::length).sum::<f64>(), 160.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("vector image"))]
pub struct Drawing {
    /// The size of the page.
    pub size: Size,
    /// What it is printed on. Without paper, 96 pixels make an inch.
    pub paper: Option<Paper>,
    /// The colour of the page, under the panels. It may be transparent.
    pub background: Color,
    /// From the bottom up.
    pub panels: Vec<DrawingPanel>,
    /// The path of each [occurrence](Stroke::occurrence_index) that has strokes.
    pub parts: BTreeMap<u64, String>,
}

impl Drawing {
    /// A transparent page with nothing on it.
    pub fn new(size: Size) -> Self {
        let (paper, panels, parts) = Default::default();
        Self { size, paper, background: Color::TRANSPARENT, panels, parts }
    }

    /// The strokes of every panel.
    pub fn strokes(&self) -> impl Iterator<Item = &Stroke> {
        self.panels.iter().flat_map(|panel| &panel.strokes)
    }

    /// Adds the paths of the occurrences in the top panel.
    pub(crate) fn name_parts(&mut self, scene: &Scene) -> Result<(), SceneError> {
        let strokes = self.panels.last().into_iter().flat_map(|panel| &panel.strokes);
        self.parts.extend(strokes.filter_map(|it| Some((it.occurrence_index?, String::new()))));
        scene.walk_paths(|visit, path| {
            self.parts.get_mut(&visit.index()).into_iter().for_each(|name| path.clone_into(name));
        })
    }
}

/// An empty page of no size.
impl Default for Drawing {
    fn default() -> Self {
        Self::new(Size::default())
    }
}
