//! What the line backend produces.

use glam::DVec2;
use hither_geom::{PixelRect, Size};
use hither_scene::Color;

/// One movement of a pen, with round ends and corners.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stroke {
    /// In pixels from the top left corner. A single point is a dot.
    pub points: Vec<DVec2>,
    /// In pixels.
    pub width: f32,
    /// The colour of the ink.
    pub color: Color,
    /// The [index](hither_scene::Visit::index) of the occurrence that it draws.
    pub occurrence: u64,
}

impl Stroke {
    /// The distance that the pen travels, in pixels.
    pub fn length(&self) -> f64 {
        self.points.array_windows().map(|[a, b]| a.distance(*b)).sum()
    }
}

/// What one camera drew.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Panel {
    /// Its place in the drawing.
    pub viewport: PixelRect,
    /// Laid over that place before the strokes. It may be transparent.
    pub background: Color,
    /// From the bottom up.
    pub strokes: Vec<Stroke>,
}

/// Strokes on a page that is measured in pixels, and so lines up with a shaded picture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Drawing {
    /// The size of the page.
    pub size: Size,
    /// The colour of the page, under the panels. It may be transparent.
    pub background: Color,
    /// From the bottom up.
    pub panels: Vec<Panel>,
}

impl Drawing {
    /// The strokes of every panel.
    pub fn strokes(&self) -> impl Iterator<Item = &Stroke> {
        self.panels.iter().flat_map(|panel| &panel.strokes)
    }
}

impl Default for Drawing {
    fn default() -> Self {
        Self { size: Size::default(), background: Color::TRANSPARENT, panels: Vec::new() }
    }
}
