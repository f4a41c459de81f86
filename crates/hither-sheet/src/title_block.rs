//! The border of a sheet, and the row of cells in its bottom right corner. Lengths are in pixels.

use glam::DVec2;
use hither_geom::{PixelRect, Rect, Size};
use hither_line::{DrawingPanel, DrawingText, Stroke, StrokeInk, StrokeLayer};
use hither_mesh::TextAlign;
use hither_scene::{Callout, Color, Settings};

use crate::notes::THIN;

/// The height of a cell, and the space at each end of its text, in ems.
const HEIGHT: f64 = 2.25;
const PADDING: f64 = 0.8;

/// Outside the border. It is 10 mm of paper.
const MARGIN: f64 = 40.0;

/// On a small page, the margin and the em are each at most one part in this many.
const PARTS: f64 = 24.0;

fn border(page: Size) -> Rect {
    let margin = (page.as_dvec2().min_element() / PARTS).floor().min(MARGIN);
    Rect::new(DVec2::splat(margin), page.as_dvec2() - margin)
}

/// The largest em, which leaves most of a small page to the views.
fn em(page: Size) -> f64 {
    Callout::SIZE.min(f64::from(page.height) / PARTS)
}

/// What is left of a page for the views.
pub(crate) fn free_area(page: Size) -> Rect {
    let Rect { min, max } = border(page);
    Rect::new(min, max - DVec2::Y * HEIGHT * em(page))
}

/// `None` if the scene has no title block. One that is too long for the page is set smaller.
pub(crate) fn draw(settings: &Settings, page: Size, scale: &str) -> Option<DrawingPanel> {
    let cells = Some(&settings.title_block).filter(|cells| !cells.is_empty())?;
    let cells = Vec::from_iter(cells.iter().map(|cell| cell.replace("{scale}", scale)));
    let Rect { min, max } = border(page);
    let ems = |cell: &String| DrawingText::new(cell, DVec2::ZERO, 1.0).width() + 2.0 * PADDING;
    let length: f64 = cells.iter().map(ems).sum();
    let size = em(page).min((max.x - min.x) / length);
    let mut corner = max - DVec2::new(length, HEIGHT) * size;

    let paper = settings.background.over(Color::WHITE);
    let (thin, heavy) =
        (StrokeInk::new(paper.ink(), THIN), StrokeInk::new(paper.ink(), 2.0 * THIN));
    let line = |points: &[DVec2], ink| Stroke::new(points.to_vec(), ink, StrokeLayer::Annotations);
    let mut panel = DrawingPanel::new(PixelRect::nearest(&Rect::new(corner, max)), paper);
    panel.strokes.push(line(&[min, max.with_y(min.y), max, min.with_y(max.y), min], heavy));
    panel.strokes.push(line(&[corner.with_y(max.y), corner, corner.with_x(max.x)], heavy));
    for (index, cell) in cells.iter().enumerate() {
        panel.strokes.extend((index > 0).then(|| line(&[corner, corner.with_y(max.y)], thin)));
        let middle =
            corner + DVec2::new(ems(cell) / 2.0, HEIGHT.midpoint(DrawingText::CAP_HEIGHT)) * size;
        let mut text = DrawingText::new(cell, middle, size);
        (text.align, text.color) = (TextAlign::Center, thin.color);
        panel.texts.push(text);
        corner.x += ems(cell) * size;
    }
    Some(panel)
}
